//! Reading a log while others write it.

use alloc::sync::Arc;
use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::time::Instant;

use savespec::{Format, Limits, Result};

use super::lock::{PATIENCE, PAUSE, holder, stuck};
use crate::nethack::layout::{FileLine, Line, Status};
use crate::nethack::{Moment, Reader, State, Target};

/// On Windows, another process's write lock makes a read fail rather than wait.
fn read_when_free(mut file: &File, bytes: &mut [u8]) -> io::Result<usize> {
    const LOCK_VIOLATION: i32 = 33;
    let start = Instant::now();
    loop {
        match file.read(bytes) {
            Err(error)
                if cfg!(windows)
                    && error.raw_os_error() == Some(LOCK_VIOLATION)
                    && start.elapsed() < PATIENCE =>
            {
                std::thread::sleep(PAUSE)
            }
            outcome => return outcome,
        }
    }
}

pub(super) fn file_line(mut file: &File) -> Result<FileLine> {
    let mut bytes = alloc::vec![0; FileLine::schema().fixed_size().unwrap_or(0)];
    file.rewind()?;
    let len = read_when_free(file, &mut bytes)?;
    FileLine::from_bytes(&bytes[..len]).map_err(|error| error.within("header.file"))
}

/// A file whose bytes count only as long as nobody has recovered it.
pub(super) struct Guarded {
    file: Arc<File>,
    position: u64,
    count: u32,
}

impl Read for Guarded {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.position))?;
        let len = read_when_free(&self.file, bytes)?;
        // A recovery raises the count before it cuts, so what was read before this is good.
        if file_line(&self.file).is_ok_and(|line| line.recovery_count.0 != self.count) {
            return Err(io::Error::other("the log was recovered while it was being read"));
        }
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for Guarded {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}

/// What a [`Follower`] comes across.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A command or an answer.
    Input(Line),
    /// A state, with the input that led to it.
    State(Moment),
    /// The game is over.
    Over,
    /// The log was recovered or rewound. All that was known is void, and the follower is at its end.
    Reloaded,
}

/// A place in a log that may grow or be cut at any time. It never takes a lock.
pub struct Follower {
    pub(super) file: Arc<File>,
    pub(super) reader: Reader<Guarded>,
    pub(super) count: u32,
    /// The lines since the state, with the time lines.
    pub(super) input: Vec<Line>,
    pub(super) clock: u64,
    pub(super) last_line: u64,
}

impl Follower {
    /// A follower at the end of a log.
    ///
    /// # Errors
    /// If the header, or a line from the last backup on, is damaged; or if no state is complete.
    pub fn open(path: impl AsRef<Path>, limits: Limits) -> Result<Self> {
        let mut follower = Self::at_start(Arc::new(File::open(path)?), limits)?;
        follower.go_to(Target::End).map(|()| follower)
    }

    pub(super) fn at_start(file: Arc<File>, limits: Limits) -> Result<Self> {
        loop {
            let count = file_line(&file)?.recovery_count.0;
            let start = Instant::now();
            // Whoever raised the count may not have cut yet.
            while let Some(writer) = holder(&file, false) {
                if start.elapsed() > PATIENCE {
                    return Err(stuck(Some(writer), PATIENCE));
                }
                std::thread::sleep(PAUSE);
            }
            match Reader::with_limits(Guarded { file: file.clone(), position: 0, count }, limits) {
                Err(_) if file_line(&file)?.recovery_count.0 != count => {}
                reader => {
                    let reader = reader?;
                    let clock = reader.header()?.game.start_time.0;
                    return Ok(Self {
                        file,
                        reader,
                        count,
                        input: Vec::new(),
                        clock,
                        last_line: 0,
                    });
                }
            }
        }
    }

    /// The latest state, unless it is damaged.
    pub fn state(&self) -> Option<State<'_>> {
        self.reader.state()
    }

    /// The offset after the last line that was read.
    pub fn offset(&self) -> u64 {
        self.reader.next.offset
    }

    /// Whether the game has ended here.
    pub fn is_over(&self) -> bool {
        self.input.last() == Some(&Line::GameOver)
    }

    pub(super) fn is_done(&self) -> Result<bool> {
        Ok(self.is_over() || file_line(&self.file)?.status == Status::Done)
    }

    fn is_void(&self) -> Result<bool> {
        Ok(file_line(&self.file)?.recovery_count.0 != self.count
            || self.file.metadata()?.len() < self.offset())
    }

    /// Runs `read`, and again from the start for as long as recoveries get in its way.
    pub(super) fn retrying<T>(&mut self, read: impl Fn(&mut Self) -> Result<T>) -> Result<T> {
        loop {
            if self.is_void()? {
                *self = Self::at_start(self.file.clone(), self.reader.lines.limits)?;
            }
            match read(self) {
                Err(_) if self.is_void()? => {}
                outcome => return outcome,
            }
        }
    }

    /// Goes to any place. Towards the end it reads on; otherwise it starts from a backup.
    ///
    /// # Errors
    /// If there is no such place, or a line on the way is damaged.
    pub fn go_to(&mut self, target: Target) -> Result<()> {
        self.retrying(|follower| {
            if target != Target::End || follower.state().is_none() {
                follower.input.clear();
                let state = follower.reader.seek(target)?;
                (follower.clock, follower.last_line) =
                    (state.head().map_or(follower.clock, |head| head.clock), state.offset);
            }
            let end = match target {
                Target::End => u64::MAX,
                Target::Offset(end) => end,
                _ => 0,
            };
            while follower.step(end)?.is_some() {}
            Ok(())
        })
    }

    /// The next event, or `None` if nothing more is written yet.
    ///
    /// # Errors
    /// A damaged line, after which polling can go on; or failed I/O.
    pub fn poll(&mut self) -> Result<Option<Event>> {
        match self.step(u64::MAX) {
            Err(_) | Ok(None) if self.is_void()? => {
                self.go_to(Target::End).map(|()| Some(Event::Reloaded))
            }
            outcome => outcome,
        }
    }

    /// Reads up to the next event, but no line that starts at `end` or later.
    pub(super) fn step(&mut self, end: u64) -> Result<Option<Event>> {
        while self.offset() < end {
            let offset = self.offset();
            let Some(line) = self.reader.next_line()? else {
                // A line that is not whole yet is read again.
                return self.reader.lines.seek(offset).map(|()| None);
            };
            self.last_line = offset;
            if let (Line::Backup { .. } | Line::Diff { .. }, Some(state)) =
                (&line, self.reader.state())
            {
                let inputs =
                    self.input.drain(..).filter(|line| !matches!(line, Line::Time(_))).collect();
                return Ok(Some(Event::State(Moment {
                    state: Some((state.index, offset)),
                    turn: state.turn(),
                    clock: self.clock,
                    inputs,
                    error: None,
                })));
            }
            self.reader
                .lines
                .limits
                .check_payload("the input after a state", size_of_val(&self.input[..]) as u64)?;
            self.input.push(line.clone());
            match line {
                Line::Time(step) => self.clock = self.clock.wrapping_add(step.0),
                Line::GameOver => return Ok(Some(Event::Over)),
                input => return Ok(Some(Event::Input(input))),
            }
        }
        Ok(None)
    }
}
