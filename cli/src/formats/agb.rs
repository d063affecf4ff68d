//! The commands for Game Boy Advance saves.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, Subcommand, ValueEnum};
use savespec::Result;
use savespec_formats::Account;
use savespec_formats::agb::{Agb, Conversion, Identity, Image};

use crate::change::Destination;
use crate::context::{Context, size};
use crate::exit::{About, Failure, Outcome, Status};
use crate::input::read;
use crate::output::Output;

pub const EXAMPLES: &[&str] = &[
    "savespec agb put game.sav slot.bin --slot 1",
    "savespec agb convert 3ds.sav --bare -o game.sav",
];

#[derive(Subcommand)]
pub enum Command {
    /// Format a medium of the kind that --medium names
    New {
        /// The game's identifier: up to 32 bytes, filled up with _, or 64 hex digits
        #[arg(long, value_parser = Identity::parse_game_id)]
        id: [u8; 32],
        /// The number of slots
        #[arg(long, value_name = "N")]
        slots: u8,
        #[command(flatten)]
        output: Output,
    },
    /// Store a file in a slot
    Put {
        /// The save
        file: PathBuf,
        /// The bytes to store, as `extract` gives them
        data: PathBuf,
        /// The slot, counted from 0
        #[arg(long, value_name = "N")]
        slot: usize,
        /// The bytes for the load menu [default: those that the slot has]
        #[arg(long, value_name = "FILE")]
        metadata: Option<PathBuf>,
        #[command(flatten)]
        destination: Destination,
    },
    /// Make a slot empty
    Erase {
        /// The save
        file: PathBuf,
        /// The slot, counted from 0
        #[arg(long, value_name = "N")]
        slot: usize,
        #[command(flatten)]
        destination: Destination,
    },
    /// Put one good file together from several dumps of a cartridge
    Merge {
        /// A dump, whose wrapping the result gets
        file: PathBuf,
        /// More dumps of the same cartridge
        #[arg(required = true)]
        others: Vec<PathBuf>,
        #[command(flatten)]
        destination: Destination,
    },
    /// Change the padding, word order, header, trailer or form of a file
    Convert(Convert),
}

#[derive(Args)]
#[command(group(ArgGroup::new("change").required(true).multiple(true)))]
pub struct Convert {
    /// The save
    file: PathBuf,
    /// Leave only the medium, out of any container, as mGBA and flash carts take it
    #[arg(long, group = "change")]
    bare: bool,
    /// Pad the medium to this size, such as 64K
    #[arg(long, value_name = "SIZE", value_parser = size, group = "change")]
    pad_to: Option<usize>,
    /// The value of the padding
    #[arg(long, value_name = "BYTE", default_value_t = 255, requires = "pad_to")]
    pad_with: u8,
    /// The 3DS stores each word of EEPROM swapped
    #[arg(long, value_name = "ORDER", group = "change")]
    word_order: Option<WordOrder>,
    /// The clock trailer of mGBA
    #[arg(long, group = "change")]
    trailer: Option<Trailer>,
    /// The draft has 0xffff for "no block"
    #[arg(long, group = "change")]
    form: Option<Form>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum WordOrder {
    Normal,
    Swapped,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Trailer {
    None,
    Clock,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Form {
    Released,
    Draft,
}

pub fn run(command: &Command, format: &Agb, context: &Context) -> Outcome {
    let limits = &context.limits;
    let edit = |path: &Path, destination: &Destination, edit: Edit<'_>| {
        destination.carry_out(path, || {
            format.edit(&context.open_as(format, path)?, limits, edit).about(path)
        })
    };
    match command {
        Command::New { id, slots, output } => {
            let chip = format.chip.ok_or_else(|| {
                Failure::usage("say which kind of chip with --medium, such as --medium sram32k")
            })?;
            output.write(&Image::new(chip, Identity::new(*id, *slots))?.to_bytes()?)?;
            Ok(Status::Done)
        }
        Command::Put { file, data, slot, metadata, destination } => {
            let data = read(data, limits)?;
            let metadata = metadata.as_ref().map(|path| read(path, limits)).transpose()?;
            edit(file, destination, &|image, account| {
                image.put(*slot, &data, metadata.as_deref(), account)
            })
        }
        Command::Erase { file, slot, destination } => edit(file, destination, &|image, account| {
            account.did(format_args!("erased slot {slot}"));
            image.change(|store| store.erase(*slot))
        }),
        Command::Merge { file, others, destination } => {
            destination.require_choice()?;
            let dump = |path: &PathBuf| {
                let bytes = context.open_as(format, path)?.read(limits).about(path)?;
                Image::from_bytes(&bytes, format.chip).about(path)
            };
            let others = others.iter().map(dump).collect::<Outcome<Vec<_>>>()?;
            edit(file, destination, &|image, account| image.merge(&others, account))
        }
        Command::Convert(args) => {
            args.destination.require_choice()?;
            limits.check_file(args.pad_to.unwrap_or(0) as u64)?;
            let conversion = args.conversion();
            edit(&args.file, &args.destination, &|image, account| {
                image.convert(&conversion, account)
            })
        }
    }
}

type Edit<'a> = &'a dyn Fn(&mut Image, &mut Account) -> Result<()>;

impl Convert {
    fn conversion(&self) -> Conversion {
        let mut conversion = Conversion::default();
        conversion.bare = self.bare;
        conversion.pad_to = self.pad_to.map(|len| (len, self.pad_with));
        conversion.swapped = self.word_order.map(|order| order == WordOrder::Swapped);
        conversion.clock = self.trailer.map(|trailer| trailer == Trailer::Clock);
        conversion.draft = self.form.map(|form| form == Form::Draft);
        conversion
    }
}
