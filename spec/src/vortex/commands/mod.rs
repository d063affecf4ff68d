//! Documents as a [`SaveFormat`].

mod docs;
mod dump;
mod explain;
mod inspect;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use savespec::json;
use savespec::render::{Explainer, Reference, kaitai};
use savespec::save::{
    Built, Change, Claim, Declaration, Flag, Inspection, NewFile, Operation, SaveFormat, Source,
    Verification,
};
use savespec::{ErrorKind, Finding, Limits, Result};

use super::file::File;
use super::layout::{ModeFile, SaveFile};
use super::{Defaults, Document, detect};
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
        let result = inspect::inspection(&document, self.defaults).verification;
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
        self.inspect(source, limits).map(|inspection| inspection.verification)
    }

    fn inspect(&self, source: &Source, limits: &Limits) -> Result<Inspection> {
        match Document::read(source, limits) {
            Err(error) if error.kind() == ErrorKind::Syntax => {
                let outlook = "It cannot be read until that line is corrected.";
                let findings = vec![Finding::from(&error)];
                let verification = Verification::new("a dump as text", outlook, findings);
                Ok(Inspection::new(verification, Vec::new(), serde_json::Value::Null))
            }
            document => Ok(inspect::inspection(&document?, self.defaults)),
        }
    }

    fn explain(&self, source: &Source, limits: &Limits, out: &mut Explainer<'_>) -> Result<()> {
        let file = File::read(source, limits)?;
        Ok(out.part("", explain::span(&file, self.defaults), &file.bytes)?)
    }

    fn data(&self, source: &Source, limits: &Limits) -> Result<json::Document> {
        Ok(dump::dump(&File::read(source, limits)?)?.into())
    }

    fn build(&self, data: &json::Document, limits: &Limits) -> Result<Built> {
        dump::build(&data.to_value(), limits).map(Built::from)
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
