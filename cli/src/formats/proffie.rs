//! The commands for lightsaber saves.

use std::path::{Path, PathBuf};

use clap::{Args, FromArgMatches, Subcommand};
use savespec::{Error, ErrorKind, Escaped};
use savespec_formats::proffie::{Content, Dialect, SaveFiles, Side};
use savespec_formats::table::{Settings, Source};

use super::{editor, flags};
use crate::change::Destination;
use crate::exit::{About, Failure, Outcome, Status};
use crate::extension::{Extension, FlagGroup, Flags, OwnCommand};
use crate::global::Global;
use crate::input::{Input, read};
use crate::message::shown;
use crate::output::{json_line, print};
use crate::search::only_save;
use crate::shell;

pub const EXTENSION: Extension = Extension {
    flags: &[FlagGroup::of::<flags::ProffieFirmware>(), FlagGroup::of::<flags::ProffiePick>()],
    commands: &[COMMAND],
};

const COMMAND: OwnCommand = OwnCommand {
    name: "proffie",
    about: "Work with the saves of ProffieOS lightsabers",
    examples: &["savespec proffie set card/ volume=1500", "savespec proffie edit card/"],
    add_subcommands: Command::augment_subcommands,
    run: |matches, global| run(&Command::from_arg_matches(matches)?, global),
};

#[derive(Subcommand)]
enum Command {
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
struct Whole {
    /// Either file of a pair, or a card with all its saves
    path: PathBuf,
    #[command(flatten)]
    pick: flags::ProffiePick,
    #[command(flatten)]
    destination: Destination,
}

fn open(path: &Path, global: &Global, settings: &Settings) -> Outcome<SaveFiles> {
    // The file may be there in another letter case, or its partner alone.
    if !path.exists()
        && let Ok(files) = SaveFiles::open(&Source::file(path), settings)
        && files.exists()
    {
        return Ok(files);
    }
    SaveFiles::open(&Input::open_as("proffie", path, global)?.source, settings).about(path)
}

/// In a folder, the save called `name`, or else the only one.
fn open_named(path: &Path, name: Option<&str>, global: &Global) -> Outcome<SaveFiles> {
    let named = name.filter(|_| path.is_dir()).map(|name| path.join(name).with_extension("ini"));
    let named = named
        .map(|named| SaveFiles::open(&Source::file(&named), &global.settings).about(&named))
        .transpose()?;
    match named.filter(SaveFiles::exists) {
        Some(files) => Ok(files),
        None => open(&only_save(path, global)?, global, &global.settings),
    }
}

fn run(command: &Command, global: &Global) -> Outcome {
    let global = &global.only("proffie")?;
    match command {
        Command::Get { path, keys, json } => get(path, keys, *json, global),
        Command::Set { path, assignments, destination } => {
            set(path, assignments, destination, global)
        }
        Command::Edit { path, destination } => edit(path, destination, global),
        Command::Seal { text, save, destination } => {
            seal(text, save.as_deref(), destination, global)
        }
        Command::Unlock(args) | Command::Restamp(args) => {
            let is_restamp = matches!(command, Command::Restamp(_));
            let global = &mut global.clone();
            args.pick.apply(global);
            let mut settings = global.settings.clone();
            if is_restamp && settings.firmware.install_time.is_none() {
                return Err(Failure::usage(
                    "type `version` in the serial monitor of the new firmware, and add the time \
                     that it prints: --install-time \"Mar 14 2025 09:26:53\"",
                ));
            }
            settings.firmware.keeps &= !is_restamp;
            let plan = if is_restamp { SaveFiles::repair } else { SaveFiles::unlock };
            args.destination.for_each_save(&args.path, global, |path| {
                plan(&open(path, global, &settings)?).about(path)
            })
        }
    }
}

fn get(path: &Path, keys: &[String], json: bool, global: &Global) -> Outcome {
    let content = |name| open_named(path, name, global)?.loaded().about(path);
    let mut entries =
        if keys.is_empty() { content(Some("presets"))?.entries() } else { Vec::new() };
    for key in keys {
        entries.extend(content(Content::home_of(key))?.get(key).about(path)?);
    }
    print(match &entries[..] {
        _ if json => json_line(
            &entries
                .iter()
                .map(|(key, value)| (key.as_str(), savespec::json::to_value(value)))
                .collect(),
        ),
        [(_, value)] if keys.len() == 1 => format!("{value}\n"),
        _ => entries.iter().map(|(key, value)| format!("{key}={value}\n")).collect(),
    })?;
    Ok(Status::Done)
}

fn set(path: &Path, assignments: &[String], destination: &Destination, global: &Global) -> Outcome {
    let mut by_save = std::collections::BTreeMap::<_, Vec<_>>::new();
    for assignment in assignments {
        let wrong = || {
            Failure::usage(format_args!(
                "\"{}\" has no =; write KEY=VALUE, such as volume=1500",
                Escaped(assignment.as_bytes())
            ))
        };
        let (key, value) = assignment.split_once('=').ok_or_else(wrong)?;
        by_save
            .entry(Content::home_of(key).filter(|_| path.is_dir()))
            .or_default()
            .push((key, value));
    }
    let plan = |name, assignments| open_named(path, name, global)?.set(assignments).about(path);
    // All are tried first, so that one wrong value changes nothing.
    for (name, assignments) in &by_save {
        plan(*name, assignments)?;
    }
    by_save.iter().try_fold(Status::Done, |status, (name, assignments)| {
        Ok(destination.carry_out(path, || plan(*name, assignments))?.max(status))
    })
}

fn seal(text: &Path, save: Option<&Path>, destination: &Destination, global: &Global) -> Outcome {
    let text = &if text.is_dir() { only_save(text, global)? } else { text.into() };
    let bytes = read(text, &global.limits())?;
    let name = || {
        Outcome::Ok(format!(
            "{}.ini",
            SaveFiles::name_for(&Content::from_text(&bytes, Dialect::of(&bytes)).about(text)?)
        ))
    };
    let is_half_of_a_pair = |path: &Path| {
        path.extension().is_some_and(|own| {
            Side::BOTH.iter().any(|side| own.eq_ignore_ascii_case(side.extension()))
        })
    };
    let save = match save {
        Some(folder) if folder.is_dir() => folder.join(name()?),
        Some(save) if is_half_of_a_pair(save) => save.into(),
        Some(save) => {
            return Err(Failure::usage("name a folder, or a file that ends in .ini or .tmp"))
                .about(save);
        }
        None if is_half_of_a_pair(text) => text.clone(),
        None => text.with_file_name(name()?),
    };
    destination.carry_out(&save, || {
        let mut files = SaveFiles::open(&Source::file(&save), &global.settings).about(&save)?;
        // The text may be the save itself, and so change with it.
        let bytes = if *text == save { &read(text, &global.limits())? } else { &bytes };
        files.seal(bytes).about(text)
    })
}

fn edit(path: &Path, destination: &Destination, global: &Global) -> Outcome {
    let before = open_named(path, Some("presets"), global)?.text().about(path)?;
    let draft = editor::edit(&before)?;
    let after = read(&draft, &global.limits())?;
    if after == before {
        return print("Nothing was changed.\n").map(|()| Status::Done);
    }
    let plan = || {
        let mut files = open_named(path, Some("presets"), global)?;
        if files.text().about(path)? != before {
            let message = "the save was changed while the editor was open, and your text \
                           would undo that, so nothing was saved";
            return Err(Error::new(ErrorKind::Io, message)).about(path);
        }
        let (known, change) = (
            files.seal(&before).map(|change| change.result.findings),
            files.seal(&after).about(path)?,
        );
        let is_new = |code| known.iter().flatten().all(|known| known.code != code);
        match change
            .result
            .findings
            .iter()
            .find(|finding| finding.severity > savespec::Severity::Note && is_new(finding.code))
        {
            Some(finding) => Err(Error::new(
                ErrorKind::Syntax,
                format_args!("nothing was saved: {}", finding.message),
            )
            .into()),
            None => Ok(change),
        }
    };
    destination.carry_out(path, plan).map_err(|failure| match (failure, draft.keep()) {
        (Failure::Error { status, message }, Ok(kept)) => {
            let command =
                format!("savespec proffie seal {} {}", shell::word(&kept), shell::word(path));
            let advice =
                format!("Your text is in {}. Correct it, then run: {command}", shown(&kept));
            Failure::Error { status, message: format!("{message}\n  {advice}") }
        }
        (failure, _) => failure,
    })
}
