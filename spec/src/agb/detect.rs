//! Recognising a medium by its first blocks.

use savespec::Result;
use savespec::save::{Claim, Source};

use super::container::{self, LARGEST_CONTENT, Unpacked};
use super::layout::Kind;
use super::parse::is_blank;
use super::{Chip, fields, form, place};

pub(super) fn claim(source: &Source) -> Result<Claim> {
    let Unpacked { containers, content, obstacle } =
        container::unpack(&source.head(LARGEST_CONTENT)?);
    let Ok((start, file)) = place::locate(&content) else { return Ok(Claim::No) };
    let body = &file.filler;
    let is_medium = Chip::ALL.iter().any(|chip| chip.size() == body.len());
    let is_within_unknown_bytes = start > 0 && containers.is_empty();
    Ok(match (form::block_form(body, None), obstacle) {
        // An archive may hold a save as it is, but has checksums that a change would break.
        (Some(_), _) if is_within_unknown_bytes && source.is_archive() => Claim::No,
        (Some(_), _) if is_within_unknown_bytes => Claim::Possible,
        (Some(block_form), _) if block_form.is_certain => Claim::Certain,
        (Some(_), _) => Claim::Likely,
        (None, Some(obstacle)) => Claim::Relative(obstacle),
        (None, None) if is_medium && is_blank(body) => {
            Claim::Relative("a blank save memory, on which nothing was ever saved".into())
        }
        (None, None) if is_medium && has_data(body) => Claim::Relative(
            "the data of an agb save without its headers; dump the cartridge again".into(),
        ),
        (None, None) => Claim::No,
    })
}

fn has_data(body: &[u8]) -> bool {
    [Chip::Sram32k, Chip::Flash64k].iter().any(|chip| {
        body.chunks_exact(chip.block_size()).any(|block| fields::kind(block) == Some(Kind::Data))
    })
}
