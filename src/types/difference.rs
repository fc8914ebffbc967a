//! Which fields keep two types from being equal. Unification stops at the first; this finds them all.

use super::{Field, Node, Row, Type, Types};
use crate::source::{Label, Symbol, nearest};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many parts of two types are compared. They share parts, so there may be no end of them.
const MAX_PARTS: usize = 2000;

/// A field that only one side has, or whose types differ.
pub struct Difference {
    /// The fields that it is inside.
    outer: Vec<Label>,
    pub expected: Option<Field>,
    pub actual: Option<Field>,
    /// The labels beside it that only the other record has.
    unmatched: Rc<[Label]>,
    /// The record that lacks it.
    pub lacking: Option<Type>,
    /// Another field that is there, and has the same status variable as this missing one.
    pub tied_to: Option<Field>,
}

impl Difference {
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.outer.iter().copied().chain(self.expected.or(self.actual).map(|field| field.label))
    }

    /// The label of the other record that seems to be meant as the same.
    pub fn counterpart(&self) -> Option<Label> {
        let label = self.expected.xor(self.actual)?.label;
        let others = self.unmatched.iter().map(|label| label.0.as_str());
        let near = nearest(label.0.as_str(), others).filter(|_| !label.is_numeral());
        near.filter(|_| self.tied_to.is_none()).map(|near| Label(Symbol::new(near)))
    }
}

struct Comparison<'a> {
    types: &'a mut Types,
    found: Vec<Difference>,
    parts_left: usize,
}

impl Types {
    pub(super) fn differences(&mut self, expected: Type, actual: Type) -> Vec<Difference> {
        let mut comparison = Comparison { types: self, found: Vec::new(), parts_left: MAX_PARTS };
        comparison.compare(expected, actual, &[]);
        comparison.found
    }
}

impl Comparison<'_> {
    fn compare(&mut self, expected: Type, actual: Type, outer: &[Label]) {
        let Some(left) = self.parts_left.checked_sub(1) else { return };
        self.parts_left = left;
        match (self.types.node(expected).clone(), self.types.node(actual).clone()) {
            (Node::Apply(f, these), Node::Apply(g, those)) if f == g => {
                these.iter().zip(those.iter()).for_each(|(&a, &b)| self.compare(a, b, outer))
            }
            (Node::Record(..), Node::Record(..)) => self.compare_rows([expected, actual], outer),
            _ => {}
        }
    }

    fn compare_rows(&mut self, records: [Type; 2], outer: &[Label]) {
        let [expected, actual] = &records.map(|record| self.types.row(record));
        let find = |row: &Row, label: Label| {
            row.fields
                .binary_search_by_key(&label, |field| field.label)
                .ok()
                .map(|at| row.fields[at])
        };
        let types = &*self.types;
        let is_present = |field: &&Field| types.as_assumed(field.status) == Type::PRESENT;
        let lacks = |row: &Row, label: Label| match (find(row, label), row.tail) {
            (Some(field), _) => types.as_assumed(field.status) == Type::ABSENT,
            (None, tail) => tail.is_none_or(|tail| {
                types.variable(tail).is_some_and(|tail| tail.restriction.excludes(label))
            }),
        };
        let only_in = |row: &Row, other: &Row| -> Rc<[Label]> {
            let labels = row.fields.iter().filter(|f| !types.is_absent(f)).map(|f| f.label);
            labels.filter(|&label| find(other, label).is_none()).collect()
        };
        let unmatched = [only_in(expected, actual), only_in(actual, expected)];
        let difference = |expected: Option<Field>, actual: Option<Field>| {
            let other = usize::from(actual.is_none());
            Difference {
                outer: outer.to_vec(),
                expected,
                actual,
                unmatched: unmatched[other].clone(),
                lacking: expected.xor(actual).map(|_| records[other]),
                tied_to: None,
            }
        };
        let missing =
            expected.fields.iter().filter(is_present).filter(|field| lacks(actual, field.label));
        self.found.extend(missing.map(|&field| difference(Some(field), None)));
        let extra =
            actual.fields.iter().filter(is_present).filter(|field| lacks(expected, field.label));
        self.found.extend(extra.map(|&field| difference(None, Some(field))));

        let optional = expected.fields.iter().filter(|field| types.meta(field.status).is_some());
        let given: FxHashMap<Type, Field> = optional
            .clone()
            .filter(|field| find(actual, field.label).is_some_and(|found| is_present(&&found)))
            .map(|&field| (types.find(field.status), field))
            .collect();
        for &field in optional.filter(|field| lacks(actual, field.label)) {
            if let tied_to @ Some(_) = given.get(&types.find(field.status)).copied() {
                self.found.push(Difference { tied_to, ..difference(Some(field), None) });
            }
        }

        let common =
            actual.fields.iter().filter(is_present).filter(|field| !lacks(expected, field.label));
        let common: Vec<(Field, Field)> =
            common.filter_map(|&field| Some((find(expected, field.label)?, field))).collect();
        for (wanted, given) in common {
            let before = self.found.len();
            if self.parts_left > 0 && !self.types.would_unify(wanted.payload, given.payload) {
                self.compare(wanted.payload, given.payload, &[outer, &[given.label]].concat());
                if self.found.len() == before {
                    self.found.push(difference(Some(wanted), Some(given)));
                }
            }
        }
    }
}
