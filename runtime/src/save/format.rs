//! The trait that every format implements.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;
use std::io::Write;

use super::{
    Assignment, Built, Change, Claim, Declaration, Edited, Flag, Inspection, NewFile, Source,
    Verification,
};
use crate::json::{Document, Dump};
use crate::render::{Explainer, Reference};
use crate::repair::Repaired;
use crate::{Error, ErrorKind, Limits, Result};

/// What can be done with a save of any format.
///
/// Only [`declaration`](Self::declaration) must be written. Override what the format knows better,
/// and the other methods follow: with a [`verify`](Self::verify) of your own, `set` refuses values
/// that it finds damaged, and `repair` reports its verdict. Options are fields of the type, which
/// [`flags`](Self::flags) offers to a command.
///
/// Damage is reported in findings where a method has them. Otherwise it is an error, as are failed
/// I/O and exceeded limits.
///
/// ```
/// use savespec::save::{Declaration, SaveFormat, Source, Verification};
/// use savespec::{Finding, Format, Limits, Result};
///
/// #[savespec::format]
/// #[brw(little, magic = b"GOLD")]
/// struct Purse(u32);
///
/// struct Purses;
///
/// impl SaveFormat for Purses {
///     fn declaration(&self) -> Declaration {
///         Declaration::of::<Purse>("purse", "purse of gold")
///     }
///
///     fn verify(&self, source: &Source, limits: &Limits) -> Result<Verification> {
///         let mut verification = self.declaration().verify(source, limits)?;
///         if Purse::from_bytes(&source.read(limits)?).is_ok_and(|purse| purse.0 > 9999) {
///             verification.findings.push(Finding::error("too-rich", "the game allows 9999"));
///         }
///         Ok(verification)
///     }
/// }
///
/// let source = Source::memory(Purse(10_000).to_bytes()?);
/// assert!(!Purses.inspect(&source, &Limits::DEFAULT)?.verification.is_sound());
/// # Ok::<(), savespec::Error>(())
/// ```
pub trait SaveFormat: Any + Send + Sync {
    /// The declared type of its files, with the format's name and title.
    fn declaration(&self) -> Declaration;

    /// The name in `--format` and in JSON.
    fn name(&self) -> &'static str {
        self.declaration().name
    }

    /// What its files are, in a few words.
    fn title(&self) -> &'static str {
        self.declaration().title
    }

    /// Its options.
    fn flags(&mut self) -> Vec<Flag<'_>> {
        Vec::new()
    }

    /// Whether its files may be of any length, rather than within [`Limits::max_file`].
    fn is_streamed(&self) -> bool {
        false
    }

    /// Whether a search through a folder lists this file, where a save consists of several.
    fn stands_for_its_save(&self, _source: &Source) -> bool {
        true
    }

    /// How sure it is that a file is one of its own. By default magics and checksums tell.
    ///
    /// # Errors
    /// Failed I/O.
    fn claim(&self, source: &Source, limits: &Limits) -> Result<Claim> {
        self.declaration().layout.claim(source, self.name(), limits)
    }

    /// Checks everything.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    fn verify(&self, source: &Source, limits: &Limits) -> Result<Verification> {
        self.declaration().layout.verify(&source.read(limits)?, limits)
    }

    /// Tells what is in the save.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    fn inspect(&self, source: &Source, limits: &Limits) -> Result<Inspection> {
        let verification = self.verify(source, limits)?;
        let overview = self.declaration().layout.overview(&source.read(limits)?, limits);
        Ok(Inspection::new(verification, overview.into_iter().collect(), Document::NULL))
    }

    /// Gives `explainer` every byte of the file with its field.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    fn explain(
        &self,
        source: &Source,
        limits: &Limits,
        explainer: &mut Explainer<'_>,
    ) -> Result<()> {
        self.declaration().layout.explain(&source.read(limits)?, limits, explainer)
    }

    /// The file as JSON that a person can edit.
    ///
    /// # Errors
    /// If the file does not parse.
    fn data(&self, source: &Source, limits: &Limits) -> Result<Document> {
        self.declaration().layout.data(&source.read(limits)?, limits)
    }

    /// What `get` and `diff` show: the [`data`](Self::data), and any views of it that a dump has no
    /// use for.
    ///
    /// # Errors
    /// If the file does not parse.
    fn values(&self, source: &Source, limits: &Limits) -> Result<Document> {
        self.data(source, limits)
    }

    /// Writes the [`data`](Self::data) in its [envelope](Dump).
    ///
    /// # Errors
    /// If the file does not parse. Nothing is written then.
    fn dump(&self, source: &Source, limits: &Limits, out: &mut dyn Write) -> Result<()> {
        Dump::write(self.name(), self.data(source, limits)?, out)
    }

    /// The file that the `data` of a dump describes, with lengths and checksums computed.
    ///
    /// # Errors
    /// A wrong edit, with its JSON path.
    fn build(&self, data: &Document, limits: &Limits) -> Result<Built> {
        self.declaration().layout.build(data, limits)
    }

    /// Works out the file with new values in the `data` of its dump. Nothing is written.
    ///
    /// # Errors
    /// A wrong key or value, or a file that is damaged or would become so.
    fn set(&self, source: &Source, limits: &Limits, values: &[Assignment]) -> Result<Change> {
        Edited::of(self, source, limits, values)?.into_change()
    }

    /// The codes that its own checks give to findings, each with its meaning.
    fn finding_codes(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// The reference page, drawn from the declarations.
    ///
    /// # Errors
    /// If one of its examples cannot be written, which is a bug.
    fn reference(&self) -> Result<Reference> {
        Ok(self.declaration().layout.reference(self.title()))
    }

    /// The Kaitai Struct descriptions of its files, each with its name. The first is the main one.
    ///
    /// # Errors
    /// [`ErrorKind::Unsupported`] if Kaitai cannot say what the declaration does.
    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![(self.name(), self.declaration().layout.kaitai(self.name())?)])
    }

    /// The payload that its options select.
    ///
    /// # Errors
    /// If there is no such payload, or it is damaged.
    fn extract(&self, _source: &Source, _limits: &Limits) -> Result<Built> {
        let message = "this format names no payload; `get` prints any of its values";
        Err(Error::new(ErrorKind::Absent, message))
    }

    /// Works out how to mend the save, by default with [`repair`](crate::repair::repair). Nothing
    /// is written.
    ///
    /// # Errors
    /// If nothing can be rescued, or if an option lacks a choice that only the owner can make.
    fn repair(&self, source: &Source, limits: &Limits) -> Result<Change> {
        let read = source.read(limits)?;
        let repaired = self.declaration().layout.repair(&read, limits)?;
        mended(self, source, &read, repaired, limits)
    }

    /// Works out the file with its content as it is, and its checksums computed anew.
    ///
    /// # Errors
    /// If the content cannot be read.
    fn reseal(&self, source: &Source, limits: &Limits) -> Result<Change> {
        let read = source.read(limits)?;
        let resealed = self.declaration().layout.reseal(&read, limits)?;
        mended(self, source, &read, resealed, limits)
    }
}

fn mended<F: SaveFormat + ?Sized>(
    format: &F,
    source: &Source,
    read: &[u8],
    repaired: Repaired,
    limits: &Limits,
) -> Result<Change> {
    let new = source.with_content_of(Source::memory(repaired.bytes.as_slice()));
    let result = format.verify(&new, limits)?;
    let file = NewFile::new(source, Some(read), Some(repaired.bytes));
    let mut change = Change::new(vec![file], result)?;
    repaired.steps.iter().for_each(|step| change.did(step));
    repaired.losses.iter().for_each(|loss| change.lose(loss));
    Ok(change)
}
