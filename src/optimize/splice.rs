//! Replaces calls by copies of their callees. Which calls is for others to say.

use crate::ir::{
    Atom, Blame, Block, BlockData, Callee, Exit, FuncId, Function, Inlining, Inst, Op, Position,
    Positions, Target, Value,
};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

/// A direct call that could be inlined.
pub struct Site<'a> {
    pub callee: FuncId,
    pub args: &'a [Atom],
    /// The block that it was in at the start.
    pub block: Block,
}

/// A rough count of the machine instructions on a function's usual paths.
pub fn size(function: &Function) -> usize {
    let of_inst = |inst: &Inst| match inst.op {
        Op::Call(_) | Op::Foreign(_) | Op::Alloc(_) | Op::Closure(_) => 2 + inst.args.len() / 2,
        Op::NewSequence(_) => 8,
        Op::Blame { .. } => 0,
        _ => 1,
    };
    let of_exit = |exit: &Exit| match exit {
        Exit::Switch { cases, .. } => cases.len(),
        Exit::TailCall(_, args, _) => 2 + args.len() / 2,
        _ => 0,
    };
    function
        .blocks
        .values()
        .map(|block| block.insts.iter().map(of_inst).sum::<usize>() + of_exit(&block.exit))
        .sum()
}

/// Inlines the body that `choose` gives for a site, if any. All tail calls of one function share a
/// copy, which they jump to, unless it must tell them apart for blame. Says whether it inlined anything.
pub fn inline_calls<'b>(
    function: &mut Function,
    positions: &mut Positions,
    mut choose: impl FnMut(Site) -> Option<&'b Function>,
) -> bool {
    let (mut shared, count): (FxHashMap<(FuncId, Option<Blame>), Block>, usize) =
        (FxHashMap::default(), function.blocks.len());
    let tail_positions = tail_positions(function);
    for original in function.blocks.keys() {
        if function.blocks[original].callees().next().is_none() {
            continue;
        }
        let (insts, (mut exit, exit_position)) = function.blocks[original].take_code();
        let (mut block, handler) = (original, function.blocks[original].handler.clone());
        for inst in insts {
            if let Op::Call(Callee::Direct(callee)) = inst.op
                && let Some(body) = choose(Site { callee, args: &inst.args, block: original })
            {
                let rest = function.blocks.push(BlockData {
                    params: inst.results.to_vec(),
                    handler: handler.clone(),
                    ..BlockData::default()
                });
                let call = (inst.blame, positions.inlining(inst.position));
                let start = copy_body(function, body, Some(rest), handler.as_ref(), call);
                let jump = Exit::Jump(Target { block: start, args: inst.args.to_vec() });
                function.blocks[block].set_exit((jump, inst.position));
                block = rest;
            } else {
                function.blocks[block].insts.push(inst);
            }
        }
        if let Exit::TailCall(Callee::Direct(callee), ref args, blame) = exit {
            let known = shared.get(&(callee, None)).or(shared.get(&(callee, Some(blame))));
            let start = known.copied().or_else(|| {
                let body = choose(Site { callee, args, block: original })?;
                let position = tail_positions.get(&callee).copied().unwrap_or_default();
                let copy =
                    copy_body(function, body, None, None, (blame, positions.inlining(position)));
                shared.insert((callee, body.blames_caller().then_some(blame)), copy);
                Some(copy)
            });
            exit = start
                .map(|block| Exit::Jump(Target { block, args: args.to_vec() }))
                .unwrap_or(exit);
        }
        function.blocks[block].set_exit((exit, exit_position));
    }
    function.blocks.len() > count
}

/// Where each function is called in tail position. A copy that several places share is at none of them.
fn tail_positions(function: &Function) -> FxHashMap<FuncId, Position> {
    let mut found = FxHashMap::default();
    for data in function.blocks.values().filter(|data| data.exit_position != Position::NONE) {
        if let Exit::TailCall(Callee::Direct(callee), ..) = data.exit
            && *found.entry(callee).or_insert(data.exit_position) != data.exit_position
        {
            found.insert(callee, Position::NONE);
        }
    }
    found
}

/// Gives the copy of the entry. The copy returns to `rest`, or without one, from the function.
fn copy_body(
    function: &mut Function,
    body: &Function,
    rest: Option<Block>,
    handler: Option<&Target>,
    (call, mut inlining): (Blame, Inlining),
) -> Block {
    let (first_block, first_value) = (function.blocks.len(), function.values.len());
    let rename = |value: Value| Value::new(first_value + value.index());
    function.values.extend(body.values.values().copied());
    for mut data in body.blocks.values().cloned() {
        data.params
            .iter_mut()
            .chain(data.insts.iter_mut().flat_map(|inst| &mut inst.results))
            .for_each(|value| *value = rename(*value));
        data.for_each_use_mut(|atom| {
            *atom = atom.value().map_or(*atom, |value| rename(value).into())
        });
        data.edges_mut().for_each(|edge| edge.block = Block::new(first_block + edge.block.index()));
        data.handler = data.handler.or_else(|| handler.cloned());
        for inst in &mut data.insts {
            (inst.blame, inst.position) = (inst.blame.within(call), inlining.of(inst.position));
        }
        data.exit_position = inlining.of(data.exit_position);
        if let Exit::TailCall(_, _, blame) | Exit::Raise(_, blame) = &mut data.exit {
            *blame = blame.within(call);
        }
        data.exit = match (data.exit, rest) {
            (Exit::Return(args), Some(block)) => Exit::Jump(Target { block, args }),
            (Exit::TailCall(callee, args, blame), Some(block)) => {
                let results: Vec<Value> =
                    body.results.iter().map(|&ty| function.values.push(ty)).collect();
                let inst = Inst::new(Op::Call(callee), &args, &results).blaming(blame);
                data.insts.push(inst.at(data.exit_position));
                Exit::Jump(Target { block, args: results.into_iter().map(Atom::from).collect() })
            }
            (exit, _) => exit,
        };
        function.blocks.push(data);
    }
    Block::new(first_block)
}
