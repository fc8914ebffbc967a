//! Tells when a mismatch is due to the value restriction: a variable has one type, and needs two.

use super::Inference;
use super::call_advice::MAX_ARGUMENTS;
use super::calls::{Call, Step};
use super::mismatches::Hint;
use crate::source::Span;
use crate::types::Type;
use crate::xi::{ExpId, ExpKind, Var, VarId};

/// A variable that would be polymorphic if it were bound to a value.
#[derive(Clone)]
pub struct Monomorphic {
    /// The type that it would then have.
    scheme: Type,
    first_use: Option<Span>,
}

impl Inference<'_> {
    /// `variables` are those of its type that were not generalized.
    pub(super) fn note_monomorphic(&mut self, var: VarId, mut variables: Vec<Type>) {
        let waits = self.waits_for_context();
        variables.retain(|&ty| self.types.meta(ty).is_some_and(|meta| !waits(&meta.restriction)));
        if !variables.is_empty() {
            let scheme = self.types.generic_copy(self.typing.vars[var], &variables);
            self.typing.monomorphic.insert(var, Monomorphic { scheme, first_use: None });
        }
    }

    pub(super) fn note_use(&mut self, var: VarId, span: Span) {
        if let Some(monomorphic) = self.typing.monomorphic.get_mut(&var) {
            monomorphic.first_use.get_or_insert(span);
        }
    }

    /// If `exp` is a later use of such a variable: that, and its type here if it were polymorphic.
    fn freed(&mut self, exp: ExpId) -> Option<(VarId, Type)> {
        let ExpKind::Var(var) = self.program.exps[exp].kind else { return None };
        let Monomorphic { scheme, first_use } = *self.typing.monomorphic.get(&var)?;
        let is_later_use = first_use != Some(self.program.exps[exp].span);
        is_later_use.then(|| (var, self.types.instantiate(scheme, self.level).0))
    }

    /// If `head` could take these arguments and give `result`, but for such a variable among them all.
    fn one_type_among(&mut self, head: ExpId, steps: &[Step], result: Type) -> Option<Hint> {
        let ExpKind::Var(function) = self.program.exps[head].kind else { return None };
        if steps.len() > MAX_ARGUMENTS {
            return None;
        }
        let (mut wanted, mut culprit) = (result, None);
        for step in steps.iter().rev() {
            let freed = self.freed(step.argument);
            culprit = freed.map(|(var, _)| var).or(culprit);
            let argument = freed.map_or(self.typing.exps[step.argument], |(_, ty)| ty);
            wanted = self.types.function(argument, wanted);
        }
        let (var, callee) = self.freed(head).or_else(|| {
            let scheme = self.typing.scheme(function, self.program);
            Some((culprit?, self.types.instantiate(scheme, self.level).0))
        })?;
        self.types.would_unify(wanted, callee).then(|| self.one_type_hint(var))
    }

    /// For a variable, or a call of one, that does not have the expected type.
    pub(super) fn one_type_in_result(&mut self, exp: ExpId, expected: Type) -> Option<Hint> {
        let steps = self.steps(exp);
        self.one_type_among(steps.first().map_or(exp, |step| step.function), &steps, expected)
    }

    /// For an argument of the wrong type. The variable may be the function, or a part of a pair.
    pub(super) fn one_type_in_call(
        &mut self,
        call: &Call,
        index: usize,
        domain: Type,
        actual: Type,
    ) -> Option<Hint> {
        let range = self.fresh();
        let rest = self.types.function(actual, range);
        self.one_type_among(call.head(), &call.steps[..index], rest).or_else(|| {
            let ExpKind::Record(row) = &self.program.exps[call.steps[index].argument].kind else {
                return None;
            };
            let (mut fields, mut culprit) = (self.types.row(actual).fields, None);
            for part in row.fields.iter().filter(|part| !part.optional) {
                if let Some((var, freed)) = self.freed(part.value)
                    && let Ok(at) = fields.binary_search_by_key(&part.label, |field| field.label)
                {
                    fields[at].payload = freed;
                    culprit.get_or_insert(var);
                }
            }
            let (var, freed) = (culprit?, self.types.record(fields, None));
            self.types.would_unify(domain, freed).then(|| self.one_type_hint(var))
        })
    }

    fn one_type_hint(&self, var: VarId) -> Hint {
        let Var { name, span, .. } = &self.program.vars[var];
        let Monomorphic { scheme, first_use } = self.typing.monomorphic[&var];
        let reason = format!(
            "`{name}` has one type for all its uses: only a value, such as a `fn`, can be polymorphic"
        );
        let advice = match self.types.as_function(scheme) {
            Some(_) => format!("give it an argument, as in `fun {name} x = ... x`"),
            None => "declare a separate variable for each type".to_owned(),
        };
        let mut related = vec![(*span, format!("`{name}` is not bound to a value"))];
        related.extend(first_use.map(|span| (span, format!("`{name}` is first used here"))));
        Hint { notes: vec![reason, advice], related }
    }
}
