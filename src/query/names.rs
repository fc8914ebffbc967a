//! What is at a place, where it was declared, and where else it is used.

use super::Indexed;
use crate::elaborate::{Meaning, Occurrence};
use crate::source::{Origin, Place, Span};
use crate::types::Printer;
use crate::xi::{Exp, ExpId, ExpKind};

impl Indexed<'_> {
    /// Each meaning that the name at a place has had, in order.
    fn occurrences_at(&self, place: Place) -> Vec<&Occurrence> {
        let all = self.index.occurrences.iter();
        let mut found: Vec<_> = all.filter(|found| found.name.span.touches(place)).collect();
        // Between two names that touch, as in `x+y`, it is the second.
        let start = found.iter().map(|found| found.name.span.start).max();
        found.retain(|found| Some(found.name.span.start) == start);
        found
    }

    pub(super) fn is_written_by_user(&self, span: &Span) -> bool {
        self.checked.sources[span.file].origin == Origin::User
    }

    /// A specification leads to the members that match it.
    pub fn definitions(&self, place: Place) -> Vec<Span> {
        let found = self.occurrences_at(place);
        let mut spans: Vec<Span> = found.iter().filter_map(|found| found.member.declared).collect();
        let is_elsewhere = |span: &Span| !span.touches(place);
        match spans.first() {
            Some(first) if is_elsewhere(first) => spans.truncate(1),
            _ if spans.iter().any(is_elsewhere) => spans.retain(is_elsewhere),
            _ => {}
        }
        self.in_order(spans)
    }

    pub fn references(&self, place: Place, with_declaration: bool) -> Vec<Span> {
        // What is built in has no declaration, and no user can declare its name.
        let identity = |found: &Occurrence| {
            (found.member.declared, found.member.meaning.namespace(), found.name.symbol)
        };
        let mut wanted: Vec<_> = self.occurrences_at(place).into_iter().map(identity).collect();
        wanted.dedup();
        let same = self.index.occurrences.iter().filter(|found| wanted.contains(&identity(found)));
        let listed =
            same.filter(|found| with_declaration || found.member.declared != Some(found.name.span));
        self.in_order(listed.map(|found| found.name.span).collect())
    }

    fn in_order(&self, mut spans: Vec<Span>) -> Vec<Span> {
        spans.retain(|span| self.is_written_by_user(span));
        spans.sort_by_key(|span| (span.file, span.start));
        spans.dedup();
        spans
    }

    /// The innermost expression round a place. Of those that a derived form gives one span, the whole.
    fn expression_at(&self, place: Place) -> Option<(ExpId, &Exp)> {
        let all = self.checked.program.exps.iter().rev();
        let around = all.filter(|(_, exp)| exp.span.touches(place) && exp.span.end > place.offset);
        around.min_by_key(|(_, exp)| exp.span.length())
    }

    /// The declaration of the name at a place, or the type of the expression there.
    pub fn hover(&self, place: Place) -> Option<(Span, String)> {
        let checked = &self.checked;
        let type_of = |exp| Printer::renaming(checked.types).restricted(checked.typing.exps[exp]);
        let has_constructors = |found: &&Occurrence| matches!(&found.member.meaning, Meaning::Type(ty) if !ty.constructors.is_empty());
        // A datatype is bound before its constructors are known, and then again.
        let found = self.occurrences_at(place);
        let Some(Occurrence { name, member }) =
            found.iter().copied().find(has_constructors).or(found.first().copied())
        else {
            return self.expression_at(place).map(|(id, exp)| (exp.span, type_of(id)));
        };
        let is_use = member.declared != Some(name.span);
        let here =
            self.expression_at(Place { offset: name.span.start, ..place }).filter(|_| is_use);
        let text = match (&member.meaning, here) {
            // Standard ML has its own versions of some operators, so the expression knows best.
            (&Meaning::Variable(named), Some((id, Exp { kind: ExpKind::Var(used), .. }))) => {
                let is_version = checked.program.place(checked.program.vars[*used].span).is_none();
                let var = if is_version { *used } else { named };
                let declared = checked.describe(name.symbol, &Meaning::Variable(var))?;
                let general = Printer::renaming(checked.types).restricted(checked.type_of(var));
                match type_of(id) {
                    instance if instance == general => declared,
                    instance => format!("{declared}\n(* here: {instance} *)"),
                }
            }
            (meaning, _) => checked.describe(name.symbol, meaning)?,
        };
        Some((name.span, text))
    }
}
