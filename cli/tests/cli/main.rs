//! The real binary, run in a fresh folder.

mod agb;
mod conventions;
#[cfg(target_os = "linux")]
mod faults;
mod generated;
#[cfg(unix)]
mod guides;
#[cfg(unix)]
mod in_place;
#[cfg(unix)]
mod limits;
mod live;
#[cfg(target_os = "linux")]
mod memory;
mod nethack;
mod own_formats;
mod proffie;
#[cfg(unix)]
mod rescue;
#[cfg(unix)]
mod trouble;
mod values;
mod vortex;
mod wrappers;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A fresh folder in which commands run.
struct Folder(tempfile::TempDir);

/// What a command did.
struct Run {
    code: i32,
    stdout: Vec<u8>,
    stderr: String,
}

impl Folder {
    /// A folder with copies of these dumps, under their bare names.
    fn with(dumps: &[&str]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for dump in dumps.iter().map(|name| savespec_snapshots::dump(name)) {
            let files = if dump.is_dir() {
                dump.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
            } else {
                vec![dump]
            };
            for file in files.iter().filter(|file| !file.ends_with("expect.json")) {
                folder.write(file.file_name().unwrap(), savespec_snapshots::read(file));
            }
        }
        folder
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        savespec_snapshots::read(self.path(name))
    }

    fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self
            .path("")
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
            .collect();
        names.sort();
        names
    }

    #[cfg(unix)]
    fn contents(&self) -> Vec<(String, Vec<u8>)> {
        self.names().into_iter().map(|name| (name.clone(), self.read(&name))).collect()
    }

    fn command(&self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_savespec"));
        command
            .args(args)
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR")
            .env_remove("COLUMNS");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs a command line whose arguments hold no spaces.
    fn run(&self, line: &str) -> Run {
        self.pipe(line, b"")
    }

    fn pipe(&self, line: &str, input: &[u8]) -> Run {
        Run::of(&mut self.command(line.split(' ')), input)
    }

    /// Runs a line of shell in which `savespec` is the binary.
    #[cfg(unix)]
    fn shell(&self, line: &str) -> Run {
        self.shell_with_input(line, b"")
    }

    #[cfg(unix)]
    fn shell_with_input(&self, line: &str, input: &[u8]) -> Run {
        let script = format!("savespec() {{ \"$0\" \"$@\"; }}; {line}");
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_savespec")]).current_dir(self.0.path());
        Run::of(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), input)
    }

    /// The command lines with their output and exit codes, for a snapshot.
    fn transcript(&self, lines: &[&str]) -> String {
        let show = |line: &&str| {
            let run = self.run(line);
            format!("$ savespec {line}\n{}{}[exit {}]\n\n", run.text(), run.stderr, run.code)
        };
        let text: String = lines.iter().map(show).collect();
        text.replace(&format!(".{}", std::path::MAIN_SEPARATOR), "./")
    }
}

impl Run {
    fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command that refuses its input need not read all of it.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self {
            code: output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status)),
            stdout: output.stdout,
            stderr,
        }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", String::from_utf8_lossy(&self.stdout), self.stderr);
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Self {
        let said = format!("{}{}", String::from_utf8_lossy(&self.stdout), self.stderr);
        assert!(said.contains(words), "no {words:?} in {said}");
        self
    }

    fn text(&self) -> &str {
        std::str::from_utf8(&self.stdout).unwrap()
    }

    fn json(&self) -> Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }

    fn json_lines(&self) -> Vec<Value> {
        self.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
