//! Recognising a file without a magic number.

use savespec::save::{Claim, HexText, Source};
use savespec::{Limits, Result};

use super::document::Kind;
use super::dump_text::DumpText;
use super::layout::{DUO_EEPROM, DUO_FLASH};
use super::plan::Plan;
use super::salvage::Frame;

/// More than a whole firmware as Intel HEX.
const LOOKED_AT: usize = 1 << 20;

/// Whether a payload starts with a version, also as the first literals of an LZ4 block.
fn starts_with_version(payload: &[u8]) -> bool {
    let literals = match payload {
        [0xf0..=0xff, lengths @ ..] => {
            lengths.iter().position(|&length| length != 0xff).map(|last| &lengths[last + 1..])
        }
        [0x20..=0xef, literals @ ..] => Some(literals),
        _ => None,
    };
    [Some(payload), literals].into_iter().flatten().any(|bytes| matches!(bytes, [1, 0..=9, ..]))
}

fn claim_by_content(bytes: &[u8], is_named: bool) -> Claim {
    let Some(frame) = Frame::of(bytes) else {
        return if is_named && bytes.is_empty() { Claim::Likely } else { Claim::No };
    };
    if Plan::of(bytes).is_some() {
        return Claim::Certain;
    }
    if bytes.len() == DUO_FLASH && Plan::of(&[&[0; DUO_EEPROM][..], bytes].concat()).is_some() {
        return Claim::Relative(
            "the flash of a Duo without its EEPROM; put the 256 bytes of that in front".into(),
        );
    }
    if frame.verifies() && frame.size > 2 {
        return Claim::Certain;
    }
    // No short payload has a hash this low, and many other files have small numbers there.
    let looks_like_a_header = frame.flags.unused() == 0 && frame.hash > 1 << 20;
    let has_version = starts_with_version(&bytes[Frame::header_len()..]);
    let is_sized = frame.tail.is_empty() && !frame.is_cut();
    let has_likely_size = (5..1 << 14).contains(&frame.size);
    let is_damaged = is_named
        || (is_sized && has_likely_size && frame.size >= 16)
        || (has_version && (is_sized || has_likely_size || frame.size_by_hash().is_some()));
    if looks_like_a_header && is_damaged { Claim::Likely } else { Claim::No }
}

pub(super) fn claim(source: &Source, limits: &Limits) -> Result<Claim> {
    let head = source.head(LOOKED_AT)?;
    if HexText::is_likely(&head) {
        // A misspelt line is damage, if the other lines are a dump of ours.
        let bytes = DumpText::lenient(&head, limits).map(|text| text.bytes()).unwrap_or_default();
        // Text that only looks like a damaged file of ours may be a sound one of another format.
        return Ok(match claim_by_content(&bytes, false) {
            Claim::Likely => Claim::Possible,
            claim => claim,
        });
    }
    if is_export(&head) {
        let advice = "Vortex modes as text; make a file of them with `savespec vortex import`";
        return Ok(Claim::Relative(advice.into()));
    }
    let is_named =
        [Kind::Save, Kind::Mode].iter().any(|kind| source.has_extension(kind.extension()));
    // Only the whole of a long save shows that its hash is right.
    let may_go_on = head.len() == LOOKED_AT && starts_with_version(&head[Frame::header_len()..]);
    let bytes = if may_go_on { source.head(limits.max_file.max(LOOKED_AT))? } else { head };
    Ok(claim_by_content(&bytes, is_named))
}

/// Whether it is the engine's JSON or a share link.
fn is_export(head: &[u8]) -> bool {
    let start = &head[..head.len().min(4096)];
    let has = |key: &[u8]| start.windows(key.len()).any(|window| window == key);
    let is_json = start.trim_ascii_start().starts_with(b"{");
    (is_json && (has(b"\"pattern_id\"") || has(b"\"single_pats\"")))
        || start.starts_with(b"https://lightshow.lol/")
}
