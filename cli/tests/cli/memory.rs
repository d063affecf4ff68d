//! Files of very many small fields, under the promised cap: 64 MB plus 16 times their data.

use savespec::Format;
use savespec_formats::vortex::layout::{Payload, Stream, StreamFlags};

use crate::own_formats::GALLERY;
use crate::*;

impl Folder {
    /// Runs each line of shell under the cap for `file`, and expects it to succeed.
    fn within_cap_for(&self, file: &str, lines: &[&str]) {
        let kilobytes = (64 << 10) + 16 * self.read(file).len() / 1024;
        for line in lines {
            self.shell(&format!("ulimit -d {kilobytes}; {line} >/dev/null")).exits(0);
        }
    }
}

#[test]
fn a_vortex_save_of_255_modes_of_255_leds() {
    let pattern = |led| [0, 0, 1, led];
    let mode = [255, 2].into_iter().chain((0..255).flat_map(pattern));
    let save = [1, 5, 0, 255, 255].into_iter().chain(mode.cycle().take(255 * (2 + 255 * 4)));
    let payload = Payload::Plain(save.collect::<Vec<u8>>());
    let stream = Stream { flags: StreamFlags::new(), payload, tail: Vec::new() };
    let folder = Folder::with(&[]);
    folder.write("a.vortex", stream.to_bytes().unwrap());
    let lines = [
        "savespec inspect a.vortex --json",
        "savespec explain a.vortex",
        "savespec dump a.vortex | savespec build - -o b.vortex",
    ];
    folder.within_cap_for("a.vortex", &lines);
    assert!(folder.read("a.vortex") == folder.read("b.vortex"));
}

#[test]
fn a_log_whose_dump_is_larger_than_the_payload_limit() {
    let folder = Folder::with(&["nethack/nh4-medium.nhgame"]);
    assert!(folder.run("dump nh4-medium.nhgame").text().len() > 512 << 10);
    let lines = [
        "savespec dump nh4-medium.nhgame | savespec build - -o built --max-payload 512K",
        "savespec diff nh4-medium.nhgame built --max-payload 512K",
    ];
    folder.within_cap_for("nh4-medium.nhgame", &lines);
    assert!(folder.read("nh4-medium.nhgame") == folder.read("built"));
}

#[test]
fn a_declared_format_of_half_a_million_numbers() {
    const COUNT: u32 = 500_000;
    let folder = Folder::with(&[]);
    let shorts = (0..COUNT).flat_map(|number| (number as u16).to_be_bytes()).collect::<Vec<_>>();
    let list = [&b"\x09\0\0\x02"[..], &COUNT.to_be_bytes(), &shorts].concat();
    folder.write("a.nbt", list);
    let last = "plain.value.list.shorts.items[499999]";
    let lines = [
        "verify a.nbt".into(),
        "explain a.nbt --json".into(),
        format!("set a.nbt '{last}=7' -o b.nbt"),
        "diff a.nbt a.nbt".into(),
        "repair a.nbt --dry-run".into(),
    ];
    let lines = lines.map(|line| format!("'{}' {line} --format nbt", GALLERY.display()));
    folder.within_cap_for("a.nbt", &lines.each_ref().map(String::as_str));
    assert!(folder.read("b.nbt").ends_with(&[0, 7]));
}
