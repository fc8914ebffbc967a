//! Generalization, instantiation and substitution. A scheme is a type with generic variables.

use super::{Field, GENERIC, Level, Node, Parts, Restriction, Type, Types, Variable};
use crate::source::Work;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Few types have more parts that are not variables.
const USUAL_PARTS: usize = 8;

/// What a copy of a type leaves out.
#[derive(Clone, Copy, PartialEq)]
enum Rewrite {
    Nothing,
    AbsentFields,
    Definitions,
}

impl Types {
    /// Moves every variable of `ty` that is deeper than `level` to `target`, and gives those.
    pub fn move_variables(&mut self, ty: Type, level: Level, target: Level) -> Vec<Type> {
        self.move_chosen(ty, level, |_| target)
    }

    /// Makes generic the variables that are deeper than `level`, and gives those. The meta variables
    /// that `waits` picks move to `level` instead, for the context to decide.
    pub fn generalize(
        &mut self,
        ty: Type,
        level: Level,
        waits: fn(&Restriction) -> bool,
    ) -> Vec<Type> {
        let stays = |variable: &Variable| variable.name.is_none() && waits(&variable.restriction);
        let mut moved =
            self.move_chosen(ty, level, |variable| if stays(variable) { level } else { GENERIC });
        moved.retain(|&ty| self.variable(ty).is_some_and(|variable| variable.level == GENERIC));
        moved
    }

    fn move_chosen(
        &mut self,
        ty: Type,
        level: Level,
        target: impl Fn(&Variable) -> Level,
    ) -> Vec<Type> {
        let mut moved = self.variables(ty);
        moved.retain(|&mut variable| match &mut self.nodes[variable] {
            Node::Variable(found) if found.level > level && found.level != GENERIC => {
                found.level = target(found);
                true
            }
            _ => false,
        });
        moved.into_vec()
    }

    /// A copy of a scheme with new meta variables, and the one that each generic variable became.
    pub fn instantiate(&mut self, scheme: Type, level: Level) -> (Type, Vec<(Type, Type)>) {
        let mut generics = self.variables(scheme);
        generics.retain(|&mut ty| self.variable(ty).is_some_and(|v| v.level == GENERIC));
        let mut instances = Vec::with_capacity(generics.len());
        for generic in generics {
            if let Some(variable) = self.variable(generic) {
                instances.push((generic, self.meta_like(Variable { level, ..variable.clone() })));
            }
        }
        (self.substitute(scheme, &instances), instances)
    }

    /// The scheme that generalizing these variables would give. They stay as they are.
    pub fn generic_copy(&mut self, ty: Type, variables: &[Type]) -> Type {
        let mut copies = Vec::new();
        for &original in variables {
            if let Some(variable) = self.variable(original).cloned() {
                copies.push((original, self.meta_like(Variable { level: GENERIC, ..variable })));
            }
        }
        self.substitute(ty, &copies)
    }

    pub fn substitute(&mut self, ty: Type, replacements: &[(Type, Type)]) -> Type {
        if replacements.is_empty() {
            return ty;
        }
        let room = replacements.len() + USUAL_PARTS;
        let mut done = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
        done.extend(replacements.iter().copied());
        self.rebuild(ty, &mut done, Rewrite::Nothing)
    }

    /// An equal type that does not name its absent fields (3.13).
    pub fn without_absent_fields(&mut self, ty: Type) -> Type {
        self.rebuild(ty, &mut FxHashMap::default(), Rewrite::AbsentFields)
    }

    /// An equal type with no type constructor that has a definition.
    pub fn expand(&mut self, ty: Type) -> Type {
        self.rebuild(ty, &mut FxHashMap::default(), Rewrite::Definitions)
    }

    /// Copies only the parts that change. `done` starts with the replacements.
    fn rebuild(&mut self, ty: Type, done: &mut FxHashMap<Type, Type>, rewrite: Rewrite) -> Type {
        let ty = self.find(ty);
        if ty <= Type::UNIT || self.closed[ty].is_some() && rewrite != Rewrite::Definitions {
            return ty;
        }
        if let Some(&rebuilt) = done.get(&ty) {
            return rebuilt;
        }
        self.spend(4 + self.nodes[ty].width());
        self.budget.descend(Work::Types, 1);
        let rebuilt = self.rebuild_node(ty, done, rewrite);
        self.budget.ascend(1);
        self.mark_if_closed(ty);
        done.insert(ty, rebuilt);
        rebuilt
    }

    fn rebuild_node(
        &mut self,
        ty: Type,
        done: &mut FxHashMap<Type, Type>,
        rewrite: Rewrite,
    ) -> Type {
        let mut changed = false;
        let mut part = |types: &mut Types, part: Type| {
            let rebuilt = types.rebuild(part, done, rewrite);
            changed |= rebuilt != types.find(part);
            rebuilt
        };
        match self.nodes[ty].clone() {
            Node::Variable(_) | Node::Link(_) => ty,
            Node::Apply(tycon, arguments) => {
                let arguments: Parts = arguments.iter().map(|&a| part(self, a)).collect();
                match self.tycons[tycon].definition {
                    Some(definition) if rewrite == Rewrite::Definitions => {
                        let definition = self.rebuild(definition, done, rewrite);
                        let parameters = self.tycons[tycon].parameters.iter().copied();
                        self.substitute(definition, &parameters.zip(arguments).collect::<Vec<_>>())
                    }
                    _ if changed => self.apply(tycon, &arguments),
                    _ => ty,
                }
            }
            Node::Record(fields, tail) => {
                let mut kept = Vec::with_capacity(fields.len());
                for field in fields.iter() {
                    if !(rewrite == Rewrite::AbsentFields && self.is_absent(field)) {
                        let (status, payload) =
                            (part(self, field.status), part(self, field.payload));
                        kept.push(Field { status, payload, ..*field });
                    }
                }
                let tail = tail.map(|tail| part(self, tail));
                if changed || kept.len() < fields.len() { self.record(kept, tail) } else { ty }
            }
        }
    }
}
