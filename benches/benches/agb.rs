//! Our agb store beside `agb_save`, with the same types on the same medium in memory.

use std::hint::black_box;

use savespec::storage::{Memory, Simulated};
use savespec_benches::compare;
use savespec_formats::agb::{Chip, Identity, Opened, Store};
use savespec_snapshots::agb::{Action, Peer, Program, noise};

type Menu = (String, u32);
type Game = (u32, [u16; 20], Vec<u8>);

const IDENTITY: Identity = Identity::new([b'_'; 32], 3);
const TIMES: u64 = 100;

fn open(medium: &mut Memory) -> Store<&mut Memory> {
    let Ok(Opened::Ready(store)) = Store::open(medium, IDENTITY) else { panic!("not formatted") };
    store
}

fn main() {
    let (menu, game): (Menu, Game) = (("Forest".into(), 45), (12_500, [300; 20], noise(1, 2000)));
    for chip in [Chip::Sram32k, Chip::Flash128k] {
        let mut store = Store::format(Memory::new(chip.geometry()), IDENTITY).unwrap();
        (0..3).for_each(|slot| store.write(slot, &game, &menu).unwrap());
        let (mut mine, title) =
            (store.into_medium(), |what| format!("{chip}, three saves of 2 KB: {what}"));
        let mut theirs = mine.clone();
        let race = |what, ours: &mut dyn FnMut(), reference: &mut dyn FnMut()| {
            let mut ours = || (0..TIMES).for_each(|_| ours());
            compare(
                &title(what),
                TIMES,
                what,
                &mut [
                    ("savespec", &mut ours),
                    ("agb_save", &mut || (0..TIMES).for_each(|_| reference())),
                ],
            );
        };

        race("open", &mut || drop(black_box(open(&mut mine))), &mut || {
            drop(black_box(Peer::open::<Menu>(&mut theirs, IDENTITY)))
        });
        let (mut store, mut manager) =
            (open(&mut mine), Peer::open::<Menu>(&mut theirs, IDENTITY).unwrap());
        race("read", &mut || drop(black_box(store.read::<Game>(0).unwrap())), &mut || {
            drop(black_box(manager.read::<Game>(0).unwrap()))
        });
        race("write", &mut || store.write(0, &game, &menu).unwrap(), &mut || {
            manager.write(0, &game, &menu).unwrap()
        });

        for program in [Program::Ours, Program::Reference] {
            let medium = Simulated::new(mine.clone());
            program
                .run(medium.clone(), IDENTITY, &[Action::Write(0, noise(1, 2000), noise(2, 9))])
                .unwrap();
            println!("  one save, {program:?}: {:?}", medium.wear());
        }
    }
}
