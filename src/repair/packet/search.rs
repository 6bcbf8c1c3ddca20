//! Finds the packet in one noisy text, by always extending the likeliest guess.
//!
//! This is the stack algorithm of sequential decoding. Between errors it runs straight on, so its
//! work goes where errors crowd together.

use std::collections::HashSet;

use super::{
    band::{Ahead, Band},
    code::{Cursor, Path, TreeCode},
    queue::{Queue, QueuedGuess},
    track::Track,
};
use crate::kernel::Cpu;

const NONE: u32 = u32::MAX;
/// A guess this far behind the best so far would never get its turn.
const HOPELESS_BITS: i32 = 56;
/// Once a packet is found, guesses this close behind it are still followed.
const RIVAL_BITS: i32 = 10;
/// The work of taking up a guess, beside one for each edge that is tried.
const STEP_WORK: usize = 10;
/// Of more edges than this, those that were not received wait as one guess. Most never get a turn.
const FEW_EDGES: usize = 6;

/// A guess with these odds, in bits, is on a packet's trail.
const TRAIL_BITS: i32 = 12;
/// A long packet is searched in legs, so that memory does not grow with it. A leg ends once it has
/// this many nodes and has gained this many bits, and fails if that takes this much work.
const LEG_NODES: usize = 1 << 16;
const LEG_BITS: i32 = 512;
const MAX_LEG_WORK: usize = 1 << 24;

/// What a search may spend. A unit is some 20 ns and 10 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Work {
    pub granted: usize,
    /// Granted too once there is a sign of a packet, so that junk costs little.
    pub reserve: usize,
}

impl Work {
    pub fn of(granted: usize) -> Self {
        Self { granted, reserve: 0 }
    }
}

/// A guess that has been extended. Its odds are its band's, times two to the `exponent`.
struct SearchNode {
    band: Band,
    cursor: Cursor,
    exponent: i32,
    /// Its place among the codes of the search.
    code: u16,
    edge: u16,
    parent: u32,
}

/// The odds of a whole path, given the band at its end.
pub(crate) type Settle<'a> = &'a dyn Fn(&[u16], Band) -> f32;

/// A whole packet.
pub(crate) struct Decoded {
    pub path: Path,
    pub message: Vec<u8>,
    /// Its start, among those that were given.
    pub start: Band,
    /// Its odds against the text being no packet at all, in bits.
    pub score: f32,
}

/// The memory of a search, to be used again.
#[derive(Default)]
pub(crate) struct Search {
    nodes: Vec<SearchNode>,
    queue: Queue,
    /// The path of the legs before this one, and its start.
    committed: Option<(Path, Band)>,
    /// Each whole packet's node and score.
    finished: Vec<(u32, f32)>,
    /// The work of all searches so far.
    pub spent: usize,
    /// In place of [`MAX_LEG_WORK`].
    max_leg_work: Option<usize>,
}

/// The packets that a search found.
pub(crate) struct Findings<'a> {
    search: &'a Search,
    codes: Vec<&'a TreeCode>,
}

impl Search {
    /// A search that takes less memory, since it gives up once a leg has taken this much work.
    pub fn within(max_leg_work: usize) -> Self {
        Self { max_leg_work: Some(max_leg_work), ..Self::default() }
    }

    /// Looks for packets that begin at one of `starts`, whose odds sum to one at most.
    pub fn run<'a>(
        &'a mut self,
        track: &Track,
        starts: impl IntoIterator<Item = (&'a TreeCode, Band)>,
        work: Work,
        settle: Settle<'_>,
    ) -> Findings<'a> {
        self.start_leg(None);
        let mut codes: Vec<&TreeCode> = vec![];
        for (code, band) in starts {
            if codes.last().is_none_or(|&last| !std::ptr::eq(last, code)) {
                codes.push(code);
            }
            let (cursor, place) = (code.root(), codes.len() as u16 - 1);
            let root = SearchNode { band, cursor, exponent: 0, code: place, edge: 0, parent: NONE };
            self.extend(code, track, root);
        }
        Cpu::detect().run(
            #[inline(always)]
            || self.explore(&codes, track, work, settle),
        );
        self.finished.sort_by(|a, b| b.1.total_cmp(&a.1));
        // One packet may have been reached from several starts.
        let mut seen = HashSet::new();
        self.finished.retain(|&(node, _)| seen.insert(self.nodes[node as usize].cursor.hash));
        Findings { search: self, codes }
    }

    fn start_leg(&mut self, committed: Option<(Path, Band)>) {
        self.nodes.clear();
        self.queue.clear();
        self.finished.clear();
        self.committed = committed;
    }

    /// Takes as certain all of a guess but its end, which still has rivals. Returns the node there.
    fn commit(&mut self, best: &SearchNode) -> SearchNode {
        let mut root = best;
        while root.exponent + 2 * HOPELESS_BITS > best.exponent {
            root = &self.nodes[root.parent as usize];
        }
        let (path, root) =
            (self.path_to(root), SearchNode { exponent: 2 * TRAIL_BITS, parent: NONE, ..*root });
        self.start_leg(Some(path));
        root
    }

    #[inline(always)]
    fn explore(&mut self, codes: &[&TreeCode], track: &Track, mut work: Work, settle: Settle<'_>) {
        let (mut leg_start, max_leg_work) = (self.spent, self.max_leg_work.unwrap_or(MAX_LEG_WORK));
        while let Some((QueuedGuess { parent, edge }, soon)) = self.queue.pop() {
            // Nodes are visited at random, so one that is soon due is fetched meanwhile.
            std::hint::black_box(self.nodes[soon as usize].cursor.span);
            let code = codes[usize::from(self.nodes[parent as usize].code)];
            let done = match edge.map(|edge| self.child(code, track, parent, edge)) {
                None => self.offer_unheard(code, track, parent),
                Some(None) => continue,
                Some(Some(node)) if code.has_ended(&node.cursor) => self.finish(node, settle),
                Some(Some(node)) => {
                    let ends_leg = node.exponent > LEG_BITS && self.nodes.len() > LEG_NODES;
                    let node = if ends_leg && self.finished.is_empty() {
                        leg_start = self.spent;
                        self.commit(&node)
                    } else {
                        node
                    };
                    self.queue.raise_floor(self.queue.record() - 2 * HOPELESS_BITS);
                    self.extend(code, track, node)
                }
            };
            self.spent += done;
            if work.granted < done && self.has_trail() {
                work = Work::of(work.reserve);
            }
            if work.granted < done || self.spent - leg_start > max_leg_work {
                return;
            }
            work.granted -= done;
        }
    }

    /// Whether the last search had a sign of a packet.
    pub fn has_trail(&self) -> bool {
        self.queue.record() >= 2 * TRAIL_BITS
    }

    #[inline(always)]
    fn child(&self, code: &TreeCode, track: &Track, parent: u32, edge: u16) -> Option<SearchNode> {
        let (from, step) = (&self.nodes[parent as usize], &code.machine.edges[usize::from(edge)]);
        let width = from.cursor.part(step).1;
        let cursor = code.advance(&from.cursor, step, width)?;
        let band = from.band.ahead(track).band(step.symbol);
        let (total, prior) = (band.total(), width as f32 / from.cursor.span as f32);
        let shift = half_bits(total * prior) >> 1;
        let band = band.centred(total).scaled(prior * power_of_two(-shift));
        Some(SearchNode {
            band,
            cursor,
            exponent: from.exponent + shift,
            code: from.code,
            edge,
            parent,
        })
    }

    /// Scores a whole packet. Like the two below, it returns its work.
    fn finish(&mut self, node: SearchNode, settle: Settle<'_>) -> usize {
        let path = self.path_to(&node).0;
        let score = node.exponent as f32 + settle(&path, node.band).log2();
        if score.is_finite() {
            self.finished.push((self.nodes.len() as u32, score));
            self.nodes.push(node);
            self.queue.raise_floor((2.0 * score).floor() as i32 - 2 * RIVAL_BITS);
        }
        path.len()
    }

    /// Ranks the ways on from a node.
    #[inline(always)]
    fn extend(&mut self, code: &TreeCode, track: &Track, node: SearchNode) -> usize {
        let (parent, ahead) = (self.nodes.len() as u32, node.band.ahead(track));
        let (first, edges) = code.machine.edges_from(node.cursor.state);
        let tried = if edges.len() <= FEW_EDGES {
            for edge in first..first + edges.len() as u16 {
                offer(&mut self.queue, code, (parent, &node), &ahead, edge);
            }
            edges.len()
        } else {
            let (heard, unheard_odds) = ahead.heard();
            for &symbol in heard.as_slice() {
                if let Some(edge) = code.machine.edge_for(node.cursor.state, symbol) {
                    offer(&mut self.queue, code, (parent, &node), &ahead, edge);
                }
            }
            let odds = 2 * node.exponent + half_bits(unheard_odds);
            self.queue.push(odds, QueuedGuess { parent, edge: None });
            heard.as_slice().len() + 2
        };
        self.nodes.push(node);
        STEP_WORK + tried
    }

    /// Ranks the ways that [`Self::extend`] left as one.
    #[inline(always)]
    fn offer_unheard(&mut self, code: &TreeCode, track: &Track, parent: u32) -> usize {
        let node = &self.nodes[parent as usize];
        let (ahead, (first, edges)) =
            (node.band.ahead(track), code.machine.edges_from(node.cursor.state));
        let heard = ahead.heard().0;
        for (edge, step) in (first..).zip(edges) {
            if !heard.as_slice().contains(&step.symbol) {
                offer(&mut self.queue, code, (parent, node), &ahead, edge);
            }
        }
        STEP_WORK + edges.len()
    }

    fn path_to<'a>(&'a self, mut node: &'a SearchNode) -> (Path, Band) {
        let mut path = Path::new();
        while let Some(parent) = self.nodes.get(node.parent as usize) {
            path.push(node.edge);
            node = parent;
        }
        path.reverse();
        match &self.committed {
            Some((before, start)) => ([&before[..], &path].concat(), *start),
            None => (path, node.band),
        }
    }
}

impl Findings<'_> {
    /// The likeliest first.
    pub fn ranked(&self) -> impl Iterator<Item = Decoded> {
        self.search.finished.iter().filter_map(|&(node, score)| {
            let node = &self.search.nodes[node as usize];
            let (path, start) = self.search.path_to(node);
            let message = self.codes[usize::from(node.code)].message(&path)?;
            Some(Decoded { path, message, start, score })
        })
    }

    /// The likeliest, and its odds in bits against all others and against there being none.
    pub fn best(&self) -> Option<(Decoded, f32)> {
        let (best, Search { finished, queue, .. }) = (self.ranked().next()?, self.search);
        // A guess that was left waiting is worth, on average, all the packets that it leads to.
        let waiting = queue.waiting().take(2 * RIVAL_BITS as usize);
        let rivals = finished[1..].iter().map(|other| other.1).chain(waiting);
        let lead = -rivals.map(|rival| (rival - best.score).exp2()).sum::<f32>().log2();
        let lead = lead.min(best.score);
        Some((best, lead))
    }
}

/// Ranks one way on from a node, if the code allows it.
#[inline(always)]
fn offer(
    queue: &mut Queue,
    code: &TreeCode,
    (parent, node): (u32, &SearchNode),
    ahead: &Ahead,
    edge: u16,
) {
    let step = &code.machine.edges[usize::from(edge)];
    let width = node.cursor.part(step).1;
    if width > 0 {
        let odds = ahead.band(step.symbol).total() * (width as f32 / node.cursor.span as f32);
        queue.push(2 * node.exponent + half_bits(odds), QueuedGuess { parent, edge: Some(edge) });
    }
}

/// About twice the logarithm, rounded down.
#[inline(always)]
fn half_bits(odds: f32) -> i32 {
    (odds.to_bits() >> 22) as i32 - 2 * 127
}

#[inline(always)]
fn power_of_two(exponent: i32) -> f32 {
    f32::from_bits(((exponent + 127) as u32) << 23)
}
