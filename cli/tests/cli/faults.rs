//! Every command that changes a file in place is killed, or gets an I/O error, at each system call
//! that writes. The faults are injected by `strace`.

use std::collections::HashMap;

use crate::*;

/// The calls that change something. The mark lets `strace` pass over one that this system lacks.
const CALLS: &str = "write,?copy_file_range,?sendfile,fsync,?fdatasync,ftruncate,fchmod,flock,\
                     ?rename,?renameat,?renameat2,?unlink,?unlinkat";

struct Case {
    dump: &'static str,
    /// A line of shell that gets the folder ready.
    setup: &'static str,
    line: &'static str,
}

/// What a command left, as far as the program that owns the save can tell.
#[derive(PartialEq)]
struct Seen(Vec<u8>);

type Contents = Vec<(String, Vec<u8>)>;

impl Case {
    fn folder(&self) -> Folder {
        let folder = Folder::with(&[self.dump]);
        folder.shell(self.setup).exits(0);
        folder
    }

    fn seen(&self, folder: &Folder) -> Seen {
        match self.dump.starts_with("proffie") {
            true => Seen(folder.run("proffie get .").stdout),
            false => Seen(folder.read("save")),
        }
    }

    /// Runs the line under `strace`, and returns its log too.
    fn traced(&self, folder: &Folder, options: &str) -> (Run, String) {
        let log = tempfile::NamedTempFile::new().unwrap();
        let strace = format!("strace -o {} -e 'trace={CALLS}' {options}", log.path().display());
        let run = folder.shell(&format!("{strace} \"$0\" {}; exit $?", self.line));
        (run, std::fs::read_to_string(log.path()).unwrap())
    }

    fn sweep(&self) {
        let reference = self.folder();
        let before = reference.contents();
        let old = self.seen(&reference);
        let (run, log) = self.traced(&reference, "");
        run.exits(0).says("To undo this");
        let new = self.seen(&reference);
        reference.shell(&format!("savespec {}", self.line));
        let twice = self.seen(&reference);

        let faults = faults(&log);
        println!("{} faults in: savespec {}", faults.len(), self.line);
        assert!(faults.len() >= 20, "too few calls in {log}");
        for fault in faults {
            let folder = self.folder();
            let (run, log) = self.traced(&folder, &format!("-e inject={fault}"));
            let place = format!("{fault} in {}: {}", self.line, run.stderr);
            assert!(log.contains("(INJECTED)") || log.contains("SIGKILL"), "no {place}");

            let seen = self.seen(&folder);
            if fault.contains("EIO") {
                let mut left = folder.contents();
                // If locking or removing fails, it is the next run that clears up.
                if fault.starts_with("flock") || fault.starts_with("unlink") {
                    left.retain(|(name, _)| !name.starts_with('.'));
                }
                let has_written = seen == new && left != before;
                assert!(has_written || (left == before && run.code == 2), "{place}");
            } else if seen != old && seen != new {
                folder.run("verify save").exits(1).says("interrupted");
            }

            folder.shell(&format!("savespec {}", self.line));
            let seen = self.seen(&folder);
            assert!(seen == new || seen == twice, "{place}");
            assert_nothing_is_lost_or_left(&folder.contents(), &before, &place);
        }
    }
}

/// A kill and an error for each call in the log of `strace`, in the words of its `inject` option.
///
/// A long copy is many like calls to one file. Its first and its last stand for the others, unless
/// `SAVESPEC_EVERY_FAULT` is set.
fn faults(log: &str) -> Vec<String> {
    let takes_all = std::env::var_os("SAVESPEC_EVERY_FAULT").is_some();
    let calls_with_file: Vec<_> = log.lines().filter_map(|line| line.split(',').next()).collect();
    let mut counts = HashMap::new();
    let mut faults = Vec::new();
    for run in calls_with_file.chunk_by(PartialEq::eq) {
        let Some((call, _)) = run[0].split_once('(') else { continue };
        for index in 0..run.len() {
            let nth = counts.entry(call).and_modify(|count| *count += 1).or_insert(1);
            if takes_all || index == 0 || index == run.len() - 1 {
                faults.push(format!("{call}:signal=KILL:when={nth}"));
                faults.push(format!("{call}:error=EIO:when={nth}"));
            }
        }
    }
    faults
}

fn assert_nothing_is_lost_or_left(now: &Contents, before: &Contents, place: &str) {
    for (name, old) in before {
        assert!(now.iter().any(|(_, bytes)| bytes == old), "{name} is lost by {place}");
    }
    for (name, _) in now {
        assert!(!name.starts_with('.'), "{name} is left by {place}");
    }
}

fn sweep(dump: &'static str, setup: &'static str, lines: &[&'static str]) {
    lines.iter().for_each(|line| Case { dump, setup, line }.sweep());
}

#[test]
#[ignore = "needs strace"]
fn nethack() {
    sweep("nethack/nh4-damaged-crlf.nhgame", "mv * save", &["repair save --in-place"]);
    let rewind = "nethack rewind save --back 3 --in-place";
    sweep("nethack/nh4-short.nhgame", "mv * save", &[rewind]);
}

#[test]
#[ignore = "needs strace"]
fn agb() {
    sweep("agb/sram32k-flip-data.sav", "mv * save", &["repair save --in-place"]);
    let lines = ["agb put save data --slot 1", "agb erase save --slot 0"];
    sweep("agb/sram32k-filled.sav", "mv * save && echo new >data", &lines);
    // A second name makes the command write into the file itself, here in two chunks.
    let with_link = "mv * save && ln save link";
    sweep("agb/sram32k-filled.sav", with_link, &["agb convert save --pad-to 128K --in-place"]);
}

#[test]
#[ignore = "needs strace"]
fn vortex() {
    sweep("vortex/bad-gloves-flip-slot-3.bin", "mv * save", &["repair save --in-place"]);
    let set = "set save save.payload.plain.header.brightness=40";
    sweep("vortex/cli-default-gloves.vortex", "mv * save", &[set]);
}

#[test]
#[ignore = "needs strace"]
fn proffie() {
    sweep("proffie/bad-checksum-older", "true", &["repair . --in-place"]);
    sweep("proffie/only-tmp", "true", &["proffie set . 'presets[0].name=New'"]);
    let lines = [
        "proffie unlock .",
        "proffie seal text.txt presets.ini",
        "proffie restamp . --install-time 'Jan 11 2026 10:00:00'",
    ];
    let with_text = r"printf 'new_preset\nname=A\nend\n' >text.txt";
    sweep("proffie/small-ini-newest", with_text, &lines);
}
