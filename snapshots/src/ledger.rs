//! A game for tests of the journal, which remembers every command.

use savespec::{Char, Dec, Format};
use savespec_formats::nethack::layout::{Argument, Line};
use savespec_formats::nethack::live::{Answers, Flow, Game, Halt};

/// The numbers that were added, in order.
#[savespec::format]
#[spec(little)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ledger(pub Vec<u32>);

impl Ledger {
    /// The game does not load again once it has this number.
    pub const POISON: u32 = u32::MAX;

    /// The command that adds a number. For every fifth, the game asks whether it should.
    pub fn add(number: u32) -> Line {
        Line::Command { name: "add".into(), arguments: vec![Argument::Limit(Dec(number))] }
    }

    /// The answer.
    pub fn yes() -> Line {
        Line::YesNo(Char(b'y'))
    }
}

impl Game for Ledger {
    fn save(&self) -> Vec<u8> {
        self.to_bytes().expect("numbers can be written")
    }

    fn load(bytes: &[u8]) -> savespec::Result<Self> {
        let mut ledger = Self::from_bytes(bytes)?;
        ledger.0.retain(|&number| number != Self::POISON);
        Ok(ledger)
    }

    fn run(&mut self, command: &Line, answers: &mut Answers<'_>) -> Result<Flow, Halt> {
        match command {
            _ if *command == Line::command("quit") => return Ok(Flow::Over("quit".into())),
            Line::Command { arguments, .. } => match arguments[..] {
                [Argument::Limit(Dec(number))]
                    if number % 5 != 4
                        || answers
                            .ask("Really?", |line| (*line == Self::yes()).then_some(true))? =>
                {
                    self.0.push(number)
                }
                _ => return Err(Halt::Desync("no number".into())),
            },
            _ => return Err(Halt::Desync("no command".into())),
        }
        Ok(Flow::GoesOn)
    }

    fn turn(&self) -> i32 {
        self.0.len() as i32
    }
}
