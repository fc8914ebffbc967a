//! Builds the result of `x :: recurse` in a loop.
//!
//! The cell is made first, with a hole for its tail. A second version of the function takes the
//! cell, and stores its result in the hole instead of returning it, so that its own call is a jump.
//! No pass may read an immutable field from its allocation after this one.

use super::splice;
use super::tail_loops;
use super::tidy::{self, use_counts};
use crate::ir::{
    Atom, Blame, Block, BlockData, Callee, Exit, FuncId, Function, Inst, Op, Position, Program,
    ShapeId, ShapeKind, Ty,
};
use cranelift_entity::EntityRef;

const MAX_SIZE: usize = 300;

/// A block that calls its own function, puts the result in an object, and returns.
#[derive(Clone, Copy)]
struct Site {
    block: Block,
    /// The positions of the call and of the allocation.
    call: usize,
    cell: usize,
    hole: (ShapeId, u32),
    blame: Blame,
    position: Position,
}

pub fn run(program: &mut Program) {
    for id in program.reachable().functions {
        let function = &program.functions[id];
        if function.results != [Ty::Pointer]
            || !function.callees().any(|callee| callee == id)
            || splice::size(function) > MAX_SIZE
        {
            continue;
        }
        let uses = use_counts(function, function.blocks.keys());
        let sites: Vec<Site> = function
            .blocks
            .iter()
            .filter_map(|(block, data)| site(block, data, id, &uses, program))
            .collect();
        // With any other recursion, the stack is needed anyway.
        if sites.len() == function.callees().filter(|&callee| callee == id).count()
            && sites.iter().all(|site| site.hole == sites[0].hole)
        {
            let (mut first, filler) = (function.clone(), program.functions.next_key());
            program.functions.push(filling(function.clone(), &sites, filler));
            for &site in &sites {
                let args = open_hole(&mut first.blocks[site.block], site);
                first.blocks[site.block].insts.push(
                    Inst::new(Op::Call(Callee::Direct(filler)), &args, &[])
                        .blaming(site.blame)
                        .at(site.position),
                );
            }
            program.functions[id] = first;
        }
    }
}

fn site(
    block: Block,
    data: &BlockData,
    id: FuncId,
    uses: &[u32],
    program: &Program,
) -> Option<Site> {
    let call = data.insts.iter().rposition(|inst| inst.op == Op::Call(Callee::Direct(id)))?;
    let (result, after) = (data.insts[call].results[0], &data.insts[call + 1..]);
    // These will come before the call, so they must not be able to tell.
    let is_silent = |inst: &Inst| match inst.op {
        Op::Alloc(shape) | Op::Load(shape, _) => {
            matches!(program.shapes[shape].kind, ShapeKind::Tagged(_))
        }
        op => matches!(op, Op::Scalar(_) | Op::Closure(_) | Op::GetGlobal(_)),
    };
    if !(matches!(data.exit, Exit::Return(_))
        && data.handler.is_none()
        && uses[result.index()] == 1
        && after.iter().all(is_silent))
    {
        return None;
    }
    after.iter().enumerate().find_map(|(offset, inst)| {
        let (Op::Alloc(shape), Some(field)) =
            (inst.op, inst.args.iter().position(|&arg| arg == result.into()))
        else {
            return None;
        };
        Some(Site {
            block,
            call,
            cell: call + 1 + offset,
            hole: (shape, field as u32),
            blame: data.insts[call].blame,
            position: data.insts[call].position,
        })
    })
}

/// Takes the call out of a site. Gives its arguments, and then the cell that awaits its result.
fn open_hole(block: &mut BlockData, site: Site) -> Vec<Atom> {
    block.insts[site.cell].args[site.hole.1 as usize] = Atom::zero(Ty::Pointer);
    let cell = block.insts[site.cell].results[0];
    block.insts.remove(site.call).args.into_iter().chain([cell.into()]).collect()
}

fn filling(mut function: Function, sites: &[Site], id: FuncId) -> Function {
    let (destination, (shape, field)) = (function.values.push(Ty::Pointer), sites[0].hole);
    function.blocks[Block::ENTRY].params.push(destination);
    function.blocks.keys().for_each(|block| function.call_and_return(block));
    function.results.clear();
    for (block, data) in &mut function.blocks {
        let next = sites
            .iter()
            .find(|site| site.block == block)
            .map(|&site| (open_hole(data, site), site.blame));
        let Exit::Return(results) = &data.exit else { continue };
        let result = results[0];
        data.insts.push(Inst::new(Op::Store(shape, field), &[destination.into(), result], &[]));
        data.exit = next.map_or(Exit::Return(Vec::new()), |(args, blame)| {
            Exit::TailCall(Callee::Direct(id), args.into(), blame)
        });
    }
    tail_loops::run(&mut function, id);
    tidy::run(&mut function);
    function
}
