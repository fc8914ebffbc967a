//! Runs a program that grows, for the prompt.

use super::machine::{Halt, Machine, State};
use super::show::{self, Hidden, Piece};
use super::system::System;
use super::value::Value;
use super::{complain, describe, finish, mutable};
use crate::source::Locator;
use crate::types::{Type, Types};
use crate::xi::{Program, VarId};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub struct Session {
    state: State,
    /// How many of the top-level declarations have run.
    done: usize,
    /// `Debug.show`.
    show: VarId,
    hidden: Hidden,
}

/// Why declarations did not run to their end.
pub enum Stop {
    Exit(u8),
    /// It has been reported, and undone.
    Failed,
}

impl Session {
    /// What is running stops when `interrupt` is set.
    pub fn new(show: VarId, hidden: Hidden, interrupt: Arc<AtomicBool>) -> Session {
        Session { state: State::new(System::at_prompt(interrupt)), done: 0, show, hidden }
    }

    /// Runs the declarations that have been added. If that fails, they must be taken away again.
    pub fn catch_up(
        &mut self,
        program: &Program,
        types: &Types,
        locator: &Locator,
    ) -> Result<(), Stop> {
        let added = &program.top_level[self.done..];
        self.state.prepare(added, program, &types.budget);
        let streams = self.state.system.mark();
        let mut complaint = None;
        let outcome = mutable::attempt(|| {
            let mut machine = Machine::new(program, types, &mut self.state);
            let ran = added.iter().try_for_each(|&(dec, _)| machine.run_top_level(dec));
            ran.and_then(|()| machine.check_interrupt()).map_err(|halt| {
                complaint = describe(&halt, &machine, locator).1;
                if let Halt::Unhandled(exception @ Value::Exception(_, Some(_)), _) = &halt
                    && !matches!(exception.exception_name().spelling(), b"Fail" | b"Io" | b"SysErr")
                    && let Ok(text) = machine.run_function(self.show, exception.clone())
                {
                    complaint.get_or_insert_default().extend([b"\n  as ", text.string()].concat());
                }
                if let Halt::Exit(status) = halt { Stop::Exit(status) } else { Stop::Failed }
            })
        });
        self.state.system.end_line();
        complaint.iter().for_each(|line| complain(line));
        match outcome {
            Ok(()) => self.done = program.top_level.len(),
            Err(_) => self.state.system.go_back_to(streams),
        }
        self.state.system.forget_closed();
        outcome
    }

    pub fn show(&mut self, var: VarId, ty: Type, program: &Program, types: &mut Types) -> String {
        let pieces = show::pieces(&self.state.globals[var], ty, types, &self.hidden);
        let mut machine = Machine::new(program, types, &mut self.state);
        let mut shown = |value: Value| match machine.run_function(self.show, value) {
            Ok(text) => String::from_utf8_lossy(text.string()).into_owned(),
            Err(_) => "...".to_owned(),
        };
        let text = |piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Constant(value) => shown(value),
            Piece::Exception { value, is_argument } => match shown(value) {
                text if is_argument && text.contains(' ') => format!("({text})"),
                text => text,
            },
        };
        pieces.into_iter().map(text).collect()
    }

    /// Ends as a program does at its last declaration, unless it has exited. Gives the exit status.
    pub fn finish(
        mut self,
        exit: Option<u8>,
        program: &Program,
        types: &Types,
        locator: &Locator,
    ) -> u8 {
        let outcome = exit.map_or(Ok(()), |status| Err(Halt::Exit(status)));
        self.state.system.forget_interrupt();
        finish(outcome, self.state, program, types, locator)
    }
}
