//! Recognising a save by its header, by its text, or by its partner.

use std::path::Path;

use savespec::Result;

use super::Proffie;
use super::files::{beside, side_of};
use crate::proffie::firmware::moment;
use crate::proffie::recover::Recovered;
use crate::proffie::slot::{Header, magic};
use crate::proffie::text::numeric::{home, is_save_name};
use crate::proffie::{Content, Dialect};
use crate::table::sealed::{Claim, Detect};
use crate::table::{Settings, Source};

const LOOKED_AT: usize = 4096;

fn claim(head: &[u8], name: Option<&str>) -> Claim {
    if Header::of(head).is_some() {
        return Claim::Certain;
    }
    let has_save_name =
        name.is_some_and(|name| name.eq_ignore_ascii_case("presets") || is_save_name(name));
    let Recovered { reading, has_header, .. } = Recovered::of(head, Dialect::of(head));
    let Content { presets, values, remarks, .. } = &reading.content;
    // Prose that quotes a save has other lines before it.
    let is_at_start = name.is_some() || remarks.iter().all(|remark| remark.starts_with(b"#"));
    let has_time = reading.installed.as_deref().and_then(moment).is_some();
    let has_preset =
        presets.iter().any(|preset| !preset.font.is_empty() || !preset.styles.is_empty());
    let has_own_key = values.iter().any(|(key, _)| {
        home(key).zip(name).is_some_and(|(home, name)| home.eq_ignore_ascii_case(name))
    });
    let is_text = is_at_start
        && (has_time || has_preset || has_own_key)
        && (!has_header
            || name.is_some()
            || crate::proffie::recover::has_mangled_magic(&crate::proffie::recover::narrowed(
                head,
            )));
    if head.starts_with(magic()) || is_text || (has_save_name && head.iter().all(|&byte| byte == 0))
    {
        Claim::Likely
    } else {
        Claim::No
    }
}

impl Detect for Proffie {
    fn claim(&self, source: &Source, _: &Settings) -> Result<Claim> {
        let named = source.path().and_then(|path| Some((path, side_of(path)?)));
        let name = named.and_then(|(path, _)| Path::file_stem(path)?.to_str());
        let own = claim(&source.head(LOOKED_AT)?, name);
        let partner = named
            .filter(|_| own == Claim::No)
            .map(|(path, side)| beside(path, side.other()))
            .filter(|path| path.is_file());
        let has_partner = partner.is_some_and(|path| {
            Source::file(path)
                .head(LOOKED_AT)
                .is_ok_and(|head| !head.is_empty() && claim(&head, name) != Claim::No)
        });
        Ok(if has_partner { Claim::Likely } else { own })
    }
}
