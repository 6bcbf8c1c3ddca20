//! Counting bytes.

/// Neighbouring bytes go to different tables, so that equal ones do not wait for each other.
const TABLES: usize = 8;
/// A little over 256, so that one byte's counters do not all fall in the same cache set.
const STRIDE: usize = 256 + 8;

/// How often each value occurs in fewer than 2^32 bytes.
pub fn count_bytes(bytes: &[u8]) -> [u32; 256] {
    let mut tables = [[0u32; STRIDE]; TABLES];
    let (groups, rest) = bytes.as_chunks::<{ 2 * TABLES }>();
    for group in groups {
        for (at, &byte) in group.iter().enumerate() {
            tables[at % TABLES][usize::from(byte)] += 1;
        }
    }
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum())
}
