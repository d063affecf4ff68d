use savespec::save::{SaveFormat, Verification};
use savespec::{Finding, Format};

use crate::*;

/// Notes whose program cannot show the byte 255.
struct FussyNotes;

impl SaveFormat for FussyNotes {
    fn declaration(&self) -> Declaration {
        NOTES
    }

    fn verify(&self, source: &Source, limits: &Limits) -> savespec::Result<Verification> {
        let mut verification = NOTES.verify(source, limits)?;
        if Note::from_bytes(&source.read(limits)?).is_ok_and(|note| note.text.contains(&255)) {
            verification.findings.push(Finding::error("unshowable", "it has the byte 255"));
        }
        Ok(verification)
    }
}

#[test]
fn a_check_of_its_own_reaches_the_other_operations() {
    let sound = Save::new(&FussyNotes, Source::memory(recorded("note.bin")));
    assert!(with_text(&sound, "fe").is_ok());
    assert!(with_text(&sound, "ff").unwrap_err().message().contains("the byte 255"));

    let mut edited = recorded("note.bin");
    edited[10] = 255;
    let change = FussyNotes.reseal(&Source::memory(edited), &LIMITS).unwrap();
    assert_eq!(change.result.findings[0].code, "unshowable");
    let inspection = FussyNotes.inspect(&Source::memory(written(&change)), &LIMITS).unwrap();
    assert_eq!(inspection.verification.findings[0].code, "unshowable");
}
