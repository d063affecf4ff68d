//! Findings about what one stream holds.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use savespec::span::Span;
use savespec::wording::count;
use savespec::{Finding, Packed, Severity, Variants};

use crate::paths::{below, field_path};
use crate::vortex::codes;
use crate::vortex::layout::*;
use crate::vortex::patterns::NO_PATTERN;
use crate::vortex::{Defaults, Device, salvage};

const MOST_OF_A_CODE: usize = 10;

/// The fields of a stream are the same whatever it holds.
pub(super) type StreamOf = Stream<Mode>;

/// Collects the findings about one stream, whose fields it knows the places of.
pub(super) struct Checker<'a> {
    findings: &'a mut Vec<Finding>,
    span: Span,
    /// The stream's own path and offset.
    path: String,
    offset: u64,
    is_compressed: bool,
}

impl<'a> Checker<'a> {
    pub fn new(
        findings: &'a mut Vec<Finding>,
        span: Span,
        path: String,
        offset: u64,
        is_compressed: bool,
    ) -> Self {
        Self { findings, span, path, offset, is_compressed }
    }

    /// Places a finding at a field of the stream.
    pub fn report(&mut self, finding: Finding, field: &str) {
        let same_code = self.findings.iter().filter(|known| known.code == finding.code);
        if !finding.is_error() && same_code.count() >= MOST_OF_A_CODE {
            return;
        }
        // A field inside compressed bytes has no offset of its own in the file.
        let packed = payload_path(true);
        let stored = if field.starts_with(&packed) { &packed } else { field };
        let offset = self.span.find(stored).map_or(0, |span| span.bytes().start);
        self.findings.push(finding.at(self.offset + offset, below(&self.path, field)));
    }

    /// Places a finding at a field of what the stream holds.
    pub fn report_in_payload(&mut self, finding: Finding, field: &str) {
        self.report(finding, &below(&payload_path(self.is_compressed), field));
    }

    fn warn(&mut self, code: &'static str, field: &str, message: impl Display) {
        self.report_in_payload(Finding::warning(code, message), field);
    }

    /// `device` is given for a slot of its storage.
    pub fn flags(&mut self, flags: StreamFlags, device: Option<Device>) {
        let bit = |name| below(&field_path!(StreamOf: flags), name);
        if flags.dirty() {
            let (severity, outcome) = match device {
                Some(_) => (Severity::Error, "which makes a slot unreadable"),
                None => (Severity::Warning, "which is ignored in a file"),
            };
            let message = format!("the flag \"hash is out of date\" is set, {outcome}");
            self.report(Finding::new(severity, codes::DIRTY, message), &bit("dirty"));
        }
        if flags.compressed() && device == Some(Device::Duo) {
            let message = "the slot is compressed, and the Duo has no LZ4";
            self.report(Finding::error(codes::DEVICE, message), &bit("compressed"));
        }
        if flags.unused() != 0 {
            let message = "flags are set that no engine writes; they are ignored";
            self.report(Finding::warning(codes::UNKNOWN_FLAGS, message), &bit("unused"));
        }
    }

    pub fn version(&mut self, Version { minor, .. }: Version, path: &str) {
        if minor > Version::CURRENT.minor {
            let message = format!(
                "version 1.{minor} is newer than any that we know; the engine does not check"
            );
            self.warn(codes::VERSION, &below(path, &field_path!(Version: minor)), message);
        }
    }

    pub fn header(&mut self, header: &SaveHeader, path: &str) {
        self.version(header.version, &below(path, &field_path!(SaveHeader: version)));
        if header.brightness == 0 {
            let message = "the brightness is 0, so a device keeps the one that it has";
            self.warn(
                codes::BRIGHTNESS,
                &below(path, &field_path!(SaveHeader: brightness)),
                message,
            );
        }
    }

    pub fn as_a_whole(&mut self, save: &Save, flags: StreamFlags) {
        if !save.rest.is_empty() {
            let mut message =
                format!("{} follow the last mode, and are ignored", count(save.rest.len(), "byte"));
            let (_, unparsed) = salvage::modes(&save.rest, u8::MAX.into());
            if unparsed.is_empty() {
                message += "; they parse as more modes, which `savespec repair` brings back";
            }
            self.warn(codes::REST, &field_path!(Save: rest), message);
        }
        let Some(first) = save.modes.first() else {
            let message = "there are no modes, and the engine refuses to load that";
            return self.warn(codes::NO_MODES, &field_path!(Save: mode_count), message);
        };
        if save.modes.iter().any(|mode| mode.leds != first.leds) {
            let message = "the modes have different numbers of LEDs; a loader with fewer than a \
                           mode misreads all after it";
            self.warn(codes::MIXED_LEDS, &field_path!(Save: modes), message);
        } else if let Some(device) = Device::with_leds(first.leds) {
            let cause = match device.check(save) {
                Err(error) => error.to_string(),
                Ok(()) if device == Device::Duo && flags.compressed() => {
                    "the Duo has no LZ4".into()
                }
                Ok(()) => return,
            };
            let message =
                format!("it has the LEDs of the {device}, which cannot take it as it is: {cause}");
            self.report(Finding::note(codes::DEVICE, message), "");
        }
    }

    pub fn mode(&mut self, mode: &Mode, path: &str, index: usize, device: Option<Device>) {
        let leds_path = below(path, &field_path!(Mode: leds));
        let flags_path = below(path, &field_path!(Mode: patterns, Patterns: flags));
        let Some(Patterns { flags, led_map, .. }) = &mode.patterns else {
            return self.warn(codes::NO_LEDS, &leds_path, format!("mode {index} has no LEDs"));
        };
        if flags.unused() != 0 || (!flags.single() && (flags.all_equal() || flags.sparse())) {
            let message = format!("mode {index} has flags that no engine writes; they are ignored");
            self.warn(codes::UNKNOWN_FLAGS, &flags_path, message);
        }
        let past_the_last = led_map.and_then(|map| map.checked_shr(mode.leds.into())).unwrap_or(0);
        if u32::from(mode.leds) > u32::BITS || past_the_last != 0 {
            let message = format!(
                "mode {index} has patterns for LEDs past its last, or past the 32nd; the engine \
                 drops them"
            );
            self.warn(codes::LOST_LEDS, &leds_path, message);
        }
        match device.map(|device| (device, device.refusal(mode))) {
            Some((device, Some(what))) => {
                let finding = Finding::error(codes::DEVICE, format!("the {device} refuses {what}"));
                self.report_in_payload(finding, &flags_path);
            }
            Some((device, _)) if device.leds() != mode.leds => {
                let own = mode.leds;
                let wanted = device.leds();
                let message = format!("mode {index} has {own} LEDs, and the {device} {wanted}");
                self.warn(codes::MIXED_LEDS, &leds_path, message);
            }
            _ => {}
        }
        for (position, (own, pattern)) in mode.records().enumerate() {
            let is_across = position == 0 && mode.multi().is_some();
            self.pattern(pattern, &below(path, &own), is_across, index);
        }
    }

    /// `is_across` tells whether it is in the place of a pattern for all LEDs.
    fn pattern(&mut self, pattern: &Pattern, path: &str, is_across: bool, mode: usize) {
        let id = pattern.id;
        let id_path = below(path, &field_path!(Pattern: id));
        match id.kind() {
            None if id.0 == NO_PATTERN => {
                let message =
                    format!("mode {mode} has the pattern id {NO_PATTERN}, which means none");
                self.report_in_payload(Finding::error(codes::PATTERN, message), &id_path);
            }
            None => {
                let message = format!(
                    "mode {mode} has the unknown pattern {}, which the engine plays as a basic one",
                    id.0
                );
                self.warn(codes::UNKNOWN_PATTERN, &id_path, message);
            }
            Some(kind) if id.is_multi() != is_across => {
                let (own, place) =
                    if is_across { ("single", "multi") } else { ("multi", "single") };
                let message = format!(
                    "mode {mode} has the {own}-LED pattern {} in the place of a {place}-LED one",
                    kind.name
                );
                self.warn(codes::MISPLACED_PATTERN, &id_path, message);
            }
            Some(_) => {}
        }
        let [old, new] = [Defaults::Old, Defaults::New].map(|it| id.played_as().defaults(it).len());
        let stored = Vec::from(&pattern.arguments);
        if stored.iter().any(|argument| usize::from(argument.index) >= old.max(new)) {
            let message = format!(
                "mode {mode} stores arguments that its pattern does not have; the engine drops them"
            );
            self.warn(
                codes::SURPLUS_ARGUMENTS,
                &below(path, &field_path!(Pattern: arguments)),
                message,
            );
        }
    }
}

/// The path in a stream of what it holds.
fn payload_path(is_compressed: bool) -> String {
    let payload = if is_compressed { Payload::Lz4(Packed::new(0u8)) } else { Payload::Plain(0) };
    below(&field_path!(StreamOf: payload), payload.variant_name())
}
