//! The line table, and the files that it names.

use super::runs::{Anchor, Run};
use super::{ENCODING, Routine, Unit, address};
use crate::codegen::names::Names;
use crate::ir::{Name, Position};
use crate::source::{Origin, Place};
use gimli::LineEncoding;
use gimli::write::{FileId, LineProgram, LineString};
use rustc_hash::FxHashMap;
use std::os::unix::ffi::OsStrExt;

/// The library is inside the compiler. Its files are said to be in a folder that does not exist,
/// so that no tool shows a file of the user's in the place of one.
const LIBRARY_FOLDER: &str = "/cexlc";

/// Each inlined copy of a line counts as another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Line {
    file: FileId,
    number: u64,
    call: Position,
}

pub struct Lines<'a> {
    unit: &'a Unit<'a>,
    pub names: Names<'a>,
    pub program: LineProgram,
    files: FxHashMap<crate::source::FileId, FileId>,
}

impl<'a> Lines<'a> {
    pub fn new(unit: &'a Unit, names: Names<'a>) -> Lines<'a> {
        let folder = || LineString::String(unit.folder.as_os_str().as_bytes().to_vec());
        // Only version 5 has a use for the unit's own file.
        let program =
            LineProgram::new(ENCODING, LineEncoding::default(), folder(), None, folder(), None);
        Lines { unit, names, program, files: FxHashMap::default() }
    }

    /// The file, the line and the column.
    pub fn locate(&mut self, place: Place) -> (FileId, u64, u64) {
        let file = *self.files.entry(place.file).or_insert_with(|| {
            let source = &self.unit.locator.sources[place.file];
            let path = match source.origin {
                Origin::Library => format!("{LIBRARY_FOLDER}/{}", source.name),
                Origin::User => source.name.clone(),
            };
            let (folder, name) = match path.rsplit_once('/') {
                Some((folder, name)) if !folder.is_empty() => {
                    (self.program.add_directory(LineString::String(folder.into())), name)
                }
                _ => (self.program.default_directory(), &path[..]),
            };
            self.program.add_file(LineString::String(name.into()), folder, None)
        });
        let (line, column) = self.names.position(place);
        (file, line as u64, column as u64)
    }

    fn line_of(&mut self, place: Place, call: Position) -> (Line, u64) {
        let (file, number, column) = self.locate(place);
        (Line { file, number, call }, column)
    }

    pub fn add(&mut self, routine: &Routine) {
        let (runs, positions) = (&routine.notes.runs, self.unit.positions);
        let rows: Vec<_> = runs
            .iter()
            .map(|run| match positions.get(run.position) {
                Some(frame) => Some(self.line_of(frame.place, frame.call)),
                None => Some(self.line_of(routine.name.place?, Position::NONE)),
            })
            .collect();
        let mut last_statements = last_statements(runs, &rows);
        // The main function stops at the first line of a declaration, and once is enough.
        let is_initializer =
            routine.name.is_anonymous && routine.name.own.as_str() == Name::INITIALIZER;
        let announced = routine.name.place.filter(|_| is_initializer);
        let announced = announced.map(|place| self.line_of(place, Position::NONE).0);
        let (mut start, mut previous) = (0, None);
        for (index, (run, row)) in runs.iter().zip(rows).enumerate() {
            let Some((line, column)) = row else {
                self.end_sequence(run.code.start - start);
                previous = None;
                continue;
            };
            let is_statement = Some(line) != announced
                && (run.anchor == Anchor::Fixed || last_statements.get(&line) == Some(&index));
            if previous.replace((row, is_statement)) == Some((row, is_statement)) && index != 1 {
                continue;
            }
            if !self.program.in_sequence() {
                start = run.code.start;
                self.program.begin_sequence(Some(address(routine.code.start + start)));
            }
            self.program.row().address_offset = run.code.start - start;
            // A line that is only an inlined call has no code of its own, and stops where the callee's starts.
            let calls: Vec<_> = positions.frames(line.call).filter(|_| is_statement).collect();
            for frame in calls.into_iter().rev() {
                let (caller, column) = self.line_of(frame.place, frame.call);
                if *last_statements.entry(caller).or_insert(index) == index {
                    self.add_row(caller, column, Some(caller) != announced, false);
                }
            }
            self.add_row(line, column, is_statement, index == 1);
        }
        self.end_sequence(routine.code.end - routine.code.start - start);
    }

    fn add_row(&mut self, line: Line, column: u64, is_statement: bool, ends_prologue: bool) {
        let row = self.program.row();
        (row.file, row.line, row.column) = (line.file, line.number, column);
        (row.is_statement, row.prologue_end) = (is_statement, ends_prologue);
        self.program.generate_row();
    }

    fn end_sequence(&mut self, length: u64) {
        if self.program.in_sequence() {
            self.program.end_sequence(length);
        }
    }
}

/// A breakpoint goes at the first statement of its line. That had better not have moved, and if
/// all of the line may have, its last run is the least likely to be before its loop.
fn last_statements(runs: &[Run], rows: &[Option<(Line, u64)>]) -> FxHashMap<Line, usize> {
    let with = |anchor: Anchor| {
        let anchored = (0..runs.len()).filter(move |&index| runs[index].anchor == anchor);
        anchored.filter_map(|index| Some((rows[index]?.0, index)))
    };
    with(Anchor::Movable).chain(with(Anchor::Fixed)).collect()
}
