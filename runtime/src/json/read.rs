//! JSON text, read in one pass.
//!
//! serde_json's own `Value` keeps the last of two equal keys, which would drop an edit in silence,
//! and its limit on nesting is fixed.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt;
use std::io::{self, BufReader, Read};

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::document::{Document, Node};
use super::encoding::Decoding;
use crate::compact::CompactList;
use crate::{Error, ErrorKind, Escaped, Limit, Limits, Result};

/// The most characters that JSON takes for one byte of text, as in `\u0000`.
const LONGEST_ESCAPE: usize = 6;
/// What the text may take beyond that, so that a low payload limit allows for keys and indentation.
const LEAST_ROOM: usize = 1 << 20;

impl Document {
    /// Reads JSON in UTF-8 or UTF-16, with or without a byte-order mark. Lists may be of any length.
    ///
    /// # Errors
    /// Failed I/O; text in another encoding, a syntax error or a key that occurs twice, with its
    /// line; nesting beyond [`Limits::max_depth`]; or more text between two items of a list than
    /// the largest payload could need.
    pub fn read(stream: impl Read, limits: &Limits) -> Result<Self> {
        let progress = Progress::default();
        let text = Text {
            decoding: Decoding::new(stream),
            piece: io::Cursor::default(),
            most_unbroken: limits.max_payload.saturating_mul(2 * LONGEST_ESCAPE).max(LEAST_ROOM),
            progress: &progress,
        };
        parse(serde_json::Deserializer::from_reader(BufReader::new(text)), &progress, limits)
    }

    /// The same for text that is at hand.
    pub(super) fn parse(text: &str, limits: &Limits) -> Result<Self> {
        parse(serde_json::Deserializer::from_str(text), &Progress::default(), limits)
    }
}

fn parse<'de>(
    mut parser: serde_json::Deserializer<impl serde_json::de::Read<'de>>,
    progress: &Progress,
    limits: &Limits,
) -> Result<Document> {
    parser.disable_recursion_limit();
    let builder = Builder { levels_left: limits.max_depth, progress };
    let outcome = builder.deserialize(&mut parser);
    let outcome = outcome.and_then(|document| parser.end().map(|()| document));
    outcome.map_err(|error| match progress.obstacle.take() {
        Some(Obstacle::Stream(cause)) => cause,
        Some(Obstacle::Depth) => {
            let line = error.line();
            let depth = limits.max_depth;
            let message =
                format!("line {line}: the JSON is nested deeper than the depth limit of {depth}");
            Error::exceeding(Limit::Depth, message)
        }
        None => {
            let message = format!("invalid JSON: {}", Escaped(error.to_string().as_bytes()));
            Error::new(ErrorKind::Json, message)
        }
    })
}

/// What the stream below the parser and the builder above it share.
#[derive(Default)]
struct Progress {
    /// The bytes since an item of a list last ended. Only lists are compressed.
    unbroken: Cell<usize>,
    /// What stopped the parser, if it is no mistake in the JSON.
    obstacle: Cell<Option<Obstacle>>,
}

enum Obstacle {
    Stream(Error),
    Depth,
}

/// The stream as UTF-8.
struct Text<'a, R> {
    decoding: Decoding<R>,
    piece: io::Cursor<Vec<u8>>,
    most_unbroken: usize,
    progress: &'a Progress,
}

impl<R: Read> Text<'_, R> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if self.progress.unbroken.get() > self.most_unbroken {
            let message = "one value in the JSON is longer than the payload limit allows";
            return Err(Error::exceeding(Limit::Payload, message));
        }
        loop {
            let len = self.piece.read(buffer)?;
            if len > 0 {
                self.progress.unbroken.set(self.progress.unbroken.get().saturating_add(len));
                return Ok(len);
            }
            let Some(piece) = self.decoding.next_piece()? else { return Ok(0) };
            self.piece = io::Cursor::new(piece);
        }
    }
}

impl<R: Read> Read for Text<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill(buffer).map_err(|cause| {
            self.progress.obstacle.set(Some(Obstacle::Stream(cause)));
            io::ErrorKind::Other.into()
        })
    }
}

/// Makes one value.
#[derive(Clone, Copy)]
struct Builder<'a> {
    levels_left: usize,
    progress: &'a Progress,
}

impl Builder<'_> {
    fn inside<E: de::Error>(self) -> Result<Self, E> {
        let Some(levels_left) = self.levels_left.checked_sub(1) else {
            self.progress.obstacle.set(Some(Obstacle::Depth));
            return Err(E::custom("nested too deeply"));
        };
        Ok(Self { levels_left, ..self })
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Document;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Document, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E>(self, value: $type) -> Result<Document, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Document;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    scalars!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str));

    fn visit_unit<E>(self) -> Result<Document, E> {
        Ok(Document::NULL)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Document, A::Error> {
        let inside = self.inside()?;
        let mut list = Box::<CompactList<_>>::default();
        while let Some(item) = items.next_element_seed(inside)? {
            list.push(item);
            self.progress.unbroken.set(0);
        }
        Ok(Document(Node::List(list)))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Document, A::Error> {
        let inside = self.inside()?;
        let mut seen = BTreeSet::new();
        let mut object = Vec::new();
        while let Some(key) = entries.next_key::<String>()? {
            if !seen.insert(key.clone()) {
                return Err(de::Error::custom(format_args!("the key \"{key}\" occurs twice")));
            }
            object.push((key.into(), entries.next_value_seed(inside)?));
        }
        Ok(Document(Node::Object(object)))
    }
}
