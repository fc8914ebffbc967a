//! Finds a variable in a pattern that was meant to be a constructor, and so matches too much.

use crate::infer::Inference;
use crate::source::nearest;
use crate::types::Type;
use crate::xi::{PatKind, Rule, VarId};

/// Each is compared with all the constructors of its type.
const MAX_VARIABLES: usize = 50;

pub struct Misspelling {
    pub rule: usize,
    pub var: VarId,
    pub advice: String,
}

impl Inference<'_> {
    /// The last among some rules.
    pub(super) fn misspelling(&self, rules: &[Rule]) -> Option<Misspelling> {
        let variables = rules.iter().enumerate().rev().flat_map(|(index, rule)| {
            let mut variables = Vec::new();
            self.program.walk_pattern(rule.pat, &mut |kind| {
                if let PatKind::Bind(var, None) = kind {
                    variables.push((index, *var));
                }
            });
            variables
        });
        variables.take(MAX_VARIABLES).find_map(|(rule, var)| {
            Some(Misspelling { rule, var, advice: self.constructor_meant(var)? })
        })
    }

    fn constructor_meant(&self, var: VarId) -> Option<String> {
        let (name, ty) = (self.program.vars[var].name.as_str(), self.typing.vars[var]);
        let has_capital = name.starts_with(char::is_uppercase);
        let info = &self.types.tycons[self.types.usual_tycon(ty)?];
        let constructors = info.constructors.iter().map(|&c| &self.types.constructors[c]);
        // A variable is often named after a constructor that has an argument, as `node` is.
        let names = constructors
            .filter(|constructor| has_capital || constructor.payload.is_none())
            .map(|constructor| constructor.name.as_str());
        if names.clone().any(|other| other == name) {
            return Some(format!("the constructor `{name}` of `{}` is not in scope", info.name));
        }
        let kind = if self.types.find(ty) == Type::EXN { "exception" } else { "constructor" };
        match nearest(name, names) {
            Some(other) => Some(format!("did you mean the constructor `{other}`?")),
            None => has_capital.then(|| format!("there is no {kind} named `{name}` here")),
        }
    }
}
