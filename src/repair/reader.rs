//! Repairable text into bytes.

use std::io::{self, Cursor, Read};

use super::{
    group::Spares, layout::PacketLayout, mended::Mended, pool::PoolReader, settings::Repair,
    stream::TextReader,
};
use crate::{Alphabet, Error, Result, progress::Progress, workers::Workers};

/// Gives out only bytes that their group's hash has passed.
pub(crate) struct RepairReader<R> {
    source: R,
    medium: MediumReader,
    ready: Cursor<Vec<u8>>,
    mended: Mended,
}

enum MediumReader {
    Text(Box<TextReader>),
    Pool(Box<PoolReader>),
    Ended,
    Failed,
}

impl<R> RepairReader<R> {
    /// What was corrected in the groups so far.
    pub fn mended(&self) -> Mended {
        self.mended.clone()
    }

    pub fn get_ref(&self) -> &R {
        &self.source
    }

    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source
    }

    pub fn into_inner(self) -> R {
        self.source
    }
}

impl<R: Read> RepairReader<R> {
    /// Reads nothing yet.
    pub fn new(
        source: R,
        alphabet: &Alphabet,
        repair: &Repair,
        threads: Option<usize>,
        progress: Progress,
    ) -> Result<Self> {
        let (layout, workers) = (PacketLayout::new(alphabet, repair)?, Workers::new(threads));
        let spares = Spares::new(&layout, repair);
        let medium = match &repair.strands {
            None => MediumReader::Text(TextReader::new(layout, spares, workers, progress).into()),
            Some(strands) => MediumReader::Pool(
                PoolReader::new(layout, spares, strands, workers, progress).into(),
            ),
        };
        Ok(Self { source, medium, ready: Cursor::default(), mended: Mended::default() })
    }

    /// Makes more bytes ready, or returns false at the end.
    fn refill(&mut self) -> Result<bool> {
        let (bytes, rest) = match std::mem::replace(&mut self.medium, MediumReader::Failed) {
            MediumReader::Text(mut text) => {
                let group = text.next_group(&mut self.source, &mut self.mended)?;
                (
                    group.contents,
                    if group.is_last { MediumReader::Ended } else { MediumReader::Text(text) },
                )
            }
            MediumReader::Pool(pool) => {
                (pool.read(&mut self.source, &mut self.mended)?, MediumReader::Ended)
            }
            MediumReader::Ended => {
                self.medium = MediumReader::Ended;
                return Ok(false);
            }
            MediumReader::Failed => return Err(Error::AlreadyFailed),
        };
        (self.ready, self.medium) = (Cursor::new(bytes), rest);
        Ok(true)
    }
}

impl<R: Read> Read for RepairReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() || !self.refill()? {
                return Ok(count);
            }
        }
    }
}
