//! Recognising a file without a magic number.

use savespec::Result;

use super::Vortex;
use crate::table::sealed::{Claim, Detect};
use crate::table::{Settings, Source};
use crate::vortex::hex_text::HexText;
use crate::vortex::image::{DUO_EEPROM, DUO_FLASH, Plan};
use crate::vortex::salvage::Frame;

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

fn claim(bytes: &[u8], is_named: bool) -> Claim {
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
    let (has_version, is_sized) = (
        starts_with_version(&bytes[Frame::header_len()..]),
        frame.tail.is_empty() && !frame.is_cut(),
    );
    let has_likely_size = (5..1 << 14).contains(&frame.size);
    let is_damaged = is_named
        || (is_sized && has_likely_size && frame.size >= 16)
        || (has_version && (is_sized || has_likely_size || frame.size_by_hash().is_some()));
    if looks_like_a_header && is_damaged { Claim::Likely } else { Claim::No }
}

impl Detect for Vortex {
    fn claim(&self, source: &Source, _: &Settings) -> Result<Claim> {
        let extension = source.path().and_then(|path| path.extension()).unwrap_or_default();
        let is_named = ["vortex", "vtxmode"].iter().any(|own| extension.eq_ignore_ascii_case(own));
        let head = source.head(LOOKED_AT)?;
        if HexText::is_likely(&head) {
            // A misspelt line is damage, if the lines before it are a dump of ours.
            let ends = head
                .iter()
                .enumerate()
                .filter(|(_, byte)| **byte == b'\n')
                .map(|(at, _)| at + 1)
                .take(8);
            let mut parsed =
                ends.chain([head.len()]).filter_map(|end| HexText::parse(&head[..end]).ok());
            return Ok(if parsed.any(|text| claim(&text.bytes(), false) == Claim::Certain) {
                Claim::Certain
            } else {
                Claim::No
            });
        }
        let has = |word: &[u8]| {
            head[..head.len().min(4096)].windows(word.len()).any(|window| window == word)
        };
        let is_json = head.trim_ascii_start().starts_with(b"{")
            && (has(b"\"pattern_id\"") || has(b"\"single_pats\""));
        if is_json || head.starts_with(b"https://lightshow.lol/") {
            return Ok(Claim::Relative(
                "Vortex modes as text; make a file of them with `savespec vortex import`".into(),
            ));
        }
        Ok(claim(&head, is_named))
    }
}
