//! A program that is made of declarations alone: the gallery's.

use std::sync::LazyLock;

use crate::*;

/// Cargo tells a test where its own package's binaries are, but not another's examples.
pub static GALLERY: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--example", "gallery", "--message-format=json"]).current_dir(root());
    let output = build.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let mut paths =
        messages.filter_map(|message| message.unwrap()["executable"].as_str().map(Into::into));
    paths.next().unwrap()
});

impl Folder {
    fn gallery(&self, line: &str) -> Run {
        let mut command = Command::new(&*GALLERY);
        command.args(line.split(' ')).current_dir(self.path(""));
        Run::of(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), b"")
    }
}

/// A folder whose file `file`, with no extension to go by, is that sample.
fn with_sample(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.write("file", std::fs::read(root().join("gallery/samples").join(name)).unwrap());
    folder
}

#[test]
fn each_format_is_told_from_content_and_built_again() {
    let samples = [
        "elf/x86-64.o",
        "gzip/gnu.gz",
        "ipv4/udp.bin",
        "midi/one-note.mid",
        "nbt/level.dat",
        "png/pillow-texts.png",
        "region/holes.mca",
        "tar/ustar.tar",
        "ubootenv/single.bin",
        "zip/python.zip",
    ];
    for sample in samples {
        let folder = with_sample(sample);
        let verdict = folder.gallery("verify file --json").exits(0).json();
        assert_eq!(verdict["format"], sample.split_once('/').unwrap().0);
        folder.gallery("inspect file").exits(0).says("Values");
        folder.gallery("explain file").exits(0);
        folder.write("dump.json", folder.gallery("dump file").exits(0).stdout);
        folder.gallery("build dump.json -o built").exits(0);
        assert!(folder.read("built") == folder.read("file"), "{sample}");
    }
}

#[test]
fn foreign_files_are_not_called_damaged() {
    let folder = Folder::with(&["nethack/nh4-new.nhgame", "agb/sram32k-filled.sav"]);
    for seed in 1..40 {
        folder.write(format!("noise-{seed}"), savespec_snapshots::agb::noise(seed, 4096));
    }
    folder.write("text", "only some words\n");
    assert_eq!(folder.gallery("verify . --json").exits(0).text(), "");
    folder.gallery("verify text").exits(2).says("foreign");
}

/// A folder with that sample after a bit has flipped at `offset`, and the sample itself.
fn with_flipped_bit(sample: &str, offset: usize) -> (Folder, Vec<u8>) {
    let folder = with_sample(sample);
    let sound = folder.read("file");
    let mut changed = sound.clone();
    changed[offset] ^= 1;
    folder.write("file", changed);
    (folder, sound)
}

#[test]
fn a_flipped_bit_is_corrected() {
    // The second has no magic, so only the correction shows whose file it is.
    for (sample, offset) in [("png/pillow-texts.png", 19), ("ubootenv/single.bin", 5)] {
        let (folder, sound) = with_flipped_bit(sample, offset);
        folder.gallery("verify file").exits(1);
        folder.gallery("repair file --in-place").exits(0).says("corrected");
        assert!(folder.read("file") == sound && folder.read("file.bak") != sound, "{sample}");
    }
}

#[test]
fn a_changed_byte_is_accepted_on_request() {
    let (folder, sound) = with_flipped_bit("png/pillow-texts.png", 19);
    folder.gallery("repair file --reseal -o resealed").exits(0).says("changed the checksum");
    folder.gallery("verify resealed").exits(0);
    assert_eq!(folder.read("resealed")[19], sound[19] ^ 1);
}

#[test]
fn the_program_has_its_own_name_and_none_of_the_built_in_flags() {
    let folder = with_sample("zip/python.zip");
    let help = folder.gallery("repair --help").exits(0).says("gallery repair").says("--reseal");
    assert!(!help.text().contains("agb") && !help.text().contains("savespec"));
    folder.gallery("verify file --medium sram32k").exits(2);
    folder.gallery("completions bash").exits(0).says("_gallery");
    folder.gallery("spec list").exits(0).says("ZIP archive");
    folder.gallery("spec kaitai png").exits(0).says("id: png");
    folder.gallery("spec kaitai zip").exits(2).says("Kaitai");
    folder.gallery("spec docs -o pages").exits(0).says("zip.md");
}

#[test]
fn a_flag_of_another_format_gets_a_warning() {
    let folder = Folder::with(&["nethack/nh4-new.nhgame", "agb/sram32k-filled.sav"]);
    folder.run("extract nh4-new.nhgame --slot 1 -o state").exits(0).says("--slot had no effect");
    folder.run("verify nh4-new.nhgame --keep").exits(0).says("only for proffie saves");
    assert_eq!(folder.run("verify . --medium sram32k").exits(0).stderr, "");
}
