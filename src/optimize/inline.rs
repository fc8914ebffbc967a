//! Inlines and specializes, callees first, so that each choice sees the callee as it will be.

use super::local::Local;
use super::specialize::Specializer;
use super::splice::{self, Site};
use super::tidy;
use crate::ir::{Atom, Callee, Dominators, Exit, FuncId, Function, Loops, Op, Program, Reachable};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

/// No larger than the call would be, give or take.
const TINY: usize = 10;
/// For a call that is made often, or whose arguments or result the copy can make use of.
const SMALL: usize = 48;
/// A function stops taking copies when it has grown by this much, beside doubling.
const GROWTH: usize = 400;
/// Register allocation is slow and poor in a function much larger than this.
const MAX_MERGED: usize = 1500;
/// Code is simplified again at each level that it moves up, so a long chain of functions that are
/// each called once is merged only this many at a time.
const MAX_LEVELS: usize = 8;
/// Each round can turn the closures of the last into direct calls.
const MAX_ROUNDS: usize = 8;

#[derive(Clone, Copy, Default, PartialEq)]
enum Progress {
    #[default]
    Waiting,
    Started,
    Done(Traits),
}

#[derive(Clone, Copy, PartialEq)]
struct Traits {
    size: usize,
    is_recursive: bool,
    is_leaf: bool,
    makes_closure: bool,
}

pub struct Inliner<'a> {
    pub program: &'a mut Program,
    pub local: Local,
    pub specializer: Specializer,
    progress: SecondaryMap<FuncId, Progress>,
    /// How many copies it would take to be rid of each function. Unknown for new ones.
    uses: SecondaryMap<FuncId, usize>,
    /// How deeply the functions that have been merged into each one were nested.
    levels: SecondaryMap<FuncId, usize>,
}

pub fn run(program: &mut Program) {
    let reachable = program.reachable();
    let mut inliner = Inliner {
        local: Local::new(program, &reachable),
        specializer: Specializer::new(program, &reachable),
        progress: SecondaryMap::new(),
        uses: count_uses(program, &reachable),
        levels: SecondaryMap::new(),
        program,
    };
    // The initializers come in order, so that a global's value is known before its readers are seen.
    inliner.optimize(inliner.program.main);
    // Some are mentioned only by constant objects.
    inliner.program.reachable().functions.into_iter().for_each(|id| inliner.optimize(id));
}

fn count_uses(program: &Program, reachable: &Reachable) -> SecondaryMap<FuncId, usize> {
    let mut uses = SecondaryMap::new();
    reachable.closures.iter().for_each(|&id| uses[id] += 2);
    for &caller in &reachable.functions {
        let mut tail_called = FxHashSet::default();
        for block in program.functions[caller].blocks.values() {
            block.callees().for_each(|id| uses[id] += 1);
            if let Exit::TailCall(Callee::Direct(id), ..) = block.exit
                && (id == caller || !tail_called.insert(id))
            {
                uses[id] -= 1;
            }
        }
    }
    uses
}

/// The functions that one calls or makes closures of.
fn mentioned(function: &Function) -> Vec<FuncId> {
    let mut found: Vec<FuncId> = function.callees().collect();
    for block in function.blocks.values() {
        found.extend(
            block
                .insts
                .iter()
                .filter_map(|inst| if let Op::Closure(id) = inst.op { Some(id) } else { None }),
        );
        block.for_each_use(|atom| {
            found.extend(if let Atom::Closure(id) = atom { Some(id) } else { None })
        });
    }
    found
}

impl Inliner<'_> {
    pub fn is_done(&self, id: FuncId) -> bool {
        matches!(self.progress[id], Progress::Done(_))
    }

    pub fn optimize(&mut self, id: FuncId) {
        if self.progress[id] != Progress::Waiting {
            return;
        }
        self.progress[id] = Progress::Started;
        let mut function = self.program.take_body(id);
        self.local.optimize(&mut function, id, self.program);
        let mut allowance = splice::size(&function) + GROWTH;
        for _ in 0..MAX_ROUNDS {
            mentioned(&function).into_iter().for_each(|other| self.optimize(other));
            let is_specialized = self.specialize(&mut function);
            if !(self.inline(&mut function, id, &mut allowance) || is_specialized) {
                break;
            }
            self.local.optimize(&mut function, id, self.program);
        }
        self.specializer.note_called_params(id, &function);
        self.progress[id] = Progress::Done(Traits {
            size: splice::size(&function),
            is_recursive: function.callees().any(|callee| callee == id),
            is_leaf: function.blocks.values().all(|block| block.calls().next().is_none()),
            makes_closure: returns_closure(&function),
        });
        self.program.functions[id] = function;
    }

    fn inline(&mut self, function: &mut Function, id: FuncId, allowance: &mut usize) -> bool {
        if function.callees().all(|callee| callee == id) {
            return false;
        }
        let loops =
            tidy::has_loop(function).then(|| Loops::new(function, &Dominators::new(function)));
        let objects: FxHashSet<Atom> = function
            .insts()
            .filter(|inst| matches!(inst.op, Op::Alloc(_) | Op::Closure(_)))
            .map(|inst| inst.results[0].into())
            .collect();
        let is_cold: Vec<bool> =
            function.blocks.values().map(|block| matches!(block.exit, Exit::Raise(..))).collect();
        let is_recursive = function.callees().any(|callee| callee == id);
        let (is_main, mut size) = (id == self.program.main, splice::size(function));
        let (functions, progress, uses) = (&self.program.functions, &self.progress, &mut self.uses);
        let levels = &mut self.levels;
        splice::inline_calls(function, &mut self.program.positions, |site: Site| {
            let Progress::Done(callee @ Traits { is_recursive: false, .. }) = progress[site.callee]
            else {
                return None;
            };
            let is_hot = !is_cold[site.block.as_u32() as usize]
                && (is_recursive
                    || loops.as_ref().is_some_and(|loops| loops.innermost(site.block).is_some()));
            let is_informed = callee.makes_closure
                || callee.is_leaf && site.args.iter().any(|arg| matches!(arg, Atom::Int(_)))
                || site
                    .args
                    .iter()
                    .any(|arg| objects.contains(arg) || matches!(arg, Atom::Closure(_)));
            let limit = site.args.len() / 2 + if is_hot || is_informed { SMALL } else { TINY };
            let can_merge = !is_main
                && size + callee.size <= MAX_MERGED
                && (levels[site.callee] < MAX_LEVELS || callee.size <= limit);
            if uses[site.callee] == 1 && can_merge {
                uses[site.callee] = 0;
                levels[id] = levels[id].max(levels[site.callee] + 1);
            } else if callee.size <= limit && (callee.size <= TINY / 2 || callee.size <= *allowance)
            {
                *allowance = allowance.saturating_sub(callee.size.saturating_sub(TINY / 2));
                functions[site.callee].callees().for_each(|inner| uses[inner] += 2);
            } else {
                return None;
            }
            size += callee.size;
            Some(&functions[site.callee])
        })
    }
}

fn returns_closure(function: &Function) -> bool {
    function.blocks.values().any(|block| {
        let is_new_closure = |&atom: &Atom| {
            block
                .insts
                .iter()
                .any(|inst| matches!(inst.op, Op::Closure(_)) && atom == inst.results[0].into())
        };
        matches!(&block.exit, Exit::Return(results) if results.iter().any(is_new_closure))
    })
}
