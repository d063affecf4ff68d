//! A reference page in Markdown, drawn from declarations and their doc comments.

mod commands;
mod names;
mod titles;
mod types;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

use self::titles::{Titles, has_section, share_a_section};
use super::{Explainer, Style, words};
use crate::schema::{Algorithm, Member, Shape, Wrapper};
use crate::{Format, Result};

/// The reference page of a format. It is displayed as Markdown.
///
/// ```
/// # #[savespec::format]
/// # struct Note { #[spec(len_of = text)] len: u8, text: String }
/// let page = savespec::render::Reference::new("Notes")
///     .with::<Note>()
///     .example("A greeting", &Note { text: "hi".into() })?;
/// assert!(page.to_string().contains("| 0 | 1 | `len` | u8 | The length of `text`. |"));
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reference {
    title: String,
    types: Vec<Shape>,
    sections: Vec<(String, String)>,
}

impl Reference {
    /// An empty page.
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), types: Vec::new(), sections: Vec::new() }
    }

    /// Adds `T` and every declared type in it.
    #[must_use]
    pub fn with<T: Format>(mut self) -> Self {
        self.collect(T::schema());
        self
    }

    /// Adds an example, whose bytes are what the writer makes of `value`.
    ///
    /// # Errors
    /// If the value cannot be written.
    pub fn example<T: Format>(self, title: &str, value: &T) -> Result<Self> {
        let coloured = Explainer::to_string::<T>(Style::Text(8), &value.to_bytes()?);
        let lines = coloured.lines().map(|line| {
            let plain: String = line
                .split('\x1b')
                .enumerate()
                .map(|(index, piece)| {
                    if index == 0 {
                        piece
                    } else {
                        piece.split_once('m').map_or("", |(_, text)| text)
                    }
                })
                .collect();
            // The tables above already give the doc comments.
            format!("{}\n", plain.rsplit_once("  # ").map_or(&*plain, |(row, _)| row))
        });
        Ok(self.section(
            &format!("Example: {title}"),
            &format!("```text\n{}```", lines.collect::<String>()),
        ))
    }

    /// Adds a section at the end, for a table that is no layout.
    #[must_use]
    pub fn section(mut self, title: &str, markdown: &str) -> Self {
        self.sections.push((title.into(), markdown.trim_end().into()));
        self
    }

    fn collect(&mut self, shape: Shape) {
        if !self.types.iter().any(|known| share_a_section(known, &shape)) {
            self.types.extend(has_section(&shape).then_some(shape));
            parts(shape).into_iter().for_each(|part| self.collect(part));
        } else {
            shape.type_args().iter().for_each(|arg| self.collect(arg()));
        }
    }

    fn diagram(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let titles = Titles(&self.types);
        let mut edges = Vec::new();
        for shape in &self.types {
            let is_argument =
                |part: &Shape| shape.type_args().iter().any(|arg| arg().is_same_type(part));
            let mut pending = parts(*shape);
            while let Some(part) = pending.pop() {
                match has_section(&part) {
                    _ if is_argument(&part) => {}
                    true => {
                        edges.push(format!(
                            "    {} --> {}",
                            titles.node(shape),
                            titles.node(&part)
                        ));
                        pending.extend(part.type_args().iter().map(|arg| arg()));
                    }
                    false => pending.extend(parts(part)),
                }
            }
        }
        edges.sort();
        edges.dedup();
        if edges.is_empty() {
            Ok(())
        } else {
            writeln!(f, "\n```mermaid\nflowchart LR\n{}\n```", edges.join("\n"))
        }
    }

    fn checksums(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut algorithms: Vec<&Algorithm> = Vec::new();
        for member in self.types.iter().flat_map(|shape| members(*shape)) {
            if let Some(algorithm) = member.role.algorithm()
                && algorithms.iter().all(|known| known.name != algorithm.name)
            {
                algorithms.push(algorithm);
            }
        }
        let rows = algorithms.iter().map(|algorithm| {
            [
                algorithm.name.into(),
                algorithm.parameters.into(),
                format!("`{}`", (algorithm.sample)(b"123456789")),
            ]
        });
        if !algorithms.is_empty() {
            writeln!(f, "\n## Checksums")?;
        }
        table(f, ["Name", "Parameters", "Of ASCII `123456789`"], rows)
    }
}

impl Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "# {}\n\n<!-- Generated from the declarations; edit those instead. -->",
            self.title
        )?;
        self.diagram(f)?;
        self.types.iter().try_for_each(|shape| types::section(f, shape, Titles(&self.types)))?;
        self.checksums(f)?;
        self.sections.iter().try_for_each(|(title, text)| writeln!(f, "\n## {title}\n\n{text}"))
    }
}

fn members(shape: Shape) -> Vec<&'static Member> {
    match shape {
        Shape::Struct(record) => record.members.iter().collect(),
        Shape::Enum(choice) => choice.variants.iter().flat_map(|variant| variant.members).collect(),
        _ => Vec::new(),
    }
}

/// The layouts directly inside one.
fn parts(shape: Shape) -> Vec<Shape> {
    match shape {
        Shape::Wrapped(Wrapper::Chains(payload), block) => [*block, payload()].into(),
        _ if let Some(inner) = shape.inner() => [*inner].into(),
        Shape::Bitfield(layout) => {
            layout.fields.iter().filter_map(|field| field.names.map(Shape::Enum)).collect()
        }
        _ => members(shape).iter().map(|member| (member.shape)()).collect(),
    }
}

/// Writes nothing if there are no rows.
fn table<const N: usize>(
    f: &mut fmt::Formatter<'_>,
    heads: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> fmt::Result {
    for (index, row) in rows.into_iter().enumerate() {
        if index == 0 {
            writeln!(f, "\n| {} |\n|{}", heads.join(" | "), "---|".repeat(N))?;
        }
        writeln!(
            f,
            "| {} |",
            row.map(|cell| words::one_line(cell.trim()).replace('|', "\\|")).join(" | ")
        )?;
    }
    Ok(())
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
