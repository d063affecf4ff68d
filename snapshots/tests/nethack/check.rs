//! Verdicts, and the forecast of what the game does.

use savespec::save::Source;
use savespec::{Limits, Severity};
use savespec_formats::mdiff::Dialect;
use savespec_formats::nethack::{Outlook, Survey, check};

use crate::{for_each_log, log};

fn survey(bytes: &[u8]) -> Survey {
    check(bytes, &Limits::DEFAULT).unwrap()
}

fn codes(bytes: &[u8]) -> Vec<(Severity, &'static str)> {
    survey(bytes).findings.iter().map(|finding| (finding.severity, finding.code)).collect()
}

fn replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let text = std::str::from_utf8(bytes).unwrap();
    assert!(text.contains(old));
    text.replacen(old, new, 1).into()
}

#[test]
fn damage_is_found_where_the_real_decoder_finds_it() {
    for_each_log(|case, bytes| {
        let (expect, survey) = (&case.expect, survey(bytes));
        let has_error_at = |offset: u64| {
            survey.findings.iter().any(|finding| finding.is_error() && finding.offset == offset)
        };
        let (undecodable, torn) = (
            expect["decode_error"]["line_offset"].as_u64(),
            expect["torn_tail_bytes"].as_u64().unwrap(),
        );
        assert!(undecodable.is_none_or(has_error_at), "{:?}", survey.findings);
        assert!(torn == 0 || has_error_at(bytes.len() as u64 - torn), "{:?}", survey.findings);
        if undecodable.is_none() && torn == 0 && expect.get("derived_from").is_none() {
            assert!(survey.is_sound(), "{:?}", survey.findings);
            assert!(
                survey
                    .findings
                    .iter()
                    .all(|finding| matches!(finding.code, "hint" | "compressed-text")),
                "{:?}",
                survey.findings
            );
        }
        // With CR LF the real decoder counts the CR as data.
        if undecodable.is_none() && !expect["header"].is_null() {
            assert_eq!(expect["states"], survey.good_states);
            assert_eq!(expect["raw_diff_bytes"], survey.diff_bytes);
        }
    });
}

#[test]
fn the_outlook_is_what_the_real_game_did() {
    for_each_log(|case, bytes| {
        let survey = survey(bytes);
        let is_from_an_older_release =
            survey.diffs.keys().any(|dialect| *dialect != Dialect::Beta3);
        let expected: &[_] = match case.expect["engine"]["result"].as_str().unwrap() {
            "LOADED" if case.expect["header"]["status"] == "done" => &[Outlook::Replays],
            "LOADED" => &[Outlook::Loads],
            "ERR_RECOVER_REFUSED" if is_from_an_older_release => {
                &[Outlook::Loads, Outlook::OffersRecovery]
            }
            "ERR_RECOVER_REFUSED" => &[Outlook::OffersRecovery],
            "ERR_BAD_FILE" => &[Outlook::Rejects],
            "GAME_ALREADY_OVER" => &[Outlook::AlreadyOver],
            _ => &[Outlook::Fails],
        };
        assert!(expected.contains(&survey.outlook), "{:?}, not {expected:?}", survey.outlook);
    });
}

#[test]
fn headers_are_reported_as_the_real_game_reads_them() {
    for_each_log(|case, bytes| {
        let source = Source::memory(bytes);
        let format = savespec_snapshots::detect(&source, &Limits::DEFAULT).unwrap();
        assert_eq!(format.name(), "nethack");
        if !case.expect["header"].is_null() {
            assert_eq!(
                format.inspect(&source, &Limits::DEFAULT).unwrap().details["header"].to_value(),
                case.expect["header"]
            );
        }
    });
}

#[test]
fn checking_goes_on_at_the_next_backup() {
    let survey = survey(&log("nh4-damaged-diff-before-last-backup"));
    assert_eq!((survey.states, survey.good_states), (494, 116 + (494 - 339)));
    assert_eq!(survey.last_good.unwrap().turn, 629);
    assert_eq!(survey.findings.len(), 1);
}

#[test]
fn an_editors_changes_are_one_finding_each() {
    let log = log("nh4-short");
    let text = std::str::from_utf8(&log).unwrap();
    assert_eq!(codes(text.replace('\n', "\r\n").as_bytes()), [(Severity::Error, "crlf")]);
    assert_eq!(codes(format!("\u{feff}{text}").as_bytes()), [(Severity::Error, "byte-order-mark")]);
    assert_eq!(codes(&replaced(&log, "\n     ", "\n")), [(Severity::Error, "summary-length")]);
}

#[test]
fn faults_of_order_and_time_are_found() {
    let log = log("nh4-tiny");
    let with = |tail: &str| codes(&[&log[..], tail.as_bytes()].concat());
    assert_eq!(codes(&replaced(&log, "+3c092", "+3c093")), [(Severity::Warning, "clock")]);
    assert_eq!(codes(&replaced(&log, "welcome\n", "")), [(Severity::Warning, "line-order")]);
    assert_eq!(with("Yy\n"), [(Severity::Error, "line-order")]);
    assert_eq!(with("Q\nwait\n"), [(Severity::Error, "after-end")]);
    assert_eq!(with("wait\n+1\n"), []);
    assert_eq!(with("move D11\n"), [(Severity::Error, "bad-line")]);
}

#[test]
fn diffs_that_no_game_writes_are_warned_of() {
    use savespec::mru::Encoder;
    use savespec::{Base64, Format};
    use savespec_formats::mdiff::layout::Beta3;
    use savespec_formats::nethack::layout::{Line, Payload};

    let log = log("nh4-new");
    let state = savespec_formats::nethack::Reader::new(&log[..])
        .unwrap()
        .next_state()
        .unwrap()
        .unwrap()
        .bytes
        .to_vec();
    let with = |diff: Vec<u8>| {
        let line = Line::Diff { payload: Payload::Plain(Base64(diff.into())) };
        codes(&[&log[..], b"wait\n+0\n", &line.to_bytes().unwrap()].concat())
    };
    let mut unconfirmed = Encoder::<Beta3>::new();
    unconfirmed.push(&Beta3::Eof { copy: state.len() as u64 }).unwrap();
    let unchanged = savespec_formats::mdiff::encode(&state, &state, Dialect::Beta3);
    assert_eq!(with(unchanged.clone()), []);
    assert_eq!(
        with([Dialect::Beta3.to_bytes().unwrap(), unconfirmed.finish()].concat()),
        [(Severity::Warning, "diff-plain-eof")]
    );
    assert_eq!(with([unchanged, vec![7]].concat()), [(Severity::Warning, "diff-trailing-bytes")]);
}

#[test]
fn findings_are_bounded() {
    let survey = survey(&[log("nh4-new"), b"?\n".repeat(100_000)].concat());
    assert_eq!(survey.findings.len(), 51);
    assert!(survey.findings[50].message.contains("100,000 findings"));
}

#[test]
fn older_relatives_are_unsupported_and_a_damaged_first_line_is_not() {
    let detect = |bytes: &[u8]| {
        savespec_snapshots::detect(&Source::memory(bytes), &Limits::DEFAULT)
            .map(|format| format.name())
    };
    for first_line in [
        "NHGAME inpr 00000000 NITROHACK 4.0.4",
        "NHGAME save 000001a4 00000010 00000000 0.6.0",
        "NHGAME done 00001234 4.2.0",
    ] {
        assert!(
            detect(format!("{first_line}\n").as_bytes())
                .unwrap_err()
                .message()
                .starts_with("unsupported")
        );
    }
    let log = log("nh4-new");
    for index in 0..31 {
        for byte in [b' ', b'x', 0] {
            let mut damaged = log.clone();
            damaged[index] = byte;
            assert_eq!(detect(&damaged), Ok("nethack"), "{byte} at {index}");
            assert_eq!(survey(&damaged).is_sound(), damaged == log);
        }
    }
}
