//! From the engine's JSON, share links and the sharing site's listings.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use savespec::codec::{Codec, Zlib};
use savespec::json::{decode_text, from_value, optional, parse, required};
use savespec::{Error, ErrorKind, Limits, Result};
use serde_json::Value;

use crate::vortex::layout::{GlobalFlags, PatternId};
use crate::vortex::patterns::MATERIA;
use crate::vortex::{Defaults, Device, Mode, Pattern, Save};

/// What a text held.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Its modes, with its settings or the defaults. It is of today's version.
    pub save: Save,
    /// Whether it was one mode on its own.
    pub is_mode: bool,
    /// What it had that cannot be kept.
    pub lost: Vec<String>,
}

fn refusal(message: impl core::fmt::Display) -> Error {
    Error::new(ErrorKind::Json, message)
}

/// Reads a save or a mode in the engine's JSON, share links or copied text from the web editor,
/// one a line, or a listing of the sharing site. An LED without a pattern stays one.
///
/// # Errors
/// Another form, a wrong value with its JSON path, or an exceeded limit.
pub fn import(text: &[u8], limits: &Limits) -> Result<Imported> {
    let text = decode_text(text)?;
    let mut importer = Importer::default();
    let documents = if text.trim_start().starts_with(['{', '[']) {
        vec![parse(text.as_bytes(), limits)?]
    } else {
        links(&text, limits)?
    };
    let modes =
        documents.iter().map(|json| importer.modes(json)).collect::<Result<Vec<_>>>()?.concat();
    if modes.is_empty() {
        return Err(refusal("it holds no mode"));
    }
    let first = &documents[0];
    let mut save = Save::new(modes);
    let is_mode = documents.len() == 1
        && first.is_object()
        && first.get("modes").or(first.get("data")).is_none();
    save.header.brightness = optional(first, "brightness")?.unwrap_or(save.header.brightness);
    save.header.flags = GlobalFlags::from_bytes([optional(first, "global_flags")?.unwrap_or(0)]);
    Ok(Imported { save, is_mode, lost: importer.lost })
}

/// Mail and chat programs wrap long links, so a line without a link of its own continues the last.
fn links(text: &str, limits: &Limits) -> Result<Vec<Value>> {
    let pieces: Vec<String> = match text.split("import=").skip(1).collect::<Vec<_>>() {
        queries if queries.is_empty() => vec![text.into()],
        queries => queries
            .iter()
            .map(|query| {
                query
                    .split(['&', '#', '>', '"', ')'])
                    .next()
                    .unwrap_or("")
                    .split("https:")
                    .next()
                    .unwrap_or("")
                    .into()
            })
            .collect(),
    };
    // Parsed JSON takes up to sixty times the memory of its text.
    let mut budget = limits.max_payload / 16;
    let unpack = |(index, piece): (usize, &String)| {
        let piece = piece
            .replace("%3D", "")
            .replace("%2B", "-")
            .replace("%2F", "_")
            .replace('+', "-")
            .replace('/', "_");
        let digits: String = piece.chars().filter(|c| !c.is_whitespace() && *c != '=').collect();
        let bytes = URL_SAFE_NO_PAD.decode(digits).ok().filter(|bytes| !bytes.is_empty());
        let bytes = bytes.ok_or_else(|| {
            refusal("this is neither JSON nor a whole share link of the web editor")
        })?;
        let json = if bytes[0] == b'{' {
            bytes
        } else {
            Zlib::decode(&bytes, None, budget).map_err(|error| {
                let cause = match error.limit() {
                    Some(limit) => format!("decompresses to more than a sixteenth of {limit}"),
                    None => format!("is cut off or mistyped: {}", error.message()),
                };
                error.reworded(format_args!("link {} {cause}", index + 1))
            })?
        };
        budget = budget.saturating_sub(json.len());
        parse(&json, limits)
    };
    pieces.iter().enumerate().map(unpack).collect()
}

/// Calls `read` on each item of the list under `key`, which may be absent.
fn each<T>(json: &Value, key: &str, mut read: impl FnMut(&Value) -> Result<T>) -> Result<Vec<T>> {
    let items = match if key.is_empty() { json } else { &json[key] } {
        Value::Null => &[][..],
        other => other.as_array().ok_or_else(|| refusal("expected a list").within(key))?,
    };
    items
        .iter()
        .enumerate()
        .map(|(index, item)| {
            read(item).map_err(|error| error.within(format_args!("{key}[{index}]")))
        })
        .collect()
}

#[derive(Default)]
struct Importer {
    lost: Vec<String>,
}

impl Importer {
    fn modes(&mut self, json: &Value) -> Result<Vec<Mode>> {
        match ["modes", "data"].into_iter().find(|key| json.get(key).is_some()) {
            _ if json.get("dump_version").is_some() => {
                Err(refusal("this is a dump; make the file with `savespec build`"))
            }
            _ if json.get("Modes").is_some() => Err(refusal(
                "this is the JSON of 2022, with keys such as Modes and PatternID; its pattern \
                 ids are not today's, so it cannot be imported",
            )),
            _ if json.is_array() => each(json, "", |mode| self.mode(mode)),
            Some(key) => each(json, key, |mode| self.mode(mode)),
            None => self.mode(json).map(|mode| vec![mode]),
        }
    }

    fn mode(&mut self, json: &Value) -> Result<Mode> {
        if json.get("patternSets").is_some() {
            return self.listed_mode(json);
        }
        if ["single_pats", "multi_pat", "num_leds"].iter().all(|key| json.get(key).is_none()) {
            return Err(refusal("expected a mode, with the keys num_leds and single_pats"));
        }
        let mut singles = each(json, "single_pats", |single| self.pattern(single))?;
        let leds = optional::<u8>(json, "num_leds")?.map_or(singles.len(), usize::from);
        if singles.iter().skip(leds).any(Option::is_some) {
            return Err(refusal(format_args!(
                "there are patterns for more than the {leds} LEDs of num_leds"
            ))
            .within("single_pats"));
        }
        singles.resize(leds, None);
        Mode::new(
            self.pattern(&json["multi_pat"]).map_err(|error| error.within("multi_pat"))?,
            singles,
        )
        .map_err(|error| error.within("num_leds"))
    }

    fn listed_mode(&mut self, json: &Value) -> Result<Mode> {
        let patterns = each(json, "patternSets", |set| {
            self.pattern(&set["data"]).map_err(|error| error.within("data"))
        })?;
        let mut singles = each(json, "ledPatternOrder", |index| {
            match Some(index).filter(|index| !index.is_null()).map(from_value::<i16>).transpose()? {
                None | Some(..0) => Ok(None),
                Some(index) => patterns
                    .get(index as usize)
                    .cloned()
                    .ok_or_else(|| refusal(format_args!("patternSets has no entry {index}"))),
            }
        })?;
        let leds = json["deviceType"]
            .as_str()
            .and_then(Device::named)
            .map_or(0, |device| device.leds().into());
        singles.resize(if singles.is_empty() { leds } else { singles.len() }, None);
        singles.iter_mut().for_each(|single| drop(single.take_if(|pattern| pattern.id.is_multi())));
        Mode::new(patterns.into_iter().flatten().find(|pattern| pattern.id.is_multi()), singles)
            .map_err(|error| error.within("ledPatternOrder"))
    }

    fn pattern(&mut self, json: &Value) -> Result<Option<Pattern>> {
        if json.is_null() || json["pattern_id"] == -1 {
            return Ok(None);
        }
        let id = PatternId(required(json, "pattern_id")?);
        let kind = id.kind().ok_or_else(|| {
            refusal(format_args!("there is no pattern {}", id.0)).within("pattern_id")
        })?;
        let colours = each(json, "colorset", |colour| {
            let digits = colour.as_str().map(|text| {
                text.trim_start_matches("0x").trim_start_matches("0X").trim_start_matches('#')
            });
            from_value::<[u8; 3]>(&digits.map_or(colour.clone(), Into::into))
                .map_err(|_| refusal("expected a colour such as \"0xff8000\""))
        })?;
        let mut arguments = each(json, "args", from_value::<u8>)?;
        let known = kind.defaults(Defaults::New).len();
        if arguments.iter().skip(known).any(|&argument| argument != 0) {
            let cause =
                if id.0 == MATERIA { "; it was Materia, which no longer exists" } else { "" };
            self.lost
                .push(format!("the arguments of a {} pattern after its {known}{cause}", kind.name));
        }
        arguments.truncate(known);
        Pattern::new(&id.0.to_string(), &colours)
            .map_err(|error| error.within("colorset"))?
            .with_arguments(&arguments)
            .map(Some)
    }
}
