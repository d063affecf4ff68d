//! A tiny game in a journal. Play it in one terminal and watch it in another, or play in both.
//!
//! ```sh
//! cargo run --example dungeon -- play dungeon.nhgame
//! cargo run --example dungeon -- watch dungeon.nhgame
//! cargo run --example dungeon -- replay dungeon.nhgame 3
//! ```

use std::time::Duration;

use savespec::{Char, Format};
use savespec_formats::nethack::Target;
use savespec_formats::nethack::layout::Line;
use savespec_formats::nethack::live::{Answers, Appended, Flow, Game, Halt, Journal, Options};

const ROOMS: u8 = 12;

#[savespec::format]
#[spec(little)]
struct Dungeon {
    turn: i32,
    /// The random generator is saved too, so that a replay takes the same course.
    dice: u32,
    hero: u8,
    chest: u8,
    health: u8,
    gold: u16,
}

impl Dungeon {
    fn roll(&mut self, sides: u8) -> u8 {
        self.dice = self.dice.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.dice >> 24) as u8 % sides
    }
}

impl Game for Dungeon {
    const NAME: &str = "dungeon";

    fn save(&self) -> Vec<u8> {
        self.to_bytes().expect("numbers can always be written")
    }

    fn load(bytes: &[u8]) -> savespec::Result<Self> {
        Self::from_bytes(bytes)
    }

    fn run(&mut self, command: &Line, answers: &mut Answers<'_>) -> Result<Flow, Halt> {
        match command.to_string().as_str() {
            "left" => self.hero = self.hero.saturating_sub(1),
            "right" => self.hero = self.hero.saturating_add(1).min(ROOMS - 1),
            "quit" => return Ok(Flow::Over(format!("left with {} gold", self.gold))),
            other => return Err(Halt::Desync(format!("there is no command {other}"))),
        }
        self.turn += 1;
        let is_yes = |line: &Line| {
            if let Line::YesNo(answer) = line { Some(answer.0 == b'y') } else { None }
        };
        if self.hero == self.chest && answers.ask("A chest! Open it? (y, n)", is_yes)? {
            match self.roll(3) {
                0 => self.health = self.health.saturating_sub(1),
                _ => self.gold = self.gold.saturating_add(u16::from(self.roll(50)) + 1),
            }
            self.chest = self.roll(ROOMS);
        }
        Ok(if self.health == 0 { Flow::Over("killed by a trap".into()) } else { Flow::GoesOn })
    }

    fn turn(&self) -> i32 {
        self.turn
    }
}

fn show(journal: &Journal<Dungeon>) {
    let Dungeon { turn, hero, chest, health, gold, .. } = journal.game();
    let map: String = (0..ROOMS)
        .map(|room| {
            if room == *hero {
                '@'
            } else if room == *chest {
                '$'
            } else {
                '.'
            }
        })
        .collect();
    let next = if journal.is_over() { "The end." } else { journal.prompt().unwrap_or("(l, r, q)") };
    println!("{map}  turn {turn}, health {health}, gold {gold}  {next}");
}

fn play(path: &str) -> savespec::Result<()> {
    let new = Dungeon { turn: 1, dice: std::process::id(), hero: 0, chest: 2, health: 3, gold: 0 };
    let mut journal = match std::fs::exists(path)? {
        true => Journal::open(path, Options::default())?,
        false => Journal::create(path, &new, "hero", Options::default())?,
    };
    show(&journal);
    let mut keys = std::io::stdin().lines();
    while let Some(line) = (!journal.is_over()).then(|| keys.next()).flatten() {
        let input = match (journal.prompt(), line?.trim()) {
            (Some(_), key @ ("y" | "n")) => Some(Line::YesNo(Char(key.as_bytes()[0]))),
            (None, key) => ["left", "right", "quit"]
                .into_iter()
                .find(|name| name[..1] == *key)
                .map(Line::command),
            _ => None,
        };
        if input.map(|input| journal.play(input)).transpose()? == Some(Appended::Dropped) {
            println!("Somebody else moved first.");
        }
        show(&journal);
    }
    Ok(())
}

fn watch(path: &str) -> savespec::Result<()> {
    let mut journal = Journal::watch(path, Options::default())?;
    show(&journal);
    while !journal.is_over() {
        std::thread::sleep(Duration::from_millis(50));
        if journal.go_to(Target::End)? {
            show(&journal);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["play", path] => play(path)?,
        ["watch", path] => watch(path)?,
        ["replay", path, turn] => {
            let mut journal = Journal::watch(path, Options::default())?;
            journal.go_to(Target::Turn(turn.parse()?))?;
            show(&journal);
        }
        _ => return Err("usage: dungeon play LOG | watch LOG | replay LOG TURN".into()),
    }
    Ok(())
}
