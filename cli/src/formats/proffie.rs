//! The commands for lightsaber saves.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum};
use savespec::Escaped;
use savespec::save::{Change, SaveFormat};
use savespec::storage::Directory;
use savespec_formats::proffie::{Content, Dialect, PairFiles, Proffie, Side};

use super::editor;
use crate::change::Destination;
use crate::context::Context;
use crate::exit::{About, Failure, Outcome, Status};
use crate::input::read;
use crate::message::shown;
use crate::output::{json_line, print};
use crate::search::only_save;
use crate::shell;

pub const EXAMPLES: &[&str] =
    &["savespec proffie set card/ volume=1500", "savespec proffie edit card/"];

#[derive(Subcommand)]
pub enum Command {
    /// Print what the saber loads
    Get {
        /// Either file of a pair, or the folder that it is in
        path: PathBuf,
        /// Such as volume, presets[0].name or presets[0] [default: all]
        keys: Vec<String>,
        /// Print a JSON object
        #[arg(long)]
        json: bool,
    },
    /// Change values, and save as the firmware would
    Set {
        /// Either file of a pair, or the folder that it is in
        path: PathBuf,
        /// Such as volume=1500 or 'presets[0].name=Blue'
        #[arg(required = true, value_name = "KEY=VALUE")]
        assignments: Vec<String>,
        #[command(flatten)]
        destination: Destination,
    },
    /// Open the text in $EDITOR, check it and save it
    Edit {
        /// Either file of a pair, or the folder with the presets
        path: PathBuf,
        #[command(flatten)]
        destination: Destination,
    },
    /// Leave one plain text file that the firmware really takes
    Unlock(Whole),
    /// Turn text into a valid save
    Seal {
        /// The text, in any encoding and with any line ends
        text: PathBuf,
        /// The save, or its folder [default: the text itself, or the save beside it]
        save: Option<PathBuf>,
        #[command(flatten)]
        destination: Destination,
    },
    /// Carry saves over to the firmware that --install-time names
    Restamp(Whole),
}

#[derive(Args)]
pub struct Whole {
    /// Either file of a pair, or a card with all its saves
    path: PathBuf,
    /// The file whose text to keep, where the two differ
    #[arg(long, value_name = "FILE", ignore_case = true)]
    pick: Option<Half>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum Half {
    Ini,
    Tmp,
}

pub fn run(command: &Command, format: &'static Proffie, context: &Context) -> Outcome {
    let mut context = context.clone();
    context.sought = Some(format as &dyn SaveFormat);
    let mut cards = Cards { format: format.clone(), context };
    match command {
        Command::Get { path, keys, json } => cards.get(path, keys, *json),
        Command::Set { path, assignments, destination } => {
            cards.set(path, assignments, destination)
        }
        Command::Edit { path, destination } => cards.edit(path, destination),
        Command::Seal { text, save, destination } => cards.seal(text, save.as_deref(), destination),
        Command::Unlock(args) => cards.change_all(args, PairFiles::unlock),
        Command::Restamp(_) if format.firmware.install_time.is_none() => Err(Failure::usage(
            "type `version` in the serial monitor of the new firmware, and add the time that it \
             prints: --install-time \"Mar 14 2025 09:26:53\"",
        )),
        Command::Restamp(args) => {
            cards.format.firmware.keeps = false;
            cards.change_all(args, PairFiles::repair)
        }
    }
}

/// The way from paths to the saves on a card.
struct Cards {
    format: Proffie,
    context: Context,
}

impl Cards {
    /// The pair that `path` belongs to, whether or not its files exist.
    fn pair_at(&self, path: &Path) -> Outcome<PairFiles> {
        PairFiles::open(&Directory::source(path), &self.format, &self.context.limits).about(path)
    }

    fn open(&self, path: &Path) -> Outcome<PairFiles> {
        // The file may be there in another letter case, or its partner alone.
        if !path.exists()
            && let Ok(files) = self.pair_at(path)
            && files.exists()
        {
            return Ok(files);
        }
        let source = self.context.open_as(&self.format, path)?;
        PairFiles::open(&source, &self.format, &self.context.limits).about(path)
    }

    /// In a folder, the save called `name`, or else the only one.
    fn open_named(&self, path: &Path, name: Option<&str>) -> Outcome<PairFiles> {
        if let Some(name) = name.filter(|_| path.is_dir()) {
            let files = self.pair_at(&path.join(ini_name(name)))?;
            if files.exists() {
                return Ok(files);
            }
        }
        self.open(&only_save(path, &self.context)?)
    }

    fn change_all(
        mut self,
        args: &Whole,
        plan: fn(&PairFiles) -> savespec::Result<Change>,
    ) -> Outcome {
        self.format.pick = args.pick.map(|half| match half {
            Half::Ini => Side::Ini,
            Half::Tmp => Side::Tmp,
        });
        self.context.is_about_one_save = args.pick.is_some();
        let plan = |path: &Path| plan(&self.open(path)?).about(path);
        args.destination.for_each_save(&args.path, &self.context, plan)
    }

    fn get(&self, path: &Path, keys: &[String], json: bool) -> Outcome {
        let content = |name| self.open_named(path, name)?.loaded().about(path);
        let mut entries =
            if keys.is_empty() { content(Some("presets"))?.entries() } else { Vec::new() };
        for key in keys {
            entries.extend(content(Content::home_of(key))?.get(key).about(path)?);
        }
        let as_json = |(key, value): &(String, _)| (key.clone(), savespec::json::to_value(value));
        print(match &entries[..] {
            _ if json => json_line(&entries.iter().map(as_json).collect()),
            [(_, value)] if keys.len() == 1 => format!("{value}\n"),
            _ => entries.iter().map(|(key, value)| format!("{key}={value}\n")).collect(),
        })?;
        Ok(Status::Done)
    }

    fn set(&self, path: &Path, assignments: &[String], destination: &Destination) -> Outcome {
        let mut by_save = BTreeMap::<_, Vec<_>>::new();
        for assignment in assignments {
            let (key, value) = assignment.split_once('=').ok_or_else(|| {
                let text = Escaped(assignment.as_bytes());
                Failure::usage(format!("\"{text}\" has no =; write KEY=VALUE, such as volume=1500"))
            })?;
            let name = Content::home_of(key).filter(|_| path.is_dir());
            by_save.entry(name).or_default().push((key, value));
        }
        let plan = |name, assignments| self.open_named(path, name)?.set(assignments).about(path);
        // All are tried first, so that one wrong value changes nothing.
        for (name, assignments) in &by_save {
            plan(*name, assignments)?;
        }
        by_save.iter().try_fold(Status::Done, |status, (name, assignments)| {
            Ok(destination.carry_out(path, || plan(*name, assignments))?.max(status))
        })
    }

    fn seal(&self, text: &Path, save: Option<&Path>, destination: &Destination) -> Outcome {
        let limits = &self.context.limits;
        let text = &only_save(text, &self.context)?;
        let bytes = read(text, limits)?;
        let save = place_for_text(text, &bytes, save)?;
        destination.carry_out(&save, || {
            let mut files = self.pair_at(&save)?;
            // The text may be the save itself, and so change with it.
            let bytes = if *text == save { &read(text, limits)? } else { &bytes };
            files.seal(bytes).about(text)
        })
    }

    fn edit(&self, path: &Path, destination: &Destination) -> Outcome {
        let open = || self.open_named(path, Some("presets"));
        let before = open()?.text().about(path)?;
        let draft = editor::edit(&before)?;
        let after = read(&draft, &self.context.limits)?;
        if after == before {
            return print("Nothing was changed.\n").map(|()| Status::Done);
        }
        let outcome =
            destination.carry_out(path, || open()?.seal_edit(&before, &after).about(path));
        outcome.map_err(|failure| {
            failure.reworded(|message| {
                let Ok(kept) = draft.keep() else { return message };
                let words = [&kept, path].map(shell::word).join(" ");
                format!(
                    "{message}\n  Your text is in {}. Correct it, then run: savespec proffie seal \
                     {words}",
                    shown(&kept)
                )
            })
        })
    }
}

fn ini_name(save: &str) -> PathBuf {
    Path::new(save).with_extension(Side::Ini.extension())
}

/// The save into which the file `text`, which holds `bytes`, is sealed.
fn place_for_text(text: &Path, bytes: &[u8], given: Option<&Path>) -> Outcome<PathBuf> {
    let name = || {
        let content = Content::from_text(bytes, Dialect::of(bytes)).about(text);
        content.map(|content| ini_name(PairFiles::name_for(&content)))
    };
    let is_of_a_pair = |path| Side::of(&Directory::source(path)).is_some();
    match given {
        Some(folder) if folder.is_dir() => Ok(folder.join(name()?)),
        Some(save) if is_of_a_pair(save) => Ok(save.into()),
        Some(save) => {
            Err(Failure::usage("name a folder, or a file that ends in .ini or .tmp")).about(save)
        }
        None if is_of_a_pair(text) => Ok(text.into()),
        None => Ok(text.with_file_name(name()?)),
    }
}
