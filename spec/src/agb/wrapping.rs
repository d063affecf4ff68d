//! What there is to say about the bytes around a medium.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use savespec::Finding;
use savespec::wording::count;

use super::layout::containers::Container;
use super::place::VBA_NEXT_EEPROM;
use super::{Filler, Image, codes};

/// Whether bytes that no known program puts there come before the medium.
pub(super) fn has_unknown_start(image: &Image) -> bool {
    !matches!(image.leading.len(), 0 | VBA_NEXT_EEPROM)
}

/// Whether the words are in the order of a 3DS, and no container says that they should be.
pub(super) fn has_order_of_3ds(image: &Image) -> bool {
    image.is_swapped && !image.containers.iter().any(Container::has_swapped_words)
}

pub(super) fn findings(image: &Image) -> Vec<Finding> {
    let mut findings = Vec::new();
    for container in image.containers.iter().filter(|container| !container.is_sealed()) {
        let subject = format!("the checksum of the {} file", container.name());
        findings.push(if container.is_damaged() {
            Finding::error(codes::CONTAINER_CHECKSUM, format!("{subject} is wrong"))
        } else {
            let message = format!("{subject} is not the usual one; emulators do not mind");
            Finding::warning(codes::CONTAINER_CHECKSUM, message)
        });
    }
    if has_unknown_start(image) {
        let message = format!(
            "the medium starts after {} of unknown meaning, where an emulator or a flash cart \
             would not find it; `savespec agb convert --bare` takes it out",
            count(image.leading.len(), "byte")
        );
        findings.push(Finding::warning(codes::LEADING_BYTES, message));
    }
    findings
}

/// Each part of the wrapping, in words.
pub(super) fn parts(image: &Image) -> Vec<String> {
    let filler = match &image.filler {
        Filler::Bytes(bytes) => {
            (!bytes.is_empty()).then(|| format!("{} of padding", count(bytes.len(), "byte")))
        }
        Filler::Mirrors(copies) => Some(count(*copies, "mirror image").to_string()),
    };
    let leading = match image.leading.len() {
        0 => None,
        VBA_NEXT_EEPROM => Some("the layout of VBA-Next".into()),
        len => Some(format!("{} in front", count(len, "byte"))),
    };
    let containers = image.containers.iter().map(|it| format!("a {} container", it.name()));
    let parts = [
        leading,
        image.console_header.as_ref().map(|_| "a 3DS header".into()),
        image.is_swapped.then(|| "swapped words".into()),
        filler,
        image.clock.as_ref().map(|_| "a clock trailer".into()),
    ];
    containers.chain(parts.into_iter().flatten()).collect()
}
