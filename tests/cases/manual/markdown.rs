//! As much of Markdown as the manual's tests need: fenced blocks, headings and links.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub struct Page {
    pub path: PathBuf,
    pub lines: Vec<String>,
    pub blocks: Vec<Block>,
    /// The indices of the lines that belong to no block.
    pub prose: Vec<usize>,
}

pub struct Block {
    /// What follows the opening fence.
    pub words: Vec<String>,
    /// The indices of the lines between the fences.
    pub body: Range<usize>,
}

impl Page {
    pub fn read(path: &Path) -> Page {
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().map(str::to_owned).collect();
        let mut page = Page { path: path.to_owned(), lines, blocks: Vec::new(), prose: Vec::new() };
        let mut at = 0;
        while let Some(line) = page.lines.get(at) {
            let words = line.trim_start_matches('`');
            let fence = &line[..line.len() - words.len()];
            if fence.len() >= 3 {
                let length = page.lines[at + 1..].iter().position(|line| line == fence);
                let length = length.unwrap_or_else(|| page.fail(at, "this block is never closed"));
                let words = words.split_whitespace().map(str::to_owned).collect();
                page.blocks.push(Block { words, body: at + 1..at + 1 + length });
                at += length + 2;
            } else {
                if page.opens_other_code(at) {
                    page.fail(at, "a code block needs a fence of backquotes at the margin");
                }
                page.prose.push(at);
                at += 1;
            }
        }
        page
    }

    fn opens_other_code(&self, at: usize) -> bool {
        let line = &self.lines[at];
        let inside = line.trim_start_matches([' ', '>']);
        let is_indented = line.starts_with("    ") || line.starts_with('\t');
        ["```", "~~~", "<pre"].iter().any(|opening| inside.starts_with(opening))
            || is_indented && at > 0 && self.lines[at - 1].is_empty()
    }

    pub fn text(&self, lines: Range<usize>) -> String {
        self.lines[lines].iter().map(|line| format!("{line}\n")).collect()
    }

    /// What GitHub calls the headings.
    pub fn anchors(&self) -> Vec<String> {
        let headings = self.prose.iter().filter_map(|&at| self.lines[at].strip_prefix('#'));
        let anchor = |heading: &str| {
            let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
            title.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
        };
        headings.map(anchor).collect()
    }

    /// The target of each link and image, with the index of its line.
    pub fn links(&self) -> Vec<(usize, &str)> {
        let on_line = |&at: &usize| {
            let outside_code = self.lines[at].split('`').step_by(2);
            let openings = outside_code.flat_map(|text| text.split("](").skip(1));
            openings.filter_map(move |rest| Some((at, rest.split_once(')')?.0)))
        };
        self.prose.iter().flat_map(on_line).collect()
    }

    #[track_caller]
    pub fn fail(&self, at: usize, message: &str) -> ! {
        panic!("{}:{}: {message}", self.path.display(), at + 1)
    }
}
