//! Saves of Pokémon Ruby, Sapphire and Emerald, as images of 128 KiB of flash.
//!
//! Left out: FireRed and LeafGreen, whose party lies elsewhere, and the Japanese alphabet. Only the
//! trainer and the party are looked into. The boxes run on from section to section, and stay bytes.

use savespec::checksum::{Checksum, WordSumLe};
use savespec::codec::Cipher;
use savespec::text::Alphabet;
use savespec::{Copies, Enciphered, Filler, Padding, Slot, Str};

#[savespec::format]
#[brw(little)]
#[derive(Debug, PartialEq)]
pub struct Save {
    /// The game saves to the two in turn, and loads the newer one if all its sections are sound.
    #[spec(counter = item.sections[0].times_saved)]
    pub game: Copies<Generation, 2>,
    /// The Hall of Fame, and a few extras.
    pub rest: Filler,
}

/// The sections move on by one place at each save.
#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Generation {
    #[spec(args(index))]
    pub sections: [Section; 14],
}

#[savespec::format]
#[br(import(place: u8))]
#[spec(carry = times_saved)]
#[derive(Debug, PartialEq)]
pub struct Section {
    /// The game sums fewer bytes in some sections, but what it leaves out is zeros.
    #[spec(size = 3968)]
    pub body: Body,
    #[spec(size = 116)]
    pub unused: Padding,
    #[spec(tag_of = body)]
    id: u16,
    #[spec(checksum = FoldedSum, over = body, suffix = 0x0801_2025u32)]
    checksum: u16,
    /// A save that was cut off leaves sections of two generations, each of them sound.
    #[spec(assert(place == 0 || times_saved == previous, "this section is from another save"))]
    pub times_saved: u32,
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub enum Body {
    #[spec(tag = 0)]
    Trainer {
        #[spec(size = 8, end = 0xff)]
        name: Str<Western>,
        is_female: u8,
        warp_flags: u8,
        id: u32,
        hours: u16,
        minutes: u8,
        seconds: u8,
        #[spec(pad_to = 3968)]
        rest: Padding,
    },
    #[spec(tag = 1)]
    Party {
        #[spec(size = 0x234)]
        whereabouts: Padding,
        party_size: u32,
        party: Box<[Slot<Pokemon>; 6]>,
        #[spec(pad_to = 3968)]
        rest: Padding,
    },
    #[spec(other)]
    Other {
        #[spec(tag)]
        id: u16,
        #[spec(size = 3968)]
        bytes: Padding,
    },
}

#[savespec::format]
#[derive(Debug, PartialEq)]
pub struct Pokemon {
    pub personality: u32,
    pub trainer_id: u32,
    #[spec(size = 10, end = 0xff)]
    pub nickname: Str<Western>,
    pub language: u8,
    pub flags: u8,
    #[spec(size = 7, end = 0xff)]
    pub trainer_name: Str<Western>,
    pub markings: u8,
    #[spec(checksum = WordSumLe<u16>, over = decoded(secrets))]
    checksum: u16,
    pub unused: u16,
    #[spec(key = personality ^ trainer_id, args(ORDERS[(personality % 24) as usize][index]))]
    pub secrets: Enciphered<WordXor, [Secret; 4]>,
    pub condition: u32,
    pub level: u8,
    pub mail: u8,
    pub health: u16,
    /// Full health, attack, defence, speed, special attack and special defence.
    pub stats: [u16; 6],
}

/// The personality of a Pokémon decides in which order its four secrets are stored.
const ORDERS: [&[u8; 4]; 24] = [
    b"GAEM", b"GAME", b"GEAM", b"GEMA", b"GMAE", b"GMEA", b"AGEM", b"AGME", b"AEGM", b"AEMG",
    b"AMGE", b"AMEG", b"EGAM", b"EGMA", b"EAGM", b"EAMG", b"EMGA", b"EMAG", b"MGAE", b"MGEA",
    b"MAGE", b"MAEG", b"MEGA", b"MEAG",
];

#[savespec::format]
#[br(import(letter: u8))]
#[derive(Debug, PartialEq)]
pub enum Secret {
    #[spec(if = letter == b'G')]
    Growth { species: u16, item: u16, experience: u32, bonuses: u8, friendship: u8, unused: u16 },
    #[spec(if = letter == b'A')]
    Attacks { moves: [u16; 4], power_points: [u8; 4] },
    #[spec(if = letter == b'E')]
    Effort { values: [u8; 6], contest: [u8; 6] },
    #[spec(if = letter == b'M')]
    Miscellaneous { virus: u8, met_at: u8, origin: u16, genes: u32, ribbons: u32 },
}

/// The characters of the games in English, French, German, Italian and Spanish.
pub struct Western;

impl Alphabet for Western {
    const NAME: &'static str = "the games' Western alphabet";
    const RUNS: &'static [(u8, &'static str)] = &[
        (0x00, " ÀÁÂÇÈÉÊËÌ"),
        (0x16, "àá"),
        (0x19, "çèéêëì"),
        (0xa1, "0123456789!?.-·…“”‘’♂♀$,×/"),
        (0xbb, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"),
        (0xf0, ":ÄÖÜäöü"),
    ];
}

pub struct WordXor;

impl Cipher for WordXor {
    type Key = u32;
    const NAME: &'static str = "XOR";

    fn decipher(bytes: &mut [u8], key: &u32) {
        for (byte, mask) in bytes.iter_mut().zip(key.to_le_bytes().into_iter().cycle()) {
            *byte ^= mask;
        }
    }

    fn encipher(bytes: &mut [u8], key: &u32) {
        Self::decipher(bytes, key);
    }
}

struct FoldedSum;

impl Checksum for FoldedSum {
    type Output = u16;
    const NAME: &'static str = "folded sum";
    const PARAMETERS: &'static str = "the sum of all 32-bit words, and then of its two halves";

    fn compute(bytes: &[u8]) -> u16 {
        let sum = WordSumLe::<u32>::compute(bytes);
        (sum as u16).wrapping_add((sum >> 16) as u16)
    }
}
