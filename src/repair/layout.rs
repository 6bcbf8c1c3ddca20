//! The code that the settings select, and the label on each of its packets.

use std::sync::Arc;

use super::{
    packet::{End, Machine, Noise, ONE, Path, TreeCode, mix},
    settings::{Repair, Strands, WHOLE},
};
use crate::{Alphabet, Error, Result, alphabet::Notation};

/// A later format takes another salt, and shares no packet with this one.
const SALT: u64 = 1;
const POINT_BITS: u32 = 16;

const TEXT_PACKET_BYTES: usize = 96;
const TEXT_GROUP_BITS: u32 = 2;
const POOL_GROUP_BITS: u32 = 6;

/// A text must be worth so many bits for each error.
const BITS_PER_ERROR: u32 = 5;

/// Errors, in hundredths of a percent.
const ERRORS: [u32; 7] = [10, 25, 50, 100, 200, 350, 500];
/// Bits for each telling character.
const DENSITIES: [u32; 8] = [ONE / 16, ONE / 8, ONE / 4, ONE / 2, ONE, 2 * ONE, 4 * ONE, 8 * ONE];
/// By density and errors: the thousandths of what characters are worth that they may carry.
const RATES: [[u32; ERRORS.len()]; DENSITIES.len()] = [
    [660, 540, 420, 280, 160, 0, 0],
    [770, 670, 560, 430, 280, 130, 0],
    [845, 775, 690, 580, 440, 300, 210],
    [905, 850, 785, 690, 560, 420, 325],
    [935, 880, 815, 720, 610, 490, 410],
    [950, 905, 865, 800, 710, 615, 545],
    [965, 935, 900, 850, 765, 675, 610],
    [945, 895, 840, 765, 685, 600, 535],
];

/// By errors: the thousandths of a bit that each base of a strand leaves for checks.
const STRAND_CHECKS: [u32; ERRORS.len()] = [100, 150, 215, 310, 418, 590, 738];
/// The bits that every strand leaves beside those, its label among them.
const STRAND_RESERVE: u64 = 26;

/// Which packet of which group.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PacketLabel {
    pub point: u16,
    /// The group's number, modulo [`Layout::groups`].
    pub group: usize,
}

impl PacketLabel {
    /// Its place among all labels.
    pub fn number(self) -> usize {
        self.group << POINT_BITS | usize::from(self.point)
    }

    /// Masks or unmasks a packet's bytes, so that equal ones give unlike strands.
    fn mask(self, bytes: &mut [u8]) {
        let mut hash = self.number() as u64;
        for byte in bytes {
            hash = mix(hash, u64::MAX);
            *byte ^= hash as u8;
        }
    }
}

/// A packet as it was decoded.
pub(crate) struct Packet {
    pub label: PacketLabel,
    pub bytes: Vec<u8>,
    /// Its odds against being anything else, in bits.
    pub lead: f32,
}

impl Packet {
    /// Whether it is far too good to be chance.
    pub fn is_sure(&self) -> bool {
        self.lead >= 12.0
    }
}

pub(crate) struct PacketLayout {
    pub code: TreeCode,
    pub packet_bytes: usize,
    /// The most that is promised to be survived.
    pub noise: Noise,
    label_bits: u32,
}

impl PacketLayout {
    pub fn new(alphabet: &Alphabet, repair: &Repair) -> Result<Self> {
        Self::on(Arc::new(Machine::of(alphabet)?), repair)
    }

    /// The same on a machine that other layouts may share.
    pub fn on(machine: Arc<Machine>, repair: &Repair) -> Result<Self> {
        let alphabet = machine.alphabet();
        if repair.is_pool() && alphabet.notation() != Notation::Dna {
            return Err(Error::options(format!(
                "strands need dna:R or dna-cycles, not {alphabet}"
            )));
        }
        let most_errors = machine.telling_density * (WHOLE / BITS_PER_ERROR) / ONE;
        if machine.telling_density < DENSITIES[0] {
            return Err(Error::options(format!(
                "{alphabet} cannot be repaired, since a bit takes over 16 characters; \
                 spell its letters with fewer"
            )));
        }
        if repair.errors > most_errors {
            let most = f64::from(most_errors) / 100.0;
            return Err(Error::options(format!(
                "{alphabet} can be repaired up to {most}% only, since its characters carry so few \
                 bits; repair less, or spell its letters with fewer characters"
            )));
        }
        let label_bits =
            POINT_BITS + if repair.is_pool() { POOL_GROUP_BITS } else { TEXT_GROUP_BITS };
        let (packet_bytes, rate, end) = match &repair.strands {
            None => {
                let rate = rate(machine.telling_density, repair.errors);
                // The noise that calls for a low rate also wears a check down.
                (TEXT_PACKET_BYTES, rate, End::AfterCheck((12 + 8 * ONE / rate) as u16))
            }
            Some(strands) => {
                let Strands { length, .. } = *strands;
                let bytes = strand_bytes(length, machine.density, repair.errors).ok_or_else(|| {
                    Error::options(format!(
                        "a strand of {length} bases of {alphabet} has no room for data beside so \
                         much repair; make it longer, or repair less"
                    ))
                })?;
                let rate = strand_rate(length, machine.density, label_bits + 8 * bytes as u32);
                (bytes, rate, End::AtLength(length as u16))
            }
        };
        let bits = label_bits + 8 * packet_bytes as u32;
        let noise = Noise::even(repair.errors as f32 / WHOLE as f32);
        Ok(Self {
            code: TreeCode::new(machine, bits, rate, end, SALT),
            packet_bytes,
            noise,
            label_bits,
        })
    }

    pub fn machine(&self) -> &Machine {
        &self.code.machine
    }

    /// How many groups the labels tell apart.
    pub fn groups(&self) -> usize {
        1 << (self.label_bits - POINT_BITS)
    }

    /// The path of a packet. Some have none in a strand.
    ///
    /// The label's low byte comes first, so that packets differ from their start. The rest comes
    /// last, so that a packet that is decoded wrongly from anywhere on has a label made by chance.
    pub fn encode(&self, label: PacketLabel, bytes: &[u8], path: &mut Path) -> Option<()> {
        let [low, high] = label.point.to_le_bytes();
        let mut message = [&[low], bytes, &[high, label.group as u8]].concat();
        label.mask(&mut message[1..=bytes.len()]);
        self.code.encode(&message, path)
    }

    pub fn packet(&self, message: &[u8], lead: f32) -> Packet {
        let (bytes, rest) = message[1..].split_at(self.packet_bytes);
        let label =
            PacketLabel { point: u16::from_le_bytes([message[0], rest[0]]), group: rest[1].into() };
        let mut bytes = bytes.to_vec();
        label.mask(&mut bytes);
        Packet { label, bytes, lead }
    }
}

/// In units of `1 / ONE`, between the table's entries.
fn rate(density: u32, errors: u32) -> u32 {
    let in_row = |row: [u32; ERRORS.len()]| between(&ERRORS, &row.map(from_thousandths), errors);
    between(&DENSITIES, &RATES.map(in_row), density.min(8 * ONE))
}

/// The value at `x` on the straight lines through some points.
fn between(xs: &[u32], ys: &[u32], x: u32) -> u32 {
    let right = xs.partition_point(|&known| known < x).max(1);
    let weighted = |at: usize, weight: u32| u64::from(ys[at]) * u64::from(weight);
    let sum = weighted(right - 1, xs[right] - x) + weighted(right, x - xs[right - 1]);
    (sum / u64::from(xs[right] - xs[right - 1])) as u32
}

/// The bytes of data in a strand, an even number, if it has room for any.
pub(super) fn strand_bytes(length: usize, density: u32, errors: u32) -> Option<usize> {
    let check = between(&ERRORS, &STRAND_CHECKS.map(from_thousandths), errors);
    let worth = length as u64 * u64::from(density.checked_sub(check)?);
    let bits = (worth / u64::from(ONE)).checked_sub(STRAND_RESERVE)?;
    Some(bits as usize / 16 * 2).filter(|&bytes| bytes > 0)
}

/// The bits that are fed for each base of a strand, in units of `1 / ONE`.
///
/// The first four are fed before the first base, and the last one early enough to leave a tail of
/// bases that only check it.
fn strand_rate(length: usize, density: u32, bits: u32) -> u32 {
    let (one, density, bits) = (u64::from(ONE), u64::from(density), u64::from(bits));
    let worth = length as u64 * density;
    let tail = ((worth - bits * one) / 3).min(16 * one);
    ((bits - 4) * one * density / (worth - tail)) as u32
}

fn from_thousandths(thousandths: u32) -> u32 {
    thousandths * ONE / 1000
}
