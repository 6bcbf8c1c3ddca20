//! Packets into the bytes of a group, by Lagrange's formula.

use std::sync::LazyLock;

use super::tree_code::mix;
use crate::fields::to_bytes;
use crate::{Result, require};

const BASIS: [u16; 16] = [
    0x0001, 0xACCA, 0x3C0E, 0x163E, 0xC582, 0xED2E, 0x914C, 0x4012, 0x6C98, 0x10D8, 0x6A72, 0xB900,
    0xFDB8, 0xFB34, 0xFF38, 0x991E,
];

/// The `u16` that stands for each element.
static NUMBERS: LazyLock<Vec<u16>> = LazyLock::new(|| {
    let mut numbers: Vec<_> = (0..=u16::MAX).collect();
    numbers.sort_by_cached_key(|&number| element(number));
    numbers
});

pub struct Packet {
    point: u16,
    bytes: Vec<u8>,
}

impl Packet {
    /// For a packet of group 0.
    pub fn new(message: &[bool]) -> Result<Self> {
        let [low, ref masked @ .., high, group] = to_bytes(message)[..] else { panic!() };
        require(group == 0, "a later group")?;
        let point = u16::from_le_bytes([low, high]);
        let mut hash = point.into();
        let unmask = |byte: &u8| {
            hash = mix(hash, u64::MAX);
            byte ^ hash as u8
        };
        Ok(Self { point, bytes: masked.iter().map(unmask).collect() })
    }
}

/// The carried bytes of a text or pool of one group, from all its packets.
pub fn open(packets: &[Packet]) -> Result<Vec<u8>> {
    let first = packet_at(0, packets);
    let k = usize::from(u16::from_le_bytes([first[0], first[1]])) + 1;
    // The last ones, so that the data is not merely copied.
    let enough = &packets[packets.len().checked_sub(k).ok_or("too few packets")?..];
    let is_on_it = |packet: &Packet| packet_at(packet.point, enough) == packet.bytes;
    require(packets.iter().all(is_on_it), "a packet is not on the polynomials")?;

    let mut body = vec![];
    for point in 0..k {
        let (packet, has_count) = (packet_at(point as u16, enough), point < 4 || point % 128 == 0);
        require(!has_count || packet[..2] == first[..2], "the counts differ")?;
        body.extend(&packet[if has_count { 2 } else { 0 }..]);
    }
    let (fields, hash) = (&body[..4], &body[4..16]);
    let (carried, padding) = body[16..].split_at(body.len() - 16 - usize::from(fields[1]));
    require(fields[0] == 1, "not the last group")?;
    require(padding.len() < first.len() && padding.iter().all(|&b| b == 0), "bad padding")?;
    require(fields[2..] == (packets.len() as u16 - 1).to_le_bytes(), "packets are missing")?;
    let expected = blake3::hash(&[&[0; 12], fields, carried].concat());
    require(expected.as_bytes().starts_with(hash), "the hash is wrong")?;
    Ok(carried.to_vec())
}

fn packet_at(point: u16, known: &[Packet]) -> Vec<u8> {
    let mut sums = vec![0; known[0].bytes.len() / 2];
    for packet in known {
        let others = known.iter().filter(|other| other.point != packet.point);
        let product =
            |x: u16| others.clone().fold(1, |all, other| times(all, element(x ^ other.point)));
        let factor = times(product(point), inverse(product(packet.point)));
        for (sum, &number) in sums.iter_mut().zip(packet.bytes.as_chunks().0) {
            *sum ^= times(factor, element(u16::from_le_bytes(number)));
        }
    }
    sums.into_iter().flat_map(|sum| NUMBERS[usize::from(sum)].to_le_bytes()).collect()
}

fn element(number: u16) -> u16 {
    (0..16).filter(|bit| number >> bit & 1 == 1).fold(0, |sum, bit| sum ^ BASIS[bit])
}

fn times(a: u16, b: u16) -> u16 {
    (0..16).rev().fold(0, |sum: u16, bit| sum << 1 ^ ((sum >> 15) * 0x2D) ^ ((b >> bit & 1) * a))
}

/// The power 2^16 - 2.
fn inverse(a: u16) -> u16 {
    (0..15).fold(1, |power, _| times(times(power, a), times(power, a)))
}
