//! A survey as the answer to an administrator's questions: will it load, and what do I type?

use alloc::format;
use alloc::string::{String, ToString};

use savespec::save::{Remedy, Verification};
use savespec::wording::count;

use super::{Outlook, Survey, codes};
use crate::mdiff::Dialect;

pub(super) fn verification(survey: &Survey) -> Verification {
    let mut summary = count(survey.states, "state").to_string();
    if survey.good_states < survey.states {
        summary = format!("{} of {summary} rebuilt", survey.good_states);
    }
    if let Some(head) = survey.last_good {
        summary += &format!(", up to turn {}", head.turn);
    }
    let mut verification = Verification::new(summary, outlook(survey), survey.findings.clone());
    verification.remedies.extend(remedy(survey));
    verification
}

fn has(survey: &Survey, code: &str) -> bool {
    survey.findings.iter().any(|finding| finding.code == code)
}

fn outlook(survey: &Survey) -> String {
    let mut text = survey.outlook.to_string();
    if survey.outlook != Outlook::Loads {
        return text;
    }
    if survey.diffs.keys().any(|dialect| *dialect != Dialect::Beta3) {
        text += " That holds for the release of 2014-15 that wrote it; later ones report an \
                 internal error.";
    }
    if survey.is_ruined_by_play {
        text += " Playing it will ruin its header, since line 1 has the wrong length.";
    }
    if has(survey, codes::FOREIGN_STATE) {
        text += " It takes the game of the last backup, whoever played that.";
    } else if survey.good_states < survey.states {
        text += " It does not read the damaged part, but a replay does.";
    }
    if let Some((command, line)) = &survey.pending {
        let pending = match survey.pending_commands {
            1 => "the pending command".into(),
            several => format!("{several} pending commands, up to"),
        };
        text += &format!(" On loading it replays {pending} `{command}` in line {line}.");
    }
    text
}

fn remedy(survey: &Survey) -> Option<Remedy> {
    const REWIND: &str = "nethack rewind";

    if !survey.is_sound() {
        let purpose = if survey.good_states > 0 { "To mend it" } else { "To try to rescue it" };
        let holds_no_game = has(survey, codes::TORN_HEADER) || has(survey, codes::NO_STATE);
        let flags = if holds_no_game { "--dry-run" } else { "--in-place" };
        return Some(Remedy::new(purpose, "repair", flags));
    }
    Some(match survey.outlook {
        Outlook::Loads if survey.pending.is_some() => Remedy::new(
            "If it crashes there, drop the pending input",
            REWIND,
            "--back 0 --in-place",
        ),
        Outlook::Loads => Remedy::new(
            "If it crashes, find the last state that loads",
            REWIND,
            "--until COMMAND --dry-run",
        ),
        Outlook::AlreadyOver => {
            Remedy::new("To let the game redo its ending", REWIND, "--redo-ending --in-place")
        }
        _ => return None,
    })
}
