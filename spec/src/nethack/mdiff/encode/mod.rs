//! Encoding in two steps: line the strings up, then choose the commands for what still differs.

mod align;
mod beta3;
mod changes;
mod flat;
mod index;

use alloc::vec::Vec;

use savespec::Format;

use super::Dialect;

/// A diff that turns `old` into `new`. It takes time in proportion to their lengths.
pub fn encode(old: &[u8], new: &[u8], dialect: Dialect) -> Vec<u8> {
    let changes = changes::list(old, new, &align::align(old, new));
    let commands = match dialect {
        Dialect::Beta3 => beta3::encode(old, new, &changes),
        Dialect::Beta2 => flat::beta2(new, &changes),
        Dialect::Beta1 => flat::beta1(new, &changes),
    };
    let diff = dialect.to_bytes().and_then(|header| Ok([header, commands?].concat()));
    diff.expect("a command that has a cost can be written")
}

/// A beta3 diff with the checksum of `new` in place of its own, and otherwise the same.
#[cfg(all(feature = "table", feature = "nethack"))]
pub(crate) fn reseal(diff: &[u8], new: &[u8]) -> savespec::Result<Vec<u8>> {
    use savespec::mru::{Decoder, Encoder};

    use super::layout::Beta3;

    let (dialect, commands) = Dialect::from_prefix(diff)?;
    let mut decoder = Decoder::<Beta3>::new(commands);
    let mut encoder = Encoder::<Beta3>::new();
    for coded in &mut decoder {
        let mut coded = coded?;
        if let Beta3::EofCrc32 { crc, .. } = &mut coded.command {
            *crc = crc32fast::hash(new);
        }
        encoder.push_widened(&coded.command, coded.widenings)?;
    }
    Ok([&dialect.to_bytes()?, &encoder.finish(), decoder.rest()].concat())
}

/// The number of bytes with which both strings start.
#[inline]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    fn equal_chunks<const N: usize>(a: &[u8], b: &[u8]) -> usize {
        let pairs = a.as_chunks::<N>().0.iter().zip(b.as_chunks::<N>().0);
        pairs.take_while(|(a, b)| a == b).count() * N
    }

    let mut len = equal_chunks::<64>(a, b);
    len += equal_chunks::<8>(&a[len..], &b[len..]);
    len + equal_chunks::<1>(&a[len..], &b[len..])
}

/// The old bytes that lie opposite the new ones from `position` on, at a distance of `shift`.
#[inline]
fn opposite(old: &[u8], position: usize, shift: isize) -> &[u8] {
    position.checked_add_signed(shift).and_then(|start| old.get(start..)).unwrap_or_default()
}
