//! What the compiler takes from the library by name.

use super::environment::{Environment, Key, Meaning, Member, Namespace, meaning_in};
use crate::source::Symbol;
use crate::types::{TyCon, Types};
use crate::xi::{Primitive, Program, VarId};

/// Notes those that the library has declared so far:
///
/// - in `StandardMl_`, the version for that dialect of the top-level value of the same name;
/// - in `Word8_` and the like, a `fun` for each overloaded primitive, under the primitive's name;
/// - the types of `Word8Vector` and `Word8Array`;
/// - in `AtExit_`, the `fun` named `run`.
pub fn find_hooks(environment: &mut Environment, program: &mut Program, types: &Types) {
    for (name, version) in variables_of(environment, Symbol::new("StandardMl_")) {
        if let Some(&Meaning::Variable(usual)) = environment.get(Namespace::Value, name) {
            environment.sml_versions.insert(usual, version);
        }
    }
    for (structure, name) in [("Word8Vector", "vector"), ("Word8Array", "array")] {
        if let Some(Meaning::Structure(members)) =
            environment.get(Namespace::Structure, Symbol::new(structure))
            && let Some(Meaning::Type(function)) =
                meaning_in(members, Namespace::Type, Symbol::new(name))
            && let Some(tycon) = types.as_tycon(&[], function.body)
        {
            environment.byte_sequences.insert(tycon);
        }
    }
    let mut at_exit = variables_of(environment, Symbol::new("AtExit_")).into_iter();
    program.at_exit = at_exit.find_map(|(name, var)| (name.as_str() == "run").then_some(var));
    for tycon in TyCon::SIZED {
        let structure = types.constructors[types.tycons[tycon].constructors[0]].name;
        let operators = variables_of(environment, structure).into_iter();
        let entry = |(name, var): (Symbol, VarId)| {
            Some(((tycon, Primitive::from_name(name.as_str())?), var))
        };
        program.sized_operators.extend(operators.filter_map(entry));
    }
}

fn variables_of(environment: &Environment, structure: Symbol) -> Vec<(Symbol, VarId)> {
    let Some(Meaning::Structure(members)) = environment.get(Namespace::Structure, structure) else {
        return Vec::new();
    };
    let variable = |(&(_, name), member): (&Key, &Member)| match member.meaning {
        Meaning::Variable(var) => Some((name, var)),
        _ => None,
    };
    members.iter().filter_map(variable).collect()
}
