//! Descriptions such as `rll:2,7`, which name a built-in alphabet.

use std::str::FromStr;

use super::{
    built_in::{KINDS, Kind},
    definition::Alphabet,
    sign::MAX_SIGNS,
};
use crate::{Decimal, Error, Result, error::quoted};

/// How many names are suggested in place of an unknown one.
const SUGGESTIONS: usize = 3;

impl Alphabet {
    /// Letters `a`, `b` and so on, of these costs: the same as parsing `costs:` and the list.
    ///
    /// ```
    /// use ulcz::Alphabet;
    ///
    /// assert_eq!(Alphabet::from_costs([560, 1690])?, "costs:560,1690".parse()?);
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn from_costs(costs: impl IntoIterator<Item: Into<Decimal>>) -> Result<Self> {
        let costs = costs.into_iter().take(MAX_SIGNS + 1).map(|cost| cost.into().to_string());
        format!("costs:{}", costs.collect::<Vec<_>>().join(",")).parse()
    }

    pub(crate) fn binary() -> Self {
        parse("binary").expect("a built-in alphabet is valid")
    }

    /// The alphabet of the codes that `compress` builds. With memory that is bits, which are then
    /// shaped: words that all return to one state can cost far more.
    pub(crate) fn for_tables(&self) -> Self {
        if self.has_memory() { Self::binary() } else { self.clone() }
    }
}

/// `telegraph`.
impl Default for Alphabet {
    fn default() -> Self {
        parse("telegraph").expect("a built-in alphabet is valid")
    }
}

impl FromStr for Alphabet {
    type Err = Error;

    fn from_str(description: &str) -> Result<Self> {
        parse(description)
    }
}

fn parse(description: &str) -> Result<Alphabet> {
    let (name, arguments) = match description.split_once(':') {
        Some((name, arguments)) => (name.trim(), Some(arguments)),
        None => (description.trim(), None),
    };
    let lowered = name.to_lowercase();
    let Some(kind) = KINDS.iter().find(|kind| kind.name() == lowered) else {
        return Err(unknown(name, arguments.is_some()));
    };
    // In a set of characters, spaces and commas are characters like any other.
    let is_verbatim = kind.name() == "chars";
    let arguments = arguments.map(|it| if is_verbatim { it } else { it.trim_end() });
    let draft = match (arguments, kind.example.contains(':')) {
        (Some(arguments), _) if arguments.contains(char::is_control) => {
            Err("the description holds a control character".into())
        }
        (None, true) => Err(format!("{name} needs arguments after a colon")),
        (Some(_), false) => Err(format!("{name} takes no arguments")),
        _ => (kind.draft)(arguments.unwrap_or_default()),
    };
    let tidy_name = match arguments {
        None => lowered,
        Some(set) if is_verbatim => format!("{lowered}:{set}"),
        Some(list) => {
            let items: Vec<_> = list.split(',').map(str::trim).collect();
            format!("{lowered}:{}", items.join(","))
        }
    };
    draft
        .and_then(|draft| draft.finish(tidy_name, None))
        .map_err(|cause| Error::Alphabet { cause, example: kind.example.into() })
}

/// The error for a name that no alphabet has. It suggests the nearest that do.
fn unknown(name: &str, has_arguments: bool) -> Error {
    let lowered = name.to_lowercase();
    let is_bare_list = name.contains(',') && !has_arguments && !lowered.starts_with("rll");
    let meant = if is_bare_list { "costs" } else { &lowered };
    let distance = |kind: &&Kind| {
        let is_part =
            meant.len() > 1 && (kind.name().contains(meant) || meant.contains(kind.name()));
        let edits = edit_distance(kind.name(), meant);
        // As a share of the longer name, or short names would be near to everything.
        (!is_part && edits > 1, 100 * edits / kind.name().len().max(meant.len()))
    };
    let mut nearest: Vec<_> = KINDS.iter().collect();
    nearest.sort_by_key(distance);
    let names: Vec<_> = nearest.iter().take(SUGGESTIONS).map(|kind| kind.name()).collect();
    Error::Alphabet {
        cause: format!(
            "there is no alphabet {} (the nearest are {})",
            quoted(name),
            names.join(", ")
        ),
        example: nearest[0].example.into(),
    }
}

/// Levenshtein's distance.
fn edit_distance(known: &str, typed: &str) -> usize {
    let mut row: Vec<_> = (0..=known.len()).collect();
    for typed in typed.bytes().take(64) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, known) in known.bytes().enumerate() {
            let best = (diagonal + usize::from(known != typed)).min(row[at].min(row[at + 1]) + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row[known.len()]
}
