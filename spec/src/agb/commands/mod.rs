//! The row of the format table.

mod docs;
mod dump;
mod explain;
mod inspect;
mod map;

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use std::io::Write;

use savespec::json::Dump;
use savespec::render::{Explainer, Reference, kaitai};
use savespec::{Error, ErrorKind, Result};
use serde_json::Value;

use super::blocks::is_blank;
use super::layout::{LargeBlocks, SmallBlocks};
use super::scan::Status;
use super::{Chip, Image, Opening, Sight, Slot, image, size};
use crate::Account;
use crate::table::sealed::{Claim, Detect};
use crate::table::{Built, Change, Inspection, SaveFormat, Settings, Source, Verification};

pub(crate) struct Agb;

fn load(source: &Source, settings: &Settings) -> Result<Image> {
    Image::from_bytes(&source.read(&settings.limits)?, settings.chip)
}

/// What `edit` makes of the image in a file. It notes what it does in the account.
///
/// # Errors
/// Those of `edit`, or a file that holds no image.
pub fn edit_file(
    source: &Source,
    settings: &Settings,
    edit: impl FnOnce(&mut Image, &mut Account) -> Result<()>,
) -> Result<Change> {
    let read = source.read(&settings.limits)?;
    let mut image = Image::from_bytes(&read, settings.chip)?;
    let mut account = Account::default();
    edit(&mut image, &mut account)?;
    let result = inspect::verification(&image, &image.check()?);
    Ok(Change::of_file(source, &read, image.to_bytes()?, account, result))
}

impl Detect for Agb {
    fn claim(&self, source: &Source, _: &Settings) -> Result<Claim> {
        let head = source.head(Chip::Flash128k.size() + 1024)?;
        let body = image::unwrap(&head).1;
        let is_medium = Chip::ALL.iter().any(|chip| chip.size() == body.len());
        Ok(match size::grain(body, None) {
            Some(grain) if grain.is_certain => Claim::Certain,
            Some(_) => Claim::Likely,
            None if is_medium && is_blank(body) => {
                Claim::Relative("a blank save memory, on which nothing was ever saved".into())
            }
            None => Claim::No,
        })
    }
}

impl SaveFormat for Agb {
    fn name(&self) -> &'static str {
        "agb"
    }

    fn title(&self) -> &'static str {
        "Game Boy Advance save with agb slots"
    }

    fn verify(&self, source: &Source, settings: &Settings) -> Result<Verification> {
        let image = load(source, settings)?;
        Ok(inspect::verification(&image, &image.check()?))
    }

    fn inspect(&self, source: &Source, settings: &Settings) -> Result<Inspection> {
        inspect::inspection(&load(source, settings)?)
    }

    fn explain(
        &self,
        source: &Source,
        settings: &Settings,
        explainer: &mut Explainer<'_>,
    ) -> Result<()> {
        let file = source.read(&settings.limits)?;
        explain::explain(&Image::from_bytes(&file, settings.chip)?, &file, explainer)
    }

    fn dump(&self, source: &Source, settings: &Settings, out: &mut dyn Write) -> Result<()> {
        let data = dump::dump(&load(source, settings)?)?;
        Ok(out.write_all(Dump::new(self.name(), data).to_text().as_bytes())?)
    }

    fn build(&self, data: &Value, settings: &Settings) -> Result<Built> {
        dump::build(data, &settings.limits)
    }

    fn reference(&self) -> Result<Reference> {
        docs::reference(self.title())
    }

    fn kaitai(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![
            ("agb", kaitai::<SmallBlocks>("agb")?),
            ("agb_flash", kaitai::<LargeBlocks>("agb_flash")?),
        ])
    }

    fn extract(&self, source: &Source, settings: &Settings) -> Result<Built> {
        let image = load(source, settings)?;
        let (mut store, survey) = (image.slots()?, image.check()?);
        let slot = settings.slot.or((store.slots().len() == 1).then_some(0)).ok_or_else(|| {
            Error::new(
                ErrorKind::Usage,
                format_args!(
                    "say which of the {} slots with --slot, counted from 0",
                    store.slots().len()
                ),
            )
        })?;
        let mut notes = Vec::new();
        if let Slot::Older(_) = store.slot(slot)? {
            let is_loaded = matches!(&survey.opening, Opening::Lists(sights) if matches!(sights[slot], Sight::Loads(_)));
            if !settings.older && !is_loaded {
                let message = format!(
                    "slot {slot} is damaged, but the save before it is intact; add --older to take that one, or try `savespec repair`"
                );
                return Err(Error::new(ErrorKind::Checksum, message));
            }
            store.accept_older(slot)?;
            notes.push(format!(
                "the newest state of slot {slot} is damaged; this is the older save before it"
            ));
        }
        let found = &survey.scan.slots[slot];
        let bytes = match found.home.as_ref().map(|home| &home.metadata) {
            Some(metadata) if settings.metadata && metadata.is_intact => {
                notes.extend(
                    (found.status == Status::Damaged)
                        .then(|| format!("the data of slot {slot} is damaged")),
                );
                metadata.bytes.clone()
            }
            _ => store.read_bytes(slot)?,
        };
        Ok(Built { bytes, notes })
    }

    fn repair(&self, source: &Source, settings: &Settings) -> Result<Change> {
        let file = source.read(&settings.limits)?;
        edit_file(source, settings, |image, account| {
            loop {
                *account = image.repair(settings.game_id, settings.slots)?;
                // Mended headers can show a larger chip than damaged ones did.
                let shown = Image::from_bytes(&image.to_bytes()?, settings.chip)?.read_chip();
                if shown.size() <= image.read_chip().size() {
                    return Ok(());
                }
                *image = Image::from_bytes(&file, Some(shown))?;
            }
        })
    }
}
