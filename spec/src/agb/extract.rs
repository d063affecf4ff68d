//! Taking the data or the metadata of one slot out of an image.

use alloc::format;
use alloc::vec::Vec;

use savespec::save::Built;
use savespec::{Error, ErrorKind, Result};

use super::scan::Status;
use super::{Agb, Image, Opening, Sight, Slot};

pub(super) fn extract(image: &Image, options: &Agb) -> Result<Built> {
    let mut store = image.slots()?;
    let survey = image.check()?;
    let slot = chosen_slot(options.slot, store.slots().len())?;
    let mut notes = Vec::new();
    if let Slot::Older(_) = store.slot(slot)? {
        if !options.older && !is_loaded(&survey.opening, slot) {
            let message = format!(
                "slot {slot} is damaged, but the save before it is intact; add --older to take \
                 that one, or try `savespec repair`"
            );
            return Err(Error::new(ErrorKind::Checksum, message));
        }
        store.accept_older(slot)?;
        notes.push(format!(
            "the newest state of slot {slot} is damaged; this is the older save before it"
        ));
    }
    let found = &survey.scan.slots[slot];
    let metadata = found.kept.as_ref().map(|save| &save.metadata);
    let Some(metadata) = metadata.filter(|metadata| options.metadata && metadata.is_intact) else {
        return Ok(Built::new(store.read_bytes(slot)?, notes));
    };
    if found.status == Status::Damaged {
        notes.push(format!("the data of slot {slot} is damaged"));
    }
    Ok(Built::new(metadata.bytes.clone(), notes))
}

fn chosen_slot(given: Option<usize>, slots: usize) -> Result<usize> {
    given.or((slots == 1).then_some(0)).ok_or_else(|| {
        let message = format_args!("say which of the {slots} slots with --slot, counted from 0");
        Error::new(ErrorKind::Usage, message)
    })
}

fn is_loaded(opening: &Opening, slot: usize) -> bool {
    matches!(opening, Opening::Lists(sights) if matches!(sights[slot], Sight::Loads(_)))
}
