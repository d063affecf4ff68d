//! A medium inside a file, with what emulators and flash carts wrap it in.

use alloc::vec::Vec;

use savespec::codec::Codec;
use savespec::storage::{Medium, Memory};
use savespec::{Error, ErrorKind, Format, Layout, Options, Result};

use super::blocks::Blocks;
use super::container::{self, Unpacked};
use super::layout::containers::Container;
use super::layout::{ClockTrailer, ConsoleHeader, SaveFile, SwappedWords, Unparsed};
use super::parse::{is_blank, parse};
use super::{Chip, Identity, Store, form, place, repair, size};
use savespec::wording::{count, listed};

/// A `.sav` file, or a container with one, such as a compressed save of RetroArch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// What a 3DS put in front.
    pub console_header: Option<ConsoleHeader>,
    /// Whether each word of the medium is stored backwards.
    pub is_swapped: bool,
    /// What follows the medium.
    pub filler: Filler,
    /// What mGBA put at the end.
    pub clock: Option<ClockTrailer>,
    /// What the file is packed in, the outermost first.
    pub(super) containers: Vec<Container>,
    /// What comes before the medium, apart from a header of a 3DS.
    pub(super) leading: Vec<u8>,
    /// Where those bytes start in the file, unless they are compressed.
    pub(super) content_start: Option<usize>,
    /// The chips that it may come from, the smallest first. The last is read.
    pub(super) chips: Vec<Chip>,
    pub(super) medium: Memory,
    /// The bytes of the medium that the file has.
    pub(super) present: usize,
}

/// What follows the medium in a file that is larger. A game never reaches it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filler {
    /// These bytes; none in most files.
    Bytes(Vec<u8>),
    /// This many more copies of the medium, as a read beyond the end of a chip gives them.
    Mirrors(usize),
}

impl Image {
    /// A formatted medium without any wrapping.
    ///
    /// # Errors
    /// If the chip is too small for the slots.
    pub fn new(chip: Chip, identity: Identity) -> Result<Self> {
        Ok(Self::bare(chip, Store::format(Memory::new(chip.geometry()), identity)?.into_medium()))
    }

    pub(super) fn bare(chip: Chip, medium: Memory) -> Self {
        let filler = Filler::Bytes(Vec::new());
        let chips = [chip].into();
        let present = chip.size();
        Self {
            console_header: None,
            is_swapped: false,
            filler,
            clock: None,
            containers: Vec::new(),
            leading: Vec::new(),
            content_start: Some(0),
            chips,
            medium,
            present,
        }
    }

    /// Finds the medium in a file, damaged or not. `chip` is told from the content if it is `None`.
    ///
    /// # Errors
    /// [`ErrorKind::Unsupported`] for a blank or foreign file, and [`ErrorKind::Usage`] if it is
    /// plainly from another kind of chip.
    pub fn from_bytes(file: &[u8], chip: Option<Chip>) -> Result<Self> {
        let Unpacked { containers, content, obstacle } = container::unpack(file);
        let foreign = || {
            let what = obstacle.as_deref().unwrap_or("foreign: it has no agb headers");
            Error::new(ErrorKind::Unsupported, what)
        };
        let (start, SaveFile { console_header, filler: body, clock, .. }) =
            place::locate(&content).map_err(|_| foreign())?;
        let body = &body[..];
        let found = form::block_form(body, None);
        if let (Some(chip), Some(found)) = (chip, found)
            && found.is_certain
            && found.block_size != chip.block_size()
        {
            let message = format_args!(
                "this medium has blocks of {} bytes, so it is no {chip}",
                found.block_size
            );
            return Err(Error::new(ErrorKind::Usage, message));
        }
        let for_chip = if chip.is_some() { form::block_form(body, chip) } else { found };
        let block_form = for_chip.ok_or_else(|| match is_blank(body) {
            true => Error::new(ErrorKind::Unsupported, "blank: nothing was ever saved here"),
            false => foreign(),
        })?;
        let ordered = if block_form.is_swapped { SwappedWords::encode(body) } else { body.into() };
        let chips =
            chip.map_or_else(|| size::chips(&ordered, block_form.block_size), |chip| [chip].into());
        let chip = chips[chips.len() - 1];
        let (stored, rest) = body.split_at(chip.size().min(body.len()));
        let filler = if !rest.is_empty() && rest.chunks(stored.len()).all(|copy| copy == stored) {
            Filler::Mirrors(rest.len() / stored.len())
        } else {
            Filler::Bytes(rest.into())
        };
        let medium = Memory::holding(chip.geometry(), ordered);
        let present = stored.len();
        Ok(Self {
            console_header,
            is_swapped: block_form.is_swapped,
            filler,
            clock,
            containers,
            leading: content[..start].into(),
            content_start: memchr::memmem::find(file, &content),
            chips,
            medium,
            present,
        })
    }

    /// The file, with its wrapping. A medium that was cut short gets its full size.
    ///
    /// # Errors
    /// If the console header was given too many bytes.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        container::pack(&self.containers, self.content()?)
    }

    /// The file without its containers.
    fn content(&self) -> Result<Vec<u8>> {
        let stored = self.stored();
        let parameters = self.parameters(stored.len());
        let file = SaveFile {
            console_header: self.console_header.clone(),
            filler: match &self.filler {
                Filler::Bytes(bytes) => bytes.clone(),
                Filler::Mirrors(copies) => stored.repeat(*copies),
            },
            blocks: [Unparsed(stored)].into(),
            clock: self.clock.clone(),
        };
        Ok([&self.leading[..], &file.to_bytes_with(&Options::DEFAULT.args(&parameters))?].concat())
    }

    /// Those of its file, if that has so many bytes of the medium.
    pub(super) fn parameters(&self, medium_size: usize) -> [i128; 4] {
        place::parameters(medium_size, self.console_header.is_some(), self.clock.is_some())
    }

    fn stored(&self) -> Vec<u8> {
        if self.is_swapped {
            SwappedWords::encode(self.medium.bytes())
        } else {
            self.medium.bytes().into()
        }
    }

    /// The chip, or `None` if the file could be a smaller one with padding.
    pub fn chip(&self) -> Option<Chip> {
        if let [chip] = self.chips[..] { Some(chip) } else { None }
    }

    /// The medium as a game sees it.
    pub fn medium(&self) -> &Memory {
        &self.medium
    }

    /// The identity in the global header, if that is good.
    pub fn identity(&self) -> Option<Identity> {
        Identity::of(&parse(self.block_bytes(0))?)
    }

    /// The slots, for reading; they open even if the global header is damaged.
    ///
    /// # Errors
    /// None are expected of a medium in memory.
    pub fn slots(&self) -> Result<Store<Memory>> {
        Store::scanning(Blocks::new(self.medium.clone()), self.slot_count())
    }

    /// Changes the medium through its store. The image stays as it was if that fails.
    ///
    /// # Errors
    /// Those of `change`; a damaged global header; or [`ErrorKind::Usage`] if blocks were allocated
    /// although the chip is unknown, since they might lie in padding.
    pub fn change(&mut self, change: impl FnOnce(&mut Store<Memory>) -> Result<()>) -> Result<()> {
        let message =
            "the global header is damaged, so a game would wipe the medium; repair it first";
        let identity = self.identity().ok_or_else(|| Error::new(ErrorKind::Checksum, message))?;
        identity.check_fit(self.read_chip().blocks())?;
        let mut store = self.slots()?;
        change(&mut store)?;
        let medium = store.into_medium();
        let sure = self.chips[0].size();
        if medium.bytes()[sure..] != self.medium.bytes()[sure..] {
            return Err(self.unknown_size());
        }
        self.medium = medium;
        Ok(())
    }

    /// Makes the file `len` bytes long before any trailer, by filling up with `fill` or dropping filler.
    ///
    /// # Errors
    /// [`ErrorKind::Usage`] if the medium would not fit, or if `len` is `None`, for no filler at
    /// all, and the chip is unknown.
    pub fn pad(&mut self, len: Option<usize>, fill: u8) -> Result<()> {
        let size = self.medium.geometry().size;
        let filler = match len.unwrap_or(size).checked_sub(size) {
            Some(0) | None if self.chip().is_none() && len != Some(size) => {
                return Err(self.unknown_size());
            }
            Some(filler) => filler,
            None => {
                let message = format_args!(
                    "the medium alone has {}, and its saves lie at its end",
                    count(size, "byte")
                );
                return Err(Error::new(ErrorKind::Usage, message));
            }
        };
        self.filler = Filler::Bytes(alloc::vec![fill; filler]);
        Ok(())
    }

    /// The same file, read as a dump of `chip`.
    pub(super) fn as_chip(&self, chip: Chip) -> Result<Self> {
        if chip == self.read_chip() {
            return Ok(Self { chips: [chip].into(), ..self.clone() });
        }
        Self::from_bytes(&self.to_bytes()?, Some(chip))
    }

    fn unknown_size(&self) -> Error {
        let message = format_args!(
            "the size of the medium cannot be told, since no data is saved on it: it may be {}; \
             say which with --medium",
            listed(&self.chips, "or")
        );
        Error::new(ErrorKind::Usage, message)
    }

    pub(super) fn read_chip(&self) -> Chip {
        self.chips[self.chips.len() - 1]
    }

    pub(super) fn block_bytes(&self, block: u16) -> &[u8] {
        let size = self.read_chip().block_size();
        &self.medium.bytes()[usize::from(block) * size..][..size]
    }

    /// The offset of a block in the file, or in its content if that is compressed.
    pub(super) fn offset(&self, block: u16) -> u64 {
        (self.content_start.unwrap_or(0) + self.offset_in_content(block)) as u64
    }

    pub(super) fn offset_in_content(&self, block: u16) -> usize {
        let header = self.console_header.as_ref().and(ConsoleHeader::SIZE).unwrap_or(0);
        self.leading.len() + header + usize::from(block) * self.read_chip().block_size()
    }

    /// From the global header or, failing that, from the others; never more than fit.
    pub(super) fn slot_count(&self) -> u8 {
        let blocks = self.read_chip().blocks();
        let from_headers = || {
            let all: Vec<_> =
                (0..blocks as u16).map(|block| parse(self.block_bytes(block))).collect();
            size::slots_from_headers(&all)
        };
        let identity = self.identity().or_else(|| repair::global::recover(self.block_bytes(0)));
        let slots = identity
            .map(|identity| identity.slots)
            .filter(|slots| usize::from(*slots) + 2 <= blocks);
        slots.unwrap_or_else(from_headers).min((blocks - 2).try_into().unwrap_or(u8::MAX))
    }
}
