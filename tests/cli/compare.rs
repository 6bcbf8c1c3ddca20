//! `--compare`, on `code` and `stats`.

mod limits_and_books;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn each(report: &Value, key: &str) -> Vec<Value> {
    report["comparison"]["rows"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

/// The cells of the row that starts with this name.
fn cells<'a>(table: &'a str, name: &str) -> Vec<&'a str> {
    let row = table.lines().find(|line| line.starts_with(&format!("{name}  "))).unwrap();
    row.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

#[test]
fn each_row_is_what_that_builder_gives() {
    let sandbox = Sandbox::new();
    let code = sandbox.json("ulcz code --sample in -a costs:1,2,5 --compare --format json");
    let names = ["optimal", "golin-li", "mehlhorn", "alphabetic", "huffman"];
    assert_eq!(each(&code, "name"), names);
    for (name, cost) in names[..4].iter().zip(each(&code, "cost")) {
        let alone = format!("ulcz code --sample in -a costs:1,2,5 --builder {name} --format json");
        assert_eq!(sandbox.json(&alone)["cost"], cost, "{name}");
    }
    let stats = sandbox.json("ulcz stats in -a costs:1,2,5 --compare --json");
    for key in ["cost", "percent_above_entropy", "percent_above_optimum", "guarantee"] {
        assert_eq!(each(&stats, key), each(&code, key), "{key}");
    }
}

#[test]
fn the_table_has_the_papers_example() {
    let sandbox = Sandbox::new();
    sandbox.write("sample", "aabbcd");
    for command in ["code --sample sample", "stats sample"] {
        let table = sandbox.ok(&format!("ulcz {command} -a costs:1,3 --compare"));
        assert_eq!(cells(&table, "optimal")[1..5], ["21", "0.62%", "0.00%", "0.0118"]);
        assert_eq!(cells(&table, "golin-li")[1..5], ["22", "5.41%", "4.76%", "0.1037"]);
        assert_eq!(cells(&table, "golin-li")[6], "2.8848, by Golin and Li's Theorem 2");
        assert_eq!(cells(&table, "huffman")[6], "none");
    }
}

#[test]
fn a_builder_that_does_not_fit_and_a_missing_proof_are_explained() {
    let sandbox = Sandbox::new();
    let table = sandbox.ok("ulcz code --sample in -a one-ended --compare");
    assert_eq!(cells(&table, "mehlhorn")[1..], ["-"; 6]);
    assert!(table.contains("the mehlhorn builder needs a finite alphabet"), "{table}");
    let code = sandbox.json("ulcz code --sample in -a one-ended --compare --format json");
    assert_eq!(each(&code, "cost")[2], json!(null));

    // Costs with this many digits are rounded, so no effort gives a proof.
    let table = sandbox.ok("ulcz stats in -a costs:1,2.0000000000001 --effort 0 --compare");
    assert!(table.contains("over lower bound") && table.contains("is not proved"), "{table}");
}

#[test]
fn it_needs_a_format_with_room_for_it() {
    let sandbox = Sandbox::new();
    sandbox.fails("ulcz code --sample in --compare --format c", 2, "--format table or json");
    sandbox.ok("ulcz code --sample in --compare --format json -o book.json
        ulcz compress in - --codebook book.json | ulcz decompress --codebook book.json | cmp - in");
}
