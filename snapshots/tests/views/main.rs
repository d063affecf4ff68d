//! Insta snapshots of what savespec makes of real dumps: structure, dump, findings and repair.

mod agb;
mod mdiff;
mod nethack;
mod proffie;
mod vortex;

use savespec::Limits;
use savespec::json::Dump;
use savespec::render::{Explainer, Selection, Style, snapshot_of_json};
use savespec::save::{SaveFormat, Source, Verification};
use savespec::storage::Directory;
use savespec_snapshots::{dump, sha256};

/// A recorded file with the format that it is detected as.
struct Sample {
    format: &'static dyn SaveFormat,
    source: Source,
}

impl Sample {
    fn open(name: &str) -> Self {
        let source = Directory::source(dump(name));
        let format = savespec_snapshots::detect(&source, &Limits::DEFAULT).unwrap();
        Self { format, source }
    }

    /// The fields at `paths` with their offsets, or all fields if there is no path.
    fn structure(&self, paths: &[&str]) -> String {
        let mut selection = Selection::default();
        selection.paths = paths.iter().map(|&path| path.into()).collect();
        let findings = self.format.verify(&self.source, &Limits::DEFAULT).unwrap().findings;

        let mut text = Vec::new();
        let mut explainer =
            Explainer::new(Style::Snapshot, &mut text).findings(findings).select(selection);
        self.format.explain(&self.source, &Limits::DEFAULT, &mut explainer).unwrap();
        assert!(explainer.finish().unwrap(), "there is no field at {paths:?}");
        String::from_utf8(text).unwrap()
    }

    fn dump(&self) -> String {
        let mut text = Vec::new();
        self.format.dump(&self.source, &Limits::DEFAULT, &mut text).unwrap();
        snapshot_of_json(&Dump::parse(&text, &Limits::DEFAULT).unwrap().data)
    }

    fn findings(&self) -> String {
        verdict(&self.format.verify(&self.source, &Limits::DEFAULT).unwrap())
    }

    /// What a repair says, the files that it would write, and the verdict on them.
    fn repair(&self) -> String {
        let change = match self.format.repair(&self.source, &Limits::DEFAULT) {
            Ok(change) => change,
            Err(error) => return format!("refused: {error}\n"),
        };
        let mut text = String::new();
        for step in &change.done {
            text += &format!("done: {step}\n");
        }
        for loss in &change.lost {
            text += &format!("lost: {loss}\n");
        }
        for file in change.files.iter().filter(|file| file.is_changed) {
            let name = file.target.name().unwrap().display();
            let Some(content) = &file.content else {
                text += &format!("removes {name}\n");
                continue;
            };
            let bytes = content.read(&Limits::DEFAULT).unwrap();
            text += &format!("writes {name}: {} bytes, SHA-256 {}\n", bytes.len(), sha256(&bytes));
        }
        text + "\nafterwards " + &verdict(&change.result)
    }
}

fn verdict(verification: &Verification) -> String {
    let word = if verification.is_sound() { "sound" } else { "damaged" };
    let mut text = format!("{word}: {}\n{}\n", verification.summary, verification.outlook);
    for finding in &verification.findings {
        text += &format!("[{}] {finding}\n", finding.code);
    }
    text
}

/// One test for each `name: text`, whose snapshot has that name.
macro_rules! snapshots {
    ($($name:ident: $text:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!($text);
        }
    )*};
}
use snapshots;
