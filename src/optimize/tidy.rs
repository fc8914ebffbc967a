//! Tidies control flow: drops what is unreachable and parameters that have one value, skips empty
//! blocks, and joins blocks that always follow one another. The result is numbered densely, in order.

use crate::ir::{Atom, Block, BlockData, Exit, Function, Target, Value};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use std::mem;

/// What stands for each value that is going away.
#[derive(Default)]
pub struct Replacements(SecondaryMap<Value, Option<Atom>>);

impl Replacements {
    pub fn set(&mut self, value: Value, atom: Atom) {
        self.0[value] = Some(atom);
    }

    pub fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(replacement) = atom.value().and_then(|value| self.0[value]) {
            atom = replacement;
        }
        atom
    }

    pub fn apply(&self, function: &mut Function) {
        if self.0.is_empty() {
            return;
        }
        function
            .blocks
            .values_mut()
            .for_each(|block| block.for_each_use_mut(|atom| *atom = self.resolve(*atom)));
    }
}

pub fn run(function: &mut Function) {
    let mut order = function.reverse_postorder();
    remove_trivial_params(function, &order);
    if decide_switches(function, &order) | skip_empty_blocks(function, &order) {
        order = function.reverse_postorder();
    }
    if join_blocks(function, &order) {
        order = function.reverse_postorder();
    }
    renumber(function, &order);
}

/// A switch on a constant, such as the first test of a rotated loop, is a jump.
fn decide_switches(function: &mut Function, order: &[Block]) -> bool {
    let mut changed = false;
    for &block in order {
        let Exit::Switch { on, cases, default } = &function.blocks[block].exit else { continue };
        let key = match *on {
            Atom::Int(n) => Some(n),
            Atom::Small(n) => Some(n.into()),
            Atom::Static(_) => None,
            _ => continue,
        };
        let taken =
            cases.iter().find(|(case, _)| Some(*case) == key).map_or(default, |(_, target)| target);
        function.blocks[block].exit = Exit::Jump(taken.clone());
        changed = true;
    }
    changed
}

pub fn has_loop(tidy_function: &Function) -> bool {
    tidy_function.blocks.iter().any(|(block, data)| data.edges().any(|edge| edge.block <= block))
}

/// How often each value is used in `blocks`.
pub fn use_counts(function: &Function, blocks: impl IntoIterator<Item = Block>) -> Vec<u32> {
    let mut counts = vec![0; function.values.len()];
    for block in blocks {
        function.blocks[block].for_each_use(|atom| {
            atom.value().into_iter().for_each(|value| counts[value.index()] += 1)
        });
    }
    counts
}

/// Removes the parameters of blocks, other than the entry, that `keep` refuses, and their arguments.
pub fn retain_params(function: &mut Function, blocks: &[Block], keep: impl Fn(Value) -> bool) {
    let mut masks: SecondaryMap<Block, Vec<bool>> = SecondaryMap::new();
    for &block in blocks.iter().filter(|&&block| block != Block::ENTRY) {
        let params = &mut function.blocks[block].params;
        if !params.iter().all(|&param| keep(param)) {
            masks[block] = params.iter().map(|&param| keep(param)).collect();
            params.retain(|&param| keep(param));
        }
    }
    for &block in blocks {
        for edge in function.blocks[block].edges_mut() {
            let mut mask = masks[edge.block].iter();
            edge.args.retain(|_| *mask.next().unwrap_or(&true));
        }
    }
}

fn remove_trivial_params(function: &mut Function, order: &[Block]) {
    let mut incoming: Vec<(Value, Atom)> = Vec::new();
    for edge in order.iter().flat_map(|&block| function.blocks[block].edges()) {
        incoming.extend(
            function.blocks[edge.block].params.iter().copied().zip(edge.args.iter().copied()),
        );
    }
    if incoming.is_empty() {
        return;
    }
    // In the order of their blocks, so that a chain of them resolves in one sweep and one step.
    let mut ranks = vec![0; function.values.len()];
    let params = order.iter().flat_map(|&block| &function.blocks[block].params);
    params.enumerate().for_each(|(rank, param)| ranks[param.index()] = rank);
    incoming.sort_by_key(|&(param, _)| ranks[param.index()]);
    let mut open: Vec<&[(Value, Atom)]> = incoming.chunk_by(|a, b| a.0 == b.0).collect();
    let (mut replacements, all) = (Replacements::default(), open.len());
    loop {
        let before = open.len();
        open.retain(|group| {
            let param = group[0].0;
            let mut others = group
                .iter()
                .map(|&(_, arg)| replacements.resolve(arg))
                .filter(|&arg| arg != param.into());
            let only = others
                .next()
                .filter(|&first| first != Atom::Caught && others.all(|arg| arg == first));
            only.inspect(|&only| replacements.set(param, only)).is_none()
        });
        if open.len() == before {
            break;
        }
    }
    if open.len() < all {
        retain_params(function, order, |param| replacements.resolve(param.into()) == param.into());
        replacements.apply(function);
    }
}

/// Says whether there were any.
fn skip_empty_blocks(function: &mut Function, order: &[Block]) -> bool {
    if !order[1..].iter().any(|&block| is_empty(&function.blocks[block])) {
        return false;
    }
    let counts = use_counts(function, order.iter().copied());
    let mut is_skippable = SecondaryMap::<Block, bool>::new();
    // Successors come first, so a chain of empty blocks is crossed in one step.
    for &block in order.iter().rev() {
        let mut data = mem::take(&mut function.blocks[block]);
        let keeps_params_to_itself = is_empty(&data)
            && data.params.iter().all(|&param| counts[param.index()] == uses_in(&data, param));
        for edge in data.edges_mut().filter(|edge| is_skippable[edge.block]) {
            if let BlockData { params, exit: Exit::Jump(next), .. } = &function.blocks[edge.block] {
                *edge =
                    Target { block: next.block, args: substituted(&next.args, params, &edge.args) };
            }
        }
        if let Exit::Jump(edge) = &data.exit
            && is_skippable[edge.block]
            && let BlockData { params, exit: Exit::Return(results), .. } =
                &function.blocks[edge.block]
        {
            data.exit = Exit::Return(substituted(results, params, &edge.args));
        }
        is_skippable[block] = keeps_params_to_itself;
        function.blocks[block] = data;
    }
    true
}

fn is_empty(block: &BlockData) -> bool {
    block.insts.is_empty()
        && block.handler.is_none()
        && matches!(block.exit, Exit::Jump(_) | Exit::Return(_))
}

fn uses_in(block: &BlockData, value: Value) -> u32 {
    let mut count = 0;
    block.for_each_use(|atom| count += u32::from(atom == value.into()));
    count
}

fn substituted(atoms: &[Atom], params: &[Value], args: &[Atom]) -> Vec<Atom> {
    let substitute = |&atom: &Atom| {
        params.iter().position(|&param| atom == param.into()).map_or(atom, |at| args[at])
    };
    atoms.iter().map(substitute).collect()
}

/// Says whether it joined any.
fn join_blocks(function: &mut Function, order: &[Block]) -> bool {
    let mut entries = vec![0_u32; function.blocks.len()];
    order
        .iter()
        .flat_map(|&block| function.blocks[block].edges())
        .for_each(|edge| entries[edge.block.index()] += 1);
    let (mut replacements, mut joined) = (Replacements::default(), false);
    for &block in order {
        while let Exit::Jump(edge) = &function.blocks[block].exit
            && entries[edge.block.index()] == 1
            && can_share_handler(&function.blocks[block], &function.blocks[edge.block])
        {
            let edge = edge.clone();
            let next = mem::take(&mut function.blocks[edge.block]);
            joined = true;
            next.params
                .iter()
                .zip(edge.args)
                .for_each(|(&param, arg)| replacements.set(param, arg));
            function.blocks[block].insts.extend(next.insts);
            function.blocks[block].set_exit((next.exit, next.exit_position));
        }
    }
    replacements.apply(function);
    joined
}

fn can_share_handler(first: &BlockData, second: &BlockData) -> bool {
    let may_raise = || {
        matches!(second.exit, Exit::Raise(..) | Exit::TailCall(..))
            || second.insts.iter().any(|inst| inst.op.may_raise())
    };
    first.handler == second.handler || (second.handler.is_none() && !may_raise())
}

fn renumber(function: &mut Function, order: &[Block]) {
    let is_in_order = order.iter().copied().eq(function.blocks.keys())
        && function.blocks.values().flat_map(BlockData::definitions).eq(function.values.keys());
    if is_in_order {
        return;
    }
    let mut new_blocks = vec![Block::ENTRY; function.blocks.len()];
    let mut new_values = vec![Value::new(0); function.values.len()];
    let (mut blocks, mut values) =
        (PrimaryMap::with_capacity(order.len()), PrimaryMap::with_capacity(new_values.len()));
    for &block in order {
        let mut data = mem::take(&mut function.blocks[block]);
        for value in
            data.params.iter_mut().chain(data.insts.iter_mut().flat_map(|inst| &mut inst.results))
        {
            new_values[value.index()] = values.push(function.values[*value]);
            *value = new_values[value.index()];
        }
        new_blocks[block.index()] = blocks.push(data);
    }
    for data in blocks.values_mut() {
        data.for_each_use_mut(|atom| {
            *atom = atom.value().map_or(*atom, |value| new_values[value.index()].into())
        });
        data.edges_mut().for_each(|edge| edge.block = new_blocks[edge.block.index()]);
    }
    (function.blocks, function.values) = (blocks, values);
}
