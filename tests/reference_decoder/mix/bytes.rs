//! The byte model.

use super::memory::Memory;
use super::model::Model;
use super::predictor::{Clues, Decide, Predictor};
use super::profile::{self, Profile, View};
use super::prose::Prose;
use super::tree::{Node, Tree};

#[derive(Clone)]
pub struct ByteModel {
    profile: Profile,
    tree: &'static Tree,
    memory: Memory,
    symbol: Predictor,
    /// Idle with the plain tree.
    case: Predictor,
}

impl ByteModel {
    pub fn new(profile: Profile, tree: &'static Tree, rows: usize) -> Self {
        let memory = Memory::new(rows);
        let symbol = Predictor::new(rows, profile.view(&memory).contexts.len());
        Self { profile, tree, memory, symbol, case: Predictor::new(rows / 16, 4) }
    }

    /// Goes from the root to a leaf, making the look-ups on the way. `step` gives each decision
    /// from the place, the node and the decisions so far.
    fn descend(
        &mut self,
        view: &View,
        mut step: impl FnMut(&mut Self, usize, usize, &[bool]) -> bool,
    ) -> u8 {
        let (mut node, mut place, mut path) = (0, 1, Vec::with_capacity(16));
        loop {
            if path.len() % 4 == 0 {
                self.symbol.slots.look_up(&view.contexts, node);
                place = 1;
            }
            let y = step(self, place, node, &path);
            path.push(y);
            place = 2 * place + usize::from(y);
            match self.tree.children[node][usize::from(y)] {
                Node::Inner(child) => node = child,
                Node::Leaf(byte) => return byte,
            }
        }
    }

    fn is_capital(&mut self, small_letter: u8, decide: Decide) -> bool {
        let view = profile::case(&self.memory.prose, small_letter);
        let vote = |guess: u8| guess.is_ascii_alphabetic().then_some(guess.is_ascii_uppercase());
        self.case.slots.look_up(&view.contexts, 0);
        self.case.decide(1, &self.clues(&view, 0, vote), decide)
    }

    /// `vote` says how an echo with that guess votes, if it does.
    fn clues(&self, view: &View, node: usize, vote: impl Fn(u8) -> Option<bool>) -> Clues {
        let (mut hints, mut t, mut top) = ([0, 0, 0, node as u8 + 1], [0; 3], 0);
        for (j, echo) in self.memory.echoes.iter().enumerate() {
            if let Some(vote) = echo.guess(&self.memory.history).and_then(&vote) {
                hints[j] = echo.hint(vote);
                t[j] = 1 + u64::from(vote);
                top = top.max(u64::from(echo.strength() / 2));
            }
        }
        let votes = 8 * (9 * t[0] + 3 * t[1] + t[2]) + top;
        let [a, b, c, d, e] = view.selectors;
        Clues { hints, selectors: [node as u64, votes, a, b, c, d, e] }
    }

    fn remember(&mut self, c: u8) {
        let kept = if self.profile == Profile::Sentences { c.to_ascii_lowercase() } else { c };
        self.memory.remember(c, kept);
        if c == b'\n' && matches!(self.profile, Profile::Sentences | Profile::Lines) {
            self.memory.prose = Prose::default();
        }
    }

    fn has_case(&self, byte: u8) -> bool {
        self.tree.folds_case && byte.is_ascii_alphabetic()
    }
}

impl Model for ByteModel {
    fn code(&mut self, decide: Decide) -> u8 {
        let (view, paths) = (self.profile.view(&self.memory), &self.tree.paths);
        let mut byte = self.descend(&view, |model, place, node, so_far| {
            let vote = |guess: u8| Some(paths[usize::from(guess)].strip_prefix(so_far)?[0]);
            model.symbol.decide(place, &model.clues(&view, node, vote), decide)
        });
        if self.has_case(byte) && self.is_capital(byte, decide) {
            byte.make_ascii_uppercase();
        }
        self.remember(byte);
        byte
    }

    fn decisions(&self, byte: u8) -> Vec<bool> {
        let case = self.has_case(byte).then_some(byte.is_ascii_uppercase());
        self.tree.paths[usize::from(byte)].iter().copied().chain(case).collect()
    }

    fn count(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let path = &self.tree.paths[usize::from(byte)];
            self.descend(&self.profile.view(&self.memory), |model, place, _, so_far| {
                model.symbol.slots.count(place, path[so_far.len()]);
                path[so_far.len()]
            });
            self.remember(byte);
        }
    }

    fn skim(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.remember(byte));
    }
}
