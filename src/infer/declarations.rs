//! The types of declarations: generalization, and the value restriction (Definition, 15.3).

use super::Inference;
use super::coverage::Match;
use crate::source::{Code, Diagnostic, Fallible};
use crate::types::{Mismatch, Printer, Type};
use crate::xi::{Dec, DecId, ExpId, ExpKind, PatKind, Rule, Scope, TypeChange, Var, VarId};

impl Inference<'_> {
    pub(super) fn dec(&mut self, dec: DecId) -> Fallible<()> {
        match &self.program.decs[dec] {
            Dec::Exception(_) => return Ok(()),
            Dec::Types(change) => {
                self.change_types(change);
                return Ok(());
            }
            Dec::Val(scope, bindings) => {
                self.level = scope.level;
                bindings.iter().try_for_each(|&binding| self.binding(binding))?;
                self.level -= 1;
                for binding in
                    bindings.iter().filter(|binding| !self.program.is_value(binding.body))
                {
                    let variables = self.program.pattern_variables(binding.pat);
                    variables.into_iter().for_each(|var| self.keep_monomorphic(var, scope));
                }
            }
            Dec::Rec(scope, functions) => {
                self.level = scope.level;
                for &(var, _) in functions {
                    self.typing.vars[var] = self.fresh();
                }
                functions
                    .iter()
                    .try_for_each(|&(var, exp)| self.check(exp, self.typing.vars[var]))?;
                self.level -= 1;
            }
        }
        let waits = self.waits_for_context();
        for var in self.program.declared_variables(dec) {
            let ty = self.simplified_type(var);
            let generics = self.types.generalize(ty, self.level, waits);
            self.typing.generics[dec].extend(generics);
        }
        self.typing.generics[dec].sort_unstable();
        Ok(())
    }

    fn change_types(&mut self, change: &TypeChange) {
        match change {
            TypeChange::Level(level) => self.level = *level,
            TypeChange::Equality(changes) => changes
                .iter()
                .for_each(|&(tycon, equality)| self.types.tycons[tycon].equality = equality),
        }
    }

    /// A structure's value, where a signature requires the type `wanted` of it.
    fn specified_value(&mut self, var: VarId, value: ExpId, wanted: Type) -> Fallible<()> {
        let (actual, Var { name, span, .. }) = (self.infer(value)?, &self.program.vars[var]);
        let outcome = self.types.unify(wanted, actual).map_err(|mismatch| {
            let error = Diagnostic::error(
                Code::SignatureMismatch,
                *span,
                format!("the value `{name}` does not match its specification"),
            );
            if let Mismatch::Escapes(_) = mismatch {
                return Printer::for_message(self.types, &[wanted, actual])
                    .contrast(error, wanted, actual)
                    .note("only a value, such as a `fn`, can be polymorphic");
            }
            self.types.explain(error, wanted, actual, &mismatch)
        });
        self.diagnostics.absorb(outcome);
        Ok(())
    }

    fn binding(&mut self, binding: Rule) -> Fallible<()> {
        if let PatKind::Bind(var, None) = self.program.pats[binding.pat].kind
            && let Some(specified) = self.program.vars[var].specified
            && let ExpKind::Typed(value, wanted) = self.program.exps[binding.body].kind
        {
            self.typing.vars[var] = specified;
            self.typing.exps[binding.body] = wanted;
            return self.specified_value(var, value, wanted);
        }
        let ty = self.fresh();
        let is_valid = self.is_valid_pat(binding.pat, ty)?;
        self.check(binding.body, ty)?;
        if !is_valid {
            return Ok(());
        }
        self.check_coverage(Match::Binding, self.program.pats[binding.pat].span, &[binding])
    }

    /// Drops the absent fields of a variable's type, so that their payloads decide nothing.
    fn simplified_type(&mut self, var: VarId) -> Type {
        self.types.budget.move_to(self.program.vars[var].span);
        let ty = self.types.without_absent_fields(self.typing.vars[var]);
        self.typing.vars[var] = ty;
        ty
    }

    fn keep_monomorphic(&mut self, var: VarId, scope: &Scope) {
        let ty = self.simplified_type(var);
        let variables = self.types.move_variables(ty, self.level, self.level);
        if variables.iter().any(|variable| scope.explicit.contains(variable)) {
            self.not_a_value(var, "cannot be polymorphic");
        } else {
            self.note_monomorphic(var, variables);
        }
    }

    /// Nothing after a top-level declaration may decide its types. If it was not sound, that may be why.
    pub(super) fn require_decided(&mut self, dec: DecId, is_sound: bool) {
        if self.is_expression_at_prompt(dec) {
            return;
        }
        for var in self.program.declared_variables(dec) {
            match self.types.is_undecided(self.typing.vars[var]) {
                true if is_sound => self.not_a_value(var, "has a type that is not fully decided"),
                true => self.typing.vars[var] = self.types.invalid(),
                false => {}
            }
        }
    }

    /// Nobody wrote its pattern, `it`, or asked for that to be polymorphic.
    fn is_expression_at_prompt(&self, dec: DecId) -> bool {
        let Dec::Val(_, bindings) = &self.program.decs[dec] else { return false };
        let [Rule { pat, body }] = bindings[..] else { return false };
        let (pat, body) = (&self.program.pats[pat], &self.program.exps[body]);
        matches!(pat.kind, PatKind::Bind(var, None) if self.program.vars[var].name.as_str() == "it")
            && pat.span.end > body.span.start
    }

    fn not_a_value(&mut self, var: VarId, problem: &str) {
        let (ty, Var { name, span, .. }) = (self.typing.vars[var], &self.program.vars[var]);
        let advice = match self.types.as_function(ty) {
            Some(_) => format!("give it an argument, as in `fun {name} x = ... x`"),
            None => format!("give it a type without variables, as in `val {name} : ... = ...`"),
        };
        let mut printer = Printer::for_message(self.types, &[ty]);
        let (shown, restrictions) = (printer.ty(ty), printer.restrictions().join("; "));
        let error = Diagnostic::error(Code::ValueRestriction, *span, format!("`{name}` {problem}"))
            .note(format!("its type is `{shown}`"))
            .notes((!restrictions.is_empty()).then(|| format!("   where `[{restrictions}]`")))
            .note("only a value, such as a `fn`, can be polymorphic")
            .note(advice);
        self.diagnostics.add(error);
        self.typing.vars[var] = self.types.invalid();
    }
}
