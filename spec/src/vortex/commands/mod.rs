//! The row of the format table.

mod detect;
mod docs;
mod dump;
mod explain;
mod inspect;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use std::io::Write;

use savespec::codec::{Codec, Lz4Block};
use savespec::json::Dump;
use savespec::render::{Explainer, Reference, kaitai};
use savespec::{Error, ErrorKind, Finding, Result};
use serde_json::Value;

use super::Document;
use super::hex_text::HexText;
use super::image::part;
use super::layout::{ModeFile, SaveFile};
use super::salvage::Frame;
use crate::table::{Built, Change, Inspection, SaveFormat, Settings, Source, Verification};

pub(crate) struct Vortex;

/// A file, which may be a dump as text.
struct File {
    bytes: Vec<u8>,
    text: Option<HexText>,
    document: Document,
}

impl File {
    fn read(source: &Source, settings: &Settings) -> Result<Self> {
        let bytes = source.read(&settings.limits)?;
        let text = HexText::is_likely(&bytes).then(|| HexText::parse(&bytes)).transpose()?;
        let extension = source.path().and_then(|path| path.extension()?.to_str()).unwrap_or("");
        let document = Document::from_bytes_with(
            &text.as_ref().map_or_else(|| bytes.clone(), HexText::bytes),
            extension,
            &settings.limits,
        )?;
        Ok(Self { bytes, text, document })
    }
}

/// The document in a file, which may also be hex text or Intel HEX.
///
/// # Errors
/// Failed I/O, an exceeded limit, or a misspelt line of text.
pub fn read_file(source: &Source, settings: &Settings) -> Result<Document> {
    File::read(source, settings).map(|file| file.document)
}

impl SaveFormat for Vortex {
    fn name(&self) -> &'static str {
        "vortex"
    }

    fn title(&self) -> &'static str {
        "Vortex Engine file"
    }

    fn verify(&self, source: &Source, settings: &Settings) -> Result<Verification> {
        self.inspect(source, settings).map(|inspection| inspection.verification)
    }

    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        match read_file(source, settings) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Json) => {
                let (summary, outlook) = (
                    "a dump as text".into(),
                    "It cannot be read until that line is corrected.".into(),
                );
                let verification =
                    Verification { summary, outlook, findings: vec![Finding::from(&error)] };
                Ok(Inspection { verification, tables: Vec::new(), details: Value::Null })
            }
            document => Ok(inspect::inspection(&document?, settings.defaults)),
        }
    }

    fn explain(
        &self,
        source: &Source,
        settings: &Settings,
        explainer: &mut Explainer<'_>,
    ) -> Result<()> {
        let file = File::read(source, settings)?;
        Ok(explainer.part("", explain::span(&file, settings.defaults), &file.bytes)?)
    }

    fn dump(&self, source: &Source, settings: &Settings, out: &mut dyn Write) -> Result<()> {
        let data = dump::dump(&File::read(source, settings)?)?;
        Ok(out.write_all(Dump::new(self.name(), data).to_text().as_bytes())?)
    }

    fn build(&self, data: &Value, settings: &Settings) -> Result<Built> {
        dump::build(data, &settings.limits).map(Built::from)
    }

    fn reference(&self) -> Result<Reference> {
        docs::reference(self.title())
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![
            ("vortex", kaitai::<SaveFile>("vortex")?),
            ("vortex_mode", kaitai::<ModeFile>("vortex_mode")?),
        ])
    }

    fn extract(&self, source: &Source, settings: &Settings) -> Result<Built> {
        let document = read_file(source, settings)?;
        let slots = document.image().map_or_else(
            || core::iter::once(0..document.bytes.len()).collect(),
            |image| image.plan.slots(),
        );
        let index = settings.slot.or((slots.len() == 1).then_some(0));
        let index = index.ok_or_else(|| {
            Error::new(
                ErrorKind::Usage,
                "say which slot with --slot: 0 is the header, and 1 the first mode",
            )
        })?;
        let slot = slots.get(index).ok_or_else(|| {
            Error::new(ErrorKind::Absent, format_args!("the last slot is {}", slots.len() - 1))
        })?;
        let frame = Frame::of(part(&document.bytes, slot.clone())).filter(Frame::verifies);
        let frame = frame.ok_or_else(|| {
            Error::new(ErrorKind::Checksum, "the stream is blank, cut off or has a wrong hash")
                .at(slot.start as u64)
        })?;
        let payload = if frame.flags.compressed() {
            Lz4Block::decode(frame.stored, None, settings.limits.max_payload)?
        } else {
            frame.stored.into()
        };
        Ok(payload.into())
    }

    fn repair(&self, source: &Source, settings: &Settings) -> Result<Change> {
        let File { bytes, text, mut document } = File::read(source, settings)?;
        let account = document.repair(settings.unverified)?;
        let result = inspect::inspection(&document, settings.defaults).verification;
        let new = match text {
            Some(text) if text.bytes() == document.bytes => bytes.clone(),
            Some(text) => text.with(&document.bytes)?,
            None => document.bytes,
        };
        Ok(Change::of_file(source, &bytes, new, account, result))
    }
}
