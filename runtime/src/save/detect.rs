//! Telling the format of a file, through any wrappers.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::{Inspection, SaveFormat, Source, Verification, wrap};
use crate::json::Document;
use crate::{Error, ErrorKind, Escaped, Limits, Result};

/// How sure a format is that a file is one of its own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Claim {
    /// Nothing speaks for it.
    No,
    /// It belongs to a related program; the text says which.
    Relative(String),
    /// Only its name, or the lack of any fault, speaks for it.
    Possible,
    /// It lacks the usual signs, but has enough others.
    Likely,
    /// No other format needs to be asked.
    Certain,
}

/// A save that was recognised.
#[derive(Clone)]
#[non_exhaustive]
pub struct Save<'a> {
    /// Its format.
    pub format: &'a dyn SaveFormat,
    /// Its bytes, out of any wrappers. A [`Change`](super::Change) puts them back in.
    pub source: Source,
}

impl<'a> Save<'a> {
    /// A file that is taken for a save of this format as it is.
    pub fn new(format: &'a dyn SaveFormat, source: Source) -> Self {
        Self { format, source }
    }

    /// The same file on its own, even where the save consists of several.
    #[must_use]
    pub fn alone(&self) -> Self {
        Self::new(self.format, self.source.alone())
    }

    /// [`SaveFormat::verify`], with what there is to say about the wrappers.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    pub fn verify(&self, limits: &Limits) -> Result<Verification> {
        let mut verification = self.format.verify(&self.source, limits)?;
        wrap::report(&self.source, &mut verification);
        Ok(verification)
    }

    /// [`SaveFormat::inspect`], with what there is to say about the wrappers.
    ///
    /// # Errors
    /// Failed I/O or an exceeded limit.
    pub fn inspect(&self, limits: &Limits) -> Result<Inspection> {
        let mut inspection = self.format.inspect(&self.source, limits)?;
        wrap::report(&self.source, &mut inspection.verification);
        Ok(inspection)
    }

    /// [`SaveFormat::data`].
    ///
    /// # Errors
    /// If the file does not parse.
    pub fn data(&self, limits: &Limits) -> Result<Document> {
        self.format.data(&self.source, limits)
    }
}

impl fmt::Debug for Save<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Save").field(&self.format.name()).field(&self.source).finish()
    }
}

/// The save in a file, whose format is told from its content. It may be inside gzip or zip, or
/// written out as hex text. Where two formats fit equally well, the first is taken.
///
/// # Errors
/// As [`detect_all`], or [`ErrorKind::Usage`] for an archive with several saves.
pub fn detect<'a>(
    formats: &[&'a dyn SaveFormat],
    source: &Source,
    limits: &Limits,
) -> Result<Save<'a>> {
    let mut saves = detect_all(formats, source, limits)?;
    if saves.len() > 1 {
        let message = format_args!("this archive has {} saves", saves.len());
        return Err(Error::new(ErrorKind::Usage, message));
    }
    Ok(saves.remove(0))
}

/// The saves in a file, of which there is at least one. Only an archive can have more.
///
/// # Errors
/// [`ErrorKind::Unsupported`] for a foreign file, failed I/O, or an exceeded limit.
pub fn detect_all<'a>(
    formats: &[&'a dyn SaveFormat],
    source: &Source,
    limits: &Limits,
) -> Result<Vec<Save<'a>>> {
    let (claim, format) = strongest_claim(formats, source, limits)?;
    let as_it_is = format.map(|format| vec![Save::new(format, source.clone())]);
    match (claim, as_it_is) {
        (Claim::Likely | Claim::Certain, Some(saves)) => Ok(saves),
        (Claim::Possible, Some(saves)) => {
            Ok(saves_inside(formats, source, limits).unwrap_or(saves))
        }
        (Claim::Relative(what), _) => Err(unsupported(&what)),
        _ => saves_inside(formats, source, limits),
    }
}

/// The saves in a file that is known to be of `format`, even if nothing in it shows that.
///
/// # Errors
/// Failed I/O or an exceeded limit.
pub fn detect_as<'a>(
    format: &'a dyn SaveFormat,
    source: &Source,
    limits: &Limits,
) -> Result<Vec<Save<'a>>> {
    match detect_all(&[format], source, limits) {
        Err(error) if error.kind() == ErrorKind::Unsupported => {}
        found => return found,
    }
    Ok(match wrap::unwrap(source, limits).ok().flatten().as_deref() {
        Some([only]) => detect_as(format, &wrap::checked(only.clone())?, limits)?,
        _ => vec![Save::new(format, source.clone())],
    })
}

fn strongest_claim<'a>(
    formats: &[&'a dyn SaveFormat],
    source: &Source,
    limits: &Limits,
) -> Result<(Claim, Option<&'a dyn SaveFormat>)> {
    let mut strongest = (Claim::No, None);
    for &format in formats {
        match format.claim(source, limits)? {
            Claim::Certain => return Ok((Claim::Certain, Some(format))),
            claim if claim > strongest.0 => strongest = (claim, Some(format)),
            _ => {}
        }
    }
    Ok(strongest)
}

fn saves_inside<'a>(
    formats: &[&'a dyn SaveFormat],
    source: &Source,
    limits: &Limits,
) -> Result<Vec<Save<'a>>> {
    let Some(files) = wrap::unwrap(source, limits)? else {
        return Err(foreign(formats, source));
    };
    let mut saves = Vec::new();
    for file in &files {
        match detect_all(formats, file, limits) {
            Ok(found) => saves.extend(found),
            // An archive may hold anything beside its saves.
            Err(error) if error.kind() == ErrorKind::Unsupported && files.len() > 1 => {}
            Err(error) => return Err(error),
        }
    }
    // Of a save that consists of several files, one is enough.
    if saves.len() > 1 {
        saves.retain(|save| save.format.stands_for_its_save(&save.source));
    }
    if saves.is_empty() {
        let message = format!("foreign: an archive without a save ({})", names(formats));
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    saves.into_iter().map(|save| Ok(Save::new(save.format, wrap::checked(save.source)?))).collect()
}

fn unsupported(what: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format_args!("unsupported: {what}"))
}

fn foreign(formats: &[&dyn SaveFormat], source: &Source) -> Error {
    let place = wrap::description(source).map(|wrappers| format!(" in {wrappers}"));
    let place = place.unwrap_or_default();
    let message = match wrap::other_archive(source) {
        Some(archive) => return unsupported(&format!("{archive}{place}; unpack it first")),
        None if source.len() == Ok(0) => format!("foreign: the file{place} is empty"),
        None => format!("foreign: not a save of any known format ({}){place}", names(formats)),
    };
    Error::new(ErrorKind::Unsupported, message)
}

/// The format called `name`.
///
/// # Errors
/// [`ErrorKind::Unsupported`], with the names that there are.
pub fn find<'a>(formats: &[&'a dyn SaveFormat], name: &str) -> Result<&'a dyn SaveFormat> {
    formats.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
        let name = Escaped(name.as_bytes());
        let message = format!("there is no format \"{name}\"; the formats are {}", names(formats));
        Error::new(ErrorKind::Unsupported, message)
    })
}

fn names(formats: &[&dyn SaveFormat]) -> String {
    formats.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
}
