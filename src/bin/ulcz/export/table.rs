//! A code as a table for reading.

use std::io::{self, Write};

use ulcz::{Entry, Listing};

use crate::print::{
    self,
    Align::{Left, Right},
};

pub fn write(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    let row = |Entry { symbol, weight, codeword, .. }| {
        [
            print::cell(symbol),
            weight.to_string(),
            codeword.cost.to_string(),
            print::cell(&codeword.word),
        ]
    };
    let titles = ["symbol", "weight", "cost", "word"].map(String::from);
    let rows: Vec<_> = [titles].into_iter().chain(listing.entries().map(row)).collect();
    print::columns(out, [Left, Right, Right, Left], &rows)?;
    writeln!(out)?;

    let code = listing.code();
    let (cost, bound) = (code.cost(), code.entropy_bound());
    let fields = vec![
        ("alphabet", format!("{}, {} builder", code.alphabet(), code.builder())),
        ("entropy bound", print::number(bound)),
        ("cost", format!("{cost}, {} the entropy bound", print::relative(cost, bound))),
        ("lower bound", print::proof(cost, code.lower_bound(), code.is_optimal())),
    ];
    print::fields(out, fields)
}
