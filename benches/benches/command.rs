//! `savespec verify` as a whole process, beside a stand-in for the game's decoder.
#![allow(unsafe_code, reason = "the peer is a C library")]

use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};

use savespec_benches::compare;
use savespec_formats::nethack::Reader;
use savespec_snapshots::{dump, read};

/// The largest resident set of any child so far. The build must not be among them.
#[cfg(unix)]
fn peak_of_children() -> String {
    // SAFETY: zeros are a valid `rusage`, and the call only writes to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &raw mut usage);
        usage
    };
    format!("{} {}", usage.ru_maxrss, if cfg!(target_os = "macos") { "bytes" } else { "kB" })
}

#[cfg(not(unix))]
fn peak_of_children() -> String {
    "unknown".into()
}

fn main() {
    let binary = std::env::current_exe().unwrap().parent().unwrap().with_file_name("savespec");
    let verify = |path: &Path| {
        Command::new(&binary)
            .arg("verify")
            .arg(path)
            .stdout(Stdio::null())
            .status()
            .expect("run `cargo build --release` first")
    };
    let path = dump("nethack/nh4-long.nhgame");
    let log = read(&path);
    let (mut reader, mut lengths) = (Reader::new(&log[..]).unwrap(), Vec::new());
    while let Some(state) = reader.next_state().unwrap() {
        lengths.push(state.bytes.len());
    }
    let bytes = savespec_snapshots::agb::noise(1, lengths.iter().copied().max().unwrap());
    let crc32 = |state: &[u8]| {
        // SAFETY: the pointer and the length are those of one slice.
        unsafe { libz_sys::crc32(0, state.as_ptr(), state.len() as _) }
    };
    let mut zlib = || lengths.iter().for_each(|&len| _ = black_box(crc32(&bytes[..len])));
    compare(
        "nh4-long; zlib's crc32 alone takes about 0.9 of the time of the game's decoder",
        lengths.len() as u64,
        "states",
        &mut [
            ("savespec verify", &mut || assert!(verify(&path).success())),
            ("the system's zlib, crc32 of every state", &mut zlib),
        ],
    );
    println!("  peak memory: {}", peak_of_children());

    let folder = tempfile::tempdir().unwrap();
    let (longer, lines) =
        (folder.path().join("longer"), &log[log.iter().position(|&byte| byte == b'*').unwrap()..]);
    let mut file = std::fs::File::create(&longer).unwrap();
    [&log[..]]
        .into_iter()
        .chain([lines; 9])
        .for_each(|part| std::io::Write::write_all(&mut file, part).unwrap());
    // The copies have wrong back pointers, which costs nothing but findings.
    compare(
        "A log ten times longer",
        1,
        "logs",
        &mut [("nh4-long", &mut || _ = verify(&path)), ("ten times", &mut || _ = verify(&longer))],
    );
    println!("  peak memory: {}", peak_of_children());

    std::fs::write(&longer, &log).unwrap();
    (1..1000).for_each(|index| {
        std::fs::hard_link(&longer, folder.path().join(index.to_string())).unwrap()
    });
    let start = std::time::Instant::now();
    assert!(verify(folder.path()).success());
    println!(
        "\nA folder of 1,000 copies of nh4-long: {:.1?}, peak memory {}",
        start.elapsed(),
        peak_of_children()
    );
}
