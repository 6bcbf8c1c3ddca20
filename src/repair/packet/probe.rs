//! Tries very many starts and codes for a packet, depth first.
//!
//! [`Search`](super::Search) weighs all the ways in which a guess lines up with the text, and keeps
//! every guess. That pays where a packet is known to be. Here nearly every start is wrong and dies
//! within a few characters, so a guess has one alignment, is kept only on a stack, and is given up
//! when its odds fall below a floor. The floor is lowered pass by pass until the work is spent.

use std::collections::HashSet;

use super::{
    code::{Cursor, Path, TreeCode},
    machine::{BREAK, CharacterEdge, Machine, Symbol, UNKNOWN},
};

/// The floor of the first pass, the step to the next, and the last one.
const FIRST_FLOOR: f32 = 1.0 / 4096.0;
const FLOOR_STEP: f32 = 0.3;
const LAST_FLOOR: f32 = 1e-12;
/// Odds count no higher than this, or a good guess could afford any number of errors.
const CEILING: f32 = 0.5;
/// A guess that has gained this much beyond the ceiling is certain. The alternatives to its earlier
/// part are dropped, and each of its characters earns work, so that a packet may be of any length.
const CERTAIN: f32 = 65_536.0;
const WORK_PER_CERTAIN_CHARACTER: usize = 256;
/// The work of offering a whole packet to the caller.
const OFFER_WORK: usize = 8 << 10;

/// The characters that [`Root::early_loss`] concerns.
const EARLY_CHARACTERS: u32 = 3;
/// The chances that an unknown character stands for one that was sent, and for none.
const UNKNOWN_REPLACES: f32 = 0.7;
const UNKNOWN_INSERTED: f32 = 0.2;
/// A character that breaks the alphabet's rules is this much likelier to be an error.
const ILLEGAL: f32 = 4.0;

/// Where a packet of one code may start.
pub(crate) struct Root<'a> {
    pub code: &'a TreeCode,
    pub start: usize,
    /// The odds of that before the text is looked at.
    pub odds: f32,
    /// The chance of each kind of error, for each character.
    pub error: f32,
    /// The further chance that each of the first few is lost.
    pub early_loss: f32,
}

/// A path so far, and how far into the text it has come.
#[derive(Clone, Copy)]
struct Trail {
    cursor: Cursor,
    odds: f32,
    place: u32,
    /// The path's length, and its last edge.
    len: u32,
    edge: u16,
    /// Whether it has been followed without an error, so that only the errors here are left.
    is_followed: bool,
}

pub(crate) struct Probe<'a> {
    machine: &'a Machine,
    text: &'a [Symbol],
    /// A unit is about one step along the text, which takes some 15 ns.
    work: usize,
    floor: f32,
    stack: Vec<Trail>,
    /// That of the trail in hand, from index 1.
    path: Path,
    /// How far a guess has been certain in this pass.
    certain_to: u32,
    /// The hashes of the packets that have been offered.
    offered: HashSet<u64>,
}

impl<'a> Probe<'a> {
    pub fn new(machine: &'a Machine, text: &'a [Symbol], work: usize) -> Self {
        let (stack, path, offered) = Default::default();
        Self { machine, text, work, floor: FIRST_FLOOR, stack, path, certain_to: 0, offered }
    }

    /// Offers `take` the packets whose odds reach `least_odds`, roughly the likeliest first, and
    /// returns what it makes of the first that it takes.
    pub fn run<T>(
        mut self,
        mut roots: Vec<Root<'_>>,
        least_odds: f32,
        mut take: impl FnMut(&Root<'_>, &[u16]) -> Option<T>,
    ) -> Option<T> {
        roots.sort_unstable_by(|a, b| b.odds.total_cmp(&a.odds));
        while self.floor > LAST_FLOOR {
            for root in &roots[..roots.partition_point(|root| root.odds >= self.floor)] {
                let (cursor, place) = (root.code.root(), root.start as u32);
                let odds = root.odds.min(CEILING);
                self.stack.push(Trail { cursor, odds, place, len: 0, edge: 0, is_followed: false });
                while let Some(whole) = self.next_packet(root) {
                    if whole.odds >= least_odds && self.offered.insert(whole.cursor.hash) {
                        self.spend(OFFER_WORK);
                        if let taken @ Some(_) = take(root, &self.path[1..]) {
                            return taken;
                        }
                    }
                }
                if self.work == 0 {
                    return None;
                }
            }
            (self.floor, self.certain_to) = (self.floor * FLOOR_STEP, 0);
        }
        None
    }

    /// Works through the stack until a trail reaches the end of a packet.
    fn next_packet(&mut self, root: &Root<'_>) -> Option<Trail> {
        while let Some(trail) = self.stack.pop().filter(|_| self.work > 0) {
            self.path.truncate(trail.len as usize);
            self.path.push(trail.edge);
            if trail.is_followed {
                self.branch(root, trail);
            } else if let whole @ Some(_) = self.follow(root, trail) {
                return whole;
            }
        }
        None
    }

    /// Goes on without errors as far as the code allows, and notes where an error is affordable.
    #[inline(always)]
    fn follow(&mut self, root: &Root<'_>, mut trail: Trail) -> Option<Trail> {
        let (mut surplus, mut settled) = (1.0, 0);
        while !root.code.has_ended(&trail.cursor) {
            self.spend(1);
            let symbol = self.symbol_at(trail.place);
            let edge = self.machine.edge_for(trail.cursor.state, symbol);
            let is_suspect = edge.is_none() || trail.len < EARLY_CHARACTERS;
            if is_suspect || trail.odds * root.error >= self.floor {
                self.stack.push(Trail { is_followed: true, ..trail });
            }
            let (number, edge) = (edge?, &self.machine.edges[usize::from(edge?)]);
            trail = trail.step(root.code, number, edge, 1.0 / edge.share(), 1)?;
            if trail.odds < self.floor {
                return None;
            }
            self.path.push(number);
            if trail.odds > CEILING {
                (surplus, trail.odds) = (surplus * trail.odds / CEILING, CEILING);
                if surplus > CERTAIN {
                    self.stack.drain(..settled);
                    (surplus, settled) = (1.0, self.stack.len());
                    self.earn(root, trail.place);
                }
            }
        }
        Some(trail)
    }

    /// Stacks each error that a trail can afford at its place.
    #[inline(always)]
    fn branch(&mut self, root: &Root<'_>, trail: Trail) {
        let trail = Trail { is_followed: false, ..trail };
        let (symbol, state) = (self.symbol_at(trail.place), trail.cursor.state);
        let (replaced, inserted) = match symbol {
            // An error before the first character is the same as a later start.
            _ if trail.len == 0 || trail.place as usize == self.text.len() => (0.0, 0.0),
            UNKNOWN => (UNKNOWN_REPLACES, UNKNOWN_INSERTED),
            BREAK => (root.error, 1.0),
            _ if self.machine.edge_for(state, symbol).is_none() => {
                (ILLEGAL * root.error, ILLEGAL * root.error)
            }
            _ => (root.error, root.error),
        };
        let deleted = root.error + if trail.len < EARLY_CHARACTERS { root.early_loss } else { 0.0 };
        let space = (symbol == BREAK).then(|| self.machine.symbol(' ')).flatten();

        let (first, edges) = self.machine.edges_from(state);
        let any = |chance: f32| trail.odds * chance >= self.floor;
        if any(replaced.max(deleted)) || space.is_some() {
            self.spend(1 + edges.len() / 4);
            for (number, edge) in open_edges(&trail.cursor, first, edges) {
                let Some(next) = trail.step(root.code, number, edge, 1.0, 0) else { continue };
                self.offer(next, deleted, 0);
                if Some(edge.symbol) == space {
                    self.offer(next, 1.0, 1);
                } else if edge.symbol != symbol {
                    self.offer(next, replaced, 1);
                }
            }
        }
        self.offer(trail, inserted, 1);
    }

    /// Stacks a trail after an error of some chance that takes up so many places.
    #[inline(always)]
    fn offer(&mut self, trail: Trail, chance: f32, places: u32) {
        let odds = trail.odds * chance;
        if odds >= self.floor {
            self.stack.push(Trail { odds, place: trail.place + places, ..trail });
        }
    }

    /// Past the end of the text, no edge matches.
    #[inline(always)]
    fn symbol_at(&self, place: u32) -> Symbol {
        self.text.get(place as usize).copied().unwrap_or(UNKNOWN)
    }

    #[inline(always)]
    fn spend(&mut self, work: usize) {
        self.work = self.work.saturating_sub(work);
    }

    fn earn(&mut self, root: &Root<'_>, place: u32) {
        let characters = place.saturating_sub(self.certain_to.max(root.start as u32));
        self.work += WORK_PER_CERTAIN_CHARACTER * characters as usize;
        self.certain_to = self.certain_to.max(place);
    }
}

/// The edges that the code allows, with their numbers. Which they are is random, so they are
/// gathered in a mask first, without a branch.
#[inline(always)]
fn open_edges<'a>(
    cursor: &Cursor,
    first: u16,
    edges: &'a [CharacterEdge],
) -> impl Iterator<Item = (u16, &'a CharacterEdge)> {
    (usize::from(first)..).step_by(64).zip(edges.chunks(64)).flat_map(|(first, edges)| {
        let is_open = |edge| u64::from(cursor.part(edge).1 > 0);
        let mut open = edges.iter().rev().fold(0, |open, edge| open << 1 | is_open(edge));
        std::iter::from_fn(move || {
            let at = open.trailing_zeros() as usize;
            open &= open.wrapping_sub(1);
            Some(((first + at) as u16, edges.get(at)?))
        })
    })
}

impl Trail {
    /// One edge further, if the code allows it. The odds gain the edge's chance, times `factor`.
    #[inline(always)]
    fn step(
        &self,
        code: &TreeCode,
        number: u16,
        edge: &CharacterEdge,
        factor: f32,
        places: u32,
    ) -> Option<Self> {
        let width = self.cursor.part(edge).1;
        if width == 0 {
            return None;
        }
        Some(Self {
            cursor: code.advance(&self.cursor, edge, width)?,
            odds: self.odds * factor * width as f32 / self.cursor.span as f32,
            place: self.place + places,
            len: self.len + 1,
            edge: number,
            is_followed: false,
        })
    }
}

impl Machine {
    /// The bits that the next symbol of a text could carry, in units of `1 / ONE`. It follows the
    /// text with `state`, and after an error goes on from any state that has the symbol.
    pub fn worth(&self, state: &mut Option<u16>, symbol: Symbol) -> u32 {
        let is_break = symbol == BREAK;
        let symbol = if is_break { self.symbol(' ').unwrap_or(UNKNOWN) } else { symbol };
        let legal = self.edge_finder()(state.unwrap_or(self.start), symbol);
        let is_error = !is_break && symbol != UNKNOWN;
        let any = || self.edges.iter().find(|edge| edge.symbol == symbol);
        let edge = legal.or_else(|| is_error.then(any)?);
        *state = edge.map(|edge| edge.next).or(*state);
        if is_break { 0 } else { legal.map_or(self.density, |edge| edge.worth) }
    }
}
