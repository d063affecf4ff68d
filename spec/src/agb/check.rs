//! Findings about an image.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::storage::Memory;
use savespec::{Finding, Result};

use super::Image;
use super::bad_dump::BadDump;
use super::blocks::Blocks;
use super::chain::{Break, Part, Save};
use super::game::{self, Opening, Sight};
use super::layout::{Block, GlobalHeader, NO_BLOCK, NO_SLOT, SlotHeader, SmallBlocks, State};
use super::parse::examine;
use super::scan::{Found, Scan, Status};
use super::{codes, wrapping};
use crate::paths::{below, field_path};
use savespec::wording::{count, listed};

/// What a check of an [`Image`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// What is wrong or unusual.
    pub findings: Vec<Finding>,
    /// What a game that uses `agb_save` will do.
    pub opening: Opening,
    /// Whether it is in the form of the draft.
    pub is_draft: bool,
    pub(super) scan: Scan,
    pub(super) bad_dump: Option<BadDump>,
}

impl Survey {
    /// Whether no finding is an error.
    pub fn is_sound(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
    }
}

/// The paths in a block of the fields that describe one part of a save.
struct PartFields {
    first_block: String,
    len: String,
    crc: String,
}

impl PartFields {
    fn of(part: Part) -> Self {
        match part {
            Part::Data => Self {
                first_block: field_path!(Block: body, SlotHeader: data_block),
                len: field_path!(Block: body, SlotHeader: data_len),
                crc: field_path!(Block: body, SlotHeader: data_crc),
            },
            Part::Metadata => Self {
                first_block: field_path!(Block: body, SlotHeader: metadata_block),
                len: field_path!(Block: body, SlotHeader: metadata_len),
                crc: field_path!(Block: body, SlotHeader: metadata_crc),
            },
        }
    }
}

struct Checker<'a> {
    image: &'a Image,
    blocks: Blocks<Memory>,
    findings: Vec<Finding>,
}

impl Image {
    /// Checks every header and every save.
    ///
    /// # Errors
    /// None are expected of a medium in memory.
    pub fn check(&self) -> Result<Survey> {
        let mut blocks = Blocks::new(self.medium.clone());
        let slots = self.slot_count();
        let scan = Scan::of(&mut blocks, slots)?;
        let opening = match self.identity() {
            None => Opening::Wipes,
            Some(identity) if identity.slots != slots => Opening::Crashes,
            Some(_) => game::opening(&mut blocks, slots)?,
        };
        let is_draft = blocks.none != NO_BLOCK;
        let mut checker = Checker { image: self, blocks, findings: Vec::new() };
        let bad_dump = BadDump::of(self, &scan);
        // A file that ends too soon has a finding of its own.
        if let Some(fault) = bad_dump.filter(|fault| !matches!(fault, BadDump::Short(_))) {
            checker.findings.push(Finding::error(codes::BAD_DUMP, fault));
        }
        checker.findings.extend(wrapping::findings(self));
        checker.file(is_draft);
        checker.global_header();
        checker.idle_headers(&scan, &opening)?;
        for (slot, found) in scan.slots.iter().enumerate() {
            checker.slot(slot, found, is_draft);
            if let (Opening::Lists(sights), false) = (&opening, is_draft) {
                checker.choice(slot, found, sights[slot]);
            }
        }
        checker.sharing(&scan);
        if self.content_start.is_none() {
            // A place in compressed bytes is none in the file, so only the field tells it.
            checker.findings.iter_mut().for_each(|finding| finding.offset = 0);
        }
        Ok(Survey { findings: checker.findings, opening, is_draft, scan, bad_dump })
    }
}

impl Checker<'_> {
    /// Places a finding at a field of a block.
    fn report(&mut self, finding: Finding, block: u16, field: &str) {
        let span = examine(self.image.block_bytes(block)).span;
        let within =
            span.get(field).filter(|_| !self.image.is_swapped).map_or(0, |span| span.bytes().start);
        let path = below(&format!("{}[{block}]", field_path!(SmallBlocks: blocks)), field);
        let offset = self.within_file(self.image.offset(block) + within);
        self.findings.push(finding.at(offset, path));
    }

    /// A place in the part of the medium that the file lacks is shown at the file's end.
    fn within_file(&self, offset: u64) -> u64 {
        offset.min(self.image.offset(0) + self.image.present as u64)
    }

    /// Whether the file ends before the block does.
    fn is_missing(&self, block: u16) -> bool {
        let end = self.image.offset(block) + self.image.read_chip().block_size() as u64;
        self.within_file(end) < end
    }

    /// Why a block is bad, and in which field.
    fn fault_of(&self, block: u16) -> (String, String) {
        if self.is_missing(block) {
            return ("the file ends before this block does".into(), String::new());
        }
        let errors = examine(self.image.block_bytes(block)).errors;
        errors.first().map_or(("it is of another kind".into(), field_path!(Block: kind)), |error| {
            (error.message().into(), error.path().into())
        })
    }

    fn file(&mut self, is_draft: bool) {
        let Image { present, chips, .. } = self.image;
        let chip = self.image.read_chip();
        let end = self.image.offset(0) + *present as u64;
        if *present < chip.size() {
            let message = format!(
                "the file ends {} before its medium ({chip}) does, and saves are put at the end \
                 first",
                count(chip.size() - present, "byte")
            );
            self.findings.push(Finding::error(codes::TRUNCATED, message).at(end, ""));
        }
        if chips.len() > 1 {
            let message = format!(
                "no data is saved, so the size of the medium cannot be told: it may be {}; to \
                 store data, say which with --medium",
                listed(chips, "or")
            );
            self.findings.push(Finding::note(codes::MEDIUM_UNKNOWN, message));
        }
        if wrapping::has_order_of_3ds(self.image) {
            let message = "the words are in the order of a 3DS; in mGBA or on a flash cart the \
                game would wipe the medium, so run `savespec agb convert --word-order normal` \
                first";
            self.findings.push(Finding::warning(codes::WORD_ORDER, message));
        }
        if is_draft {
            let message = "this is the unreleased draft of the format, whose saves a game built \
                with a release calls corrupted; `savespec agb convert --form released` converts it";
            self.findings.push(Finding::warning(codes::DRAFT, message));
        }
    }

    fn global_header(&mut self) {
        match self.image.identity().map(|identity| identity.check_fit(self.blocks.count)) {
            Some(Ok(())) => {}
            Some(Err(error)) => self.report(
                Finding::error(codes::SLOT_COUNT, error.message()),
                0,
                &field_path!(Block: body, GlobalHeader: slots),
            ),
            None => {
                let (cause, field) = self.fault_of(0);
                let message = format!(
                    "the global header is damaged ({cause}), so the game will wipe all saves \
                     when it starts"
                );
                self.report(Finding::error(codes::GLOBAL_HEADER, message), 0, &field);
            }
        }
    }

    /// The header blocks that no slot keeps.
    fn idle_headers(&mut self, scan: &Scan, opening: &Opening) -> Result<()> {
        let lacks_header = |found: &Found| {
            found.kept.as_ref().is_none_or(|kept| kept.header.state == State::Ghost)
                && found.damaged_newer.is_empty()
        };
        let is_one_missed = scan.slots.iter().any(lacks_header);
        let is_wreck = |block| {
            scan.slots
                .iter()
                .flat_map(|found| &found.damaged_newer)
                .any(|damaged| damaged.block == block)
        };
        for block in (1..scan.pool()).filter(|&block| {
            scan.kept_headers().all(|kept| kept.block != block) && !is_wreck(block)
        }) {
            match self.blocks.read_header(block)? {
                None => {
                    let (cause, field) = self.fault_of(block);
                    let finding = if is_one_missed {
                        Finding::error(
                            codes::SLOT_HEADER,
                            format!("this slot header is damaged: {cause}"),
                        )
                    } else {
                        Finding::warning(
                            codes::SPARE_HEADER,
                            format!(
                                "the spare header is damaged, as after a power cut ({cause}); no \
                                 save needs it"
                            ),
                        )
                    };
                    self.report(finding, block, &field);
                }
                Some(header)
                    if usize::from(header.slot) >= scan.slots.len() && header.slot != NO_SLOT =>
                {
                    let message = format!(
                        "the header names slot {}, and the medium has {}",
                        header.slot,
                        count(scan.slots.len(), "slot")
                    );
                    let finding = if is_one_missed { Finding::error } else { Finding::warning };
                    self.report(
                        finding(codes::SLOT_NUMBER, message),
                        block,
                        &field_path!(Block: body, SlotHeader: slot),
                    );
                }
                Some(header) if scan.superseded.contains(&block) => {
                    let slot = header.slot;
                    let save = self.blocks.load(block, header)?;
                    let is_fatal = matches!(opening, Opening::Fails | Opening::Crashes)
                        && !save.metadata.is_whole
                        && save.metadata.broken.is_some();
                    let finding = if is_fatal {
                        Finding::error(
                            codes::SUPERSEDED_HEADER,
                            format!(
                                "a replaced header of slot {slot} leads to damaged metadata, and \
                                 for that the game refuses the whole medium"
                            ),
                        )
                    } else {
                        Finding::note(
                            codes::TWO_HEADERS,
                            format!(
                                "slot {slot} has a second header, as after a power cut; this one \
                                 is not used"
                            ),
                        )
                    };
                    self.report(finding, block, &field_path!(Block: body, SlotHeader: state));
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn slot(&mut self, slot: usize, found: &Found, is_draft: bool) {
        for save in found.saves().filter(|save| save.header.state != State::Empty) {
            Part::BOTH.into_iter().for_each(|part| self.chain(slot, save, part, is_draft));
        }
        match (found.status, &found.kept) {
            (Status::Older, Some(older)) => {
                let message = format!(
                    "the newest state of slot {slot} is damaged; an older save (generation {}) \
                     is intact",
                    older.header.generation
                );
                let offset = self.within_file(self.image.offset(older.block));
                self.findings.push(Finding::error(codes::OLDER_SAVE, message).at(offset, ""));
            }
            (_, None) => {
                let message = format!(
                    "slot {slot} has no readable header; if the game saves or erases it, it can \
                     destroy another slot"
                );
                let offset = self.within_file(self.image.offset(1));
                self.findings.push(Finding::error(codes::SLOT_LOST, message).at(offset, ""));
            }
            _ => {}
        }
    }

    fn chain(&mut self, slot: usize, save: &Save, part: Part, is_draft: bool) {
        let chain = save.chain(part);
        let (_, len, _) = part.claim(&save.header);
        let fields = PartFields::of(part);
        let subject = format!("the {} of slot {slot}", part.name());
        let (link, link_field) = chain
            .blocks
            .last()
            .map_or((save.block, fields.first_block), |last| (*last, field_path!(Block: next)));
        let needed = self.blocks.needed(part, len);
        let rest =
            if chain.is_intact { "; its bytes are intact, but the game refuses it" } else { "" };
        match chain.broken {
            Some(Break::Bad(block) | Break::NotData(block)) if self.is_missing(block) => {
                let message = format!(
                    "{subject} leads to block {block}, which is missing: the file ends before it \
                     does"
                );
                self.report(Finding::error(codes::BLOCK_MISSING, message), link, &link_field);
            }
            Some(broken @ Break::Bad(block)) => {
                self.report(
                    Finding::error(codes::BLOCK_CHECKSUM, format!("{subject} {broken}{rest}")),
                    block,
                    &self.fault_of(block).1,
                );
            }
            Some(broken) => self.report(
                Finding::error(codes::CHAIN, format!("{subject} {broken}{rest}")),
                link,
                &link_field,
            ),
            None if chain.ends_as_draft && !is_draft => {
                self.report(
                    Finding::error(
                        codes::CHAIN,
                        format!("{subject} ends in 0xffff instead of 0{rest}"),
                    ),
                    link,
                    &link_field,
                );
            }
            None if !chain.is_whole => {
                let message = format!(
                    "{subject} should have {} in {}, and its chain has {}",
                    count(len, "byte"),
                    count(needed, "block"),
                    chain.blocks.len()
                );
                self.report(Finding::error(codes::CHAIN_LENGTH, message), save.block, &fields.len);
            }
            None if !chain.is_intact => {
                let finding = Finding::error(
                    codes::SAVE_CHECKSUM,
                    format!("{subject} does not have this CRC-32"),
                );
                self.report(finding, save.block, &fields.crc);
            }
            None if chain.blocks.len() > needed => {
                let message = format!(
                    "{subject} needs {}, and its chain has {}",
                    count(needed, "block"),
                    chain.blocks.len()
                );
                self.report(
                    Finding::warning(codes::CHAIN_SURPLUS, message),
                    save.block,
                    &fields.len,
                );
            }
            None => {}
        }
    }

    /// Whether the game takes another header than the newest, as it does when the count wraps.
    fn choice(&mut self, slot: usize, found: &Found, sight: Sight) {
        let Some(kept) = &found.kept else { return };
        let agrees = match found.status {
            Status::Empty => sight == Sight::Empty,
            Status::Saved => sight == Sight::Loads(kept.block),
            Status::Older | Status::Damaged => true,
        };
        let is_explained = !found.damaged_newer.is_empty()
            || Part::BOTH
                .iter()
                .any(|part| kept.chain(*part).broken.is_some() || kept.chain(*part).ends_as_draft);
        if !agrees && !is_explained {
            let message = format!(
                "this is the newest header of slot {slot}, but the game takes an older one \
                 whose generation is a higher number"
            );
            self.report(
                Finding::error(codes::GENERATION, message),
                kept.block,
                &field_path!(Block: body, SlotHeader: generation),
            );
        }
    }

    fn sharing(&mut self, scan: &Scan) {
        let mut owners = alloc::vec![None; self.blocks.count];
        for kept in scan.kept_headers().filter(|kept| kept.is_intact()) {
            let slot = kept.header.slot;
            let clashes = kept
                .blocks()
                .filter_map(|block| Some((block, owners[usize::from(block)].replace(slot)?)));
            if let Some((block, other)) = clashes.min() {
                let message = format!(
                    "slots {other} and {slot} share this block, so when the game saves one it \
                     destroys the other"
                );
                self.report(Finding::error(codes::SHARED_BLOCK, message), block, "");
            }
        }
    }
}
