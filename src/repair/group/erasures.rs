//! The Reed-Solomon code across packets: packet `i` is the value of a polynomial at point `i`.
//!
//! The polynomial of least degree through any large enough set of packets is the same one. So
//! writing the spare packets and rebuilding the lost ones are one operation, and neither needs to
//! know how many there are of either kind.

use reed_solomon_simd::engine::{
    DefaultEngine, Engine, GF_MODULUS, GF_ORDER, ShardsRefMut, utils::xor_within,
};

/// How many points the field has.
pub(crate) const MAX_PACKETS: usize = GF_ORDER;

/// The engine keeps the low bytes of this many field elements, and then their high bytes.
const ELEMENTS: usize = 32;
type Chunk = [u8; 2 * ELEMENTS];

/// A point and the packet there.
pub(super) type Known<'a> = (u16, &'a [u8]);

/// For each point, the logarithm of the product of its differences from the other points below
/// `size` that are not known.
pub(super) fn locator(known: &[Known<'_>], size: usize) -> Box<[u16; GF_ORDER]> {
    let mut logs: Box<[u16; GF_ORDER]> = vec![0; GF_ORDER].try_into().expect("it has that length");
    logs[..size].fill(1);
    known.iter().for_each(|&(point, _)| logs[usize::from(point)] = 0);
    DefaultEngine::eval_poly(&mut logs, size);
    logs
}

/// The least power of two above every known point.
pub(super) fn size_for(known: &[Known<'_>]) -> usize {
    known.iter().map(|&(point, _)| usize::from(point) + 1).max().unwrap_or(1).next_power_of_two()
}

/// The packets at all points below `size`, joined. It is a power of two, at least [`size_for`].
pub(super) fn interpolate(known: &[Known<'_>], packet_bytes: usize, size: usize) -> Vec<u8> {
    let (engine, logs) = (DefaultEngine::new(), locator(known, size));
    let mut packets = vec![0; size * packet_bytes];
    let mut work: Vec<Chunk> = vec![[0; 2 * ELEMENTS]; size];
    for start in (0..packet_bytes).step_by(2 * ELEMENTS) {
        let columns = start..packet_bytes.min(start + 2 * ELEMENTS);
        work.fill([0; 2 * ELEMENTS]);
        for &(point, packet) in known {
            let point = usize::from(point);
            for (at, &[low, high]) in packet[columns.clone()].as_chunks().0.iter().enumerate() {
                (work[point][at], work[point][at + ELEMENTS]) = (low, high);
            }
            engine.mul(&mut work[point..=point], logs[point]);
        }
        // The product with the locator is known everywhere, being zero where a packet is missing.
        // There its derivative is the packet times the locator's derivative.
        let mut shards = ShardsRefMut::new(size, 1, &mut work);
        engine.ifft(&mut shards, 0, size, size, 0);
        for point in 1..size {
            let width = 1 << point.trailing_zeros();
            xor_within(&mut shards, point - width, point, width);
        }
        engine.fft(&mut shards, 0, size, size, 0);
        for (point, packet) in packets.chunks_mut(packet_bytes).enumerate() {
            engine.mul(&mut work[point..=point], GF_MODULUS - logs[point]);
            for (at, element) in packet[columns.clone()].as_chunks_mut().0.iter_mut().enumerate() {
                *element = [work[point][at], work[point][at + ELEMENTS]];
            }
        }
    }
    for &(point, packet) in known {
        packets[usize::from(point) * packet_bytes..][..packet_bytes].copy_from_slice(packet);
    }
    packets
}
