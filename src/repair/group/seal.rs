//! A group's bytes as its first packets, under a header and a hash.

use super::erasures::{Known, interpolate};
use crate::{Result, error::invalid};

const FIELD_BYTES: usize = 4;
const HASH_BYTES: usize = 12;
const HEADER_BYTES: usize = FIELD_BYTES + HASH_BYTES;
const COUNT_BYTES: usize = 2;
const IS_LAST: u8 = 1;

/// Whether the data packet at a point starts with the number of data packets, less one.
///
/// It is repeated so that a reader with too few packets can still say how many it needs.
pub(super) fn holds_count(point: usize) -> bool {
    point < 4 || point.is_multiple_of(128)
}

/// The bytes of contents that so many data packets hold, or lack for their header.
pub(super) fn room(packets: usize, packet_bytes: usize) -> isize {
    let counts = packets.min(4) + packets.saturating_sub(1) / 128;
    (packets * packet_bytes) as isize - (counts * COUNT_BYTES + HEADER_BYTES) as isize
}

/// The data packets of a group.
pub(crate) struct SealedGroup {
    /// Its number, from 0.
    pub number: u64,
    /// How many packets are to be sent.
    pub sent: usize,
    packets: Vec<u8>,
    packet_bytes: usize,
}

impl SealedGroup {
    /// The packets at the first `points` points or more, joined.
    pub fn spread(&self, points: usize) -> Vec<u8> {
        let known: Vec<Known<'_>> =
            (0..=u16::MAX).zip(self.packets.chunks(self.packet_bytes)).collect();
        interpolate(&known, self.packet_bytes, points.max(known.len()).next_power_of_two())
    }
}

/// A group whose hash was right.
pub(crate) struct Opened {
    pub contents: Vec<u8>,
    pub is_last: bool,
    /// All its packets that were worked out, joined, from point 0 up.
    pub packets: Vec<u8>,
    pub(super) sent: usize,
    pub(super) needed: usize,
}

impl Opened {
    pub(super) fn has_packet(&self, point: u16, packet: &[u8]) -> bool {
        self.packets.chunks(packet.len()).nth(point.into()) == Some(packet)
    }
}

/// The groups of one file. Each hash covers the one before, so none can be moved or swapped.
pub(crate) struct Chain {
    pub(super) packet_bytes: usize,
    /// How many groups have been sealed or opened.
    pub groups: u64,
    previous: [u8; HASH_BYTES],
}

impl Chain {
    pub fn new(packet_bytes: usize) -> Self {
        Self { packet_bytes, groups: 0, previous: [0; HASH_BYTES] }
    }

    /// `to_send` says how many packets in all protect a number of data packets.
    pub(super) fn seal(
        &mut self,
        contents: &[u8],
        is_last: bool,
        to_send: impl Fn(usize) -> usize,
    ) -> SealedGroup {
        let packet_bytes = self.packet_bytes;
        let mut count = contents.len() / packet_bytes;
        while room(count, packet_bytes) < contents.len() as isize {
            count += 1;
        }
        let (sent, padding) = (to_send(count), room(count, packet_bytes) as usize - contents.len());
        let [low, high] = ((sent - 1) as u16).to_le_bytes();
        let fields = [if is_last { IS_LAST } else { 0 }, padding as u8, low, high];
        self.previous = self.hash(fields, contents);

        let body = [&fields[..], &self.previous, contents, &vec![0; padding]].concat();
        let (mut rest, mut packets) = (&body[..], Vec::with_capacity(count * packet_bytes));
        for point in 0..count {
            if holds_count(point) {
                packets.extend(((count - 1) as u16).to_le_bytes());
            }
            let piece;
            (piece, rest) = rest.split_at((point + 1) * packet_bytes - packets.len());
            packets.extend(piece);
        }
        self.groups += 1;
        SealedGroup { number: self.groups - 1, sent, packets, packet_bytes }
    }

    /// The next group, if `packets` starts with its data packets.
    pub(super) fn open(&mut self, packets: Vec<u8>) -> Result<Option<Opened>> {
        let Some((needed, body)) = self.body(&packets) else { return Ok(None) };
        let Some((&fields, rest)) = body.split_first_chunk() else { return Ok(None) };
        let [flags, padding, low, high] = fields;
        let Some((&hash, rest)) = rest.split_first_chunk() else { return Ok(None) };
        let contents = &rest[..rest.len().saturating_sub(padding.into())];
        if hash != self.hash(fields, contents) {
            return Ok(None);
        }
        if flags & !IS_LAST != 0 {
            return Err(invalid("the packets are in a later format than this release reads"));
        }
        (self.previous, self.groups) = (hash, self.groups + 1);
        let sent = usize::from(u16::from_le_bytes([low, high])) + 1;
        Ok(Some(Opened {
            contents: contents.to_vec(),
            is_last: flags == IS_LAST,
            packets,
            sent,
            needed,
        }))
    }

    /// The number of data packets, and what they hold beside that number.
    fn body(&self, packets: &[u8]) -> Option<(usize, Vec<u8>)> {
        let count = usize::from(u16::from_le_bytes(*packets.first_chunk()?)) + 1;
        let data = packets.get(..count * self.packet_bytes)?.chunks(self.packet_bytes).enumerate();
        let pieces =
            data.map(|(point, packet)| &packet[usize::from(holds_count(point)) * COUNT_BYTES..]);
        Some((count, pieces.collect::<Vec<_>>().concat()))
    }

    fn hash(&self, fields: [u8; FIELD_BYTES], contents: &[u8]) -> [u8; HASH_BYTES] {
        let (mut hasher, mut hash) = (blake3::Hasher::new(), [0; HASH_BYTES]);
        hasher
            .update(&self.previous)
            .update(&fields)
            .update(contents)
            .finalize_xof()
            .fill(&mut hash);
        hash
    }
}
