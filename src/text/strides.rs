//! The fast way through plain text: the automaton's steps for several characters at once.

use crate::{
    alphabet::{
        Dialect, Label,
        automaton::{Automaton, Node, START},
    },
    kernel::{BitBuf, CHUNK_BITS, Cpu, Digits},
};

/// Keeps the table to 8 MiB, of which only the parts in use are touched.
const MAX_STATES: usize = 1 << 12;
/// The most label bits in an entry. Those of two are written at once.
const ENTRY_BITS: u32 = CHUNK_BITS / 2;
/// In place of a class: makes any index that it is part of too large.
const NOT_PLAIN: u32 = 1 << 8;

/// Each stride is worked out when it is first met, so short texts pay for no set-up.
pub(super) struct Strides {
    /// The ASCII characters of the alphabet, and for each byte its place among them.
    plain: Vec<char>,
    classes: [u32; 256],
    /// For an alphabet of two characters: the first, and the bits in which the second differs.
    pair: (u8, u8),
    /// Those two again, if each is a whole letter. Then there is no state to follow.
    digits: Option<Digits>,
    /// How many characters make a stride: their classes together make a byte.
    pub width: usize,
    /// By state and that byte, from the top: 32 label bits, the next state, and the label's
    /// length plus one. Zero until it is known.
    table: Vec<u64>,
}

impl Strides {
    pub fn new(automaton: &Automaton, dialect: Dialect, labels: &[Label]) -> Self {
        let plain: Vec<_> = automaton.characters.iter().copied().filter(char::is_ascii).collect();
        let class = |byte: usize| {
            let mut readings = dialect.readings(char::from(byte as u8)).filter(|_| byte < 0x80);
            readings.find_map(|c| plain.binary_search(&c).ok()).map_or(NOT_PLAIN, |at| at as u32)
        };
        let digit = |bits| {
            let is_letter = |&character: &char| match automaton.step(START, character) {
                Some((START, Some(sign))) => {
                    labels.get(sign as usize) == Some(&Label { bits, len: 1 })
                }
                _ => false,
            };
            plain.iter().copied().find(is_letter).map(|character| character as u8)
        };
        Self {
            digits: digit(0).zip(digit(1)).map(|(zero, one)| Digits([zero, one])),
            classes: std::array::from_fn(class),
            pair: if let [a, b] = plain[..] { (a as u8, a as u8 ^ b as u8) } else { (0, 0) },
            width: [8, 4, 2].into_iter().find(|width| plain.len() <= 1 << (8 / width)).unwrap_or(1),
            table: vec![0; 256 * automaton.nodes().min(MAX_STATES)],
            plain,
        }
    }

    /// Reads whole strides for as long as they are plain and legal; returns how many bytes.
    pub fn run(
        &mut self,
        automaton: &Automaton,
        labels: &[Label],
        state: &mut Node,
        text: &[u8],
        out: &mut BitBuf,
    ) -> usize {
        let digits = self.digits.filter(|_| *state == START);
        let mut done = digits.map_or(0, |digits| digits.read(text, out, Cpu::detect()));
        loop {
            done += Cpu::detect().run(
                #[inline(always)]
                || match self.width {
                    8 => self.run_known::<8>(state, &text[done..], out),
                    4 => self.run_known::<4>(state, &text[done..], out),
                    2 => self.run_known::<2>(state, &text[done..], out),
                    _ => self.run_known::<1>(state, &text[done..], out),
                },
            );
            let next = text.get(done..done + self.width);
            if next.and_then(|stride| self.learn(automaton, labels, *state, stride)).is_none() {
                return done;
            }
        }
    }

    /// The place of a stride within a state's row, if all of it is plain.
    #[inline(always)]
    fn column(&self, stride: &[u8]) -> Option<usize> {
        if let Some(column) = stride.try_into().ok().and_then(|eight| self.column_of_pair(eight)) {
            return Some(column);
        }
        let mut column = 0;
        for (at, &byte) in stride.iter().enumerate() {
            column |= self.classes[usize::from(byte)] << (at * 8 / stride.len());
        }
        (column < 256).then_some(column as usize)
    }

    /// The same for eight of two characters in their own case, all at once.
    #[inline(always)]
    fn column_of_pair(&self, stride: [u8; 8]) -> Option<usize> {
        const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
        let (first, difference) = (u64::from(self.pair.0), u64::from(self.pair.1));
        let differences = u64::from_le_bytes(stride) ^ (first * LOW_BITS);
        let classes = differences.wrapping_shr(difference.trailing_zeros()) & LOW_BITS;
        // The product gathers the eight low bits in its top byte.
        let column = classes.wrapping_mul(0x0102_0408_1020_4080) >> 56;
        (difference != 0 && classes * difference == differences).then_some(column as usize)
    }

    #[inline(always)]
    fn run_known<const WIDTH: usize>(
        &self,
        state: &mut Node,
        text: &[u8],
        out: &mut BitBuf,
    ) -> usize {
        let (strides, table) = (text.as_chunks::<WIDTH>().0, &self.table[..]);
        let mut writer = out.writer(strides.len() * ENTRY_BITS as usize);
        let known = |row: u32, stride: &[u8; WIDTH]| {
            let entry = *table.get(row as usize + self.column(stride)?)?;
            (entry != 0).then(|| (entry >> 32, u32::from(entry as u8) - 1, entry as u32 & !0xFF))
        };
        let (mut row, mut done) = (*state << 8, 0);
        for [first, second] in strides.as_chunks().0 {
            let Some((bits, len, middle)) = known(row, first) else { break };
            let Some((more_bits, more_len, next)) = known(middle, second) else { break };
            writer.push(bits | more_bits << len, len + more_len);
            (row, done) = (next, done + 2);
        }
        if let Some((bits, len, next)) = strides.get(done).and_then(|last| known(row, last)) {
            writer.push(bits, len);
            (row, done) = (next, done + 1);
        }
        *state = row >> 8;
        done * WIDTH
    }

    /// Fills in a stride's entry, unless it is not plain, breaks a rule or does not fit.
    fn learn(
        &mut self,
        automaton: &Automaton,
        labels: &[Label],
        mut state: Node,
        stride: &[u8],
    ) -> Option<()> {
        let (slot, mut label) = (256 * state as usize + self.column(stride)?, Label::default());
        for &byte in stride {
            let sign;
            (state, sign) =
                automaton.step(state, self.plain[self.classes[usize::from(byte)] as usize])?;
            let next =
                sign.map_or(Some(Label::default()), |sign| labels.get(sign as usize).copied())?;
            label = (label.len + next.len <= ENTRY_BITS).then(|| label.then(next))?;
        }
        *self.table.get_mut(slot)? =
            label.bits << 32 | u64::from(state) << 8 | u64::from(label.len + 1);
        Some(())
    }
}
