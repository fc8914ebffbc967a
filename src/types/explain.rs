//! Mismatches in words, with what to write instead.

use super::difference::Difference;
use super::{Mismatch, Printer, Restriction, Type, Types};
use crate::source::{Code, Diagnostic, Dialect, Label};
use indexmap::IndexSet;

const MAX_DIFFERENCES: usize = 8;
const MAX_DEFINITIONS: usize = 4;

impl Mismatch {
    pub fn code(&self) -> Code {
        match self {
            Mismatch::Different { .. } | Mismatch::DisjointRestrictions(..) => Code::Mismatch,
            Mismatch::Violates { restriction, .. } if restriction.sizes_of().is_some() => {
                Code::Mismatch
            }
            Mismatch::Violates { restriction, .. } if is_equality(restriction) => Code::Equality,
            Mismatch::NoEquality(_) => Code::Equality,
            Mismatch::Violates { .. } | Mismatch::OpenRow { .. } => Code::UnmetRestriction,
            Mismatch::MissingField(_) | Mismatch::ExtraField(_) => Code::Fields,
            Mismatch::UncertainField(_) => Code::OptionalField,
            Mismatch::Circular => Code::CircularType,
            Mismatch::Escapes(_) | Mismatch::TypeEscapes(_) => Code::EscapingType,
        }
    }
}

/// Whether it is that of CeXL's `=`.
fn is_equality(restriction: &Restriction) -> bool {
    matches!(restriction, Restriction::OneOf(types)
        if [Type::WORD8, Type::STRING].iter().all(|ty| types.contains(ty)) && !types.contains(&Type::REAL))
}

impl Types {
    /// Adds to an error the two types that did not unify, and how they differ.
    pub fn explain(
        &mut self,
        error: Diagnostic,
        expected: Type,
        actual: Type,
        mismatch: &Mismatch,
    ) -> Diagnostic {
        let differences = self.differences(expected, actual);
        let mut printer = Printer::for_message(self, &[expected, actual]);
        let shown = &differences[..differences.len().min(MAX_DIFFERENCES)];
        let mut focus: IndexSet<Label> = shown.iter().flat_map(Difference::labels).collect();
        focus.extend(shown.iter().filter_map(Difference::counterpart));
        focus.extend(shown.iter().filter_map(|difference| Some(difference.tied_to?.label)));
        if let Mismatch::UncertainField(label)
        | Mismatch::OpenRow { label, .. }
        | Mismatch::MissingField(label)
        | Mismatch::ExtraField(label) = mismatch
        {
            focus.insert(*label);
        }
        printer.focus = Some(focus);
        let mut error = printer.contrast(error, expected, actual);
        for difference in shown {
            error = printer.describe(error, difference, shown);
        }
        if let Some(more @ 1..) = differences.len().checked_sub(MAX_DIFFERENCES) {
            error = error.note(format!("and {more} more differ"));
        }
        let wholes = [expected, actual].map(|ty| printer.types.find(ty));
        let is_said = match (mismatch.code(), mismatch) {
            (Code::Mismatch | Code::Fields, _) if !differences.is_empty() => true,
            (
                Code::Mismatch,
                Mismatch::Different { actual: ty, .. } | Mismatch::Violates { ty, .. },
            ) => wholes.contains(ty),
            _ => false,
        };
        if !is_said {
            error = error.note(printer.mismatch(mismatch));
            error = printer.trace_field(error, expected, mismatch);
        }
        printer.advice(mismatch).into_iter().fold(error, Diagnostic::note)
    }
}

impl Printer<'_> {
    /// What to write instead, where the mismatch is a common trap.
    pub fn advice(&mut self, mismatch: &Mismatch) -> Option<String> {
        let is_cexl = self.types.dialect == Dialect::Cexl;
        match *mismatch {
            Mismatch::Violates { ty, .. } | Mismatch::NoEquality(ty)
                if mismatch.code() == Code::Equality =>
            {
                self.equality_advice(ty)
            }
            Mismatch::OpenRow { tail, label } if is_cexl => {
                let wanted = self.types.meet(
                    &self.types.variable(tail)?.restriction,
                    &Restriction::lacking([label]),
                )?;
                Some(format!(
                    "declare it after `val` or `fun` as `[{} : {}]`",
                    self.ty(tail),
                    self.restriction(&wanted)
                ))
            }
            Mismatch::Escapes(ty)
                if self.types.same_restriction(
                    &self.types.variable(ty)?.restriction,
                    &Restriction::status(),
                ) =>
            {
                let name = self.ty(ty);
                Some(format!(
                    "mention it in the outer function, as in `(x : ({name}, int) ?)`, or move the `fieldcase` to a function of its own"
                ))
            }
            _ => None,
        }
    }

    /// Adds to an error two types that should have been the same.
    pub fn contrast(&mut self, error: Diagnostic, expected: Type, actual: Type) -> Diagnostic {
        let mut error = error
            .note(format!("expected `{}`", self.ty(expected)))
            .note(format!("   found `{}`", self.ty(actual)));
        for ty in self.abbreviated.clone().into_iter().take(MAX_DEFINITIONS) {
            if let Some(name) = self.types.abbreviations.get(&ty) {
                error = error.note(format!("   where `{name}` is `{}`", self.definition(ty)));
            }
        }
        let restrictions = self.restrictions().join("; ");
        if !restrictions.is_empty() {
            error = error.note(format!("   where `[{restrictions}]`"));
        }
        let (mut seen, names) =
            (IndexSet::new(), self.tycons.iter().map(|&tycon| &self.types.tycons[tycon].name));
        let repeated: IndexSet<&String> = names.filter(|&name| !seen.insert(name)).collect();
        repeated.into_iter().fold(error, |error, name| {
            error.note(format!("the types named `{name}` here come from different declarations"))
        })
    }

    pub fn mismatch(&mut self, mismatch: &Mismatch) -> String {
        match mismatch {
            Mismatch::Different { expected, actual } => {
                format!("`{}` is not `{}`", self.ty(*actual), self.ty(*expected))
            }
            Mismatch::MissingField(label) => format!("the field `{label}` is missing"),
            Mismatch::ExtraField(label) => format!("the field `{label}` must not be there"),
            Mismatch::UncertainField(label) => {
                format!(
                    "the field `{label}` is optional: only a `fieldcase` can tell whether it is there"
                )
            }
            Mismatch::OpenRow { tail, label } => {
                let tail = self.ty(*tail);
                format!(
                    "`{tail}` may or may not have a field `{label}`, as its restriction does not exclude it"
                )
            }
            Mismatch::Violates { ty, restriction } => {
                let (shown, wanted) = (self.ty(*ty), self.restriction(restriction));
                match (self.types.variable(*ty), restriction) {
                    _ if let Some(usual) = restriction.sizes_of() => {
                        format!("`{shown}` is not `{}`", self.ty(usual))
                    }
                    (Some(_), Restriction::OneOf(_)) if self.types.dialect == Dialect::Sml => {
                        format!("`{shown}` stands for any type, not only `{wanted}`")
                    }
                    (Some(_), _) if self.types.dialect == Dialect::Sml => {
                        format!("`{shown}` stands for any type, not only a record")
                    }
                    (Some(_), _) => format!("`{shown}` must be declared as `[{shown} : {wanted}]`"),
                    (None, Restriction::Lacks(_)) => format!("`{shown}` is not a record"),
                    (None, _) => format!("`{shown}` is not one of `{wanted}`"),
                }
            }
            Mismatch::DisjointRestrictions(left, right) => {
                format!(
                    "no type is both `{}` and `{}`",
                    self.restriction(left),
                    self.restriction(right)
                )
            }
            Mismatch::TypeEscapes(ty) => format!(
                "`{}` is local to a `let` or a functor, and cannot be in a type outside it",
                self.ty(*ty)
            ),
            Mismatch::NoEquality(ty) => format!("`{}` is not an equality type", self.ty(*ty)),
            Mismatch::Circular => "the type would have to contain itself".to_owned(),
            Mismatch::Escapes(variable) => format!(
                "`{}` belongs to an inner declaration, and cannot be in the type of a variable outside it",
                self.ty(*variable)
            ),
        }
    }
}
