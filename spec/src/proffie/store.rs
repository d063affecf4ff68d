//! The two-file design, for any payload.

use alloc::vec;
use alloc::vec::Vec;

use savespec::storage::Medium;
use savespec::{Error, ErrorKind, Result};

use super::layout::FIRST_BLOCK;
use super::slot::{self, Header, outranks};
use crate::torn::read_unless_torn;

/// What stands where ProffieOS puts its install time.
const STAMP: &[u8] = b"savespec store";
const FIRST_ITERATION: u32 = 1;

/// One value that survives a power cut at any moment, in two places that are overwritten in turn.
///
/// Nothing is ever created, grown or renamed after the start, so a file system without a journal
/// is not put at risk either.
///
/// ```
/// use savespec_formats::proffie::Store;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("settings");
/// let mut store = Store::in_files(&path, 4096)?;
/// assert_eq!(store.read()?, None);
/// store.write(b"volume 11")?;
/// assert_eq!(Store::in_files(&path, 4096)?.read()?.as_deref(), Some(&b"volume 11"[..]));
/// # Ok::<(), savespec::Error>(())
/// ```
#[derive(Debug)]
pub struct Store<M> {
    media: [M; 2],
}

/// What one of the two places holds.
enum Place {
    Nothing,
    Unreadable,
    /// A header with this iteration, whatever became of its payload.
    Header(u32),
}

/// The copy that counts.
struct Current {
    index: usize,
    iteration: u32,
    payload: Vec<u8>,
}

#[cfg(feature = "std")]
impl Store<savespec::storage::FileMedium> {
    /// A store in `path` plus `.ini` and `.tmp`, which are made if they are missing. Each has room
    /// for a payload of `capacity` bytes, or for more if it is larger already.
    ///
    /// # Errors
    /// If they cannot be opened or filled.
    pub fn in_files(path: impl AsRef<std::path::Path>, capacity: usize) -> Result<Self> {
        use savespec::storage::{FileMedium, Geometry};
        let open = |side: super::Side| {
            let path = path.as_ref().with_added_extension(side.extension());
            let present = path.metadata().map_or(0, |metadata| metadata.len() as usize);
            FileMedium::open(
                path,
                Geometry::new(capacity.saturating_add(FIRST_BLOCK).max(present)),
                0,
            )
        };
        Ok(Self::new(open(super::Side::Ini)?, open(super::Side::Tmp)?))
    }
}

impl<M: Medium> Store<M> {
    /// A store on two media, each 512 bytes larger than the largest payload. Nothing is written.
    pub fn new(first: M, second: M) -> Self {
        Self { media: [first, second] }
    }

    /// Gives the media back.
    pub fn into_media(self) -> [M; 2] {
        self.media
    }

    /// The newest intact payload, or `None` if none was ever completed.
    ///
    /// # Errors
    /// [`ErrorKind::Checksum`] if there was one and no copy is intact, or a failure of a medium.
    pub fn read(&mut self) -> Result<Option<Vec<u8>>> {
        match self.exclusively(Self::scan)? {
            (Some(current), _) => Ok(Some(current.payload)),
            (None, [Place::Nothing | Place::Unreadable, Place::Nothing]) => Ok(None),
            (None, [Place::Header(FIRST_ITERATION), Place::Nothing]) if self.can_tear_payload() => {
                Ok(None)
            }
            (None, _) => Err(Error::new(ErrorKind::Checksum, "neither copy of the save is intact")),
        }
    }

    /// Replaces the payload. If this fails, [`read`](Self::read) gives the old one or the new one.
    ///
    /// # Errors
    /// [`ErrorKind::NoSpace`] before anything is written, or a failure of a medium.
    pub fn write(&mut self, payload: &[u8]) -> Result<()> {
        self.exclusively(|store| store.replace(payload))
    }

    fn replace(&mut self, payload: &[u8]) -> Result<()> {
        // After a failed sync or a killed program, what is read here may not be on the media yet.
        self.media.iter_mut().try_for_each(Medium::sync)?;
        let (index, iteration, is_written_twice) = match self.scan()?.0 {
            Some(former) => {
                let iteration = former.iteration.wrapping_add(1);
                // The lowest number follows the highest, and wins only once that is gone.
                (1 - former.index, iteration, !outranks(iteration, former.iteration))
            }
            // The second copy tells a first save that was damaged later from one that was torn.
            None => (0, FIRST_ITERATION, self.can_tear_payload()),
        };
        slot::write(&mut self.media[index], &slot::encode(iteration, STAMP, payload)?)?;
        if is_written_twice {
            let again = slot::encode(iteration.wrapping_add(1), STAMP, payload)?;
            slot::write(&mut self.media[1 - index], &again)?;
        }
        Ok(())
    }

    /// Whether a power cut can leave the header of the first save without all of its payload.
    fn can_tear_payload(&self) -> bool {
        slot::first_write_len(self.media[0].geometry()) > FIRST_BLOCK
    }

    /// Every user locks the first medium only, which stands for both.
    fn exclusively<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.media[0].begin_operation()?;
        let result = work(self);
        self.media[0].end_operation();
        result
    }

    fn scan(&mut self) -> Result<(Option<Current>, [Place; 2])> {
        let mut current = None::<Current>;
        let mut places = [Place::Nothing, Place::Nothing];
        for (index, medium) in self.media.iter_mut().enumerate() {
            let mut bytes = vec![0; FIRST_BLOCK];
            if !read_unless_torn(medium, 0, &mut bytes)? {
                places[index] = Place::Unreadable;
            }
            let Some(header) = Header::of(&bytes) else { continue };
            let iteration = header.iteration;
            places[index] = Place::Header(iteration);
            if current.as_ref().is_none_or(|current| outranks(iteration, current.iteration)) {
                bytes.resize((FIRST_BLOCK + header.hashed_len()).min(medium.geometry().size), 0);
                if read_unless_torn(medium, 0, &mut bytes)? && header.covers(&bytes) {
                    let payload = bytes.split_off(FIRST_BLOCK);
                    current = Some(Current { index, iteration, payload });
                }
            }
        }
        Ok((current, places))
    }
}
