//! Reports an expression of the wrong type: which part to blame, and with what hint.

use super::Inference;
use super::calls::Step;
use crate::source::{Diagnostic, Span};
use crate::types::{TyCon, Type};
use crate::xi::{ExpId, ExpKind, Row, RowField};

/// What to add to an error. It is worked out first, since reporting one makes its types invalid.
pub struct Hint {
    pub notes: Vec<String>,
    pub related: Vec<(Span, String)>,
}

impl From<String> for Hint {
    fn from(note: String) -> Hint {
        Hint { notes: vec![note], related: Vec::new() }
    }
}

impl Hint {
    fn add_to(self, error: Diagnostic) -> Diagnostic {
        let relate = |error: Diagnostic, (span, label)| error.related(Some(span), label);
        self.related.into_iter().fold(error, relate).notes(self.notes)
    }
}

impl Inference<'_> {
    /// If `exp` is a pair of operands, `infix` is the application of their operator.
    pub(super) fn refuse(
        &mut self,
        exp: ExpId,
        expected: Type,
        actual: Type,
        mut hint: Option<Hint>,
        infix: Option<Step>,
    ) {
        if let ExpKind::Record(row) = &self.program.exps[exp].kind
            && self.blame_fields(row, expected, &mut hint, infix)
        {
            return;
        }
        self.refuse_whole(exp, expected, actual, hint);
    }

    fn refuse_whole(&mut self, exp: ExpId, expected: Type, actual: Type, hint: Option<Hint>) {
        let hint = hint
            .or_else(|| self.one_type_in_result(exp, expected))
            .or_else(|| self.contents_advice(exp, expected, actual).map(Hint::from));
        self.unify("expression", self.program.exps[exp].span, expected, actual);
        if let Some(hint) = hint {
            self.diagnostics.amend_last(|error| hint.add_to(error));
        }
    }

    /// Where a record has the right labels, reports the fields themselves: an operand, not the pair.
    fn blame_fields(
        &mut self,
        row: &Row<ExpId>,
        expected: Type,
        hint: &mut Option<Hint>,
        infix: Option<Step>,
    ) -> bool {
        let (wanted, errors) = (self.types.row(expected).fields, self.diagnostics.errors());
        let counterpart = |field: &RowField<ExpId>| {
            let at = wanted.binary_search_by_key(&field.label, |wanted| wanted.label).ok()?;
            (self.types.find(wanted[at].status) == Type::PRESENT)
                .then_some((field.value, wanted[at]))
        };
        let required = row.fields.iter().filter(|field| !field.optional);
        let pairs: Option<Vec<_>> = required.map(counterpart).collect();
        for (value, field) in pairs.filter(|_| wanted.len() == row.fields.len()).unwrap_or_default()
        {
            let actual = self.typing.exps[value];
            if self.types.unify(field.payload, actual).is_ok() {
                continue;
            }
            let operands = infix.and_then(|step| self.operands(step));
            let are_alike = operands.is_some_and(|operands| {
                let [left, right] = operands.map(|e| self.types.usual_tycon(self.typing.exps[e]));
                left == right
            });
            let hint = hint
                .take()
                .or_else(|| self.operator_advice(infix?, value, field.payload).map(Hint::from));
            self.refuse_whole(value, field.payload, actual, hint);
            // Both operands of `+` must be numbers, but that is one error. So is `7 / 2`.
            self.types.give_up_on(field.payload);
            self.diagnostics.amend_last(|error| field.type_required_here(error));
            if are_alike {
                break;
            }
        }
        self.diagnostics.errors() > errors
    }

    /// For a `ref` in place of what it holds.
    fn contents_advice(&mut self, exp: ExpId, expected: Type, actual: Type) -> Option<String> {
        let contents = self.types.argument_of(TyCon::REF, actual)?;
        let name = self.name_of(exp).unwrap_or("(...)".to_owned());
        let fits = self.types.argument_of(TyCon::REF, expected).is_none()
            && self.types.would_unify(expected, contents);
        fits.then(|| format!("this is a `ref`: write `!{name}` for what it holds"))
    }

    /// Of a variable, a constructor or an exception.
    pub(super) fn name_of(&self, exp: ExpId) -> Option<String> {
        let name = match &self.program.exps[exp].kind {
            ExpKind::Var(var) => self.program.vars[*var].name,
            ExpKind::Constructor(constructor) => self.types.constructors[*constructor].name,
            ExpKind::Exception(exception) => exception.written,
            _ => return None,
        };
        Some(self.program.qualified_names.get(&exp).unwrap_or(&name).to_string())
    }
}
