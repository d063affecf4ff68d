//! The diff codec.

use savespec::arbitrary::Unstructured;
use savespec::mru::{Decoder, Encoder};
use savespec::{ErrorKind, Format};
use savespec_formats::mdiff::layout::Beta3;
use savespec_formats::mdiff::{Dialect, Patcher, apply, apply_into, encode};

use super::LIMITS;
use crate::agb::noise;

/// The same commands with another checksum.
fn with_crc(diff: &[u8], right: u32) -> savespec::Result<Vec<u8>> {
    let (dialect, commands) = Dialect::from_prefix(diff)?;
    let mut encoder = Encoder::<Beta3>::new();
    for coded in Decoder::<Beta3>::new(commands) {
        encoder.push(&match coded?.command {
            Beta3::EofCrc32 { copy, .. } => Beta3::EofCrc32 { crc: right, copy },
            other => other,
        })?;
    }
    Ok([dialect.to_bytes()?, encoder.finish()].concat())
}

/// Commands that go on to the very end of the old string, which raw bytes seldom do.
fn composed(old_len: usize, steps: &[u8]) -> Vec<u8> {
    let (mut encoder, mut left) = (Encoder::<Beta3>::new(), old_len as i64);
    for step in steps.iter().take(12) {
        let (copy, back) = (i64::from(step / 4), i64::from(*step as i8 / 4));
        let data = &steps[..steps.len().min(1 + usize::from(step / 32))];
        let (command, advance) = match step % 4 {
            0 => (Beta3::Seek { back }, -back),
            1 => (Beta3::Edit { data }, data.len() as i64),
            _ => (Beta3::Copy { copy: copy as u64 }, copy),
        };
        encoder.push(&command).unwrap();
        left -= advance;
    }
    encoder.push(&Beta3::EofCrc32 { crc: 0, copy: left.max(0) as u64 }).unwrap();
    [Dialect::Beta3.to_bytes().unwrap(), encoder.finish()].concat()
}

/// The patcher accepts and refuses what the plain applier does, diff after diff.
pub fn mdiff_apply(data: &[u8]) {
    let Some((len, diffs)) = data.split_first_chunk() else { return };
    let (mut old, mut new) = (noise(1, u16::from_le_bytes(*len).into()), Vec::new());
    let mut patcher = Patcher::new(old.clone());
    for piece in diffs.split(|&byte| byte == b'|').take(4) {
        let diff =
            &piece.strip_prefix(b"\xff").map_or(piece.into(), |steps| composed(old.len(), steps));
        let mut plain = apply_into(&old, diff, &mut new, &LIMITS);
        assert_eq!(patcher.apply(diff, &LIMITS), plain);
        if plain.as_ref().is_err_and(|error| error.kind() == ErrorKind::Checksum) {
            let sealed = with_crc(diff, crc32fast::hash(&new)).expect("it was decoded before");
            plain = apply_into(&old, &sealed, &mut new, &LIMITS);
            assert!(plain.is_ok() && patcher.apply(&sealed, &LIMITS) == plain);
        }
        if plain.is_ok() {
            std::mem::swap(&mut old, &mut new);
        }
        assert!(patcher.bytes() == old);
    }
}

/// Encoding and then applying gives the new string.
pub fn mdiff_encode(data: &[u8]) {
    let mut input = Unstructured::new(data);
    let (len, own): (u16, &[u8]) = input.arbitrary().unwrap_or_default();
    let old = [own, &noise(1, usize::from(len % 5000))].concat();
    let mut new = old.clone();
    for (start, len, source, piece) in
        input.arbitrary_iter::<(u16, u8, u16, &[u8])>().into_iter().flatten().flatten().take(40)
    {
        let start = usize::from(start) % (new.len() + 1);
        let moved = old.iter().skip(source.into()).take(len.into());
        new.splice(
            start..new.len().min(start + usize::from(len)),
            piece.iter().chain(moved).copied(),
        );
    }
    for dialect in [Dialect::Beta1, Dialect::Beta2, Dialect::Beta3] {
        let (diff, mut patcher) = (encode(&old, &new, dialect), Patcher::new(old.clone()));
        assert!(
            apply(&old, &diff).as_ref() == Ok(&new)
                && patcher.apply(&diff, &LIMITS).is_ok()
                && patcher.bytes() == new
        );
    }
}

pub(super) fn seeds() -> Vec<Vec<u8>> {
    let old = noise(1, 3000);
    let moved = [&old[..90], b"new", &old[70..900], &old[2000..], &old[1000..1500]].concat();
    let ours = [Dialect::Beta1, Dialect::Beta2, Dialect::Beta3].map(|dialect| {
        [encode(&old, &moved, dialect), encode(&moved, &old, Dialect::Beta3)].join(&b'|')
    });
    super::dumps("nethack/mdiff", 300)
        .into_iter()
        .chain(ours)
        .chain((1..20).map(|seed| [b"\xff", &noise(seed, 8)[..]].concat()))
        .map(|diff| [&3000u16.to_le_bytes()[..], &diff].concat())
        .collect()
}
