//! Images as a [`SaveFormat`].

mod explain;
mod inspect;
mod map;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use savespec::json::Document;
use savespec::render::{Explainer, Reference, kaitai};
use savespec::save::{
    Assignment, Built, Change, Claim, Declaration, Edited, Flag, Inspection, NewFile, Operation,
    SaveFormat, Source, Verification,
};
use savespec::{Finding, Limits, Result};

use super::layout::{Block, LargeBlocks, SaveFile, SmallBlocks};
use super::outlook::{STALE_SIGNATURE, verification};
use super::{Chip, Identity, Image, codes, detect, extract, json, reference, slot_values};
use crate::Account;

/// The format of Game Boy Advance saves with agb slots, with its options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Agb {
    /// The chip, where the file does not tell.
    pub chip: Option<Chip>,
    /// The slot to extract.
    pub slot: Option<usize>,
    /// Whether to extract the metadata instead of the data.
    pub metadata: bool,
    /// Whether to extract the older save that a damaged slot offers.
    pub older: bool,
    /// The identifier for a global header that a repair rebuilds.
    pub game_id: Option<[u8; 32]>,
    /// The number of slots for such a header.
    pub slots: Option<u8>,
    /// Whether to repair a bad dump, at the price of the saves that it lacks.
    pub accept_loss: bool,
}

impl Agb {
    fn image(&self, source: &Source, limits: &Limits) -> Result<Image> {
        Image::from_bytes(&source.read(limits)?, self.chip)
    }

    /// What `edit` makes of the image in a file. It notes what it does in the account.
    ///
    /// # Errors
    /// Those of `edit`, or a file that holds no image.
    pub fn edit(
        &self,
        source: &Source,
        limits: &Limits,
        edit: impl FnOnce(&mut Image, &mut Account) -> Result<()>,
    ) -> Result<Change> {
        self.edit_bytes(source, &source.read(limits)?, edit)
    }

    fn edit_bytes(
        &self,
        source: &Source,
        read: &[u8],
        edit: impl FnOnce(&mut Image, &mut Account) -> Result<()>,
    ) -> Result<Change> {
        let mut image = Image::from_bytes(read, self.chip)?;
        let mut account = Account::default();
        edit(&mut image, &mut account)?;
        let written = image.to_bytes()?;
        let mut result = verification(&image, &image.check()?);
        if image.console_header.is_some() && written != read {
            result.findings.push(Finding::warning(codes::STALE_SIGNATURE, STALE_SIGNATURE));
        }
        account.into_change([NewFile::new(source, Some(read), Some(written))], result)
    }
}

impl SaveFormat for Agb {
    fn declaration(&self) -> Declaration {
        Declaration::of::<SmallBlocks>("agb", "Game Boy Advance save with agb slots")
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let chips = Chip::ALL.iter().map(|&chip| (chip.name(), chip));
        let chip = "the save chip, where the file does not tell";
        let slot = "the slot, counted from 0";
        let metadata = "the metadata instead of the data";
        let older = "of a damaged slot, the intact save before it";
        let id = "the game's identifier, for a global header that cannot correct itself";
        let slots = "the game's number of slots, likewise";
        let accept_loss = "repair even a bad dump, and give up the saves that it lacks";
        vec![
            Flag::choice("medium", "CHIP", chip, &mut self.chip, chips),
            Flag::value("slot", "N", slot, &mut self.slot).of(Operation::Extract),
            Flag::switch("metadata", metadata, &mut self.metadata).of(Operation::Extract),
            Flag::switch("older", older, &mut self.older).of(Operation::Extract),
            Flag::parsed("id", "ID", id, &mut self.game_id, Identity::parse_game_id)
                .of(Operation::Repair),
            Flag::value("slots", "N", slots, &mut self.slots).of(Operation::Repair),
            Flag::switch("accept-loss", accept_loss, &mut self.accept_loss).of(Operation::Repair),
        ]
    }

    fn claim(&self, source: &Source, _: &Limits) -> Result<Claim> {
        detect::claim(source)
    }

    fn verify(&self, source: &Source, limits: &Limits) -> Result<Verification> {
        let image = self.image(source, limits)?;
        Ok(verification(&image, &image.check()?))
    }

    fn inspect(&self, source: &Source, limits: &Limits) -> Result<Inspection> {
        inspect::inspection(&self.image(source, limits)?)
    }

    fn explain(&self, source: &Source, limits: &Limits, out: &mut Explainer<'_>) -> Result<()> {
        let file = source.read(limits)?;
        explain::explain(&Image::from_bytes(&file, self.chip)?, &file, out)
    }

    fn data(&self, source: &Source, limits: &Limits) -> Result<Document> {
        json::dump(&self.image(source, limits)?)
    }

    fn values(&self, source: &Source, limits: &Limits) -> Result<Document> {
        let image = self.image(source, limits)?;
        let by_slot = (slot_values::KEY.into(), slot_values::slots(&image)?);
        let by_block = json::dump(&image)?.entries().unwrap_or_default().to_vec();
        Ok([by_slot].into_iter().chain(by_block).collect())
    }

    fn set(&self, source: &Source, limits: &Limits, values: &[Assignment]) -> Result<Change> {
        if !values.iter().any(|value| value.key().starts_with(slot_values::KEY)) {
            return Edited::of(self, source, limits, values)?.into_change();
        }
        Edited::require_sound(self, source, limits)?;
        self.edit(source, limits, |image, account| slot_values::set(image, values, account))
    }

    fn build(&self, data: &Document, limits: &Limits) -> Result<Built> {
        json::build(data, limits)
    }

    fn finding_codes(&self) -> &'static [(&'static str, &'static str)] {
        codes::ALL
    }

    fn reference(&self) -> Result<Reference> {
        reference::reference(self.title())
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![
            ("agb", kaitai::<SmallBlocks>("agb")?),
            ("agb_flash", kaitai::<LargeBlocks>("agb_flash")?),
            ("agb_file", kaitai::<SaveFile<Block>>("agb_file")?),
        ])
    }

    fn extract(&self, source: &Source, limits: &Limits) -> Result<Built> {
        extract::extract(&self.image(source, limits)?, self)
    }

    fn repair(&self, source: &Source, limits: &Limits) -> Result<Change> {
        let file = source.read(limits)?;
        let repair = if self.accept_loss { Image::repair_accepting_loss } else { Image::repair };
        self.edit_bytes(source, &file, |image, account| {
            loop {
                *account = repair(image, self.game_id, self.slots)?;
                // Mended headers can show a larger chip than damaged ones did.
                let shown = Image::from_bytes(&image.to_bytes()?, self.chip)?.read_chip();
                if shown.size() <= image.read_chip().size() {
                    return Ok(());
                }
                *image = Image::from_bytes(&file, Some(shown))?;
            }
        })
    }

    fn reseal(&self, source: &Source, limits: &Limits) -> Result<Change> {
        self.edit(source, limits, Image::reseal)
    }
}
