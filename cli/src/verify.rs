//! `verify` and `inspect`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use savespec::render::Tone;
use savespec::{Error, ErrorKind, Finding};
use savespec_formats::table::{SaveFormat, Verification};
use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::args::Global;
use crate::exit::{About, Failure, Outcome, Status};
use crate::input::Input;
use crate::output::{json_line, print, say, shown};

#[derive(Args)]
pub struct Verify {
    /// Saves, or folders to search; foreign files in folders are skipped
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct Inspect {
    /// The save
    path: PathBuf,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

pub fn verify(args: &Verify, global: &Global) -> Outcome {
    let mut status = Status::Done;
    for root in &args.paths {
        let mut saves = 0;
        for (path, is_named) in files(root) {
            let outcome = path.and_then(|path| verify_one(&path, is_named, args.json, global));
            saves += usize::from(!matches!(outcome, Ok(None)));
            status = match outcome {
                Ok(verdict) => verdict.unwrap_or(status).max(status),
                Err(closed @ Failure::ClosedPipe(_)) => return Err(closed.after(status)),
                Err(failure) => failure.report().max(status),
            };
        }
        if saves == 0 {
            say(format_args!("{}: no saves in this folder", shown(root)));
        }
    }
    Ok(status)
}

/// The files at or below `root` in a fixed order, and for each whether the user named it.
fn files(root: &Path) -> Box<dyn Iterator<Item = (Outcome<PathBuf>, bool)> + '_> {
    if !root.is_dir() {
        return Box::new([(Ok(root.into()), true)].into_iter());
    }
    // Links to folders are not entered, so no loop can form and no save is checked twice.
    Box::new(WalkDir::new(root).sort_by_file_name().into_iter().filter_map(
        move |entry| match entry {
            Ok(entry) => entry.path().is_file().then(|| (Ok(entry.into_path()), false)),
            Err(error) => {
                let path = error.path().unwrap_or(root).to_owned();
                Some((Err(Error::new(ErrorKind::Io, error.io_error()?)).about(&path), false))
            }
        },
    ))
}

/// `None` for a foreign file that was only met in a folder.
fn verify_one(path: &Path, is_named: bool, json: bool, global: &Global) -> Outcome<Option<Status>> {
    let mut format = None;
    let result = Input::open(path, global).and_then(|input| {
        format = Some(input.format);
        if !is_named && global.format.is_some() {
            savespec_formats::table::detect(&input.source, &global.settings())
                .and_then(|found| only(found, input.format))?;
        }
        Ok((input.format, input.format.verify(&input.source, &global.settings())?))
    });
    let (status, text) = match result {
        Err(error) if error.kind() == ErrorKind::Unsupported && !is_named => return Ok(None),
        Err(error) => return undecided(path, format, error, json).map(Some),
        Ok((format, verification)) if json => {
            (Status::of(verification.is_sound()), json_line(&as_json(path, format, &verification)))
        }
        Ok((format, verification)) => {
            (Status::of(verification.is_sound()), as_text(path, format, &verification))
        }
    };
    print(text).map_err(|failure| failure.after(status))?;
    Ok(Some(status))
}

/// In a folder, `--format` selects the saves of that format.
fn only(found: &dyn SaveFormat, wanted: &dyn SaveFormat) -> savespec::Result<()> {
    if found.name() == wanted.name() {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Unsupported, "another format"))
    }
}

/// Reports a file that has no verdict.
fn undecided(path: &Path, format: Option<&dyn SaveFormat>, error: Error, json: bool) -> Outcome {
    let is_foreign = error.kind() == ErrorKind::Unsupported;
    let text = if json {
        let mut finding = Finding::from(&error);
        if is_foreign {
            finding.severity = savespec::Severity::Note;
        }
        json_line(&json!({
            "path": path.to_string_lossy(),
            "format": format.map(SaveFormat::name),
            "verdict": "unknown",
            "findings": [savespec::json::finding(&finding)],
        }))
    } else if is_foreign {
        format!("{}: {}\n", shown(path), error.message())
    } else {
        String::new()
    };
    print(text).map_err(|failure| failure.after(Status::CouldNotRun))?;
    if is_foreign { Ok(Status::CouldNotRun) } else { Err(error).about(path) }
}

pub fn inspect(args: &Inspect, global: &Global) -> Outcome {
    let path = &args.path;
    let inspected = Input::open(path, global).and_then(|input| {
        Ok((input.format, input.format.inspect(&input.source, &global.settings())?))
    });
    let (format, inspection) = match inspected {
        Ok(inspected) => inspected,
        Err(error) => return undecided(path, None, error, args.json),
    };
    let status = Status::of(inspection.verification.is_sound());
    let text = if args.json {
        let mut report = as_json(path, format, &inspection.verification);
        if let (Value::Object(report), Value::Object(details)) = (&mut report, inspection.details) {
            report.extend(details);
        }
        json_line(&report)
    } else {
        let tables = inspection.tables.iter().map(|table| format!("\n{table}"));
        as_text(path, format, &inspection.verification) + &tables.collect::<String>()
    };
    print(text).map_err(|failure| failure.after(status))?;
    Ok(status)
}

pub fn verdict(verification: &Verification) -> (&'static str, Tone) {
    if verification.is_sound() { ("sound", Tone::Good) } else { ("damaged", Tone::Bad) }
}

fn as_json(path: &Path, format: &dyn SaveFormat, verification: &Verification) -> Value {
    json!({
        "path": path.to_string_lossy(),
        "format": format.name(),
        "verdict": verdict(verification).0,
        "findings": verification.findings.iter().map(savespec::json::finding).collect::<Value>(),
        "summary": verification.summary,
        "outlook": verification.outlook,
    })
}

pub fn as_text(path: &Path, format: &dyn SaveFormat, verification: &Verification) -> String {
    let (verdict, tone) = verdict(verification);
    let Verification { summary, outlook, findings, .. } = verification;
    let mut text =
        format!("{}: {} ({}, {summary})\n", shown(path), tone.paint(verdict), format.title());
    for finding in findings {
        let _ = writeln!(text, "  {}", savespec::render::finding(finding));
    }
    text + &format!("  {outlook}\n")
}
