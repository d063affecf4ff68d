//! The end of a repaired log: the input after its last state, and what the header says of it.

use alloc::format;
use alloc::string::String;

use savespec::binrw::io::{Read, Seek, Write};
use savespec::wording::count;
use savespec::{Error, ErrorKind, Result};

use super::input::Input;
use super::mender::{Loss, Mender};
use super::{Choices, Repaired};
use crate::nethack::Variant;
use crate::nethack::layout::{Header, Status};
use crate::nethack::order::Kind;

impl<R: Read, W: Write + Seek> Mender<'_, R, W> {
    pub fn finish(mut self, choices: &Choices<'_>) -> Result<Repaired> {
        let Some(mut header) = self.output.header.clone() else { return Err(self.no_game()) };
        let input = self.input_to_replay(choices);
        self.account_for_the_end(&input, choices);
        self.mend_status(&mut header, &input, choices);
        while self.strands.main.len() > 0 {
            self.write_first_link()?;
        }
        let mut tally = self.states.tally;
        self.output.finish(&input, &header, &mut tally)?;
        Ok(Repaired { account: tally.finish(), other_game: self.other_game })
    }

    fn no_game(&self) -> Error {
        let message = if self.strands.is_side_foreign() {
            "every state that can be read is of another game than line 3 names; to rescue that \
             game instead, delete line 3 and repair the log again"
        } else {
            "the log holds no state that can be read, so there is no game to save"
        };
        Error::new(ErrorKind::Absent, message)
    }

    fn variant(&self) -> Option<Variant> {
        self.strands.main.head().as_ref().and_then(Variant::of)
    }

    fn turn(&self) -> Option<i32> {
        self.strands.main.head().map(|head| head.turn)
    }

    fn input_to_replay(&self, choices: &Choices<'_>) -> Input {
        if self.strands.is_forked() || (choices.cuts && self.loss.is_some()) {
            return Input::default();
        }
        let mut input = self.strands.pending.before_gap();
        let is_cut_short = self.torn.is_some() || input.len() < self.strands.pending.input().len();
        // A command or an answer whose time line is lost would be replayed at another time.
        if is_cut_short && matches!(input.last_kind(), Some(Kind::Command | Kind::Answer)) {
            input.truncate(input.len() - 1);
        }
        input
    }

    fn account_for_the_end(&mut self, kept: &Input, choices: &Choices<'_>) {
        let after = self.turn().map_or("the last good state".into(), |turn| format!("turn {turn}"));
        let caveat = self.caveat();
        let pending = self.strands.pending.input();
        let dropped = pending.commands() - kept.commands();
        let tally = &mut self.states.tally;
        if let Some(Loss { first_line, states }) = self.loss {
            let states = count(states, "state");
            tally.account.did(format_args!(
                "dropped {states} from line {first_line} on, which cannot be rebuilt"
            ));
            if kept.commands() > 0 {
                let commands = count(kept.commands(), "command");
                tally.account.did(format_args!(
                    "kept the input after {after}, for the game to replay: {commands}{caveat}"
                ));
            } else if dropped == 0 {
                tally.account.lose(format_args!("all play after {after}"));
            }
        }
        if kept.len() < pending.len() && !self.is_in_other_game {
            let what = match dropped {
                0 => count(pending.len() - kept.len(), "input line"),
                _ => count(dropped, "command"),
            };
            tally.account.lose(match kept.commands() {
                _ if choices.cuts && self.loss.is_some() => format!("{what} after {after}"),
                0 => format!("{what} after {after}, as the input there has a gap"),
                _ => format!("{what} after a gap in the input, which the game cannot replay"),
            });
        }
        if let Some(torn) = self.torn.as_ref().filter(|_| !self.is_in_other_game) {
            let is_replayed = torn.raw().is_state() && kept.len() > 0;
            let outcome = if is_replayed { "; the game replays the input before it" } else { "" };
            tally
                .account
                .did(format_args!("cut off line {}, which was torn{outcome}", torn.number));
            tally.is_cut = true;
        }
        tally.is_cut |= self.loss.is_some();
    }

    fn caveat(&self) -> String {
        match self.variant() {
            Some(Variant::FiqHack) => {
                ". FIQHack does not always replay exactly; if the game goes another way, repair \
                 the original with --cut"
                    .into()
            }
            _ => String::new(),
        }
    }

    fn mend_status(&mut self, header: &mut Header, kept: &Input, choices: &Choices<'_>) {
        let before = header.clone();
        let turn = self.turn();
        // A journal's readers take no lock, so nothing tells whether there are any.
        let may_have_readers = choices.is_attached || self.variant().is_none();
        let is_over = kept.last_kind() == Some(Kind::GameOver);
        let has_all_input = kept.len() == self.strands.pending.input().len();
        let tally = &mut self.states.tally;
        let has_removed_strays = tally.has_removed_strays() || self.other_game.is_some();
        if tally.has_moved_lines() || (has_removed_strays && may_have_readers) {
            header.recover(turn);
            let has_lost_play = self.loss.is_some() && !has_all_input;
            if is_over || !(has_lost_play || before.file.status == Status::Done) {
                header.summary = before.summary;
            }
            tally.account.did("raised the recovery count, which makes every attached game reload");
        }
        header.file.status = if is_over { Status::Done } else { Status::Save };
        if header.file.status != before.file.status {
            tally.account.did(if is_over {
                "set the status to done, since the game is over"
            } else {
                "set the status to save, since the log has no end of the game"
            });
        }
    }
}
