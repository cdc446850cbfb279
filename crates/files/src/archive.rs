//! Reads a zip that may be larger than the memory.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::rc::Rc;

use zip::ZipArchive;
use zip::read::{ArchiveOffset, Config};

/// The list of entries stands at the end. This much holds some 100,000 of them.
const TAIL_LEN: u64 = 16 << 20;
const PIECE_LEN: usize = 256 << 10;
/// More than one piece and the header of an entry can take.
const AHEAD: u64 = 512 << 10;

/// A file that is read a slice at a time.
pub trait Source {
    fn size(&self) -> u64;
    /// `None` where it cannot be read, or the user has cancelled.
    fn read(&self, range: Range<u64>) -> impl Future<Output = Option<Vec<u8>>>;
}

impl Source for &[u8] {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    async fn read(&self, range: Range<u64>) -> Option<Vec<u8>> {
        self.get(range.start as usize..range.end as usize).map(Vec::from)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ArchiveError {
    #[error("the file could not be read")]
    Unreadable,
    #[error("the list of entries is missing")]
    Cut,
    #[error("{0} is missing or damaged")]
    Damaged(String),
}

pub fn is_zip(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

pub(crate) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// One type for all zips, so that the library's code is in the file once.
pub(crate) type Input = Box<dyn Seekable>;

/// The part of the file that is in memory.
#[derive(Default)]
struct Window {
    size: u64,
    start: u64,
    bytes: Vec<u8>,
    position: u64,
}

#[derive(Clone, Default)]
struct Shared(Rc<RefCell<Window>>);

impl Read for Shared {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let window = &mut *self.0.borrow_mut();
        let at = window.position.checked_sub(window.start).and_then(|at| at.try_into().ok());
        let mut rest = at.and_then(|at: usize| window.bytes.get(at..)).ok_or(io::ErrorKind::UnexpectedEof)?;
        Read::read(&mut rest, out).inspect(|len| window.position += *len as u64)
    }
}

impl Seek for Shared {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let window = &mut *self.0.borrow_mut();
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => window.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => window.position.checked_add_signed(offset),
        };
        window.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(window.position)
    }
}

impl Shared {
    /// Makes sure that `len` bytes from `start` on are in memory, as far as the file has them.
    async fn hold(&self, source: &impl Source, start: u64, len: u64) -> Result<(), ArchiveError> {
        let held = {
            let window = self.0.borrow();
            window.start..window.start + window.bytes.len() as u64
        };
        let [start, end, further] = [0, len, 2 * len].map(|len| start.saturating_add(len).min(source.size()));
        if start < held.start || end > held.end {
            let bytes = source.read(start..further).await.ok_or(ArchiveError::Unreadable)?;
            let window = &mut *self.0.borrow_mut();
            (window.size, window.start, window.bytes) = (source.size(), start, bytes);
        }
        Ok(())
    }
}

pub struct Archive<S> {
    source: S,
    window: Shared,
    zip: ZipArchive<Input>,
}

impl<S: Source> Archive<S> {
    pub async fn open(source: S) -> Result<Self, ArchiveError> {
        let window = Shared::default();
        window.hold(&source, source.size().saturating_sub(TAIL_LEN), TAIL_LEN).await?;
        let (config, input): (_, Input) =
            (Config { archive_offset: ArchiveOffset::Known(0) }, Box::new(window.clone()));
        Ok(Self { source, window, zip: ZipArchive::with_config(config, input).map_err(|_| ArchiveError::Cut)? })
    }

    /// The size that an entry says it unpacks to. Reading holds it to that.
    pub fn size(&self, name: &str) -> Option<u64> {
        Some(self.zip.by_index_data(self.zip.index_for_name(name)?).ok()?.size())
    }

    /// Hands an entry out in pieces, until `take` says false. Its checksum is known only at the end.
    pub async fn read(&mut self, name: &str, mut take: impl AsyncFnMut(&[u8]) -> bool) -> Result<(), ArchiveError> {
        let damaged = || ArchiveError::Damaged(name.into());
        let index = self.zip.index_for_name(name).ok_or_else(damaged)?;
        let (start, mut left) =
            self.zip.by_index_data(index).map(|it| (it.header_start(), it.size())).map_err(|_| damaged())?;
        self.window.hold(&self.source, start, AHEAD).await?;
        let (mut entry, mut piece) = (self.zip.by_index(index).map_err(|_| damaged())?, Vec::new());
        loop {
            let position = self.window.0.borrow().position;
            self.window.hold(&self.source, position, AHEAD).await?;
            piece.clear();
            let len = entry.by_ref().take(PIECE_LEN as u64).read_to_end(&mut piece).map_err(|_| damaged())?;
            left = left.checked_sub(len as u64).ok_or_else(damaged)?;
            if len == 0 || !take(&piece).await {
                return Ok(());
            }
        }
    }
}
