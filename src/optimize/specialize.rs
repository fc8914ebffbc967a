//! Specializes a function on the closures that it is given, as arguments or as captures.
//!
//! The copy takes the closure's captures in place of the closure, and makes it again at its start.
//! Simplifying then turns its calls into direct ones, and a recursive call finds the same copy.

use super::inline::Inliner;
use super::splice;
use crate::ir::{
    Args, Atom, Block, Callee, Exit, FuncId, Function, Inst, Op, Program, Reachable, Value,
};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_SIZE: usize = 600;
const MAX_PARAMS: usize = 32;
/// How many copies of one function may be under way at once. A recursive function that wraps its
/// argument in a new closure would go on for ever.
const MAX_NESTING: usize = 2;
/// All copies together may be this large, and as large again as the program.
const BASE_BUDGET: usize = 4000;

/// The positions of the known closures, and their functions.
type Pattern = Vec<(usize, FuncId)>;

pub struct Specializer {
    copies: FxHashMap<(FuncId, Pattern), FuncId>,
    origins: FxHashMap<FuncId, FuncId>,
    under_way: Vec<FuncId>,
    /// Whether each parameter is called, here or where it is passed on to.
    called_params: SecondaryMap<FuncId, Option<Vec<bool>>>,
    budget: usize,
    /// Code that asks which function a closure has would not know a copy of it.
    may_change_closures: bool,
}

impl Specializer {
    pub fn new(program: &Program, reachable: &Reachable) -> Specializer {
        let sizes = reachable.functions.iter().map(|&id| splice::size(&program.functions[id]));
        Specializer {
            copies: FxHashMap::default(),
            origins: FxHashMap::default(),
            under_way: Vec::new(),
            called_params: SecondaryMap::new(),
            budget: BASE_BUDGET + sizes.sum::<usize>(),
            may_change_closures: !program.closures_are_final,
        }
    }

    /// Where that is not known yet, it might.
    fn calls_param(&self, id: FuncId, position: usize) -> bool {
        self.called_params[id].as_ref().is_none_or(|called| called[position])
    }

    pub fn note_called_params(&mut self, id: FuncId, function: &Function) {
        let mut called: FxHashSet<Atom> = FxHashSet::default();
        for block in function.blocks.values() {
            for (callee, args) in block.calls_and_closures() {
                match callee {
                    Callee::Closure => called.extend(args.first()),
                    Callee::Direct(other) if other == id => {}
                    Callee::Direct(other) => called.extend(
                        (0..args.len())
                            .filter(|&at| self.calls_param(other, at))
                            .map(|at| &args[at]),
                    ),
                }
            }
        }
        self.called_params[id] = Some(
            function.params().iter().map(|&param| called.contains(&Atom::from(param))).collect(),
        );
    }
}

type KnownClosures = FxHashMap<Value, (FuncId, Args)>;

impl Inliner<'_> {
    /// Needs a tidy function. Says whether it changed anything.
    pub fn specialize(&mut self, function: &mut Function) -> bool {
        let (mut known, mut changed) = (KnownClosures::default(), false);
        for block in function.blocks.values_mut() {
            for Inst { op, args, results, .. } in &mut block.insts {
                match op {
                    Op::Call(Callee::Direct(id)) => changed |= self.redirect(id, args, &known),
                    Op::Closure(id) => {
                        changed |=
                            self.specializer.may_change_closures && self.redirect(id, args, &known);
                        known.insert(results[0], (*id, args.clone()));
                    }
                    _ => {}
                }
            }
            if let Exit::TailCall(Callee::Direct(id), args, _) = &mut block.exit {
                changed |= self.redirect(id, args, &known);
            }
        }
        changed
    }

    fn redirect(&mut self, id: &mut FuncId, args: &mut Args, known: &KnownClosures) -> bool {
        let (mut pattern, mut unpacked) = (Pattern::new(), Args::new());
        for (position, &arg) in args.iter().enumerate() {
            let closure = match arg {
                Atom::Closure(code) => Some((code, &[][..])),
                _ => arg
                    .value()
                    .and_then(|value| known.get(&value))
                    .map(|(code, captures)| (*code, &captures[..])),
            };
            match closure.filter(|_| self.specializer.calls_param(*id, position)) {
                Some((code, captures)) => {
                    pattern.push((position, code));
                    unpacked.extend_from_slice(captures);
                }
                None => unpacked.push(arg),
            }
        }
        if pattern.is_empty() || unpacked.len() > MAX_PARAMS {
            return false;
        }
        let Some(copy) = self.copy_of(*id, pattern) else { return false };
        (*id, *args) = (copy, unpacked);
        true
    }

    fn copy_of(&mut self, id: FuncId, pattern: Pattern) -> Option<FuncId> {
        let key = (id, pattern);
        if let Some(&copy) = self.specializer.copies.get(&key) {
            return Some(copy);
        }
        let (is_done, specializer) = (self.is_done(id), &mut self.specializer);
        let (origin, size) = (
            *specializer.origins.get(&id).unwrap_or(&id),
            splice::size(&self.program.functions[id]),
        );
        let nesting = specializer.under_way.iter().filter(|&&other| other == origin).count();
        if !is_done || size > MAX_SIZE.min(specializer.budget) || nesting >= MAX_NESTING {
            return None;
        }
        let copy = self.program.functions.push(unpacking(self.program, id, &key.1));
        self.local.effects.inherit(copy, id);
        specializer.copies.insert(key, copy);
        specializer.origins.insert(copy, origin);
        specializer.budget -= size;
        specializer.under_way.push(origin);
        self.optimize(copy);
        self.specializer.under_way.pop();
        Some(copy)
    }
}

fn unpacking(program: &Program, id: FuncId, pattern: &Pattern) -> Function {
    let mut copy = program.functions[id].clone();
    let body = copy.split_entry();
    // From the last, so that the earlier positions stay right.
    for &(position, code) in pattern.iter().rev() {
        let captures: Vec<Value> = program.functions[code]
            .capture_types()
            .into_iter()
            .map(|ty| copy.values.push(ty))
            .collect();
        if position < copy.captures {
            copy.captures = copy.captures + captures.len() - 1;
        }
        let entry = &mut copy.blocks[Block::ENTRY];
        let args: Vec<Atom> = captures.iter().map(|&capture| capture.into()).collect();
        entry.insts.push(Inst::new(Op::Closure(code), &args, &[entry.params[position]]));
        entry.params.splice(position..=position, captures);
    }
    copy.blocks[Block::ENTRY].exit = Exit::Jump(body.into());
    copy
}
