//! How two records differ in words, with the places that made them so.

use super::difference::Difference;
use super::{Field, Mismatch, Node, Printer, Type, Types};
use crate::source::{Diagnostic, Label, Span};
use std::rc::Rc;

/// A longer record is pointed at by its opening alone.
const MAX_MARKED_BYTES: usize = 60;

/// A record expression, pattern or type that is written without `...`.
pub struct ClosedRecord {
    span: Span,
    fields: Rc<[Field]>,
    is_pattern: bool,
}

impl Types {
    /// Copies of a record type keep the origins of its fields, so those lead back to here.
    pub fn note_closed_record(&mut self, record: Type, span: Span, is_pattern: bool) {
        if let Node::Record(fields, _) = &self.nodes[record]
            && !fields.iter().all(|field| field.label.is_numeral())
        {
            let end = if span.length() > MAX_MARKED_BYTES { span.start + 1 } else { span.end };
            let span = Span { end, ..span };
            let closed = Rc::new(ClosedRecord { span, fields: fields.clone(), is_pattern });
            let origins = fields.iter().filter_map(|field| field.origin);
            self.closed_records.extend(origins.map(|origin| (origin, closed.clone())));
        }
    }

    /// The phrase that has left `label` out of a record.
    fn closed_without(&self, record: Type, label: Label) -> Option<&ClosedRecord> {
        let row = Some(self.row(record)).filter(|row| row.tail.is_none())?;
        let mut phrases = row.fields.iter().filter_map(|f| self.closed_records.get(&f.origin?));
        let lacks_label = |closed: &&Rc<ClosedRecord>| {
            closed.fields.len() == row.fields.len()
                && closed.fields.binary_search_by_key(&label, |field| field.label).is_err()
        };
        phrases.find(lacks_label).map(|closed| &**closed)
    }
}

impl Printer<'_> {
    pub(super) fn describe(
        &mut self,
        error: Diagnostic,
        difference: &Difference,
        all: &[Difference],
    ) -> Diagnostic {
        let name = difference.labels().map(|label| label.to_string()).collect::<Vec<_>>().join(".");
        let is_component = difference.labels().next().is_some_and(Label::is_numeral);
        let subject = format!("the {} `{name}`", if is_component { "component" } else { "field" });
        let guess = difference.counterpart();
        match (difference.expected, difference.actual) {
            (Some(expected), Some(actual)) => {
                let (found, wanted) = (self.ty(actual.payload), self.ty(expected.payload));
                let error = error.note(format!("{subject} is `{found}`, not `{wanted}`"));
                if is_component { error } else { expected.type_required_here(error) }
            }
            (Some(expected), None) if let Some(given) = difference.tied_to => {
                let (status, other) = (self.ty(given.status), given.label);
                let place = |field: Field| format!("`{}` has the status `{status}`", field.label);
                error
                    .note(format!("{subject} is missing, but has the same status as `{other}`: give both or neither"))
                    .note("if two `fieldcase`s name the same type variable, give each its own")
                    .related(given.origin, place(given))
                    .related(expected.origin, place(expected))
            }
            (Some(expected), None) => {
                let guess = guess.map(|other| format!("; is `{other}` meant to be the same?"));
                error.note(format!("{subject} is missing{}", guess.unwrap_or_default())).related(
                    expected.origin.filter(|_| !expected.label.is_numeral()),
                    format!("`{}` is required here", expected.label),
                )
            }
            (None, Some(Field { label, origin, .. }))
                if !all.iter().any(|other| other.counterpart() == Some(label)) =>
            {
                let meant = guess.map(|other| format!("; did you mean `{other}`?"));
                let error = error
                    .note(format!("{subject} must not be there{}", meant.unwrap_or_default()))
                    .related(
                        origin.filter(|_| !label.is_numeral()),
                        format!("`{label}` comes from here"),
                    );
                self.trace_closure(error, difference, guess.is_none())
            }
            (None, _) => error,
        }
    }

    /// Points at what allows no further field, once for all the fields that it refuses.
    fn trace_closure(&self, error: Diagnostic, extra: &Difference, advise: bool) -> Diagnostic {
        let closed = extra.lacking.zip(extra.actual);
        let closed = closed.and_then(|(ty, field)| self.types.closed_without(ty, field.label));
        let is_new = |closed: &&ClosedRecord| {
            closed.span != error.span && error.related.iter().all(|(span, _)| *span != closed.span)
        };
        let Some(closed) = closed.filter(is_new) else { return error };
        let advice = "a pattern allows other fields if it ends with `...`";
        error
            .related(Some(closed.span), "this record allows no other fields".to_owned())
            .notes((advise && closed.is_pattern).then(|| advice.to_owned()))
    }

    /// For a mismatch over a field that is not simply in one record and not in the other.
    pub(super) fn trace_field(
        &self,
        error: Diagnostic,
        expected: Type,
        mismatch: &Mismatch,
    ) -> Diagnostic {
        match *mismatch {
            Mismatch::ExtraField(label)
                if self.types.meta(expected).is_some_and(|m| m.restriction.excludes(label)) =>
            {
                error.note(format!(
                    "to replace a field, first take it out with the pattern `{{{label} = _, ... = rest}}`, and then extend `rest`"
                ))
            }
            Mismatch::MissingField(label)
            | Mismatch::UncertainField(label)
            | Mismatch::OpenRow { label, .. } => {
                let fields = self.types.row(expected).fields;
                let required = fields.iter().find(|field| {
                    field.label == label && self.types.find(field.status) == Type::PRESENT
                });
                let origin = required.and_then(|field| field.origin);
                error.related(origin, format!("`{label}` is required here"))
            }
            _ => error,
        }
    }
}

impl Field {
    /// Points at where the program asked for it, unless it is a mere component of a tuple.
    pub fn type_required_here(&self, error: Diagnostic) -> Diagnostic {
        let origin = self.origin.filter(|_| !self.label.is_numeral());
        error.related(origin, format!("the type of `{}` is required here", self.label))
    }
}
