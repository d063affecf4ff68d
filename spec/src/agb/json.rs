//! An image as JSON: its wrapping, and its blocks by number.
//!
//! A key such as `5..60` stands for equal blocks, and bad blocks are bytes. The CRC-32s of a save
//! cover other blocks, so no declaration can compute them; they are left out and computed here.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use savespec::checksum::{Checksum, Crc32};
use savespec::json::Document;
use savespec::storage::Memory;
use savespec::{Error, ErrorKind, Escaped, Layout, Limits, Options, Result, Variants};

use crate::agb::blocks::Blocks;
use crate::agb::chain::Part;
use crate::agb::layout::{Block, Body, Kind, SlotHeader, State};
use crate::agb::outlook::STALE_SIGNATURE;
use crate::agb::parse::parse;
use crate::agb::{Chip, Filler, Image};
use crate::filler;
use savespec::save::Built;
use savespec::wording::listed;

fn crc_key(part: Part) -> &'static str {
    match part {
        Part::Data => SlotHeader::FIELDS.data_crc.name(),
        Part::Metadata => SlotHeader::FIELDS.metadata_crc.name(),
    }
}

/// The fields of the slot header in the JSON of a block, if it holds one.
fn header_fields(block: &mut Document) -> Option<&mut Document> {
    let variant = Kind::Slot.variant_name();
    block.get_mut(Block::FIELDS.body.name())?.get_mut(variant).filter(|it| it.is_object())
}

pub(super) fn dump(image: &Image) -> Result<Document> {
    let mut medium = Blocks::new(image.medium.clone());
    let mut blocks = Vec::new();
    let indices: Vec<_> = (0..medium.count as u16).collect();
    for run in indices.chunk_by(|a, b| image.block_bytes(*a) == image.block_bytes(*b)) {
        let index = run[0];
        let bytes = image.block_bytes(run[0]);
        let block = parse(bytes).filter(|_| bytes.iter().any(|&byte| byte != 0));
        let mut json = block.as_ref().map_or_else(|| filler::to_json(bytes), Document::of);
        let header =
            block.and_then(Block::into_slot_header).filter(|header| header.state == State::Valid);
        if let (Some(header), Some(fields)) = (header, header_fields(&mut json)) {
            for part in Part::BOTH {
                if Crc32::compute(&medium.follow(&header, part)?.bytes) == part.claim(&header).2 {
                    fields.remove(crc_key(part));
                }
            }
        }
        let key = if run.len() == 1 {
            index.to_string()
        } else {
            format!("{index}..{}", usize::from(index) + run.len())
        };
        blocks.push((key, json));
    }
    let containers = image.containers.iter().map(Document::of);
    let entries = [
        ("medium", Some(image.read_chip().name().into())),
        ("containers", (!image.containers.is_empty()).then(|| containers.collect())),
        ("leading", (!image.leading.is_empty()).then(|| filler::to_json(&image.leading))),
        ("console_header", image.console_header.as_ref().map(Document::of)),
        ("swapped", image.is_swapped.then_some(true.into())),
        ("blocks", Some(Document::from_iter(blocks))),
        match &image.filler {
            Filler::Bytes(bytes) => ("filler", (!bytes.is_empty()).then(|| filler::to_json(bytes))),
            Filler::Mirrors(copies) => ("mirrors", Some((*copies).into())),
        },
        ("clock", image.clock.as_ref().map(Document::of)),
    ];
    Ok(entries.into_iter().filter_map(|(key, value)| Some((key, value?))).collect())
}

pub(super) fn build(data: &Document, limits: &Limits) -> Result<Built> {
    data.check_keys(&[
        "medium",
        "containers",
        "leading",
        "console_header",
        "swapped",
        "blocks",
        "filler",
        "mirrors",
        "clock",
    ])?;
    let chip = data["medium"].as_str().and_then(Chip::named).ok_or_else(|| {
        Error::new(ErrorKind::Json, format_args!("expected {}", listed(Chip::ALL, "or")))
            .within("medium")
    })?;
    let mut builder = Builder {
        blocks: Blocks::new(Memory::new(chip.geometry())),
        is_given: vec![false; chip.blocks()],
        unsealed: Vec::new(),
    };
    let entries = data["blocks"]
        .entries()
        .ok_or_else(|| Error::new(ErrorKind::Json, "expected an object").within("blocks"))?;
    for (key, json) in entries {
        builder
            .put(key, json, limits)
            .map_err(|error| error.within(format_args!("blocks.{}", Escaped(key.as_bytes()))))?;
    }
    let mut notes = builder.seal()?;

    let mut image = Image::bare(chip, builder.blocks.medium);
    (image.console_header, image.clock) =
        (data.optional("console_header")?, data.optional("clock")?);
    image.containers = data.optional("containers")?.unwrap_or_default();
    if let Some(leading) = data.get("leading") {
        image.leading =
            filler::from_json(leading, limits).map_err(|error| error.within("leading"))?;
    }
    notes.extend(image.console_header.as_ref().map(|_| STALE_SIGNATURE.into()));
    image.is_swapped = data.optional("swapped")?.unwrap_or(false);
    image.filler = match (data.optional::<u8>("mirrors")?, data.get("filler")) {
        (Some(_), Some(_)) => {
            return Err(Error::new(ErrorKind::Json, "a file has mirrors or a filler, not both")
                .within("filler"));
        }
        (Some(copies), None) => Filler::Mirrors(copies.into()),
        (None, filler) => Filler::Bytes(
            filler
                .map_or(Ok(Vec::new()), |json| filler::from_json(json, limits))
                .map_err(|error| error.within("filler"))?,
        ),
    };
    Ok(Built::new(image.to_bytes()?, notes))
}

struct Builder {
    blocks: Blocks<Memory>,
    /// For each block, whether a key has named it.
    is_given: Vec<bool>,
    /// The headers that lack the CRC-32 of a part.
    unsealed: Vec<(u16, Part)>,
}

impl Builder {
    fn range(&mut self, key: &str) -> Result<Range<u16>> {
        let number = |text: &str| text.parse::<u16>().ok();
        let range = match key.split_once("..") {
            Some((start, end)) => number(start).zip(number(end)),
            None => number(key).map(|block| (block, block.saturating_add(1))),
        };
        let count = self.blocks.count;
        let fits = |(start, end): &(u16, u16)| start < end && usize::from(*end) <= count;
        let (start, end) = range.filter(fits).ok_or_else(|| {
            let message = format_args!("expected a block or a range START..END, below {count}");
            Error::new(ErrorKind::Json, message)
        })?;
        for block in start..end {
            if core::mem::replace(&mut self.is_given[usize::from(block)], true) {
                let message = format_args!("another key names block {block} too");
                return Err(Error::new(ErrorKind::Json, message));
            }
        }
        Ok(start..end)
    }

    fn put(&mut self, key: &str, json: &Document, limits: &Limits) -> Result<()> {
        let range = self.range(key)?;
        let size = self.blocks.size;
        let bytes = if json.as_str().is_some() || json.get("fill").is_some() {
            filler::from_json(json, limits)?
        } else {
            let mut json = json.clone();
            if let Some(fields) = header_fields(&mut json) {
                for part in Part::BOTH {
                    if fields.get(crc_key(part)).is_none() {
                        self.unsealed.extend(range.clone().map(|block| (block, part)));
                        fields.insert(crc_key(part), 0);
                    }
                }
            }
            json.to::<Block>(&Options::DEFAULT)?.encode(size)?
        };
        if bytes.len() != size {
            return Err(Error::mismatch(
                ErrorKind::Json,
                format_args!("{size} bytes"),
                bytes.len(),
            ));
        }
        range.into_iter().try_for_each(|block| self.blocks.commit(block, &bytes))
    }

    /// Computes the missing CRC-32s, and returns notes on metadata that its length cuts off.
    fn seal(&mut self) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        for &(index, part) in &self.unsealed {
            let Some(mut block) = self.blocks.read(index)? else { continue };
            let Body::Slot(header) = &mut block.body else { continue };
            let crc = Crc32::compute(&self.blocks.follow(header, part)?.bytes);
            *part.crc_in(header) = crc;
            if part == Part::Metadata
                && header
                    .metadata
                    .bytes()
                    .iter()
                    .skip(header.metadata_len as usize)
                    .any(|&byte| byte != 0)
            {
                notes.push(format!(
                    "block {index} has more metadata than its metadata_len, and \
                    the game reads only that much"
                ));
            }
            self.blocks.write(index, &block)?;
        }
        Ok(notes)
    }
}
