//! Taking a save out of its containers, and putting it back.

pub(super) mod lz;
pub(super) mod run_lengths;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::take;

use savespec::{Error, ErrorKind, Format, Limits, Options, Packed, Result, Variants};

use super::layout::containers::{Container, NoCashSave, RetronSave, RzipChunk};

/// The most bytes that are unpacked or searched for a medium, which is eight times the largest.
pub(super) const LARGEST_CONTENT: usize = 1 << 20;
/// Nobody compresses a compressed save again, but a file could hold itself.
const MOST_LAYERS: usize = 3;

/// A file without its containers.
pub(super) struct Unpacked {
    /// The outermost first, each without its content.
    pub containers: Vec<Container>,
    pub content: Vec<u8>,
    /// What the content is, if it starts as a container does and cannot be unpacked.
    pub obstacle: Option<String>,
}

pub(super) fn unpack(file: &[u8]) -> Unpacked {
    let mut unpacked = Unpacked { containers: Vec::new(), content: file.into(), obstacle: None };
    while unpacked.containers.len() < MOST_LAYERS {
        match Container::open(&unpacked.content) {
            Ok((container, content)) => {
                unpacked.containers.push(container);
                unpacked.content = content;
            }
            Err(error) => {
                // An error without a path is that of the magic.
                let is_damage = !error.path().is_empty() && error.kind() != ErrorKind::Limit;
                unpacked.obstacle = is_damage
                    .then(|| format!("an emulator's save that cannot be unpacked ({error})"));
                break;
            }
        }
    }
    unpacked
}

/// The file that has `content` inside these containers.
pub(super) fn pack(containers: &[Container], content: Vec<u8>) -> Result<Vec<u8>> {
    if containers.len() > MOST_LAYERS {
        let expected = format_args!("at most {MOST_LAYERS} containers");
        return Err(Error::mismatch(ErrorKind::Length, expected, containers.len()));
    }
    containers.iter().rev().try_fold(content, |content, container| container.around(content))
}

fn check_unpacked(len: usize, limit: usize) -> Result<usize> {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = limit;
    limits.check_payload("the decompressed data", len as u64)
}

/// The options for a container whose checksum is the usual one, or is not.
pub(super) fn options(is_sealed: bool) -> Options<'static> {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = LARGEST_CONTENT;
    Options::DEFAULT.limits(limits).args(if is_sealed { &[1] } else { &[0] })
}

impl Container {
    /// The container without its content, and the content.
    fn open(file: &[u8]) -> Result<(Self, Vec<u8>)> {
        let read = |is_sealed| Self::from_bytes_with(file, &options(is_sealed));
        let mut container = read(true).or_else(|_| read(false))?;
        let content: Vec<u8> = container.pieces().into_iter().flat_map(take).collect();
        let stated = match &container {
            Self::Retroarch(rzip) => rzip.total,
            Self::Retron5(retron) => retron.unpacked_len.into(),
            _ => return Ok((container, content)),
        };
        if stated != content.len() as u64 {
            let expected = format_args!("{stated} bytes of content");
            let error = Error::mismatch(ErrorKind::Length, expected, content.len());
            return Err(error.within(container.variant_name()));
        }
        Ok((container, content))
    }

    /// The places of its content, in order.
    fn pieces(&mut self) -> Vec<&mut Vec<u8>> {
        let only = match self {
            Self::Retroarch(rzip) => {
                return rzip.chunks.iter_mut().map(|chunk| &mut chunk.bytes.content).collect();
            }
            Self::Nocash(file) => match &mut file.save {
                NoCashSave::Stored(save) => save,
                NoCashSave::RunLengths { bytes } => &mut bytes.content,
                NoCashSave::Lz(packed) => &mut packed.content,
            },
            Self::Gameshark(file) => &mut file.save,
            Self::GamesharkSp(file) => &mut file.save,
            Self::Retron5(file) => match &mut file.save {
                RetronSave::Stored(save) => save,
                RetronSave::Zlib(packed) => &mut packed.content,
            },
        };
        [only].into()
    }

    /// Its file with that content. Compressed bytes are kept as they were if they still say the same.
    fn around(&self, content: Vec<u8>) -> Result<Vec<u8>> {
        if content.len() > LARGEST_CONTENT {
            let expected = format_args!("at most {LARGEST_CONTENT} bytes in a container");
            return Err(Error::mismatch(ErrorKind::Length, expected, content.len()));
        }
        // An edited chunk size must be refused before the content is cut by it.
        self.to_bytes_with(&options(self.is_sealed()))?;
        let mut filled = self.clone();
        let mut piece_size = content.len();
        match &mut filled {
            Self::Retroarch(rzip) => {
                piece_size = rzip.chunk_size as usize;
                rzip.total = content.len() as u64;
                let empty = RzipChunk { bytes: Packed::new(Vec::new()) };
                rzip.chunks.resize(content.len().div_ceil(piece_size), empty);
            }
            Self::Retron5(retron) => retron.unpacked_len = content.len() as u32,
            _ => {}
        }
        for (place, piece) in filled.pieces().into_iter().zip(content.chunks(piece_size.max(1))) {
            *place = piece.into();
        }
        filled.to_bytes_with(&options(self.is_sealed()))
    }

    /// Whether it has no checksum but the usual one for its content.
    pub(super) fn is_sealed(&self) -> bool {
        match self {
            Self::Gameshark(file) => file.checksum.is_none(),
            Self::GamesharkSp(file) => file.checksum.is_none(),
            Self::Retron5(file) => file.checksum.is_none(),
            Self::Retroarch(_) | Self::Nocash(_) => true,
        }
    }

    /// Whether programs that import it expect each word of EEPROM backwards.
    pub(super) fn has_swapped_words(&self) -> bool {
        matches!(self, Self::Gameshark(_) | Self::GamesharkSp(_))
    }

    /// Whether its own program may refuse it for its checksum.
    pub(super) fn is_damaged(&self) -> bool {
        matches!(self, Self::Retron5(_)) && !self.is_sealed()
    }

    /// Lets the checksum of a damaged container be computed anew.
    pub(super) fn mend(&mut self) {
        if let Self::Retron5(file) = self {
            file.checksum = None;
        }
    }

    /// What its owner knows it as.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Retroarch(_) => "RetroArch",
            Self::Nocash(_) => "no$gba",
            Self::Gameshark(_) => "GameShark",
            Self::GamesharkSp(_) => "GameShark SP",
            Self::Retron5(_) => "Retron 5",
        }
    }
}
