//! A diff's commands as a table.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use savespec::render::{Cell, Table, Tone};
use savespec::span::{Span, Value};
use savespec::{Error, Format, Limits, Options};

use super::interpret::reserved;
use super::layout::Diff;

/// The commands of a diff with their bits and the list order, and the fault that stopped it, if any.
pub fn listing(diff: &[u8], limits: &Limits) -> (Table, Option<Error>) {
    let mut examined = Diff::examine_with(diff, &Options::DEFAULT.limits(*limits));
    let dialect = examined.span.get("dialect").map_or(String::new(), |span| span.value.to_string());
    let mut table = Table::new(format_args!("{dialect} diff of {} bytes", diff.len()))
        .columns(&["offset", "command", "bits", "code"]);
    for command in examined.span.get(&dialect).iter().flat_map(|stream| &stream.fields) {
        let Value::Name(name) = command.value else { continue };
        let (codes, arguments): (Vec<_>, Vec<_>) =
            command.fields.iter().partition(|part| matches!(part.value, Value::Name(_)));
        let arguments =
            arguments.iter().filter(|part| part.name != "filling" && !part.name.ends_with("_len"));
        let arguments: String =
            arguments.map(|part| format!(" {}={}", part.name, part.value)).collect();
        let stored = command.fields.iter().filter(|part| !matches!(part.value, Value::Bytes(_)));
        let mut bits: Vec<_> = stored.map(|part| bits(diff, part)).collect();
        if codes.iter().any(|code| code.low_bit_first) {
            bits.reverse();
        }
        let code = codes.last().and_then(|code| code.meaning.as_deref()).unwrap_or("");
        let wider = "wider ".repeat(codes.len().saturating_sub(1));
        let command_cell =
            Cell::new(Tone::Faint, wider).and(Tone::Strong, name).and(Tone::Plain, arguments);
        table.row([
            command.bytes().start.into(),
            command_cell,
            bits.join(" ").into(),
            Cell::new(Tone::Faint, code),
        ]);
        if name == "rle" {
            examined
                .errors
                .insert(0, reserved().at(command.bytes().start).within(command.path(&dialect)));
        }
    }
    if let Some(trailing) = examined.span.get("trailing") {
        table.row([
            trailing.bytes().start.into(),
            Cell::new(Tone::Odd, format_args!("ignored: {}", trailing.value)),
        ]);
    }
    (table, examined.errors.into_iter().next())
}

/// The bits of a part, the most significant first.
fn bits(diff: &[u8], part: &Span) -> String {
    let digit = |bit: u64, shift: u64| char::from(b'0' + (diff[bit as usize / 8] >> shift & 1));
    let bits = part.bit_offset..part.bit_end();
    match part.low_bit_first {
        true => bits.rev().map(|bit| digit(bit, bit % 8)).collect(),
        false => bits.map(|bit| digit(bit, 7 - bit % 8)).collect(),
    }
}
