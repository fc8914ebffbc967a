//! The IR as text, for `--emit mono` and `--emit opt`.

use super::{Atom, BlockData, Callee, Exit, FuncId, Function, Op, Program, Static, Target, Value};
use crate::xi::Constant;
use std::fmt::{self, Display, Formatter};

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Atom::Value(value) => value.fmt(f),
            Atom::Int(n) => n.fmt(f),
            Atom::Real(bits) => write!(f, "{:?}", f64::from_bits(bits)),
            Atom::Small(n) => write!(f, "small{n}"),
            Atom::Static(id) => id.fmt(f),
            Atom::Closure(id) => write!(f, "&{id}"),
            Atom::Caught => f.write_str("caught"),
        }
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.args[..] {
            [] => self.block.fmt(f),
            _ => write!(f, "{}({})", self.block, list(&self.args)),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let reachable = self.reachable();
        for id in reachable.statics {
            match self.statics.get(id) {
                Static::String(text) => writeln!(f, "{id} = {}", Constant::String(text.clone()))?,
                Static::Object(shape, fields) => writeln!(f, "{id} = {shape}({})", list(fields))?,
            }
        }
        reachable.functions.iter().try_for_each(|&id| write!(f, "\n{}", self.show(id)))
    }
}

impl Program {
    pub fn show(&self, id: FuncId) -> impl Display {
        let function = &self.functions[id];
        fmt::from_fn(move |f| {
            let results = list(function.results.iter().map(|ty| format!("{ty:?}")));
            writeln!(f, "function {} -> ({results})", self.name_of(Callee::Direct(id)))?;
            for block in function.reverse_postorder() {
                write!(f, "  {block}")?;
                self.write_block(f, function, &function.blocks[block])?;
            }
            Ok(())
        })
    }

    fn name_of(&self, callee: Callee) -> String {
        match callee {
            Callee::Direct(id) => self.functions[id].label(id),
            Callee::Closure => "closure".to_owned(),
        }
    }

    fn write_block(
        &self,
        f: &mut Formatter,
        function: &Function,
        block: &BlockData,
    ) -> fmt::Result {
        let typed = |values: &[Value]| {
            list(values.iter().map(|&v| format!("{v}: {:?}", function.values[v])))
        };
        write!(f, "({})", typed(&block.params))?;
        block.handler.iter().try_for_each(|handler| write!(f, " handle {handler}"))?;
        for inst in &block.insts {
            let op = match inst.op {
                Op::Scalar(op) => format!("{op:?}"),
                Op::Checked(op) => format!("Checked{op:?}"),
                Op::Blame { .. } => "Blame".to_owned(),
                Op::Call(callee) => format!("Call {}", self.name_of(callee)),
                Op::Closure(id) => format!("Closure {}", self.name_of(Callee::Direct(id))),
                op => format!("{op:?}").replace('(', "[").replace(')', "]"),
            };
            let equals = if inst.results.is_empty() { "" } else { " = " };
            write!(f, "\n    {}{equals}{op}({})", typed(&inst.results), list(&inst.args))?;
        }
        f.write_str("\n    ")?;
        match &block.exit {
            Exit::Jump(target) => writeln!(f, "Jump {target}"),
            Exit::Switch { on, cases, default } => {
                let cases = list(cases.iter().map(|(key, target)| format!("{key} => {target}")));
                writeln!(f, "Switch {on}: {cases}, else {default}")
            }
            Exit::Return(results) => writeln!(f, "Return({})", list(results)),
            Exit::TailCall(callee, args, _) => {
                writeln!(f, "TailCall {}({})", self.name_of(*callee), list(args))
            }
            Exit::Raise(exception, _) => writeln!(f, "Raise {exception}"),
            Exit::Unreachable => writeln!(f, "Unreachable"),
        }
    }
}
