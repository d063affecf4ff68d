//! Every bit of an input with its field, for a terminal, a script or a browser.

mod json;
mod page;
mod selection;
mod snapshot;
mod text;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use std::io::{self, Write};

use selection::Position;
pub use selection::Selection;

use super::Table;
use crate::span::{Span, Status, step_past};
use crate::{Finding, Format};

/// The form of an explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// A coloured hex dump beside the field tree, with this many bytes in a row.
    Text(usize),
    /// `{"spans": […], "docs": […]}`: the leaf fields in order.
    Json,
    /// One HTML page that needs nothing else.
    Page,
    /// Plain text for snapshot tests: each field with its offset and value, and the faults. It is
    /// folded as [`snapshot`](fn@super::snapshot) folds a value.
    Snapshot,
}

/// What an explanation says about the input as a whole.
#[derive(Default)]
struct About {
    title: String,
    headline: String,
    findings: Vec<Finding>,
    tables: Vec<Table>,
    selection: Selection,
}

/// One stretch of the input. `bytes` starts at its first byte, and is empty if it was passed over.
#[derive(Clone, Copy)]
struct Part<'a> {
    parent: &'a str,
    span: &'a Span,
    bytes: &'a [u8],
}

trait Form {
    fn part(&mut self, part: Part<'_>, about: &About, out: &mut dyn Write) -> io::Result<()>;
    fn finish(&mut self, about: &About, out: &mut dyn Write) -> io::Result<()>;
}

/// Writes the explanation of an input, which it is given whole or in parts.
///
/// ```
/// use savespec::render::{Explainer, Style};
/// # #[savespec::format]
/// # struct Note { #[spec(len_of = text)] len: u8, text: String }
///
/// let json = Explainer::to_string::<Note>(Style::Json, b"\x02hi");
/// assert!(json.contains(r#"{"path":"text","bit_offset":8,"bit_len":16,"value":"hi""#));
/// ```
pub struct Explainer<'a> {
    style: Style,
    form: Box<dyn Form>,
    about: About,
    out: &'a mut dyn Write,
    matched: bool,
}

impl<'a> Explainer<'a> {
    /// An explainer that writes to `out`.
    pub fn new(style: Style, out: &'a mut dyn Write) -> Self {
        let form: Box<dyn Form> = match style {
            Style::Text(columns) => Box::new(text::Text::new(columns)),
            Style::Json => Box::<json::Json>::default(),
            Style::Page => Box::<page::Page>::default(),
            Style::Snapshot => Box::<snapshot::Snapshot>::default(),
        };
        Self { style, form, about: About::default(), out, matched: false }
    }

    /// The whole explanation of `bytes` as a `T`, with its faults as the findings.
    pub fn to_string<T: Format>(style: Style, bytes: &[u8]) -> String {
        let examined = T::examine(bytes);
        let mut out = Vec::new();
        let verdict = if examined.errors.is_empty() { "sound" } else { "damaged" };
        let mut explainer = Explainer::new(style, &mut out)
            .title(T::schema().name().unwrap_or("Bytes"), verdict)
            .findings(examined.findings());
        let written = explainer.part("", examined.span, bytes).and_then(|()| explainer.finish());
        debug_assert!(written.is_ok(), "writing to memory cannot fail");
        String::from_utf8_lossy(&out).into_owned()
    }

    /// Sets the heading of a page, and the line below it.
    #[must_use]
    pub fn title(mut self, title: &str, headline: &str) -> Self {
        (self.about.title, self.about.headline) = (title.into(), headline.into());
        self
    }

    /// Sets the findings. Each error is marked at its field, and a page lists them all.
    #[must_use]
    pub fn findings(mut self, findings: Vec<Finding>) -> Self {
        self.about.findings = findings;
        self
    }

    /// Sets the summary that a page shows.
    #[must_use]
    pub fn tables(mut self, tables: Vec<Table>) -> Self {
        self.about.tables = tables;
        self
    }

    /// Shows only a part. A page shows all that it is given, and opens at that part.
    #[must_use]
    pub fn select(mut self, selection: Selection) -> Self {
        self.about.selection = selection;
        self
    }

    /// The form that is being written.
    pub fn style(&self) -> Style {
        self.style
    }

    /// What was selected.
    pub fn selection(&self) -> &Selection {
        &self.about.selection
    }

    /// Whether a finding lies in these bytes.
    pub fn has_finding_in(&self, bytes: Range<u64>) -> bool {
        self.about.findings.iter().any(|finding| bytes.contains(&finding.offset))
    }

    /// Adds the next part of the input: `span`, which lies below the path `parent`, and its bytes.
    ///
    /// # Errors
    /// If writing fails.
    pub fn part(&mut self, parent: &str, mut span: Span, bytes: &[u8]) -> io::Result<()> {
        let path = span.path(parent);
        for finding in self
            .about
            .findings
            .iter()
            .filter(|finding| finding.is_error() && !finding.field.is_empty())
        {
            let inside = if path.is_empty() {
                Some(&*finding.field)
            } else {
                step_past(&finding.field, &path)
            };
            if let Some(inside) =
                inside.filter(|inside| span.find(inside).is_none_or(|field| !field.has_fault()))
            {
                span.mark_fault(inside, &finding.message);
            }
        }
        self.about.selection.follow_offsets(&span, parent);
        self.matched = self.matched || self.about.selection.is_in(&span, parent);
        self.form.part(Part { parent, span: &span, bytes }, &self.about, self.out)
    }

    /// Adds a part of a large input that is not looked into. `summary` says what it holds.
    ///
    /// # Errors
    /// If writing fails.
    pub fn pass_over(
        &mut self,
        parent: &str,
        name: String,
        bytes: Range<u64>,
        summary: &str,
    ) -> io::Result<()> {
        let mut span = Span::new(name, "", bytes);
        (span.status, span.meaning) = (Status::Folded, Some(format!("{summary}; not expanded")));
        self.form.part(Part { parent, span: &span, bytes: &[] }, &self.about, self.out)
    }

    /// Ends the explanation, and says whether anything in the input was selected.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(mut self) -> io::Result<bool> {
        self.form.finish(&self.about, self.out).map(|()| self.matched)
    }
}
