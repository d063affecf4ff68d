//! Ordinary trouble gives a clear message and the right code, and leaves the original whole.

use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;

use savespec_snapshots::agb::noise;

use crate::*;

const DAMAGED: [&str; 4] = [
    "nethack/nh4-damaged-crlf.nhgame",
    "agb/sram32k-flip-data.sav",
    "proffie/bad-checksum-older",
    "vortex/bad-gloves-flip-slot-3.bin",
];

impl Folder {
    fn set_mode(&self, name: &str, mode: u32) {
        std::fs::set_permissions(self.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
}

#[test]
fn empty_files_folders_and_missing_files() {
    let folder = Folder::with(&["proffie/only-tmp"]);
    folder.write("nothing/empty", "");
    for command in ["verify", "inspect", "explain", "dump", "extract -o -", "repair --dry-run"] {
        folder.run(&format!("{command} nothing/empty")).exits(2).says("empty");
        folder.run(&format!("{command} absent")).exits(2).says("absent: No such file");
        folder.run(&format!("{command} presets.tmp")).exits(0);
    }
    folder.run("dump nothing").exits(2).says("this is a folder");
    folder.run("verify nothing").exits(0).says("no saves");
    folder.run("repair nothing --dry-run").exits(1).says("no saves");
}

#[test]
fn a_full_disk_leaves_the_original_and_nothing_else() {
    for dump in DAMAGED {
        let folder = Folder::with(&[dump]);
        let (before, name) = (folder.contents(), &folder.names()[0]);
        for destination in ["--in-place", "-o new"] {
            folder
                .shell(&format!("trap '' XFSZ; ulimit -f 2; savespec repair {name} {destination}"))
                .exits(2)
                .says("File too large");
            let _ = std::fs::remove_dir(folder.path("new"));
            assert!(folder.contents() == before, "{dump}: {:?}", folder.names());
        }
    }
}

#[test]
fn what_is_read_only_is_read_and_never_changed() {
    for dump in DAMAGED {
        let (folder, tools) = (Folder::with(&[dump]), Folder::with(&[]));
        let (before, line) =
            (folder.contents(), ["repair", &folder.names()[0], "--in-place"].map(String::from));
        folder.names().iter().for_each(|name| folder.set_mode(name, 0o444));
        folder.run(&line.join(" ")).exits(2).says("read-only");

        folder.names().iter().for_each(|name| folder.set_mode(name, 0o666));
        folder.set_mode("", 0o555);
        let mut command = folder.command(&line);
        // Permissions do not bind the superuser, and others may not reach the build folder.
        if folder.path("").metadata().unwrap().uid() == 0 {
            tools.shell("cp \"$0\" savespec && chmod 755 . savespec").exits(0);
            command = Command::new(tools.path("savespec"));
            command
                .args(&line)
                .uid(65534)
                .current_dir(folder.path(""))
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::piped());
        }
        Run::of(&mut command, b"").exits(2).says("Permission denied");
        folder.set_mode("", 0o755);
        assert!(folder.contents() == before, "{dump}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_and_link_loops() {
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;

    let folder = Folder::with(&["agb/sram32k-flip-data.sav"]);
    let name = OsStr::from_bytes(b"caf\xe9\x1b.sav");
    std::fs::rename(folder.path("sram32k-flip-data.sav"), folder.path(name)).unwrap();
    symlink("loop", folder.path("loop")).unwrap();
    symlink(".", folder.path("self")).unwrap();
    Run::of(folder.command(["repair", "--in-place"]).arg(name), b"")
        .exits(0)
        .says(r"caf\xe9\x1b.sav.bak");
    assert_eq!(folder.run("verify . --json").exits(0).json_lines().len(), 1);
    folder.run("verify loop").exits(2).says("symbolic links");
    folder.write("kept", "mine");
    symlink("kept", folder.path("link")).unwrap();
    folder.run("agb new --medium sram32k --id x --slots 1 -o link").exits(2).says("--force");
    assert_eq!(folder.read("kept"), b"mine");
}

#[test]
fn ctrl_c_leaves_no_half_written_file() {
    let folder = Folder::with(&["nethack/nh4-long.nhgame"]);
    let before = folder.contents();
    let child = folder
        .command(["explain", "nh4-long.nhgame", "--all", "--html", "page.html"])
        .spawn()
        .unwrap();
    while folder.names().len() == 1 {
        std::thread::yield_now();
    }
    folder.shell(&format!("kill -INT {}", child.id())).exits(0);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(output.stderr.starts_with(b"interrupted") && folder.contents() == before);
}

#[test]
fn foreign_files_are_never_claimed() {
    let (folder, mut index) = (Folder::with(&[]), 0);
    let mut add = |extension: &str, bytes: &[u8]| {
        index += 1;
        folder.write(format!("{index}.{extension}"), bytes);
    };
    let starts: [&[u8]; 8] = [
        b"",
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        b"PK\x03\x04\x14\0\0\0",
        b"\x7fELF\x02\x01\x01\0\0\0\0\0",
        b"RIFF\x24\x08\0\0WAVEfmt ",
        b"\x1f\x8b\x08\0\0\0\0\0",
        b"\x05\0\0\0\0\0\0\0",
        b"\xff\xfe",
    ];
    for (seed, len) in (1..).zip(
        [1, 11, 12, 17, 64, 256, 384, 512, 768, 4096, 7680, 8192, 32_768, 65_536, 131_072]
            .repeat(8),
    ) {
        starts.iter().for_each(|start| {
            add(
                ["sav", "bin", "ini", "tmp"][seed as usize % 4],
                &[start, &noise(seed * 7919, len)[..]].concat()[..len],
            )
        });
    }
    add("sav", &[&b"ZELDA3"[..], &[0; 8186]].concat());
    add("sav", &(0..8192u32).flat_map(|number| (number % 3).to_le_bytes()).collect::<Vec<_>>());
    add("hex", b":100000000C9434000C9446000C9446000C9446006A\n:00000001FF\n");
    add("ini", b"[Settings]\r\ninstalled=1\r\nvolume=80\r\nend=1\r\n");
    add("md", b"# Presets\n\nEach starts so:\n\nnew_preset\nfont=a\nend\n");
    add("json", b"{\"modes\": []}");
    folder.write("global.ini", "[global]\nworkgroup = HOME\n");
    assert_eq!(folder.run("verify . --json").exits(0).text(), "");
}
