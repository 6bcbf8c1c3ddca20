//! Watches a text for forbidden strings, by the automaton of Aho and Corasick (1975).

use std::collections::HashMap;

/// The longest end of the text so far that begins a forbidden string, as a node of their tree.
pub(super) type Context = u32;
pub(super) const NO_CONTEXT: Context = 0;

#[derive(Clone, Copy, Default)]
struct Beginning {
    /// A string that begins so, and how many bytes of it these are.
    string: u32,
    len: u32,
    /// The next shorter end of it that is a context too.
    fallback: Context,
    /// A forbidden string that it ends with.
    ends_with: Option<u32>,
}

pub(super) struct Forbidden {
    pub strings: Vec<String>,
    /// By context.
    beginnings: Vec<Beginning>,
    /// The edges of the tree, and every other step that has been worked out.
    steps: HashMap<(Context, char), Context>,
}

impl Forbidden {
    pub fn new(strings: Vec<String>) -> Self {
        let mut this =
            Self { strings: vec![], beginnings: vec![Beginning::default()], steps: HashMap::new() };
        let mut growing: Vec<_> =
            (0..).zip(&strings).map(|(number, it)| (number, it.chars(), NO_CONTEXT)).collect();
        // All strings grow a character at a time, since a fallback is shorter than its context.
        while !growing.is_empty() {
            growing.retain_mut(|(string, rest, context)| {
                let Some(character) = rest.next() else { return false };
                *context = this.child(*context, character, *string);
                true
            });
            for (string, _, context) in growing.iter().filter(|it| it.1.as_str().is_empty()) {
                this.beginnings[*context as usize].ends_with = Some(*string);
            }
        }
        Self { strings, ..this }
    }

    /// The node for a context and one more character, which `string` begins with.
    fn child(&mut self, parent: Context, character: char, string: u32) -> Context {
        if let Some(&child) = self.steps.get(&(parent, character)) {
            return child;
        }
        let Beginning { len, fallback, .. } = self.beginnings[parent as usize];
        let fallback =
            if parent == NO_CONTEXT { NO_CONTEXT } else { self.next(fallback, character) };
        let ends_with = self.beginnings[fallback as usize].ends_with;
        let (child, len) = (self.beginnings.len() as Context, len + character.len_utf8() as u32);
        self.beginnings.push(Beginning { string, len, fallback, ends_with });
        self.steps.insert((parent, character), child);
        child
    }

    fn next(&self, mut context: Context, character: char) -> Context {
        loop {
            match self.steps.get(&(context, character)) {
                Some(&next) => return next,
                None if context == NO_CONTEXT => return NO_CONTEXT,
                None => context = self.beginnings[context as usize].fallback,
            }
        }
    }

    /// The context after some more characters, or the number of a forbidden string that they end.
    pub fn after(
        &mut self,
        context: Context,
        text: impl Iterator<Item = char>,
    ) -> Result<Context, u32> {
        text.into_iter().try_fold(context, |context, character| {
            let next = self.next(context, character);
            // Longer contexts that fall back to this one can then stop here.
            if next != NO_CONTEXT || self.beginnings[context as usize].fallback != NO_CONTEXT {
                self.steps.insert((context, character), next);
            }
            self.beginnings[next as usize].ends_with.map_or(Ok(next), Err)
        })
    }

    pub fn text_of(&self, context: Context) -> &str {
        let Beginning { string, len, .. } = self.beginnings[context as usize];
        self.strings.get(string as usize).map_or("", |string| &string[..len as usize])
    }
}
