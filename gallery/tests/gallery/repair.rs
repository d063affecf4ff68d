//! Generic repair of seeded faults. None may be wrong; `--nocapture` shows what becomes of them.

use std::collections::BTreeMap;

use fastrand::Rng;
use savespec::repair::{Loss, Repaired, Step, repair, reseal};
use savespec::{Format, Options};
use savespec_gallery::{
    elf, gzip, ipv4, midi, nbt, png, pokemon3, ps1, region, tar, ubootenv, zip,
};

use crate::support::*;

#[derive(Clone, Copy, Debug)]
enum Fault {
    Bit,
    /// Two bits that are at most 32 bytes apart, so that one checksum tends to cover both.
    TwoBits,
    Byte,
    /// 2 to 16 random bytes in a row.
    Burst,
    Cut,
}

const FAULTS: [Fault; 5] = [Fault::Bit, Fault::TwoBits, Fault::Byte, Fault::Burst, Fault::Cut];

impl Fault {
    fn apply(self, file: &[u8], rng: &mut Rng) -> Vec<u8> {
        let mut damaged = file.to_vec();
        let start = rng.usize(..file.len());
        let rest = &mut damaged[start..];
        match self {
            Self::Bit => rest[0] ^= 1 << rng.u8(..8),
            Self::TwoBits => {
                rest[0] ^= 1 << rng.u8(..8);
                rest[rng.usize(..rest.len().min(33))] ^= 1 << rng.u8(..8);
            }
            Self::Byte => rest[0] ^= rng.u8(1..),
            Self::Burst => rest.iter_mut().take(rng.usize(2..=16)).for_each(|it| *it = rng.u8(..)),
            Self::Cut => damaged.truncate(start),
        }
        if damaged == file { self.apply(file, rng) } else { damaged }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    /// The repair gives the original bytes.
    Corrected,
    /// It gives up items or a generation, and all that it keeps is original.
    Kept,
    Refused,
    /// Some of the fault is in bytes that nothing checks, and remains.
    Unnoticed,
    Wrong,
}

/// The original with those bytes of the fault that no reader can notice.
fn with_unnoticed_bytes<T: Format>(original: &[u8], damaged: &[u8]) -> Vec<u8> {
    let mut file = original.to_vec();
    for offset in (0..damaged.len()).filter(|&offset| damaged[offset] != original[offset]) {
        file[offset] = damaged[offset];
        if !T::examine(&file).errors.is_empty() {
            file[offset] = original[offset];
        }
    }
    file
}

/// A format with its sound files.
struct Subject<T, Item> {
    name: &'static str,
    files: Vec<Vec<u8>>,
    /// The items that a repair may drop.
    items: fn(T) -> Vec<Item>,
}

/// A format of which no part can be left out.
fn whole<T>(name: &'static str, files: Vec<Vec<u8>>) -> Subject<T, T> {
    Subject { name, files, items: |value| vec![value] }
}

impl<T: Format, Item: PartialEq> Subject<T, Item> {
    fn judge(&self, original: &[u8], damaged: &[u8]) -> Outcome {
        let Ok(repaired) = repair::<T>(damaged, &Options::DEFAULT) else { return Outcome::Refused };
        if repaired.losses.is_empty() {
            let is_original_or_untouched =
                |(offset, byte)| byte == &original[offset] || byte == &damaged[offset];
            let has_no_wrong_change = repaired.bytes.len() == damaged.len()
                && repaired.bytes.iter().enumerate().all(is_original_or_untouched);
            return match has_no_wrong_change {
                true if repaired.bytes == original => Outcome::Corrected,
                true => Outcome::Unnoticed,
                false => Outcome::Wrong,
            };
        }
        if self.is_part_of(&repaired, original) {
            Outcome::Kept
        } else if self.is_part_of(&repaired, &with_unnoticed_bytes::<T>(original, damaged)) {
            Outcome::Unnoticed
        } else {
            Outcome::Wrong
        }
    }

    /// Whether all that `repaired` holds is in `file`.
    fn is_part_of(&self, repaired: &Repaired, file: &[u8]) -> bool {
        if let [Loss::Generation { offset, .. }] = repaired.losses[..] {
            return has_other_generation(repaired, offset as usize, file);
        }
        let items = |file| (self.items)(T::from_bytes(file).expect("the file is sound"));
        let mut all = items(file).into_iter();
        items(&repaired.bytes).iter().all(|kept| all.any(|item| item == *kept))
    }

    /// Repairs `count` faults, of which none may go wrong and `fewest` must be mended in each way.
    fn assert_repairs(&self, count: usize, fewest: &[(Outcome, usize)]) {
        let mut rng = Rng::with_seed(1);
        let mut tally = BTreeMap::<_, usize>::new();
        for number in 0..count {
            let original = &self.files[number / FAULTS.len() % self.files.len()];
            let fault = FAULTS[number % FAULTS.len()];
            let damaged = fault.apply(original, &mut rng);
            let outcome = self.judge(original, &damaged);
            assert_ne!(outcome, Outcome::Wrong, "fault {number}, a {fault:?}");
            *tally.entry(outcome).or_default() += 1;
        }
        println!("{}: {count} faults, {tally:?}", self.name);
        for (outcome, fewest) in fewest {
            assert!(tally.get(outcome) >= Some(fewest), "too few are {outcome:?}");
        }
    }
}

/// Whether `repaired` is `file` with the generation at `lost` replaced by the other one. Both
/// formats that have generations start with two of them.
fn has_other_generation(repaired: &Repaired, lost: usize, file: &[u8]) -> bool {
    let [.., Step::Copied { new, .. }] = &repaired.steps[..] else { return false };
    let kept = new.len() - lost;
    let mut expected = file.to_vec();
    expected.copy_within(kept..kept + new.len(), lost);
    repaired.bytes == expected
}

fn all(format: &str) -> Vec<Vec<u8>> {
    samples(format).collect()
}

#[test]
fn png_chunks_are_corrected_or_dropped() {
    let subject = Subject { name: "png", files: all("png"), items: |it: png::Png| it.chunks };
    subject.assert_repairs(300, &[(Outcome::Corrected, 150), (Outcome::Kept, 60)]);
}

#[test]
fn gzip_members_are_corrected_or_dropped() {
    let subject = Subject { name: "gzip", files: all("gzip"), items: |it: gzip::Gzip| it.members };
    subject.assert_repairs(140, &[(Outcome::Corrected, 15), (Outcome::Kept, 10)]);
}

#[test]
fn zip_entries_are_corrected_or_dropped() {
    let files = samples_except("zip", &["infozip-zip64.zip"]).collect();
    let subject = Subject { name: "zip", files, items: |it: zip::Zip| it.end.entries };
    subject.assert_repairs(100, &[(Outcome::Corrected, 6), (Outcome::Kept, 10)]);
}

#[test]
fn tar_entries_are_dropped() {
    let subject = Subject { name: "tar", files: all("tar"), items: |it: tar::Tar| it.entries };
    subject.assert_repairs(105, &[(Outcome::Kept, 20)]);
}

#[test]
fn midi_tracks_are_dropped() {
    let subject = Subject { name: "midi", files: all("midi"), items: |it: midi::Midi| it.tracks };
    subject.assert_repairs(120, &[(Outcome::Kept, 10)]);
}

#[test]
fn environments_are_corrected_or_go_back_a_generation() {
    let subject = whole::<ubootenv::Image>("ubootenv", all("ubootenv"));
    subject.assert_repairs(165, &[(Outcome::Corrected, 50), (Outcome::Kept, 5)]);
}

#[test]
fn pokemon_saves_go_back_a_generation() {
    let subject = whole::<pokemon3::Save>("pokemon3", vec![crate::pokemon3::saved_three_times()]);
    subject.assert_repairs(25, &[(Outcome::Kept, 10)]);
}

#[test]
fn nbt_in_gzip_is_corrected() {
    whole::<nbt::Nbt>("nbt", all("nbt")).assert_repairs(50, &[(Outcome::Corrected, 3)]);
}

#[test]
fn formats_with_little_or_nothing_to_go_by_are_not_guessed_at() {
    whole::<ipv4::Packet>("ipv4", all("ipv4")).assert_repairs(100, &[]);
    whole::<elf::Elf>("elf", all("elf")).assert_repairs(90, &[]);
    whole::<ps1::Card>("ps1", vec![crate::ps1::card()]).assert_repairs(20, &[]);
    whole::<region::RegionFile>("region", all("region")).assert_repairs(15, &[]);
}

/// Checks that resealing an edit of the bytes gives the same file as that edit in JSON.
fn assert_reseals<T: Format>(file: &[u8], old: &[u8], new: &[u8], expected: &[u8]) {
    let start = file.windows(old.len()).position(|bytes| bytes == old).expect("it is in the file");
    let edited = [&file[..start], new, &file[start + old.len()..]].concat();
    assert_same_bytes(&reseal::<T>(&edited, &Options::DEFAULT).unwrap().bytes, expected);
}

#[test]
fn resealing_sets_a_checksum_in_octal_and_a_crc_with_its_copy() {
    let file = sample("tar/ustar.tar");
    let expected = with_text::<tar::Tar>(&file, "hello.txt", "jello.txt");
    assert_reseals::<tar::Tar>(&file, b"hello.txt", b"jello.txt", &expected);

    let file = sample("zip/python.zip");
    let expected = with_bytes::<zip::Zip>(&file, b"hello, world\n", b"jello, world\n");
    assert_reseals::<zip::Zip>(&file, b"hello, ", b"jello, ", &expected);
}
