//! Repairs of seeded damage, judged by what `agb_save` reads before the damage and after the repair.

use std::collections::BTreeMap;

use fastrand::Rng;
use savespec::Limits;
use savespec::save::Source;
use savespec_snapshots::agb::Program::Reference;

use crate::*;

const BASES: [&str; 10] = [
    "eeprom512-filled",
    "eeprom8k-filled",
    "eeprom8k-long-meta",
    "eeprom8k-erased",
    "eeprom8k-nearly-full",
    "sram32k-filled",
    "sram32k-rewrites",
    "atmel64k-filled",
    "flash64k-filled",
    "flash128k-filled",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Damage {
    OneBit,
    TwoBits,
    WrongByte,
    Decay,
    StuckLine,
    HalfDump,
}

impl Damage {
    const ALL: [Self; 6] = [
        Self::OneBit,
        Self::TwoBits,
        Self::WrongByte,
        Self::Decay,
        Self::StuckLine,
        Self::HalfDump,
    ];

    fn apply(self, file: &mut Vec<u8>, block_size: usize, random: &mut Rng) {
        // The small kinds hit one block that has been written.
        let is_written =
            |&start: &usize| file[start..][..block_size].iter().any(|&it| it != file[start]);
        let written: Vec<_> = (0..file.len()).step_by(block_size).filter(is_written).collect();
        let start = random.choice(written).unwrap();
        let [first, second] = [(); 2].map(|()| start + random.usize(..block_size));
        let [bit, other_bit] = [(); 2].map(|()| 1 << random.u8(..8));
        let half = file.len() / 2;
        match (self, random.u8(..3)) {
            (Self::OneBit, _) => file[first] ^= bit,
            (Self::TwoBits, _) => {
                file[first] ^= bit;
                file[second] ^= other_bit;
            }
            (Self::WrongByte, _) => file[first] ^= random.u8(1..),
            (Self::Decay, _) => {
                // Bits drift one way, and between 0.1 and 6 of a block's are hit.
                let hits = file.len() / block_size * (1 << random.u8(1..8)) / 20;
                let rises = random.bool();
                for _ in 0..=hits {
                    let byte = &mut file[random.usize(..2 * half)];
                    let bit = 1 << random.u8(..8);
                    *byte = if rises { *byte | bit } else { *byte & !bit };
                }
            }
            (Self::StuckLine, 0) => file.iter_mut().for_each(|byte| *byte |= bit),
            (Self::StuckLine, 1) => file.iter_mut().for_each(|byte| *byte &= !bit),
            (Self::StuckLine, _) => {
                let line = 1 << random.u32(7..=half.ilog2());
                (0..file.len()).for_each(|offset| file[offset] = file[offset & !line]);
            }
            (Self::HalfDump, 0) => file.truncate(half),
            (Self::HalfDump, 1) => file[half..].fill(if random.bool() { 0xff } else { 0 }),
            (Self::HalfDump, _) => file.copy_within(..half, half),
        }
    }
}

#[derive(Debug, Default)]
struct Outcomes {
    /// Every slot is as before the damage.
    whole: usize,
    /// Some slots are empty or older, and the repair says so.
    lossy: usize,
    refused: usize,
}

/// Repairs with no flag, as an owner would.
fn judge(outcomes: &mut Outcomes, name: &str, file: Vec<u8>, about: &str) {
    let (base, expect) = recorded(name);
    let change = savespec_snapshots::format("agb").repair(&Source::memory(file), &Limits::DEFAULT);
    let Ok(change) = change else { return outcomes.refused += 1 };
    assert!(change.result.is_sound(), "{about}: {change:?}");
    let repaired = change.files[0].content.as_ref().unwrap().read(&Limits::DEFAULT).unwrap();
    assert!(repaired[..128] == base.medium().bytes()[..128], "{about}: the game would format it");

    let before = Reference.see(base.medium(), identity(&expect));
    let medium = Memory::holding(chip(&expect).geometry(), repaired);
    let after = Reference.see(&medium, identity(&expect));
    let history: Vec<_> = expect["history"].as_array().unwrap().iter().map(action).collect();
    for (slot, seen) in after.iter().enumerate().filter(|&(slot, seen)| *seen != before[slot]) {
        let was_saved = |action: &Action| match (action, seen) {
            (Action::Write(to, data, menu), Seen::Save(read, shown)) => {
                (*to, data, menu) == (slot, read, shown)
            }
            _ => false,
        };
        assert!(
            *seen == Seen::Empty || history.iter().any(was_saved),
            "{about}: slot {slot} is wrong"
        );
        let is_told = change.lost.iter().any(|loss| loss.starts_with(&format!("slot {slot}:")));
        assert!(is_told, "{about}: slot {slot} changed without a word: {:?}", change.done);
    }
    *if after == before { &mut outcomes.whole } else { &mut outcomes.lossy } += 1;
}

/// `SAVESPEC_DAMAGE_ROUNDS` sets the images of each base and kind; `--nocapture` shows the table.
#[test]
fn no_repair_brings_a_wrong_payload() {
    let rounds = std::env::var("SAVESPEC_DAMAGE_ROUNDS").map_or(17, |text| text.parse().unwrap());
    let mut table = BTreeMap::<Damage, Outcomes>::new();
    for name in BASES {
        let (base, expect) = recorded(name);
        let block_size = number(&expect["block_size"]);
        for (damage, seed) in
            Damage::ALL.into_iter().flat_map(|it| (0..rounds).map(move |seed| (it, seed)))
        {
            let mut file = base.medium().bytes().to_vec();
            let mut random =
                Rng::with_seed(seed << 32 | u64::from(crc32fast::hash(name.as_bytes())));
            damage.apply(&mut file, block_size, &mut random);
            judge(
                table.entry(damage).or_default(),
                name,
                file,
                &format!("{name}, {damage:?}, {seed}"),
            );
        }
    }
    for (damage, Outcomes { whole, lossy, refused }) in table {
        println!("| {damage:?} | {whole} | {lossy} | {refused} |");
        match damage {
            Damage::OneBit => assert_eq!(lossy + refused, 0),
            Damage::TwoBits | Damage::WrongByte => assert!((lossy + refused) * 19 <= whole),
            Damage::StuckLine | Damage::HalfDump => assert_eq!(lossy, 0, "{damage:?}"),
            Damage::Decay => {}
        }
    }
}
