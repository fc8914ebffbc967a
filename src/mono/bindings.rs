//! How each variable gets its value, and what the code for it must capture.
//!
//! None of this depends on types, so it is worked out once for all instances.

use super::free_variables::FreeVariables;
use crate::infer::Typing;
use crate::source::Work;
use crate::types::{GENERIC, Node, Type, Types};
use crate::xi::{Dec, DecId, ExpId, ExpKind, Program, Rule, VarId};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A declaration's functions that capture more than this share one object that holds it all.
const MAX_SEPARATE_CAPTURES: usize = 10;

#[derive(Clone, Copy, Default)]
pub enum Binding {
    /// Computed where it is bound, and kept in registers.
    #[default]
    Local,
    /// Computed once, by the initializer of its declaration.
    Global(DecId),
    /// Holds the exception's number.
    Exception,
    /// Not computed at all: each use refers to code, specialized to its type.
    Function(DecId, ExpId),
    /// Another name for a primitive, a constructor, or a variable that is not local.
    Alias(DecId, ExpId),
    /// A polymorphic part of a value. Each use computes that value anew, which has no effect.
    Polymorphic(DecId, Rule),
}

/// Something in registers, which code that is lifted out of its scope must be given.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Capture {
    Variable(VarId),
    /// The object that holds the captures of a declaration's functions.
    Environment(DecId),
}

pub struct Bindings<'a> {
    program: &'a Program,
    types: &'a Types,
    typing: &'a Typing,
    kinds: SecondaryMap<VarId, Binding>,
    free: FreeVariables<'a>,
    needs: FxHashMap<DecId, Rc<[Capture]>>,
}

impl<'a> Bindings<'a> {
    pub fn new(program: &'a Program, types: &'a Types, typing: &'a Typing) -> Bindings<'a> {
        let free = FreeVariables::new(program, &types.budget);
        Bindings {
            program,
            types,
            typing,
            kinds: SecondaryMap::new(),
            free,
            needs: FxHashMap::default(),
        }
    }

    pub fn of(&self, var: VarId) -> Binding {
        self.kinds[var]
    }

    /// Must be called before anything in the declaration's scope is translated.
    pub fn classify(&mut self, dec: DecId) {
        match &self.program.decs[dec] {
            Dec::Exception(var) => self.kinds[*var] = Binding::Exception,
            Dec::Types(_) => {}
            Dec::Rec(_, functions) => {
                for &(var, exp) in functions {
                    self.kinds[var] = Binding::Function(dec, self.program.unannotated(exp));
                }
            }
            Dec::Val(_, rules) => {
                for &rule in rules {
                    for var in self.program.pattern_variables(rule.pat) {
                        self.kinds[var] = self.value_binding(var, dec, rule);
                    }
                }
            }
        }
    }

    fn value_binding(&self, var: VarId, dec: DecId, rule: Rule) -> Binding {
        let body = self.program.unannotated(rule.body);
        let is_whole = self.program.pattern_core(rule.pat).is_none();
        match self.program.exps[body].kind {
            ExpKind::Fn(..) => Binding::Function(dec, body),
            ExpKind::Primitive(_) | ExpKind::Constructor(_) if is_whole => {
                Binding::Alias(dec, body)
            }
            ExpKind::Var(other) if is_whole && !matches!(self.kinds[other], Binding::Local) => {
                Binding::Alias(dec, body)
            }
            _ if self.is_generalized(var, dec) => Binding::Polymorphic(dec, rule),
            _ if self.program.vars[var].is_top_level => Binding::Global(dec),
            _ => Binding::Local,
        }
    }

    pub fn is_generalized(&self, var: VarId, dec: DecId) -> bool {
        let generics = &self.typing.generics[dec];
        let (mut seen, mut pending) = (FxHashSet::<Type>::default(), vec![self.typing.vars[var]]);
        while let Some(ty) = pending.pop().filter(|_| !generics.is_empty()) {
            let ty = self.types.find(ty);
            self.types.budget.spend(Work::Specialization, 2);
            match self.types.node(ty) {
                _ if !seen.insert(ty) => {}
                Node::Variable(variable)
                    if variable.level == GENERIC && generics.binary_search(&ty).is_ok() =>
                {
                    return true;
                }
                Node::Variable(_) | Node::Link(_) => {}
                Node::Apply(_, arguments) => pending.extend(arguments.iter()),
                Node::Record(fields, tail) => {
                    pending.extend(fields.iter().flat_map(|f| [f.status, f.payload]).chain(*tail))
                }
            }
        }
        false
    }

    pub fn has_effect(&self, rule: Rule) -> bool {
        !self.program.is_value(rule.body) || self.program.may_fail(rule.pat, self.types)
    }

    /// Whether a binding has to be evaluated where it stands.
    pub fn is_eager(&self, rule: Rule) -> bool {
        let is_stored = |var: VarId| matches!(self.kinds[var], Binding::Local | Binding::Global(_));
        self.has_effect(rule) || self.program.pattern_variables(rule.pat).into_iter().any(is_stored)
    }

    /// What an anonymous function captures.
    pub fn of_function(&mut self, exp: ExpId) -> Rc<[Capture]> {
        let free = self.free.of(exp);
        self.expand(&free, None)
    }

    /// What the code of a declaration is given.
    pub fn of_declaration(&mut self, dec: DecId) -> Rc<[Capture]> {
        match self.environment(dec) {
            Some(_) => [Capture::Environment(dec)].into(),
            None => self.needs(dec),
        }
    }

    /// The contents of the declaration's environment object, if it has one.
    pub fn environment(&mut self, dec: DecId) -> Option<Rc<[Capture]>> {
        Some(self.needs(dec)).filter(|needs| needs.len() > MAX_SEPARATE_CAPTURES)
    }

    fn needs(&mut self, dec: DecId) -> Rc<[Capture]> {
        if let Some(needs) = self.needs.get(&dec) {
            return needs.clone();
        }
        let mut free = Vec::new();
        for var in self.program.declared_variables(dec) {
            if let Binding::Function(_, exp)
            | Binding::Alias(_, exp)
            | Binding::Polymorphic(_, Rule { body: exp, .. }) = self.kinds[var]
            {
                free.extend(self.free.of(exp).iter());
            }
        }
        let needs = self.expand(&free, Some(dec));
        self.needs.insert(dec, needs.clone());
        needs
    }

    /// Replaces each variable that refers to code by what that code captures.
    fn expand(&mut self, free: &[VarId], within: Option<DecId>) -> Rc<[Capture]> {
        let mut captures = Vec::new();
        for &var in free {
            match self.kinds[var] {
                Binding::Local | Binding::Exception => captures.push(Capture::Variable(var)),
                Binding::Global(_) => {}
                Binding::Function(dec, _)
                | Binding::Alias(dec, _)
                | Binding::Polymorphic(dec, _) => {
                    if Some(dec) != within {
                        captures.extend(self.of_declaration(dec).iter());
                    }
                }
            }
        }
        self.types.budget.spend(Work::Specialization, free.len() + captures.len());
        let mut seen = FxHashSet::default();
        captures.into_iter().filter(|&capture| seen.insert(capture)).collect()
    }
}
