//! What repair takes, in words.

use ulcz::Protection;

pub fn protection(
    Protection { packets, share_of_capacity, bits_per_base, .. }: &Protection,
) -> String {
    match bits_per_base {
        Some(bits) => format!("{packets} strands at {bits:.3} bits a base"),
        None => format!("{packets} packets at {share_of_capacity:.3} of the capacity"),
    }
}
