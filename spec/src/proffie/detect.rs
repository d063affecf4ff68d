//! Recognising a save by its header, by its text, or by its partner.

use savespec::Result;
use savespec::save::{Claim, Source};

use super::files::{file_of, stem};
use super::firmware::moment;
use super::recover::{Recovered, has_mangled_magic, narrowed};
use super::slot::{Header, magic};
use super::text::numeric::{is_save_name, save_of};
use super::{Content, Dialect, Side};

const LOOKED_AT: usize = 4096;

pub(super) fn claim(source: &Source) -> Result<Claim> {
    let side = Side::of(source);
    let name = side.and_then(|_| stem(source));
    let own = claim_by_content(&source.head(LOOKED_AT)?, name.as_deref());
    if own != Claim::No {
        return Ok(own);
    }
    let partner = side.and_then(|side| file_of(source, side.other())?.head(LOOKED_AT).ok());
    let is_save =
        |head: &[u8]| !head.is_empty() && claim_by_content(head, name.as_deref()) != Claim::No;
    Ok(if partner.as_deref().is_some_and(is_save) { Claim::Likely } else { Claim::No })
}

/// `name` is given for a file that ends in `.ini` or `.tmp`.
fn claim_by_content(head: &[u8], name: Option<&str>) -> Claim {
    if Header::of(head).is_some() {
        return Claim::Certain;
    }
    let has_save_name = name.is_some_and(|name| name == "presets" || is_save_name(name));
    let is_blank_save = has_save_name && head.iter().all(|&byte| byte == 0);
    if head.starts_with(magic()) || is_blank_save || is_text_of_a_save(head, name) {
        Claim::Likely
    } else {
        Claim::No
    }
}

fn is_text_of_a_save(head: &[u8], name: Option<&str>) -> bool {
    let Recovered { reading, has_header, .. } = Recovered::of(head, Dialect::of(head));
    let Content { presets, values, remarks, .. } = &reading.content;
    // Prose that quotes a save has other lines before it.
    let is_at_start = remarks.iter().all(|remark| remark.starts_with(b"#"));
    let has_likely_start = is_at_start && (!has_header || has_mangled_magic(&narrowed(head)));
    let has_time = reading.installed.as_deref().and_then(moment).is_some();
    let has_preset =
        presets.iter().any(|preset| !preset.font.is_empty() || !preset.styles.is_empty());
    let has_own_key = name.is_some() && values.iter().any(|(key, _)| save_of(key) == name);
    (name.is_some() || has_likely_start) && (has_time || has_preset || has_own_key)
}
