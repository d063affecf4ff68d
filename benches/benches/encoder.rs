//! Our diffs beside the game's, and the time for inputs that make matchers slow.

use std::hint::black_box;
use std::io::Cursor;
use std::time::Instant;

use savespec::Limits;
use savespec_benches::compare;
use savespec_formats::mdiff::{Dialect, encode};
use savespec_formats::nethack::recode;
use savespec_snapshots::agb::noise;
use savespec_snapshots::{dump, read};

fn main() {
    println!(
        "| Log | Diffs | The game's bytes | Ours | Ratio | Diffs recoded a second |\n|---|---|---|---|---|---|"
    );
    for name in ["nh4-long", "nh4-medium", "fiq-medium", "fourk-medium"] {
        let (log, start) = (read(dump(&format!("nethack/{name}.nhgame"))), Instant::now());
        let sizes = recode(&log[..], Cursor::new(Vec::new()), &Limits::DEFAULT).unwrap();
        let (ratio, rate) = (
            sizes.after as f64 / sizes.before as f64,
            sizes.diffs as f64 / start.elapsed().as_secs_f64(),
        );
        println!(
            "| `{name}` | {} | {} | {} | {ratio:.3} | {rate:.0} |",
            sizes.diffs, sizes.before, sizes.after
        );
    }

    let spoilt = |mut bytes: Vec<u8>| {
        bytes.iter_mut().step_by(4099).for_each(|byte| *byte ^= 0x55);
        bytes
    };
    type Make<'a> = &'a dyn Fn(usize) -> (Vec<u8>, Vec<u8>);
    let inputs: [(&str, Make<'_>); 3] = [
        ("Unrelated", &|len| (noise(1, len), noise(2, len))),
        ("Repetitive", &|len| {
            (noise(1, 64).repeat(len / 64), spoilt(noise(1, 61).repeat(len / 61)))
        }),
        ("All-zero", &|len| (vec![0; len], vec![0; len + 1])),
    ];
    for (name, make) in inputs {
        let [mut small, mut large] = [2 << 20, 16 << 20]
            .map(make)
            .map(|(old, new)| move || drop(black_box(encode(&old, &new, Dialect::Beta3))));
        compare(
            &format!("{name} inputs"),
            1,
            "diffs",
            &mut [("2 MB", &mut small), ("16 MB", &mut large)],
        );
    }
}
