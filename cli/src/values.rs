//! `get`, `set` and `diff`.

use std::path::{Path, PathBuf};

use clap::Args;
use savespec::Escaped;
use savespec::json::{self, Difference, Value};
use savespec::render::Tone;
use savespec::save::{Assignment, SaveFormat};
use serde_json::{Map, json};

use crate::change::Destination;
use crate::context::Context;
use crate::exit::{About, Failure, Outcome, Status};
use crate::message::{shown, warn};
use crate::output::{json_line, print};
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
    data: Value,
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
        let data = save.data(&context.limits).about(path)?;
        Ok(Self { format: save.format, data, is_sound: verification.is_sound() })
    }
}

pub fn get(args: &Get, context: &Context) -> Outcome {
    let values = Values::read(&args.path, context)?;
    let everything = [String::new()];
    let keys = if args.keys.is_empty() { &everything[..] } else { &args.keys };
    let mut found = Vec::new();
    for key in keys {
        found.push((key.as_str(), json::get(&values.data, key).about(&args.path)?));
    }
    let text = match found[..] {
        _ if args.json && args.keys.is_empty() => json_line(&values.data),
        _ if args.json => {
            json_line(&found.iter().map(|&(key, value)| (key, value.clone())).collect())
        }
        [(_, only)] if !only.is_array() && !only.is_object() => format!("{}\n", bare(only)),
        _ => found
            .iter()
            .flat_map(|(key, value)| json::leaves(key, value))
            .map(|(key, leaf)| format!("{}={}\n", Escaped(key.as_bytes()), bare(leaf)))
            .collect(),
    };
    let status = Status::of(values.is_sound);
    print(text).map_err(|failure| failure.after(status))?;
    Ok(status)
}

/// A value without parts. Text has no quotes, as `set` takes it.
fn bare(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), |text| Escaped(text.as_bytes()).to_string())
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
        save.format.set(&save.source, &context.limits, &assignments).about(path)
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
    let differences = json::differences(&a.data, &b.data);
    let text = if args.json {
        let differences: Value = differences.iter().map(as_json).collect();
        json_line(&json!({ "format": a.format.name(), "differences": differences }))
    } else {
        differences.iter().map(as_text).collect()
    };
    let status = Status::of(differences.is_empty());
    print(text).map_err(|failure| failure.after(status))?;
    Ok(status)
}

/// A side that lacks the field has no key, since `null` is a value that a field can have.
fn as_json(difference: &Difference<'_>) -> Value {
    let mut object = Map::new();
    object.insert("path".into(), difference.path.as_str().into());
    object.extend(difference.a.map(|value| ("a".into(), value.clone())));
    object.extend(difference.b.map(|value| ("b".into(), value.clone())));
    object.into()
}

fn as_text(difference: &Difference<'_>) -> String {
    let [a, b] = json::side_by_side(difference.a, difference.b);
    let path = Escaped(difference.path.as_bytes());
    format!("{path}: {} -> {}\n", Tone::Bad.paint(a), Tone::Good.paint(b))
}
