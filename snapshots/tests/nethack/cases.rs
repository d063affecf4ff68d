//! The kinds of damage that administrators meet. NetHack 4 itself gave the forecasts.

use savespec::Limits;
use savespec_formats::nethack::{Outlook, Survey, check};

use crate::*;

fn survey(log: &[u8]) -> Survey {
    check(log, &Limits::DEFAULT).unwrap()
}

fn input(log: &[u8]) -> Vec<&[u8]> {
    lines(log).skip(3).filter(|line| !is_state(line)).collect()
}

fn replaced(log: &[u8], old: &str, new: &str) -> Vec<u8> {
    let text = String::from_utf8(log.into()).unwrap();
    assert!(text.contains(old));
    text.replacen(old, new, 1).into()
}

#[test]
fn what_was_only_added_or_mangled_gives_the_original() {
    let names =
        ["duplicate", "two-games", "line3", "wrapped", "line-ends", "utf16", "header-game-loads"];
    for name in names {
        assert!(!survey(&case(name)).is_sound(), "{name}");
        let (repaired, account) = repair(&case(name)).unwrap();
        assert!(repaired == case("base"), "{name}: {account:?}");
    }
}

#[test]
fn another_game_is_named_and_never_adopted() {
    let damaged = case("foreign-backup");
    assert!(findings(&damaged).iter().any(|finding| finding.code == "foreign-state"));
    assert!(repair(&damaged).unwrap().0 == case("base"));
}

#[test]
fn the_input_after_a_lost_state_is_kept() {
    for (name, original) in [("input-kept", "base"), ("last-backup-zeros", "base2")] {
        let (repaired, account) = repair(&case(name)).unwrap();
        assert!(input(&repaired) == input(&case(original)), "{name}: {account:?}");
        let known = states(&case(original));
        assert!(states(&repaired).iter().all(|state| known.contains(state)), "{name}");
    }
}

#[test]
fn the_longer_side_of_a_fork_is_kept() {
    let survey = survey(&repair(&case("two-writers")).unwrap().0);
    assert!(survey.findings.is_empty(), "{:?}", survey.findings);
    assert!([58, 62].contains(&survey.last_good.unwrap().turn));
}

#[test]
fn a_lost_start_costs_no_play() {
    let (repaired, _) = repair(&case("zeroed-start")).unwrap();
    assert_eq!(lines(&repaired).nth(2), lines(&case("base2")).nth(2));
    assert!(states(&case("base2")).ends_with(&states(&repaired)) && findings(&repaired).is_empty());
}

#[test]
fn line_3_is_rebuilt_as_each_program_wrote_it() {
    for name in ["nh4-tiny", "nh4-done-died", "fiq-tiny", "fourk-tiny", "fourk-done-died"] {
        let whole = log(name);
        let mut lines: Vec<_> = lines(&whole).collect();
        let written = std::mem::replace(&mut lines[2], b"gone\n");
        let (repaired, _) = repair(&lines.concat()).unwrap();
        let rebuilt = crate::lines(&repaired).nth(2).unwrap();
        assert_eq!(
            rebuilt.escape_ascii().to_string(),
            written.escape_ascii().to_string(),
            "{name}"
        );
    }
}

#[test]
fn any_one_character_of_the_only_backup_is_corrected() {
    let whole = case("base");
    let at = whole.iter().position(|&byte| byte == b'*').unwrap() + 20;
    let replacements: [&[u8]; 3] = [b"7", b"", &[whole[at], b'x']];
    for new in replacements {
        let damaged = [&whole[..at], new, &whole[at + 1..]].concat();
        assert!(damaged != whole && repair(&damaged).unwrap().0 == whole, "{new:?}");
    }
}

#[test]
fn forecasts_follow_the_reader_of_the_game() {
    let cases = [
        ("header-game-loads", Outlook::Loads),
        ("tail-outlook", Outlook::Fails),
        ("nul-in-summary", Outlook::Rejects),
        ("line3", Outlook::Rejects),
        ("utf16", Outlook::Rejects),
        ("line-ends", Outlook::Fails),
    ];
    for (name, outlook) in cases {
        assert_eq!(survey(&case(name)).outlook, outlook, "{name}");
    }
    let changes = [
        ("save 00000001", "save 0x00000A", Outlook::Loads),
        ("save 00000001", "done 00000001", Outlook::Replays),
        ("save 00000001", "saved00000001", Outlook::Rejects),
        ("4.003.000", "4.0003.00", Outlook::Rejects),
        (" 0 1 ", " 0 1a ", Outlook::Loads),
        (" fem neu", " fem", Outlook::Rejects),
        ("cGxheWVy", "$xheWVy", Outlook::Fails),
    ];
    for (old, new, outlook) in changes {
        assert_eq!(survey(&replaced(&case("base"), old, new)).outlook, outlook, "{new}");
    }
}

#[test]
fn a_pending_command_is_named_with_its_line() {
    let log = case("fatal-command");
    let (command, line) = survey(&log).pending.unwrap();
    assert_eq!(command.to_string(), "impossible");
    assert_eq!(lines(&log).nth(line as usize - 1).unwrap(), b"impossible\n");
    assert!(survey(&case("base")).pending.is_none());
}
