//! Lets a function return the exceptions that it raises, where a direct caller handles them.
//!
//! Unwinding costs a table look-up and spoils the processor's prediction of returns, which shows
//! when exceptions steer a search. The function gets one more result, null unless it raised, and
//! each call tests that. Exceptions from further in still unwind.

use crate::ir::{
    Atom, Blame, Block, BlockData, Callee, Exit, FuncId, Function, Inst, Op, Program, Ty, Value,
};
use rustc_hash::FxHashSet;

pub fn run(program: &mut Program) {
    let reachable = program.reachable();
    let mut tail_called: FxHashSet<FuncId> = reachable.closures.iter().copied().collect();
    let (mut handled, mut tail_calls) = (FxHashSet::default(), Vec::new());
    for &id in &reachable.functions {
        for block in program.functions[id].blocks.values() {
            handled.extend(block.callees().filter(|_| block.handler.is_some()));
            if let Exit::TailCall(Callee::Direct(callee), ..) = block.exit {
                tail_called.insert(callee);
                tail_calls.push((id, callee));
            }
        }
    }
    // Tail calls into and out of these functions become ordinary ones, so none may be in a cycle.
    for (_, callee) in tail_calls.iter().filter(|(caller, _)| tail_called.contains(caller)) {
        handled.remove(callee);
    }
    handled.retain(|id| {
        !reachable.closures.contains(id)
            && program.functions[*id].blocks.values().any(raises_its_own)
    });
    for id in reachable.functions {
        let (function, is_changed) = (&mut program.functions[id], handled.contains(&id));
        for block in function.blocks.keys() {
            if is_changed
                || function.blocks[block].callees().any(|callee| handled.contains(&callee))
            {
                leave_tail_position(function, block, |callee| {
                    is_changed || matches!(callee, Callee::Direct(id) if handled.contains(&id))
                });
                test_after_calls(function, block, &handled);
            }
        }
        if is_changed {
            return_exceptions(function);
        }
    }
}

fn raises_its_own(block: &BlockData) -> bool {
    block.handler.is_none() && matches!(block.exit, Exit::Raise(..))
}

fn leave_tail_position(function: &mut Function, block: Block, applies: impl Fn(Callee) -> bool) {
    if matches!(function.blocks[block].exit, Exit::TailCall(callee, ..) if applies(callee)) {
        function.call_and_return(block);
    }
}

fn test_after_calls(function: &mut Function, mut block: Block, changed: &FxHashSet<FuncId>) {
    let (insts, exit) = function.blocks[block].take_code();
    let handler = function.blocks[block].handler.clone();
    for mut inst in insts {
        let is_tested =
            matches!(inst.op, Op::Call(Callee::Direct(callee)) if changed.contains(&callee));
        let exception: Option<Value> = is_tested.then(|| function.values.push(Ty::Pointer));
        inst.results.extend(exception);
        let exit_position = inst.position;
        function.blocks[block].insts.push(inst);
        if let Some(exception) = exception {
            let raise = Exit::Raise(exception.into(), Blame::Unchanged);
            let raised = function.blocks.push(BlockData {
                exit: raise,
                exit_position,
                handler: handler.clone(),
                ..BlockData::default()
            });
            let rest = function
                .blocks
                .push(BlockData { handler: handler.clone(), ..BlockData::default() });
            function.blocks[block].exit = Exit::branch(exception.into(), raised, rest);
            block = rest;
        }
    }
    function.blocks[block].set_exit(exit);
}

fn return_exceptions(function: &mut Function) {
    let unused: Vec<Atom> = function.results.iter().map(|&ty| Atom::zero(ty)).collect();
    function.results.push(Ty::Pointer);
    for block in function.blocks.values_mut() {
        match &mut block.exit {
            Exit::Return(results) => results.push(Atom::zero(Ty::Pointer)),
            Exit::Raise(exception, blame) if block.handler.is_none() => {
                let note = Inst::new(Op::Blame { is_returned: true }, &[], &[]).blaming(*blame);
                block.insts.extend(Some(note).filter(|note| note.blame != Blame::Nowhere));
                block.exit = Exit::Return([&unused[..], &[*exception]].concat())
            }
            _ => {}
        }
    }
}
