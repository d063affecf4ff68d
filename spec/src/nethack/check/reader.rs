//! What NetHack 4's own reader makes of lines that are not as the game writes them.
//!
//! It is far more lenient than [the layout](crate::nethack::layout), which only says what is
//! written. These rules were found by running the game on changed logs.

use savespec::{Format, Text};

use super::Outlook;
use crate::nethack::layout::Payload;

/// A longer name makes the game read beyond its buffer, and then fail or abort.
const LONGEST_ENCODED_NAME: usize = 40;
const NAME_BUFFER: usize = 32;
const LONGEST_COMMAND: usize = 60;
const ANY: usize = usize::MAX;

/// Reads fields as C's `scanf` does. Each method gives `None` if its field is not there.
struct Scanner<'a>(&'a [u8]);

fn is_blank(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == 0x0b
}

impl<'a> Scanner<'a> {
    /// A NUL ends the text of a line.
    fn of(line: &'a [u8]) -> Self {
        Self(line.split(|byte| matches!(byte, 0 | b'\n')).next().unwrap_or_default())
    }

    fn take_while(&mut self, most: usize, is_part: impl Fn(&u8) -> bool) -> &'a [u8] {
        let len = self.0.iter().take(most).take_while(|byte| is_part(byte)).count();
        let (taken, rest) = self.0.split_at(len);
        self.0 = rest;
        taken
    }

    fn literal(&mut self, text: &[u8]) -> Option<()> {
        self.0.strip_prefix(text).map(|rest| self.0 = rest)
    }

    fn word(&mut self, most: usize) -> Option<&'a [u8]> {
        self.take_while(ANY, is_blank);
        Some(self.take_while(most, |byte| !is_blank(byte))).filter(|word| !word.is_empty())
    }

    /// Passes blanks and a sign, and gives the room that is left for digits.
    fn sign(&mut self, most: usize) -> usize {
        self.take_while(ANY, is_blank);
        most - self.take_while(1, |byte| b"+-".contains(byte)).len()
    }

    fn decimal(&mut self, most: usize) -> Option<()> {
        let room = self.sign(most);
        (!self.take_while(room, u8::is_ascii_digit).is_empty()).then_some(())
    }

    fn hex(&mut self, most: usize) -> Option<()> {
        let room = self.sign(most);
        let prefix =
            if self.literal(b"0x").or_else(|| self.literal(b"0X")).is_some() { 2 } else { 0 };
        (prefix + self.take_while(room - prefix, u8::is_ascii_hexdigit).len() > 0).then_some(())
    }
}

/// What comes of line 1.
pub(super) fn file_line(line: &[u8]) -> Outlook {
    let read = |mut text: Scanner<'_>| {
        text.literal(b"NHGAME")?;
        let outlook = match text.word(4)? {
            b"save" => Outlook::Loads,
            b"done" => Outlook::Replays,
            _ => return None,
        };
        text.hex(8)?;
        text.decimal(ANY)?;
        for _ in 0..2 {
            text.literal(b".")?;
            text.decimal(3)?;
        }
        Some(outlook)
    };
    read(Scanner::of(line)).unwrap_or(Outlook::Rejects)
}

/// The length of line 2 as the game counts it, which is all that it looks at.
pub(super) fn summary_len(line: &[u8]) -> usize {
    Scanner::of(line).0.len()
}

/// What comes of line 3. None of its values is compared with the state.
pub(super) fn game_line(line: &[u8]) -> Outlook {
    let read = |mut text: Scanner<'_>| {
        text.hex(ANY)?;
        text.hex(ANY)?;
        text.decimal(ANY)?;
        let name = text.word(64)?;
        for _ in 0..4 {
            text.word(6)?;
        }
        Some(if is_safe_name(name) { Outlook::Loads } else { Outlook::Fails })
    };
    read(Scanner::of(line)).unwrap_or(Outlook::Rejects)
}

fn is_safe_name(name: &[u8]) -> bool {
    if !name.starts_with(b"$") {
        return name.len() <= LONGEST_ENCODED_NAME;
    }
    Payload::<Text>::from_bytes(name).is_ok_and(|name| name.content().len() <= NAME_BUFFER)
}

/// What comes of a line of input that does not parse, if the game has to replay it.
pub(super) fn bad_input(line: &[u8]) -> Outlook {
    let mut words = Scanner::of(line).0.split(|&byte| byte == b' ');
    let name = words.next().unwrap_or_default();
    let is_readable = |argument: &[u8]| match argument.first() {
        Some(b'P') => argument.contains(&b','),
        Some(letter) => b"DITSL".contains(letter),
        None => false,
    };
    match name.first() {
        Some(b'Q') => Outlook::AlreadyOver,
        Some(b'a'..=b'z') if name.len() > LONGEST_COMMAND => Outlook::Fails,
        Some(b'a'..=b'z') if !words.clone().all(is_readable) => Outlook::Fails,
        // The game reads as much of an argument as it can, and drops the rest.
        Some(b'a'..=b'z') if words.next().is_some() => Outlook::Loads,
        _ => Outlook::OffersRecovery,
    }
}
