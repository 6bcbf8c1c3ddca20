//! The tree code: bits to a path through the machine, and back.
//!
//! The bits fed so far and not yet spent are a point in `0..span`. The edges of a state divide that
//! range by their shares, with the rounding left to a hash of the path. While the span is small
//! most edges get nothing, and that is all the redundancy there is. The span depends on the path
//! alone, so a reader knows which edges are open without knowing the bits.

use std::sync::Arc;

use super::{
    machine::{BREAK, CharacterEdge, Machine, Symbol},
    words::ONE,
};

/// The edges taken, by their numbers in the machine.
pub(crate) type Path = Vec<u16>;

/// Bits that are fed before the first character.
const HEAD_START: u32 = 4;
/// Room for the steps of any packet but a long line.
const USUAL_MOVES: usize = 1024;
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Where a packet ends, and what its rate counts.
#[derive(Debug, Clone, Copy)]
pub(crate) enum End {
    /// Between letters and in the home state, once characters worth this many bits have carried
    /// none. The rate is in bits for each bit that the characters are worth.
    AfterCheck(u16),
    /// After this many characters. The rate is in bits for each character.
    AtLength(u16),
}

/// All that a path decides about what may follow it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cursor {
    pub hash: u64,
    pub span: u32,
    fed: u32,
    /// How much of what the [`End`] asks for has passed, in units of `1 / ONE`.
    counted: u32,
    /// The fraction of a bit that is due to be fed.
    credit: u16,
    pub state: u16,
}

impl Cursor {
    /// Where an edge's part of the span starts, and how wide it is.
    #[inline(always)]
    pub fn part(&self, edge: &CharacterEdge) -> (u32, u32) {
        let start = self.scale(edge.low);
        (start, self.scale(edge.high) - start)
    }

    #[inline(always)]
    fn scale(&self, share: u32) -> u32 {
        ((u64::from(share) * u64::from(self.span) + (self.hash >> 48)) >> 16) as u32
    }
}

/// What a step did to the point: it lost `start`, and then gained `fed` bits under `mask`.
#[derive(Clone, Copy, Default)]
struct PointChange {
    start: u32,
    fed: u32,
    mask: u32,
}

/// A code for messages of one length. A message's first bit is the lowest of its first byte.
#[derive(Clone)]
pub(crate) struct TreeCode {
    pub machine: Arc<Machine>,
    bits: u32,
    rate: u32,
    end: End,
    seed: u64,
}

impl TreeCode {
    /// `rate` is in units of `1 / ONE`. Codes that differ in any number have nothing in common.
    pub fn new(machine: Arc<Machine>, bits: u32, rate: u32, end: End, salt: u64) -> Self {
        let seed = [salt, bits.into(), rate.into()].into_iter().fold(0, mix);
        Self { machine, bits, rate, end, seed }
    }

    /// The path for a message. There is none if it does not fit, which takes [`End::AtLength`] or
    /// a rate of one or more.
    pub fn encode(&self, message: &[u8], path: &mut Path) -> Option<()> {
        let take = |from: u32, to: &Cursor| {
            let bytes = message.get(from as usize / 8..).unwrap_or_default();
            let window = bytes
                .first_chunk()
                .copied()
                .unwrap_or_else(|| std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0)));
            ((u64::from_le_bytes(window) >> (from % 8)) ^ to.hash) & ((1 << (to.fed - from)) - 1)
        };
        path.clear();
        let mut cursor = self.root();
        let mut point = take(0, &cursor);
        while !self.has_ended(&cursor) {
            let (first, edges) = self.machine.edges_from(cursor.state);
            let choice = edges.partition_point(|edge| u64::from(cursor.scale(edge.high)) <= point);
            let (start, width) = cursor.part(&edges[choice]);
            let next = self.advance(&cursor, &edges[choice], width)?;
            point = (point - u64::from(start)) << (next.fed - cursor.fed) | take(cursor.fed, &next);
            path.push(first + choice as u16);
            cursor = next;
        }
        Some(())
    }

    /// The message of a packet that stands without errors at the start of `received`, and how many symbols
    /// it takes there.
    pub fn read_clean(&self, received: &[Symbol]) -> Option<(Vec<u8>, usize)> {
        let (mut rest, edge_for) = (received.iter(), self.machine.edge_finder());
        let space = self.machine.symbol(' ');
        let message = self.follow(
            #[inline(always)]
            |cursor| {
                loop {
                    let symbol = *rest.next()?;
                    let edge = edge_for(cursor.state, symbol);
                    if edge.is_some() || symbol != BREAK {
                        return edge;
                    }
                    let edge = edge_for(cursor.state, space?);
                    if edge.is_some_and(|edge| cursor.part(edge).1 > 0) {
                        return edge;
                    }
                }
            },
        )?;
        Some((message, received.len() - rest.len()))
    }

    /// The message of a whole path.
    pub fn message(&self, path: &[u16]) -> Option<Vec<u8>> {
        let mut edges = path.iter().map(|&edge| &self.machine.edges[usize::from(edge)]);
        self.follow(|_| edges.next())
    }

    /// Walks to the end of a packet, where the point is zero, and from there works it out backwards.
    #[inline(always)]
    fn follow<'a>(
        &self,
        mut choose: impl FnMut(&Cursor) -> Option<&'a CharacterEdge>,
    ) -> Option<Vec<u8>> {
        let mut cursor = self.root();
        let mut moves = vec![PointChange::default(); USUAL_MOVES.min(self.bits as usize + 2)];
        moves[0] = PointChange { start: 0, fed: cursor.fed, mask: cursor.hash as u32 };
        let (mut last, mut lost) = (1, 0);
        // While bits are fed no check has begun, so this loop need not look for the end.
        while cursor.fed < self.bits {
            let edge = choose(&cursor)?;
            let (start, width) = cursor.part(edge);
            let next = match self.end {
                End::AfterCheck(_) => self.feed(&cursor, edge, width, edge.worth),
                End::AtLength(_) => self.advance(&cursor, edge, width),
            }?;
            // A step that feeds nothing is made one with the next, and without a branch.
            let fed = next.fed - cursor.fed;
            if last >= moves.len() {
                moves.resize(2 * moves.len(), PointChange::default());
            }
            moves[last] = PointChange { start: lost + start, fed, mask: next.hash as u32 };
            lost = std::hint::select_unpredictable(fed > 0, 0, lost + start);
            last += usize::from(fed > 0);
            cursor = next;
        }
        while !self.has_ended(&cursor) {
            let edge = choose(&cursor)?;
            let (start, width) = cursor.part(edge);
            (cursor, lost) = (self.advance(&cursor, edge, width)?, lost + start);
        }
        moves.truncate(last);
        moves.push(PointChange { start: lost, ..PointChange::default() });
        self.undo(moves)
    }

    fn undo(&self, moves: Vec<PointChange>) -> Option<Vec<u8>> {
        let mut message = vec![0; self.bits.div_ceil(32) as usize * 4];
        let mut words = message.as_chunks_mut::<4>().0.iter_mut().rev();
        let (mut point, mut pending, mut count) = (0, 0, self.bits.wrapping_neg() % 32);
        for PointChange { start, fed, mask } in moves.into_iter().rev() {
            pending = pending << fed | u64::from(point ^ mask) & ((1 << fed) - 1);
            point = (point >> fed) + start;
            count += fed;
            if count >= 32 {
                count -= 32;
                *words.next()? = ((pending >> count) as u32).to_le_bytes();
            }
        }
        message.truncate(self.bits.div_ceil(8) as usize);
        Some(message)
    }

    pub(super) fn root(&self) -> Cursor {
        let fed = self.bits.min(HEAD_START);
        let state = self.machine.start;
        Cursor { hash: self.seed, span: 1 << fed, fed, counted: 0, credit: 0, state }
    }

    /// The cursor after an edge that has `width` of the span, unless no packet goes that way.
    #[inline(always)]
    pub(super) fn advance(
        &self,
        from: &Cursor,
        edge: &CharacterEdge,
        width: u32,
    ) -> Option<Cursor> {
        let is_spent = from.span == 1 && from.fed == self.bits;
        let (pace, counts) = match self.end {
            End::AfterCheck(_) => (edge.worth, is_spent),
            End::AtLength(_) => (ONE, true),
        };
        let counted = from.counted.saturating_add(if counts { pace } else { 0 });
        let mut next = Cursor { counted, ..self.feed(from, edge, width, pace)? };
        if matches!(self.end, End::AfterCheck(bits) if counted >= u32::from(bits) * ONE) {
            next.state = self.machine.homing(next.state);
        }
        let is_cut_short = matches!(self.end, End::AtLength(_))
            && self.has_ended(&next)
            && (next.span > 1 || next.fed < self.bits);
        (!is_cut_short).then_some(next)
    }

    /// The part of that which does not concern the end.
    #[inline(always)]
    fn feed(&self, from: &Cursor, edge: &CharacterEdge, width: u32, pace: u32) -> Option<Cursor> {
        let due = u32::from(from.credit) + ((u64::from(pace) * u64::from(self.rate)) >> 16) as u32;
        let fed = self.bits.min(from.fed + (due >> 16));
        let span = u64::from(width) << (fed - from.fed);
        Some(Cursor {
            hash: mix(from.hash, edge.high.into()),
            span: u32::try_from(span).ok().filter(|&span| span > 0)?,
            fed,
            counted: from.counted,
            credit: due as u16,
            state: edge.next,
        })
    }

    #[inline(always)]
    pub(super) fn has_ended(&self, cursor: &Cursor) -> bool {
        match self.end {
            End::AfterCheck(bits) => {
                cursor.counted >= u32::from(bits) * ONE && cursor.state < self.machine.rests
            }
            End::AtLength(length) => cursor.counted >= u32::from(length) * ONE,
        }
    }
}

#[inline(always)]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    let product = (hash ^ value).wrapping_mul(GOLDEN_RATIO);
    product ^ product >> 32
}
