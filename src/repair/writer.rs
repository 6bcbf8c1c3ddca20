//! Bytes into repairable text.

use std::io::Write;

use super::{
    group::{MAX_PACKETS, SealedGroup, Spares, Splitter},
    layout::PacketLayout,
    pool::PoolWriter,
    settings::Repair,
    stream::TextWriter,
};
use crate::{Alphabet, Error, Result, progress::Progress, workers::Workers};

/// What a [`Writer`] wrote.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Written {
    /// The cost of all letters, those of primers too.
    pub ticks: u128,
    /// The bytes that they carry.
    pub bytes: u64,
    /// In a pool, the strands.
    pub packets: u64,
    /// In a pool, the bases between the primers.
    pub bases: Option<u64>,
}

impl Written {
    /// The same with another number of packets, each of the mean cost of these.
    pub fn with_packets(self, packets: u64) -> Self {
        Self {
            ticks: self.ticks * u128::from(packets) / u128::from(self.packets),
            bases: self.bases.map(|bases| bases / self.packets * packets),
            packets,
            ..self
        }
    }
}

/// Holds back two groups at most, 13 MB.
pub(crate) struct Writer {
    splitter: Splitter,
    medium: MediumWriter,
    bytes: u64,
}

enum MediumWriter {
    Text(TextWriter),
    Pool(PoolWriter),
}

impl Writer {
    pub fn new(
        alphabet: &Alphabet,
        repair: &Repair,
        fasta: bool,
        threads: Option<usize>,
        progress: Progress,
    ) -> Result<Self> {
        let (layout, workers) = (PacketLayout::new(alphabet, repair)?, Workers::new(threads));
        let (packet_bytes, spares) = (layout.packet_bytes, Spares::new(&layout, repair));
        let (most, medium) = match &repair.strands {
            None => {
                (MAX_PACKETS, MediumWriter::Text(TextWriter::new(layout, fasta, workers, progress)))
            }
            Some(strands) => {
                let writer = PoolWriter::new(layout, strands, fasta, workers, progress)?;
                (writer.strands_in_a_group, MediumWriter::Pool(writer))
            }
        };
        let splitter = Splitter::new(packet_bytes, spares, most).ok_or_else(|| {
            Error::options("too few strands meet the rules to allow for so much loss; loosen the rules, or lower --loss".into())
        })?;
        Ok(Self { splitter, medium, bytes: 0 })
    }

    pub fn write(&mut self, out: &mut impl Write, bytes: &[u8]) -> Result<()> {
        self.bytes += bytes.len() as u64;
        if let MediumWriter::Pool(pool) = &self.medium {
            let limit = (pool.groups() * self.splitter.group_bytes) as u64;
            if self.bytes > limit {
                let what = "compressed bytes in a pool with these rules";
                return Err(Error::Limit { what, actual: self.bytes, limit });
            }
        }
        self.splitter.write(bytes, |group| self.medium.write_group(out, &group))
    }

    pub fn finish(&mut self, out: &mut impl Write) -> Result<Written> {
        self.splitter.finish(|group| self.medium.write_group(out, &group))?;
        let (ticks, packets, bases) = match &mut self.medium {
            MediumWriter::Text(text) => {
                text.finish(out).map(|()| (text.ticks, text.packets, None))?
            }
            MediumWriter::Pool(pool) => (pool.ticks, pool.strands, Some(pool.bases())),
        };
        Ok(Written { ticks, bytes: self.bytes, packets, bases })
    }
}

impl MediumWriter {
    fn write_group(&mut self, out: &mut impl Write, group: &SealedGroup) -> Result<()> {
        match self {
            Self::Text(text) => text.write_group(out, group),
            Self::Pool(pool) => pool.write_group(out, group),
        }
    }
}
