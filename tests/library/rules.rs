//! A channel's rules, followed to the letter. It shares no code with the library.

use std::collections::BTreeSet;

use fastrand::Rng;

/// A spelling of one character, its cost, the state that it needs, and the state that it leads to.
pub type Letter = (char, u64, Option<i64>, Option<i64>);

/// A text starts in state 0.
#[derive(Debug, Clone)]
pub struct Rules {
    pub letters: Vec<Letter>,
    pub forbid: Vec<String>,
}

impl Rules {
    pub fn forbidding(letters: &[(char, u64)], forbid: &[&str]) -> Self {
        let letters = letters.iter().map(|&(spelling, cost)| (spelling, cost, None, None));
        Self { letters: letters.collect(), forbid: forbid.iter().map(|&it| it.into()).collect() }
    }

    pub fn balancing(limit: i64, forbid: &[&str]) -> Self {
        let pair = |sum| [('1', 1, Some(sum), Some(sum + 1)), ('0', 1, Some(sum + 1), Some(sum))];
        Self { letters: (-limit..limit).flat_map(pair).collect(), ..Self::forbidding(&[], forbid) }
    }

    /// Every state has an `a` that leads to the next, and some have other letters.
    pub fn random(rng: &mut Rng, states: i64) -> Self {
        let mut letters = vec![('e', rng.u64(1..6), None, None)];
        for from in 0..states {
            letters.push(('a', rng.u64(1..5), Some(from), Some((from + 1) % states)));
            for spelling in ['b', 'c'] {
                let letter = (spelling, rng.u64(1..5), Some(from), Some(rng.i64(0..states)));
                letters.extend(rng.bool().then_some(letter));
            }
        }
        let forbid = ["ee", "aea", "eaae"].into_iter().filter(|_| rng.bool());
        Self { letters, forbid: forbid.map(String::from).collect() }
    }

    pub fn toml(&self) -> String {
        let state = |key, state: Option<i64>| state.map(|it| format!(", {key} = 's{it}'"));
        let letter = |&(spelling, cost, from, to): &Letter| {
            let states: String = state("from", from).into_iter().chain(state("to", to)).collect();
            format!("{{ spelling = '{spelling}', cost = {cost}{states} }},\n")
        };
        let start = if self.letters.iter().any(|it| it.2.is_some()) { "start = 's0'" } else { "" };
        let letters: String = self.letters.iter().map(letter).collect();
        format!("{start}\nforbid = {:?}\nletters = [\n{letters}]", self.forbid)
    }

    /// None if the text breaks a rule.
    pub fn cost(&self, text: &str) -> Option<u128> {
        if self.forbid.iter().any(|string| text.contains(string)) {
            return None;
        }
        let letters: BTreeSet<_> = self.letters.iter().map(|it| (it.0, it.2, it.3, it.1)).collect();
        let find = |spelling, from| {
            let first = letters.range((spelling, from, None, 0)..).next();
            first.filter(|it| (it.0, it.1) == (spelling, from))
        };
        let (mut state, mut total) = (0, 0);
        for spelling in text.chars() {
            let &(_, _, to, cost) = find(spelling, Some(state)).or_else(|| find(spelling, None))?;
            (state, total) = (to.unwrap_or(state), total + u128::from(cost));
        }
        Some(total)
    }
}
