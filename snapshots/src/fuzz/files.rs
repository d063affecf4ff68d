//! What holds for every command on every file.

use std::cell::RefCell;
use std::collections::BTreeSet;

use savespec::json::Dump;
use savespec::render::{Explainer, Style};
use savespec::save::{self, SaveFormat, Source};
use savespec::{ErrorKind, Result};

use super::LIMITS;
use crate::{assert_explained, assert_rebuilt};

thread_local! {
    /// The formats that have inspected an input on this thread.
    static EXERCISED: RefCell<BTreeSet<&'static str>> = RefCell::default();
}

/// The formats whose shared commands `run` gets to check.
pub fn formats_exercised_by(run: impl FnOnce()) -> BTreeSet<&'static str> {
    EXERCISED.take();
    run();
    EXERCISED.take()
}

/// The format with the options that let `extract` and `repair` go furthest.
fn with_options(format: &dyn SaveFormat) -> Box<dyn SaveFormat> {
    let all = savespec_formats::formats();
    let mut format = all.into_iter().find(|other| other.name() == format.name()).unwrap();
    for mut flag in format.flags() {
        if ["slot", "unverified"].contains(&flag.name) {
            flag.set("0").unwrap();
        }
    }
    format
}

fn is_safe(text: &str) -> bool {
    !text.contains(|c: char| c.is_control() && c != '\n')
}

/// Runs one of the shared commands, as `choice` says.
pub(super) fn exercise(format: &dyn SaveFormat, bytes: &[u8], choice: u8) {
    let format = &*with_options(format);
    let source = Source::memory(bytes);
    let verification = match format.inspect(&source, &LIMITS) {
        Ok(inspection) => inspection.verification,
        Err(error) => {
            return assert!(
                matches!(error.kind(), ErrorKind::Limit | ErrorKind::Unsupported),
                "{error:?}"
            );
        }
    };
    EXERCISED.with_borrow_mut(|names| names.insert(format.name()));
    for finding in &verification.findings {
        assert!(is_safe(&finding.message), "{finding:?}");
        assert!(finding.offset <= bytes.len() as u64, "beyond {} bytes: {finding}", bytes.len());
    }
    let explain = |style| -> Result<()> {
        let mut out = std::io::sink();
        let mut explainer = Explainer::new(style, &mut out).findings(verification.findings.clone());
        format.explain(&source, &LIMITS, &mut explainer)?;
        Ok(explainer.finish().map(drop)?)
    };
    match choice % 4 {
        0 if verification.is_sound() => assert_rebuilt(format, bytes),
        0 => {
            _ = (
                format.dump(&source, &LIMITS, &mut std::io::sink()),
                format.extract(&source, &LIMITS),
            )
        }
        1 if explain(if choice & 4 == 0 { Style::Text(16) } else { Style::Page }).is_ok() => {
            assert_explained(format, bytes)
        }
        1 => assert!(!verification.is_sound()),
        _ => repair(format, &source),
    }
}

/// The result is sound or a refusal, and a second repair changes nothing.
fn repair(format: &dyn SaveFormat, source: &Source) {
    let change = match format.repair(source, &LIMITS) {
        Ok(change) => change,
        Err(error) => return assert!(is_safe(error.message())),
    };
    assert!(change.result.is_sound(), "{:?} left {:?}", change.done, change.result.findings);
    if let [file] = &change.files[..] {
        let again =
            format.repair(file.content.as_ref().expect("a file"), &LIMITS).expect("a sound file");
        assert!(
            again.result.is_sound() && !again.files[0].is_changed,
            "{:?}, and then {:?}",
            change.done,
            again.done
        );
    }
}

/// Any bytes as a file of unknown format, or as an edited dump. The last byte picks the command.
pub fn any_file(data: &[u8]) {
    let Some((&choice, bytes)) = data.split_last() else { return };
    if let Ok(saves) = save::detect_all(crate::formats(), &Source::memory(bytes), &LIMITS) {
        for save in saves {
            // What came out of a wrapper may be over the limit for a file.
            let Ok(bytes) = save.source.read(&LIMITS) else { continue };
            exercise(save.format, &bytes, choice);
        }
    } else if let Ok((name, data)) = Dump::read(bytes, &LIMITS) {
        match save::find(crate::formats(), &name)
            .and_then(|format| Ok((format, format.build(&data, &LIMITS)?)))
        {
            Ok((format, built)) => exercise(format, &built.bytes, 0),
            Err(error) => assert!(is_safe(&error.to_string()), "{error:?}"),
        }
    }
}

pub(super) fn seeds() -> Vec<Vec<u8>> {
    let files: Vec<_> =
        super::dumps("", 1100).into_iter().step_by(2).chain(super::logs::small_logs()).collect();
    let dumped = files.iter().filter_map(|file| {
        let (source, mut text) = (Source::memory(&file[..]), Vec::new());
        crate::detect(&source, &LIMITS)
            .and_then(|format| format.dump(&source, &LIMITS, &mut text))
            .ok()?;
        serde_json::to_vec(&savespec::json::parse(&text, &LIMITS).ok()?)
            .ok()
            .filter(|text| text.len() < 3000)
    });
    dumped
        .chain(files.clone())
        .zip((0..=u8::MAX).cycle())
        .map(|(file, choice)| [file, vec![choice]].concat())
        .collect()
}
