//! Probabilities in 65,536ths, and logits in 256ths of the binary logarithm of the odds.

pub(super) const EVEN: u16 = 1 << 15;
pub(super) const MAX_LOGIT: i32 = 4095;
const MIDDLE: usize = MAX_LOGIT as usize;

static SQUASH: [u16; 2 * MIDDLE + 1] = {
    /// `2^(-1 / 256)`, of `2^32`.
    const STEP: u64 = 4_283_353_945;
    let (mut table, mut odds_against, mut logit) = ([0; 2 * MIDDLE + 1], 1 << 32, 0);
    while logit <= MIDDLE {
        let chance = (1 << 48) / ((1 << 32) + odds_against);
        assert!(chance < 1 << 16);
        table[MIDDLE + logit] = chance as u16;
        table[MIDDLE - logit] = ((1 << 16) - chance) as u16;
        odds_against = (odds_against * STEP) >> 32;
        logit += 1;
    }
    table
};

/// The probability that a logit stands for. It is never 0.
#[inline(always)]
pub(super) fn squash(logit: i32) -> u16 {
    SQUASH[(logit.clamp(-MAX_LOGIT, MAX_LOGIT) + MAX_LOGIT) as usize]
}

/// Nearly the logit of a probability that is not 0.
#[inline(always)]
pub(super) fn stretch(chance: u16) -> i16 {
    (logarithm(chance.into()) - logarithm(65536 - i32::from(chance))) as i16
}

/// The place of a number's first one, plus a constant, followed by the 8 bits after that one.
#[inline(always)]
fn logarithm(number: i32) -> i32 {
    // Nothing is rounded: this is a way to count leading zeros that has vector instructions.
    ((number as f32).to_bits() >> 15) as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretch_is_a_function_of_integers() {
        let lg = |x: u32| (256 * x.ilog2() + ((256 * x) >> x.ilog2())) as i16;
        for chance in 1..=u16::MAX {
            assert_eq!(stretch(chance), lg(chance.into()) - lg(65536 - u32::from(chance)));
        }
    }
}
