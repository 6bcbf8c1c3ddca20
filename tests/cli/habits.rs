//! What users of other compressors expect, and messages that lead the right way.

use crate::sandbox::Sandbox;

#[test]
fn without_a_command_it_is_a_filter() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz < in > a; ulcz compress -c in | cmp - a; ulcz -d < a | cmp - in
        ulcz -q -T 1 -a morse --format letters < in | ulcz -qd -amorse | cmp - in
        ulcz -dc a | cmp - in; ulcz --decompress -o b a; cmp b in; ulcz -q -T1 test a
        mkdir out; tar -I 'ulcz -q -a dna:3 --method lzma --effort 2' -cf t in
        tar -I 'ulcz -q -a dna:3 --method lzma --effort 2' -xf t -C out; cmp in out/in");
    sandbox.fails("ulcz compres in", 2, "similar subcommand");
    sandbox.fails("ulcz -a morse stats in", 2, "unexpected argument");
    sandbox.fails("ulcz < /dev/ptmx", 2, "Usage:");
}

#[test]
fn files_without_a_command_are_taken_as_zstd_takes_them() {
    let sandbox = Sandbox::new();
    sandbox.ok("cp in a; seq 99 > b; cp b c; ulcz a; ulcz -t a.ulc; ulcz -qtf < a.ulc
        ulcz b c; ulcz --test a.ulc b.ulc; ulcz -dc a.ulc b.ulc | cmp - <(cat a b)
        ulcz -c a b | ulcz -d | cmp - <(cat a b); ulcz a -c | cmp - a.ulc; ulcz - < a | cmp - a.ulc
        ulcz -zf --rm a b; test ! -e b; ulcz -d a.ulc b.ulc; cmp a in; cmp b c
        ulcz -df a.ulc b.ulc; ulcz b.ulc -t; ulcz a -o d; cmp d a.ulc");
    assert_eq!(sandbox.new_files(), ["a", "a.ulc", "b", "b.ulc", "c", "c.ulc", "d"]);
    sandbox.fails("head -c 99 a.ulc > cut.ulc; ulcz -t a.ulc cut.ulc", 1, "1 of 2 files failed");
    sandbox.fails("ulcz missing.txt", 1, "missing.txt: No such file");
    sandbox.fails("ulcz missing", 2, "no file of that name");
}

#[test]
fn a_second_file_after_an_option_is_the_output_unless_it_looks_like_an_input() {
    let sandbox = Sandbox::new();
    sandbox.ok("touch empty
        for run in 1 2; do
            ulcz -f in packed; ulcz -df packed back; ulcz -f --format letters in text
        done
        ulcz -f in empty; cmp empty packed; cmp back in; ulcz -d packed - | cmp - in");
    assert_eq!(sandbox.new_files(), ["back", "empty", "packed", "text"]);
}

#[test]
fn multiple_files_go_on_after_a_failure() {
    let sandbox = Sandbox::new();
    sandbox.fails("cp in a; cp in b; ulcz compress -m a missing b", 1, "1 of 3 files failed");
    sandbox.ok("rm a b; ulcz decompress -m a.ulc b.ulc; cmp a in; cmp b in
        ulcz compress -mc a b | ulcz -d | cmp - <(cat in in)");
    for (arguments, advice) in [
        ("a b in", "give -m"),
        ("a b -c", "give -m"),
        ("-m a b -o c", "give -c"),
        ("-mc a b --format letters", "leave out -c"),
    ] {
        sandbox.fails(&format!("ulcz compress {arguments}"), 2, advice);
    }
    let refusal = sandbox.run("ulcz compress a b").stderr;
    assert!(refusal.contains("give -m") && !refusal.contains("-f overwrites"), "{refusal}");
    sandbox.ok("cmp b in");
}

#[test]
fn rm_removes_an_input_only_when_its_output_is_a_whole_file() {
    let sandbox = Sandbox::new();
    sandbox.ok("cp in a; ulcz compress --rm a; test ! -e a; ulcz decompress --rm a.ulc; cmp a in");
    assert_eq!(sandbox.new_files(), ["a"]);
    sandbox.ok("ulcz compress --rm -c a > b; ulcz compress --rm a /dev/null; ulcz compress --rm -k a; cmp a in");
    sandbox.fails("head -c 99 b > cut.ulc; ulcz decompress --rm cut.ulc", 1, "ends too early");
    assert_eq!(sandbox.new_files(), ["a", "a.ulc", "b", "cut.ulc"]);
}

#[test]
fn output_has_its_inputs_time() {
    let sandbox = Sandbox::new();
    sandbox
        .ok("touch -d '2020-02-02 02:02:02.5' in; ulcz compress in; ulcz decompress in.ulc back");
    let time = |name| sandbox.path(name).metadata().unwrap().modified().unwrap();
    assert_eq!([time("in.ulc"), time("back")], [time("in"); 2]);
}

#[test]
fn a_name_that_promises_another_format_is_pointed_out() {
    let remark = |arguments: &str| Sandbox::new().run(&format!("ulcz {arguments}")).stderr;
    assert!(remark("compress in x.FASTA -a dna:3").contains("give --format fasta"));
    assert!(remark("compress in -o x.json").contains("suggests JSON"));
    assert!(remark("compress in x.ulc --format letters").contains("give --format ulc"));
    assert!(remark("compress in x.ulc --repair 1%").contains("suggests a .ulc file\n"));
    // The last name is one that ulcz chose itself.
    for arguments in [
        "in x.fa -a dna:3 --format fasta",
        "in x.txt --format letters",
        "in x.bin",
        "in --format letters",
    ] {
        assert!(!remark(&format!("compress {arguments}")).contains("suggests"), "{arguments}");
    }
}

#[test]
fn decimal_commas_in_costs_are_pointed_out() {
    let remark =
        |costs: &str| Sandbox::new().run(&format!("ulcz alphabets 'costs:{costs}'")).stderr;
    for costs in ["short=1,5,long=2,5", "0,5,1", "1,05,2", "1,5; 2,5", "1,5, 2,5"] {
        assert!(remark(costs).contains("a decimal is written"), "{costs}");
    }
    for costs in ["1,2,5", "1, 2, 5", "a=1,b=2", "1.5,2", "1,0.5"] {
        assert_eq!(remark(costs), "", "{costs}");
    }
}

#[test]
fn another_compressors_file_is_named() {
    let sandbox = Sandbox::new();
    sandbox.ok("gzip < in > a; printf '\\x28\\xB5\\x2F\\xFD rest' > b");
    sandbox.fails("ulcz -dc a", 1, "written by gzip");
    sandbox.fails("ulcz test b -a morse", 1, "written by zstd");
}

#[test]
fn the_summary_mentions_fitted_tables_where_they_would_save() {
    let sandbox = Sandbox::new();
    sandbox.ok("cat in in in > mixed; seq 5000 >> mixed");
    let summary = |arguments: &str| sandbox.run(&format!("ulcz compress -f {arguments}")).stderr;
    assert!(summary("mixed").contains("--tables fitted would save"));
    assert!(
        !summary("in").contains("fitted") && !summary("mixed --tables fitted").contains("would")
    );
    let report = sandbox.ok("ulcz stats mixed.ulc");
    assert!(report.contains("from byte") && report.contains("a table's own bytes"), "{report}");
}

#[test]
fn stats_describes_received_text() {
    let sandbox = Sandbox::new();
    sandbox.ok("ulcz compress in sent -a morse --format letters");
    assert_eq!(
        sandbox.json("ulcz stats sent -a morse --received --json"),
        sandbox.json("ulcz stats in -a morse --json")
    );
}

#[test]
fn no_advice_or_option_destroys_a_sequencers_reads() {
    let (sandbox, pool) = (Sandbox::new(), "-a dna:3 --strand 100");
    sandbox.ok(&format!("ulcz compress in r1 {pool}; cp r1 r2"));
    sandbox.fails(&format!("ulcz decompress r1 r2 {pool}"), 1, "join them with cat");
    sandbox.fails(&format!("ulcz decompress --rm r1 out {pool}"), 2, "may hold other files");
    assert_eq!(sandbox.new_files(), ["r1", "r2"]);
}

#[test]
fn files_that_are_not_read_as_meant_are_pointed_out() {
    let sandbox = Sandbox::new();
    sandbox.fails("touch mine.toml; ulcz stats in -a mine", 2, "must end in .toml");
    let outcome = sandbox.run("iconv -t UTF-16 in | ulcz code --sample -");
    assert!(outcome.status == Some(0) && outcome.stderr.contains("save it as UTF-8"));
}
