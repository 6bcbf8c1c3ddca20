//! Takes each byte through its decisions.

use super::{
    history::{ECHOES, EchoGuess, History},
    profile::{Profile, Scene, View},
    prose::{Prose, low},
    tree::{ByteTree, TreeBranch},
};
use crate::{
    kernel::Cpu,
    model::mix::{
        hash::hash,
        journal::Journaled,
        predict::{Coder, Decision, HINTS, Predict, Predictor, ROW_BYTES, SLOT_DEPTH},
        vector::prefetch,
    },
};

/// The predictor of case has a table so many times smaller.
const CASE_SHARE: usize = 16;
const FOLLOWERS: usize = 1 << 16;
/// The followers, weights and estimates together take less.
const FIXED_BYTES: usize = 5 << 18;

pub(crate) struct ByteModel {
    cpu: Cpu,
    profile: Profile,
    tree: &'static ByteTree,
    symbols: Box<dyn Predict>,
    /// Only if the tree leaves case open.
    capitals: Option<Box<Predictor<8>>>,
    history: History,
    prose: Prose,
    /// For the hashes of the last one, two and three bytes, what came next. Lines have none.
    followers: Journaled<[u32; 3]>,
    /// Where the present ones are.
    followed: [usize; 3],
    view: View,
    /// `prose` and `followed` as they were at [`Self::mark`].
    marked: (Prose, [usize; 3]),
}

/// What each echo expects of a byte's next decisions.
#[derive(Default)]
struct Votes {
    /// The hint for a vote of `false`, or 0 if there is no vote.
    hints: [u8; ECHOES],
    /// The next is the highest bit.
    decisions: [u32; ECHOES],
}

impl ByteModel {
    /// `rows` is the size of its tables, and `capacity` how many bytes it is likely to be given.
    pub fn new(
        cpu: Cpu,
        profile: Profile,
        tree: &'static ByteTree,
        rows: usize,
        capacity: usize,
    ) -> Self {
        let (symbols, followers): (Box<dyn Predict>, _) = match profile {
            Profile::Sentences => (Box::new(Predictor::<16>::new(cpu, rows)), 0),
            Profile::Lines => (Box::new(Predictor::<32>::new(cpu, rows)), 0),
            _ => (Box::new(Predictor::<24>::new(cpu, rows)), FOLLOWERS),
        };
        let capitals = || Box::new(Predictor::new(cpu, rows / CASE_SHARE));
        Self {
            cpu,
            profile,
            tree,
            symbols,
            capitals: tree.leaves_case_open().then(capitals),
            history: History::new(capacity, rows),
            prose: Prose::default(),
            followers: Journaled::new(followers),
            followed: [0; 3],
            view: View::default(),
            marked: Default::default(),
        }
    }

    /// The memory that it takes at most, without the bytes themselves.
    pub fn footprint(rows: usize) -> usize {
        rows * (ROW_BYTES + ROW_BYTES / CASE_SHARE + ECHOES * size_of::<u32>()) + FIXED_BYTES
    }

    /// Codes a byte. A decoder passes any, and gets the right one.
    pub fn code(&mut self, byte: u8, coder: Coder<'_>) -> u8 {
        self.cpu.run(
            #[inline(always)]
            || {
                // The first helps an encoder, and the second a decoder.
                self.history.expect(byte);
                let symbol = self.code_symbol(byte, coder);
                self.history.expect(symbol);
                let byte = self.code_case(symbol, byte, coder);
                self.remember(byte);
                byte
            },
        )
    }

    /// Learns bytes as if they were coded.
    pub fn learn(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.code(byte, &mut |bit, _| bit);
        }
    }

    /// Counts bytes in the tallies, and learns no estimate, no weight and nothing of case.
    pub fn count(&mut self, bytes: &[u8]) {
        self.cpu.run(
            #[inline(always)]
            || {
                for &byte in bytes {
                    self.count_byte(byte);
                    self.remember(byte);
                }
            },
        );
    }

    /// Only remembers bytes, for the echoes to find.
    pub fn skim(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.remember(byte));
    }

    /// All that it has been given.
    pub fn bytes(&self) -> &[u8] {
        self.history.bytes()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.history.into_bytes()
    }

    /// Makes the present state the one that [`Self::rewind`] restores.
    pub fn mark(&mut self) {
        self.history.mark();
        self.symbols.mark();
        self.capitals.iter_mut().for_each(|capitals| capitals.mark());
        self.followers.mark();
        self.marked = (self.prose, self.followed);
    }

    pub fn rewind(&mut self) {
        self.history.rewind();
        self.symbols.rewind();
        self.capitals.iter_mut().for_each(|capitals| capitals.rewind());
        self.followers.rewind();
        (self.prose, self.followed) = self.marked;
    }

    #[inline(always)]
    fn survey(&mut self) {
        let followers = std::array::from_fn(|order| {
            self.followers.get(self.followed[order]).map_or(0, |it| it[order].into())
        });
        let scene = Scene { prose: &self.prose, history: &self.history, followers };
        self.view.of_byte(self.profile, &scene);
    }

    #[inline(always)]
    fn code_symbol(&mut self, byte: u8, coder: Coder<'_>) -> u8 {
        self.survey();
        let mut votes = Votes::of(&self.history, |byte| Some(self.tree.path(byte).decisions()));
        let (mut node, mut wanted) = (0, self.tree.path(byte).decisions());
        loop {
            self.symbols.look_up(&self.view.contexts, node);
            let mut place = 1;
            for _ in 0..SLOT_DEPTH {
                let decision = votes.decision(&self.view, node, place);
                let bit = self.symbols.decide(&decision, wanted >> 31 == 1, coder);
                match self.tree.branch(node, bit) {
                    TreeBranch::Node(next) => node = next,
                    TreeBranch::Leaf(symbol) => return symbol,
                }
                votes.advance(bit);
                (place, wanted) = (2 * place + usize::from(bit), wanted << 1);
            }
        }
    }

    #[inline(always)]
    fn code_case(&mut self, symbol: u8, byte: u8, coder: Coder<'_>) -> u8 {
        let Some(capitals) = self.capitals.as_mut().filter(|_| symbol.is_ascii_lowercase()) else {
            return symbol;
        };
        let votes = Votes::of(&self.history, |byte| {
            byte.is_ascii_alphabetic().then_some(u32::from(byte.is_ascii_uppercase()) << 31)
        });
        self.view.of_case(&self.prose, symbol);
        capitals.look_up(&self.view.contexts, 0);
        let decision = votes.decision(&self.view, 0, 1);
        let is_capital = capitals.decide(&decision, byte.is_ascii_uppercase(), coder);
        if is_capital { symbol.to_ascii_uppercase() } else { symbol }
    }

    #[inline(always)]
    fn count_byte(&mut self, byte: u8) {
        self.history.expect(self.as_remembered(byte));
        self.survey();
        let (path, mut node) = (self.tree.path(byte), 0);
        for depth in 0..path.len() {
            let outcomes = path.decisions() << depth;
            if depth % SLOT_DEPTH == 0 {
                let len = SLOT_DEPTH.min(path.len() - depth);
                self.symbols.count(&self.view.contexts, node, outcomes, len);
            }
            if let TreeBranch::Node(next) = self.tree.branch(node, outcomes >> 31 == 1) {
                node = next;
            }
        }
    }

    /// A sentence in capitals should echo the same one in small letters.
    fn as_remembered(&self, byte: u8) -> u8 {
        if self.profile == Profile::Sentences { byte.to_ascii_lowercase() } else { byte }
    }

    #[inline(always)]
    fn remember(&mut self, byte: u8) {
        self.prose.push(byte);
        if self.followers.is_empty() {
            if byte == b'\n' {
                self.prose = Prose::default();
            }
        } else {
            for (order, at) in self.followed.iter_mut().enumerate() {
                let followers = &mut self.followers.edit(*at)[order];
                *followers = *followers << 8 | u32::from(byte);
                *at = (hash([low(self.prose.raw, order as u32 + 1)]) >> 48) as usize;
            }
            for &at in &self.followed {
                prefetch(&self.followers[at]);
            }
        }
        self.history.push(self.as_remembered(byte));
    }
}

impl Votes {
    /// `decisions` says which a byte would make, if it bears on the matter.
    #[inline(always)]
    fn of(history: &History, decisions: impl Fn(u8) -> Option<u32>) -> Self {
        let mut votes = Self::default();
        for echo in 0..ECHOES {
            if let Some(EchoGuess { byte, strength, misses }) = history.guess(echo)
                && let Some(decisions) = decisions(byte)
            {
                votes.hints[echo] = 128 + 32 * misses + 2 * strength;
                votes.decisions[echo] = decisions;
            }
        }
        votes
    }

    #[inline(always)]
    fn decision(&self, view: &View, node: u8, place: usize) -> Decision {
        let (mut hints, mut poll, mut strength) = ([node + 1; HINTS], 0, 0);
        for (echo, hint) in hints[..ECHOES].iter_mut().enumerate() {
            let has_vote = self.hints[echo] >> 7;
            let bit = (self.decisions[echo] >> 31) as u8 & has_vote;
            *hint = self.hints[echo] + bit;
            poll = 3 * poll + has_vote + bit;
            strength = strength.max(*hint >> 2 & 7);
        }
        let [a, b, c, d, e] = view.selectors;
        Decision { place, hints, selectors: [node, 8 * poll + strength, a, b, c, d, e] }
    }

    /// An echo that was wrong has no say in the rest of the byte.
    #[inline(always)]
    fn advance(&mut self, bit: bool) {
        for (hint, decisions) in self.hints.iter_mut().zip(&mut self.decisions) {
            *hint *= u8::from((*decisions >> 31 == 1) == bit);
            *decisions <<= 1;
        }
    }
}
