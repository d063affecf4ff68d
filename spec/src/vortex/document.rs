//! Telling saves, modes and images apart by their content.

use alloc::vec;
use alloc::vec::Vec;

use savespec::codec::{Codec, Lz4Block};
use savespec::span::{Span, Status};
use savespec::{Error, ErrorKind, Examined, Format, Keep, Layout, Limits, Options, Result};

use super::layout::{LoneMode, Stream};
use super::plan::Plan;
use super::salvage::Frame;
use super::{Image, Save};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Save,
    Mode,
    Image(Plan),
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Save => "save",
            Self::Mode => "mode",
            Self::Image(_) => "storage",
        }
    }

    pub fn extension(self) -> &'static str {
        if self == Self::Mode { "vtxmode" } else { "vortex" }
    }
}

/// A file of any kind, damaged or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    pub(super) kind: Kind,
    pub(super) bytes: Vec<u8>,
    /// The kind that its extension names.
    pub(super) named: Option<Kind>,
    pub(super) limits: Limits,
}

/// Whether a payload is exactly a `T`, and how many of its bits parse. `rest` is the field of `T`
/// that takes whatever is left.
fn fit<T: Format>(payload: &[u8], options: &Options<'_>, rest: &str) -> (bool, u64) {
    let examined = T::examine_with(payload, &options.keep(Keep::Compact));
    let fields = examined.span.fields.iter().filter(|field| field.name != rest);
    let read = fields.map(bits_read).sum();
    (examined.value.is_some() && read == payload.len() as u64 * 8, read)
}

fn bits_read(span: &Span) -> u64 {
    let is_read_leaf = span.fields.is_empty() && span.status == Status::Read;
    if is_read_leaf { span.bit_len } else { span.parts().map(|part| bits_read(&part)).sum() }
}

/// Whether a file that is no image holds a save or a mode. `named` is what its extension says.
fn kind_of_file(payload: &[u8], named: Option<Kind>, options: &Options<'_>) -> Kind {
    let is_exact_save =
        Save::from_bytes_with(payload, options).is_ok_and(|save| save.rest.is_empty());
    if is_exact_save && named != Some(Kind::Mode) {
        return Kind::Save;
    }
    let rank = |kind, (is_exact, read)| (is_exact, named == Some(kind), read);
    let as_mode = rank(Kind::Mode, fit::<LoneMode>(payload, options, LoneMode::FIELDS.rest.name()));
    let as_save = rank(Kind::Save, fit::<Save>(payload, options, Save::FIELDS.rest.name()));
    if as_mode > as_save { Kind::Mode } else { Kind::Save }
}

/// As much of the payload of a file as there is. One that does not decompress is empty.
fn payload(file: &[u8], limits: &Limits) -> Result<Vec<u8>> {
    let Some(frame) = Frame::of(file) else { return Ok(Vec::new()) };
    if !frame.flags.compressed() {
        return Ok(frame.stored.into());
    }
    match Lz4Block::decode(frame.stored, None, limits.max_payload) {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        unpacked => Ok(unpacked.unwrap_or_default()),
    }
}

impl Document {
    /// Takes any bytes for the kind of file that explains them best.
    ///
    /// # Errors
    /// [`ErrorKind::Limit`] if they, or what they decompress to, are beyond the default limits.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, "", &Limits::DEFAULT)
    }

    /// [`from_bytes`](Self::from_bytes) with other limits, and with the file's extension for when
    /// the content leaves doubt.
    ///
    /// # Errors
    /// An exceeded limit.
    pub fn from_bytes_with(bytes: &[u8], extension: &str, limits: &Limits) -> Result<Self> {
        limits.check_file(bytes.len() as u64)?;
        let payload = payload(bytes, limits)?;
        let options = Options::DEFAULT.limits(*limits);
        let named = [Kind::Save, Kind::Mode]
            .into_iter()
            .find(|kind| kind.extension().eq_ignore_ascii_case(extension));
        let file = || kind_of_file(&payload, named, &options);
        let plan = Plan::of(bytes).filter(|plan| *plan != Plan::Duo10 || named.is_none());
        Ok(Self {
            kind: plan.map_or_else(file, Kind::Image),
            bytes: bytes.into(),
            named,
            limits: *limits,
        })
    }

    /// Other bytes under the same name and limits.
    pub(super) fn with_bytes(&self, bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, self.named.map_or("", Kind::extension), &self.limits)
    }

    /// The stream at its start.
    pub(super) fn examine<T: Format + Clone>(&self) -> Examined<Stream<T>> {
        Stream::examine_with(&self.bytes, &Options::DEFAULT.limits(self.limits).keep(Keep::Compact))
    }

    /// Its bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it is one mode on its own.
    pub fn is_mode(&self) -> bool {
        self.kind == Kind::Mode
    }

    /// The image, if it is one.
    pub fn image(&self) -> Option<Image> {
        if let Kind::Image(plan) = self.kind {
            Some(Image { plan, bytes: self.bytes.clone() })
        } else {
            None
        }
    }

    /// What it holds. A lone mode gets the default settings of its device.
    ///
    /// # Errors
    /// The first damage.
    pub fn save(&self) -> Result<Save> {
        if let Some(damage) = self.check(None).into_iter().find(savespec::Finding::is_error) {
            let message = format_args!("{}; try `savespec repair`", damage.message);
            return Err(Error::new(ErrorKind::Inconsistent, message)
                .at(damage.offset)
                .within(&damage.field));
        }
        self.content().ok_or_else(|| Error::new(ErrorKind::Inconsistent, "it does not parse"))
    }

    /// What parses, whatever its hashes say. Of an image, the counted modes that verify.
    pub(super) fn content(&self) -> Option<Save> {
        let Some(image) = self.slotted() else { return self.as_file().save };
        let header = image.header()?;
        let modes = (1..=header.mode_count.into()).filter_map(|slot| image.mode(slot)).collect();
        Some(Save { header: header.header, modes, rest: Vec::new() })
    }

    /// The image, unless it is of the oldest Duos, which hold one stream as a file does.
    pub(super) fn slotted(&self) -> Option<Image> {
        self.image().filter(|image| image.plan != Plan::Duo10)
    }

    pub(super) fn as_file(&self) -> Reading {
        if self.kind == Kind::Mode {
            Reading::of(self.examine(), |LoneMode { version, mode, rest }| {
                let mut save = Save::new(vec![mode]);
                (save.header.version, save.rest) = (version, rest);
                save
            })
        } else {
            Reading::of(self.examine(), |save| save)
        }
    }
}

/// One stream, with a lone mode taken for a save.
pub(super) struct Reading {
    pub save: Option<Save>,
    pub span: Span,
    pub errors: Vec<Error>,
}

impl Reading {
    fn of<T: Format + Clone>(examined: Examined<Stream<T>>, as_save: fn(T) -> Save) -> Self {
        let save = examined.value.map(|stream| as_save(stream.payload.into_content()));
        Self { save, span: examined.span, errors: examined.errors }
    }
}
