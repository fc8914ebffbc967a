//! Type inference for ξ, and the checking of matches (Definition, sections 15 and 16).
//!
//! Each phrase is checked against the type that its context expects, which may be undecided.

mod call_advice;
mod calls;
mod coverage;
mod declarations;
mod expressions;
mod mismatches;
mod monomorphic;
mod operator_advice;
mod overloading;
mod patterns;
mod undecided;

pub use overloading::resolve_overloading;
pub use undecided::Undecided;

use crate::source::{Diagnostic, Diagnostics, Dialect, Fallible, Span};
use crate::types::{Field, Level, Parts, Restriction, TyCon, Type, Types};
use crate::xi::{DecId, ExpId, Program, Row, VarId};
use cranelift_entity::SecondaryMap;
use monomorphic::Monomorphic;
use overloading::Overloads;
use rustc_hash::FxHashMap;

/// What inference found. With the program that it describes, this is typed ξ.
#[derive(Clone)]
pub struct Typing {
    pub exps: SecondaryMap<ExpId, Type>,
    pub vars: SecondaryMap<VarId, Type>,
    /// The variables that each declaration generalizes, sorted.
    pub generics: SecondaryMap<DecId, Vec<Type>>,
    /// At a use of a polymorphic variable, what each generic variable of its type stands for.
    pub instances: SecondaryMap<ExpId, Box<[(Type, Type)]>>,
    overloads: Overloads,
    monomorphic: FxHashMap<VarId, Monomorphic>,
}

impl Typing {
    pub fn new() -> Typing {
        Typing {
            exps: SecondaryMap::with_default(Type::UNIT),
            vars: SecondaryMap::with_default(Type::UNIT),
            generics: SecondaryMap::new(),
            instances: SecondaryMap::new(),
            overloads: Overloads::default(),
            monomorphic: FxHashMap::default(),
        }
    }

    /// The type that the users of a variable see.
    pub fn scheme(&self, var: VarId, program: &Program) -> Type {
        program.vars[var].specified.unwrap_or(self.vars[var])
    }
}

/// Infers the types of a top-level declaration.
pub fn infer(
    dec: DecId,
    dialect: Dialect,
    program: &Program,
    types: &mut Types,
    typing: &mut Typing,
    diagnostics: &mut Diagnostics,
) -> Fallible<()> {
    let mut inference =
        Inference { program, types, typing, diagnostics, dialect, level: 0, last_refused: None };
    let faults = inference.faults();
    inference.dec(dec)?;
    if dialect == Dialect::Cexl {
        inference.choose_usual_sizes();
        inference.require_decided(dec, inference.faults() == faults);
    }
    Ok(())
}

struct Inference<'a> {
    program: &'a Program,
    types: &'a mut Types,
    typing: &'a mut Typing,
    diagnostics: &'a mut Diagnostics,
    dialect: Dialect,
    level: Level,
    /// The type that was expected at the last mismatch.
    last_refused: Option<Type>,
}

impl Inference<'_> {
    fn fresh(&mut self) -> Type {
        self.types.fresh(self.level, Restriction::Any)
    }

    /// Grows with each error, and with each use of what an error has made invalid.
    fn faults(&self) -> usize {
        self.diagnostics.errors() + self.types.invalid_uses
    }

    /// Requires the `subject` at `span`, whose type is `actual`, to have the expected type.
    /// If it does not, checking goes on as if it did.
    fn unify(&mut self, subject: &str, span: Span, expected: Type, actual: Type) {
        self.types.budget.move_to(span);
        let Err(mismatch) = self.types.unify(expected, actual) else { return };
        // If the first rule of a match has the wrong type, all the others disagree with it.
        if self.last_refused.replace(expected) == Some(expected) && expected > Type::UNIT {
            self.diagnostics.add(Diagnostic::follow_on(span));
        } else {
            let error = Diagnostic::error(
                mismatch.code(),
                span,
                format!("this {subject} has the wrong type"),
            );
            self.diagnostics.add(self.types.explain(error, expected, actual, &mismatch));
        }
        self.types.give_up_on(actual);
    }

    /// A new type for a record expression or pattern, and the types of its parts in their order.
    fn row<T>(&mut self, row: &Row<T>, place: impl Fn(&T) -> Span) -> (Type, Parts) {
        let (mut fields, mut parts) = (Vec::with_capacity(row.fields.len()), Parts::new());
        for field in &row.fields {
            let payload = self.fresh();
            let mut status = Type::PRESENT;
            if field.optional {
                status = self.types.fresh(self.level, Restriction::status());
                parts.push(self.types.apply(TyCon::FIELD, &[status, payload]));
            } else {
                parts.push(payload);
            }
            fields.push(Field {
                label: field.label,
                status,
                payload,
                origin: Some(place(&field.value)),
            });
        }
        let labels = || Restriction::lacking(row.fields.iter().map(|field| field.label));
        let tail = row.tail.as_ref().map(|_| self.types.fresh(self.level, labels()));
        parts.extend(tail);
        (self.types.record(fields, tail), parts)
    }
}
