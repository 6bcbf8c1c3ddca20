//! Tables of weights as people save them.

mod literals;

use ulcz::{Decimal, Weights};

const WORDS: &str = "[the]90[and]30[of]20";

fn read(contents: impl AsRef<[u8]>) -> String {
    show(Weights::parse(contents.as_ref()))
}

fn read_columns(contents: &str, columns: &str) -> ulcz::Result<Weights> {
    Weights::parse_columns(contents.as_bytes(), &columns.parse().unwrap())
}

fn guesses(contents: &str) -> String {
    let weights = Weights::parse(contents.as_bytes()).unwrap();
    weights.guesses().iter().map(|guess| format!("{guess}\n")).collect()
}

/// Fails with every case that is wrong, not only the first.
#[track_caller]
fn assert_none(faults: impl Iterator<Item = String>) {
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// Each table gives these weights, and a guess with these words; or none, if there are none.
#[track_caller]
fn assert_read<'a>(cases: impl IntoIterator<Item = (&'a str, &'a str, &'a str)>) {
    assert_none(cases.into_iter().filter_map(|(table, weights, doubt)| {
        if read(table) != weights {
            return Some(format!("{table:?} gives {}", read(table)));
        }
        let said = guesses(table);
        let is_said = if doubt.is_empty() { said.is_empty() } else { said.contains(doubt) };
        (!is_said).then(|| format!("{table:?} says {said:?}"))
    }));
}

/// Each table gives an error that starts with these words.
#[track_caller]
fn assert_refused<'a>(cases: impl IntoIterator<Item = (&'a str, &'a str)>) {
    let wrong = cases.into_iter().filter(|(table, start)| !read(table).starts_with(start));
    assert_none(wrong.map(|(table, _)| format!("{table:?} gives {}", read(table))));
}

fn show(weights: ulcz::Result<Weights>) -> String {
    match weights {
        Ok(weights) => {
            weights.iter().map(|(symbol, weight)| format!("[{symbol}]{weight}")).collect()
        }
        Err(error) => error.to_string(),
    }
}

#[test]
fn every_way_to_save_a_table_gives_the_same_weights() {
    let clean = "symbol,weight\né,1500.5\nb,0.25\n7,0\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
    };
    let texts = [
        clean,
        "é,1500.5\nb,.25\n7,0",
        "\u{FEFF}symbol,weight\r\né,1500.5\r\nb,0.25\r\n7,0\r\n",
        "é,1500.5\rb,0.25\r7,0\r",
        "é\t1500.5\nb\t25%\n7\t0\n",
        "Zeichen;Anteil\né;1.500,5\nb;0,25\n7;0\n",
        "é;1500,5\nb;0,25\n7;0,0\n",
        "sep=;\né;1 500,5\nb;2,5E-1\n7;0\n",
        "\"symbol\",\"weight\"\n\"é\",\"1,500.5\"\n\"b\",\"0.25\"\n\"7\",\"0\"\n",
        "Key counts, by key\n,\nsymbol,weight\n\né,1500.5\n,\n b , 0.25 \n7,0,\n\n",
        "Counts for March\né,1500.5\nb,0.25\n7,0\n",
        ",count,symbol,note\n0,1500.5,é,common\n1,0.25,b,\n2,0,7,\n",
        "{\"é\": 1500.5, \"b\": 2.5e-1,\n\"7\": 0}",
    ];
    for contents in
        texts.map(Vec::from).into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        assert_eq!(
            read(&contents),
            "[é]1500.5[b]0.25[7]0",
            "{:?}",
            String::from_utf8_lossy(&contents)
        );
    }
}

#[test]
fn awkward_symbols_stay_as_they_are() {
    assert_eq!(
        read("\",\",1\n\"\"\"\",2\n\"a\nb\",3\n ,4\n\" x\",5\n;,6\n{,7\n"),
        "[,]1[\"]2[a\nb]3[ ]4[ x]5[;]6[{]7"
    );
    assert_eq!(read("1\t5\n2\t6\n"), "[1]5[2]6");
    assert_eq!(
        read("      3 a,5\n     12  \n      1 \n1234567 7 b\n"),
        "[a,5]3[ ]12[]1[7 b]1234567"
    );
    assert_eq!(read("3 the\n2 of\n"), "[the]3[of]2");
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused_by_line_and_cause() {
    for (contents, message) in [
        (&b"a,1\r\n\r\nb,2\r\na,3\r\n"[..], "line 4: duplicate symbol \"a\", first on line 1"),
        (b"{\"a\": 1,\n\"a\": 2}", "line 2: duplicate symbol \"a\""),
        (b"a,1\nb,-2\n", "line 2: the weight \"-2\" of \"b\" is negative"),
        (b"{\"a\": -1}", "line 1: the weight \"-1\" of \"a\" is negative"),
        (b"a,nan\nb,1\n", "line 1: the weight \"nan\" of \"a\" is not finite"),
        (b"apple,1O\npear,1\n", "line 1: the weight \"1O\" of \"apple\" is not a number"),
        (b"symbol,weight\napple,lots\npear,1\n", "line 2: the weight \"lots\""),
        (b"apple,\npear,1\n", "line 1: \"apple\" has no weight"),
        (b"apple,about 5\npear,1\n", "line 1: the weight \"about 5\""),
        (b"apple,n/a\npear,1\n", "line 1: the weight \"n/a\""),
        (b"a 5\nb six\nc 7\n", "line 2: the weight \"six\" of \"b\" is not a number"),
        (b"a,5\nvolume up\n", "line 2: \"volume up\" has no weight"),
        (b"a,5\n,3\nb,1\n", "line 2: the weight \"3\" has no symbol"),
        (b"a,0,5\nb,0,25\n", "line 1: an extra cell"),
        (b"symbol,weight\na,12,5\nb,8,25\n", "line 2: an extra cell"),
        (b"a,1/0\n", "line 1: the weight \"1/0\" of \"a\" is not finite"),
        (b"[[\"a\", 1, 2],\n[\"b\", 3, 4],", "line 1: a bracket is never closed"),
        (b"[{\"w\": \"a\", \"n\": 1},\n{\"w\": \"b\"}]", "line 2: \"b\" has no weight"),
        (b"{\"a\": 1, \"b\": null}", "line 1: the weight \"null\" of \"b\""),
        (b"{\"alphabet\": \"morse\", \"codewords\": []}", "this is a codebook"),
        (b"[]", "the table is empty"),
        (b"a,1\nb,1,234\n", "line 2: an extra cell"),
        (b"a;5\nb;1.234\n", "line 2: \"1.234\" is ambiguous"),
        (b"a\t905\nb\t1.270\n", "line 2: \"1.270\" is ambiguous"),
        (b"a,\"1,234\"\n", "line 1: \"1,234\" is ambiguous"),
        (b"a,1\n\xe9,2\n", "line 2: the text is neither UTF-8 nor UTF-16"),
        (b"\x1F\x8B\x08\0\xE9", "this file is compressed with gzip"),
        (b"PK\x03\x04\x14\0", "this file is a spreadsheet (.xlsx"),
        (b"\x93NUMPY\x01\0v\0{'descr'\n\xE9", "this file is binary"),
        (b"", "the table is empty"),
        (b"symbol,weight\n", "the table is empty"),
        (b"{ }", "the table is empty"),
    ] {
        assert!(read(contents).starts_with(message), "{}", read(contents));
    }
}

#[test]
fn a_clear_table_is_read_in_silence() {
    let tables = [
        "the 90\nand 30\nof 20\n",
        "the: 90\nand: 30\nof: 20\n",
        "the = 90\nand = 30\nof = 20\n",
        "```csv\nthe,９０\nand,30\nof,20\n```\n",
        "// Counts\n{\"the\": 90, \"and\": 30, \"of\": 20}",
        "the:90\nand:30\nof:20\n",
        "the\t\t90\nand\t30\nof\t\t\t20\n",
        "90,the\n30,and\n20,of\n",
        "90\tthe\n30\tand\n20\tof\n",
        "     90 the\n     30 and\n     20 of\n",
        "90    the\n30    and\n20    of\n",
        "```\n     90 the\n     30 and\n     20 of\n```\n",
        "word count\nthe 90\nand 30\nof 20\n",
        "Rank,Word,Count,Share\n1,the,90,64%\n2,and,30,21%\n3,of,20,14%\n",
        // R: write.csv of a vector and of a data frame.
        "\"\",\"x\"\n\"the\",90\n\"and\",30\n\"of\",20\n",
        "\"\",\"Var1\",\"Freq\"\n\"1\",\"the\",90\n\"2\",\"and\",30\n\"3\",\"of\",20\n",
        // pandas: to_csv of a series and of frames, and a frame as it prints.
        ",0\nthe,90\nand,30\nof,20\n",
        ",word,count\n7,the,90\n0,and,30\n3,of,20\n",
        "  word  count\n0  the     90\n1  and     30\n2   of     20\n",
        // sqlite's modes, MySQL's shell and Markdown.
        "the|90\nand|30\nof|20\n",
        "word  count\n----  -----\nthe   90   \nand   30   \nof    20   \n",
        "┌──────┬───────┐\n│ word │ count │\n├──────┼───────┤\n│ the  │ 90    │\n│ and  │ 30    │\n│ of   │ 20    │\n└──────┴───────┘\n",
        "+------+-------+\n| word | count |\n+------+-------+\n| the  |    90 |\n| and  |    30 |\n| of   |    20 |\n+------+-------+\n",
        "| Word | Count |\n|:--|--:|\n| `the` | 90 |\n| **and** | 30[2] |\n| of | ~20 |\n",
        // JSON, in each of pandas' orientations among others.
        r#"[["the", 90], ["and", 30], ["of", 20]]"#,
        r#"[[90, "the"], [30, "and"], [20, "of"]]"#,
        r#"[{"n": 90, "w": "the"}, {"w": "and", "n": 30}, {"w": "of", "n": 20, "x": 1}]"#,
        r#"[{"the": 90}, {"and": 30}, {"of": 20}]"#,
        "{\"w\": \"the\", \"n\": 90}\n{\"w\": \"and\", \"n\": 30}\n{\"w\": \"of\", \"n\": 20}\n",
        r#"{"w": ["the", "and", "of"], "n": [90, 30, 20]}"#,
        r#"{"the": [90], "and": [30], "of": [20]}"#,
        r#"{"w": {"0": "the", "1": "and", "2": "of"}, "n": {"0": 90, "1": 30, "2": 20}}"#,
        r#"{"n": {"the": 90, "and": 30, "of": 20}}"#,
        r#"{"the": {"n": 90}, "and": {"n": 30}, "of": {"n": 20}}"#,
        r#"{"columns": ["w", "n"], "index": [0, 1, 2], "data": [["the", 90], ["and", 30], ["of", 20]]}"#,
        r#"{"name": "n", "index": ["the", "and", "of"], "data": [90, 30, 20]}"#,
        r#"{"title": "Words", "data": [["the", 90], ["and", 30], ["of", 20]]}"#,
        // Python's print of a Counter, of most_common, and of its items.
        "Counter({'the': 90, 'and': 30, 'of': 20})\n",
        "[('the', 90), (\"and\", np.int64(30)), ('o\\x66', 20),]\n",
        "('the', 90)\n('and', 30)\n('of', 20)\n",
    ];
    assert_read(tables.map(|table| (table, WORDS, "")));
}

#[test]
fn a_guess_gives_a_warning() {
    let header = "line 1 was taken as a title or header";
    assert_read([
        ("word,n\nthe,90\nand,30\nof,20\n", WORDS, header),
        ("count,word\n90,the\n30,and\n20,of\n", WORDS, header),
        ("词,次数\nthe,90\nand,30\nof,20\n", WORDS, header),
        (",0,1\n0,the,90\n1,and,30\n2,of,20\n", WORDS, header),
        ("Counts for 2020\nword count\nthe 90\nand 30\nof 20\n", WORDS, header),
        ("Year,2020\n\nword,count\nthe,90\nand,30\nof,20\n", WORDS, header),
        ("Counts for 2020\nthe, 90,\nand, 30,\nof, 20,\n", WORDS, header),
        ("V1,V2\nthe,90\nand,30\nof,20\n", WORDS, header),
        ("\"word\" \"n\"\n\"1\" \"the\" 90\n\"2\" \"and\" 30\n\"3\" \"of\" 20\n", WORDS, header),
        ("word\tn\n1\tthe\t90\n2\tand\t30\n3\tof\t20\n", WORDS, header),
        (
            "# A tibble: 3 × 2\n  word      n\n  <chr> <int>\n1 the      90\n2 and      30\n3 of       20\n",
            WORDS,
            header,
        ),
        (
            "word\nthe    90\nand    30\nof     20\nName: count, dtype: int64\n",
            WORDS,
            "line 5 has no weight",
        ),
        (
            " word | count\n------+-------\n the  |    90\n and  |    30\n of   |    20\n(3 rows)\n",
            WORDS,
            "a remark",
        ),
        (
            "1\tthe\t90\n2\tand\t30\n3\tof\t20\n",
            WORDS,
            "column 2 was taken as the symbols and column 3",
        ),
        ("1 the 90\n2 and 30\n3 of 20\n", WORDS, "--columns"),
        ("the,DET,90,0.6\nand,CC,30,0.2\nof,IN,20,0.1\n", WORDS, "--columns"),
        (
            "word,2019,2020\nthe,90,1\nand,30,5\nof,20,2\n",
            WORDS,
            "column 2 (\"2019\") as their weights",
        ),
        ("the,and,of\n90,30,20\n", WORDS, "read across"),
        ("the DET 90\nand CC 30\n", "[the DET]90[and CC]30", "--columns"),
        ("word,0\nthe,90\n", "[word]0[the]90", "if it is a header"),
        ("letter,2020\ne,90\nt,5\n", "[letter]2020[e]90[t]5", "if it is a header"),
        ("e 12,7\nt 9,1\n", "[e 12]7[t 9]1", "symbols such as \"e 12\""),
        ("the,1953\nof,40\n", "[the]1953[of]40", ""),
        ("[5, 3]", "[0]5[1]3", "numbered from 0"),
    ]);
}

#[test]
fn what_programs_print_around_a_table_is_skipped() {
    let (title, remark) = ("taken as a title or header", "skipped as a remark");
    let barred = "| the | 90 |\n| and | 30 |\n| of | 20 |\n";
    let mysql = format!("+--+--+\n| w | n |\n+--+--+\n{barred}+--+--+\n3 rows in set (0.00 sec)\n");
    let duckdb = format!("| word | n |\n| varchar | int64 |\n├──┼──┤\n{barred}");
    let polars =
        format!("shape: (3, 2)\n| w | n |\n| --- | --- |\n| str | u32 |\n╞══╪══╡\n{barred}");
    assert_read([
        (&*mysql, WORDS, remark),
        (&duckdb, WORDS, title),
        (&polars, WORDS, title),
        ("WORD   N\n---- ---\nthe   90\nand   30\nof    20\n\n3 rows selected.\n", WORDS, remark),
        ("     0   1\n0  the  90\n1  and  30\n2   of  20\n", WORDS, title),
        ("\"x\"\n\"the\" 90\n\"and\" 30\n\"of\" 20\n", WORDS, title),
        ("# made 2024, v 2\nthe,90\nand,30\nof,20\n", WORDS, "line 1 was skipped as a comment"),
        (",the,and,of\n0,90,30,20\n", WORDS, "read across"),
        ("x\nthe and  of \n 90  30  20 \n", WORDS, "read across"),
        ("the 90 det\nand 30 cc\nof 20 in\n", WORDS, "--columns"),
        ("the,90\r\nand,30\r\nof,20\r\n\u{1A}", WORDS, ""),
    ]);
    assert!(read("symbol,weight\n\na,lots\n\nb,1\n\nc,2\n").starts_with("line 3: the weight"));
    assert!(read("a,5\nb,2\n\nvolume up,lots\n").starts_with("line 4: the weight"));
}

#[test]
fn comments_of_every_kind_are_skipped() {
    assert_read([
        ("the: 90 # top\nand: 30\nof: 20\n", WORDS, ""),
        ("the: 90 # 64%\nand: 30 # 21%\nof: 20 # 14%\n", WORDS, ""),
        ("the,90 // top\n// rare ones\nand,30\nof,20\n", WORDS, ""),
        ("% counts\nthe 90 % see page 4\nand 30\nof 20\n", WORDS, ""),
        ("the = 90 ; top\nand = 30 -- next\nof = 20 /* last */\n", WORDS, ""),
        ("/*\n * Counts\n */\nthe\t90\nand\t30\nof\t20\n", WORDS, ""),
        ("90 the # top\n30 and\n20 of\n", WORDS, ""),
        ("// made in 2020\nthe 90\nand 30\nof 20\n", WORDS, "line 1 was skipped as a comment"),
        ("the,90\n# a,50\nand,30\nof,20\n", WORDS, "line 2 was skipped as a comment"),
    ]);
}

#[test]
fn a_comment_mark_may_be_a_symbol() {
    assert_read([
        ("# 5\n% 4\n// 3\n#tag 2\na 1 # last\n", "[#]5[%]4[//]3[#tag]2[a]1", ""),
        ("1 a 5\n2 # 4\n3 % 2\n", "[a]5[#]4[%]2", "--columns"),
        ("      5 # a\n      3 b // c\n", "[# a]5[b // c]3", ""),
        ("of the\t9\n; and\t5\nin a\t3\n", "[of the]9[; and]5[in a]3", "if it is a comment"),
        ("\"# a\",5\nb,3\nc,1\n", "[# a]5[b]3[c]1", "if it is a comment"),
    ]);
}

#[test]
fn bullets_and_single_quotes_are_not_part_of_a_symbol() {
    let removed = "quotes were removed";
    assert_read([
        ("- a: 5\n- b: 3\n", "[a]5[b]3", "dash or star"),
        ("'a',5\n',',3\n", "[a]5[,]3", removed),
        ("'e'\t9\n' '\t5\n\"'\"\t2\n'\\n'\t1\n", "[e]9[ ]5[']2[\n]1", removed),
        ("b'the' 5\nb'\\x00' 3\n", "[the]5[\0]3", removed),
        ("a: 5\n' ': 3\n\"\\t\": 2\n", "[a]5[ ]3[\t]2", removed),
        ("well 5\n'well' 3\n", "[well]5['well']3", "read with its quotes"),
        ("'a' 5\na 3\n", "['a']5[a]3", "read with its quotes"),
    ]);
}

#[test]
fn prose_is_pointed_to_sample() {
    for prose in [
        "Once upon a time\nthere was a cat\n",
        "Well, in 1865 (or so), she said, it began.\nOh, no!\nYes.\n",
    ] {
        assert!(read(prose).contains("use --sample"), "{}", read(prose));
    }
    assert!(!read("a,5\nb,x\nc,3\n").contains("--sample"));
}

#[test]
fn a_row_may_have_many_cells_with_line_breaks() {
    // Were the first cell gone over again for each of the others, this would take minutes.
    let symbol = "x".repeat(1 << 20);
    let table = format!("{symbol},5{}\nb,3\n", ",\"\n\"".repeat(16_000));
    assert!(read(table) == format!("[{symbol}]5[b]3"));
}

#[test]
fn two_numbers_on_a_line_are_told_apart() {
    assert_read([
        ("1 900\n2 300\n3 40\n", "[1]900[2]300[3]40", "--columns 2,1"),
        ("900 1\n300 2\n40 3\n", "[1]900[2]300[3]40", "--columns 1,2"),
        ("7 200\n2 404\n", "[200]7[404]2", "--columns 1,2"),
        ("200 7\n404 7\n", "[200]7[404]7", "--columns"),
        ("      7 200\n      2 404\n", "[200]7[404]2", ""),
        ("      1 500\n      2 404\n      3 200\n", "[500]1[404]2[200]3", "--columns"),
        ("65 = 900\n66 = 300\n", "[65]900[66]300", "--columns"),
        ("# run 7\n# value count\n200 48\n404 5\n", "[200]48[404]5", "title or header"),
        ("900 a\n30  b\n", "[a]900[b]30", ""),
        ("65,900\n66,300\n", "[65]900[66]300", ""),
        ("count,value\n90,65\n30,66\n", "[65]90[66]30", "--columns"),
        ("[[900, \"1\"], [300, \"2\"]]", "[1]900[2]300", ""),
        ("{65: 900, 66: 300}", "[65]900[66]300", ""),
    ]);
}

#[test]
fn a_bare_quote_or_delimiter_is_a_symbol() {
    let quote = "the quote was taken as part of the text";
    assert_read([
        ("a\t9\n\"\t4\nb\t3\n\"x\t5\n", "[a]9[\"]4[b]3[\"x]5", quote),
        ("\"a\t9\nb\t3\nc\"\t5\n\"b\"\t1\n", "[\"a]9[b]3[c\"]5[\"b\"]1", quote),
        ("4\t\"\n3\tb\n5\tx\"\n", "[\"]4[b]3[x\"]5", quote),
        ("\",5\na,3\n", "[\"]5[a]3", quote),
        ("\"a\"b,5\n\"c,d\",3\n", "[\"a\"b]5[c,d]3", quote),
        ("a,9\n,,5\n ,4\nb,1\n", "[a]9[,]5[ ]4[b]1", ""),
        ("a 9\n, 5\n  4\n\" 3\n# 2\n", "[a]9[,]5[ ]4[\"]3[#]2", ""),
        ("volume up 310\nnext 1,400.5\n", "[volume up]310[next]1400.5", ""),
        ("symbol,weight,note\na,5,\"one\ntwo, 3\"\nb,1,\n", "[a]5[b]1", ""),
        ("| symbol | weight |\n|-|-|\n| \\| | 5 |\n| - | 2 |\n", "[|]5[-]2", ""),
        (",symbol,weight\n0,\"a\nb\",2\n1,c,1\n", "[a\nb]2[c]1", ""),
        ("[1],5\n[CLS],2\n", "[[1]]5[[CLS]]2", ""),
    ]);
}

#[test]
fn a_total_is_left_out_only_if_it_is_named_so() {
    let left_out = "was left out as the total";
    assert_read([
        ("word,count\nthe,90\nand,30\nof,20\nAll,140\n", WORDS, left_out),
        ("the,90\nand,30\nof,20\n,140\n", WORDS, left_out),
        ("Row Labels\tSum of n\nthe\t90\nand\t30\nof\t20\nGrand Total\t140\n", WORDS, left_out),
        ("rank,word,count\n1,the,90\n2,and,30\n3,of,20\n,Total,140\n", WORDS, left_out),
        ("a,33.3%\nb,33.3%\nc,33.3%\nTotal:,100%\n", "[a]0.333[b]0.333[c]0.333", left_out),
        ("a,5\nb,3\nOgółem,8\n", "[a]5[b]3[Ogółem]8", "if it is a total"),
        ("Total,8\na,5\nb,3\n", "[Total]8[a]5[b]3", "if it is a total"),
        ("  5 a.txt\n  3 b.txt\n  8 total\n", "[a.txt]5[b.txt]3[total]8", "if it is a total"),
        ("word,count\nall,140\nthe,90\nand,30\nof,20\n", WORDS, left_out),
        ("the 90\nTotal words 140\nand 30\nof 20\n", WORDS, left_out),
        ("F = {'the': 90, 'and': 30, 'of': 20, '_total': 140}", WORDS, left_out),
        ("Yht,90\na,50\nb,40\n", "[Yht]90[a]50[b]40", "if it is a total"),
        ("Total,99\na,5\nb,3\nc,1\n", "[Total]99[a]5[b]3[c]1", "if it is a total"),
        (r#"{"all": 90, "a": 50, "b": 40}"#, "[all]90[a]50[b]40", "if it is a total"),
        ("sun,0.5\nfog,0.2\nice,0.2\nrain,0.1\n", "[sun]0.5[fog]0.2[ice]0.2[rain]0.1", ""),
        ("a,1\nb,2\nc,3\n", "[a]1[b]2[c]3", ""),
        ("a,5\nb,3\nAll,7\n", "[a]5[b]3[All]7", ""),
    ]);
}

#[test]
fn fractions_stay_exact_while_they_can() {
    assert_read([
        ("a,1/2\nb,3/8\nc,0.125\n", "[a]0.5[b]0.375[c]0.125", ""),
        ("a,1/2\nb,1/3\nc,1/6\n", "[a]3[b]2[c]1", "multiplied by 6"),
        ("{\"a\": \"2/3\", \"b\": 1}", "[a]2[b]3", "multiplied by 3"),
        ("a 1/3\nb 3/3000000000000\n", "[a]0.333333333333333[b]0.000000000001", "rounded"),
    ]);
}

#[test]
fn named_columns_settle_every_doubt() {
    let cases = [
        ("1 900\n2 300\n3 40\n", "1,2", "[1]900[2]300[3]40"),
        ("1 900\n2 300\n3 40\n", "2,1", "[900]1[300]2[40]3"),
        ("the DET 90\nand CC 30\nof IN 20\n", "1,3", WORDS),
        ("90 the DET\n30 and CC\n20 of IN\n", "2,1", WORDS),
        ("volume up 310\nvolume down 295\n", "1,2", "[volume up]310[volume down]295"),
        ("word,0\nthe,90\nand,30\nof,20\n", "word,0", WORDS),
        ("word,2019,2020\nthe,1,90\nand,5,30\nof,2,20\n", "1,2020", WORDS),
        ("Letter;Dutch;Polish\ne;18,9%;7,9%\nn;10,0%;5,5%\n", "letter,POLISH", "[e]0.079[n]0.055"),
        ("w;a;\"n, all\"\nthe;1;90\nand;5;30\nof;2;20\n", "w,\"n, all\"", WORDS),
        ("| w | a | count |\n|--|--|--|\n| x | 5 | 1 |\n| y | 3 | 2 |\n", "1,2", "[x]5[y]3"),
        (r#"[{"id": 4, "w": "x", "n": 5}, {"id": 9, "w": "y", "n": 3}]"#, "id,n", "[4]5[9]3"),
        (r#"{"x": {"a": 1, "n": 5}, "y": {"a": 2, "n": 3}}"#, "1,n", "[x]5[y]3"),
        (
            r#"{"codewords": [{"symbol": "x", "weight": 5, "letters": [0]}]}"#,
            "symbol,weight",
            "[x]5",
        ),
    ];
    assert_none(cases.into_iter().filter_map(|(table, columns, meant)| {
        let weights = read_columns(table, columns);
        let said = weights.as_ref().map(|weights| weights.guesses().to_vec()).unwrap_or_default();
        let shown = show(weights);
        (shown != meant || !said.is_empty()).then(|| format!("{table:?} gives {shown} {said:?}"))
    }));
    assert_eq!(
        show(read_columns("word,n\nthe,90\n", "word,count")),
        "\"word\" and \"count\" are not two of its columns; it has 2, which start \"word\", \"n\""
    );
    assert!(["a", "a,b,c", "2,2", ",2"].iter().all(|it| it.parse::<ulcz::Columns>().is_err()));
}

#[test]
fn utf16_needs_no_mark_in_any_script() {
    for (table, meant) in [
        ("字,5\n文,3\n", "[字]5[文]3"),
        ("一\t5\n上\t3\n", "[一]5[上]3"),
        ("слово;вес\r\nда;5\r\n", "[да]5"),
        ("😀,5", "[😀]5"),
    ] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(table.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()), meant);
        }
    }
}

#[test]
fn the_widest_table_is_read_and_a_wider_one_refused() {
    let table = |width: usize| {
        let row = |symbol, weight| format!("{symbol},{weight}{}\n", ", x ".repeat(width - 2));
        [row("symbol", "weight"), row("a", "5"), row("b", "3")].concat()
    };
    assert_eq!(read(table(16_384)), "[a]5[b]3");
    assert_eq!(read(table(20_000)), "columns in a table: 16385 is over the limit of 16384");
}

#[test]
fn too_many_rows_are_refused_before_the_rest_is_read() {
    // The fault at each end is never reached.
    for (start, row, end) in [("", "1 a\n", "x"), ("", "[]\n", "x"), ("[", "1,", "null]")] {
        let said = read(format!("{start}{}{end}", row.repeat(4_200_000)));
        assert!(said.contains("symbols in a code: 4194307 is over the limit of 4194304"), "{said}");
    }
}

#[test]
fn pairs_are_checked_as_a_table_is() {
    assert_eq!(show(Weights::from_pairs([("a", 0.1), ("b", 2e3)])), "[a]0.1[b]2000");
    assert_eq!(show(Weights::from_pairs([("a", 1), ("a", 2)])), "duplicate symbol \"a\"");
    assert_eq!(
        show(Weights::from_pairs([("a", f64::NAN)])),
        "the weight of \"a\": the value is not finite"
    );
    assert_eq!(show(Weights::from_pairs(Vec::<(String, Decimal)>::new())), "the table is empty");
}
