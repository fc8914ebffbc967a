//! Functions, blocks and instructions.

use super::{Callee, FuncId, Name, Op, Position, StaticId, Ty};
use crate::source::Place;
use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::SmallVec;
use std::mem::take;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(u32);
entity_impl!(Block, "b");

impl Block {
    /// Its parameters are the function's, and nothing jumps to it.
    pub const ENTRY: Block = Block(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);
entity_impl!(Value, "v");

/// An operand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Atom {
    Value(Value),
    Int(i64),
    /// The bits of a double.
    Real(u64),
    /// A pointer that is no address: a constructor without an argument.
    Small(u32),
    Static(StaticId),
    /// The closure of a function that captures nothing.
    Closure(FuncId),
    /// Only as an argument to a handler: the exception.
    Caught,
}

impl Atom {
    /// Also what stands where no value will be read.
    pub fn zero(ty: Ty) -> Atom {
        match ty {
            Ty::Int => Atom::Int(0),
            Ty::Real => Atom::Real(0),
            Ty::Pointer => Atom::Small(0),
        }
    }

    pub fn value(self) -> Option<Value> {
        match self {
            Atom::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_constant(self) -> bool {
        !matches!(self, Atom::Value(_) | Atom::Caught)
    }
}

impl From<Value> for Atom {
    fn from(value: Value) -> Atom {
        Atom::Value(value)
    }
}

pub type Args = SmallVec<[Atom; 2]>;

/// Where an exception is reported if nothing handles it. It is only a note, until
/// `optimize/places.rs` turns it into code.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Blame {
    At(Place),
    /// Wherever the running function's own call is blamed. All of the library's code has this.
    Caller,
    /// Where the latest exception was raised. For one that only passes through a handler.
    Unchanged,
    /// Nothing would read it. `optimize/blame.rs` finds that out.
    Nowhere,
}

impl Blame {
    /// Of code that is inlined at a call with the blame `call`.
    pub fn within(self, call: Blame) -> Blame {
        if self == Blame::Caller { call } else { self }
    }
}

#[derive(Clone)]
pub struct Inst {
    pub op: Op,
    pub args: Args,
    pub results: SmallVec<[Value; 2]>,
    /// Means nothing unless the operation `has_blame`.
    pub blame: Blame,
    pub position: Position,
}

impl Inst {
    pub fn new(op: Op, args: &[Atom], results: &[Value]) -> Inst {
        let (blame, position) = (Blame::Caller, Position::NONE);
        Inst { op, args: args.into(), results: results.into(), blame, position }
    }

    pub fn blaming(self, blame: Blame) -> Inst {
        Inst { blame, ..self }
    }

    pub fn at(self, position: Position) -> Inst {
        Inst { position, ..self }
    }
}

#[derive(Clone, PartialEq)]
pub struct Target {
    pub block: Block,
    pub args: Vec<Atom>,
}

impl From<Block> for Target {
    fn from(block: Block) -> Target {
        Target { block, args: Vec::new() }
    }
}

#[derive(Clone, Default)]
pub enum Exit {
    Jump(Target),
    /// On an integer, or on a pointer: then the cases are small, and every object takes the default.
    Switch {
        on: Atom,
        cases: Vec<(i64, Target)>,
        default: Target,
    },
    Return(Vec<Atom>),
    TailCall(Callee, Args, Blame),
    Raise(Atom, Blame),
    #[default]
    Unreachable,
}

impl Exit {
    pub fn branch(condition: Atom, yes: impl Into<Target>, no: impl Into<Target>) -> Exit {
        Exit::Switch { on: condition, cases: vec![(0, no.into())], default: yes.into() }
    }

    pub fn targets(&self) -> impl DoubleEndedIterator<Item = &Target> {
        let (cases, last) = match self {
            Exit::Jump(target) => (&[][..], Some(target)),
            Exit::Switch { cases, default, .. } => (&cases[..], Some(default)),
            _ => (&[][..], None),
        };
        cases.iter().map(|(_, target)| target).chain(last)
    }

    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut Target> {
        let (cases, last) = match self {
            Exit::Jump(target) => (&mut [][..], Some(target)),
            Exit::Switch { cases, default, .. } => (&mut cases[..], Some(default)),
            _ => (&mut [][..], None),
        };
        cases.iter_mut().map(|(_, target)| target).chain(last)
    }

    pub fn blame(&self) -> Option<Blame> {
        match *self {
            Exit::TailCall(_, _, blame) | Exit::Raise(_, blame) => Some(blame),
            _ => None,
        }
    }

    /// The operands other than the arguments to blocks.
    pub fn operands(&self) -> &[Atom] {
        match self {
            Exit::Switch { on: atom, .. } | Exit::Raise(atom, _) => std::slice::from_ref(atom),
            Exit::Return(atoms) => atoms,
            Exit::TailCall(_, args, _) => args,
            Exit::Jump(_) | Exit::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Atom] {
        match self {
            Exit::Switch { on: atom, .. } | Exit::Raise(atom, _) => std::slice::from_mut(atom),
            Exit::Return(atoms) => atoms,
            Exit::TailCall(_, args, _) => args,
            Exit::Jump(_) | Exit::Unreachable => &mut [],
        }
    }
}

#[derive(Clone, Default)]
pub struct BlockData {
    pub params: Vec<Value>,
    pub insts: Vec<Inst>,
    pub exit: Exit,
    pub exit_position: Position,
    /// Where an exception from this block goes. The edge leaves from the start of the block, so
    /// the handler cannot use the results of its instructions. A tail call has no handler.
    pub handler: Option<Target>,
}

impl BlockData {
    /// Empties the block of its instructions and its exit, for a pass that cuts it in pieces.
    pub fn take_code(&mut self) -> (Vec<Inst>, (Exit, Position)) {
        (take(&mut self.insts), (take(&mut self.exit), take(&mut self.exit_position)))
    }

    pub fn set_exit(&mut self, exit: (Exit, Position)) {
        (self.exit, self.exit_position) = exit;
    }

    /// The handler comes last.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = &Target> {
        self.exit.targets().chain(&self.handler)
    }

    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Target> {
        self.exit.targets_mut().chain(&mut self.handler)
    }

    pub fn for_each_use(&self, mut visit: impl FnMut(Atom)) {
        self.insts.iter().for_each(|inst| inst.args.iter().copied().for_each(&mut visit));
        self.exit.operands().iter().copied().for_each(&mut visit);
        self.edges().for_each(|edge| edge.args.iter().copied().for_each(&mut visit));
    }

    pub fn for_each_use_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        self.insts.iter_mut().for_each(|inst| inst.args.iter_mut().for_each(&mut visit));
        self.exit.operands_mut().iter_mut().for_each(&mut visit);
        self.edges_mut().for_each(|edge| edge.args.iter_mut().for_each(&mut visit));
    }

    /// The parameters, and then the results of the instructions.
    pub fn definitions(&self) -> impl Iterator<Item = Value> {
        self.params.iter().chain(self.insts.iter().flat_map(|inst| &inst.results)).copied()
    }

    /// Every call, with its arguments. A tail call comes last.
    pub fn calls(&self) -> impl Iterator<Item = (Callee, &[Atom])> {
        let tail = match &self.exit {
            Exit::TailCall(callee, args, _) => Some((*callee, &args[..])),
            _ => None,
        };
        let inner = self.insts.iter().filter_map(|inst| match inst.op {
            Op::Call(callee) => Some((callee, &inst.args[..])),
            _ => None,
        });
        inner.chain(tail)
    }

    pub fn calls_mut(&mut self) -> impl Iterator<Item = (&mut Callee, &mut Args)> {
        let tail = match &mut self.exit {
            Exit::TailCall(callee, args, _) => Some((callee, args)),
            _ => None,
        };
        let inner = self.insts.iter_mut().filter_map(|inst| match &mut inst.op {
            Op::Call(callee) => Some((callee, &mut inst.args)),
            _ => None,
        });
        inner.chain(tail)
    }

    /// Making a closure gives a function its first arguments, as a call does.
    pub fn calls_and_closures(&self) -> impl Iterator<Item = (Callee, &[Atom])> {
        self.calls().chain(self.insts.iter().filter_map(|inst| match inst.op {
            Op::Closure(id) => Some((Callee::Direct(id), &inst.args[..])),
            _ => None,
        }))
    }

    /// The functions that the block calls directly.
    pub fn callees(&self) -> impl Iterator<Item = FuncId> {
        self.calls().filter_map(|(callee, _)| match callee {
            Callee::Direct(id) => Some(id),
            Callee::Closure => None,
        })
    }
}

#[derive(Clone)]
pub struct Function {
    pub name: Name,
    /// How many of the first parameters a closure of this function holds. A call of the closure
    /// gives the rest.
    pub captures: usize,
    /// What a closure of this function runs, if it has captures: a function that takes the other
    /// parameters, and then the closure. Set only once the closures are final.
    pub closure_entry: Option<FuncId>,
    pub results: Vec<Ty>,
    pub blocks: PrimaryMap<Block, BlockData>,
    pub values: PrimaryMap<Value, Ty>,
}

impl Function {
    pub fn new(name: Name, params: &[Ty], results: Vec<Ty>) -> Function {
        let (blocks, values) = (PrimaryMap::new(), PrimaryMap::new());
        let mut function =
            Function { name, captures: 0, closure_entry: None, results, blocks, values };
        function.add_block(params);
        function
    }

    /// What `--emit` calls this function, whose number is `id`.
    pub fn label(&self, id: FuncId) -> String {
        format!("{}.{id}", self.name.own)
    }

    /// A function that only calls this one, whose number is `id`.
    pub fn forwarder(&self, id: FuncId, blame: Blame) -> Function {
        let mut forwarder =
            Function::new(self.name, &self.types_of(self.params()), self.results.clone());
        let args = forwarder.params().iter().copied().map(Atom::from).collect();
        forwarder.blocks[Block::ENTRY].exit = Exit::TailCall(Callee::Direct(id), args, blame);
        forwarder
    }

    pub fn add_block(&mut self, params: &[Ty]) -> Block {
        let params = params.iter().map(|&ty| self.values.push(ty)).collect();
        self.blocks.push(BlockData { params, ..BlockData::default() })
    }

    /// Moves all of the entry but its parameters to a new block, so that code can go before it.
    pub fn split_entry(&mut self) -> Block {
        let mut body = take(&mut self.blocks[Block::ENTRY]);
        self.blocks[Block::ENTRY].params = take(&mut body.params);
        self.blocks.push(body)
    }

    /// Turns a block's tail call, if it ends in one, into an ordinary call and a return.
    pub fn call_and_return(&mut self, block: Block) {
        let data = &mut self.blocks[block];
        if let Exit::TailCall(callee, args, blame) = &data.exit {
            let results: Vec<Value> = self.results.iter().map(|&ty| self.values.push(ty)).collect();
            let call = Inst::new(Op::Call(*callee), args, &results).blaming(*blame);
            data.insts.push(call.at(data.exit_position));
            data.exit = Exit::Return(results.into_iter().map(Atom::from).collect());
        }
    }

    pub fn params(&self) -> &[Value] {
        &self.blocks[Block::ENTRY].params
    }

    pub fn types_of(&self, values: &[Value]) -> Vec<Ty> {
        values.iter().map(|&value| self.values[value]).collect()
    }

    pub fn capture_types(&self) -> Vec<Ty> {
        self.types_of(&self.params()[..self.captures])
    }

    pub fn type_of(&self, atom: Atom) -> Ty {
        match atom {
            Atom::Value(value) => self.values[value],
            Atom::Int(_) => Ty::Int,
            Atom::Real(_) => Ty::Real,
            Atom::Small(_) | Atom::Static(_) | Atom::Closure(_) | Atom::Caught => Ty::Pointer,
        }
    }

    /// The calls of one of this function's blocks, with their arguments and the types of their results.
    pub fn typed_calls<'a>(
        &'a self,
        block: &'a BlockData,
    ) -> impl Iterator<Item = (Callee, &'a [Atom], Vec<Ty>)> {
        let inner = block.insts.iter().filter(|inst| matches!(inst.op, Op::Call(_)));
        let results = inner
            .map(|inst| self.types_of(&inst.results))
            .chain(std::iter::once_with(|| self.results.clone()));
        block.calls().zip(results).map(|((callee, args), results)| (callee, args, results))
    }

    /// Whether it matters where a call of this function is blamed.
    pub fn blames_caller(&self) -> bool {
        self.insts().any(|inst| inst.op.has_blame() && inst.blame == Blame::Caller)
            || self.blocks.values().any(|block| block.exit.blame() == Some(Blame::Caller))
    }

    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.values().flat_map(|block| &block.insts)
    }

    pub fn callees(&self) -> impl Iterator<Item = FuncId> {
        self.blocks.values().flat_map(BlockData::callees)
    }
}
