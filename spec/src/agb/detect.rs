//! Recognising a medium by its first blocks.

use savespec::save::{Claim, Source};
use savespec::{Layout, Result};

use super::layout::ConsoleHeader;
use super::parse::is_blank;
use super::{Chip, form, image};

/// The largest medium, with room for a header in front and as much behind.
const LOOKED_AT: usize = Chip::Flash128k.geometry().size + 2 * ConsoleHeader::SIZE.unwrap();

pub(super) fn claim(source: &Source) -> Result<Claim> {
    let head = source.head(LOOKED_AT)?;
    let Ok(file) = image::unwrap(&head) else { return Ok(Claim::No) };
    let body = &file.filler;
    let is_medium = Chip::ALL.iter().any(|chip| chip.size() == body.len());
    Ok(match form::block_form(body, None) {
        Some(block_form) if block_form.is_certain => Claim::Certain,
        Some(_) => Claim::Likely,
        None if is_medium && is_blank(body) => {
            Claim::Relative("a blank save memory, on which nothing was ever saved".into())
        }
        None => Claim::No,
    })
}
