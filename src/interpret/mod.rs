//! The reference interpreter of ξ (Definition, section 17).
//!
//! Compiled programs are checked against it, so it uses no inferred types and shares nothing with
//! the later stages. Records carry their labels, and `fieldcase` and the overloaded primitives
//! look at the values.

mod arithmetic;
mod big;
mod clock;
mod environment;
mod equality;
mod files;
mod machine;
mod memory;
mod mutable;
mod patterns;
mod places;
mod primitives;
mod process;
mod prompt;
mod real_text;
mod reflection;
mod session;
mod show;
mod system;
mod system_calls;
mod value;

pub use session::{Session, Stop};

use crate::source::Locator;
use crate::types::Types;
use crate::xi::{KnownException, Program};
use machine::{Halt, Machine, State};
use std::ffi::OsString;
use std::io::{self, Write};
use system::{System, error_text};
use value::Value;

/// Runs a well-typed program and gives its exit status. The first argument is the program's name.
pub fn run(program: &Program, types: &Types, locator: &Locator, arguments: &[OsString]) -> u8 {
    let mut state = State::new(System::new(arguments));
    state.prepare(&program.top_level, program, &types.budget);
    let mut machine = Machine::new(program, types, &mut state);
    let outcome = program.top_level.iter().try_for_each(|&(dec, _)| machine.run_top_level(dec));
    drop(machine);
    finish(outcome, state, program, types, locator)
}

/// Does what comes after the last declaration, and gives the exit status.
fn finish(
    mut outcome: Result<(), Halt>,
    mut state: State,
    program: &Program,
    types: &Types,
    locator: &Locator,
) -> u8 {
    let mut machine = Machine::new(program, types, &mut state);
    if let (Some(at_exit), Ok(()) | Err(Halt::Unhandled(..))) = (program.at_exit, &outcome) {
        outcome = machine.run_function(at_exit, Value::Unit).and(outcome);
    }
    let (status, complaint) =
        outcome.map_or_else(|halt| describe(&halt, &machine, locator), |()| (0, None));
    drop(machine);
    let write_failure = state.system.finish();
    complaint.iter().for_each(|line| complain(line));
    let Some(errno) = write_failure else { return status };
    complain(format!("cannot write output: {}", error_text(errno)).as_bytes());
    status.max(1)
}

/// Gives the exit status, and a message for the error stream if the program went wrong.
fn describe(halt: &Halt, machine: &Machine, locator: &Locator) -> (u8, Option<Vec<u8>>) {
    match halt {
        Halt::Exit(status) => (*status, None),
        Halt::Unhandled(exception, place) => {
            let place = place.map(|place| format!("\n  raised at {}", locator.describe(place)));
            let (place, failure) =
                (place.unwrap_or_default(), describe_failure(exception, machine));
            (1, Some([describe_unhandled(exception, machine), place.into(), failure].concat()))
        }
        Halt::OutOfStack => (2, Some("out of stack space".into())),
        Halt::OutOfMemory => (2, Some("out of memory".into())),
        Halt::Interrupted => (130, Some("interrupted".into())),
    }
}

fn describe_unhandled(exception: &Value, machine: &Machine) -> Vec<u8> {
    let mut line = [b"unhandled exception: ", exception.exception_name().spelling()].concat();
    if let Value::Exception(name, Some(text)) = exception
        && name == machine.known_exception(KnownException::Fail).exception_name()
    {
        line.extend([b": ", text.0.string()].concat());
    }
    line
}

fn describe_failure(exception: &Value, machine: &Machine) -> Vec<u8> {
    let failure = &machine.system().last_failure;
    match exception.exception_name().spelling() {
        b"Io" | b"SysErr" if !failure.is_empty() => [b"\n  last failure: ", &failure[..]].concat(),
        _ => Vec::new(),
    }
}

fn complain(line: &[u8]) {
    // If the error stream fails too, only the exit status is left to tell.
    let _ = io::stderr().write_all(&[line, b"\n"].concat());
}
