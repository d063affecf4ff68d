//! The table of a command set.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::table;
use crate::mru::{Arg, Code, CommandSet};

pub(super) fn section(f: &mut fmt::Formatter<'_>, set: &CommandSet) -> fmt::Result {
    let flexible = set.commands.iter().flat_map(|command| command.args).any(|arg| arg.flexible);
    let bit_order = match set.little_endian_word {
        Some(bytes) => {
            let bits = bytes * 8;
            format!(
                "Code and arguments fill one little-endian word of {bits} bits, from its top down."
            )
        }
        None => "Bits are read from the most significant down.".into(),
    };
    let codes = match set.is_adaptive() {
        true => {
            "A code is a rank in a list of the commands: k ones, a zero and k+1 bits v give the \
             rank 2^(k+1) − 2 + v. The command then moves to the front. The table gives the list \
             at the start."
        }
        false => "The first code in the table that matches is the command.",
    };
    let widening = set.widen.map(|(prefix, bits)| {
        let prefix = set.commands[prefix].name;
        format!("Each `{prefix}` before a command adds {bits} bits to its argument marked +.")
    });
    let rules = [
        Some(bit_order.as_str()),
        Some(codes),
        set.aligned
            .then_some("Every command starts on a byte, and its data follows its arguments."),
        widening.as_deref(),
        (set.aligned && flexible)
            .then_some("That argument also takes the bits up to the next byte boundary."),
        set.open_ended.then_some("The end of the data also ends the stream."),
    ];
    writeln!(f, "\n{}", rules.into_iter().flatten().collect::<Vec<_>>().join("\n"))?;
    let rows = set.commands.iter().enumerate().map(|(rank, command)| {
        let code = command.code.unwrap_or(Code::of_rank(rank));
        let arguments: Vec<_> = command.args.iter().map(argument).collect();
        [
            rank.to_string(),
            format!("`{code}`"),
            format!("`{}`", command.name),
            arguments.join("<br>"),
            command.doc.into(),
        ]
    });
    table(
        f,
        [
            if set.is_adaptive() { "First rank" } else { "Order" },
            "Code",
            "Command",
            "Arguments",
            "Description",
        ],
        rows,
    )
}

fn argument(arg: &Arg) -> String {
    let plus = if arg.flexible { "+" } else { "" };
    let signed = if arg.is_signed() { ", signed" } else { "" };
    let bias = if arg.bias == 0 { String::new() } else { format!(", add {}", arg.bias) };
    let layout = match (arg.data, arg.bits > 0 || arg.flexible) {
        (true, false) => format!("{} byte{}", arg.bias, crate::wording::plural(arg.bias)),
        (true, true) => format!("length in {}{plus} bits{bias}", arg.bits),
        (false, _) => format!("{}{plus} bits{signed}{bias}", arg.bits),
    };
    format!("`{}` ({layout}) {}", arg.name, arg.doc)
}
