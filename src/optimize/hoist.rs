//! Moves out of a loop the loads that give the same on every turn. Cranelift moves the arithmetic.

use super::effects::{Effects, Summary};
use super::tidy;
use crate::ir::{
    Atom, Block, BlockData, Dominators, Exit, Function, Inst, Loops, Op, Position, Program, Scalar,
    Target, Ty, Value,
};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use std::mem;

/// More would only be spilled.
const MAX_HOISTED: usize = 12;

/// Needs a tidy function.
pub fn run(function: &mut Function, program: &Program, effects: &Summary) {
    if !tidy::has_loop(function) {
        return;
    }
    let dominators = Dominators::new(function);
    let loops = Loops::new(function, &dominators);
    let predecessors = function.predecessors(&dominators.order);
    let mut bodies: SecondaryMap<Block, Vec<Block>> = SecondaryMap::new();
    for &block in &dominators.order {
        loops.innermost(block).into_iter().for_each(|header| bodies[header].push(block));
    }
    let outer: FxHashSet<Block> =
        loops.headers.iter().filter_map(|&header| loops.around(header).nth(1)).collect();
    for &header in loops.headers.iter().filter(|header| !outer.contains(header)) {
        let entries: Vec<Block> = predecessors[header]
            .iter()
            .copied()
            .filter(|&source| !loops.contains(header, source))
            .collect();
        let hoisted = take_invariants(function, &bodies[header], program, effects);
        if !hoisted.is_empty() {
            let preheader = function.add_block(&function.types_of(&function.blocks[header].params));
            let params = mem::take(&mut function.blocks[preheader].params);
            let exit = Exit::Jump(Target {
                block: header,
                args: params.iter().map(|&param| param.into()).collect(),
            });
            function.blocks[preheader] =
                BlockData { params, insts: hoisted, exit, ..BlockData::default() };
            for entry in entries {
                function.blocks[entry]
                    .edges_mut()
                    .filter(|edge| edge.block == header)
                    .for_each(|edge| edge.block = preheader);
            }
        }
    }
}

/// A load is only valid for the right constructor, so none moves above a test that might be of that.
fn take_invariants(
    function: &mut Function,
    body: &[Block],
    program: &Program,
    effects: &Summary,
) -> Vec<Inst> {
    let insts = || body.iter().flat_map(|&block| &function.blocks[block].insts);
    // Round a call that may collect, a hoisted value would be saved and loaded again anyway.
    let mut is_anything_written = false;
    for inst in insts().filter(|inst| matches!(inst.op, Op::Call(_) | Op::Foreign(_))) {
        let effects = effects.of_inst(inst, function, &program.shapes);
        if effects.contains(Effects::ALLOCATES) {
            return Vec::new();
        }
        is_anything_written |= effects.contains(Effects::WRITES);
    }
    let written: FxHashSet<Op> = insts()
        .filter_map(|inst| {
            if let Op::Store(shape, field) = inst.op { Some(Op::Load(shape, field)) } else { None }
        })
        .collect();
    let is_repeatable =
        |inst: &Inst, function: &Function| match effects.of_inst(inst, function, &program.shapes) {
            Effects::READS => {
                matches!(inst.op, Op::Load(..))
                    && !is_anything_written
                    && !written.contains(&inst.op)
            }
            others => others.is_empty(),
        };

    let inside: FxHashSet<Value> =
        body.iter().flat_map(|&block| function.blocks[block].definitions()).collect();
    let (mut staying, mut guarded) = (inside, FxHashSet::default());
    let harmless = harmless_subjects(function, body);
    let mut hoisted = Vec::new();
    for &block in body {
        for inst in mem::take(&mut function.blocks[block].insts) {
            let is_load = matches!(inst.op, Op::Load(..) | Op::Length | Op::Capture(..))
                && !guarded.contains(&block);
            let is_ready = inst
                .args
                .iter()
                .all(|arg| arg.value().is_some_and(|value| !staying.contains(&value)));
            if (is_load || matches!(inst.op, Op::GetGlobal(_)))
                && is_ready
                && hoisted.len() < MAX_HOISTED
                && is_repeatable(&inst, function)
            {
                staying.remove(&inst.results[0]);
                // A breakpoint on its line must stop on every turn, not once before the loop.
                hoisted.push(inst.at(Position::NONE));
            } else {
                function.blocks[block].insts.push(inst);
            }
        }
        let data = &function.blocks[block];
        if guarded.contains(&block)
            || matches!(&data.exit, Exit::Switch { on, .. } if !harmless.contains(on))
        {
            guarded.extend(data.edges().map(|edge| edge.block));
        }
    }
    hoisted
}

/// The values on which a switch says nothing about the constructor of an invariant: numbers, and
/// objects that change with the turns. Any other integer may be the tag of an unboxed datatype,
/// and a tag can change while the payload beside it does not.
fn harmless_subjects(function: &Function, body: &[Block]) -> FxHashSet<Atom> {
    let blocks = || body.iter().map(|&block| &function.blocks[block]);
    let insts = || blocks().flat_map(|data| &data.insts);
    let is_equality = |op: Op| matches!(op, Op::Scalar(Scalar::Equal | Scalar::NotEqual));
    let mut harmless: FxHashSet<Atom> = insts()
        .filter(|inst| matches!(inst.op, Op::Scalar(_) | Op::Checked(_)) && !is_equality(inst.op))
        .map(|inst| inst.results[0].into())
        .collect();
    for edge in blocks().flat_map(BlockData::edges) {
        for (&param, arg) in function.blocks[edge.block].params.iter().zip(&edge.args) {
            if harmless.contains(arg) {
                harmless.insert(param.into());
            }
        }
    }
    let mut varying: FxHashSet<Atom> =
        blocks().flat_map(|data| &data.params).map(|&param| param.into()).collect();
    for inst in insts() {
        let results = inst.results.iter().map(|&result| Atom::from(result));
        if inst.args.iter().any(|arg| varying.contains(arg)) {
            varying.extend(results.clone());
        }
        let is_harmless = match inst.op {
            Op::Tag | Op::IsClosureOf(_) => varying.contains(&inst.args[0]),
            op => is_equality(op) && inst.args.iter().any(|arg| harmless.contains(arg)),
        };
        harmless.extend(results.filter(|_| is_harmless));
    }
    harmless.extend(varying.into_iter().filter(|&atom| function.type_of(atom) == Ty::Pointer));
    harmless
}
