//! Counting bytes. A processor adds one to memory about once a cycle, and that sets the pace.

use super::Cpu;

/// Neighbouring bytes go to different tables, so that equal ones do not wait for each other.
const TABLES: usize = 8;
/// A little over 256, so that one byte's counters do not all fall in the same cache set.
const STRIDE: usize = 256 + 8;
/// The way to count is chosen anew for each piece.
const PIECE_BYTES: usize = 16 << 10;
/// It is chosen from this many samples of eight bytes.
const PROBES: usize = 16;
/// So many equal bytes are counted at once.
const RUN_BYTES: usize = 32;
/// With less input, clearing and summing the table of pairs takes longer than it saves.
const PAIRS_WORTHY_BYTES: usize = 96 << 10;

/// How often each value occurs in fewer than 2^32 bytes.
pub fn count_bytes(bytes: &[u8]) -> [u32; 256] {
    let mut singles = [[0; STRIDE]; TABLES];
    let mut pairs = Vec::new();
    let (pieces, rest) = bytes.as_chunks::<PIECE_BYTES>();
    for piece in pieces {
        match Texture::of(piece) {
            Texture::Runs => count_runs(piece, &mut singles),
            Texture::Text if bytes.len() >= PAIRS_WORTHY_BYTES => count_pairs(piece, &mut pairs),
            _ => count_singly(piece, &mut singles),
        }
    }
    count_singly(rest, &mut singles);

    let mut counts = std::array::from_fn(|byte| singles.iter().map(|table| table[byte]).sum());
    Cpu::detect().run(
        #[inline(always)]
        || add_pairs(&pairs, &mut counts),
    );
    counts
}

/// What decides the fastest way to count a piece.
enum Texture {
    Runs,
    /// Its pairs of bytes are few enough to stay in the cache, and seldom follow themselves.
    Text,
    Other,
}

impl Texture {
    fn of(piece: &[u8; PIECE_BYTES]) -> Self {
        let (mut high_bytes, mut repeats) = (0, 0);
        for part in piece.as_chunks::<{ PIECE_BYTES / PROBES }>().0 {
            let probe = u64::from_le_bytes(part.as_chunks().0[0]);
            high_bytes += (probe & u64::from_le_bytes([0x80; 8])).count_ones() as usize;
            repeats += usize::from(probe == probe.rotate_left(16));
        }
        if 2 * repeats >= PROBES {
            Self::Runs
        } else if 3 * high_bytes < 8 * PROBES && 6 * repeats < PROBES {
            Self::Text
        } else {
            Self::Other
        }
    }
}

#[inline(never)]
fn count_runs(piece: &[u8; PIECE_BYTES], tables: &mut [[u32; STRIDE]; TABLES]) {
    for group in piece.as_chunks::<RUN_BYTES>().0 {
        if *group == [group[0]; RUN_BYTES] {
            tables[0][usize::from(group[0])] += RUN_BYTES as u32;
        } else {
            count_group(group, tables);
        }
    }
}

#[inline(always)]
fn count_group<const N: usize>(group: &[u8; N], tables: &mut [[u32; STRIDE]; TABLES]) {
    for (at, &byte) in group.iter().enumerate() {
        tables[at % TABLES][usize::from(byte)] += 1;
    }
}

/// Inlined, this addresses its tables from the stack pointer, which makes runs slower on Zen 3.
#[inline(never)]
fn count_singly(bytes: &[u8], tables: &mut [[u32; STRIDE]; TABLES]) {
    let (groups, rest) = bytes.as_chunks::<{ 2 * TABLES }>();
    groups.iter().for_each(|group| count_group(group, tables));
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
}

fn count_pairs(piece: &[u8; PIECE_BYTES], table: &mut Vec<u32>) {
    table.resize(1 << 16, 0);
    let table = &mut table[..1 << 16];
    // Taking turns between the halves keeps equal pairs further apart.
    let (first, second) = piece.as_chunks::<8>().0.split_at(PIECE_BYTES / 16);
    for (first, second) in first.iter().zip(second) {
        for (&a, &b) in first.as_chunks().0.iter().zip(second.as_chunks().0) {
            table[usize::from(u16::from_le_bytes(a))] += 1;
            table[usize::from(u16::from_le_bytes(b))] += 1;
        }
    }
}

#[inline(always)]
fn add_pairs(table: &[u32], counts: &mut [u32; 256]) {
    for (second, row) in table.as_chunks::<256>().0.iter().enumerate() {
        counts.iter_mut().zip(row).for_each(|(first, count)| *first += count);
        counts[second] += row.iter().sum::<u32>();
    }
}
