//! Text that is still being written: which phrases it has opened, and not yet closed.

use super::lexer::{Token, tokens_of};
use crate::source::SourceFile;

/// A word that an open phrase needs.
#[derive(Clone, Copy)]
pub struct Awaited {
    pub word: &'static str,
    /// The word, and the least that must follow it.
    pub filler: &'static str,
    /// The index of the token that opened the phrase.
    pub opener: usize,
}

const CLOSERS: [&str; 4] = [")", "]", "}", "end"];

/// Each word with its filler, the first to come last.
fn awaited_after(opener: &str) -> &'static [(&'static str, &'static str)] {
    const END: (&str, &str) = ("end", " end");
    match opener {
        "(" => &[(")", ")")],
        "[" => &[("]", "]")],
        "{" | "~{" => &[("}", "}")],
        "let" => &[END, ("in", " in ()")],
        "local" => &[END, ("in", " in")],
        "struct" | "sig" | "abstype" | "fieldcase" => &[END],
        "fwhile" => &[END, ("do", " do")],
        "while" => &[("do", " do ()")],
        "if" => &[("else", " else raise Match"), ("then", " then raise Match")],
        "case" => &[("of", " of _ => raise Match")],
        _ => &[],
    }
}

/// The words that are awaited, the next one last.
#[derive(Default)]
pub struct OpenPhrases(pub Vec<Awaited>);

impl OpenPhrases {
    pub fn take(&mut self, index: usize, token: &Token) {
        let Token::Reserved(word) = *token else { return };
        // A closer also ends what was left open inside it.
        let reach = if CLOSERS.contains(&word) { self.0.len() } else { 1 };
        if let Some(above) = self.0.iter().rev().take(reach).position(|open| open.word == word) {
            self.0.truncate(self.0.len() - above - 1);
        }
        let awaited = awaited_after(word).iter();
        self.0.extend(awaited.map(|&(word, filler)| Awaited { word, filler, opener: index }));
    }

    pub fn after<'a>(tokens: impl Iterator<Item = &'a Token>) -> OpenPhrases {
        let mut open = OpenPhrases::default();
        tokens.enumerate().for_each(|(index, token)| open.take(index, token));
        open
    }
}

/// How far an input at the prompt has come.
#[derive(PartialEq)]
pub enum Progress {
    /// It has only white space and comments.
    Empty,
    /// A bracket, a `let`, a comment or the like is open.
    Open,
    /// It could end here, or go on.
    Closed,
    /// It has its `;`, or a fault that no more text can mend.
    Ended,
}

pub fn progress(input: &SourceFile) -> Progress {
    let tokens = tokens_of(input);
    let [.., (last, span), _end] = &tokens[..] else { return Progress::Empty };
    let (text, rest) = (&input.text, &input.text[span.start as usize..]);
    let is_in_gap = text.trim_ascii_end().ends_with(b"\\");
    let (mut open, mut has_stray_closer) = (OpenPhrases::default(), false);
    for (index, (token, _)) in tokens.iter().enumerate() {
        has_stray_closer |= matches!(token, Token::Reserved(word)
            if CLOSERS.contains(word) && open.0.iter().rev().all(|awaited| awaited.word != *word));
        open.take(index, token);
    }
    let needs_closer = open.0.iter().any(|awaited| CLOSERS.contains(&awaited.word));
    match last {
        Token::Invalid if rest.starts_with(b"(*") => Progress::Open,
        Token::Invalid if rest.starts_with(b"\"") && is_in_gap => Progress::Open,
        Token::Invalid => Progress::Ended,
        _ if needs_closer && !has_stray_closer => Progress::Open,
        Token::Reserved(";") => Progress::Ended,
        _ => Progress::Closed,
    }
}
