//! Gives a parameter its value where every call passes the same constant. `signatures` then drops it.

use super::tidy::Replacements;
use crate::ir::{Atom, Callee, FuncId, Program};
use cranelift_entity::SecondaryMap;

#[derive(Clone, Copy, PartialEq)]
enum Passed {
    Nothing,
    Only(Atom),
    Various,
}

pub fn run(program: &mut Program) {
    let reachable = program.reachable();
    let mut passed: SecondaryMap<FuncId, Vec<Passed>> = SecondaryMap::new();
    for &id in &reachable.functions {
        let function = &program.functions[id];
        // Any call of a closure may give its other parameters.
        let known = if reachable.closures.contains(&id) { function.captures } else { usize::MAX };
        passed[id] = (0..function.params().len())
            .map(|at| if at < known { Passed::Nothing } else { Passed::Various })
            .collect();
    }
    for &caller in &reachable.functions {
        let function = &program.functions[caller];
        for block in function.blocks.values() {
            for (callee, args) in block.calls_and_closures() {
                let Callee::Direct(id) = callee else { continue };
                for (position, (so_far, &arg)) in passed[id].iter_mut().zip(args).enumerate() {
                    *so_far = match *so_far {
                        unchanged if id == caller && arg == function.params()[position].into() => {
                            unchanged
                        }
                        Passed::Nothing if arg.is_constant() => Passed::Only(arg),
                        Passed::Only(only) if only == arg => Passed::Only(arg),
                        _ => Passed::Various,
                    };
                }
            }
        }
    }
    for id in reachable.functions {
        let mut replacements = Replacements::default();
        for (&param, passed) in program.functions[id].params().iter().zip(&passed[id]) {
            if let Passed::Only(constant) = *passed {
                replacements.set(param, constant);
            }
        }
        replacements.apply(&mut program.functions[id]);
    }
}
