//! The commands for Game Boy Advance saves.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, FromArgMatches, Subcommand, ValueEnum};
use savespec::Result;
use savespec_formats::Account;
use savespec_formats::agb::layout::ClockTrailer;
use savespec_formats::agb::{self, Identity, Image, Slot};

use super::flags;
use crate::change::Destination;
use crate::exit::{About, Failure, Outcome, Status};
use crate::extension::{Extension, FlagGroup, OwnCommand};
use crate::global::{Global, size};
use crate::input::{Input, read};
use crate::output::Output;

pub const EXTENSION: Extension = Extension {
    flags: &[
        FlagGroup::of::<flags::SlotNumber>(),
        FlagGroup::of::<flags::AgbPart>(),
        FlagGroup::of::<flags::AgbMedium>(),
        FlagGroup::of::<flags::AgbIdentity>(),
    ],
    commands: &[COMMAND],
};

const COMMAND: OwnCommand = OwnCommand {
    name: "agb",
    about: "Work with Game Boy Advance saves of games built with agb",
    examples: &[
        "savespec agb put game.sav slot.bin --slot 1",
        "savespec agb convert 3ds.sav --bare -o game.sav",
    ],
    add_subcommands: Command::augment_subcommands,
    run: |matches, global| run(&Command::from_arg_matches(matches)?, global),
};

#[derive(Subcommand)]
enum Command {
    /// Format a medium of the kind that --medium names
    New {
        /// The game's identifier: up to 32 bytes, filled up with _, or 64 hex digits
        #[arg(long, value_parser = flags::game_id)]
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
    /// Change the padding, word order, header, trailer or form of a file
    Convert(Convert),
}

#[derive(Args)]
#[command(group(ArgGroup::new("change").required(true).multiple(true)))]
struct Convert {
    /// The save
    file: PathBuf,
    /// Leave only the medium, as mGBA and flash carts take it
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

fn run(command: &Command, global: &Global) -> Outcome {
    match command {
        Command::New { id, slots, output } => {
            let chip = global.settings.chip.ok_or_else(|| {
                Failure::usage("say which kind of chip with --medium, such as --medium sram32k")
            })?;
            output
                .write(&Image::new(chip, Identity::new(*id, *slots))?.to_bytes()?)
                .map(|()| Status::Done)
        }
        Command::Put { file, data, slot, metadata, destination } => {
            let data = read(data, &global.limits())?;
            let metadata =
                metadata.as_ref().map(|path| read(path, &global.limits())).transpose()?;
            edit(file, destination, global, |image, account| {
                image.change(|store| {
                    let metadata = match (metadata.clone(), store.slot(*slot)?) {
                        (None, Slot::Saved(kept) | Slot::Older(kept)) => kept.bytes().into(),
                        (given, _) => given.unwrap_or_default(),
                    };
                    account.did(format_args!(
                        "stored {} bytes of data and {} of metadata in slot {slot}",
                        data.len(),
                        metadata.len()
                    ));
                    store.write_bytes(*slot, &data, &metadata)
                })
            })
        }
        Command::Erase { file, slot, destination } => {
            edit(file, destination, global, |image, account| {
                account.did(format_args!("erased slot {slot}"));
                image.change(|store| store.erase(*slot))
            })
        }
        Command::Convert(args) => {
            args.destination.require_choice()?;
            args.pad_to.map(|len| global.limits().check_file(len as u64)).transpose()?;
            edit(&args.file, &args.destination, global, |image, account| {
                convert(args, image, account)
            })
        }
    }
}

fn edit(
    path: &Path,
    destination: &Destination,
    global: &Global,
    edit: impl Fn(&mut Image, &mut Account) -> Result<()>,
) -> Outcome {
    destination.carry_out(path, || {
        let input = Input::open_as("agb", path, global)?;
        agb::edit_file(&input.source, &global.settings, &edit).about(path)
    })
}

fn convert(args: &Convert, image: &mut Image, account: &mut Account) -> Result<()> {
    let had_clock = image.clock.is_some();
    if args.bare {
        image.pad(None, 0)?;
        (image.console_header, image.is_swapped, image.clock) = (None, false, None);
        account.did("left only the medium, in the normal word order");
    }
    if let Some(len) = args.pad_to {
        image.pad(Some(len), args.pad_with)?;
        account.did(format_args!("padded the medium to {len} bytes"));
    }
    if let Some(order) = args.word_order {
        image.is_swapped = order == WordOrder::Swapped;
        account.did(if image.is_swapped {
            "put the words in the order of a 3DS"
        } else {
            "put the words in the normal order"
        });
    }
    match args.trailer {
        Some(Trailer::Clock) if image.clock.is_none() => {
            image.clock = Some(ClockTrailer::default());
            account.did("added a clock trailer of zeros");
        }
        Some(Trailer::None) => image.clock = None,
        _ => {}
    }
    if had_clock && image.clock.is_none() {
        account.lose("the time of the cartridge's clock, which was in the trailer");
    }
    if let Some(form) = args.form {
        image.set_draft(form == Form::Draft)?;
        account.did(if form == Form::Draft {
            "wrote the form of the draft"
        } else {
            "wrote the released form"
        });
    }
    Ok(())
}
