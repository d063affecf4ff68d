//! The edits to an image that come with an account.

use savespec::Result;

use super::layout::ClockTrailer;
use super::{Image, Slot};
use crate::Account;

/// What to change around the saves of an image. The default changes nothing.
///
/// ```
/// use savespec_formats::Account;
/// use savespec_formats::agb::{Chip, Conversion, Identity, Image};
///
/// let mut image = Image::new(Chip::Eeprom8k, Identity::new([b'_'; 32], 1))?;
/// let mut conversion = Conversion::default();
/// conversion.pad_to = Some((32 << 10, 0xff));
/// image.convert(&conversion, &mut Account::default())?;
/// assert_eq!(image.to_bytes()?.len(), 32 << 10);
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Conversion {
    /// Whether to leave only the medium, out of any container, before anything else is done.
    pub bare: bool,
    /// The size to pad the medium to, and the byte to pad it with.
    pub pad_to: Option<(usize, u8)>,
    /// Whether the words are to be in the order of a 3DS.
    pub swapped: Option<bool>,
    /// Whether it is to have the clock trailer of mGBA.
    pub clock: Option<bool>,
    /// Whether it is to have the form of the draft.
    pub draft: Option<bool>,
}

impl Image {
    /// Changes its padding, word order, header, trailer or form.
    ///
    /// # Errors
    /// As [`pad`](Self::pad) and [`set_draft`](Self::set_draft).
    pub fn convert(&mut self, conversion: &Conversion, account: &mut Account) -> Result<()> {
        let had_clock = self.clock.is_some();
        if conversion.bare {
            self.pad(None, 0)?;
            self.containers.clear();
            self.leading.clear();
            self.content_start = Some(0);
            self.console_header = None;
            self.is_swapped = false;
            self.clock = None;
            account.did("left only the medium, in the normal word order");
        }
        if let Some((len, fill)) = conversion.pad_to {
            self.pad(Some(len), fill)?;
            account.did(format_args!("padded the medium to {len} bytes"));
        }
        if let Some(is_swapped) = conversion.swapped {
            self.is_swapped = is_swapped;
            let order = if is_swapped { "the order of a 3DS" } else { "the normal order" };
            account.did(format_args!("put the words in {order}"));
        }
        match conversion.clock {
            Some(true) if self.clock.is_none() => {
                self.clock = Some(ClockTrailer::default());
                account.did("added a clock trailer of zeros");
            }
            Some(false) => self.clock = None,
            _ => {}
        }
        if had_clock && self.clock.is_none() {
            account.lose("the time of the cartridge's clock, which was in the trailer");
        }
        if let Some(is_draft) = conversion.draft {
            self.set_draft(is_draft)?;
            let form = if is_draft { "the form of the draft" } else { "the released form" };
            account.did(format_args!("wrote {form}"));
        }
        Ok(())
    }

    /// Stores `data` in a slot. Without `metadata`, the slot keeps what it has.
    ///
    /// # Errors
    /// As [`change`](Self::change) and [`Store::write_bytes`](super::Store::write_bytes).
    pub fn put(
        &mut self,
        slot: usize,
        data: &[u8],
        metadata: Option<&[u8]>,
        account: &mut Account,
    ) -> Result<()> {
        self.change(|store| {
            let metadata = match (metadata, store.slot(slot)?) {
                (None, Slot::Saved(kept) | Slot::Older(kept)) => kept.bytes().to_vec(),
                (given, _) => given.unwrap_or_default().to_vec(),
            };
            account.did(format_args!(
                "stored {} bytes of data and {} of metadata in slot {slot}",
                data.len(),
                metadata.len()
            ));
            store.write_bytes(slot, data, &metadata)
        })
    }
}
