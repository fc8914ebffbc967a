//! Errors and warnings as data.

use super::{Code, FileId, Span};
use indexmap::IndexMap;
use std::collections::BTreeMap;

pub type Fallible<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Severity {
    Warning,
    Error,
    /// An error that only follows from one that has been reported, and so is not shown.
    FollowOn,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(super) severity: Severity,
    pub code: Code,
    pub message: String,
    pub span: Span,
    pub notes: Vec<String>,
    /// Other places that have a part in it, each with what that is.
    pub related: Vec<(Span, String)>,
}

impl Diagnostic {
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let (message, notes, related) = (message.into(), Vec::new(), Vec::new());
        Diagnostic { severity: Severity::Error, code, message, span, notes, related }
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, message) }
    }

    pub fn follow_on(span: Span) -> Diagnostic {
        Diagnostic { severity: Severity::FollowOn, ..Diagnostic::error(Code::Syntax, span, "") }
    }

    pub fn note(self, note: impl Into<String>) -> Diagnostic {
        self.notes(Some(note.into()))
    }

    pub fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Diagnostic {
        self.notes.extend(notes);
        self
    }

    /// A place that is unknown, or inside the main one, adds nothing.
    pub fn related(mut self, span: Option<Span>, label: String) -> Diagnostic {
        let is_elsewhere = |other: &Span| {
            other.file != self.span.file
                || other.start < self.span.start
                || other.end > self.span.end
        };
        self.related.extend(span.filter(is_elsewhere).map(|span| (span, label)));
        self
    }

    pub fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }
}

/// A phrase that parses, but probably not as it was meant.
#[derive(Clone)]
pub struct Suspicion {
    /// The first error in it gets the label and the note. What comes later follows from that one.
    pub region: Span,
    pub cause: Span,
    pub label: &'static str,
    pub note: &'static str,
    /// Whether an unknown name may come of it too.
    pub explains_names: bool,
}

impl Suspicion {
    fn explain(&self, mut found: Diagnostic) -> Diagnostic {
        found.related.retain(|(span, _)| *span != self.cause);
        found.related.push((self.cause, self.label.to_owned()));
        found.note(self.note)
    }
}

/// All that has been found. A stage adds an error here, and goes on with something in its place.
#[derive(Clone, Default)]
pub struct Diagnostics {
    /// By place and message, since the body of a functor is checked again at each use.
    shown: IndexMap<(Span, String), Diagnostic>,
    errors: usize,
    /// Whether the last one that was added is the last of `shown`.
    is_last_shown: bool,
    /// By the starts of their regions, each with whether it has been reported.
    suspicions: BTreeMap<(FileId, u32), (Suspicion, bool)>,
}

impl Diagnostics {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let (before, diagnostic) = (self.shown.len(), self.with_suspicion(diagnostic));
        self.errors += usize::from(!diagnostic.is_warning());
        if diagnostic.severity != Severity::FollowOn {
            self.shown.entry((diagnostic.span, diagnostic.message.clone())).or_insert(diagnostic);
        }
        self.is_last_shown = self.shown.len() > before;
    }

    pub fn suspect(&mut self, suspicion: Suspicion) {
        self.suspicions.insert((suspicion.region.file, suspicion.region.start), (suspicion, false));
    }

    /// Whether an error here has a likely cause already, so that a guess at another would mislead.
    pub fn is_suspect(&self, span: Span) -> bool {
        let nearest = self.suspicions.range(..=(span.file, span.start)).next_back();
        nearest.is_some_and(|(_, (suspicion, _))| suspicion.region.touches(span.place()))
    }

    fn with_suspicion(&mut self, found: Diagnostic) -> Diagnostic {
        let Span { file, start, end } = found.span;
        if found.code == Code::NotExhaustive
            && let Some((_, (suspicion, is_reported))) =
                self.suspicions.range((file, start)..(file, end)).next()
        {
            // It may lack just the rules that went elsewhere.
            return if *is_reported {
                Diagnostic::follow_on(found.span)
            } else {
                suspicion.explain(found)
            };
        }
        let nearest = self.suspicions.range_mut(..=(file, start)).next_back();
        let Some((_, (suspicion, is_reported))) = nearest else { return found };
        let is_telling = (found.severity == Severity::Error || *is_reported)
            && (found.code != Code::UnknownName || suspicion.explains_names);
        if !is_telling || !suspicion.region.touches(found.span.place()) {
            return found;
        }
        if std::mem::replace(is_reported, true) {
            return Diagnostic::follow_on(found.span);
        }
        suspicion.explain(found)
    }

    pub fn append(&mut self, other: Diagnostics) {
        self.shown.extend(other.shown);
        self.suspicions.extend(other.suspicions);
        self.errors += other.errors;
        self.is_last_shown = false;
    }

    pub fn absorb(&mut self, outcome: Fallible<()>) {
        outcome.unwrap_or_else(|error| self.add(error));
    }

    pub fn amend_last(&mut self, amend: impl FnOnce(Diagnostic) -> Diagnostic) {
        if self.is_last_shown
            && let Some((key, last)) = self.shown.pop()
        {
            self.shown.insert(key, amend(last));
        }
    }

    /// How many errors have been added, shown or not.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// In the order of their places.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        let mut sorted: Vec<&Diagnostic> = self.shown.values().collect();
        sorted.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        sorted
    }
}
