//! The guesses that wait for their turn, by their odds.

/// Odds are ranked in steps of half a bit, from this many bits below even.
const DEPTH_BITS: i32 = 96;
/// Between searches a rank keeps room for this many, which spares most of them the allocator.
const KEPT_GUESSES: usize = 256;

/// A node of the search and one more edge.
pub(super) struct QueuedGuess {
    pub parent: u32,
    /// `None` stands for all those whose characters were not received nearby.
    pub edge: Option<u16>,
}

/// Odds are given in half bits.
#[derive(Default)]
pub(super) struct Queue {
    /// Those from `used` on are empty.
    ranks: Vec<Vec<QueuedGuess>>,
    used: usize,
    /// No rank above this has a guess.
    top: usize,
    /// No guess at or below this rank gets its turn.
    floor: usize,
}

impl Queue {
    pub fn clear(&mut self) {
        for guesses in &mut self.ranks[..self.used] {
            guesses.clear();
            guesses.shrink_to(KEPT_GUESSES);
        }
        (self.used, self.top, self.floor) = (0, 0, 0);
    }

    /// The best odds that any guess has had.
    #[inline(always)]
    pub fn record(&self) -> i32 {
        self.used as i32 - 1 - 2 * DEPTH_BITS
    }

    /// Gives up on all guesses with no better odds.
    #[inline(always)]
    pub fn raise_floor(&mut self, odds: i32) {
        self.floor = (odds + 2 * DEPTH_BITS).max(self.floor as i32) as usize;
    }

    #[inline(always)]
    pub fn push(&mut self, odds: i32, guess: QueuedGuess) {
        let rank = odds + 2 * DEPTH_BITS;
        if rank > self.floor as i32 {
            let rank = rank as usize;
            if rank >= self.used {
                self.used = rank + 1;
                self.ranks.resize_with(self.ranks.len().max(self.used), Vec::new);
            }
            self.ranks[rank].push(guess);
            self.top = self.top.max(rank);
        }
    }

    /// The likeliest guess, and the parent of one that is soon due.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<(QueuedGuess, u32)> {
        while self.top > self.floor {
            let guesses = &mut self.ranks[self.top];
            if let Some(guess) = guesses.pop() {
                let soon = if let [.., soon, _] = &guesses[..] { soon } else { &guess }.parent;
                return Some((guess, soon));
            }
            self.top -= 1;
        }
        None
    }

    /// For each rank from the best down, the odds of all its guesses together, in whole bits.
    pub fn waiting(&self) -> impl Iterator<Item = f32> {
        let ranks = self.ranks.iter().enumerate().take(self.top + 1).rev();
        ranks.map(|(rank, guesses)| {
            (guesses.len() as f32).log2() + (rank as f32 + 0.5) / 2.0 - DEPTH_BITS as f32
        })
    }
}
