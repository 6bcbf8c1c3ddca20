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
    assert!(said.contains("corrected 1 substitution, 1 deletion and 0 insertions"), "{said}");
    assert!(sandbox.ok("ulcz stats in -a dna:3 --strand 150").contains("bits per base"));
}

#[test]
fn a_failure_leaves_no_file_and_says_what_to_do() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz compress in pool -a dna:3 --strand 150; head -n 40 pool > some");
    sandbox.fails("ulcz decompress some out -a dna:3 --strand 150", 1, "found 20 strands, but");
    sandbox.fails("printf '@a\\nACGT\\n+\\nIIII\\n' | ulcz test - -a dna:3", 1, "--strand");
    sandbox.fails("ulcz decompress some out", 1, "written with -a dna:3 --strand 150 --repair 1%");
    assert_eq!(sandbox.new_files(), ["pool", "some"]);
}

#[test]
fn missing_options_are_worked_out_and_said() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz compress in sent -a morse --repair 2%; sed 's/./Q/300' sent > noisy
        ulcz compress in pool -a dna:2 --strand 120 --repair 3%; gzip < pool > reads.gz");
    let pool = "found the options -a dna:2 --strand 120 --repair 3%\n";
    for (input, found) in [
        ("noisy -a morse", "found the options --repair 2%\n"),
        ("reads.gz", pool),
        ("pool -a dna:2", pool),
        ("pool --strand 120", pool),
        ("pool -a dna:2 --repair 3%", pool),
    ] {
        for command in ["decompress -fo out", "test", "stats --received"] {
            let said = sandbox.ok(&format!("ulcz {command} {input} 2>&1"));
            assert!(said.contains(found), "{command} {input}: {said}");
        }
        assert!(sandbox.read("out") == sandbox.read("in"), "{input}");
    }
    let report = sandbox.json("ulcz stats -q --received noisy -a morse --json");
    assert_eq!(report["repair"]["mended"]["detected"], "--repair 2%");
    assert!(!sandbox.ok("ulcz test pool -a dna:2 --strand 120 --repair 3% 2>&1").contains("found"));
    assert!(sandbox.ok("ulcz decompress --rm reads.gz back 2>&1; ls reads.gz").contains("kept"));
}

#[test]
fn several_files_of_reads_are_one_pool_and_none_is_overwritten() {
    let sandbox = Sandbox::new();
    // No file is enough alone. The first is cut short, and the second has no last line break.
    sandbox.ok("ulcz compress in pool -a dna:3 --strand 150; split -n r/3 <(paste - - < pool) part
        (tr '\t' '\n' < partaa; seq 999) | gzip | head -c -50 > R1.gz
        cut -f2 partab | head -c -1 > R2; tr '\t' '\n' < partac | gzip > R3.gz; cp R3.gz was");
    let said = sandbox.ok("ulcz decompress R1.gz R2 R3.gz -o out 2>&1; cmp out in");
    assert!(
        said.contains("warning: a gzip file is cut short") && said.contains("rebuilt 0"),
        "{said}"
    );
    sandbox.ok("ulcz decompress -c R2 - R1.gz -a dna:3 --strand 150 < R3.gz | cmp - in");
    sandbox.fails("ulcz decompress in in -c -a morse", 2, "give -m");
    sandbox.fails("ulcz decompress R1.gz R2 missing -o other", 1, "missing");
    sandbox.fails("ulcz decompress R1.gz R2 R3.gz -fo R3.gz", 1, "the same file");
    for arguments in ["-f pool R3.gz", "-f pool R3.gz -a dna:3 --strand 150", "-f - R3.gz < pool"] {
        sandbox.fails(&format!("ulcz decompress {arguments}"), 1, "give it as -fo OUT");
    }
    sandbox.fails("cp in R.fq.zst; ulcz decompress -f pool R.fq.zst", 1, "already exists");
    sandbox.ok("cmp R3.gz was; ulcz decompress pool -fo R3.gz; cmp R3.gz in
        ulcz decompress -f pool out; ulcz compress R2; ulcz decompress -f R2.ulc R2");
}

#[test]
fn a_junk_read_repeated_a_million_times_takes_little_memory() {
    let read = "GATTACACCGTA".repeat(25);
    Sandbox::new().fails(
        &format!("yes {read} | head -n 1000000 | (ulimit -v 131072; ulcz test - -T1 -a dna:3 --strand 300)"),
        1,
        "reads given: 1000000",
    );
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
        ("-a dna:3 --strand 150 --avoid GGTCTC,CA", "--avoid CA"),
    ] {
        sandbox.fails(&format!("ulcz compress in out {options}"), 2, message);
    }
    assert!(sandbox.new_files().is_empty());
}
