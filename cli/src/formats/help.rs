//! The examples in the help of `savespec`, which name files of its four formats.

use clap::Command;

const OVERVIEW: &str = "\
Examples:
  savespec verify saves/                       check every save in a folder
  savespec inspect game.sav                    see what is in one
  savespec explain game.sav --html game.html   browse its bytes
  savespec repair game.sav --in-place          mend it, and keep a backup
  savespec dump game.sav > game.json           edit it as JSON, and then:
  savespec build game.json -o new.sav";

const BY_COMMAND: &[(&str, &[&str])] = &[
    ("inspect", &["savespec inspect game.sav", "savespec inspect card/ --json"]),
    ("verify", &["savespec verify saves/", "savespec verify a.nhgame b.vortex --json"]),
    (
        "explain",
        &[
            "savespec explain game.sav --html game.html",
            "savespec explain game.sav --range 0x80..0x100",
        ],
    ),
    ("dump", &["savespec dump game.sav > game.json"]),
    ("build", &["savespec build game.json -o new.sav"]),
    ("get", &["savespec get game.nhgame", "savespec get game.nhgame header.summary"]),
    ("set", &["savespec set game.nhgame header.file.status=save"]),
    ("diff", &["savespec diff before.sav after.sav"]),
    (
        "extract",
        &[
            "savespec extract game.sav --slot 0 -o slot.bin",
            "savespec extract game.nhgame --turn 500 -o state.bin",
        ],
    ),
    ("repair", &["savespec repair game.sav --dry-run", "savespec repair game.sav --in-place"]),
    ("spec", &["savespec spec kaitai agb > agb.ksy"]),
];

pub fn add_to(command_line: Command, exit_codes: &str) -> Command {
    let command_line = command_line
        .about("Verify, explain, edit and repair game and device saves")
        .after_help(format!("{OVERVIEW}\n\n{exit_codes}"));
    BY_COMMAND.iter().fold(command_line, |command_line, (name, lines)| {
        command_line.mut_subcommand(name, |command| command.after_help(examples(lines)))
    })
}

/// The end of a help page.
pub fn examples(lines: &[&str]) -> String {
    format!("Examples:\n  {}", lines.join("\n  "))
}
