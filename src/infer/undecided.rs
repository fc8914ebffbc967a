//! Top-level variables of Standard ML whose types later declarations decide, as in `val r = ref []`.

use super::Typing;
use crate::source::{Code, Diagnostic, Diagnostics};
use crate::types::{Printer, TyCon, Types};
use crate::xi::{DecId, Program, VarId};
use std::mem;

/// Each with the first type constructor that was declared after it.
#[derive(Clone, Default)]
pub struct Undecided(Vec<(VarId, TyCon)>);

impl Undecided {
    pub fn watch(&mut self, dec: DecId, first_later: TyCon, program: &Program) {
        self.0.extend(program.declared_variables(dec).into_iter().map(|var| (var, first_later)));
    }

    /// None may turn out to have a type that did not exist where it was declared.
    pub fn check(
        &mut self,
        program: &Program,
        types: &mut Types,
        typing: &Typing,
        diagnostics: &mut Diagnostics,
    ) {
        for (var, first_later) in mem::take(&mut self.0) {
            let (ty, declared) = (typing.vars[var], &program.vars[var]);
            if let Some(later) = types.tycon_from(ty, first_later) {
                let message = format!(
                    "`{}` is declared before the type `{}`, and cannot use it",
                    declared.name, types.tycons[later].name
                );
                let shown = Printer::for_message(types, &[ty]).ty(ty);
                diagnostics.add(
                    Diagnostic::error(Code::EscapingType, declared.span, message)
                        .note(format!("its uses give it the type `{shown}`")),
                );
            } else if types.is_undecided(ty) {
                self.0.push((var, first_later));
            }
        }
    }
}
