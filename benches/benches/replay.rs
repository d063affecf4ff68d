//! Replays the longest recorded game.

use savespec_benches::{compare, peak_memory};
use savespec_formats::nethack::Reader;

fn main() {
    let path = savespec_snapshots::dump("nethack/nh4-long.nhgame");
    let mut replay = || {
        let mut log = Reader::new(std::fs::File::open(&path).unwrap()).unwrap();
        while log.next_state().unwrap().is_some() {}
    };
    compare(
        "Replay of nh4-long, every CRC checked",
        18_464,
        "states",
        &mut [("Reader", &mut replay)],
    );
    println!("  peak memory: {}", peak_memory());
}
