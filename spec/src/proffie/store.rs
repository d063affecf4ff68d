//! The two-file design, for any payload.

use alloc::vec;
use alloc::vec::Vec;

use savespec::storage::Medium;
use savespec::{Error, ErrorKind, Result};

use super::layout::FIRST_BLOCK;
use super::slot::{self, Header, outranks};

/// What stands where ProffieOS puts its install time.
const STAMP: &[u8] = b"savespec store";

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
        match self.scan()? {
            (None, true) => {
                Err(Error::new(ErrorKind::Checksum, "neither copy of the save is intact"))
            }
            (current, _) => Ok(current.map(|current| current.payload)),
        }
    }

    /// Replaces the payload. If this fails, [`read`](Self::read) gives the old one or the new one.
    ///
    /// # Errors
    /// [`ErrorKind::NoSpace`] before anything is written, or a failure of a medium.
    pub fn write(&mut self, payload: &[u8]) -> Result<()> {
        let former = self.scan()?.0;
        let (index, iteration) = former
            .as_ref()
            .map_or((0, 1), |former| (1 - former.index, former.iteration.wrapping_add(1)));
        slot::write(&mut self.media[index], &slot::encode(iteration, STAMP, payload)?)?;
        // The lowest number follows the highest, and wins only once that is gone.
        if former.is_some_and(|former| !outranks(iteration, former.iteration)) {
            slot::write(
                &mut self.media[1 - index],
                &slot::encode(iteration.wrapping_add(1), STAMP, payload)?,
            )?;
        }
        Ok(())
    }

    /// The current copy, and whether either has a header.
    fn scan(&mut self) -> Result<(Option<Current>, bool)> {
        let mut current = None::<Current>;
        let mut has_header = false;
        for (index, medium) in self.media.iter_mut().enumerate() {
            let mut bytes = vec![0; FIRST_BLOCK];
            medium.read(0, &mut bytes)?;
            let Some(header) = Header::of(&bytes) else { continue };
            has_header = true;
            if current.as_ref().is_none_or(|current| outranks(header.iteration, current.iteration))
            {
                bytes.resize((FIRST_BLOCK + header.hashed_len()).min(medium.geometry().size), 0);
                medium.read(0, &mut bytes)?;
                if header.covers(&bytes) {
                    current = Some(Current {
                        index,
                        iteration: header.iteration,
                        payload: bytes.split_off(FIRST_BLOCK),
                    });
                }
            }
        }
        Ok((current, has_header))
    }
}
