//! A code as a Graphviz tree.

use std::io::{self, Write};

use ulcz::Listing;

use super::branches::{Branches, Target};
use crate::print;

pub fn write(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    writeln!(out, "digraph code {{\n  ordering=out;\n  node [shape=point];")?;
    let leaves = listing.weights().iter().zip(listing.word_costs());
    for (number, ((symbol, weight), cost)) in leaves.enumerate() {
        let label = format!("{}\\nweight {weight}\\ncost {cost}", escape(symbol));
        writeln!(out, "  s{number} [shape=box, label=\"{label}\"];")?;
    }
    let branches = Branches::of(listing.code());
    let labels: Vec<_> = (listing.letters().take(branches.letter_count()))
        .map(|letter| format!(" {} ({})", escape(&letter.name), letter.cost))
        .collect();
    for (from, letter, target) in branches.edges() {
        let to = match target {
            Target::Node(node) => format!("n{node}"),
            Target::Symbol(symbol) => format!("s{symbol}"),
        };
        writeln!(out, "  n{from} -> {to} [label=\"{}\"];", labels[letter])?;
    }
    writeln!(out, "}}")
}

/// Graphviz gives meaning to backslashes and to HTML entities, even in quotes.
fn escape(text: &str) -> String {
    print::cell(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
