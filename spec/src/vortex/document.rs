//! Telling saves, modes and images apart by their content.

use alloc::vec;
use alloc::vec::Vec;

use savespec::{Error, ErrorKind, Format, Limits, Options, Result};

use super::image::Plan;
use super::layout::{LoneMode, Stream};
use super::{Image, Save};

/// Four times the largest save that can exist, which is 255 modes of 255 LEDs.
pub(super) const MOST_PAYLOAD: usize = 10 << 20;
pub(super) const SMALL: Options<'static> = {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = MOST_PAYLOAD;
    Options::DEFAULT.limits(limits)
};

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
}

/// Whether a payload parses without a rest, and how many bytes of it parse.
fn fit<T: Format + Clone>(bytes: &[u8], rest: fn(&T) -> usize) -> (bool, u64) {
    let examined = Stream::<T>::examine_with(bytes, &SMALL);
    let payload = examined
        .span
        .get("payload.lz4")
        .or(examined.span.get("payload"))
        .map(|payload| payload.decoded.as_ref().map_or(payload, |decoded| &decoded.span));
    let mut read = 0;
    payload.into_iter().for_each(|payload| {
        payload.for_each_leaf("", &mut |path, leaf| {
            read += if leaf.status == savespec::span::Status::Read && !path.ends_with("rest") {
                leaf.bit_len
            } else {
                0
            }
        });
    });
    (examined.value.is_some_and(|stream| rest(stream.payload.content()) == 0), read)
}

impl Document {
    /// Takes any bytes for the kind of file that explains them best.
    ///
    /// # Errors
    /// [`ErrorKind::Limit`] if they are more than any save.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::with_extension(bytes, "")
    }

    /// [`from_bytes`](Self::from_bytes), with the file's extension for when the content leaves doubt.
    ///
    /// # Errors
    /// As `from_bytes`.
    pub fn with_extension(bytes: &[u8], extension: &str) -> Result<Self> {
        if bytes.len() > MOST_PAYLOAD {
            return Err(Error::new(
                ErrorKind::Limit,
                format_args!("no Vortex file has more than {MOST_PAYLOAD} bytes"),
            ));
        }
        let named = [Kind::Save, Kind::Mode]
            .into_iter()
            .find(|kind| kind.extension().eq_ignore_ascii_case(extension));
        let file = || {
            let is_exact = Stream::<Save>::from_bytes_with(bytes, &SMALL)
                .is_ok_and(|stream| stream.payload.content().rest.is_empty());
            if is_exact && named != Some(Kind::Mode) {
                return Kind::Save;
            }
            let fits = [
                (Kind::Mode, fit::<LoneMode>(bytes, |lone| lone.rest.len())),
                (Kind::Save, fit::<Save>(bytes, |save| save.rest.len())),
            ];
            fits.into_iter()
                .max_by_key(|&(kind, (is_exact, read))| (is_exact, named == Some(kind), read))
                .map_or(Kind::Save, |(kind, _)| kind)
        };
        let plan = Plan::of(bytes).filter(|plan| *plan != Plan::Duo10 || named.is_none());
        Ok(Self { kind: plan.map_or_else(file, Kind::Image), bytes: bytes.into(), named })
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
        match self.kind {
            Kind::Save | Kind::Image(Plan::Duo10) => Some(
                Stream::<Save>::examine_with(&self.bytes, &SMALL).value?.payload.content().clone(),
            ),
            Kind::Mode => {
                let lone = Stream::<LoneMode>::examine_with(&self.bytes, &SMALL)
                    .value?
                    .payload
                    .content()
                    .clone();
                let mut save = Save::new(vec![lone.mode]);
                (save.header.version, save.rest) = (lone.version, lone.rest);
                Some(save)
            }
            Kind::Image(_) => {
                let image = self.image()?;
                let header = image.header()?;
                let modes =
                    (1..=header.mode_count.into()).filter_map(|slot| image.mode(slot)).collect();
                Some(Save { header: header.header, modes, rest: Vec::new() })
            }
        }
    }
}
