//! NetHack logs.

use std::io::Cursor;

use savespec::{Base64, Format, Hex, Packed};
use savespec_formats::mdiff::{Dialect, encode};
use savespec_formats::nethack::layout::{Line, Payload};
use savespec_formats::nethack::{Reader, Target, check, history, recode};

use super::LIMITS;
use crate::{dump, read};

/// Recorded games with each state cut to its first bytes, which makes them small enough to fuzz.
pub(super) fn small_logs() -> Vec<Vec<u8>> {
    let shrink = |(name, dialect): (&str, Dialect)| {
        let whole = read(dump(&format!("nethack/{name}.nhgame")));
        let mut reader = Reader::new(&whole[..]).unwrap();
        let (mut log, mut old, mut backup) =
            (reader.header().unwrap().to_bytes().unwrap(), Vec::new(), None);
        while let Some(line) = reader.next_line().unwrap().filter(|_| log.len() < 1200) {
            let state = reader.state().unwrap();
            let (index, new) = (state.index, state.bytes[..60].to_vec());
            let line = match line {
                Line::Backup { .. } | Line::Diff { .. } if index % 6 == 0 => {
                    let pointer = Hex(backup.replace(log.len() as u32).unwrap_or(0));
                    let payload = match name.starts_with("fiq") {
                        true => Payload::Lz4 { data: Base64(Packed::new(new.clone().into())) },
                        false => Payload::Zlib { data: Base64(Packed::new(new.clone().into())) },
                    };
                    Line::Backup { pointer, payload }
                }
                Line::Backup { .. } | Line::Diff { .. } => Line::Diff {
                    payload: Payload::Plain(Base64(encode(&old, &new, dialect).into())),
                },
                input => input,
            };
            log.extend(line.to_bytes().unwrap());
            old = new;
        }
        log
    };
    let games = [
        ("nh4-line-kinds", Dialect::Beta3),
        ("fiq-line-kinds", Dialect::Beta3),
        ("nh4-mid-prompt-compressed-line", Dialect::Beta2),
        ("nh4-new", Dialect::Beta1),
    ];
    games.map(shrink).into_iter().flat_map(|log| [[&log[..], b"Q\n"].concat(), log]).collect()
}

/// Any bytes as a log: the readers agree with the check, and the shared commands hold.
pub fn nethack_log(data: &[u8]) {
    let Some((&choice, log)) = data.split_last() else { return };
    let Ok(survey) = check(log, &LIMITS) else { return };
    let open = || Reader::with_limits(Cursor::new(log), LIMITS).unwrap();
    let moments: Vec<_> = history(open()).map_while(Result::ok).collect();
    let _ = (open().seek_turn(2), open().cut_after(Target::Back(1)));
    if survey.is_sound() {
        assert!(moments.iter().all(|moment| moment.error.is_none()));
        let mut recoded = Cursor::new(Vec::new());
        recode(log, &mut recoded, &LIMITS).unwrap();
        recoded.set_position(0);
        let (mut original, mut recoded) = (open(), Reader::new(recoded).unwrap());
        let (last, again) = (original.seek_last().unwrap(), recoded.seek_last().unwrap());
        assert!(last.index + 1 == survey.good_states && last.bytes == again.bytes);
    }
    super::files::exercise(crate::format("nethack"), log, choice);
}

pub(super) fn seeds() -> Vec<Vec<u8>> {
    small_logs()
        .into_iter()
        .flat_map(|log| [0, 1, 2].map(|choice| [&log[..], &[choice]].concat()))
        .collect()
}
