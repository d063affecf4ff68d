//! The directives that the export has no translation for.

use super::unsupported;
use crate::Result;
use crate::schema::Member;

pub(super) fn check(member: &Member) -> Result<()> {
    let directives = [
        ("offset_of", member.placed_by.is_some()),
        ("stored_in", member.stored_in.is_some()),
        ("starts_with", member.starts_with.is_some()),
    ];
    match directives.iter().find(|(_, is_given)| *is_given) {
        Some((name, _)) => Err(unsupported(format_args!("Kaitai has no word for `{name}`"))),
        None => Ok(()),
    }
}
