//! Makes fewer calls in a recursive function: inlines one level of a small one, and then at each
//! remaining call, the tests that return at once. In a tree, half of all calls end that way.

use super::local::Local;
use super::splice;
use super::tidy;
use crate::ir::{Atom, Blame, Block, BlockData, Callee, Exit, FuncId, Function, Op, Program};
use cranelift_entity::EntityRef;

const MAX_UNROLLED_SIZE: usize = 20;
const MAX_SIZE: usize = 400;
/// In the part that is inlined, over all its paths.
const MAX_EARLY_INSTS: usize = 6;

pub fn run(program: &mut Program) {
    let reachable = program.reachable();
    let mut local = Local::new(program, &reachable);
    for id in reachable.functions {
        let original = &program.functions[id];
        let (size, calls) =
            (splice::size(original), original.callees().filter(|&callee| callee == id).count());
        // A single call is a descent along a list, which ends early only once.
        let is_branching = calls > 1 || (calls == 1 && tidy::has_loop(original));
        if !is_branching || size > MAX_SIZE {
            continue;
        }
        let (original, mut function) = (original.clone(), program.take_body(id));
        let mut inline_own_calls = |body: &Function| {
            let choose = |site: splice::Site| (site.callee == id).then_some(body);
            splice::inline_calls(&mut function, &mut program.positions, choose)
        };
        if size <= MAX_UNROLLED_SIZE {
            inline_own_calls(&original);
        }
        if let Some(early) = early_exits(original, id) {
            inline_own_calls(&early);
        }
        local.optimize(&mut function, id, program);
        program.functions[id] = function;
    }
}

/// A function that does what a tidy one does if that is quick, and otherwise calls it.
fn early_exits(mut function: Function, id: FuncId) -> Option<Function> {
    let call = Exit::TailCall(
        Callee::Direct(id),
        function.params().iter().map(|&param| Atom::from(param)).collect(),
        Blame::Caller,
    );
    let slow = function.blocks.push(BlockData { exit: call, ..BlockData::default() });
    let (mut is_reached, mut budget, mut returns) =
        (vec![false; function.blocks.len()], MAX_EARLY_INSTS, false);
    is_reached[Block::ENTRY.index()] = true;
    for (block, data) in function.blocks.iter_mut().filter(|(block, _)| *block != slow) {
        // Nothing here may show if it is done again by the call.
        let is_quick = is_reached[block.index()]
            && data.insts.len() <= budget
            && data.insts.iter().all(|inst| {
                matches!(
                    inst.op,
                    Op::Scalar(_) | Op::Checked(_) | Op::Load(..) | Op::Tag | Op::GetGlobal(_)
                )
            })
            && matches!(data.exit, Exit::Jump(_) | Exit::Switch { .. } | Exit::Return(_))
            && data.edges().count() <= 2
            && data.handler.is_none()
            && data.edges().all(|edge| edge.block > block);
        if is_quick {
            budget -= data.insts.len();
            returns |= matches!(data.exit, Exit::Return(_));
            data.edges().for_each(|edge| is_reached[edge.block.index()] = true);
        } else {
            *data = BlockData {
                params: data.params.clone(),
                exit: Exit::Jump(slow.into()),
                ..BlockData::default()
            };
        }
    }
    tidy::run(&mut function);
    returns.then_some(function)
}
