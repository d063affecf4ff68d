//! `get`, `set` and `diff`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use savespec::Escaped;
use savespec::json::{self, Difference, Document};
use savespec::render::Tone;
use savespec::save::{Assignment, SaveFormat};

use crate::change::Destination;
use crate::context::Context;
use crate::exit::{About, Failure, Outcome, Status};
use crate::message::{shown, warn};
use crate::output::{print_plain_with, print_with};
use crate::search::only_save;

#[derive(Args)]
pub struct Get {
    /// The save
    path: PathBuf,
    /// Paths in the data that `dump` prints, such as 'header.summary' [default: all]
    #[arg(value_name = "KEY")]
    keys: Vec<String>,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct Set {
    /// The save
    path: PathBuf,
    /// A key as `get` prints it, and its new value; KEY:=JSON where text becomes something else
    #[arg(required = true, value_name = "KEY=VALUE")]
    assignments: Vec<String>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Args)]
pub struct Diff {
    /// A save
    a: PathBuf,
    /// Another save of that format
    b: PathBuf,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

/// The values of one file.
struct Values {
    format: &'static dyn SaveFormat,
    data: Document,
    is_sound: bool,
}

impl Values {
    /// A damaged file is read as far as `dump` reads it, with a warning.
    fn read(path: &Path, context: &Context) -> Outcome<Self> {
        let path = &only_save(path, context)?;
        let save = context.open(path)?.alone();
        let verification = save.verify(&context.limits).about(path)?;
        if let Some(damage) = verification.damage() {
            warn(format_args!("{} is damaged, so values may be wrong ({damage})", shown(path)));
        }
        let data = save.format.values(&save.source, &context.limits).about(path)?;
        Ok(Self { format: save.format, data, is_sound: verification.is_sound() })
    }
}

pub fn get(args: &Get, context: &Context) -> Outcome {
    let values = Values::read(&args.path, context)?;
    let everything = [String::new()];
    let keys = if args.keys.is_empty() { &everything[..] } else { &args.keys };
    let mut found = Vec::new();
    for key in keys {
        found.push((key.as_str(), values.data.at(key).about(&args.path)?.into_owned()));
    }
    let status = Status::of(values.is_sound);
    let printed = print_plain_with(|out| match &found[..] {
        _ if args.json && args.keys.is_empty() => Ok(writeln!(out, "{}", values.data)?),
        _ if args.json => Ok(writeln!(out, "{}", as_object(found))?),
        [(_, only)] if only.scalar().is_some() => Ok(write_bare(only, out)?),
        _ => Ok(found.iter().try_for_each(|(key, value)| write_leaves(key, value, out))?),
    });
    printed.map_err(|failure| failure.after(status))?;
    Ok(status)
}

/// A key that was asked for twice is there once.
fn as_object(found: Vec<(&str, Document)>) -> Document {
    let mut object = Document::from(serde_json::Map::new());
    for (key, value) in found {
        object.insert(key.to_string(), value);
    }
    object
}

fn write_leaves(key: &str, value: &Document, out: &mut dyn Write) -> io::Result<()> {
    value.for_each_leaf(key, &mut |key, leaf| {
        write!(out, "{}=", Escaped(key.as_bytes()))?;
        write_bare(leaf, out)
    })
}

/// Ends a line with a value without parts. Text has no quotes, as `set` takes it.
fn write_bare(value: &Document, out: &mut dyn Write) -> io::Result<()> {
    match value.as_str() {
        Some(text) => writeln!(out, "{}", Escaped(text.as_bytes())),
        None => writeln!(out, "{value}"),
    }
}

pub fn set(args: &Set, context: &Context) -> Outcome {
    let parse = |text: &String| {
        let refusal = |error| Failure::usage(format!("\"{}\": {error}", Escaped(text.as_bytes())));
        text.parse::<Assignment>().map_err(refusal)
    };
    let assignments = args.assignments.iter().map(parse).collect::<Outcome<Vec<_>>>()?;
    let path = &only_save(&args.path, context)?;
    args.destination.carry_out(path, || {
        let save = context.open(path)?;
        save.format
            .set(&args.destination.prepare(save.source), &context.limits, &assignments)
            .about(path)
    })
}

pub fn diff(args: &Diff, context: &Context) -> Outcome {
    let a = Values::read(&args.a, context)?;
    let b = Values::read(&args.b, context)?;
    if a.format.name() != b.format.name() {
        return Err(Failure::usage(format_args!(
            "these have no fields in common: {} is a {}, and {} is a {}",
            shown(&args.a),
            a.format.title(),
            shown(&args.b),
            b.format.title()
        )));
    }
    let mut are_equal = true;
    let printed = print_with(|out| {
        if args.json {
            write!(out, r#"{{"format":{},"differences":["#, Document::from(a.format.name()))?;
        }
        a.data.for_each_difference(&b.data, &mut |difference| {
            let is_first = std::mem::replace(&mut are_equal, false);
            match args.json {
                true => write!(out, "{}{}", if is_first { "" } else { "," }, as_json(difference)),
                false => writeln!(out, "{}", as_text(difference)),
            }
        })?;
        Ok(write!(out, "{}", if args.json { "]}\n" } else { "" })?)
    });
    let status = Status::of(are_equal);
    printed.map_err(|failure| failure.after(status))?;
    Ok(status)
}

/// A side that lacks the field has no key, since `null` is a value that a field can have.
fn as_json(difference: Difference<'_>) -> Document {
    let sides = [("a", difference.a), ("b", difference.b)];
    let sides = sides.into_iter().filter_map(|(key, value)| Some((key, value?.clone())));
    [("path", difference.path.into())].into_iter().chain(sides).collect()
}

fn as_text(difference: Difference<'_>) -> String {
    let [a, b] = json::side_by_side(difference.a, difference.b);
    let path = Escaped(difference.path.as_bytes());
    format!("{path}: {} -> {}", Tone::Bad.paint(a), Tone::Good.paint(b))
}
