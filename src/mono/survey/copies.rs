//! The types at which each of the user's polymorphic functions was compiled.

use crate::ir::Ty;
use crate::mono::Mono;
use crate::mono::bindings::Binding;
use crate::mono::ground::Ground;
use crate::mono::instances::Code;
use crate::source::{Origin, Place};
use crate::types::Type;
use crate::xi::VarId;
use std::collections::BTreeMap;

pub struct Function {
    pub name: String,
    pub place: Place,
    pub scheme: Type,
    pub copies: Vec<Copy>,
}

/// With the scalars that a call passes and gets back, apart from what the function captures.
pub struct Copy {
    pub ty: Ground,
    pub params: Vec<Ty>,
    pub results: Vec<Ty>,
}

/// In the order of the source. A polymorphic value such as `[]` is a function of no arguments.
pub fn of(mono: &mut Mono) -> Vec<Function> {
    let source = mono.source;
    let mut made: BTreeMap<VarId, Vec<_>> = BTreeMap::new();
    for &(dec, _) in source.top_level.iter().filter(|(_, origin)| *origin == Origin::User) {
        made.extend(source.declared_variables(dec).into_iter().map(|var| (var, Vec::new())));
    }
    for (&(instance, count), &id) in &mono.instances {
        if let Code::Named(var) = instance.code
            && count == mono.arity(instance.code)
        {
            made.entry(var).or_default().push((id, instance.substitution));
        }
    }
    let mut functions = Vec::new();
    for (var, mut instances) in made {
        let (Binding::Function(dec, _) | Binding::Polymorphic(dec, _)) = mono.bindings.of(var)
        else {
            continue;
        };
        let Some(place) = source.place(source.vars[var].span) else { continue };
        if !mono.bindings.is_generalized(var, dec) {
            continue;
        }
        instances.sort_by_key(|&(id, _)| id);
        let name = match instances.first() {
            Some(&(id, _)) => mono.output.functions[id].name,
            None => mono.name_of(Code::Named(var)),
        };
        let arity = mono.arity(Code::Named(var));
        let copy = |(_, substitution)| {
            let ty = mono.variable_type(var, substitution);
            let (mut params, mut rest) = (Vec::new(), ty);
            for _ in 0..arity {
                let (domain, range) = mono.reprs.grounds.arrow(rest);
                params.extend(mono.reprs.parameters(domain));
                rest = range;
            }
            Copy { ty, params, results: mono.reprs.scalars(rest) }
        };
        let copies = instances.into_iter().map(copy).collect();
        let scheme = mono.typing.vars[var];
        functions.push(Function { name: name.qualified(), place, scheme, copies });
    }
    functions.sort_by_key(|function| (function.place.file, function.place.offset));
    functions
}
