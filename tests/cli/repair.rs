//! Repair as users ask for it, and its golden files.

use std::fs;

use crate::sandbox::{Sandbox, project};

/// Runs a command in `fixtures`, and returns what it writes.
fn output(sandbox: &Sandbox, command: &str) -> Vec<u8> {
    sandbox.ok(&format!("(cd fixtures; ulcz {command}) > out"));
    sandbox.read("out")
}

#[test]
fn golden_files_are_read_and_written_again() {
    let (sandbox, golden) = (Sandbox::new(), project().join("fixtures/golden/repair"));
    let mut listed = vec!["README.md".to_owned()];
    for (table, write, read) in
        [("cases.tsv", "compress -c", "decompress -c"), ("lines.tsv", "send", "receive")]
    {
        for case in fs::read_to_string(golden.join(table)).unwrap().lines().skip(1) {
            let [file, source, state, options] = case.split('\t').collect::<Vec<_>>()[..] else {
                panic!("{case}")
            };
            let back = output(&sandbox, &format!("{read} golden/repair/{file} {options}"));
            assert!(back == sandbox.read(&format!("fixtures/{source}")), "{file}");
            if state == "clean" {
                let again = output(&sandbox, &format!("{write} {source} {options}"));
                assert!(again == fs::read(golden.join(file)).unwrap(), "{file}");
            }
            listed.push(file.into());
        }
        listed.push(table.into());
    }
    assert_eq!(listed.len(), fs::read_dir(golden).unwrap().count(), "a file is in no table");
}

#[test]
fn stats_and_test_tell_the_cost_and_what_was_mended() {
    let (sandbox, options) = (Sandbox::new(), "-a telegraph --repair 1% --loss 5%");
    sandbox
        .ok(&format!("ulcz compress in sent {options}; sed 's/./?/500; s/.//3000' sent > heard"));
    let text = String::from_utf8(sandbox.read("sent")).unwrap();
    let planned = sandbox.json(&format!("ulcz stats in {options} --json"));
    let cost = text.trim_end().len() + text.matches('-').count();
    assert_eq!(planned["total_cost"], cost);
    let figure = |key: &str| planned["repair"][key].as_f64().unwrap();
    let share = 8.0 * figure("carried_bytes") / (cost as f64 * 0.694242);
    assert!((figure("share_of_capacity") - share).abs() < 1e-5);

    let received = sandbox.json(&format!("ulcz stats heard --received {options} --json"));
    assert_eq!(received["total_cost"], cost);
    assert_eq!(received["repair"]["mended"]["letters_lost"], 1);
    let untold = sandbox.json("ulcz stats heard --received -a telegraph --repair 1% --json");
    assert_eq!(untold["repair"]["packets"], planned["repair"]["packets"]);
    assert!((untold["total_cost"].as_f64().unwrap() / cost as f64 - 1.0).abs() < 0.01);
    let said = sandbox.ok(&format!("ulcz test heard {options} 2>&1"));
    assert!(said.contains("mended 1 wrong, 1 lost and 0 extra letters"), "{said}");
    assert!(sandbox.ok("ulcz stats in -a dna:3 --strand 150").contains("bits a base"));
}

#[test]
fn a_failure_leaves_no_file_and_says_what_to_do() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz compress in pool -a dna:3 --strand 150; head -n 40 pool > some");
    sandbox.fails("ulcz decompress some out -a dna:3 --strand 150", 1, "found 20 strands, and it");
    sandbox.fails("printf '@a\\nACGT\\n+\\nIIII\\n' | ulcz test - -a dna:3", 1, "--strand");
    sandbox.fails("gzip < pool | ulcz test - -a dna:3", 1, "--strand");
    assert_eq!(sandbox.new_files(), ["pool", "some"]);
}

#[test]
fn contradictions_are_wrong_usage() {
    let sandbox = Sandbox::new();
    for (options, message) in [
        ("--repair 1% --format ulc", "not for a .ulc file"),
        ("--repair 6%", "from 0.1% to 5%"),
        ("--loss 10%", "--loss needs"),
        ("--strand 150", "strands need dna"),
        ("-a dna:3 --gc 40-60", "--strand"),
        ("-a dna:3 --strand 150 --primers ACGT", "FWD,REV"),
        ("-a dna:3 --strand 150 --avoid GGTCTC,CA", "avoiding CA"),
    ] {
        sandbox.fails(&format!("ulcz compress in out {options}"), 2, message);
    }
    assert!(sandbox.new_files().is_empty());
}
