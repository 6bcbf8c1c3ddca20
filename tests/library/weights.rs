//! Tables of weights as people save them.

use ulcz::Weights;

fn read(contents: impl AsRef<[u8]>) -> String {
    match Weights::parse(contents.as_ref()) {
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
        (b"a 5\nb 6\n", "line 1: \"a 5\" has no weight"),
        (b"No,Command,Count\n1,play,10\n", "line 1: there are more than two columns"),
        (b"\",5\na,3\n", "line 1: a quote is never closed"),
        (b"a,33.3%\nb,33.3%\nc,33.3%\nTotal:,100%\n", "line 4: \"Total:\" is the sum"),
        (b"a,1\nb,1,234\n", "line 2: an extra cell"),
        (b"a;5\nb;1.234\n", "line 2: \"1.234\" is ambiguous"),
        (b"a\t905\nb\t1.270\n", "line 2: \"1.270\" is ambiguous"),
        (b"a,\"1,234\"\n", "line 1: \"1,234\" is ambiguous"),
        (b"a,1\nb,2\nTotal,3\n", "line 3: \"Total\" is the sum"),
        (b"a,1\n\xe9,2\n", "line 2: the text is neither UTF-8 nor UTF-16"),
        (b"", "the table is empty"),
        (b"symbol,weight\n", "the table is empty"),
        (b"{ }", "the table is empty"),
    ] {
        assert!(read(contents).starts_with(message), "{}", read(contents));
    }
}
