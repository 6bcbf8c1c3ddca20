//! A code as a Graphviz tree.

use std::io::{self, Write};

use ulcz::{Entry, Listing};

use super::branches::{self, Target};
use crate::print;

pub fn write(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    writeln!(out, "digraph code {{\n  ordering=out;\n  node [shape=point];")?;
    for (number, Entry { symbol, weight, codeword, .. }) in listing.entries().enumerate() {
        let label = format!("{}\\nweight {weight}\\ncost {}", escape(symbol), codeword.cost);
        writeln!(out, "  s{number} [shape=box, label=\"{label}\"];")?;
    }
    let nodes = branches::of(listing.code());
    let highest =
        nodes.iter().flat_map(|node| node.keys()).max().map_or(0, |&letter| letter as usize);
    let letters = listing.code().alphabet().letters(highest + 1);
    for (from, node) in nodes.iter().enumerate() {
        for (&letter, target) in node {
            let label = letters
                .get(letter as usize)
                .map_or(letter.to_string(), |letter| escape(&letter.name));
            match target {
                Target::Node(to) => writeln!(out, "  n{from} -> n{to} [label=\" {label}\"];")?,
                Target::Symbol(to) => writeln!(out, "  n{from} -> s{to} [label=\" {label}\"];")?,
            }
        }
    }
    writeln!(out, "}}")
}

/// Graphviz gives meaning to backslashes and to HTML entities, even in quotes.
fn escape(text: &str) -> String {
    print::cell(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
