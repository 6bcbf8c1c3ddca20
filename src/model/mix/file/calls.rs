//! Calls and jumps in x86 code say how far they go. Saying where instead makes them repeat.

/// Visits the operand of each call or jump that goes less than 16 MiB, with its place.
///
/// Five bytes are skipped whether or not they are such a call, so that no choice depends on a
/// byte that is changed later.
fn for_each_operand(code: &mut [u8], mut visit: impl FnMut(&mut [u8; 4], u32)) {
    let mut at = 0;
    while let Some([opcode, operand @ ..]) = code[at..].first_chunk_mut::<5>() {
        let is_call = matches!(opcode, 0xE8 | 0xE9);
        if is_call && matches!(operand[3], 0 | 255) {
            visit(operand, at as u32);
        }
        at += if is_call { 5 } else { 1 };
    }
}

/// Bit 24 of a number as a whole byte.
fn sign(number: u32) -> u8 {
    (number >> 24 & 1) as u8 * 255
}

pub(super) fn to_targets(code: &mut [u8]) {
    for_each_operand(code, |operand, at| {
        let target = u32::from_le_bytes(*operand).wrapping_add(at);
        let [low, middle, high, _] = target.to_le_bytes();
        *operand = [high, middle, low, sign(target)];
    });
}

pub(super) fn to_distances(code: &mut [u8]) {
    for_each_operand(code, |operand, at| {
        let [high, middle, low, top] = *operand;
        let distance = u32::from_le_bytes([low, middle, high, top]).wrapping_sub(at);
        *operand = distance.to_le_bytes();
        operand[3] = sign(distance);
    });
}

/// Whether data has as many calls as code has.
pub(super) fn abound(data: &[u8]) -> bool {
    let is_call = |bytes: &&[u8]| bytes[0] == 0xE8 && matches!(bytes[4], 0 | 255);
    let is_backward = |bytes: &&[u8]| bytes[3] == 255 && bytes[1] != 255;
    // A table of small numbers has many that look like calls, but none that look to go back.
    1000 * data.windows(5).filter(is_call).filter(is_backward).count() > data.len()
}
