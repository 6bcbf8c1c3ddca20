//! A code as a table for reading.

use std::io::{self, Write};

use ulcz::{Code, Comparison, Decimal, Entry, Listing};

use crate::print::{
    self,
    Align::{Left, Right},
    Grid,
};

pub fn write(
    out: &mut impl Write,
    listing: &Listing,
    comparison: Option<&Comparison>,
) -> io::Result<()> {
    write_words(out, listing)?;
    writeln!(out)?;

    let code = listing.code();
    let (cost, bound) = (code.cost(), code.entropy_bound());
    let mut fields = vec![
        ("alphabet", format!("{}, {} builder", code.alphabet(), code.builder())),
        ("entropy bound", print::number(bound)),
        ("cost", format!("{cost}, {} the entropy bound", print::relative(cost, bound))),
    ];
    let mut proof = print::proof(cost, code.lower_bound(), code.is_optimal());
    if let Some(max_cost) = code.max_cost() {
        fields.push(("max cost", price_of_limit(code, max_cost)));
        proof += " under that limit";
    }
    fields.push(("lower bound", proof));
    if code.alphabet().has_memory() {
        fields.push(("", "among codes whose words all begin and end in the home state".into()));
    }
    // They say how far from the best a code can be, so they add nothing to a proof.
    if !code.is_optimal() {
        fields.extend(print::guarantees(&code.bounds()));
    }
    print::fields(out, fields)?;

    if let Some(comparison) = comparison {
        writeln!(out)?;
        print::comparison(out, comparison)?;
    }
    Ok(())
}

fn price_of_limit(code: &Code, max_cost: Decimal) -> String {
    let uncapped = code.uncapped_cost();
    if code.cost() == uncapped {
        return format!("{max_cost} a word, which adds nothing to the cost");
    }
    let excess = print::relative(code.cost(), uncapped.to_f64());
    format!(
        "{max_cost} a word, which puts the cost {excess} the {uncapped} of a code with no limit"
    )
}

/// The words together can be far larger than the code, so only one is held at a time. They stand
/// last, where their width does not matter.
fn write_words(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    let row = |symbol: &str, weight: Decimal, cost: Decimal, word: &str| {
        [print::cell(symbol), weight.to_string(), cost.to_string(), print::cell(word)]
    };
    let titles = ["symbol", "weight", "cost", "word"].map(String::from);
    let unspelled = (listing.weights().iter().zip(listing.word_costs()))
        .map(|((symbol, weight), cost)| row(symbol, weight, cost, ""));
    let grid = Grid::fitting([Left, Right, Right, Left], unspelled.chain([titles.clone()]));
    grid.write(out, &titles)?;
    listing.entries().try_for_each(|Entry { symbol, weight, codeword, .. }| {
        grid.write(out, &row(symbol, weight, codeword.cost, &codeword.word))
    })
}
