//! What may lie around a save of any format: gzip, zip, and bytes written as text.
//!
//! A source that came out of a wrapper remembers it, so that a change can be put back in.

mod gzip;
mod zip;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use std::io::{self, Read};

use super::fingerprint::Fingerprint;
use super::{Change, HexText, NewFile, Source, Verification};
use crate::{Error, ErrorKind, Finding, Limits, Result};

/// A zip with a gzip file of hex text is as deep as people go, and an archive can hold itself.
const MOST_LAYERS: usize = 3;

/// The offset and the bytes by which archives that we do not open are known.
const OTHER_ARCHIVES: [(usize, &[u8], &str); 8] = [
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive"),
    (0, b"Rar!\x1a\x07", "a RAR archive"),
    (0, b"\xfd7zXZ\0", "an xz file"),
    (4, b"1AY&SY", "a bzip2 file"),
    (0, b"\x28\xb5\x2f\xfd", "a Zstandard file"),
    (0, b"\x04\x22\x4d\x18", "an LZ4 file"),
    (0, b"MSCF\0\0\0\0", "a cabinet archive"),
    (257, b"ustar", "a tar archive"),
];
/// All signatures lie within this many bytes.
const SIGNATURES_END: usize = 512;

/// The wrapper that a source came out of.
#[derive(Clone)]
pub(super) struct Wrapping {
    outer: Source,
    /// What `outer` held before it was unwrapped.
    read: Fingerprint,
    kind: Kind,
    /// What is wrong with the wrapper, as far as it concerns this save.
    damage: Option<Error>,
}

#[derive(Clone)]
enum Kind {
    Gzip(flate2::GzHeader),
    /// The archive, and the whole name of the save's entry.
    Zip(Arc<zip::Archive>, String),
    Text(Box<HexText>),
}

impl Kind {
    fn name(&self) -> &'static str {
        match self {
            Self::Gzip(_) => "gzip",
            Self::Zip(..) => "zip",
            Self::Text(text) => text.name(),
        }
    }
}

impl Source {
    /// Whether it came out of gzip, zip or hex text.
    pub fn is_wrapped(&self) -> bool {
        self.wrapping.is_some()
    }

    /// Whether it starts as an archive or a compressed file of a well-known kind does.
    pub fn is_archive(&self) -> bool {
        let is_gzip = self.head(gzip::MAGIC.len()).is_ok_and(|head| head == gzip::MAGIC);
        is_gzip || other_archive(self).is_some()
    }

    /// Its whole name in the archive that it came out of, with `/` after each folder.
    pub fn name_in_archive(&self) -> Option<&str> {
        let names = layers(self).filter_map(|layer| match &layer.kind {
            Kind::Zip(_, name) => Some(name.as_str()),
            _ => None,
        });
        names.last()
    }

    /// The file that has this whole name in this zip archive.
    ///
    /// # Errors
    /// If this is no archive that can be read, or it has no such file.
    pub fn entry(&self, whole_name: &str, limits: &Limits) -> Result<Self> {
        let mut files = unwrap(self, limits)?.into_iter().flatten();
        let file = files.find(|file| file.name_in_archive() == Some(whole_name));
        checked(file.ok_or_else(|| Error::new(ErrorKind::Io, "no archive has such a file"))?)
    }

    fn inside(mut self, wrapping: Wrapping) -> Self {
        self.wrapping = Some(Arc::new(wrapping));
        self
    }
}

/// The wrappers of a source, from the innermost outwards.
fn layers(source: &Source) -> impl Iterator<Item = &Wrapping> {
    core::iter::successors(source.wrapping.as_deref(), |layer| layer.outer.wrapping.as_deref())
}

/// The files inside `outer`; `None` if it is no wrapper.
pub(super) fn unwrap(outer: &Source, limits: &Limits) -> Result<Option<Vec<Source>>> {
    if layers(outer).count() >= MOST_LAYERS {
        return Ok(None);
    }
    let head = outer.head(HexText::TELLING_LEN)?;
    let wrapping = |read, kind, damage| Wrapping { outer: outer.clone(), read, kind, damage };
    Ok(if head.starts_with(gzip::MAGIC) {
        let read = Fingerprint::of_source(outer)?;
        let (header, Unpacked { content, damage }) = gzip::unpack(outer, limits)?;
        let inner = named_without_extension(content, outer);
        Some(vec![inner.inside(wrapping(read, Kind::Gzip(header), damage))])
    } else if head.starts_with(zip::MAGIC) && outer.name_in_archive().is_none() {
        let read = Fingerprint::of_source(outer)?;
        let archive = zip::Archive::open(outer, limits)?;
        let kind = |name| Kind::Zip(archive.clone(), name);
        Some(
            archive
                .files()
                .map(|(name, file)| file.inside(wrapping(read, kind(name), None)))
                .collect(),
        )
    } else if HexText::is_likely(&head) && limits.check_file(outer.len()?).is_ok() {
        let file = outer.read(limits)?;
        let text = HexText::parse(&file, limits)?;
        let (bytes, damage) = text.file(limits)?;
        let wrapping = wrapping(Fingerprint::of_bytes(&file), Kind::Text(text.into()), damage);
        Some(vec![named_without_extension(Source::memory(bytes), outer).inside(wrapping)])
    } else {
        None
    })
}

/// `game.sav.gz` holds `game.sav`.
fn named_without_extension(inner: Source, outer: &Source) -> Source {
    let name = outer.name().and_then(|name| name.to_str()?.rsplit_once('.'));
    match name {
        Some((stem, _)) => inner.named(stem),
        None => inner,
    }
}

/// Goes through a save of which detection has needed only the start, and notes any damage.
pub(super) fn checked(mut source: Source) -> Result<Source> {
    if let Some(layer) = source.wrapping.clone()
        && let (Kind::Zip(archive, name), Some(_)) = (&layer.kind, source.folder_and_name())
        && let Unpacked { content, damage: damage @ Some(_) } = archive.unpack(name)?
    {
        source = source.with_content_of(content).inside(Wrapping { damage, ..(*layer).clone() });
    }
    let mut faults = layers(&source).filter_map(|layer| layer.damage.clone());
    let limit = faults.find(|fault| fault.limit().is_some());
    drop(faults);
    limit.map_or(Ok(source), Err)
}

/// What came out of a decompressor before its end or its first fault.
struct Unpacked {
    content: Source,
    damage: Option<Error>,
}

impl Unpacked {
    /// The start of a file that is over the limit is kept too, since it tells whether it is a save.
    fn read(stream: &mut dyn Read, wrapper: &str, limits: &Limits) -> Result<Self> {
        let mut damage = None;
        let mut chunk = vec![0; 64 << 10];
        let mut len = 0;
        let content = Source::spooled(|out| {
            while damage.is_none() {
                match stream.read(&mut chunk) {
                    Ok(0) => break,
                    Ok(more) => {
                        out.write_all(&chunk[..more])?;
                        len += more as u64;
                        damage = limits.check_payload("the unpacked file", len).err();
                    }
                    Err(error) if error.raw_os_error().is_some() => return Err(error.into()),
                    Err(error) => damage = Some(damaged(wrapper, &error)),
                }
            }
            Ok(())
        })?;
        Ok(Self { content, damage })
    }
}

fn damaged(wrapper: &str, fault: &io::Error) -> Error {
    let message = match fault.kind() {
        io::ErrorKind::UnexpectedEof => format!("the {wrapper} is cut off"),
        _ => format!("the {wrapper} is damaged: {fault}"),
    };
    Error::new(ErrorKind::Encoding, message)
}

/// The wrappers of a source in words, such as "gzip in zip".
pub(super) fn description(source: &Source) -> Option<String> {
    let names: Vec<_> = layers(source).map(|layer| layer.kind.name()).collect();
    (!names.is_empty()).then(|| names.join(" in "))
}

/// What a file is, if it is an archive of a kind that is not opened.
pub(super) fn other_archive(source: &Source) -> Option<&'static str> {
    let head = source.head(SIGNATURES_END).ok()?;
    let is_there =
        |offset: usize, magic| head.get(offset..).is_some_and(|at| at.starts_with(magic));
    let known = OTHER_ARCHIVES.into_iter().chain([(0, zip::MAGIC, "a zip archive")]);
    known.into_iter().find(|&(offset, magic, _)| is_there(offset, magic)).map(|(.., name)| name)
}

/// Adds what there is to say about the wrappers of `source` to the verdict on its content.
pub(super) fn report(source: &Source, verification: &mut Verification) {
    let Some(wrappers) = description(source) else { return };
    let damage = layers(source).filter_map(|layer| layer.damage.as_ref());
    let findings = damage.map(|damage| Finding::error("wrapper", damage));
    verification.findings.splice(..0, findings);
    note_wrappers(&wrappers, verification);
}

fn note_wrappers(wrappers: &str, verification: &mut Verification) {
    verification.summary += &format!(", in {wrappers}");
    verification.outlook.insert_str(0, "Once it is unpacked: ");
}

/// Turns a change to files that came out of wrappers into a change to the outermost wrapper.
pub(super) fn wrap_again(change: &mut Change) -> Result<()> {
    let wrapped = change.files.iter().find(|file| file.target.is_wrapped());
    let Some(inner) = wrapped.map(|file| file.target.clone()) else { return Ok(()) };
    change.files.retain(|file| file.content.is_some() || file.is_changed);
    for layer in layers(&inner) {
        let is_changed = layer.damage.is_some() || change.files.iter().any(|file| file.is_changed);
        let content = if is_changed { layer.around(change)? } else { layer.outer.clone() };
        change.files = vec![NewFile::of(&layer.outer, Some(layer.read), Some(content), is_changed)];
    }
    if let Some(wrappers) = description(&inner) {
        note_wrappers(&wrappers, &mut change.result);
    }
    Ok(())
}

impl Wrapping {
    /// This wrapper with the files of `change` in it.
    fn around(&self, change: &mut Change) -> Result<Source> {
        let name = self.kind.name();
        match (&self.kind, &self.damage) {
            (Kind::Text(_), Some(damage)) => {
                return Err(damage.reworded(format_args!("correct the text first: {damage}")));
            }
            (Kind::Text(text), None) => {
                change.lost.extend(text.loss_in_rewriting(&self.outer.head(usize::MAX)?));
            }
            (_, Some(damage)) => {
                change.did(format_args!("wrote the {name} anew"));
                change.lose(format_args!(
                    "the sign that {damage}; what the save's own checks do not cover may be wrong"
                ));
            }
            (_, None) => {}
        }
        let only = || match &change.files[..] {
            [NewFile { content: Some(content), .. }] => Ok(content),
            _ => {
                let message = "holds one file, and this save has several; unpack it first";
                Err(Error::new(ErrorKind::Usage, format_args!("{name} {message}")))
            }
        };
        match &self.kind {
            Kind::Gzip(header) => gzip::pack(header, only()?),
            Kind::Zip(archive, entry) => archive.with(entry, &change.files),
            Kind::Text(text) => Ok(Source::memory(text.with_file(&only()?.head(usize::MAX)?)?)),
        }
    }
}
