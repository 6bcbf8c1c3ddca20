//! A report for reading.

use std::io::{self, Write};

use ulcz::{Method, Report, SymbolRow, TableRange};

use crate::print::{
    self,
    Align::{Left, Right},
};

const SEVERAL_TABLES: &str = "\
Each figure above is a sum over these tables. \"Optimal\" means that no prefix-free code is cheaper
for a table's own bytes. It does not say that the tables start at the best places.";

pub fn write(out: &mut impl Write, report: &Report, subject: &str) -> io::Result<()> {
    let Report { cost, lower_bound, method, normalized_redundancy, .. } = *report;
    let unit = if report.symbol_kind == ulcz::Symbols::Bytes {
        String::new()
    } else {
        format!("{} symbols, ", report.symbols)
    };
    let overhead = match report.repair {
        Some(_) => "header, table, checksum and repair",
        None => "header, table and checksum",
    };
    let mut fields = vec![
        ("report on", subject.into()),
        (
            "alphabet",
            format!(
                "{}, {} bits per unit of cost",
                report.alphabet,
                print::number(report.capacity)
            ),
        ),
        (
            "method",
            report
                .builder
                .map_or(method.to_string(), |builder| format!("{method}, {builder} builder")),
        ),
        (
            "input",
            format!("{} bytes, {unit}{} distinct", report.input_bytes, report.distinct_symbols),
        ),
        ("entropy", format!("{:.6} bits per symbol", report.entropy)),
        ("entropy bound", print::number(report.entropy_bound)),
        (
            "cost",
            format!("{cost}, {} the entropy bound", print::relative(cost, report.entropy_bound)),
        ),
        ("overhead", format!("{} for {overhead}", report.overhead_cost)),
        ("total cost", report.total_cost.to_string()),
        (
            "redundancy",
            format!("{:.6} per symbol, or {normalized_redundancy:.6} bits", report.redundancy),
        ),
    ];
    if let Some(repair) = &report.repair {
        let carried = repair.carried_bytes;
        fields.push(("repair", format!("{carried} bytes in {}", print::protection(repair))));
        fields.extend(repair.mended.as_ref().map(|mended| ("received", mended.to_string())));
    } else if method == Method::Prefix {
        fields.push(("lower bound", print::proof(cost, lower_bound, report.optimal)));
    }
    fields.extend(print::guarantees(&report.bounds));
    print::fields(out, fields)?;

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
