//! An image by slot, as `get`, `diff` and `set` show it beside the blocks.

use alloc::format;
use alloc::vec::Vec;

use savespec::json::Document;
use savespec::save::Assignment;
use savespec::{Error, ErrorKind, Options, Result};

use super::scan::{Found, Status};
use super::{Image, Slot};
use crate::Account;

/// The key of the list of slots.
pub(super) const KEY: &str = "slots";
const DATA: &str = "data";
const METADATA: &str = "metadata";

impl Status {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Saved => "saved",
            Self::Older => "older",
            Self::Damaged => "damaged",
        }
    }
}

/// For each slot its status and, in hex, the save that it offers.
pub(super) fn slots(image: &Image) -> Result<Document> {
    let mut store = image.slots()?;
    let survey = image.check()?;
    let entry = |(slot, found): (usize, &Found)| {
        let mut entry = Document::from_iter([("status", Document::from(found.status.name()))]);
        if found.status == Status::Older {
            store.accept_older(slot)?;
        }
        if let Slot::Saved(metadata) = store.slot(slot)? {
            entry.insert(METADATA, hex::encode(metadata.bytes()));
            entry.insert(DATA, hex::encode(store.read_bytes(slot)?));
        }
        Ok(entry)
    };
    survey.scan.slots.iter().enumerate().map(entry).collect()
}

/// Saves the slots whose data or metadata the assignments change, as a game would.
pub(super) fn set(
    image: &mut Image,
    assignments: &[Assignment],
    account: &mut Account,
) -> Result<()> {
    let before = slots(image)?;
    let mut values = Document::from_iter([(KEY, before.clone())]);
    for assignment in assignments {
        let is_settable = |field| assignment.key().ends_with(&format!("].{field}"));
        if !assignment.key().starts_with(KEY) || ![DATA, METADATA].into_iter().any(is_settable) {
            let message = format_args!(
                "of a slot only {KEY}[N].{DATA} and {KEY}[N].{METADATA} can be set, and not in one \
                 command with blocks"
            );
            return Err(Error::new(ErrorKind::Usage, message));
        }
        // An empty slot lacks both keys, and hex that is all digits must not become a number there.
        if values.at(assignment.key()).is_err() {
            values.set_at(assignment.key(), "".into())?;
        }
        assignment.apply(&mut values)?;
    }
    let pairs = before.items()?.zip(values[KEY].items()?).enumerate();
    for (slot, (_, new)) in pairs.filter(|(_, (old, new))| old != new) {
        let bytes = |key| {
            let bytes = new.get(key).map(|hex| hex.to::<Vec<u8>>(&Options::DEFAULT));
            let bytes = bytes
                .transpose()
                .map_err(|error| error.within(format_args!("{KEY}[{slot}].{key}")));
            bytes.map(Option::unwrap_or_default)
        };
        image.put(slot, &bytes(DATA)?, Some(&bytes(METADATA)?), account)?;
    }
    Ok(())
}
