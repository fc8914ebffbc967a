//! Where code came from: the name of each function, and for `-g` the position of each instruction.
//!
//! No pass may decide anything by these, or `-g` would change the code.

use crate::source::{Place, Symbol};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Each inlining adds a frame to every position that it copies, which a long chain of calls would
/// make quadratic. Past this depth, a frame takes the place of its caller's.
const MAX_DEPTH: u32 = 32;

/// What the source calls a function. All of its copies have the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    pub own: Symbol,
    /// Then `own` only says what kind of code it is.
    pub is_anonymous: bool,
    /// Those round it, as `A.B.`.
    pub structures: Option<Symbol>,
    /// The top-level variable in whose declaration it lies.
    pub owner: Option<Symbol>,
    /// The functions that the compiler makes up have none.
    pub place: Option<Place>,
}

impl Name {
    /// The kind of anonymous function that runs a top-level declaration.
    pub const INITIALIZER: &str = "toplevel";

    pub fn made_up(own: &str) -> Name {
        let own = Symbol::new(own);
        Name { own, is_anonymous: false, structures: None, owner: None, place: None }
    }

    /// Such as `List.length.loop`.
    pub fn qualified(&self) -> String {
        let owner = self.owner.map_or(String::new(), |owner| format!("{owner}."));
        format!("{}{owner}{}", self.structures.map_or("", Symbol::as_str), self.own)
    }
}

/// The number of a `Frame`, from 1 up.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Position(pub u32);

impl Position {
    /// Of code that stands for no phrase, and of all code without `-g`.
    pub const NONE: Position = Position(0);
}

/// A place in a function of the source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame {
    pub place: Place,
    pub function: Name,
    /// The call at which that function was inlined, if any.
    pub call: Position,
    depth: u32,
}

#[derive(Default)]
pub struct Positions(IndexSet<Frame, FxBuildHasher>);

impl Positions {
    pub fn add(&mut self, place: Place, function: Name, mut call: Position) -> Position {
        if let Some(caller) = self.get(call).filter(|caller| caller.depth == MAX_DEPTH) {
            call = caller.call;
        }
        let depth = self.get(call).map_or(0, |caller| caller.depth + 1);
        Position(self.0.insert_full(Frame { place, function, call, depth }).0 as u32 + 1)
    }

    pub fn get(&self, position: Position) -> Option<&Frame> {
        self.0.get_index((position.0 as usize).checked_sub(1)?)
    }

    /// From the innermost outward.
    pub fn frames(&self, position: Position) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.get(position), |frame| self.get(frame.call))
    }

    pub fn inlining(&mut self, call: Position) -> Inlining<'_> {
        Inlining { positions: self, call, moved: FxHashMap::default() }
    }
}

/// Gives the positions for one copy of a function, at one call.
pub struct Inlining<'a> {
    positions: &'a mut Positions,
    call: Position,
    moved: FxHashMap<Position, Position>,
}

impl Inlining<'_> {
    #[inline]
    pub fn of(&mut self, original: Position) -> Position {
        if original == Position::NONE { self.call } else { self.moved(original) }
    }

    fn moved(&mut self, original: Position) -> Position {
        if let Some(&known) = self.moved.get(&original) {
            return known;
        }
        let Some(&frame) = self.positions.get(original) else { return self.call };
        let call = self.moved(frame.call);
        let moved = self.positions.add(frame.place, frame.function, call);
        self.moved.insert(original, moved);
        moved
    }
}
