//! A declaration with a check, a flag and a subcommand of its own.

use std::path::PathBuf;
use std::process::ExitCode;

use savespec::save::{Declaration, Flag, SaveFormat, Source, Verification};
use savespec::{Finding, Format, Limits, Result};
use savespec_cli::{Context, Destination, Outcome, Program, clap};

#[savespec::format]
#[brw(little, magic = b"HERO")]
struct Hero {
    gold: u32,
}

#[derive(Default)]
struct Heroes {
    most_gold: Option<u32>,
}

impl SaveFormat for Heroes {
    fn declaration(&self) -> Declaration {
        Declaration::of::<Hero>("hero", "hero's save")
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        vec![Flag::value("most-gold", "N", "what a purse holds", &mut self.most_gold)]
    }

    fn verify(&self, source: &Source, limits: &Limits) -> Result<Verification> {
        let mut verification = self.declaration().verify(source, limits)?;
        let most = self.most_gold.unwrap_or(9999);
        if Hero::from_bytes(&source.read(limits)?).is_ok_and(|hero| hero.gold > most) {
            verification.findings.push(Finding::error("too-rich", "no purse holds so much"));
            verification.outlook = "The game will call the hero a cheat.".into();
        }
        Ok(verification)
    }
}

#[derive(clap::Subcommand)]
enum Own {
    /// Take all of a hero's gold
    Rob {
        file: PathBuf,
        #[command(flatten)]
        destination: Destination,
    },
}

fn rob(Own::Rob { file, destination }: &Own, context: &Context) -> Outcome {
    destination.carry_out(file, || {
        let save = context.open(file)?;
        Ok(save.format.set(&save.source, &context.limits, &["gold=0".parse()?])?)
    })
}

fn main() -> ExitCode {
    Program::new("fussy_hero").save_format(Heroes::default()).commands(rob).run()
}
