//! The files that hold expected results.

use crate::common::text;
use std::path::Path;
use std::{env, fs};

pub fn is_rewriting_asked() -> bool {
    env::var_os("CEXL_BLESS").is_some_and(|value| value == "1")
}

/// With `CEXL_BLESS=1`, makes `actual` the expected result.
pub fn rewrite_if_asked(file: &Path, actual: &str) {
    if is_rewriting_asked() && !fs::read(file).is_ok_and(|old| text(&old) == actual) {
        fs::write(file, actual).unwrap();
    }
}

/// `what` names the result, for the report of a difference.
pub fn assert_matches(file: &Path, actual: &str, what: &str) {
    let name = file.display();
    let expected = fs::read(file)
        .map(|bytes| text(&bytes))
        .unwrap_or_else(|error| panic!("cannot read {name}: {error}; CEXL_BLESS=1 writes it"));
    let (wanted, found) = (lines(&expected), lines(actual));
    if let Some(at) = (0..=wanted.len()).find(|&at| wanted.get(at) != found.get(at)) {
        let [wanted, found] = [wanted, found].map(|lines| match lines.get(at) {
            Some(line) => format!("{line:?}"),
            None => "nothing more".to_owned(),
        });
        panic!("{what} differs from {name}:{}\nexpected {wanted}\n   found {found}", at + 1);
    }
}

pub fn pin(file: &Path, actual: &str, what: &str) {
    rewrite_if_asked(file, actual);
    assert_matches(file, actual, what);
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}
