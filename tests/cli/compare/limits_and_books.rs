//! `code --max-cost`, and `code` on a codebook.

use crate::sandbox::Sandbox;

const STEEP: &str = "up,400\ndown,90\nleft,30\nright,10\nstop,3\nmute,1\n";

fn steep() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("weights", STEEP);
    sandbox
}

#[test]
fn a_cap_is_shown_with_its_price_and_no_guarantee() {
    let sandbox = steep();
    let free = sandbox.json("ulcz code weights --format json");
    let capped = sandbox.json("ulcz code weights --max-cost 5 --format json");
    assert!(free.get("max_cost").is_none() && free["bounds"]["beta"].is_number());
    assert_eq!((&capped["max_cost"], &capped["uncapped_cost"]), (&5.into(), &free["cost"]));
    assert!(capped["optimal"] == true && capped["cost"].as_u64() > free["cost"].as_u64());
    assert!(capped["bounds"].as_object().unwrap().values().all(|bound| bound.is_null()));
    let table = sandbox.ok("ulcz code weights --max-cost 5");
    assert!(table.contains(&format!("% above the {} of a code with no limit", free["cost"])));
}

#[test]
fn a_cap_that_cannot_be_kept_is_refused() {
    let sandbox = steep();
    sandbox.fails("ulcz code weights --max-cost 4.9 -o out", 1, "at least 5");
    sandbox.fails("ulcz code weights --max-cost 5 --builder golin-li", 2, "the optimal builder");
    sandbox.fails("ulcz code weights --max-cost 5 --compare", 2, "--compare");
    sandbox.fails("ulcz code weights --max-cost=-1", 2, "negative");
    assert_eq!(sandbox.new_files(), ["weights"]);
}

#[test]
fn a_codebook_is_printed_as_it_was_made() {
    let sandbox = steep();
    for source in [
        "--sample in -a morse",
        "--sample in -a one-ended --symbols utf8 --builder golin-li",
        "weights -a fixtures/infrared.toml --builder alphabetic",
        "weights -a costs:0.5,1 --max-cost 2.5",
        "weights -a shannon",
        "weights -a dc:3,5 --max-cost 8",
    ] {
        sandbox.ok(&format!("ulcz code {source} --format json -fo book"));
        for format in ["table", "json", "csv", "c", "dot", "svg"] {
            let print =
                |what: &str| sandbox.ok(&format!("ulcz code {what} --format {format} 2>&1"));
            assert_eq!(print("book"), print(source));
            assert_eq!(print("book --columns symbol,weight"), print(source));
        }
    }
}

#[test]
fn a_codebooks_claims_are_not_believed() {
    let sandbox = steep();
    let mut book = sandbox.json("ulcz code weights --format json");
    let best = book["cost"].clone();
    book["codewords"].as_array_mut().unwrap()[5]["weight"] = 1000.into();
    book["max_cost"] = 2.into();
    sandbox.write("book", book.to_string());
    let again = sandbox.json("ulcz code book --format json");
    assert_eq!(again["codewords"], book["codewords"]);
    assert!(again["optimal"] == false && again["cost"] != best && again.get("max_cost").is_none());
    assert!(again["bounds"]["beta"].is_null());

    book["codewords"][0]["letters"] = book["codewords"][1]["letters"].clone();
    sandbox.write("book", book.to_string());
    sandbox.fails("ulcz code book", 1, "not a valid codebook");
}

#[test]
fn a_code_of_rare_returns_gets_a_warning() {
    let run = |alphabet: &str| Sandbox::new().run(&format!("ulcz code --sample in -a {alphabet}"));
    let (rare, frequent) = (run("dc:3,5"), run("shannon"));
    assert!(rare.stderr.contains("returns are rare") && rare.stdout.contains("in the home state"));
    assert_eq!((frequent.status, &*frequent.stderr), (Some(0), ""));
}

#[test]
fn options_build_a_new_code_from_a_codebook_with_a_warning() {
    let sandbox = steep();
    sandbox.ok("ulcz code weights -a binary --format json -o book");
    for (options, in_full) in [("--max-cost 3", "-a binary --max-cost 3"), ("-a morse", "-a morse")]
    {
        let outcome = sandbox.run(&format!("ulcz code book {options}"));
        assert_eq!(outcome.stdout, sandbox.ok(&format!("ulcz code weights {in_full}")));
        assert!(outcome.stderr.starts_with("ulcz: book: warning: "), "{}", outcome.stderr);
    }
}
