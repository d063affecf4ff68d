//! Hostile files, under a cap on memory and on processor time.

use savespec::mru::Encoder;
use savespec::{Base64, Format, Hex, Packed};
use savespec_formats::mdiff::Dialect;
use savespec_formats::mdiff::layout::Beta3;
use savespec_formats::nethack::layout::{Line, Payload};
use savespec_formats::vortex::layout::{self, Stream, StreamFlags};

use crate::*;

const COMMANDS: [&str; 6] =
    ["verify", "inspect", "explain --json", "dump", "extract --slot 0 -o -", "repair --dry-run"];

impl Folder {
    /// 400 MB of data and 20 s. An abort or a kill has no exit code below 3.
    fn capped(&self, line: &str) -> Run {
        let run =
            self.shell(&format!("ulimit -t 20; ulimit -d 400000; savespec {line} >/dev/null"));
        assert!(run.code <= 2, "{line}: exit {}: {}", run.code, run.stderr);
        run
    }

    fn survives(&self, file: &str) {
        COMMANDS.iter().for_each(|command| drop(self.capped(&format!("{command} {file}"))));
    }
}

fn log_with(lines: &[Line]) -> Folder {
    let folder = Folder::with(&["nethack/nh4-new.nhgame"]);
    let lines = lines.iter().flat_map(|line| line.to_bytes().unwrap());
    folder.write("log", folder.read("nh4-new.nhgame").into_iter().chain(lines).collect::<Vec<_>>());
    folder
}

#[test]
fn a_compression_bomb_is_refused() {
    let folder = log_with(&[Line::Backup {
        pointer: Hex(0),
        payload: Payload::Zlib { data: Base64(Packed::new(vec![0; 65 << 20].into())) },
    }]);
    folder.capped("verify log").exits(2).says("payload limit of 67108864 bytes");
    folder.survives("log");

    let save = layout::Save { rest: vec![0; 65 << 20], ..layout::Save::new(Vec::new()) };
    let bomb = Stream {
        flags: StreamFlags::new().with_compressed(true),
        payload: layout::Payload::Lz4(Packed::new(save)),
        tail: Vec::new(),
    };
    folder.write("bomb", bomb.to_bytes().unwrap());
    folder.capped("verify bomb").exits(2).says("payload limit of 67108864 bytes");
    folder.survives("bomb");
    folder.capped("verify bomb --max-payload 66M").exits(0);
}

#[test]
fn a_share_link_that_unpacks_to_millions_of_values_is_refused() {
    #[savespec::format]
    struct Link {
        json: Base64<Packed<savespec::codec::Zlib, Vec<u8>>>,
    }
    let folder = Folder::with(&[]);
    for (objects, code, message) in
        [(2_000_000, 2, "--max-payload"), (500_000, 1, "expected a mode")]
    {
        let json = format!("{{\"a\":[{}0]}}", "{\"a\":0},".repeat(objects));
        folder.write("link", Link { json: Base64(Packed::new(json.into())) }.to_bytes().unwrap());
        folder.capped("vortex import link -o out.vortex").exits(code).says(message);
    }
}

#[test]
fn a_diff_that_multiplies_its_state_is_refused() {
    let mut commands = Encoder::<Beta3>::new();
    (0..100_000)
        .try_for_each(|_| {
            commands
                .push(&Beta3::Copy { copy: 30_000 })
                .and_then(|()| commands.push(&Beta3::Seek { back: 30_000 }))
        })
        .unwrap();
    let diff = [Dialect::Beta3.to_bytes().unwrap(), commands.finish()].concat();
    let folder = log_with(&[Line::Diff { payload: Payload::Plain(Base64(diff.into())) }]);
    folder.capped("verify log").exits(2).says("the new state is larger than the payload limit");
    folder.capped("repair log --dry-run").exits(2).says("--max-payload");
}

#[test]
fn forged_lengths_and_cyclic_chains_are_damage() {
    let folder = Folder::with(&[
        "agb/eeprom8k-cycle.sav",
        "agb/eeprom8k-meta-cycle.sav",
        "agb/eeprom8k-data-length-huge.sav",
        "agb/eeprom8k-meta-length-huge.sav",
        "vortex/bad-size-huge.vortex",
        "proffie/edit-nul-to-space-alone",
    ]);
    let log = String::from_utf8(log_with(&[]).read("log")).unwrap();
    let (before, after) = log.split_once(" $").unwrap();
    folder.write(
        "forged.nhgame",
        format!("{before} $4000000000${}", after.split_once('$').unwrap().1),
    );
    for name in folder.names() {
        folder.capped(&format!("verify {name}")).exits(1);
        folder.survives(&name);
    }
}

#[test]
fn long_lines_large_files_and_deep_json_are_refused() {
    let folder = Folder::with(&["agb/sram32k-filled.sav", "nethack/nh4-new.nhgame"]);
    for (name, len) in [("sram32k-filled.sav", 17 << 20), ("nh4-new.nhgame", 1 << 30)] {
        std::fs::File::options().write(true).open(folder.path(name)).unwrap().set_len(len).unwrap();
    }
    folder.capped("verify sram32k-filled.sav").exits(2).says("file limit of 16777216 bytes");
    folder.capped("verify sram32k-filled.sav --max-file 17M").exits(0);
    folder.capped("verify nh4-new.nhgame").exits(2).says("a line is larger than the payload limit");
    folder.write("deep.json", "[".repeat(100_000));
    folder.capped("build deep.json -o out").exits(2).says("128");
    folder.capped("vortex import deep.json -o out").exits(2).says("128");
    folder.capped("build deep.json -o out --max-depth 1000").exits(2).says("limit of 1000");
}

#[test]
fn presets_that_inherit_a_huge_value_stay_within_bounds() {
    let folder = Folder::with(&[]);
    folder.write(
        "presets.ini",
        format!(
            "new_preset\nfont={}\n{}end\n",
            "x".repeat(1 << 20),
            "new_preset\n".repeat(100_000)
        ),
    );
    folder.capped("verify presets.ini --keep").exits(1);
    folder.survives("presets.ini --keep");
}

#[test]
fn a_diff_of_very_many_commands_is_explained_folded() {
    const COMMANDS: usize = 1_000_000;
    let mut commands = Encoder::<Beta3>::new();
    (0..COMMANDS).try_for_each(|_| commands.push(&Beta3::Copy { copy: 0 })).unwrap();
    let diff = [Dialect::Beta3.to_bytes().unwrap(), commands.finish()].concat();
    let folder = log_with(&[Line::Diff { payload: Payload::Plain(Base64(diff.into())) }]);
    folder.capped("explain log");
    folder.capped("explain log --json");
    folder.capped("explain log --html page.html");
    folder.run("explain log --json").says("980000 more commands; not expanded");
}

fn presets_with_comments(count: usize) -> Folder {
    let folder = Folder::with(&[]);
    let comments = "#\n".repeat(count);
    folder.write("presets.ini", format!("installed=x\nnew_preset\nfont=a\n{comments}end\n"));
    folder
}

#[test]
fn millions_of_comments_get_a_verdict() {
    let folder = presets_with_comments(3_000_000);
    folder.capped("verify presets.ini").exits(0);
    folder.capped("explain presets.ini --json").exits(0);
}

#[test]
fn as_many_comments_as_a_save_holds_are_kept() {
    const COMMENTS: usize = 100_000;
    let folder = presets_with_comments(COMMENTS);
    folder.run("proffie set presets.ini presets[0].font=b").exits(0);
    let saved = folder.run("extract presets.ini -o -").exits(0).says("font=b");
    assert_eq!(saved.text().lines().filter(|line| *line == "#").count(), COMMENTS);
}
