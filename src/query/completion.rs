//! The names and labels that may go at a cursor, in a program that has `cursor::MARK` there.

use super::{Checked, Indexed, Kind};
use crate::elaborate::{Meaning, Members, Namespace};
use crate::source::{FileId, Symbol};
use crate::syntax::cursor::{MARK, Wanted};
use crate::types::{Field, Printer, Type};
use indexmap::IndexMap;

pub struct Candidate {
    pub name: Symbol,
    pub kind: Kind,
    pub detail: String,
}

/// The names that can be typed letter by letter, in alphabetical order.
pub fn names_in(members: &Members) -> Vec<(Symbol, &Meaning)> {
    let is_word = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && name != MARK && !name.contains(' ')
    };
    let all = members.iter().map(|(&(_, name), member)| (name, &member.meaning));
    let mut names: Vec<_> = all.filter(|(name, _)| is_word(name.as_str())).collect();
    names.sort_by_key(|(name, _)| name.as_str());
    names
}

impl Checked<'_> {
    fn candidate(&self, (name, meaning): (Symbol, &Meaning)) -> Option<Candidate> {
        let (kind, detail) = (self.kind_of(meaning)?, self.describe_briefly(name, meaning)?);
        Some(Candidate { name, kind, detail })
    }

    /// Those that can be present, and that have names.
    fn named_fields(&self, record: Type) -> impl Iterator<Item = Field> {
        let fields = self.types.row(record).fields.into_iter();
        fields.filter(|field| !self.types.is_absent(field) && !field.label.is_numeral())
    }
}

impl Indexed<'_> {
    /// Gives nothing if checking did not get to the mark, for a syntax error.
    pub fn completions(&self, wanted: &Wanted, file: FileId) -> Option<Vec<Candidate>> {
        let written = match wanted {
            Wanted::Name(_) => return self.names_at_mark(),
            Wanted::Selector => &[][..],
            Wanted::Label(written) => written,
        };
        let mut fields: Vec<Field> = self.checked.named_fields(self.type_at_mark(file)?).collect();
        if fields.is_empty() {
            fields = self.fields_of_program();
        }
        fields.retain(|field| !written.contains(&field.label.0));
        let candidate = |field: &Field| Candidate {
            name: field.label.0,
            kind: Kind::Field,
            detail: Printer::renaming(self.checked.types).ty(field.payload),
        };
        Some(fields.iter().map(candidate).collect())
    }

    fn names_at_mark(&self) -> Option<Vec<Candidate>> {
        let (wanted, members) = self.index.at_cursor.as_ref()?;
        let fits = |meaning: &Meaning| match meaning.namespace() {
            Namespace::Structure => !matches!(wanted, Namespace::Signature | Namespace::Functor),
            Namespace::Functor => matches!(wanted, Namespace::Structure | Namespace::Functor),
            namespace => namespace == *wanted,
        };
        let names = names_in(members).into_iter().filter(|(_, meaning)| fits(meaning));
        Some(names.filter_map(|named| self.checked.candidate(named)).collect())
    }

    /// As a pattern the mark is a variable. As an expression it has the type that its context expects.
    fn type_at_mark(&self, file: FileId) -> Option<Type> {
        let Checked { program, typing, sources, .. } = self.checked;
        if let Some((var, _)) = program.vars.iter().find(|(_, var)| var.name.as_str() == MARK) {
            return Some(typing.vars[var]);
        }
        let bracketed = format!("({MARK})");
        let mut in_file = program.exps.iter().rev().filter(|(_, exp)| exp.span.file == file);
        let (id, _) = in_file.find(|(_, exp)| {
            let text = &sources[file].text[exp.span.start as usize..exp.span.end as usize];
            text == bracketed.as_bytes()
        })?;
        Some(typing.exps[id])
    }

    /// For when nothing says which record it is: those of each record that the user's code names.
    fn fields_of_program(&self) -> Vec<Field> {
        let checked = &self.checked;
        let all = self.index.occurrences.iter();
        let own = all.filter(|found| self.is_written_by_user(&found.name.span));
        let types = own.filter_map(|found| match &found.member.meaning {
            Meaning::Variable(var) => Some(checked.type_of(*var)),
            Meaning::Type(function) => Some(function.body),
            Meaning::Constructor(constructor) => checked.types.constructors[*constructor].payload,
            _ => None,
        });
        let records =
            types.flat_map(|ty| checked.types.as_function(ty).map_or([ty, Type::UNIT], Into::into));
        let fields = records.flat_map(|record| checked.named_fields(record));
        let mut by_label: IndexMap<_, _> = fields.map(|field| (field.label, field)).collect();
        by_label.sort_keys();
        by_label.into_values().collect()
    }
}
