//! The one place that turns a diagnostic into text: for people, or as JSON.

use super::{Diagnostic, Origin, Sources, Span};
use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};
use serde_json::{Value, json};

/// The width to which the renderer cuts lines.
const MAX_LINE: usize = annotate_snippets::renderer::DEFAULT_TERM_WIDTH;

impl Diagnostic {
    /// A place inside the library would mean nothing to the reader.
    fn visible_related(&self, sources: &Sources) -> impl Iterator<Item = &(Span, String)> {
        self.related.iter().filter(|(span, _)| sources[span.file].origin == Origin::User)
    }

    pub fn render(&self, sources: &Sources, in_colour: bool) -> String {
        let mut files = vec![self.span.file];
        for (span, _) in self.visible_related(sources) {
            files.extend(Some(span.file).filter(|file| !files.contains(file)));
        }
        let texts: Vec<String> =
            files.iter().map(|&file| displayable(&sources[file].text)).collect();
        let snippets = files.iter().zip(&texts).flat_map(|(&file, text)| {
            let related =
                self.visible_related(sources).map(|(span, label)| (*span, Some(&**label)));
            let marks = [(self.span, None)].into_iter().chain(related);
            let marks = marks.filter(|(span, _)| span.file == file);
            snippets(text, marks).into_iter().map(move |snippet| snippet.path(&sources[file].name))
        });
        let level = if self.is_warning() { Level::WARNING } else { Level::ERROR };
        let notes = self.notes.iter().map(|note| Level::NOTE.message(note));
        let report = level
            .primary_title(&self.message)
            .id(self.code.name())
            .elements(snippets)
            .elements(notes);
        let renderer = if in_colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[report])
    }

    /// `docs/usage.md` describes the fields.
    pub fn to_json(&self, sources: &Sources) -> Value {
        let place = |span: Span| {
            let file = &sources[span.file];
            let ((line, column), (end_line, end_column)) =
                (file.position(span.start), file.position(span.end));
            json!({"file": file.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column})
        };
        let related = self
            .visible_related(sources)
            .map(|(span, label)| json!({"message": label, "place": place(*span)}));
        json!({
            "severity": if self.is_warning() { "warning" } else { "error" },
            "code": self.code.name(),
            "message": self.message,
            "place": place(self.span),
            "notes": self.notes.iter().map(|note| note.trim_start()).collect::<Vec<_>>(),
            "related": related.collect::<Vec<_>>(),
            "rendered": self.render(sources, false),
        })
    }
}

/// The mark without a label is the primary one. All the lines of a snippet are cut at the same columns,
/// which take in all its marks. So where a line is long, each mark has a snippet of one line.
fn snippets<'a>(
    text: &'a str,
    marks: impl Iterator<Item = (Span, Option<&'a str>)>,
) -> Vec<Snippet<'a, Annotation<'a>>> {
    let line_end =
        |at: usize| text[at..].find(['\r', '\n']).map_or(text.len(), |length| at + length);
    let is_in_long_line = |at: usize| {
        let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
        text[start..line_end(at)].chars().nth(MAX_LINE).is_some()
    };
    let (mut annotations, mut has_long_line) = (Vec::new(), false);
    for (span, label) in marks {
        let start = text.floor_char_boundary(span.start as usize);
        let mut end = text.ceil_char_boundary(span.end as usize);
        if is_in_long_line(start) || is_in_long_line(end) {
            (end, has_long_line) = (end.min(line_end(start)), true);
        }
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        annotations.push(kind.span(start..end).label(label));
    }
    if has_long_line {
        annotations.into_iter().map(|mark| Snippet::source(text).annotation(mark)).collect()
    } else {
        vec![Snippet::source(text).annotations(annotations)]
    }
}

/// Replaces each byte that is not UTF-8 by one `?`, so that offsets keep their meaning.
fn displayable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}
