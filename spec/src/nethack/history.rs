//! What the player did between the states.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use savespec::binrw::io::Read;
use savespec::{Error, Escaped, Result, Variants};

use super::Reader;
use super::layout::{Argument, Bones, Line, Menu, ObjectMenu, Position, Score};
use super::lines::is_fatal;

/// The most inputs that one [`Moment`] holds; more go into further moments.
const MAX_INPUTS: usize = 4096;

/// Some inputs, and the state that they led to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Moment {
    /// The index of the state line and its offset; `None` for inputs that no state follows.
    pub state: Option<(u64, u64)>,
    /// The turn, unless the state is unreadable.
    pub turn: Option<i32>,
    /// The game's clock in microseconds since 1970, in the player's time zone.
    pub clock: u64,
    /// The lines since the state before, without the time lines. They can be displayed.
    pub inputs: Vec<Line>,
    /// The first line among them that could not be read. Diffs that are lost with it have none.
    pub error: Option<Error>,
}

/// The moments of the rest of a log. Damage is noted in them, so only I/O and limits fail.
pub fn history<R: Read>(mut log: Reader<R>) -> impl Iterator<Item = Result<Moment>> {
    let mut clock = log.header().map_or(0, |header| header.game.start_time.0);
    let mut next = move || {
        let mut moment = Moment::default();
        while moment.state.is_none() && moment.inputs.len() < MAX_INPUTS {
            let place = log.next;
            let was_lost = log.state().is_none() && log.next.state > 0;
            match log.next_line() {
                Ok(None) if moment.inputs.is_empty() && moment.error.is_none() => return Ok(None),
                Ok(None) => break,
                Ok(Some(Line::Time(step))) => clock = clock.wrapping_add(step.0),
                Ok(Some(Line::Backup { .. } | Line::Diff { .. })) => {
                    moment.turn = log.state().and_then(|state| state.turn())
                }
                Ok(Some(input)) => moment.inputs.push(input),
                Err(error) if is_fatal(&error) => return Err(error),
                Err(error) if was_lost && error.kind() == savespec::ErrorKind::Inconsistent => {}
                Err(error) => drop(moment.error.get_or_insert(error)),
            }
            moment.state = (log.next.state > place.state).then_some((place.state, place.offset));
        }
        Ok(Some(Moment { clock, ..moment }))
    };
    let mut failed = false;
    core::iter::from_fn(move || {
        (!failed).then(&mut next)?.inspect_err(|_| failed = true).transpose()
    })
}

/// The line in words, safe on a terminal.
impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |items: Vec<String>| if items.is_empty() { "nothing".into() } else { items.join(", ") };
        let number = |id: u32| (id as i32).wrapping_sub(4);
        match self {
            Self::Command { name, arguments } => {
                write!(f, "{name}")?;
                arguments.iter().try_for_each(|argument| write!(f, " {argument}"))
            }
            Self::Time(step) => write!(f, "{:+} µs", step.0 as i64),
            Self::Diff { .. } => f.write_str("a diff"),
            Self::Backup { .. } => f.write_str("a backup"),
            Self::Position(Position::Cancelled)
            | Self::Menu(Menu::Cancelled)
            | Self::Objects(ObjectMenu::Cancelled) => f.write_str("[cancelled]"),
            Self::Position(Position::Chosen { x, y, .. }) => write!(f, "[at {},{}]", x.0, y.0),
            Self::Direction(direction) => write!(f, "[{}]", direction.variant_name()),
            Self::Key { code, count } => {
                let key = u8::try_from(code.0)
                    .map_or_else(|_| code.0.to_string(), |key| format!("'{}'", Escaped(&[key])));
                let count =
                    count.filter(|count| count.0 >= 0).map(|count| format!(" x{}", count.0));
                write!(f, "[key {key}{}]", count.unwrap_or_default())
            }
            Self::YesNo(answer) => write!(f, "[{}]", Escaped(&[answer.0])),
            Self::Menu(Menu::Chosen(ids)) => write!(
                f,
                "[menu: {}]",
                list(ids.iter().map(|id| number(id.0).to_string()).collect())
            ),
            Self::Objects(ObjectMenu::Chosen(items)) => {
                let items = items.iter().map(|item| match item.count {
                    Some(count) => format!("{} x{}", number(item.id.0), count.0),
                    None => number(item.id.0).to_string(),
                });
                write!(f, "[objects: {}]", list(items.collect()))
            }
            Self::Text(text) => write!(f, "[{:?}]", text.content().0),
            Self::Bones(Bones::Missing) => f.write_str("(no bones)"),
            Self::Bones(Bones::Found(_)) => f.write_str("(bones)"),
            Self::Score(Score::Missing) => f.write_str("(no score entry)"),
            Self::Score(Score::Found { name, .. }) => write!(f, "(score entry of {:?})", name.0),
            Self::GameOver => f.write_str("(game over)"),
        }
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Direction(direction) => f.write_str(direction.variant_name()),
            Self::Position { x, y } => write!(f, "at {},{}", x.0, y.0),
            Self::Item(letter) => write!(f, "item {}", Escaped(&[letter.0])),
            Self::Text(text) => write!(f, "{:?}", text.content().0),
            Self::Spell(letter) => write!(f, "spell {}", Escaped(&[letter.0])),
            Self::Limit(limit) => write!(f, "x{}", limit.0),
            Self::Key(code) => write!(f, "key {}", code.0),
        }
    }
}

/// A value of the game's clock as a date and time.
#[cfg(feature = "table")]
pub fn clock_time(microseconds: u64) -> String {
    match jiff::Timestamp::from_microsecond(microseconds as i64) {
        Ok(time) => time.strftime("%Y-%m-%d %H:%M:%S").to_string(),
        Err(_) => format!("{microseconds} µs after 1970"),
    }
}
