//! `explain`.

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use clap::Args;
use savespec::render::{Explainer, Selection, Style};
use savespec::{Error, ErrorKind};

use crate::context::{Context, size};
use crate::exit::{About, Outcome, Status};
use crate::message::{say, shown};
use crate::output::{Output, print_plain_with, print_with};
use crate::verify::{as_text, verdict};

#[derive(Args)]
pub struct Explain {
    /// The save
    file: PathBuf,
    /// Write one self-contained page instead
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Replace that page if it exists
    #[arg(long, requires = "html")]
    force: bool,
    /// Print the leaf fields as JSON
    #[arg(long, conflicts_with = "html")]
    json: bool,
    /// Show this field, such as 'lines[12].payload'; may be repeated
    #[arg(long = "path", value_name = "PATH")]
    paths: Vec<String>,
    /// Show the fields in these bytes: START..END, START+LENGTH or START..
    #[arg(long, value_parser = range)]
    range: Option<Range<u64>>,
    /// Fold nothing
    #[arg(long)]
    all: bool,
}

fn range(text: &str) -> Result<Range<u64>, &'static str> {
    let offset = |text: &str, default| {
        if text.is_empty() { Ok(default) } else { size(text).map(|offset| offset as u64) }
    };
    let range = match (
        text.split_once('+'),
        ["..", ":", "-"].iter().find_map(|sign| text.split_once(sign)),
    ) {
        (Some((start, len)), _) => {
            offset(start, 0)?..offset(start, 0)?.saturating_add(offset(len, 1)?)
        }
        (_, Some((start, end))) => offset(start, 0)?..offset(end, u64::MAX)?,
        _ => offset(text, 0)?..offset(text, 0)?.saturating_add(1),
    };
    if range.is_empty() { Err("the range is empty; its end is not part of it") } else { Ok(range) }
}

pub fn run(args: &Explain, context: &Context) -> Outcome {
    let path = &args.file;
    let save = context.open(path)?.alone();
    // Only a page shows the tables.
    let (verification, tables) = match args.html {
        Some(_) => save.inspect(&context.limits).map(|it| (it.verification, it.tables)),
        None => save.verify(&context.limits).map(|verification| (verification, Vec::new())),
    }
    .about(path)?;
    let verification = &verification;
    let status = Status::of(verification.is_sound());
    let mut selection = Selection::default();
    selection.paths = args.paths.clone();
    selection.range = args.range.clone();
    selection.unfolded = args.all;
    let headline = format!(
        "{}, {}: {}. {}",
        save.format.title(),
        verification.summary,
        verdict(verification).0,
        verification.outlook
    );
    let explain = |style, out: &mut dyn Write| {
        let mut explainer = Explainer::new(style, out)
            .title(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), &headline)
            .findings(verification.findings.clone())
            .tables(tables)
            .select(selection);
        save.format.explain(&save.source, &context.limits, &mut explainer).about(path)?;
        match explainer.finish()? {
            true => Ok(status),
            false => {
                Err(Error::new(ErrorKind::Absent, "no field has that path or lies in that range"))
                    .about(path)
            }
        }
    };
    match &args.html {
        Some(page) => Output { out: page.clone(), force: args.force }
            .write_with(|out| explain(Style::Page, out))
            .inspect(|_| say(format_args!("wrote {}", shown(page)))),
        None if args.json => print_plain_with(|out| explain(Style::Json, out)),
        None => print_with(|out| {
            writeln!(out, "{}", as_text(path, save.format, verification))?;
            let is_wide = terminal_size::terminal_size().is_none_or(|(width, _)| width.0 >= 140);
            explain(Style::Text(if is_wide { 16 } else { 8 }), out)
        }),
    }
    .map_err(|failure| failure.after(status))
}
