//! Carrying out a change: into a new file, in place after a backup, or not at all.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use savespec::render::{self, Tone};
use savespec_formats::table::{Change, NewFile};

use crate::args::Global;
use crate::exit::{About, Failure, Outcome, Status};
use crate::input::is_standard_stream;
use crate::output::{Output, print, say, shown};
use crate::search::for_each_save;
use crate::verify::verdict;

/// Where the result goes, for a command that changes the file itself unless told otherwise.
#[derive(Args, Clone)]
pub struct Destination {
    /// Write the result here and leave the original alone; a folder for ProffieOS
    #[arg(short, long = "output", value_name = "OUT")]
    out: Option<PathBuf>,
    /// Replace what is there
    #[arg(long, requires = "out")]
    force: bool,
    /// Change the original, and keep a backup beside it
    #[arg(long, conflicts_with = "out")]
    in_place: bool,
    /// Only show what would be done
    #[arg(long)]
    dry_run: bool,
}

impl Destination {
    /// For the commands that never change a file unless they are told to.
    pub fn require_choice(&self) -> Outcome<()> {
        if self.out.is_some() || self.in_place || self.dry_run {
            return Ok(());
        }
        Err(Failure::usage(
            "say where the result goes: -o OUT, --in-place, or --dry-run to see the plan",
        ))
    }

    /// Carries out a change to each save at `root`. Below an output folder, each keeps its place.
    pub fn for_each_save(
        &self,
        root: &Path,
        global: &Global,
        plan: impl Fn(&Path) -> Outcome<Change>,
    ) -> Outcome {
        if !root.is_dir() {
            return self.carry_out(&plan(root)?);
        }
        if self
            .out
            .as_ref()
            .and_then(|out| std::path::absolute(out).ok())
            .is_some_and(|out| std::path::absolute(root).is_ok_and(|root| out.starts_with(root)))
        {
            return Err(Failure::usage(
                "the output folder must lie outside the folder that is searched",
            ));
        }
        for_each_save(root, global, |path| {
            let (change, below) = (plan(path)?, path.strip_prefix(root).unwrap_or(path));
            let out = self.out.as_ref().map(|out| out.join(below));
            let folder = out.as_deref().and_then(Path::parent).map(PathBuf::from);
            if let Some(folder) = folder.as_ref().filter(|_| !self.dry_run) {
                std::fs::create_dir_all(folder).about(folder)?;
            }
            print(format_args!("{}\n", Tone::Strong.paint(shown(path))))?;
            let is_pair = change.files.iter().any(|file| file.name.is_some());
            Self { out: if is_pair { folder } else { out }, ..self.clone() }.carry_out(&change)
        })
    }

    /// Writes and reports `change`. The status tells whether its result is sound.
    pub fn carry_out(&self, change: &Change) -> Outcome {
        let is_changed = change.files.iter().any(|file| file.is_changed);
        let mut ending = Vec::new();
        let written = match &self.out {
            Some(out) if !self.dry_run => self.write_copy(change, out, &mut ending),
            None if is_changed && !self.dry_run => write_in_place(change, &mut ending),
            _ => {
                ending.push(
                    if is_changed {
                        "Nothing was written: this is a dry run."
                    } else {
                        "Nothing needs to change."
                    }
                    .into(),
                );
                Ok(())
            }
        };
        if written.is_err() {
            ending.iter().for_each(say);
        }
        written?;
        let (status, text) =
            (Status::of(change.result.is_sound()), report(change) + &ending.join("\n"));
        if self.out.as_deref().is_some_and(is_standard_stream) {
            say(text);
        } else {
            print(format_args!("{text}\n")).map_err(|failure| failure.after(status))?;
        }
        Ok(status)
    }

    fn write_copy(&self, change: &Change, out: &Path, ending: &mut Vec<String>) -> Outcome<()> {
        let place = |file: &NewFile| file.name.as_ref().map_or(out.into(), |name| out.join(name));
        let named = || change.files.iter().filter(|file| file.name.is_some());
        if named().next().is_some() && (is_standard_stream(out) || out.is_file()) {
            return Err(Failure::usage(
                "this save is a pair of files, so -o names a folder for them",
            ))
            .about(out);
        }
        named().try_for_each(|file| Output { out: place(file), force: self.force }.check_free())?;
        for file in &change.files {
            let output = Output { out: place(file), force: self.force };
            if let Some(folder) = output.out.parent().filter(|_| file.name.is_some()) {
                std::fs::create_dir_all(folder).about(folder)?;
            }
            match &file.content {
                Some(content) => {
                    output.write_source(content)?;
                    ending.push(format!("Wrote {}.", shown(&output.out)));
                }
                None if output.out.exists() => {
                    std::fs::remove_file(&output.out).about(&output.out)?
                }
                None => {}
            }
        }
        Ok(())
    }
}

fn report(Change { account, result, .. }: &Change) -> String {
    let done = account.done.iter().map(|step| format!("{} {step}\n", Tone::Good.paint("done:")));
    let lost = account.lost.iter().map(|what| format!("{} {what}\n", Tone::Bad.paint("lost:")));
    let notable =
        result.findings.iter().filter(|finding| finding.severity > savespec::Severity::Note);
    let left = notable.map(|finding| format!("  {}\n", render::finding(finding)));
    let (verdict, tone) = verdict(result);
    let answer =
        format!("The result is {} ({}). {}\n", tone.paint(verdict), result.summary, result.outlook);
    done.chain(lost).chain([answer]).chain(left).collect()
}

/// Every backup is on the disk before the first file changes.
fn write_in_place(change: &Change, ending: &mut Vec<String>) -> Outcome<()> {
    let changed = change.files.iter().filter(|file| file.is_changed).map(|file| {
        let path = file
            .path
            .as_deref()
            .ok_or_else(|| Failure::usage("a stream cannot be changed in place; use -o OUT"))?;
        if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
            return Err(Failure::usage("the file is read-only; make it writable, or use -o OUT"))
                .about(path);
        }
        Ok((file, path))
    });
    let changed = changed.collect::<Outcome<Vec<_>>>()?;
    // A NetHack game that is attached to its log must be asked to let go.
    savespec_formats::nethack::live::handle_signals()?;
    for (_, path) in changed.iter().filter(|(_, path)| path.exists()) {
        let backup = Output { out: backup_path(path), force: false };
        backup.write_like(path, |out| Ok(io::copy(&mut File::open(path)?, out).map(drop)?))?;
        ending.push(format!("Kept {} as {}.", shown(path), shown(&backup.out)));
    }
    for (file, path) in changed {
        let overwritten = {
            let _whole = crate::interrupt::put_off();
            file.overwrite()
        };
        match (overwritten, &file.content) {
            (Some(result), _) => result.about(path)?,
            (None, Some(content)) => {
                Output { out: path.into(), force: true }.write_source(content)?
            }
            (None, None) => std::fs::remove_file(path).about(path)?,
        }
        ending.push(format!(
            "{} {}.",
            if file.content.is_some() { "Wrote" } else { "Removed" },
            shown(path)
        ));
    }
    Ok(())
}

/// The first of `NAME.bak`, `NAME.bak2` and so on that is free.
fn backup_path(path: &Path) -> PathBuf {
    let numbered = (2..).map(|number: u64| path.with_added_extension(format!("bak{number}")));
    let mut names = [path.with_added_extension("bak")].into_iter().chain(numbered);
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}
