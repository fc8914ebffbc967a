//! Turns a panic, on any thread, into one message that names the stage.

use super::{Failure, Outcome};
use std::any::Any;
use std::cell::Cell;
use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;

thread_local! {
    /// A stage that starts threads passes their panics on to its own, so only that one needs this.
    static STAGE: Cell<&'static str> = const { Cell::new("read the files") };
}

/// Where in the compiler's source the first panic was.
static LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// Names what the compiler does from now on.
pub fn enter(stage: &'static str) {
    STAGE.set(stage);
}

pub fn guard<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if let (Some(location), Ok(mut first)) = (info.location(), LOCATION.lock()) {
            first.get_or_insert_with(|| format!(" ({location})"));
        }
        if env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0") {
            usual_hook(info);
        }
    }));
    caught(work)
}

/// For a command that goes on after a fault. It must be inside `guard`.
pub fn caught<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let location = LOCATION.lock().ok().and_then(|mut first| first.take()).unwrap_or_default();
        Err(in_this_stage(&format!("{}{location}", message(&*payload))))
    })
}

pub fn in_this_stage(problem: &str) -> Failure {
    Failure::Internal(format!("in the stage `{}`, {problem}", STAGE.get()))
}

fn message(payload: &dyn Any) -> &str {
    let formatted = || payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("it panicked")
}

/// No input is known to cause a panic, so these tests make one, in a copy of their own process.
#[cfg(test)]
mod tests {
    use super::super::arguments::Options;
    use super::super::front_end::FrontEnd;
    use super::super::pipeline::Pipeline;
    use super::super::run_guarded;
    use crate::codegen::{self, Product};
    use crate::ir::{self, Atom, Block, Exit, Function, Value};
    use crate::ir::{Builder, Callee, Op};
    use cranelift_entity::EntityRef;
    use std::num::NonZero;
    use std::process::{self, Command};
    use std::{env, thread};

    const IS_COPY: &str = "CEXLC_TEST_IS_COPY";

    /// What the driver writes to standard error when `stage` panics.
    fn report(name: &'static str, stage: fn(), backtrace: &str) -> String {
        if env::var_os(IS_COPY).is_some() {
            let status = run_guarded(move || {
                Pipeline::new(&Options::default()).timed(name, stage);
                Ok(0)
            });
            process::exit(status.into());
        }
        let copy = Command::new(env::current_exe().unwrap())
            .args(["--exact", thread::current().name().unwrap(), "--nocapture"])
            .envs([(IS_COPY, "1"), ("RUST_BACKTRACE", backtrace)])
            .output()
            .unwrap();
        let report = String::from_utf8(copy.stderr).unwrap();
        assert_eq!(copy.status.code(), Some(70), "{report}");
        report
    }

    #[test]
    fn a_panic_is_one_line_with_its_stage() {
        let report = report("inline", || panic!("{} is odd", 1 + 2), "0");
        let expected = "error: this is a fault in cexlc, not in your program: \
                        in the stage `inline`, 3 is odd (src/driver/fault.rs:";
        assert!(report.starts_with(expected) && report.lines().count() == 1, "{report}");
    }

    #[test]
    fn a_backtrace_can_be_asked_for() {
        let report = report("inline", || panic!("odd"), "1");
        assert!(report.contains("stack backtrace:") && report.contains("`inline`"), "{report}");
    }

    /// Each function but the first uses a value that nothing defines.
    fn generate_faulty_functions() {
        let mut program = ir::Program::new();
        let mut main = Builder::new(program.functions[program.main].clone());
        main.start(Block::ENTRY);
        for _ in 0..8 {
            let mut code =
                Builder::new(Function::new(ir::Name::made_up("faulty"), &[], Vec::new()));
            code.start(Block::ENTRY);
            code.block(&[ir::Ty::Pointer]);
            code.exit(Exit::Raise(Atom::Value(Value::new(0)), ir::Blame::Caller));
            let faulty = program.functions.push(code.function);
            main.emit(Op::Call(Callee::Direct(faulty)), &[], &[]);
        }
        main.exit(Exit::Return(Vec::new()));
        program.functions[program.main] = main.function;
        let (product, threads) = (Product::Object, NonZero::new(4).unwrap());
        let options = codegen::Options {
            product,
            optimize: false,
            verify: false,
            threads,
            debug_folder: None,
        };
        drop(codegen::generate(&program, &FrontEnd::new().locator(), options));
    }

    #[test]
    fn panics_on_several_threads_are_one_line_too() {
        let report = report("generate code", generate_faulty_functions, "0");
        assert!(report.contains("in the stage `generate code`, "), "{report}");
        assert!(report.contains("(src/codegen/") && report.lines().count() == 1, "{report}");
    }
}
