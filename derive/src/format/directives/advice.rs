//! What to say about a directive that has no meaning here.

use super::Place;
use crate::common::Directive;

pub fn for_type(directive: &Directive<'_, '_>, place: Place) -> syn::Error {
    let (place, known) = match place {
        Place::Struct => (
            "a struct",
            "`little`, `big`, `magic`, `terminator`, `import`, `assert`, `map`, `edit_as`, `carry`",
        ),
        Place::Enum => {
            ("an enum", "`little`, `big`, `repr`, `terminator`, `import`, `assert`, `try_each`")
        }
        Place::Variant => ("a variant", "`magic`, `tag`, `other`, `starts_with`, `if`, `assert`"),
        Place::Bitfield => ("a bitfield", "`little`, `big`"),
    };
    instead_of_binrw(directive).unwrap_or_else(|| directive.unknown(place, known))
}

pub fn for_field(directive: &Directive<'_, '_>) -> syn::Error {
    const KNOWN: &str = "`len_of`, `count_of`, `offset_of`, `unpacked_len_of`, `tag_of`, \
        `checksum`, `mirror`, `same_as`, `computed_if`, `stored_in`, `if`, `count`, `size`, \
        `pad_to`, `align`, `until`, `until_last`, `end`, `last`, `separator`, `fill`, `bits`, \
        `magic`, `suffix`, `args`, `key`, `table`, `counter`, `first`, `next`, `range`, `chars`, \
        `max_len`, `assert`, `map`, `little`, `big`";

    instead_of_binrw(directive).unwrap_or_else(|| directive.unknown("a field", KNOWN))
}

/// binrw's directives that lose bytes or hide the layout get advice instead of a list.
fn instead_of_binrw(directive: &Directive<'_, '_>) -> Option<syn::Error> {
    let advice = match &*directive.name {
        "pad_before" | "pad_after" => {
            "writes zeros over what was read; add a `savespec::Padding` field with `size`"
        }
        "pad_size_to" => {
            "writes zeros over what was read; write `size = …, fill = 0`, or add a \
             `savespec::Padding` field with `pad_to`"
        }
        "align_before" | "align_after" => {
            "writes zeros over what was read; add a `savespec::Padding` field with `align`"
        }
        "parse_with" | "write_with" => {
            "hides the layout; a `Vec` reads to the end by itself, or to its `end` or `last`. For \
             anything else, hold a binrw type in `savespec::Binrw<_>`"
        }
        "map_stream" | "stream" => {
            "hides the layout; use `size`, `checksum` or `savespec::Packed`, or hold a binrw type \
             in `savespec::Binrw<_>`"
        }
        "seek_before" | "restore_position" | "offset" => {
            "reads what could not be written back; put `offset_of` on the field that holds the \
             offset, and add a `savespec::Region` for it to point into"
        }
        "try" => {
            "hides a fault; an `Option` without `if` is present when its `magic` comes next, or \
             else when bytes are left. For a room that may hold anything, use `savespec::Slot`"
        }
        "import_raw" => "hides the values from the schema; write `import(name: Type, …)`",
        "args_raw" => "hides the values from the schema; write `args(a, b)`",
        "dbg" => {
            "is not needed; remove it, and print `Explainer::to_string`, which shows every field"
        }
        "err_context" => "is not needed, because every error has its field and offset; remove it",
        "return_all_errors" | "return_unexpected_error" => {
            "is not needed, because the variant that got furthest gives the error; remove it"
        }
        _ => return None,
    };
    Some(directive.error(format!("binrw's `{}` {advice}", directive.name)))
}
