//! A summary that can be shown on a terminal and on a page.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

use anstyle::{AnsiColor, RgbColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::{Escaped, Severity};

/// How a piece of text is coloured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tone {
    /// Ordinary text.
    Plain,
    /// A heading or the answer.
    Strong,
    /// A label or an aside.
    Faint,
    /// All is well.
    Good,
    /// Unusual.
    Odd,
    /// Damage.
    Bad,
    /// One of a few colours that tell neighbours apart.
    Hue(usize),
    /// The text names this colour, and a patch of it is shown in front.
    Swatch([u8; 3]),
}

impl Tone {
    /// `text` in this tone, for a terminal. The text is not escaped.
    pub fn paint(self, text: impl Display) -> impl Display {
        const HUES: [AnsiColor; 5] = [
            AnsiColor::Cyan,
            AnsiColor::Green,
            AnsiColor::Magenta,
            AnsiColor::Yellow,
            AnsiColor::BrightBlue,
        ];
        fmt::from_fn(move |f| {
            let style = match self {
                Self::Plain => Style::new(),
                Self::Strong => Style::new().bold(),
                Self::Faint => Style::new().dimmed(),
                Self::Good => AnsiColor::Green.on_default().bold(),
                Self::Odd => AnsiColor::Yellow.on_default().bold(),
                Self::Bad => AnsiColor::Red.on_default().bold(),
                Self::Hue(index) => HUES[index % HUES.len()].on_default(),
                Self::Swatch([red, green, blue]) => {
                    let patch = RgbColor(red, green, blue).on_default();
                    return write!(f, "{patch}■{patch:#}{text}");
                }
            };
            write!(f, "{style}{text}{style:#}")
        })
    }
}

impl From<Severity> for Tone {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Note => Self::Faint,
            Severity::Warning => Self::Odd,
            Severity::Error => Self::Bad,
        }
    }
}

/// One cell of a [`Table`]. Its text is escaped when it is added.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell(pub(super) Vec<(Tone, String)>);

impl Cell {
    /// A cell of one tone.
    pub fn new(tone: Tone, text: impl Display) -> Self {
        Self::default().and(tone, text)
    }

    /// Adds text at the end.
    #[must_use]
    pub fn and(mut self, tone: Tone, text: impl Display) -> Self {
        self.0.push((tone, Escaped(text.to_string().as_bytes()).to_string()));
        self
    }

    fn width(&self) -> usize {
        self.0
            .iter()
            .map(|(tone, text)| text.width() + usize::from(matches!(tone, Tone::Swatch(_))))
            .sum()
    }
}

impl<T: Display> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::new(Tone::Plain, text)
    }
}

/// Rows of cells under a title. It is displayed in aligned columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    pub(super) title: Cell,
    pub(super) rows: Vec<Vec<Cell>>,
}

impl Table {
    /// An empty table. The title may be empty.
    pub fn new(title: impl Display) -> Self {
        Self { title: Cell::new(Tone::Strong, title), rows: Vec::new() }
    }

    /// Adds a row of column names.
    #[must_use]
    pub fn columns(mut self, names: &[&str]) -> Self {
        self.row(names.iter().map(|name| Cell::new(Tone::Faint, name)));
        self
    }

    /// Adds a row.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// Adds a row of a label and its value.
    pub fn fact(&mut self, label: impl Display, value: impl Into<Cell>) {
        self.row([Cell::new(Tone::Faint, label), value.into()]);
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |f: &mut fmt::Formatter<'_>, cell: &Cell| {
            cell.0.iter().try_for_each(|(tone, text)| tone.paint(text).fmt(f))
        };
        if self.title.width() > 0 {
            write(f, &self.title)?;
            writeln!(f)?;
        }
        let used =
            |row: &[Cell]| row.iter().rposition(|cell| cell.width() > 0).map_or(0, |last| last + 1);
        // The last cell of a row may run on without widening its column.
        let width = |column: usize| {
            let inner = self.rows.iter().filter(|row| column + 1 < used(row));
            inner.map(|row| row[column].width()).max().unwrap_or(0)
        };
        let widths: Vec<_> =
            (0..self.rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
        for row in &self.rows {
            let mut gap = 2;
            for (cell, width) in row[..used(row)].iter().zip(&widths) {
                f.write_str(&" ".repeat(gap))?;
                write(f, cell)?;
                gap = width.saturating_sub(cell.width()) + 2;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
