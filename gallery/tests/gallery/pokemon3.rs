//! Saves of the third generation of Pokémon games, written and judged by `pkmn-savedata`.

use std::ops::Range;

use pkmn_savedata::core_types::gba::PokemonSpecies3;
use pkmn_savedata::gba::{GbaSave, LanguageGBA, Pkm3Decoded, Pkm3Party, SaveSectionId};
use pkmn_savedata::strings::ArrayString3;
use savespec::Format;
use savespec_gallery::pokemon3::Save;

use crate::support::*;

const FLASH: usize = 0x20000;
const SECTION: usize = 0x1000;
const SECTIONS: usize = 14;

const HAS_SPECIES: u8 = 2;
const PIKACHU: u16 = 25;

/// The two places for a generation, which the game writes in turn.
const FIRST: Range<usize> = 0..SECTIONS * SECTION;
const SECOND: Range<usize> = SECTIONS * SECTION..2 * SECTIONS * SECTION;

/// A save that was written once, and holds nothing. The crate cannot start from erased flash.
fn blank_save() -> Vec<u8> {
    let mut file = vec![0xff; FLASH];
    for (place, section) in file[SECOND].chunks_mut(SECTION).enumerate() {
        // The game rotates the sections by one place at each save.
        let id = (place + SECTIONS - 1) % SECTIONS;
        // The checksum between the id and the signature is a sum, so zeros need none.
        section.fill(0);
        section[0xff4] = id as u8;
        section[0xff8..0xffc].copy_from_slice(&0x0801_2025_u32.to_le_bytes());
        section[0xffc] = 1;
    }
    file
}

fn load(file: &[u8]) -> GbaSave {
    GbaSave::from_bytes(file, LanguageGBA::English).expect("both generations are sound")
}

fn encode<const SIZE: usize>(name: &str) -> ArrayString3<SIZE> {
    let mut encoded = ArrayString3::new(LanguageGBA::English);
    encoded.encode(name).unwrap();
    encoded
}

/// Saves once more, under another trainer's name and with one more Pokémon in the party.
fn play(file: &[u8], trainer: &str, nickname: &str, personality: u32) -> Vec<u8> {
    let mut pokemon = Pkm3Decoded::new();
    pokemon.set_personality(personality);
    pokemon.set_trainer_id(12345, 54321);
    pokemon.set_language(LanguageGBA::English);
    pokemon.set_flags(HAS_SPECIES);
    pokemon.set_species(PokemonSpecies3::new(PIKACHU).unwrap());
    pokemon.set_experience(1000);
    pokemon.set_nickname(&encode(nickname)).unwrap();
    pokemon.set_trainer_name(&encode("OWNER")).unwrap();

    let mut save = load(file);
    save.copy_into(SaveSectionId::Section0, 0, encode::<8>(trainer).bytes()).unwrap();
    let member = Pkm3Party::new(pokemon.encode(), 10, [30, 16, 11, 23, 15, 13]);
    save.game_state_mut().party_append(&member).unwrap();
    save.to_bytes().unwrap().into()
}

/// The trainer ADA with the Pokémon Zap, in the first place.
fn saved_twice() -> Vec<u8> {
    play(&blank_save(), "ADA", "Zap", 0x1234_5677)
}

/// The trainer BEA with Zap and Volt, in the second place, beside the generation of ADA.
pub fn saved_three_times() -> Vec<u8> {
    play(&saved_twice(), "BEA", "Volt", 0x89ab_cdef)
}

/// What the game would load.
#[derive(Debug, PartialEq)]
struct Game {
    trainer: String,
    party: Vec<Pokemon>,
}

#[derive(Debug, PartialEq)]
struct Pokemon {
    nickname: String,
    species: Option<PokemonSpecies3>,
    experience: u32,
}

fn read_game(file: &[u8]) -> Game {
    let save = load(file);
    let party = save.game_state().party_iter().map(|member| {
        let pokemon = member.decode();
        assert!(!pokemon.is_bad_egg(), "the checksum of a Pokémon is wrong");
        Pokemon {
            nickname: pokemon.nickname_force().to_ref().decode(false),
            species: pokemon.species(),
            experience: pokemon.experience(),
        }
    });
    Game { trainer: save.game_state().trainer_name().decode(false), party: party.collect() }
}

fn assert_trainer_can_be_renamed(file: &[u8], older: Range<usize>) {
    let mut expected = read_game(file);
    let edited = with_text::<Save>(file, &expected.trainer, "Matilda");
    expected.trainer = "Matilda".into();
    assert_eq!(read_game(&edited), expected);
    assert_same_bytes(&edited[older.clone()], &file[older]);
}

fn assert_last_pokemon_can_be_renamed(file: &[u8], older: Range<usize>) {
    let mut expected = read_game(file);
    let pokemon = expected.party.last_mut().unwrap();
    let edited = with_text::<Save>(file, &pokemon.nickname, "Sparkplug2");
    pokemon.nickname = "Sparkplug2".into();
    assert_eq!(read_game(&edited), expected);
    assert_same_bytes(&edited[older.clone()], &file[older]);
}

#[test]
fn built_saves_round_trip() {
    for file in [blank_save(), saved_twice(), saved_three_times()] {
        assert_round_trip::<Save>(&file);
    }
}

#[test]
fn a_longer_trainer_name_goes_to_the_newest_generation() {
    assert_trainer_can_be_renamed(&saved_twice(), SECOND);
    assert_trainer_can_be_renamed(&saved_three_times(), FIRST);
}

#[test]
fn a_longer_nickname_goes_to_the_newest_generation() {
    assert_last_pokemon_can_be_renamed(&saved_twice(), SECOND);
    assert_last_pokemon_can_be_renamed(&saved_three_times(), FIRST);
}

#[test]
fn shown() {
    let save = Save::from_bytes(&saved_twice()).unwrap();
    insta::assert_snapshot!(savespec::render::snapshot(&save));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Save>(1, 4);
}

#[test]
#[ignore = "needs real saves in the folder that SAVESPEC_GALLERY_SAVES names"]
fn real_saves_round_trip() {
    assert_round_trip::<Save>(&real_save("pokemon3/emerald.sav"));
    assert_round_trip::<Save>(&real_save("pokemon3/sapphire.sav"));
}

#[test]
#[ignore = "needs real saves in the folder that SAVESPEC_GALLERY_SAVES names"]
fn real_saves_take_longer_names() {
    let emerald = real_save("pokemon3/emerald.sav");
    assert_trainer_can_be_renamed(&emerald, FIRST);
    assert_last_pokemon_can_be_renamed(&emerald, FIRST);

    // This game was saved once, before the player had a Pokémon.
    assert_trainer_can_be_renamed(&real_save("pokemon3/sapphire.sav"), FIRST);
}
