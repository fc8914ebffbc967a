//! The types of calls. A function is seen with all its arguments, so that a faulty call is one error.

use super::Inference;
use super::mismatches::Hint;
use crate::source::{Code, Diagnostic, Fallible};
use crate::types::{Printer, Restriction, Type};
use crate::xi::{ExpId, ExpKind};
use smallvec::SmallVec;

/// One application of a call. The function of each but the first is the application before it.
#[derive(Clone, Copy)]
pub struct Step {
    pub function: ExpId,
    pub argument: ExpId,
}

type Steps = SmallVec<[Step; 4]>;

pub struct Call {
    pub steps: Steps,
    /// The type of the function at its head.
    pub callee: Type,
    /// How many of the arguments that type shows a place for.
    pub places: usize,
}

impl Call {
    pub fn head(&self) -> ExpId {
        self.steps[0].function
    }

    pub fn has_surplus(&self) -> bool {
        self.places < self.steps.len()
    }
}

impl Inference<'_> {
    /// In the order in which they happen. An infix operator's result counts as a function of its own.
    pub(super) fn steps(&self, mut exp: ExpId) -> Steps {
        let mut steps = Steps::new();
        while let ExpKind::Apply(function, argument) = self.program.exps[exp].kind
            && (steps.is_empty() || self.operands(Step { function, argument }).is_none())
        {
            steps.push(Step { function, argument });
            exp = function;
        }
        steps.reverse();
        steps
    }

    /// If the function is written between them.
    pub(super) fn operands(&self, step: Step) -> Option<[ExpId; 2]> {
        let (function, argument) =
            (&self.program.exps[step.function], &self.program.exps[step.argument]);
        match &argument.kind {
            ExpKind::Record(row) if function.span.start > argument.span.start => {
                let [left, right] = &row.fields[..] else { return None };
                Some([left.value, right.value])
            }
            _ => None,
        }
    }

    pub(super) fn call(&mut self, exp: ExpId) -> Fallible<Type> {
        let steps = self.steps(exp);
        for step in steps[1..].iter().rev() {
            self.typing.exps[step.function] = self.fresh();
        }
        let callee = self.infer(steps[0].function)?;
        let arrows = self.types.arrows(callee).take(steps.len());
        let (places, result) = arrows.fold((0, callee), |(n, _), (_, range)| (n + 1, range));
        let call = Call { steps, callee, places };
        if call.has_surplus() && !self.may_be_function(result) {
            return self.refuse_surplus(call, 0);
        }
        let (mut ty, mut is_sound) = (callee, true);
        for (index, &Step { function, argument }) in call.steps.iter().enumerate() {
            if index > 0 {
                let span = self.program.exps[function].span;
                self.unify("expression", span, self.typing.exps[function], ty);
            }
            let Some((domain, range)) = self.function_parts(ty) else {
                return match is_sound {
                    true => self.refuse_surplus(Call { places: index, ..call }, index),
                    false => self.abandon(&call.steps[index..]),
                };
            };
            let errors = self.diagnostics.errors();
            if let Some(actual) = self.misfit(argument, domain)? {
                if self.refuse_argument(&call, index, domain, actual) {
                    return self.abandon(&call.steps[index + 1..]);
                }
                is_sound = false;
            }
            if self.diagnostics.errors() > errors {
                self.types.give_up_on(range);
            }
            ty = range;
        }
        // A faulty operand may mean that the operators group otherwise than was meant.
        let mut operands = self.operands(call.steps[0]).into_iter().flatten();
        is_sound &= !operands.any(|operand| self.types.is_invalid(self.typing.exps[operand]));
        Ok(if is_sound { ty } else { self.types.invalid() })
    }

    fn may_be_function(&self, ty: Type) -> bool {
        self.types.is_invalid(ty)
            || self.types.meta(ty).is_some_and(|meta| matches!(meta.restriction, Restriction::Any))
    }

    /// Looks for errors only inside the remaining arguments.
    fn abandon(&mut self, steps: &[Step]) -> Fallible<Type> {
        let invalid = self.types.invalid();
        steps.iter().try_for_each(|step| self.check(step.argument, invalid)).map(|()| invalid)
    }

    /// Gives whether the mistake has put the later arguments out of place too.
    fn refuse_argument(&mut self, call: &Call, index: usize, domain: Type, actual: Type) -> bool {
        let step = call.steps[index];
        if let Some(hint) = self.one_type_in_call(call, index, domain, actual) {
            self.refuse(step.argument, domain, actual, Some(hint), None);
            return false;
        }
        if self.operands(step).is_some() {
            self.refuse(step.argument, domain, actual, None, Some(step));
            return false;
        }
        let misplacement = self
            .grouping_advice(call, index, domain, actual)
            .or_else(|| self.currying_advice(call, index, domain))
            .or_else(|| self.order_advice(call, index, actual));
        let is_misplaced = misplacement.is_some();
        let advice = misplacement.or_else(|| self.shared_status_advice(call, domain, actual));
        let span = self.program.exps[step.argument].span;
        let advice = advice.filter(|_| !self.diagnostics.is_suspect(span));
        self.refuse(step.argument, domain, actual, advice.map(Hint::from), None);
        is_misplaced
    }

    /// Reports a call with too many arguments, of which so many have been `checked`.
    fn refuse_surplus(&mut self, call: Call, checked: usize) -> Fallible<Type> {
        call.steps[checked..].iter().try_for_each(|step| self.infer(step.argument).map(drop))?;
        let surplus = call.steps[call.places].argument;
        let error = match self.types.is_invalid(self.typing.exps[surplus]) {
            true => Diagnostic::follow_on(self.program.exps[surplus].span),
            false => self.surplus_error(&call),
        };
        self.diagnostics.add(error);
        call.steps.iter().for_each(|step| self.types.give_up_on(self.typing.exps[step.argument]));
        Ok(self.types.invalid())
    }

    fn surplus_error(&mut self, call: &Call) -> Diagnostic {
        let (exps, given) = (&self.program.exps, call.steps.len());
        let (head, surplus) = (exps[call.head()].span, call.steps[call.places].argument);
        let error = match call.places {
            0 => {
                let message = "this is given an argument, but is not a function";
                Diagnostic::error(Code::NotAFunction, head, message)
            }
            places => {
                let name = self.name_of(call.head());
                let subject = name.map_or("this function".to_owned(), |name| format!("`{name}`"));
                let noun = if places == 1 { "argument" } else { "arguments" };
                let message = format!("{subject} takes {places} {noun}, but is given {given}");
                Diagnostic::error(Code::NotAFunction, head, message)
            }
        };
        let advice = self.surplus_advice(call).filter(|_| !self.diagnostics.is_suspect(error.span));
        let extra = self.typing.exps[surplus];
        let mut printer = Printer::for_message(self.types, &[call.callee, extra]);
        let (callee, extra) = (printer.ty(call.callee), printer.ty(extra));
        let restrictions = printer.restrictions().join("; ");
        let label = match call.places {
            0 => format!("the argument, of type `{extra}`"),
            places => format!("argument {}, of type `{extra}`", places + 1),
        };
        error
            .related(Some(exps[surplus].span), label)
            .note(format!("its type is `{callee}`"))
            .notes((!restrictions.is_empty()).then(|| format!("   where `[{restrictions}]`")))
            .notes(advice)
    }
}
