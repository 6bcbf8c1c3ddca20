//! `ulcz code` and its formats.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub const HOSTILE: [&str; 14] = [
    "\"",
    "*/",
    "/*",
    "a\nb",
    "=1+1",
    "-2",
    "@x",
    "'",
    "\\",
    "??/",
    "\u{0}001",
    "é\u{1b}[2J",
    "&lt;",
    "ulcz_\\N",
];

pub fn hostile_table() -> Sandbox {
    let sandbox = Sandbox::new();
    let members: Vec<_> = (0..)
        .zip(HOSTILE)
        .map(|(weight, symbol)| format!("{}: {}", json!(symbol), weight * weight))
        .collect();
    sandbox.write("weights", format!("{{{}}}", members.join(",")));
    sandbox
}

pub fn column(code: &Value, key: &str) -> Vec<Value> {
    code["codewords"].as_array().unwrap().iter().map(|codeword| codeword[key].clone()).collect()
}

#[test]
fn json_has_the_words_in_the_alphabets_given_order() {
    let code = Sandbox::new()
        .json("printf 'x,0.5\\ny,0.3\\nz,0' | ulcz code - -a costs:long=2.5,short=1 --format json");
    assert_eq!(column(&code, "letters"), [json!([1]), json!([0, 1]), json!([0, 0])]);
    assert_eq!(column(&code, "word"), ["short", "longshort", "longlong"]);
    assert_eq!(
        (&code["cost"], &code["lower_bound"], &code["optimal"]),
        (&json!(1.55), &json!(1.55), &json!(true))
    );
}

#[test]
fn a_sample_gives_the_code_that_compress_finds() {
    let sandbox = Sandbox::new();
    let cost = |command: &str| {
        sandbox.json(&format!("ulcz {command} -a one-ended --symbols utf8"))["cost"].clone()
    };
    assert_eq!(
        cost("code --sample fixtures/greeting.txt --format json"),
        cost("stats fixtures/greeting.txt --json")
    );
}

#[test]
fn symbols_stay_text_in_json_csv_and_the_table() {
    let sandbox = hostile_table();
    let code = sandbox.json("ulcz code weights --format json");
    assert_eq!(column(&code, "symbol"), HOSTILE);
    assert_eq!(sandbox.json("ulcz code weights --format csv | ulcz code - --format json"), code);

    let table = sandbox.ok("ulcz code weights --format csv -a 'costs:=cmd=1,+x=2'");
    let rows: Vec<_> =
        csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), HOSTILE.len());
    assert!(rows.iter().flatten().all(|cell| !cell.starts_with(['=', '+', '-', '@'])));

    let printed = sandbox.ok("ulcz code weights");
    assert!(printed.contains("a\\nb") && !printed.contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn symbols_stay_text_in_graphviz() {
    let graph = hostile_table().ok("ulcz code weights --format dot");
    for label in [r#""\"\n"#, r#""\\\n"#, r#""a\\nb\n"#, r#""&amp;lt;\n"#, r#""ulcz_\\N\n"#] {
        assert!(graph.contains(&format!("label={label}")), "{label} in {graph}");
    }
    assert_eq!(graph.matches(" -> s").count(), HOSTILE.len());
}

#[test]
fn graphviz_edges_show_their_costs() {
    let graph =
        Sandbox::new().ok("printf 'x,5\\ny,3' | ulcz code - -a costs:L=2.5,s=1 --format dot");
    assert!(graph.contains("n0 -> s1 [label=\" L (2.5)\"];\n  n0 -> s0 [label=\" s (1)\"];"));
}

#[test]
fn the_table_has_the_guarantees_that_stats_shows() {
    let sandbox = Sandbox::new();
    let guarantees = |command: &str| {
        let printed = sandbox.ok(&format!("ulcz {command} -a rll:2,7 --builder golin-li"));
        printed.split_once("\nguarantees").unwrap().1.to_owned()
    };
    assert_eq!(guarantees("code --sample in"), guarantees("stats in"));
}

#[test]
fn no_cost_is_infinitely_far_above_a_bound_of_zero() {
    let sandbox = Sandbox::new();
    let printed = sandbox.ok("exec 2>&1; printf aaaa > same
        for format in table svg; do ulcz code --sample same --format $format; done
        ulcz code --sample same --compare
        ulcz compress same --method raw; ulcz stats same.ulc --compare");
    assert!(printed.contains("4, 4 above the entropy bound"), "{printed}");
    assert!(!printed.contains("inf") && !printed.contains("NaN"), "{printed}");
}

#[test]
fn a_name_that_promises_another_format_is_pointed_out() {
    let warning = |arguments: &str| {
        Sandbox::new().ok(&format!("ulcz code fixtures/remote.csv {arguments} 2>&1"))
    };
    assert!(warning("-o code.h").contains("give --format c"));
    assert!(warning("--format dot -o tree.svg").contains("give --format svg"));
    for arguments in ["--format c -o code.h", "-o code.txt", "-qo code.json"] {
        assert_eq!(warning(arguments), "");
    }
}

#[test]
fn words_are_not_all_held_at_once() {
    // These words have 32 million letters in all, and the limit is 24 MiB.
    let size = Sandbox::new().ok("seq 8000 | sed 's/.*/s&,1/' > equal
        ulimit -d 24576
        ulcz code equal -a costs:1,1000000 --effort 0 | wc -c");
    assert!(size.trim().parse::<u64>().unwrap() > 32_000_000);
}

#[test]
fn a_first_row_that_is_only_guessed_to_be_a_title_is_pointed_out() {
    let warning =
        |table: &str| Sandbox::new().run(&format!("printf '{table}' | ulcz code -")).stderr;
    assert!(warning("volume up,\\nstop,20").contains("line 1 was taken as a title"));
    assert!(warning("play,TBD\\nstop,20").contains("line 1 was taken as a title"));
    assert_eq!(warning("Keys\\nsymbol,weight\\nstop,20"), "");
}

#[test]
fn a_bad_table_names_file_line_and_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("weights.csv", "a,1\nb,-1\n");
    sandbox.fails(
        "ulcz code weights.csv",
        1,
        "weights.csv: line 2: the weight \"-1\" of \"b\" is negative",
    );
    sandbox.fails("truncate -s 300M vast; ulcz code vast", 1, "over the limit of 256 MiB");
}

#[test]
fn columns_are_named_by_title_or_number() {
    let sandbox = Sandbox::new();
    sandbox.write("table", "Letter;Dutch;Polish\ne;18,9%;7,9%\nn;10,0%;5,5%\n");
    assert!(sandbox.run("ulcz code table").stderr.contains("column 2 (\"Dutch\")"));
    for columns in ["Letter,Polish", "1,3"] {
        let code = sandbox.json(&format!("ulcz code table --columns {columns} --format json"));
        assert_eq!(column(&code, "weight"), [0.079, 0.055]);
    }
    sandbox.fails("ulcz code table --columns Letter,Czech", 1, "not two of its columns");
    sandbox.fails("ulcz code table --columns 2", 2, "two different columns");
}

#[test]
fn csv_comes_back_as_it_left() {
    let sandbox = Sandbox::new();
    let symbols = ["", " ", "\t", "\r", "\n", "\r\n", " a ", "\u{a0}", "a,1,1,1,1\nb", "# x", "--"];
    let members = symbols.map(|symbol| format!("{}: 1", json!(symbol))).join(",");
    sandbox.write("odd", format!("{{{members}, \"tiny\": 1.5e-390, \"Total\": 11}}"));
    sandbox.write("bytes", (0..=255).collect::<Vec<u8>>());
    for source in ["odd", "--sample bytes", "--sample fixtures/greeting.txt --symbols utf8"] {
        sandbox.ok(&format!(
            "ulcz code -q {source} --format csv -fo first
            ulcz code first --format csv 2>&1 | cmp - first"
        ));
    }
    assert!(sandbox.ok("ulcz code odd --format json").contains("\"weight\":15e-391,"));
}
