//! Operators and constants that have several types, and the defaults that decide between them.
//!
//! In Standard ML, such a type is never generalized, and waits for its context. In CeXL, only a
//! choice between the sizes of `int`, or of `word`, does.

use super::{Inference, Typing};
use crate::source::{Code, Diagnostic, Diagnostics, Dialect, Span};
use crate::types::{Constructor, GENERIC, Printer, Restriction, Type, Types};
use crate::xi::{Constant, Exp, ExpId, ExpKind, Pat, PatId, PatKind, Program, Row};
use std::mem;

#[derive(Clone, Copy)]
pub enum Phrase {
    Exp(ExpId),
    Pat(PatId),
}

/// What has been overloaded since the last defaults were taken.
#[derive(Clone, Default)]
pub struct Overloads {
    variables: Vec<Type>,
    constants: Vec<(Phrase, Constant, Type)>,
}

impl Inference<'_> {
    pub(super) fn waits_for_context(&self) -> fn(&Restriction) -> bool {
        match self.dialect {
            Dialect::Cexl => |restriction| restriction.sizes_of().is_some(),
            Dialect::Sml => Restriction::is_overloading,
        }
    }

    pub(super) fn note_overloading(&mut self, variables: impl Iterator<Item = Type>) {
        let is_overloaded =
            |&ty: &Type| self.types.meta(ty).is_some_and(|meta| meta.restriction.is_overloading());
        self.typing.overloads.variables.extend(variables.filter(is_overloaded));
    }

    pub(super) fn constant(&mut self, constant: &Constant, phrase: Phrase) -> Type {
        let sizes = match constant {
            Constant::Int(_) => Type::INTS,
            Constant::Word(_) => Type::WORDS,
            Constant::Real(_) => return Type::REAL,
            Constant::Char(_) => return Type::CHAR,
            Constant::String(_) => return Type::STRING,
        };
        if self.dialect == Dialect::Cexl {
            return sizes[0];
        }
        let ty = self.types.fresh(self.level, Restriction::OneOf(sizes.into()));
        self.typing.overloads.variables.push(ty);
        self.typing.overloads.constants.push((phrase, constant.clone(), ty));
        ty
    }

    pub(super) fn choose_usual_sizes(&mut self) {
        take_defaults(0, self.waits_for_context(), self.types, self.typing);
    }
}

impl Typing {
    pub fn overloading_mark(&self) -> usize {
        self.overloads.variables.len()
    }

    /// Decides what has been overloaded since the mark, and leaves the rest to its context.
    pub fn take_defaults_since(&mut self, mark: usize, types: &mut Types) {
        take_defaults(mark, Restriction::is_overloading, types, self);
    }
}

fn take_defaults(
    mark: usize,
    is_waiting: fn(&Restriction) -> bool,
    types: &mut Types,
    typing: &mut Typing,
) {
    for ty in typing.overloads.variables.drain(mark..) {
        if let Some(meta) =
            types.meta(ty).filter(|meta| meta.level != GENERIC && is_waiting(&meta.restriction))
        {
            let decided = types.unify(ty, meta.restriction.default_type());
            debug_assert!(decided.is_ok(), "a restriction allows its own default");
        }
    }
}

/// Ends a group of Standard ML declarations: takes the defaults, and gives each constant its size.
pub fn resolve_overloading(
    program: &mut Program,
    types: &mut Types,
    typing: &mut Typing,
    diagnostics: &mut Diagnostics,
) {
    take_defaults(0, Restriction::is_overloading, types, typing);
    for (phrase, constant, ty) in mem::take(&mut typing.overloads.constants) {
        let ty = types.find(ty);
        if ty == Type::INT || ty == Type::WORD || types.is_invalid(ty) {
            continue;
        }
        let span = match phrase {
            Phrase::Exp(exp) => program.exps[exp].span,
            Phrase::Pat(pat) => program.pats[pat].span,
        };
        let Some((constructor, parts)) = sized(constant, ty) else {
            let ty = Printer::renaming(types).ty(ty);
            diagnostics.add(Diagnostic::error(
                Code::ConstantRange,
                span,
                format!("this constant is too large for `{ty}`"),
            ));
            continue;
        };
        match phrase {
            Phrase::Exp(exp) => {
                program.exps[exp].kind =
                    constructed(constructor, parts, span, program, types, typing)
            }
            Phrase::Pat(pat) => {
                let mut add = |kind| program.pats.push(Pat { kind, span });
                let parts: Vec<PatId> =
                    parts.into_iter().map(|(part, _)| add(PatKind::Constant(part))).collect();
                let payload = if let [only] = parts[..] {
                    only
                } else {
                    add(PatKind::Record(Row::tuple(parts)))
                };
                program.pats[pat].kind = PatKind::Constructor(constructor, Some(payload));
            }
        }
    }
}

/// A constant of a sized type as a constructor and the parts of its payload, if it is in range.
fn sized(constant: Constant, ty: Type) -> Option<(Constructor, Vec<(Constant, Type)>)> {
    match (ty, &constant) {
        (Type::INT32, &Constant::Int(n)) if i32::try_from(n).is_ok() => {
            Some((Constructor::INT32, vec![(constant, Type::INT)]))
        }
        (Type::INT_INF, _) => Some((
            Constructor::INT_INF,
            vec![(constant, Type::INT), (Constant::String([].into()), Type::STRING)],
        )),
        (Type::WORD8, &Constant::Word(n)) => {
            Some((Constructor::WORD8, vec![(Constant::Char(n.try_into().ok()?), Type::CHAR)]))
        }
        (Type::WORD32, &Constant::Word(n)) if u32::try_from(n).is_ok() => {
            Some((Constructor::WORD32, vec![(constant, Type::WORD)]))
        }
        _ => None,
    }
}

fn constructed(
    constructor: Constructor,
    parts: Vec<(Constant, Type)>,
    span: Span,
    program: &mut Program,
    types: &mut Types,
    typing: &mut Typing,
) -> ExpKind {
    let mut add = |kind, ty| {
        let exp = program.exps.push(Exp { kind, span });
        typing.exps[exp] = ty;
        exp
    };
    let (payload, result) = types.constructor_scheme(constructor);
    let payload = payload.unwrap_or(Type::UNIT);
    let parts: Vec<ExpId> =
        parts.into_iter().map(|(part, ty)| add(ExpKind::Constant(part), ty)).collect();
    let argument = if let [only] = parts[..] {
        only
    } else {
        add(ExpKind::Record(Row::tuple(parts)), payload)
    };
    ExpKind::Apply(
        add(ExpKind::Constructor(constructor), types.function(payload, result)),
        argument,
    )
}
