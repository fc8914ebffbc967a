//! The types of patterns.

use super::Inference;
use super::overloading::Phrase;
use crate::source::Fallible;
use crate::types::Type;
use crate::xi::{PatId, PatKind};

impl Inference<'_> {
    /// As `pat`. Only if it was free of errors does it make sense to ask what it covers.
    pub(super) fn is_valid_pat(&mut self, pat: PatId, matched: Type) -> Fallible<bool> {
        let faults = self.faults();
        self.pat(pat, matched).map(|()| self.faults() == faults)
    }

    /// Checks a pattern against the type of what it matches, and gives its variables their types.
    pub(super) fn pat(&mut self, pat: PatId, matched: Type) -> Fallible<()> {
        let (actual, inner): (Type, Vec<(PatId, Type)>) = match &self.program.pats[pat].kind {
            PatKind::Wildcard => return Ok(()),
            PatKind::Bind(var, inner) => {
                self.typing.vars[*var] = matched;
                return inner.map_or(Ok(()), |inner| self.pat(inner, matched));
            }
            PatKind::Constant(constant) => (self.constant(constant, Phrase::Pat(pat)), Vec::new()),
            PatKind::Constructor(constructor, argument) => {
                let (payload, result) = self.types.constructor_instance(*constructor, self.level);
                (result, argument.zip(payload).into_iter().collect())
            }
            PatKind::Exception(exception, argument) => {
                (Type::EXN, argument.zip(exception.payload).into_iter().collect())
            }
            PatKind::Record(row) => {
                let (record, parts) = self.row(row, |&part| self.program.pats[part].span);
                if row.tail.is_none() {
                    self.types.note_closed_record(record, self.program.pats[pat].span, true);
                }
                (record, row.parts().zip(parts).collect())
            }
            PatKind::Typed(inner, ty) => (*ty, vec![(*inner, *ty)]),
        };
        self.unify("pattern", self.program.pats[pat].span, matched, actual);
        inner.into_iter().try_for_each(|(pat, ty)| self.pat(pat, ty))
    }
}
