//! The model of a string of bytes: it takes each through its decisions.

use super::{
    hash::hash,
    history::{Guess, History},
    predictor::{Coder, Decision, Predict, Predictor},
    profile::{Profile, Scene, View, case_view},
    prose::{Prose, last},
    tree::{Branch, Path, Tree},
};
use crate::kernel::Cpu;

pub(super) struct ByteModel {
    profile: Profile,
    tree: Tree,
    symbols: Box<dyn Predict>,
    /// Only with the tree for text, which leaves case open.
    capitals: Option<Predictor<8>>,
    history: History,
    prose: Prose,
    followers: Vec<u32>,
}

impl ByteModel {
    pub fn new(
        cpu: Cpu,
        profile: Profile,
        text_tree: bool,
        size_log: u32,
        capacity: usize,
    ) -> Self {
        let history = History::new(capacity, size_log - 5, false);
        let prose = Prose::default();
        let contexts = profile
            .view(&Scene {
                prose: &prose,
                history: &history,
                guesses: history.guesses(),
                followers: [0; 3],
            })
            .len;
        Self {
            profile,
            tree: if text_tree { Tree::text() } else { Tree::plain() },
            symbols: match contexts {
                ..=12 => Box::new(Predictor::<16>::new(cpu, size_log)),
                13..=20 => Box::new(Predictor::<24>::new(cpu, size_log)),
                21..=28 => Box::new(Predictor::<32>::new(cpu, size_log)),
                _ => Box::new(Predictor::<40>::new(cpu, size_log)),
            },
            capitals: text_tree.then(|| Predictor::new(cpu, size_log - 3)),
            history: History::new(capacity, size_log - 5, profile == Profile::Sentences),
            prose,
            followers: vec![0; 3 << 16],
        }
    }

    fn follower_places(&self) -> [usize; 3] {
        [0, 1, 2].map(|i| (i << 16) + (hash!(last(self.prose.raw, i as u32 + 1)) >> 48) as usize)
    }

    /// Codes a byte. A decoder passes any, and gets the right one.
    pub fn code(&mut self, byte: u8, coder: Coder<'_>) -> u8 {
        let guesses = self.history.guesses();
        let followers = self.follower_places().map(|at| self.followers[at].into());
        let view = self.profile.view(&Scene {
            prose: &self.prose,
            history: &self.history,
            guesses,
            followers,
        });
        let fold =
            |byte: u8| if self.capitals.is_some() { byte.to_ascii_lowercase() } else { byte };
        let wanted = self.tree.path(fold(byte));
        let expected =
            guesses.map(|guess| guess.map(|guess| (guess, self.tree.path(fold(guess.byte)))));
        let (mut node, mut path, mut place) = (0, Path::ROOT, 1);
        let mut symbol = loop {
            if path.len() % 4 == 0 {
                self.symbols.look_up(&view.contexts, node);
                place = 1;
            }
            let votes =
                expected.map(|it| it.and_then(|(guess, way)| Some((guess, way.after(path)?))));
            let decision = decision(&view, node, place, votes);
            let bit = self.symbols.decide(&decision, wanted.after(path) == Some(true), coder);
            (path, place) = (path.then(bit), 2 * place + usize::from(bit));
            match self.tree.branch(node, bit) {
                Branch::Node(next) => node = next,
                Branch::Leaf(symbol) => break symbol,
            }
        };
        if let Some(capitals) = &mut self.capitals
            && symbol.is_ascii_lowercase()
        {
            let votes = guesses.map(|guess| {
                guess
                    .filter(|guess| {
                        self.profile != Profile::Sentences && guess.byte.is_ascii_alphabetic()
                    })
                    .map(|guess| (guess, guess.byte.is_ascii_uppercase()))
            });
            let view = case_view(&self.prose, symbol);
            capitals.look_up(&view.contexts, 0);
            if capitals.decide(&decision(&view, 0, 1, votes), byte.is_ascii_uppercase(), coder) {
                symbol.make_ascii_uppercase();
            }
        }
        self.skim(symbol);
        symbol
    }

    pub fn learn(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.code(byte, &mut |bit, _| bit);
        }
    }

    /// Counts bytes in the tallies, and leaves the estimates and the weights as they are.
    pub fn count(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let guesses = self.history.guesses();
            let followers = self.follower_places().map(|at| self.followers[at].into());
            let view = self.profile.view(&Scene {
                prose: &self.prose,
                history: &self.history,
                guesses,
                followers,
            });
            let symbol = if self.capitals.is_some() { byte.to_ascii_lowercase() } else { byte };
            let wanted = self.tree.path(symbol);
            let (mut node, mut path, mut place) = (0, Path::ROOT, 1);
            while let Some(bit) = wanted.after(path) {
                if path.len() % 4 == 0 {
                    self.symbols.look_up(&view.contexts, node);
                    place = 1;
                }
                self.symbols.count(place, bit);
                (path, place) = (path.then(bit), 2 * place + usize::from(bit));
                if let Branch::Node(next) = self.tree.branch(node, bit) {
                    node = next
                }
            }
            if let Some(capitals) = &mut self.capitals
                && symbol.is_ascii_lowercase()
            {
                capitals.look_up(&case_view(&self.prose, symbol).contexts, 0);
                capitals.count(1, byte != symbol);
            }
            self.skim(byte);
        }
    }

    /// Remembers a byte, and learns nothing from it.
    pub fn skim(&mut self, byte: u8) {
        self.history.push(byte);
        for at in self.follower_places() {
            self.followers[at] = self.followers[at] << 8 | u32::from(byte);
        }
        self.prose.push(byte);
        if byte == b'\n' && matches!(self.profile, Profile::Sentences | Profile::Lines) {
            self.prose = Prose::default();
        }
    }

    pub fn mark(&mut self) {
        self.history.mark();
        self.symbols.mark();
        self.capitals.iter_mut().for_each(Predictor::mark);
    }

    pub fn rewind(&mut self) {
        self.history.rewind();
        self.symbols.rewind();
        self.capitals.iter_mut().for_each(Predictor::rewind);
        self.prose = Prose::default();
    }
}

fn decision(view: &View, node: u8, place: usize, votes: [Option<(Guess, bool)>; 3]) -> Decision {
    let hints = votes.map(|vote| {
        vote.map_or(0, |(guess, bit)| 128 + u8::from(bit) + 2 * guess.strength + 32 * guess.misses)
    });
    let hints = [hints[0], hints[1], hints[2], node + 1];
    let poll =
        votes.iter().fold(0, |poll, vote| 3 * poll + vote.map_or(0, |vote| 1 + u8::from(vote.1)));
    let strength = votes.iter().flatten().map(|vote| vote.0.strength).max().unwrap_or(0);
    let [a, b, c] = view.selectors;
    Decision { place, hints, selectors: [node, poll * 8 + strength / 2, a, b, c] }
}
