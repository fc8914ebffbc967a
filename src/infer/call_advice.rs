//! What to write instead of a call whose arguments are grouped or ordered wrongly.

use super::Inference;
use super::calls::Call;
use crate::source::Label;
use crate::types::{TyCon, Type};
use crate::xi::{ExpId, ExpKind};
use rustc_hash::FxHashSet;

/// How far from a faulty argument its cause is looked for.
pub const MAX_ARGUMENTS: usize = 8;

/// `a, b, c` or `a b c`.
fn placeholders(count: usize, separator: &str) -> String {
    ('a'..='z').take(count).map(String::from).collect::<Vec<_>>().join(separator)
}

impl Inference<'_> {
    /// The start of a call as it would be written, up to an argument.
    fn call_up_to(&self, call: &Call, index: usize) -> String {
        let before = if index == 0 { "" } else { " ..." };
        format!("{}{before}", self.name_of(call.head()).unwrap_or("f".to_owned()))
    }

    /// For `add 1 2` in place of `add (1, 2)`, and `print f x` in place of `print (f x)`.
    pub(super) fn grouping_advice(
        &mut self,
        call: &Call,
        index: usize,
        domain: Type,
        actual: Type,
    ) -> Option<String> {
        let following = call.steps.len() - index - 1;
        let (start, fits) = (self.call_up_to(call, index), self.types.would_unify(domain, actual));
        if let Some(components) = self.types.components(domain)
            && call.has_surplus()
            && components.len() <= MAX_ARGUMENTS.min(following + 1)
            && (!fits || self.types.meta(actual).is_some())
            && self.types.would_unify(components[0], actual)
        {
            let tuple = placeholders(components.len(), ", ");
            return Some(format!("it takes a tuple: write `{start} ({tuple})`"));
        }
        let arrows: Vec<_> = self.types.arrows(actual).take(following.min(MAX_ARGUMENTS)).collect();
        let is_suspect = !fits || call.has_surplus() && self.types.meta(domain).is_some();
        if !is_suspect || !arrows.iter().any(|&(_, range)| self.types.would_unify(domain, range)) {
            return None;
        }
        let inner = self.name_of(call.steps[index].argument).unwrap_or("g".to_owned());
        Some(format!("a call as an argument needs parentheses: write `{start} ({inner} ...)`"))
    }

    /// For `add (1, 2)` in place of `add 1 2`.
    pub(super) fn currying_advice(
        &mut self,
        call: &Call,
        index: usize,
        domain: Type,
    ) -> Option<String> {
        let ExpKind::Record(row) = &self.program.exps[call.steps[index].argument].kind else {
            return None;
        };
        let count = row.fields.len();
        let is_curried = (2..=MAX_ARGUMENTS).contains(&count)
            && Label::form_tuple(row.fields.iter().map(|field| field.label))
            && self.types.arrows(call.callee).nth(call.steps.len() + count - 2).is_some()
            && self.types.would_unify(domain, self.typing.exps[row.fields[0].value]);
        let (start, arguments) = (self.call_up_to(call, index), placeholders(count, " "));
        is_curried
            .then(|| format!("it takes its arguments one by one: write `{start} {arguments}`"))
    }

    /// For `map items f` in place of `map f items`.
    pub(super) fn order_advice(
        &mut self,
        call: &Call,
        index: usize,
        actual: Type,
    ) -> Option<String> {
        let places = self.types.arrows(call.callee).take(call.steps.len().min(MAX_ARGUMENTS));
        let later: Vec<_> = places.enumerate().skip(index + 1).collect();
        let (place, _) = later.into_iter().find(|&(_, (domain, _))| {
            self.types.variable(domain).is_none()
                && !self.types.is_invalid(domain)
                && self.types.would_unify(domain, actual)
        })?;
        Some(format!("it would fit as argument {}: are the arguments out of order?", place + 1))
    }

    /// For a function that takes two field values, and gives them one status.
    pub(super) fn shared_status_advice(
        &mut self,
        call: &Call,
        domain: Type,
        actual: Type,
    ) -> Option<String> {
        let ExpKind::Var(var) = self.program.exps[call.head()].kind else { return None };
        let types = &*self.types;
        let parts = |ty| types.components(ty).unwrap_or(vec![ty]);
        let status = |ty| Some(types.find(types.argument_of(TyCon::FIELD, ty)?));
        let clashes = |(wanted, given)| {
            let statuses = [status(wanted), status(given)];
            [Type::ABSENT, Type::PRESENT].iter().all(|&known| statuses.contains(&Some(known)))
        };
        let given = parts(actual);
        let is_clash = parts(domain).into_iter().zip(given.iter().copied()).any(clashes)
            || given.windows(2).any(|pair| clashes((pair[0], pair[1])));
        let domains = types.arrows(self.typing.scheme(var, self.program)).take(MAX_ARGUMENTS);
        let mut seen = FxHashSet::default();
        let shared = domains
            .flat_map(|(domain, _)| parts(domain))
            .filter_map(status)
            .filter(|&status| is_clash && !seen.insert(status))
            .find_map(|status| types.variable(status)?.name)?;
        let name = self.program.vars[var].name;
        Some(format!(
            "`{name}` gives two arguments the one status `{shared}`: \
             if two `fieldcase`s name it, give each a type variable of its own"
        ))
    }

    pub(super) fn surplus_advice(&mut self, call: &Call) -> Option<String> {
        let arrows: Vec<_> = self.types.arrows(call.callee).take(call.places).collect();
        let regrouped = arrows.iter().enumerate().find_map(|(index, &(domain, _))| {
            let actual = self.typing.exps[call.steps[index].argument];
            self.grouping_advice(call, index, domain, actual)
        });
        let result = arrows.last().map_or(call.callee, |&(_, range)| range);
        let surplus = call.steps[call.places].argument;
        let is_call = call.steps.len() > call.places + 1
            && self.types.as_function(self.typing.exps[surplus]).is_some();
        regrouped.or_else(|| match self.binary_operator(surplus) {
            Some(name) if is_call => Some(format!("`{name}` is not infix: write `{name} (a, b)`")),
            _ if is_call && self.types.find(result) == Type::UNIT => {
                Some("to do one thing and then another, write `(first; second)`".to_owned())
            }
            _ => Some("is an operator, a comma or a semicolon missing?".to_owned()),
        })
    }

    /// The name of a function of a pair, if it is made of symbols.
    fn binary_operator(&self, exp: ExpId) -> Option<String> {
        let (domain, _) = self.types.as_function(self.typing.exps[exp])?;
        self.types.components(domain).filter(|components| components.len() == 2)?;
        self.name_of(exp).filter(|name| !name.contains(char::is_alphabetic))
    }
}
