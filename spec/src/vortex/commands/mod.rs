//! Documents as a [`SaveFormat`].

mod explain;
mod inspect;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use savespec::json::Document as Json;
use savespec::render::{Explainer, Reference, kaitai};
use savespec::save::{
    Built, Change, Claim, Declaration, Flag, Inspection, NewFile, Operation, SaveFormat, Source,
    Verification,
};
use savespec::{ErrorKind, Finding, Limits, Result};

use super::file::File;
use super::layout::{DuoStorage, FirstDuoStorage, FlashStorage, ModeFile, OldDuoStorage, SaveFile};
use super::{Defaults, Document, detect, json, reference};
use crate::Account;

/// The format of Vortex Engine files and storage, with its options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Vortex {
    /// The default arguments that a file of version 1.1 means.
    pub defaults: Option<Defaults>,
    /// The slot to extract.
    pub slot: Option<usize>,
    /// Whether a repair keeps the modes that parse under a wrong hash.
    pub unverified: bool,
}

impl Vortex {
    fn edit(
        &self,
        source: &Source,
        limits: &Limits,
        edit: impl FnOnce(&mut Document) -> Result<Account>,
    ) -> Result<Change> {
        let File { bytes, text, mut document } = File::read(source, limits)?;
        let mut account = edit(&mut document)?;
        let result = document.verification(self.defaults);
        let new = match &text {
            Some(dump) => dump.with(&bytes, document.bytes())?,
            None => document.bytes,
        };
        if let Some(dump) = text.filter(|_| new != bytes) {
            account.lost.extend(dump.text.loss_in_rewriting(&bytes));
        }
        account.into_change([NewFile::new(source, Some(&bytes), Some(new))], result)
    }
}

/// The document in a file, or the verdict on a text with a misspelt line.
fn read_or_blame(source: &Source, limits: &Limits) -> Result<Result<Document, Verification>> {
    match Document::read(source, limits) {
        Err(error) if error.kind() == ErrorKind::Syntax => {
            let outlook = "It cannot be read until that line is corrected.";
            Ok(Err(Verification::new("a dump as text", outlook, vec![Finding::from(&error)])))
        }
        document => document.map(Ok),
    }
}

impl SaveFormat for Vortex {
    fn declaration(&self) -> Declaration {
        Declaration::of::<SaveFile>("vortex", "Vortex Engine file")
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let tables = [("old", Defaults::Old), ("new", Defaults::New)];
        let defaults = "the default arguments that a file of version 1.1 means [default: old]";
        let slot = "the slot of an image, of which 0 is the header";
        let unverified = "keep the modes of a file whose hash is wrong, as far as they parse";
        vec![
            Flag::choice("defaults", "TABLE", defaults, &mut self.defaults, tables),
            Flag::value("slot", "N", slot, &mut self.slot).of(Operation::Extract),
            Flag::switch("unverified", unverified, &mut self.unverified).of(Operation::Repair),
        ]
    }

    fn claim(&self, source: &Source, limits: &Limits) -> Result<Claim> {
        detect::claim(source, limits)
    }

    fn verify(&self, source: &Source, limits: &Limits) -> Result<Verification> {
        Ok(match read_or_blame(source, limits)? {
            Ok(document) => document.verification(self.defaults),
            Err(verification) => verification,
        })
    }

    fn inspect(&self, source: &Source, limits: &Limits) -> Result<Inspection> {
        Ok(match read_or_blame(source, limits)? {
            Ok(document) => inspect::inspection(&document, self.defaults),
            Err(verification) => Inspection::new(verification, Vec::new(), Json::NULL),
        })
    }

    fn explain(&self, source: &Source, limits: &Limits, out: &mut Explainer<'_>) -> Result<()> {
        let file = File::read(source, limits)?;
        Ok(out.part("", explain::span(&file, self.defaults), &file.bytes)?)
    }

    fn data(&self, source: &Source, limits: &Limits) -> Result<Json> {
        json::dump(&File::read(source, limits)?)
    }

    fn build(&self, data: &Json, limits: &Limits) -> Result<Built> {
        json::build(data, limits).map(Built::from)
    }

    fn finding_codes(&self) -> &'static [(&'static str, &'static str)] {
        super::codes::ALL
    }

    fn reference(&self) -> Result<Reference> {
        reference::reference(self.title())
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![
            ("vortex", kaitai::<SaveFile>("vortex")?),
            ("vortex_mode", kaitai::<ModeFile>("vortex_mode")?),
            ("vortex_duo", kaitai::<DuoStorage>("vortex_duo")?),
            ("vortex_old_duo", kaitai::<OldDuoStorage>("vortex_old_duo")?),
            ("vortex_first_duo", kaitai::<FirstDuoStorage>("vortex_first_duo")?),
            ("vortex_flash", kaitai::<FlashStorage>("vortex_flash")?),
        ])
    }

    fn extract(&self, source: &Source, limits: &Limits) -> Result<Built> {
        Document::read(source, limits)?.payload(self.slot).map(Built::from)
    }

    fn repair(&self, source: &Source, limits: &Limits) -> Result<Change> {
        self.edit(source, limits, |document| document.repair(self.unverified))
    }

    fn reseal(&self, source: &Source, limits: &Limits) -> Result<Change> {
        self.edit(source, limits, Document::reseal)
    }
}
