//! A document in a file, which may be a dump as text.

use alloc::vec::Vec;
use std::path::Path;

use savespec::save::{HexText, Source};
use savespec::{Limits, Result};

use super::Document;
use super::dump_text::DumpText;

pub(super) struct File {
    pub bytes: Vec<u8>,
    pub text: Option<DumpText>,
    pub document: Document,
}

impl File {
    pub fn read(source: &Source, limits: &Limits) -> Result<Self> {
        let bytes = source.read(limits)?;
        let text =
            HexText::is_likely(&bytes).then(|| DumpText::parse(&bytes, limits)).transpose()?;
        let in_text = text.as_ref().map(DumpText::bytes);
        let extension = source.name().and_then(|name| Path::new(name).extension()?.to_str());
        let content = in_text.as_ref().unwrap_or(&bytes);
        let document = Document::from_bytes_with(content, extension.unwrap_or(""), limits)?;
        Ok(Self { bytes, text, document })
    }
}

impl Document {
    /// The document in a file, which may also be a dump as [text](HexText).
    ///
    /// # Errors
    /// Failed I/O, an exceeded limit, or a misspelt line of text.
    pub fn read(source: &Source, limits: &Limits) -> Result<Self> {
        File::read(source, limits).map(|file| file.document)
    }
}
