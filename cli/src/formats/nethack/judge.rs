//! Running the user's own command on a copy of a log.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use savespec::Escaped;
use tempfile::TempDir;

use crate::exit::{Failure, Outcome};
use crate::{interrupt, ownership};

const POLL: Duration = Duration::from_millis(5);
/// How much of the end of a command's output is looked at for its last line.
const LAST_BYTES: u64 = 300;
/// The exit codes of a shell that cannot find or run a command.
const NOT_RUN: [i32; 2] = [126, 127];

pub struct Judge {
    command: String,
    timeout: Duration,
}

pub struct Ruling {
    pub is_accepted: bool,
    /// How the command ended, in a few words.
    pub outcome: String,
    /// Its last line of output as the end of a sentence, if it had any.
    pub last_words: String,
}

impl Judge {
    pub fn new(command: &str, timeout: Duration) -> Outcome<Self> {
        if command.trim().is_empty() {
            return Err(Failure::usage("--until needs a command"));
        }
        Ok(Self { command: command.trim().into(), timeout })
    }

    /// Runs the command on a private file called `name`, which `write` fills.
    pub fn rule_on(
        &self,
        name: &OsStr,
        write: impl FnOnce(&File) -> savespec::Result<()>,
    ) -> Outcome<Ruling> {
        let folder = TempDir::with_prefix("savespec-")?;
        let copy = folder.path().join(name);
        interrupt::put_off().push(folder.path().into());
        write(&ownership::create_private(&copy)?)?;
        let mut output = tempfile::tempfile()?;
        let mut command = shell(&self.command, &copy);
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output.try_clone()?);
        let status = self.wait(command.spawn()?)?;
        let last_words = last_words(&mut output)?;
        if status.and_then(|status| status.code()).is_some_and(|code| NOT_RUN.contains(&code)) {
            return Err(Failure::usage(format_args!("the command cannot be run{last_words}")));
        }
        let outcome = match status {
            Some(status) if status.success() => "accepted".into(),
            Some(status) => format!("refused ({status})"),
            None => format!("no answer within {:?}", self.timeout),
        };
        Ok(Ruling {
            is_accepted: status.is_some_and(|status| status.success()),
            outcome,
            last_words,
        })
    }

    /// `None` if the time ran out. Nothing that the command started is left running.
    fn wait(&self, mut child: Child) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        let id = child.id();
        interrupt::set_cleanup(Some(Box::new(move || end_group(id))));
        let mut status = child.try_wait()?;
        while status.is_none() && start.elapsed() < self.timeout {
            std::thread::sleep(POLL);
            status = child.try_wait()?;
        }
        end_group(id);
        interrupt::set_cleanup(None);
        child.kill()?;
        child.wait()?;
        Ok(status)
    }
}

fn last_words(output: &mut File) -> io::Result<String> {
    let mut end = Vec::new();
    output.seek(SeekFrom::Start(output.metadata()?.len().saturating_sub(LAST_BYTES)))?;
    output.take(LAST_BYTES).read_to_end(&mut end)?;
    let line = end.trim_ascii().rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    Ok(if line.is_empty() { String::new() } else { format!("; it said: {}", Escaped(line)) })
}

/// The path reaches the shell as a variable, so nothing in a file's name is ever run.
fn with_path(command: &str, variable: &str) -> String {
    let placed = command.replace("\"{}\"", "{}").replace("'{}'", "{}").replace("{}", variable);
    if placed == command { format!("{command} {variable}") } else { placed }
}

#[cfg(unix)]
fn shell(command: &str, copy: &Path) -> Command {
    use std::os::unix::process::CommandExt;

    let mut shell = Command::new("sh");
    shell.arg("-c").arg(with_path(command, "\"$SAVESPEC_LOG\""));
    shell.env("SAVESPEC_LOG", copy).process_group(0);
    shell
}

#[cfg(windows)]
fn shell(command: &str, copy: &Path) -> Command {
    use std::os::windows::process::CommandExt;

    let mut shell = Command::new("cmd");
    shell.arg("/C").raw_arg(with_path(command, "\"%SAVESPEC_LOG%\"")).env("SAVESPEC_LOG", copy);
    shell
}

/// Ends the processes that the shell with this id has started.
#[cfg(unix)]
fn end_group(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};

    if let Some(group) = i32::try_from(id).ok().and_then(Pid::from_raw) {
        let _none_were_left = kill_process_group(group, Signal::KILL);
    }
}

/// Windows has no process groups to end, so only the shell itself is ended.
#[cfg(windows)]
fn end_group(_: u32) {}
