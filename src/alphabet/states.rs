//! An alphabet's states, as the library's users see them.

use super::{
    definition::Alphabet,
    graph::{Edge, Vertex, WHOLE_SHARE},
    sign::Letter,
};

/// One state of a channel with memory.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct State {
    /// The name that the rules give it, if they name states.
    pub name: Option<String>,
    /// What the text ends with there, if that could become a forbidden string.
    pub after: Option<String>,
    /// The share of all letters that text at the capacity sends from it, from 0 to 1.
    pub frequency: f64,
    /// What may be sent in it, the most used first.
    pub transitions: Vec<Transition>,
}

/// One way to leave a [`State`].
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Transition {
    /// What is sent.
    #[serde(flatten)]
    pub letter: Letter,
    /// The next state, as an index into [`Alphabet::states`].
    pub to: usize,
    /// How often text at the capacity leaves the state this way, from 0 to 1.
    pub share: f64,
}

impl Alphabet {
    /// Whether what may be sent depends on what was sent before.
    pub fn has_memory(&self) -> bool {
        self.memory().is_some()
    }

    /// The states that its texts pass through; none, unless it [has memory](Self::has_memory).
    ///
    /// The first is the *home* state, in which every text and every codeword begins and ends. States
    /// that lead nowhere are left out. States that allow the same are listed as one, with the name
    /// of one of them.
    ///
    /// ```
    /// let states = "forbid:11".parse::<ulcz::Alphabet>()?.states();
    /// assert_eq!(states[1].after.as_deref(), Some("1"));
    /// assert_eq!(states[1].transitions.len(), 1);
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn states(&self) -> Vec<State> {
        let Some(memory) = self.memory() else { return Vec::new() };
        let fraction = |share: u64| share as f64 / WHOLE_SHARE as f64;
        let unless_empty = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        let transition = |edge: &Edge| Transition {
            letter: self.signs()[edge.sign as usize].given.clone(),
            to: edge.to.into(),
            share: fraction(edge.share),
        };
        let state = |(vertex, &origin): (&Vertex, _)| State {
            name: unless_empty(memory.legal.name(origin)),
            after: unless_empty(memory.legal.recent_text(origin)),
            frequency: fraction(vertex.frequency),
            transitions: vertex.edges.iter().map(transition).collect(),
        };
        self.graph().states().iter().zip(&memory.origins).map(state).collect()
    }
}
