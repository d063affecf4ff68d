//! The verdict on an image, in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::save::Verification;
use savespec::wording::{count, listed};

use super::bad_dump::BadDump;
use super::scan::{Found, Status};
use super::{Image, Opening, Sight, Survey, wrapping};

/// Only the console has the keys with which it signs its header.
pub(super) const STALE_SIGNATURE: &str = "after any change to the medium, the signature in \
    this file's 3DS header no longer fits; take the medium out with `savespec agb convert --bare`, and \
    put it in with GodMode9's \"Inject GBA VC save\"";

pub(super) fn verification(image: &Image, survey: &Survey) -> Verification {
    let saved = survey.scan.slots.iter().filter(|found| found.status == Status::Saved).count();
    let mut summary = format!(
        "{}, {saved} of {} saved",
        listed(&image.chips, "or"),
        count(survey.scan.slots.len(), "slot")
    );
    for container in image.containers.iter().rev() {
        summary += &format!(", in a {} file", container.name());
    }
    let mut outlook = match &survey.opening {
        Opening::Wipes if survey.bad_dump.is_some() => "The game would wipe every save.".into(),
        Opening::Wipes => "The game will wipe every save as soon as it starts. Do not start it; \
            run `savespec repair`."
            .into(),
        Opening::Fails => "The game will get an error on opening, and reach no slot.".into(),
        Opening::Crashes => "The game will crash on opening.".into(),
        Opening::Lists(sights) => what_it_lists(sights, &survey.scan.slots),
    };
    if wrapping::has_unknown_start(image) {
        outlook.insert_str(0, "Once the medium is taken out: ");
    }
    if survey.bad_dump.is_some() {
        outlook = format!("{} With this file: {outlook}", BadDump::ADVICE);
    }
    if wrapping::has_order_of_3ds(image) {
        outlook += " That holds on a 3DS; elsewhere it will wipe the medium.";
    }
    Verification::new(summary, outlook, survey.findings.clone())
}

fn what_it_lists(sights: &[Sight], slots: &[Found]) -> String {
    let troubles = sights.iter().zip(slots).enumerate().filter_map(|(slot, (sight, found))| {
        let is_newest = |block| {
            found.status == Status::Saved
                && found.kept.as_ref().is_some_and(|kept| kept.block == block)
        };
        Some(match *sight {
            Sight::Empty => return None,
            Sight::Loads(block) if is_newest(block) => return None,
            Sight::Loads(_) => format!("load an outdated save in slot {slot} without a word"),
            Sight::Unreadable => format!("list slot {slot} but fail to read it"),
            Sight::Corrupted => format!("call slot {slot} corrupted"),
        })
    });
    match &troubles.collect::<Vec<_>>()[..] {
        [] if sights.iter().all(|sight| *sight == Sight::Empty) => {
            "The game will open it, and find every slot empty.".into()
        }
        [] => "The game will open it and load every save.".into(),
        troubles => format!("The game will open it, but {}.", listed(troubles, "and")),
    }
}
