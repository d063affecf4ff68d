//! The table of a command set.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::table;
use crate::mru::{Arg, Code, CommandSet};

pub(super) fn section(f: &mut fmt::Formatter<'_>, set: &CommandSet) -> fmt::Result {
    let flexible = set.commands.iter().flat_map(|command| command.args).any(|arg| arg.flexible);
    let rules = [
        Some(match set.little_endian_word {
            Some(bytes) => format!("Code and arguments fill one little-endian word of {} bits, from its top down.", bytes * 8),
            None => "Bits are read from the most significant down.".into(),
        }),
        Some(match set.is_adaptive() {
            true => "A code is a rank in a list of the commands: k ones, a zero and k+1 bits v give the rank 2^(k+1) − 2 + v. The command then moves to the front. The table gives the list at the start.".into(),
            false => "The first code in the table that matches is the command.".into(),
        }),
        set.aligned.then(|| "Every command starts on a byte, and its data follows its arguments.".into()),
        set.widen.map(|(prefix, bits)| format!("Each `{}` before a command adds {bits} bits to its argument marked +.", set.commands[prefix].name)),
        (set.aligned && flexible).then(|| "That argument also takes the bits up to the next byte boundary.".into()),
        set.open_ended.then(|| "The end of the data also ends the stream.".into()),
    ];
    writeln!(f, "\n{}", rules.into_iter().flatten().collect::<Vec<String>>().join("\n"))?;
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
        (true, false) => format!("{} byte{}", arg.bias, if arg.bias == 1 { "" } else { "s" }),
        (true, true) => format!("length in {}{plus} bits{bias}", arg.bits),
        (false, _) => format!("{}{plus} bits{signed}{bias}", arg.bits),
    };
    format!("`{}` ({layout}) {}", arg.name, arg.doc)
}
