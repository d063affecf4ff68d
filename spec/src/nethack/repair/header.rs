//! Mending the first three lines.

use alloc::vec::Vec;

use savespec::binrw::io::Read;
use savespec::{Format, Hex, Layout, Result};

use super::queue::{Queue, Queued};
use super::tally::{Step, Tally};
use crate::nethack::layout::{FileLine, GameLine, Header, SummaryLine};
use crate::nethack::lines::BYTE_ORDER_MARK;
use crate::nethack::origin::{Origin, head_of};

/// Blank lines and wrapping can spread a header over this many lines.
const MOST_LINES: usize = 8;
/// Two start times that differ in no more hex digits than this are one time and its damaged copy.
const MOST_WRONG_DIGITS: usize = 2;

/// What is left of a header. Line 3 is settled once there is a state to compare it with.
pub(super) struct Remains {
    file: FileLine,
    summary: SummaryLine,
    pub game: Option<GameLine>,
    /// The last line of a header whose line 3 does not parse.
    damaged_game: Vec<u8>,
}

fn parse<T: Format>(text: &[u8]) -> Option<T> {
    T::from_bytes(&[text, b"\n"].concat()).ok()
}

/// Line 3. If its line end became another character, the queue has split it off the first backup
/// and marked it as torn.
fn game_line(line: &Queued) -> Option<GameLine> {
    let text = line.text();
    parse(text).or_else(|| parse(text.strip_suffix(b"\0")?.split_last()?.1))
}

pub(super) fn starts_a_header(line: &Queued) -> bool {
    without_mark(line.text()).starts_with(FileLine::MAGIC)
}

fn without_mark(text: &[u8]) -> &[u8] {
    text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).trim_ascii_start()
}

/// Takes the lines of a header off the queue: up to line 3, or else up to the first backup.
pub(super) fn take_lines(queue: &mut Queue<impl Read>) -> Result<(Vec<Queued>, Option<GameLine>)> {
    let mut lines = Vec::new();
    for index in 0..MOST_LINES {
        let Some(line) = queue.peek(index)? else { break };
        let game = game_line(line).filter(|_| !line.is_summary());
        let is_backup = line.may_be_backup() && !line.is_summary();
        if !is_backup {
            lines.push(line.clone());
        }
        if is_backup || game.is_some() {
            queue.skip(lines.len());
            return Ok((lines, game));
        }
    }
    // The start of the log is gone, and these lines are from somewhere in the game.
    lines.truncate(lines.first().is_some_and(starts_a_header).into());
    queue.skip(lines.len());
    Ok((lines, None))
}

impl Remains {
    pub fn read(queue: &mut Queue<impl Read>, tally: &mut Tally) -> Result<Self> {
        let (mut lines, game) = take_lines(queue)?;
        lines.iter().filter(|line| line.had_cr).for_each(|line| tally.note(Step::LineEnd, line));
        let last = if game.is_some() || lines.len() > 2 { lines.pop() } else { None };
        if let Some(last) = last.as_ref().filter(|last| last.bytes.len() > last.text().len() + 1) {
            tally.note(Step::Blanks, last);
        }
        let blank = lines.iter().take_while(|line| without_mark(line.text()).is_empty()).count();
        lines.drain(..blank).for_each(|line| tally.note(Step::BlankLine, &line));
        let (first, middle) = lines.split_at(lines.len().min(1));
        Ok(Self {
            file: file_line(first.first(), tally),
            summary: summary_line(middle, tally),
            game,
            damaged_game: last.map(|line| line.text().into()).unwrap_or_default(),
        })
    }

    /// Whether line 3 is that of another game than this one.
    pub fn disowns(&self, origin: &Origin<'_>) -> bool {
        self.game.as_ref().is_some_and(|game| {
            let difference = game.start_time.0 ^ origin.start_time;
            let digits = (0..u64::BITS).step_by(4).filter(|shift| (difference >> shift) & 0xf != 0);
            // A digit that is missing or one too many shifts the others, and gives no real time.
            game.start_time.0.leading_zeros().abs_diff(origin.start_time.leading_zeros()) < 2
                && digits.count() > MOST_WRONG_DIGITS
        })
    }

    /// The header of the game whose first good state is `state`.
    pub fn complete(&self, state: &[u8], tally: &mut Tally) -> Header {
        let game = match (self.game.clone(), Origin::of(state)) {
            (Some(game), None) => game,
            (Some(game), Some(origin)) if game.start_time.0 == origin.start_time => game,
            (Some(game), Some(origin)) if !self.disowns(&origin) => {
                tally.account.did("corrected the start time in line 3, which every state holds");
                GameLine { start_time: Hex(origin.start_time), ..game }
            }
            (_, Some(origin)) => {
                tally.account.did("wrote line 3 anew from a state: start time, mode and character");
                origin.game_line()
            }
            (None, None) => self.without_origin(state, tally),
        };
        Header { file: self.file, summary: self.summary.clone(), game }
    }

    /// Only NetHack's states hold the facts of line 3, but the first clock is the start time.
    fn without_origin(&self, state: &[u8], tally: &mut Tally) -> GameLine {
        let anonymous = GameLine::anonymous(head_of(state).map_or(0, |head| head.clock));
        let after_time = self.damaged_game.iter().position(|&byte| byte == b' ');
        let rest = after_time.and_then(|at| parse(&[b"0", &self.damaged_game[at..]].concat()));
        tally.account.did("wrote line 3 anew, with the time of the first state as the start");
        if rest.is_none() {
            tally.account.lose("the player's name in line 3");
        }
        GameLine { start_time: anonymous.start_time, ..rest.unwrap_or(anonymous) }
    }
}

fn file_line(line: Option<&Queued>, tally: &mut Tally) -> FileLine {
    if let Some(line) = line
        && let Some(file) = parse::<FileLine>(without_mark(line.text()))
    {
        if line.bytes.starts_with(BYTE_ORDER_MARK) {
            tally.account.did("removed the byte-order mark");
        } else if FileLine::from_bytes(&line.bytes).is_err() {
            tally.note(Step::Blanks, line);
        }
        return file;
    }
    tally
        .account
        .did("wrote line 1 anew, with the version of NetHack 4.3, which no program compares");
    FileLine::NEW
}

fn summary_line(lines: &[Queued], tally: &mut Tally) -> SummaryLine {
    if let [line] = lines
        && let Ok(summary) = SummaryLine::from_bytes(&line.bytes)
        && !line.bytes.contains(&0)
    {
        return summary;
    }
    let text: Vec<_> = lines.iter().flat_map(|line| &line.bytes).copied().collect();
    tally.account.did(match &text[..] {
        [] => "added an empty summary as line 2",
        text if text.contains(&0) => "put spaces in place of the zero bytes in the summary",
        _ => "gave the summary its full length",
    });
    let unwrapped: Vec<_> = text.into_iter().filter(|&byte| byte != b'\n').collect();
    SummaryLine::new(&unwrapped)
}
