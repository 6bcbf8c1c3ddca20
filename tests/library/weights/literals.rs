//! Tables copied from source code, or printed by a program.

use super::{WORDS, assert_read, assert_refused, read};

const THREE: &str = "[0]50[1]30[2]20";

#[test]
fn a_map_is_read_in_any_language() {
    let tables = [
        "FREQ = {'the': 90, 'and': 30, 'of': 20}",
        "\"\"\"Counts (2020).\"\"\"\nimport os\n\nF: dict[str, int] = {\n  'the': 9_0,  # 1st\n  'and': 30, 'of': 20,\n}\n",
        "defaultdict(<class 'int'>, {'the': 90, 'and': 30, 'of': 20})",
        "{np.str_('the'): np.int64(90), b'and': Decimal('30'), u'of': Fraction(40, 2)}",
        "dict(the=90, and=30, of=20)",
        "export const f = {\n  the: 90, // top\n  and: 30, /* 2, 3 */\n  `of`: 20n,\n};\n",
        "{the=90, and=30, of=20}",
        "Map.of(\"the\", 90L, \"and\", 30L, \"of\", 20L);",
        "Map<String, Integer> m = new HashMap<>();\nm.put(\"the\", 90);\nm.put(\"and\", 30);\nm.put(\"of\", 20);",
        "let f = {};\nf['the'] = 90;\nf['and'] = 30;\nf['of'] = 20;",
        "val f = mapOf(\"the\" to 90, \"and\" to 30, \"of\" to 20)",
        "var f = map[string]int{\n\t\"the\": 90,\n\t\"and\": 30,\n\t\"of\":  20,\n}",
        "map[the:90 and:30 of:20]",
        "f <- c(the = 90, \"and\" = 30, `of` = 20L)",
        "<?php\n$f = array('the' => 90, 'and' => 30, 'of' => 20);",
        "{:the=>90, :and=>30, :of=>20}",
        "local f = { -- counts\n  [\"the\"] = 90, [\"and\"] = 30, of = 20 }",
        "'((the . 90) (and . 30) (of . 20))",
        "```json\n{\"the\": 90, \"and\": 30, \"of\": 20}\n```",
        "{\"meta\": {\"language\": \"en\"}, \"counts\": {\"the\": 90, \"and\": 30, \"of\": 20}}",
    ];
    assert_read(tables.map(|table| (table, WORDS, "")));
}

#[test]
fn rows_and_columns_are_read_in_any_language() {
    let tables = [
        "#include <f.h>\nstruct f t[3] = {\n  {\"the\", 0x5A}, {\"and\", 30u},\n  {\"of\", 20.f},\n};",
        "const F: [(&'static str, u32); 3] = [(\"the\", 90u32), (\"and\", 30), (\"of\", 20)];",
        "HashMap::from([(\"the\".into(), 90), (String::from(\"and\"), 30), (\"of\".into(), 20)])",
        "vec![Word { w: \"the\", n: 90 }, Word { w: \"and\", n: 30 }, Word { w: \"of\", n: 20 }]",
        "[new Node(\"the\", 90), new Node(\"and\", 30), new Node(\"of\", 20)]",
        "words = ['the', 'and', 'of']\nfreq = [90, 30, 20]\n",
        "String[] w = new String[]{\"the\", \"and\", \"of\"};\nint[] n = new int[] {90, 30, 20};",
        "dict(zip(['the', 'and', 'of'], [90, 30, 20]))",
        "w = np.array(['the', 'and', 'of'])\nn = np.array([90, 30, 20])",
        "(array(['the', 'and', 'of'], dtype='<U3'), array([90, 30, 20]))",
        "pd.Series([90, 30, 20], index=['the', 'and', 'of'])",
        "data.frame(w = c(\"the\", \"and\", \"of\"), n = c(90, 30, 20))",
        "symbols = {'the', 'and', 'of'}; % 3 words\np = [90 30 20];",
        "words:\n  - name: the\n    n: 90\n  - name: and\n    n: 30\n  - name: of\n    n: 20\n",
        "pairs:\n  - [the, 90]\n  - [and, 30]\n  - [of, 20]\n",
        "[[w]]\nname = \"the\"\nn = 90\n[[w]]\nname = \"and\"\nn = 30\n[[w]]\nname = \"of\"\nn = 20\n",
        "<t>\n<w s=\"the\" n=\"90\"/>\n<w s=\"and\" n=\"30\"/>\n<w s=\"of\" n=\"20\"/>\n</t>",
    ];
    assert_read(tables.map(|table| (table, WORDS, "")));
    assert_read([
        ("letters = \"a,1\"\np = [5, 3, 2]", "[a]5[,]3[1]2", ""),
        ("(array([7, 8, 9]), array([5, 3, 2]))", "[7]5[8]3[9]2", "--columns"),
        (r#"{"a": {"n": 5, "code": "0"}, "b": {"n": 3, "code": "1"}}"#, "[0]5[1]3", "--columns"),
        ("zip(['0', '1'], [5, 3])", "[0]5[1]3", ""),
        ("[(('of', \"it's\"), 5), (('a', '('), 3)]", "[[\"of\", \"it's\"]]5[[\"a\", \"(\"]]3", ""),
    ]);
}

#[test]
fn a_table_may_be_on_one_line() {
    let tables = [
        "the:90, and:30, of:20",
        "the=90 and=30 of=20",
        "Counts: the: 90; and: 30; of: 20",
        "the 90 and 30 of 20",
        "the,90,and,30,of,20",
        "the (90), and (30), of (20)",
        "'the': 90, 'and': 30,\n'of': 20,",
    ];
    assert_read(tables.map(|table| (table, WORDS, "")));
    assert_read([
        ("{ =7, ,=5, #=4, (=3, ==2, \"=1}", "[ ]7[,]5[#]4[(]3[=]2[\"]1", ""),
        ("{volume up=5, channel 1=3}", "[volume up]5[channel 1]3", ""),
        ("1:5 2:3 7:1", "[1]5[2]3[7]1", ""),
    ]);
}

#[test]
fn weights_alone_are_numbered() {
    let tables = [
        "50\n30\n20\n",
        "weight\r\n50,\r\n30,\r\n20\r\n",
        "50 # a\n30 # b\n20 # c\n",
        "p:\n- 50\n- 30\n- 20\n",
        "50 30 20",
        "50,30,20",
        "p = 50, 30, 20",
        "p =\n\n    50    30    20\n",
        "[1] 50 30\n[3] 20\n",
        "[50. 30. 20.]",
        "[[50, 30, 20]]",
        "[[50]\n [30]\n [20]]",
        "array([50, 30, 20], dtype=int32)",
        "#define N 3\nstatic const int freq[3] = {\n  50, /* 0 */\n  30, 20 };\n",
    ];
    assert_read(tables.map(|table| (table, THREE, "the 3 weights have no symbols")));
    assert_read([
        ("0.6,0.4", "[0]0.6[1]0.4", "numbered"),
        ("0,6\n0,4\n", "[0]0.6[1]0.4", "numbered"),
        ("0,5;0,3;0,2", "[0]0.5[1]0.3[2]0.2", "numbered"),
        ("p = [1 / 2, 1/4, 1.0/4]", "[0]0.5[1]0.25[2]0.25", "numbered"),
        ("var f = [3]int{50, 30, 20}", THREE, "numbered"),
    ]);
}

#[test]
fn escapes_are_those_of_every_language() {
    let table =
        r#"{'\n': 1, "\ud83d\ude00": 2, '\u{e9}': 3, '\0': 4, '\x41\101': 5, '\'': 6, "\d": 7}"#;
    assert_eq!(read(table), "[\n]1[😀]2[é]3[\0]4[AA]5[']6[\\d]7");
}

#[test]
fn numbers_outside_the_table_are_pointed_out() {
    assert_read([
        ("n = 3\nf = {'the': 90, 'and': 30, 'of': 20}", WORDS, "line 1: \"n\" was skipped"),
        (
            "{\"en\": [[\"a\", 5], [\"b\", 3]], \"de\": [[\"a\", 1], [\"b\", 2]]}",
            "[a]5[b]3",
            "\"de\"",
        ),
        ("en = [5, 3, 2]\nde = [1, 7, 4]", "[5]1[3]7[2]4", "--columns"),
        ("65,900", "[65]900", "only one symbol"),
        ("a 5, # 3, b 2", "[a 5, # 3, b]2", "only one symbol"),
        ("a 5 b 3\nc 2 d 1\n", "[a 5 b]3[c 2 d]1", "half or more of the numbers were not used"),
    ]);
}

#[test]
fn what_is_not_all_weights_is_refused() {
    assert_refused([
        ("int f[] = {5, -3, 2};", "line 1: the weight \"-3\" of \"1\" is negative"),
        ("p = [0.5, 1 - q, 0.25]", "line 1: the weight \"- q\""),
        ("[1 2 3 ... 7 8 9]", "line 1: the weight \"...\""),
        ("FreqDist({'the': 90, 'and': 30, ...})", "line 1: \"...\" is not a symbol"),
        ("5\n3\nx\n2\n", "line 3: the weight \"x\""),
        ("f = {a: 1,234, b: 5}", "line 1: \"234\" is not a symbol with its weight"),
        ("f = {a: 5, b: , c: 3}", "line 1: \"b\" is not a symbol with its weight"),
        ("f = {a: 5,\na: 3}", "line 2: duplicate symbol \"a\""),
        ("zip(['a', 'b', 'c'], [5, 3])", "line 1: \"c\" has no weight"),
        ("int f[] = {5, 3, 2", "line 1: a bracket is never closed"),
    ]);
}

#[test]
fn brackets_may_be_nested_to_any_depth() {
    // With a pass for each level this would take hours, and recursion would overflow the stack.
    let (open, close) = ("a(".repeat(200_000), ",)".repeat(200_000));
    assert!(read(format!("{{'a':{open}")).contains("never closed"));
    assert!(read(format!("{open}5, 3{close}")).contains("nested too deeply"));
}
