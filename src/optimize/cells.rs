//! Keeps in registers the contents of each `ref` that is only read and written, never passed on.

use super::ssa::Variables;
use super::tidy::{Replacements, use_counts};
use crate::ir::{Atom, Block, BlockData, Exit, Function, Inst, Op, Program, ShapeKind, Value};
use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// A cell in registers costs a parameter at each join that it lives through. If more than this many
/// are alive in the average block, only those stay that live through at most this many blocks.
const MAX_CROWDING: usize = 64;

/// Needs a tidy function. Says whether it changed anything.
pub fn run(function: &mut Function, program: &Program) -> bool {
    let cells = private_cells(function, program);
    if cells.is_empty() {
        return false;
    }
    let accessed = |inst: &Inst| {
        match inst.op {
            Op::Alloc(_) => Some(inst.results[0]),
            Op::Load(..) | Op::Store(..) => inst.args[0].value(),
            _ => None,
        }
        .filter(|cell| cells.contains(cell))
    };
    end_handled_blocks_after(function, |inst| {
        matches!(inst.op, Op::Store(..)) && accessed(inst).is_some()
    });

    let order = function.reverse_postorder();
    let (mut variables, mut replacements) =
        (Variables::new(function, &order), Replacements::default());
    let mut early_reads = Vec::new();
    for &block in &order {
        let mut current = FxHashMap::default();
        function.blocks[block].insts.retain(|inst| {
            let Some(cell) = accessed(inst) else { return true };
            match inst.op {
                Op::Load(_, field) => match current.get(&(cell, field)) {
                    Some(&contents) => replacements.set(inst.results[0], contents),
                    None => early_reads.push(((cell, field), block, inst.results[0])),
                },
                Op::Store(_, field) => drop(current.insert((cell, field), inst.args[1])),
                _ => current.extend(
                    inst.args.iter().zip(0..).map(|(&contents, field)| ((cell, field), contents)),
                ),
            }
            false
        });
        current
            .into_iter()
            .for_each(|(variable, contents)| variables.define_at_end(variable, block, contents));
    }
    for (variable, block, result) in early_reads {
        let contents: Atom = variables.at_start(function, variable, function.values[result], block);
        replacements.set(result, contents);
    }
    variables.finish(function);
    replacements.apply(function);
    true
}

fn private_cells(function: &Function, program: &Program) -> FxHashSet<Value> {
    let is_cell = |inst: &&Inst| matches!(inst.op, Op::Alloc(shape) if program.shapes[shape].kind == ShapeKind::Cell);
    let mut cells: FxHashSet<Value> =
        function.insts().filter(is_cell).map(|inst| inst.results[0]).collect();
    if !cells.is_empty() {
        let mut other_uses = use_counts(function, function.blocks.keys());
        for inst in function.insts().filter(|inst| matches!(inst.op, Op::Load(..) | Op::Store(..)))
        {
            inst.args[0].value().into_iter().for_each(|object| other_uses[object.index()] -= 1);
        }
        cells.retain(|cell| other_uses[cell.index()] == 0);
    }
    if cells.len() > MAX_CROWDING {
        thin_out(&mut cells, function);
    }
    cells
}

fn thin_out(cells: &mut FxHashSet<Value>, function: &Function) {
    let mut lives: FxHashMap<Value, Range<usize>> = FxHashMap::default();
    for (block, data) in &function.blocks {
        for inst in &data.insts {
            let used = inst.args.iter().filter_map(|arg| arg.value());
            for cell in used.chain(inst.results.clone()).filter(|value| cells.contains(value)) {
                lives.entry(cell).or_insert(block.index()..block.index()).end = block.index();
            }
        }
    }
    if lives.values().map(Range::len).sum::<usize>() > MAX_CROWDING * function.blocks.len() {
        cells.retain(|cell| lives[cell].len() <= MAX_CROWDING);
    }
}

/// A handler sees the values from the start of a block, so each change needs a new block after it.
fn end_handled_blocks_after(function: &mut Function, is_change: impl Fn(&Inst) -> bool) {
    let handled: Vec<Block> = function
        .blocks
        .iter()
        .filter(|(_, data)| data.handler.is_some())
        .map(|(block, _)| block)
        .collect();
    for mut block in handled {
        let (insts, exit) = function.blocks[block].take_code();
        for inst in insts {
            let is_last = is_change(&inst);
            function.blocks[block].insts.push(inst);
            if is_last {
                let next = function.blocks.push(BlockData {
                    handler: function.blocks[block].handler.clone(),
                    ..BlockData::default()
                });
                function.blocks[block].exit = Exit::Jump(next.into());
                block = next;
            }
        }
        function.blocks[block].set_exit(exit);
    }
}
