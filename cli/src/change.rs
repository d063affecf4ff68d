//! Carrying out a change: into a new file, in place after a backup, or not at all.

use std::path::{Path, PathBuf};

use clap::Args;
use savespec::render::{self, Tone};
use savespec::save::{Change, NewFile, Source};
use savespec::storage::Directory;

use crate::commit;
use crate::context::Context;
use crate::exit::{About, Failure, Outcome, Status};
use crate::input::file_and_entry;
use crate::message::{say, shown};
use crate::output::{Output, is_standard_stream, print};
use crate::search::{Archives, for_each_save, only_save};
use crate::verify::verdict;

/// The flags `-o`, `--force`, `--in-place` and `--dry-run`. Without any, a save is changed in place.
#[derive(Args, Clone)]
pub struct Destination {
    /// Write the result here and leave the original alone; a folder for a save of several files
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
    pub(crate) fn require_choice(&self) -> Outcome<()> {
        if self.out.is_some() || self.in_place || self.dry_run {
            return Ok(());
        }
        Err(Failure::usage(
            "say where the result goes: -o OUT, --in-place, or --dry-run to see the plan",
        ))
    }

    /// The source from which to work out a change for this destination.
    pub(crate) fn prepare(&self, source: Source) -> Source {
        if self.dry_run { source.for_a_dry_run() } else { source }
    }

    /// Carries out a change to each save at `root`. Below an output folder, each keeps its place.
    pub(crate) fn for_each_save(
        &self,
        root: &Path,
        context: &Context,
        plan: impl Fn(&Path) -> Outcome<Change>,
    ) -> Outcome {
        if context.is_about_one_save {
            only_save(root, context)?;
        }
        if !root.is_dir() {
            return self.carry_out(root, || plan(root));
        }
        if let Some(out) = &self.out
            && std::path::absolute(out)?.starts_with(std::path::absolute(root)?)
        {
            return Err(Failure::usage(
                "the output folder must lie outside the folder that is searched",
            ));
        }
        for_each_save(root, Archives::Skip, context, |path| {
            self.settle(path)?;
            let change = plan(path)?;
            let below = path.strip_prefix(root).unwrap_or(path);
            let out = self.out.as_ref().map(|out| out.join(below));
            let folder = out.as_deref().and_then(Path::parent).map(PathBuf::from);
            if let Some(folder) = folder.as_ref().filter(|_| !self.dry_run) {
                std::fs::create_dir_all(folder).about(folder)?;
            }
            print(format_args!("{}\n", Tone::Strong.paint(shown(path))))?;
            let is_pair = change.files.iter().any(|file| file.name.is_some());
            let own = Self { out: if is_pair { folder } else { out }, ..self.clone() };
            own.write_and_report(change, || plan(path))
        })
    }

    /// Writes and reports the change that `plan` works out for the save at `path`. The status
    /// tells whether the result is sound. `plan` runs again if another writer gets in between.
    ///
    /// # Errors
    /// Those of `plan`, or failed I/O, after which the save is as it was.
    pub fn carry_out(&self, path: &Path, plan: impl Fn() -> Outcome<Change>) -> Outcome {
        self.settle(path)?;
        self.write_and_report(plan()?, plan)
    }

    /// Only a change in place may roll back what a killed command left.
    fn settle(&self, path: &Path) -> Outcome<()> {
        if self.out.is_none() && !self.dry_run {
            commit::settle(file_and_entry(path).0)
        } else {
            Ok(())
        }
    }

    fn write_and_report(&self, mut change: Change, plan: impl Fn() -> Outcome<Change>) -> Outcome {
        let is_changed = change.files.iter().any(|file| file.is_changed);
        let mut ending = match &self.out {
            _ if self.dry_run && is_changed => {
                vec!["Nothing was written: this is a dry run.".into()]
            }
            _ if self.dry_run => Vec::new(),
            Some(out) if !(self.force && is_original(&change, out)) => {
                self.write_copy(&change, out)?
            }
            _ => commit::in_place(&mut change, plan)?,
        };
        if ending.is_empty() {
            ending.push("Nothing needs to change.".into());
        }
        let status = Status::of(change.result.is_sound());
        let text = report(&change) + &ending.join("\n");
        if self.out.as_deref().is_some_and(is_standard_stream) {
            say(text);
        } else {
            print(format_args!("{text}\n")).map_err(|failure| failure.after(status))?;
        }
        Ok(status)
    }

    /// Returns the lines that say what was written.
    fn write_copy(&self, change: &Change, out: &Path) -> Outcome<Vec<String>> {
        let place = |file| place_in(out, file);
        let named = || change.files.iter().filter(|file| file.name.is_some());
        if named().next().is_some() && (is_standard_stream(out) || out.is_file()) {
            return Err(Failure::usage(
                "this save is a pair of files, so -o names a folder for them",
            ))
            .about(out);
        }
        if is_standard_stream(out) && change.files.len() > 1 {
            return Err(Failure::usage("the result is more than one file, so -o must name a file"));
        }
        for file in &change.files {
            Output { out: place(file), force: self.force }.check_free()?;
        }
        let mut ending = Vec::new();
        for file in &change.files {
            let output = Output { out: place(file), force: self.force };
            if let Some(folder) = output.out.parent().filter(|_| file.name.is_some()) {
                std::fs::create_dir_all(folder).about(folder)?;
            }
            match &file.content {
                Some(content) => {
                    // The user must learn of the first file of a pair even if the second fails.
                    output.write_source(content).inspect_err(|_| ending.iter().for_each(say))?;
                    ending.push(format!("Wrote {}.", shown(&output.out)));
                }
                None if output.out.exists() => {
                    std::fs::remove_file(&output.out).about(&output.out)?
                }
                None => {}
            }
        }
        Ok(ending)
    }
}

fn place_in(out: &Path, file: &NewFile) -> PathBuf {
    match (&file.name, &file.suffix) {
        (Some(name), _) => out.join(name),
        (None, Some(suffix)) => NewFile::with_suffix(out, suffix),
        (None, None) => out.into(),
    }
}

/// Whether `out` names the save itself, which no flag may replace without a backup.
fn is_original(change: &Change, out: &Path) -> bool {
    change.files.iter().any(|file| {
        let original = Directory::path_of(&file.target).and_then(|path| path.canonicalize().ok());
        original.is_some() && original == place_in(out, file).canonicalize().ok()
    })
}

fn report(Change { done, lost, result, .. }: &Change) -> String {
    let done = done.iter().map(|step| format!("{} {step}\n", Tone::Good.paint("done:")));
    let lost = lost.iter().map(|what| format!("{} {what}\n", Tone::Bad.paint("lost:")));
    let notable =
        result.findings.iter().filter(|finding| finding.severity > savespec::Severity::Note);
    let left = notable.map(|finding| format!("  {}\n", render::finding(finding)));
    let (verdict, tone) = verdict(result);
    let answer =
        format!("The result is {} ({}). {}\n", tone.paint(verdict), result.summary, result.outlook);
    done.chain(lost).chain([answer]).chain(left).collect()
}
