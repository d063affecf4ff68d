//! Findings about a file, also where the engine is silently lenient.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use savespec::span::Span;
use savespec::{Error, ErrorKind, Finding, Format, Severity};

use super::document::{Kind, Reading};
use super::image::{Plan, Slot, part};
use super::layout::*;
use super::patterns::NO_PATTERN;
use super::salvage::Frame;
use super::{Defaults, Device, Document, Image};
use savespec::wording::{count, listed};

/// The command-line tool and the Windows editor read no more of a file.
const TOOLS_READ: usize = 4100;
const MOST_OF_A_CODE: usize = 10;

/// Collects the findings about one stream, whose fields it knows the places of.
struct Checker<'a> {
    findings: &'a mut Vec<Finding>,
    span: Span,
    /// The stream's own path and offset.
    place: (String, u64),
}

impl Document {
    /// What is wrong or unusual. `chosen` says which defaults a file of version 1.1 means.
    pub fn check(&self, chosen: Option<Defaults>) -> Vec<Finding> {
        let mut findings = Vec::new();
        let save = if let Some(image) = self.slotted() {
            check_image(&image, &mut findings);
            self.content()
        } else {
            let Reading { save, span, errors } = self.as_file();
            self.check_file(save.as_ref(), span, &errors, &mut findings);
            save
        };
        if let Kind::Image(Plan::Duo10 | Plan::Duo12) = self.kind {
            let message = "this is the layout of an old Duo firmware, which today's wipes; `savespec vortex convert --to image` converts it";
            findings.push(Finding::warning("old-layout", message));
        }
        findings.extend(save.and_then(|save| retiming(&save, chosen)));
        findings
    }

    fn check_file(
        &self,
        save: Option<&Save>,
        span: Span,
        errors: &[Error],
        findings: &mut Vec<Finding>,
    ) {
        let Some(frame) = Frame::of(&self.bytes).filter(|frame| frame.size > 0) else {
            let message = if self.bytes.len() < Frame::header_len() {
                "the file ends before its header does"
            } else {
                "the size is 0, so it holds nothing"
            };
            return findings.push(Finding::error("empty", message).at(0, "size"));
        };
        findings.extend(errors.iter().map(|error| diagnosis(error, &frame)));
        findings.dedup_by(|later, earlier| later.code == earlier.code);
        let Some(save) = save else { return };
        let (mut checker, is_save) =
            (Checker { findings, span, place: (String::new(), 0) }, self.kind != Kind::Mode);
        checker.flags(frame.flags, None);
        checker.version(
            save.header.version,
            if is_save { "payload.header.version" } else { "payload.version" },
        );
        if is_save {
            checker.brightness(&save.header);
        }
        for (index, mode) in save.modes.iter().enumerate() {
            checker.mode(
                mode,
                &if is_save { format!("payload.modes[{index}]") } else { "payload.mode".into() },
                index,
                None,
            );
        }
        checker.as_a_whole(save, frame.flags);
        if !frame.tail.is_empty() && self.image().is_none() {
            checker.warn(
                "tail",
                "tail",
                format!(
                    "{} of an older file follow the stream, and are ignored",
                    count(frame.tail.len(), "byte")
                ),
            );
        }
        if Frame::header_len() + frame.size > TOOLS_READ {
            checker.warn("too-long-for-tools", "size", format!("the engine's command-line tool and Windows editor read only {TOOLS_READ} bytes, and refuse this file"));
        }
        if self.named.is_some_and(|named| named != self.kind) {
            checker.warn(
                "extension",
                "",
                format!(
                    "this is a {}, which the engine's tools misread unless its name ends in .{}",
                    self.kind.name(),
                    self.kind.extension()
                ),
            );
        }
    }
}

/// A fault of a stream, in the words of its likely cause.
fn diagnosis(error: &Error, frame: &Frame<'_>) -> Finding {
    match frame.size_by_hash() {
        Some(size) if !frame.verifies() => Finding::error(
            "size",
            format!("the size says {} bytes, and the hash is that of {size}", frame.size),
        )
        .at(0, "size"),
        _ if frame.is_cut() => {
            let message = format!(
                "the file ends after {} of the {} bytes of its payload",
                frame.stored.len(),
                frame.size
            );
            Finding::error("truncated", message)
                .at((Frame::header_len() + frame.stored.len()) as u64, "payload")
        }
        _ => Finding::from(error),
    }
}

fn retiming(save: &Save, chosen: Option<Defaults>) -> Option<Finding> {
    let affected = save
        .modes
        .iter()
        .enumerate()
        .filter(|(_, mode)| mode.records().any(|(_, pattern)| pattern.depends_on_defaults()));
    let affected: Vec<_> = affected.map(|(index, _)| index).take(20).collect();
    let modes =
        format!("mode{} {}", if affected.len() == 1 { "" } else { "s" }, listed(&affected, "and"));
    match save.header.version.defaults().or(chosen) {
        _ if affected.is_empty() => None,
        None => Some(Finding::warning(
            "ambiguous-defaults",
            format!(
                "version 1.1 had two tables of default arguments, so the timing of {modes} is ambiguous; the old table of its firmware is assumed, and --defaults old or new decides"
            ),
        )),
        Some(Defaults::Old) => Some(Finding::warning(
            "old-defaults",
            format!(
                "today's engine has other default arguments, and retimes {modes}; `savespec vortex convert --upgrade` keeps the timing"
            ),
        )),
        Some(Defaults::New) => None,
    }
}

fn check_image(image: &Image, findings: &mut Vec<Finding>) {
    let (slots, header, device) = (image.plan.slots(), image.header(), image.device());
    let counted = header.as_ref().map(|header| usize::from(header.mode_count));
    for (index, slot) in slots.iter().enumerate() {
        let (bytes, place) =
            (part(&image.bytes, slot.clone()), (format!("slots[{index}]"), slot.start as u64));
        let is_needed = index == 0 || counted.is_some_and(|counted| index <= counted);
        let (span, state) = match index {
            0 => (Stream::<HeaderSlot>::examine(bytes).span, image.read::<HeaderSlot>(0).flags()),
            _ => (Stream::<Mode>::examine(bytes).span, image.read::<Mode>(index).flags()),
        };
        let mut checker = Checker { findings, span, place };
        let subject = if index == 0 { "the header's slot".into() } else { format!("slot {index}") };
        match state {
            Slot::Holds(flags) if is_needed => checker.flags(flags, Some(device)),
            Slot::Damaged(error) if is_needed => checker.report(
                Finding::error(
                    error.kind().code(),
                    format!("{subject} is damaged: {}", error.message()),
                ),
                error.path(),
            ),
            Slot::Blank if is_needed => checker.report(
                Finding::error(
                    "blank-slot",
                    format!("{subject} is in use, and is blank or erased"),
                ),
                "",
            ),
            Slot::Missing | Slot::CutOff if is_needed => {
                let message = format!(
                    "the dump ends after {}, without all of {subject}, which is in use; a Duo's flash follows its 256 bytes of EEPROM",
                    count(image.bytes.len(), "byte")
                );
                return findings
                    .push(Finding::error("partial", message).at(image.bytes.len() as u64, ""));
            }
            Slot::CutOff => checker.report(
                Finding::note(
                    "partial",
                    format!("the dump ends inside {subject}, which is not in use"),
                ),
                "",
            ),
            _ => {}
        }
        match (&header, image.mode(index)) {
            (Some(header), _) if index == 0 => {
                checker.version(header.header.version, "payload.header.version");
                checker.brightness(&header.header);
                if let Err(error) = device.check_count(header.mode_count.into()) {
                    checker.report(
                        Finding::error("mode-count", error.message()),
                        "payload.mode_count",
                    );
                }
            }
            (_, Some(mode)) if is_needed && index > 0 => {
                checker.mode(&mode, "payload", index - 1, Some(device))
            }
            _ => {}
        }
    }
}

impl<T> Slot<Stream<T>> {
    fn flags(self) -> Slot<StreamFlags> {
        match self {
            Self::Holds(stream) => Slot::Holds(stream.flags),
            Self::Blank => Slot::Blank,
            Self::Missing => Slot::Missing,
            Self::CutOff => Slot::CutOff,
            Self::Damaged(error) => Slot::Damaged(error),
        }
    }
}

impl Checker<'_> {
    fn report(&mut self, finding: Finding, field: &str) {
        if !finding.is_error()
            && self.findings.iter().filter(|known| known.code == finding.code).count()
                >= MOST_OF_A_CODE
        {
            return;
        }
        let packed = self.span.get("payload.lz4").filter(|_| field.starts_with("payload"));
        let field = &match field.strip_prefix("payload") {
            Some(inside) if !inside.starts_with(".plain") && !inside.starts_with(".lz4") => {
                format!("payload.{}{inside}", if packed.is_some() { "lz4" } else { "plain" })
            }
            _ => field.into(),
        };
        // A field inside compressed bytes has no offset of its own in the file.
        let offset = packed.or(self.span.get(field)).map_or(0, |span| span.bytes().start);
        let path = Error::new(ErrorKind::Absent, "").within(field).within(&self.place.0);
        self.findings.push(finding.at(self.place.1 + offset, path.path()));
    }

    fn warn(&mut self, code: &'static str, field: &str, message: impl core::fmt::Display) {
        self.report(Finding::warning(code, message), field);
    }

    /// `device` is given for a slot of its storage.
    fn flags(&mut self, flags: StreamFlags, device: Option<Device>) {
        if flags.dirty() {
            let (severity, outcome) = if device.is_some() {
                (Severity::Error, "which makes a slot unreadable")
            } else {
                (Severity::Warning, "which is ignored in a file")
            };
            self.report(
                Finding::new(
                    severity,
                    "dirty",
                    format!("the flag \"hash is out of date\" is set, {outcome}"),
                ),
                "flags.dirty",
            );
        }
        if flags.compressed() && device == Some(Device::Duo) {
            self.report(
                Finding::error("device", "the slot is compressed, and the Duo has no LZ4"),
                "flags.compressed",
            );
        }
        if flags.unused() != 0 {
            self.warn(
                "unknown-flags",
                "flags.unused",
                "flags are set that no engine writes; they are ignored",
            );
        }
    }

    fn version(&mut self, version: Version, path: &str) {
        if version.minor > Version::CURRENT.minor {
            self.warn(
                "version",
                &format!("{path}.minor"),
                format!(
                    "version 1.{} is newer than any that we know; the engine does not check",
                    version.minor
                ),
            );
        }
    }

    fn brightness(&mut self, header: &SaveHeader) {
        if header.brightness == 0 {
            self.warn(
                "brightness",
                "payload.header.brightness",
                "the brightness is 0, so a device keeps the one that it has",
            );
        }
    }

    fn as_a_whole(&mut self, save: &Save, flags: StreamFlags) {
        if !save.rest.is_empty() {
            let hint = if super::salvage::modes(&save.rest, 255).1.is_empty() {
                "; they parse as more modes, which `savespec repair` brings back"
            } else {
                ""
            };
            self.warn(
                "rest",
                "payload.rest",
                format!(
                    "{} follow the last mode, and are ignored{hint}",
                    count(save.rest.len(), "byte")
                ),
            );
        }
        let Some(first) = save.modes.first() else {
            return self.warn(
                "no-modes",
                "payload.mode_count",
                "there are no modes, and the engine refuses to load that",
            );
        };
        if save.modes.iter().any(|mode| mode.leds != first.leds) {
            self.warn("mixed-leds", "payload.modes", "the modes have different numbers of LEDs; a loader with fewer than a mode misreads all after it");
        } else if let Some(device) = Device::with_leds(first.leds) {
            let no_lz4 = (device == Device::Duo && flags.compressed())
                .then(|| Error::new(ErrorKind::Unsupported, "the Duo has no LZ4"));
            if let Some(error) = device.check(save).err().or(no_lz4) {
                self.report(Finding::note("device", format!("it has the LEDs of the {device}, which cannot take it as it is: {error}")), "");
            }
        }
    }

    fn mode(&mut self, mode: &Mode, path: &str, index: usize, device: Option<Device>) {
        let Some(Patterns { flags, led_map, .. }) = &mode.patterns else {
            return self.warn(
                "no-leds",
                &format!("{path}.leds"),
                format!("mode {index} has no LEDs"),
            );
        };
        if flags.unused() != 0 || (!flags.single() && (flags.all_equal() || flags.sparse())) {
            self.warn(
                "unknown-flags",
                &format!("{path}.patterns.flags"),
                format!("mode {index} has flags that no engine writes; they are ignored"),
            );
        }
        if mode.leds > 32
            || led_map.is_some_and(|map| map.checked_shr(mode.leds.into()).unwrap_or(0) != 0)
        {
            self.warn("lost-leds", &format!("{path}.leds"), format!("mode {index} has patterns for LEDs past its last, or past the 32nd; the engine drops them"));
        }
        match device.map(|device| (device, device.refusal(mode))) {
            Some((device, Some(what))) => self.report(
                Finding::error("device", format!("the {device} refuses {what}")),
                &format!("{path}.patterns.flags"),
            ),
            Some((device, _)) if device.leds() != mode.leds => self.warn(
                "mixed-leds",
                &format!("{path}.leds"),
                format!("mode {index} has {} LEDs, and the {device} {}", mode.leds, device.leds()),
            ),
            _ => {}
        }
        mode.records()
            .for_each(|(own, pattern)| self.pattern(pattern, &format!("{path}.{own}"), index));
    }

    fn pattern(&mut self, pattern: &Pattern, path: &str, mode: usize) {
        let (id, field) = (pattern.id, format!("{path}.id"));
        match id.kind() {
            None if id.0 == NO_PATTERN => self.report(
                Finding::error(
                    "pattern",
                    format!("mode {mode} has the pattern id 255, which means none"),
                ),
                &field,
            ),
            None => self.warn(
                "unknown-pattern",
                &field,
                format!(
                    "mode {mode} has the unknown pattern {}, which the engine plays as a basic one",
                    id.0
                ),
            ),
            Some(kind) if id.is_multi() != path.ends_with("multi") => {
                let (own, place) =
                    if id.is_multi() { ("multi", "single") } else { ("single", "multi") };
                self.warn("misplaced-pattern", &field, format!("mode {mode} has the {own}-LED pattern {} in the place of a {place}-LED one", kind.name));
            }
            Some(_) => {}
        }
        let known =
            [Defaults::Old, Defaults::New].map(|defaults| id.played_as().defaults(defaults).len());
        if Vec::from(&pattern.arguments)
            .iter()
            .any(|argument| known.iter().all(|&len| usize::from(argument.index) >= len))
        {
            self.warn("surplus-arguments", &format!("{path}.arguments"), format!("mode {mode} stores arguments that its pattern does not have; the engine drops them"));
        }
    }
}
