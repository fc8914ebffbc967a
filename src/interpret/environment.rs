//! The values of the variables: a table for the top level, and a stack of slots for the calls.

use super::places::{CLOSURE_SLOT, Place, Places};
use super::value::{Held, Value};
use crate::types::Types;
use crate::xi::{ExpId, Program, VarId};
use cranelift_entity::SecondaryMap;
use std::rc::Rc;

pub struct Environment<'a> {
    pub program: &'a Program,
    /// Only for what it says of constructors.
    pub types: &'a Types,
    pub places: &'a Places,
    globals: &'a mut SecondaryMap<VarId, Value>,
    /// The slots of every unfinished call, the running one last.
    slots: Vec<Value>,
    /// Where the running call's slots start.
    base: usize,
    /// The same for each of the calls that wait.
    callers: Vec<usize>,
}

impl<'a> Environment<'a> {
    pub fn new(
        program: &'a Program,
        types: &'a Types,
        places: &'a Places,
        globals: &'a mut SecondaryMap<VarId, Value>,
    ) -> Self {
        let slots = vec![Value::Unit; places.top_level_slots as usize];
        Environment { program, types, places, globals, slots, base: 0, callers: Vec::new() }
    }

    pub fn get(&self, place: Place) -> Value {
        let slot = |index: u32| &self.slots[self.base + index as usize];
        match place {
            Place::Global(var) => self.globals[var].clone(),
            Place::Local(index) => slot(index).clone(),
            Place::Captured(index) => slot(CLOSURE_SLOT).captured()[index as usize].0.clone(),
            Place::Sibling(exp) => Value::Closure(exp, slot(CLOSURE_SLOT).captured().clone()),
        }
    }

    pub fn bind(&mut self, var: VarId, value: Value) {
        match self.places.slot[var] {
            Some(index) => self.slots[self.base + index as usize] = value,
            None => self.globals[var] = value,
        }
    }

    /// The values that a closure of `function` holds, if it is made now.
    pub fn capture(&self, function: ExpId) -> Rc<[Held]> {
        let captures = &self.places.functions[function].captures;
        captures.iter().map(|&place| Held(self.get(place))).collect()
    }

    /// Sets the running call aside, so that `start_call` does not replace it.
    pub fn suspend_call(&mut self) {
        self.callers.push(self.base);
        self.base = self.slots.len();
    }

    /// Replaces the running call with one of a closure of `function`.
    pub fn start_call(&mut self, function: ExpId, closure: Value, argument: Value) {
        self.slots.truncate(self.base);
        self.slots.push(closure);
        self.slots.push(argument);
        let end = self.base + self.places.functions[function].slots as usize;
        self.slots.resize_with(end, Value::default);
    }

    /// Ends the running call, and goes back to the one last set aside.
    pub fn finish_call(&mut self) {
        self.slots.truncate(self.base);
        self.base = self.callers.pop().expect("a call has a caller");
    }

    pub fn call_depth(&self) -> usize {
        self.callers.len()
    }

    pub fn stack_bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + size_of_val(&self.callers[..])
    }
}
