//! Does what the code blocks of a page say, in order and in one folder, as a reader would.

use super::markdown::{Block, Page};
use crate::common::{Finish, Finished, Folder, has_tool, in_repository, path_with_cexlc};
use crate::expected;
use std::fs;
use std::ops::Range;

const ML: [&str; 5] = ["sml", "cexl", "mlb", "ml", "ocaml"];

pub fn do_what_they_show(page: &Page) {
    let folder = Folder::empty();
    std::os::unix::fs::symlink(in_repository("examples"), folder.path("examples")).unwrap();
    let mut reader = Reader { page, folder, unused: Vec::new(), corrections: Vec::new() };
    page.blocks.iter().for_each(|block| reader.follow(block));
    while let Some(&(name, _)) = reader.unused.first() {
        reader.compile_if_unused(name);
    }
    reader.correct_the_page();
}

struct Reader<'a> {
    page: &'a Page,
    folder: Folder,
    /// The files that no command has used yet.
    unused: Vec<(&'a str, &'a Block)>,
    /// Lines of the page that show the wrong output, and the right one.
    corrections: Vec<(Range<usize>, String)>,
}

impl<'a> Reader<'a> {
    fn follow(&mut self, block: &'a Block) {
        let fence = block.body.start - 1;
        match block.words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [language, "not-run"] if ML.contains(&language) => {
                self.page.fail(fence, "a block of ML is always compiled")
            }
            [_, "not-run"] => {}
            ["sh"] => {
                for at in block.body.clone() {
                    self.run(at, &self.page.lines[at], &[0]);
                }
            }
            ["console"] => self.console(block, 0),
            ["console", "needs", tool] if has_tool(tool) => self.console(block, 0),
            ["console", "needs", _] => self.note_uses(&self.page.text(block.body.clone())),
            ["console", "fails"] => self.console(block, 1),
            ["sml", "repl", ref arguments @ ..] => self.transcript(block, &arguments.join(" ")),
            [_, name] if name.contains('.') || name == "Makefile" => {
                self.compile_if_unused(name);
                self.folder.write(name, self.page.text(block.body.clone()));
                self.unused.push((name, block));
            }
            _ => self.page.fail(fence, "tests/README.md lists the kinds of block, and not this"),
        }
    }

    fn console(&mut self, block: &Block, last_status: i32) {
        for (command, output) in self.exchanges(block, "$ ", "> ") {
            let status = if output.end == block.body.end { last_status } else { 0 };
            let printed = self.run(output.start - 1, &command, &[status]);
            self.compare(output, &printed);
        }
    }

    /// A pipe shows no prompts. So to learn what each input prints, this starts again for each.
    fn transcript(&mut self, block: &Block, arguments: &str) {
        let command = format!("cexlc repl {arguments} < .typed");
        let (mut typed, mut earlier) = (String::new(), String::new());
        for (input, output) in self.exchanges(block, "- ", "= ") {
            typed += &input;
            self.folder.write(".typed", &typed);
            let printed = self.run(output.start - 1, &command, &[0, 1]);
            self.compare(output, printed.strip_prefix(&earlier).unwrap_or(&printed));
            earlier = printed;
        }
    }

    /// Each input of a block, without its prompts, and the lines that show its output.
    fn exchanges(&self, block: &Block, first: &str, further: &str) -> Vec<(String, Range<usize>)> {
        let mut exchanges: Vec<(String, Range<usize>)> = Vec::new();
        for at in block.body.clone() {
            let line = format!("{}\n", self.page.lines[at]);
            match (line.strip_prefix(first), line.strip_prefix(further), exchanges.last_mut()) {
                (Some(input), _, _) => exchanges.push((input.to_owned(), at + 1..at + 1)),
                (_, Some(more), Some((input, output))) if output.start == at => {
                    input.push_str(more);
                    *output = at + 1..at + 1;
                }
                (_, _, Some((_, output))) => output.end = at + 1,
                (_, _, None) => {
                    self.page.fail(at, &format!("this line needs the prompt `{first}`"))
                }
            }
        }
        exchanges
    }

    fn compile_if_unused(&mut self, name: &str) {
        let Some(index) = self.unused.iter().position(|(other, _)| *other == name) else { return };
        let (_, block) = self.unused.remove(index);
        self.note_uses(&self.page.text(block.body.clone()));
        let fence = block.body.start - 1;
        if !ML.contains(&block.words[0].as_str()) {
            self.page.fail(fence, "no command uses this file");
        }
        let printed = self.run(fence, &format!("cexlc {name} -o .run && ./.run"), &[0]);
        if !printed.is_empty() {
            self.page.fail(fence, &format!("no command shows what this prints:\n{printed}"));
        }
    }

    /// Notes that the files which a text names are used, and those which they name.
    fn note_uses(&mut self, text: &str) {
        for word in text.split(|c: char| !c.is_alphanumeric() && !"._-".contains(c)) {
            let word = if word == "make" { "Makefile" } else { word };
            let is_named = |(name, _): &(&str, _)| name.rsplit('/').next() == Some(word);
            if let Some(index) = self.unused.iter().position(is_named) {
                let (_, block) = self.unused.remove(index);
                self.note_uses(&self.page.text(block.body.clone()));
            }
        }
    }

    /// Runs a script, and gives its standard output and error as a terminal would mix them.
    fn run(&mut self, at: usize, script: &str, allowed: &[i32]) -> String {
        self.note_uses(script);
        let mut shell = self.folder.command("sh");
        shell.args(["-c", &format!("exec 2>&1\n{script}")]);
        let Finished { status, stdout, .. } =
            shell.env("PATH", path_with_cexlc()).env_remove("MAKEFLAGS").finish();
        if !status.code().is_some_and(|code| allowed.contains(&code)) {
            self.page.fail(at, &format!("{}\nended with {status}\n{stdout}", script.trim_end()));
        }
        stdout
    }

    fn compare(&mut self, shown: Range<usize>, printed: &str) {
        let lines: Vec<&str> = printed.lines().map(str::trim_end).collect();
        if !shows(&self.page.lines[shown.clone()], &lines) {
            if !expected::is_rewriting_asked() {
                self.page.fail(shown.start - 1, &format!("the output is in fact\n{printed}"));
            }
            self.corrections.push((shown, lines.iter().map(|line| format!("{line}\n")).collect()));
        }
    }

    fn correct_the_page(self) {
        let (mut text, mut done) = (String::new(), 0);
        for (shown, printed) in &self.corrections {
            text += &(self.page.text(done..shown.start) + printed);
            done = shown.end;
        }
        if done > 0 {
            fs::write(&self.page.path, text + &self.page.text(done..self.page.lines.len()))
                .unwrap();
        }
    }
}

/// A line `...` stands for any number of lines.
fn shows(shown: &[String], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap == "..." => (0..=printed.len()).any(|n| shows(rest, &printed[n..])),
        [line, rest @ ..] => {
            printed.first() == Some(&line.trim_end()) && shows(rest, &printed[1..])
        }
    }
}
