//! The rules that span several directives.

use super::parse::{Command, CommandSet};
use crate::common::Errors;

pub fn command_set(set: &CommandSet<'_>, errors: &mut Errors) {
    has_commands(set, errors);
    borrows_at_most_once(set, errors);
    codes_are_all_fixed_or_all_ranked(set, errors);
    codes_are_reachable(set, errors);
    one_bare_widening_prefix(set, errors);
    stream_can_end(set, errors);
    for command in &set.commands {
        flexible_argument_is_last(command, errors);
        data_is_aligned(set, command, errors);
        fills_its_word(set, command, errors);
    }
}

fn has_commands(set: &CommandSet<'_>, errors: &mut Errors) {
    if !(1..=usize::from(u16::MAX)).contains(&set.commands.len()) {
        errors.add(set.ident, "a command set has 1 to 65,535 commands; add a variant");
    }
}

fn borrows_at_most_once(set: &CommandSet<'_>, errors: &mut Errors) {
    let allowed = set.generics.lifetimes().count().min(1);
    if let Some(parameter) = set.generics.params.iter().nth(allowed) {
        errors.add(
            parameter,
            "a command set takes one lifetime, for its data, and nothing else; remove this",
        );
    }
}

fn codes_are_all_fixed_or_all_ranked(set: &CommandSet<'_>, errors: &mut Errors) {
    if set.commands.iter().all(|command| command.code.is_none()) && set.word.is_none() {
        return;
    }
    for command in &set.commands {
        if let Some(widen) = &command.widen {
            errors.add(
                &widen.keyword,
                "fixed codes have no widening prefix; declare a wider command instead",
            );
        } else if command.code.is_none() {
            errors.add(
                command.ident,
                "this set has fixed codes; add `#[mru(code = \"…\")]` here too",
            );
        }
    }
}

/// The first code that matches wins, so a longer one must come first and lie in the other's head.
fn codes_are_reachable(set: &CommandSet<'_>, errors: &mut Errors) {
    let coded: Vec<_> =
        set.commands.iter().filter_map(|command| Some((command, command.code.as_ref()?))).collect();
    for (position, (command, code)) in coded.iter().enumerate() {
        for (earlier, other) in &coded[..position] {
            if code.value.starts_with(&other.value) {
                let message = format!(
                    "`{}` already matches these bits; change the code, or put the longer one first",
                    earlier.ident
                );
                errors.add(&code.keyword, message);
            } else if other.value.starts_with(&code.value)
                && (other.value.len() as u32 > command.head_bits()
                    || command.args.iter().any(|arg| arg.flexible.is_some()))
            {
                let message = format!(
                    "this code reaches beyond the fixed arguments of `{}`; shorten it",
                    command.ident
                );
                errors.add(&other.keyword, message);
            }
        }
    }
}

fn one_bare_widening_prefix(set: &CommandSet<'_>, errors: &mut Errors) {
    let prefixes =
        set.commands.iter().filter_map(|command| Some((command, command.widen.as_ref()?)));
    for (position, (command, widen)) in prefixes.enumerate() {
        if position > 0 {
            errors.add(
                &widen.keyword,
                "a set has one widening prefix; repeat it in the stream to widen further",
            );
        } else if !command.args.is_empty() || command.end.is_some() {
            errors.add(
                &widen.keyword,
                "the widening prefix stands alone; remove its arguments and `end`",
            );
        }
    }
}

fn stream_can_end(set: &CommandSet<'_>, errors: &mut Errors) {
    match &set.open_ended {
        Some(open) if !set.aligned => {
            errors.add(
                &open.keyword,
                "the filling of the last byte would be read as commands; add `align = 8`",
            );
        }
        None if !set.commands.is_empty()
            && set.commands.iter().all(|command| command.end.is_none()) =>
        {
            errors.add(
                set.ident,
                "nothing ends the stream; mark a variant `#[mru(end)]`, or the \
                enum `#[mru(open_ended)]`",
            );
        }
        _ => {}
    }
}

fn flexible_argument_is_last(command: &Command<'_>, errors: &mut Errors) {
    for (position, arg) in command.args.iter().enumerate() {
        let mut later = command.args[position + 1..].iter();
        if let Some(keyword) = arg
            .flexible
            .as_ref()
            .filter(|_| later.any(|arg| arg.bits > 0 || arg.flexible.is_some()))
        {
            errors.add(
                keyword,
                "only the last stored argument can be flexible; move it last, or use `bits`",
            );
        }
    }
}

fn data_is_aligned(set: &CommandSet<'_>, command: &Command<'_>, errors: &mut Errors) {
    if let Some(arg) = command.args.iter().find(|arg| arg.is_data() && !set.aligned) {
        errors.add(
            arg.ty,
            "data is borrowed, so it must start on a byte; add `#[mru(align = 8)]` to the enum",
        );
    }
}

fn fills_its_word(set: &CommandSet<'_>, command: &Command<'_>, errors: &mut Errors) {
    let Some(word) = &set.word else { return };
    if command.code.is_some() && (command.head_bits() != word.value || !set.aligned) {
        let message = format!(
            "code and arguments have {} bits; they must fill the word of {}, in a set with \
             `align = 8`",
            command.head_bits(),
            word.value
        );
        errors.add(command.ident, message);
    }
}
