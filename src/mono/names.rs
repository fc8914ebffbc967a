//! What the functions of the output are called.

use super::instances::{Code, Instance};
use super::{Mono, Task};
use crate::ir::Name;
use crate::source::Span;
use crate::xi::{Dec, DecId, VarId};

impl Mono<'_> {
    /// Code that is not at the top level is only ever asked for from within its own top-level
    /// declaration, so it has the same surroundings as the function being generated.
    pub(super) fn name_of(&self, code: Code) -> Name {
        let inner = match code {
            Code::Named(var) if self.source.vars[var].is_top_level => {
                return self.variable_name(var);
            }
            Code::Named(var) => self.variable_name(var),
            Code::Anonymous(exp) => anonymous("fn", self.source.exps[exp].span),
        };
        let (structures, owner) = self.surroundings;
        Name { structures, owner, ..inner }
    }

    /// Must come before a function's body is generated.
    pub(super) fn enter(&mut self, name: Name, task: &Task) {
        let is_owner = matches!(task, Task::Instance(Instance { code: Code::Named(var), .. })
            if self.source.vars[*var].is_top_level);
        self.surroundings = (name.structures, if is_owner { Some(name.own) } else { name.owner });
    }

    pub(super) fn initializer_name(&self, dec: DecId) -> Name {
        let Dec::Val(_, rules) = &self.source.decs[dec] else {
            unreachable!("only a `val` has an initializer")
        };
        let name = anonymous(Name::INITIALIZER, self.source.pats[rules[0].pat].span);
        match self.source.declared_variables(dec)[..] {
            [var] => {
                let variable = self.variable_name(var);
                Name { structures: variable.structures, owner: Some(variable.own), ..name }
            }
            _ => name,
        }
    }

    fn variable_name(&self, var: VarId) -> Name {
        let var = &self.source.vars[var];
        let (structures, place) = (var.structures, Some(var.span.place()));
        Name { own: var.name, is_anonymous: false, structures, owner: None, place }
    }
}

fn anonymous(kind: &str, span: Span) -> Name {
    Name { is_anonymous: true, place: Some(span.place()), ..Name::made_up(kind) }
}
