//! A report for reading.

use std::io::{self, Write};

use ulcz::{Method, Report, SymbolRow, Symbols, TableRange};

use crate::print::{
    self,
    Align::{Left, Right},
};

const SEVERAL_TABLES: &str = "\
Each figure above is a sum over these tables. \"Optimal\" means that no prefix-free code is cheaper
for a table's own bytes. It does not say that the tables start at the best places.";

const CODE_FOR_BITS: &str = "\
The prefix code is built for bits, which are then turned into this channel's letters. So nothing is
proved about prefix codes over the letters themselves.";

pub fn write(out: &mut impl Write, report: &Report, subject: &str) -> io::Result<()> {
    let mut fields = vec![("report on", subject.into())];
    fields.extend(totals(report));
    fields.extend(bounds(report));
    if let Some(repair) = &report.repair {
        let carried = repair.carried_bytes;
        fields.push(("repair", format!("{carried} bytes in {}", print::protection(repair))));
        fields.extend(repair.mended.as_ref().map(|mended| ("received", mended.to_string())));
    }
    print::fields(out, fields)?;

    if report.codes_bits {
        writeln!(out, "\n{CODE_FOR_BITS}")?;
    }
    if let Some(note) = &report.note {
        writeln!(out, "\n{}", note.replace(". ", ".\n"))?;
    }
    if let Some(tables) = &report.tables {
        write_ranges(out, tables)?;
    }
    if let Some(comparison) = &report.comparison {
        writeln!(out)?;
        if report.tables.is_some() {
            writeln!(out, "With one table for the whole input:")?;
        }
        print::comparison(out, comparison)?;
    }
    let rows = report.table.as_deref().unwrap_or_default();
    for section in rows.chunk_by(|a, b| a.section == b.section) {
        writeln!(out)?;
        if section.len() < rows.len() {
            writeln!(out, "section {}", section[0].section + 1)?;
        }
        write_symbols(out, section)?;
    }
    Ok(())
}

/// What was coded, how, and what that costs.
fn totals(report: &Report) -> [(&'static str, String); 6] {
    let Report { alphabet, method, cost, total_cost, distinct_symbols, .. } = report;
    let capacity = print::number(report.capacity);
    let builder = report.builder.map(|builder| format!(", {builder} builder")).unwrap_or_default();
    let symbols = match report.symbol_kind {
        Symbols::Bytes => String::new(),
        _ => format!("{}, ", print::count(report.symbols, "symbol")),
    };
    let saving = print::saving(report).map(|saving| format!(", {saving}")).unwrap_or_default();
    let efficiency = match report.input_bytes {
        0 => String::new(),
        _ => format!(", {}", print::efficiency(report)),
    };
    let overhead = match report.repair {
        Some(_) => "header, table, checksum and repair",
        None => "header, table and checksum",
    };
    [
        ("alphabet", format!("{alphabet}, capacity {capacity} bits per unit of cost")),
        ("method", format!("{method}{builder}")),
        (
            "input",
            format!(
                "{}, {symbols}{distinct_symbols} distinct",
                print::count(report.input_bytes, "byte")
            ),
        ),
        ("total cost", format!("{total_cost}{saving}")),
        ("cost", format!("{cost} for the data{efficiency}")),
        ("overhead", format!("{} for {overhead}", report.overhead_cost)),
    ]
}

/// What the data could cost at best.
fn bounds(report: &Report) -> Vec<(&'static str, String)> {
    let bound = print::number(report.entropy_bound);
    let mut fields = vec![
        ("entropy", format!("{:.6} bits per symbol", report.entropy)),
        ("entropy bound", format!("{bound}, the least for symbols coded one by one")),
    ];
    if matches!(report.method, Method::Prefix | Method::Ans) {
        let Report { redundancy, normalized_redundancy, .. } = report;
        let line =
            format!("{redundancy:.6} per symbol above that, or {normalized_redundancy:.6} bits");
        fields.push(("redundancy", line));
    }
    if report.method == Method::Prefix && report.repair.is_none() && !report.codes_bits {
        fields.push(("lower bound", print::proof(report.cost, report.lower_bound, report.optimal)));
    }
    if !report.optimal {
        fields.extend(print::guarantees(&report.bounds));
    }
    fields
}

fn write_symbols(out: &mut impl Write, symbols: &[SymbolRow]) -> io::Result<()> {
    let row = |SymbolRow { symbol, count, codeword, share, .. }: &SymbolRow| {
        let (cost, word) = codeword
            .as_ref()
            .map(|it| (it.cost.to_string(), print::cell(&it.word)))
            .unwrap_or_default();
        let share = share.map(|share| format!("{:.2}%", 100.0 * share)).unwrap_or_default();
        [print::cell(symbol), count.to_string(), cost, share, word]
    };
    let titles = if symbols[0].codeword.is_some() {
        ["symbol", "count", "cost", "share", "word"]
    } else {
        ["symbol", "count", "", "", ""]
    };
    let rows: Vec<_> =
        [titles.map(String::from)].into_iter().chain(symbols.iter().map(row)).collect();
    print::columns(out, [Left, Right, Right, Right, Left], &rows)
}

fn write_ranges(out: &mut impl Write, tables: &[TableRange]) -> io::Result<()> {
    let row = |table: &TableRange| {
        [
            (table.section + 1).to_string(),
            table.start.to_string(),
            (table.end - table.start).to_string(),
            table.distinct_symbols.to_string(),
            table.cost.to_string(),
            table.overhead_cost.to_string(),
            table.lower_bound.to_string(),
            if table.optimal { "proved" } else { "" }.into(),
        ]
    };
    let titles =
        ["section", "from byte", "bytes", "distinct", "cost", "overhead", "lower bound", "optimal"];
    let rows: Vec<_> =
        [titles.map(String::from)].into_iter().chain(tables.iter().map(row)).collect();
    writeln!(out)?;
    print::columns(out, [Right, Right, Right, Right, Right, Right, Right, Left], &rows)?;
    writeln!(out, "\n{SEVERAL_TABLES}")
}
