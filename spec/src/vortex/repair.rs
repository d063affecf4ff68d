//! Salvaging the modes that verify. No byte is ever guessed from the hash, which is too weak for that.

use alloc::vec::Vec;

use savespec::codec::{Codec, Lz4Block};
use savespec::{Error, ErrorKind, Finding, Format, Result};

use super::document::Kind;
use super::layout::*;
use super::patterns::NO_PATTERN;
use super::plan::Plan;
use super::salvage::{self, Frame};
use super::{Document, Image};
use crate::Account;
use savespec::wording::count;

impl Document {
    /// Makes it a file or an image that loads, with every mode that verifies. A sound one stays as it is.
    ///
    /// A file has one hash for all its modes. If that is wrong, `unverified` keeps those that parse.
    ///
    /// # Errors
    /// If no mode is left. Nothing is changed then.
    pub fn repair(&mut self, unverified: bool) -> Result<Account> {
        let mut account = Account::default();
        let findings = self.check(None);
        let has_hidden_modes = self.kind == Kind::Save
            && self
                .content()
                .is_some_and(|save| !save.rest.is_empty() && is_whole_modes(&save.rest));
        if !findings.iter().any(Finding::is_error) && !has_hidden_modes {
            return Ok(account);
        }
        let mut copy = self.clone();
        let bytes = match copy.image() {
            Some(mut image) => {
                let save = if image.plan == Plan::Duo10 {
                    copy.salvage_file(unverified, &mut account)?
                } else {
                    salvage_image(&image, &mut account)?
                };
                image.store(&save).map(|()| image.bytes)?
            }
            None => match copy.salvage_file(unverified, &mut account)? {
                save if copy.kind == Kind::Mode => save.modes[0].to_file(save.header.version)?,
                save => save.to_file()?,
            },
        };
        // The result is judged as any reader will find it.
        let repaired = self.with_bytes(&bytes)?;
        *self = repaired.save().map(|_| repaired).map_err(|_| nothing_left())?;
        Ok(account)
    }

    /// The payload that can be trusted, decompressed, and whether that is all of it.
    fn trusted_payload(
        &mut self,
        unverified: bool,
        account: &mut Account,
    ) -> Result<(Vec<u8>, bool)> {
        let frame = Frame::of(&self.bytes).ok_or_else(nothing_left)?;
        let size = Some(frame.size).filter(|_| frame.verifies()).or_else(|| frame.size_by_hash());
        let stored = size.map_or(frame.stored, |size| &self.bytes[Frame::header_len()..][..size]);
        match size {
            Some(size) if size != frame.size => account.did(format_args!(
                "corrected the size from {} to {size}, which the hash confirms",
                frame.size
            )),
            None if !frame.is_cut() && !unverified => {
                let message = "the hash is wrong, and it is one for all modes, so none of them \
                    verifies; --unverified keeps those that still parse, perhaps with a wrong \
                    colour or timing";
                return Err(Error::new(ErrorKind::Checksum, message));
            }
            None if !frame.is_cut() => account.lose(
                "the certainty that the modes are as they were saved; compare them with what you \
                 remember",
            ),
            _ => {}
        }
        let is_whole = size.is_some() || !frame.is_cut();
        let unpacked =
            Lz4Block::decode(stored, None, self.limits.max_payload).ok().filter(|_| is_whole);
        let sealed = |payload: &[u8]| {
            self.with_bytes(&Stream::plain(payload.to_vec()).to_bytes().ok()?).ok()
        };
        let parses = |payload: &[u8]| {
            sealed(payload)
                .and_then(|document| document.content())
                .is_some_and(|save| save.rest.is_empty())
        };
        let is_packed = match frame.flags.compressed() {
            true => unpacked.is_some() || !parses(stored),
            false => !parses(stored) && unpacked.as_deref().is_some_and(parses),
        };
        if is_packed != frame.flags.compressed() {
            account.did("corrected the flag that says whether the payload is compressed");
        }
        let is_whole = is_whole && (unpacked.is_some() || !is_packed);
        let payload = if is_packed {
            unpacked.unwrap_or_else(|| salvage::unpack_start(stored))
        } else {
            stored.into()
        };
        if self.image().is_none() {
            self.kind = sealed(&payload)
                .map(|document| document.kind)
                .filter(|kind| !matches!(kind, Kind::Image(_)))
                .unwrap_or(self.kind);
        }
        Ok((payload, is_whole))
    }

    fn salvage_file(&mut self, unverified: bool, account: &mut Account) -> Result<Save> {
        let (payload, is_whole) = self.trusted_payload(unverified, account)?;
        let (mut save, stated, bytes) = if self.kind == Kind::Mode && !is_whole {
            return Err(nothing_left());
        } else if self.kind == Kind::Mode {
            let (version, rest) = Version::from_prefix(&payload)?;
            let mut save = Save::new(Vec::new());
            save.header.version = version;
            (save, 1, rest)
        } else {
            let (header, rest) = SaveHeader::from_prefix(&payload)?;
            let (stated, rest) = rest.split_first().ok_or_else(nothing_left)?;
            (Save { header, modes: Vec::new(), rest: Vec::new() }, usize::from(*stated), rest)
        };
        let (mut modes, rest) = salvage::modes(bytes, stated);
        if modes.len() == stated && self.kind != Kind::Mode && is_whole_modes(rest) {
            modes.extend(salvage::modes(rest, 255 - stated).0);
            account.did(format_args!(
                "brought back {} that the count left out",
                count(modes.len() - stated, "mode")
            ));
        } else if let Some(last) =
            salvage::without_last_arguments(rest).filter(|_| is_whole && modes.len() < stated)
        {
            account.lose(format_args!(
                "mode {}: its last arguments, which now have their defaults",
                modes.len()
            ));
            modes.push(last);
        }
        match stated.saturating_sub(modes.len()) {
            0 => {}
            _ if rest.is_empty() && is_whole => account
                .did(format_args!("corrected the count of modes from {stated} to {}", modes.len())),
            1 => account
                .lose(format_args!("mode {}, which is cut off or does not parse", modes.len())),
            _ => account.lose(format_args!(
                "modes {} to {}, from the first that is cut off or does not parse",
                modes.len(),
                stated - 1
            )),
        }
        let usable = modes.into_iter().map(|mode| match mode {
            // Any zero byte parses as this.
            Mode { leds: 0, .. } => Err("it has no LEDs"),
            _ if mode.records().any(|(_, pattern)| pattern.id.0 == NO_PATTERN) => {
                Err("it has the pattern id 255")
            }
            _ => Ok(mode),
        });
        keep(&mut save, usable.collect(), account)?;
        Ok(save)
    }
}

fn is_whole_modes(bytes: &[u8]) -> bool {
    let (modes, rest) = salvage::modes(bytes, 255);
    rest.is_empty() && !modes.is_empty() && modes.iter().all(|mode| mode.records().next().is_some())
}

fn nothing_left() -> Error {
    Error::new(ErrorKind::Absent, "no mode is left whole, so there is nothing to salvage")
}

/// Gives `save` the modes that are there, and lets it start in the same one as before if it can.
fn keep(save: &mut Save, modes: Vec<Result<Mode, &str>>, account: &mut Account) -> Result<()> {
    let startup = modes
        .iter()
        .take(save.header.flags.startup_mode().into())
        .filter(|mode| mode.is_ok())
        .count();
    let is_shortened = modes.iter().any(Result::is_err);
    for (index, mode) in modes.into_iter().enumerate() {
        match mode {
            Ok(mode) => save.modes.push(mode),
            Err(cause) => account.lose(format_args!("mode {index}: {cause}")),
        }
    }
    let last = save.modes.len().checked_sub(1).ok_or_else(nothing_left)?;
    if is_shortened {
        save.header.flags.set_startup_mode(startup.min(last) as u8);
    }
    account.did(format_args!("kept {}", count(save.modes.len(), "mode")));
    Ok(())
}

fn salvage_image(image: &Image, account: &mut Account) -> Result<Save> {
    let device = image.device();
    let header = image.header();
    let mode = |slot| match image.mode(slot) {
        Some(mode)
            if device.refusal(&mode).is_none()
                && Stream::plain(mode.clone())
                    .to_bytes()
                    .is_ok_and(|bytes| bytes.len() <= device.facts().slot) =>
        {
            Ok(mode)
        }
        Some(_) => Err("the device refuses it"),
        None if image.plan.slots()[slot].end > image.bytes.len() => {
            Err("the dump does not have its slot")
        }
        None => Err("its slot does not verify"),
    };
    let mut modes: Vec<_> = (1..image.plan.slots().len()).map(mode).collect();
    let counted = header
        .as_ref()
        .map(|header| usize::from(header.mode_count))
        .filter(|&counted| modes.iter().take(counted).any(Result::is_ok));
    match counted {
        Some(counted) => modes.truncate(counted),
        None => {
            modes.truncate(modes.iter().rposition(Result::is_ok).map_or(0, |last| last + 1));
            account.did(
                "took every slot that verifies, although the last ones may be modes that \
                you had deleted",
            );
        }
    }
    let mut save = Save::new(Vec::new());
    save.header.brightness = device.brightness();
    match header {
        Some(header) => save.header = header.header,
        None => account.lose(
            "the brightness, the switches and the version, which were in the \
            header; they have their defaults",
        ),
    }
    keep(&mut save, modes, account)?;
    Ok(save)
}
