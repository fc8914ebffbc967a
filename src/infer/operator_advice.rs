//! What to write instead of an infix operator whose operand has the wrong type.

use super::Inference;
use super::calls::Step;
use crate::types::{TyCon, Type};
use crate::xi::{ExpId, ExpKind};

impl Inference<'_> {
    /// `operand` is one of those of `step`, and does not have the expected type.
    pub(super) fn operator_advice(
        &mut self,
        step: Step,
        operand: ExpId,
        expected: Type,
    ) -> Option<String> {
        let ([left, right], operator) = (self.operands(step)?, &self.program.exps[step.function]);
        let ExpKind::Var(var) = operator.kind else { return None };
        let declared = &self.program.vars[var];
        if self.program.user_files.contains(declared.span.file) {
            return None;
        }
        let name = declared.name.as_str();
        if name == "-"
            && self.program.exps[left].span.end < operator.span.start
            && self.program.exps[right].span.start == operator.span.end
        {
            return Some("this `-` subtracts: negation is written `~`, as in `f ~1`".to_owned());
        }
        if operand == left
            && let Some(advice) = self.precedence_advice(name, [left, right], expected)
        {
            return Some(advice);
        }
        if matches!(name, "=" | "<>")
            && let Some(advice) = self.ref_comparison_advice(name, [left, right])
        {
            return Some(advice);
        }
        let kind = |exp| self.types.usual_tycon(self.typing.exps[exp]);
        let (found, other) = (kind(operand)?, kind(if operand == left { right } else { left }));
        let is_alike = other.is_none_or(|other| other == found);
        let advice = match (name, found) {
            ("/", TyCon::INT) if is_alike => {
                "`/` divides reals: write `div` for integers, or convert each with `real`"
            }
            ("div", TyCon::REAL) if is_alike => "`div` divides integers: write `/` for reals",
            ("+" | "@", TyCon::STRING) if is_alike => "strings are joined with `^`",
            ("+" | "^", TyCon::LIST) if is_alike => "lists are joined with `@`",
            ("+", _) if found == TyCon::STRING || other == Some(TyCon::STRING) => {
                "`+` adds numbers: strings are joined with `^`, and `Int.toString` makes one of an `int`"
            }
            ("^", TyCon::INT) => "make a string of it with `Int.toString`",
            ("^", TyCon::REAL) => "make a string of it with `Real.toString`",
            ("^", TyCon::CHAR) => "make a string of it with `str`",
            (":=", _) if operand == left => {
                "only a `ref` can be assigned to: make one as in `val count = ref 0`"
            }
            ("+" | "-" | "*" | "/" | "<" | "<=" | ">" | ">=", _)
                if matches!(
                    (found, other),
                    (TyCon::INT, Some(TyCon::REAL)) | (TyCon::REAL, Some(TyCon::INT))
                ) =>
            {
                "an `int` and a `real` do not mix: write a constant as `2.0`, or convert with `real n`"
            }
            _ => return None,
        };
        Some(advice.to_owned())
    }

    /// For `print "a" ^ "b"`, where the operator would take the argument of the call before it.
    fn precedence_advice(
        &mut self,
        operator: &str,
        [left, right]: [ExpId; 2],
        expected: Type,
    ) -> Option<String> {
        let steps = self.steps(left);
        let last = *steps.last().filter(|&&last| self.operands(last).is_none())?;
        let argument = self.typing.exps[last.argument];
        let function = self.name_of(steps[0].function)?;
        let before = if steps.len() == 1 { "" } else { " ..." };
        // Another result may well be meant as the operand, as in `size name ^ " letters"`.
        let fits = matches!(self.types.find(self.typing.exps[left]), Type::UNIT | Type::STRING)
            && matches!(operator, "^" | "@" | "+" | "-" | "*" | "/" | "div" | "mod")
            && self.types.would_unify(expected, argument)
            && self.types.would_unify(argument, self.typing.exps[right]);
        fits.then(|| {
            format!(
                "a call binds more tightly than `{operator}`: \
                 did you mean `{function}{before} (a {operator} b)`?"
            )
        })
    }

    /// For `r = 3`.
    fn ref_comparison_advice(&mut self, operator: &str, operands: [ExpId; 2]) -> Option<String> {
        let types = operands.map(|operand| self.typing.exps[operand]);
        let (side, contents) = match types.map(|ty| self.types.argument_of(TyCon::REF, ty)) {
            [Some(contents), None] => (0, contents),
            [None, Some(contents)] => (1, contents),
            _ => return None,
        };
        let name = self.name_of(operands[side]).unwrap_or("r".to_owned());
        let assignment = match (operator, side) {
            ("=", 0) => format!(", or assign to it with `{name} := ...`"),
            _ => String::new(),
        };
        let fits = self.types.would_unify(contents, types[1 - side]);
        fits.then(|| format!("compare what the `ref` holds by writing `!{name}`{assignment}"))
    }
}
