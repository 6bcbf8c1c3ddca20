//! The fast decoder for bytes: several bytes to a look-up, and several places at once.
//!
//! Each look-up has to wait for the one before. Taking turns between *lanes* gives the processor
//! something to do meanwhile. Where there are enough runs, each is a lane. Where there are not, a
//! run is [cut into lanes](ByteDecoder::decode_span) by guessing.

use std::{ops::Range, sync::Arc};

use super::{
    BadBits, BitView, Cpu, RUN_SYMBOLS, WordList,
    lanes::{Lane, advance},
    steps::{Steps, TableSize},
};

/// More do not fit the registers.
const LANES: usize = 5;
/// How many bits are worth cutting into lanes. The upper limit keeps their output in the cache.
const SPAN_BITS: Range<usize> = 1 << 11..1 << 17;
/// After this many bits, a lane that began in the middle of a word is nearly always in step.
const RUN_UP_BITS: usize = 256;

/// Decodes bytes.
pub struct ByteDecoder {
    steps: Steps,
    shortest_word: usize,
    cpu: Cpu,
}

impl ByteDecoder {
    /// Word `i` stands for `bytes[i]`. The words must be prefix-free and not empty.
    pub fn new(words: Arc<WordList>, bytes: &[u8], size: TableSize, cpu: Cpu) -> Self {
        let shortest_word = (0..words.count()).map(|word| words.len_of(word)).min().unwrap_or(1);
        Self { steps: Steps::new(words, bytes, size), shortest_word, cpu }
    }

    /// Fills `out` from runs that end at `ends`; there is one for each [`RUN_SYMBOLS`] of `out`.
    pub fn decode(
        &self,
        input: BitView<'_>,
        ends: &[usize],
        out: &mut [u8],
    ) -> Result<(), BadBits> {
        let (starts, len) = (std::iter::once(0).chain(ends.iter().copied()), out.len());
        let mut runs = starts.zip(ends).enumerate().map(|(run, (at, &end))| Lane {
            at,
            end,
            todo: run * RUN_SYMBOLS..len.min((run + 1) * RUN_SYMBOLS),
        });
        let mut scratch = Vec::new();
        let mut finish = |mut lane: Lane, out: &mut [u8]| {
            let (end, bits) = (lane.end, lane.end.saturating_sub(lane.at));
            self.decode_span(&mut lane, bits, input, out, &mut scratch)?;
            if self.finish(lane, input, out, &mut scratch)? == end { Ok(()) } else { Err(BadBits) }
        };

        let mut lanes: Vec<_> = runs.by_ref().take(LANES).collect();
        while let Some(all) = lanes.first_chunk_mut::<LANES>() {
            let stopped = advance(&self.steps, all, input, out, self.cpu);
            finish(lanes.swap_remove(stopped), out)?;
            lanes.extend(runs.next());
        }
        lanes.into_iter().try_for_each(|lane| finish(lane, out))
    }

    /// Fills `out` from the words at position `at`, and returns where they end.
    pub fn decode_run(
        &self,
        input: BitView<'_>,
        at: usize,
        out: &mut [u8],
    ) -> Result<usize, BadBits> {
        self.finish(Lane { at, end: usize::MAX, todo: 0..out.len() }, input, out, &mut Vec::new())
    }

    /// Fills the rest of a lane's output, and returns where its words end.
    fn finish(
        &self,
        mut lane: Lane,
        input: BitView<'_>,
        out: &mut [u8],
        scratch: &mut Vec<u8>,
    ) -> Result<usize, BadBits> {
        while let bits = lane.todo.len() * self.shortest_word
            && bits >= SPAN_BITS.start
        {
            self.decode_span(&mut lane, bits, input, out, scratch)?;
        }
        self.walk(&mut lane, usize::MAX, input, out)?;
        Ok(lane.at)
    }

    /// Takes `whole` through most of its next `bits` bits, if they are many, as several lanes.
    ///
    /// All lanes but the first start blindly, perhaps within a word. Prefix codes tend to fall into
    /// step by themselves, and a lane is believed only from a position that `whole` arrives at too.
    /// So a bad guess costs time and nothing else.
    fn decode_span(
        &self,
        whole: &mut Lane,
        bits: usize,
        input: BitView<'_>,
        out: &mut [u8],
        scratch: &mut Vec<u8>,
    ) -> Result<(), BadBits> {
        if bits < SPAN_BITS.start {
            return Ok(());
        }
        let bits = bits.min(SPAN_BITS.end);
        // Words of one length never fall into step, so they have to start in it.
        let stride = (bits - RUN_UP_BITS) / LANES / self.shortest_word * self.shortest_word;
        let room = (stride + 2 * RUN_UP_BITS) / self.shortest_word;
        scratch.resize(scratch.len().max(LANES * room), 0);

        let origins: [Lane; LANES] = std::array::from_fn(|lane| {
            let at = whole.at + lane * stride;
            Lane { at, end: at + RUN_UP_BITS, todo: lane * room..(lane + 1) * room }
        });
        let mut lanes = origins.clone();
        advance(&self.steps, &mut lanes, input, scratch, self.cpu);
        let mut starts = lanes.clone();
        starts[0] = origins[0].clone();
        for (number, lane) in lanes.iter_mut().enumerate() {
            lane.end = starts.get(number + 1).map_or(whole.at + bits, |next| next.at);
        }
        advance(&self.steps, &mut lanes, input, scratch, self.cpu);

        for (start, lane) in starts.iter().zip(&lanes) {
            self.walk(whole, start.at, input, out)?;
            let bytes = &scratch[start.todo.start..lane.todo.start];
            if whole.at == start.at && bytes.len() <= whole.todo.len() {
                out[whole.todo.start..][..bytes.len()].copy_from_slice(bytes);
                (whole.at, whole.todo.start) = (lane.at, whole.todo.start + bytes.len());
            }
        }
        // However long the words are, this gets somewhere.
        self.walk(whole, origins[0].at + 1, input, out)
    }

    /// Decodes one lane until it reaches or passes position `end`, or its output is full.
    fn walk(
        &self,
        lane: &mut Lane,
        end: usize,
        input: BitView<'_>,
        out: &mut [u8],
    ) -> Result<(), BadBits> {
        lane.end = end;
        advance(&self.steps, std::array::from_mut(lane), input, out, self.cpu);
        while lane.at < end && !lane.todo.is_empty() {
            lane.take_word(&self.steps, input, out)?;
        }
        Ok(())
    }
}
