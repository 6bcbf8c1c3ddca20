//! `ulcz code --format svg`.

use std::collections::HashSet;

use roxmltree::{Document, Node};

use crate::{
    code::{HOSTILE, column, hostile_table},
    sandbox::Sandbox,
};

/// A group for each symbol: its full name, its dot, and its texts.
fn rows<'a>(picture: &'a Document) -> Vec<Node<'a, 'a>> {
    picture.descendants().filter(|node| node.has_tag_name("g")).collect()
}

fn children<'a>(row: Node<'a, 'a>, tag: &str) -> Vec<Node<'a, 'a>> {
    row.children().filter(|node| node.has_tag_name(tag)).collect()
}

fn number(node: Node, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

#[test]
fn each_symbol_has_its_own_row_and_is_as_deep_as_it_costs() {
    let sandbox = Sandbox::new();
    sandbox.write("bytes", [sandbox.read("in"), (0..=255).collect()].concat());
    for alphabet in
        ["telegraph", "costs:0.37,1.13,2.71", "one-ended", "morse", "dna:3", "shannon", "dc:3,5"]
    {
        let command = format!("ulcz code -q --sample bytes -a {alphabet} --effort 0 --format");
        let costs = column(&sandbox.json(&format!("{command} json")), "cost");
        let text = sandbox.ok(&format!("{command} svg"));
        let picture = Document::parse(&text).unwrap();
        let dots: Vec<_> = rows(&picture).iter().map(|&row| children(row, "circle")[0]).collect();
        assert_eq!(dots.len(), 256);

        let mut heights: Vec<_> = dots.iter().map(|&dot| number(dot, "cy")).collect();
        heights.sort_by(f64::total_cmp);
        assert!(heights.windows(2).all(|pair| pair[1] - pair[0] >= 16.0), "{alphabet}");
        assert!(heights[255] < number(picture.root_element(), "height"));

        let zero = picture.descendants().find(|node| node.text() == Some("0")).unwrap();
        let depth = |at: usize| number(dots[at], "cx") - number(zero, "x");
        let cost = |at: usize| costs[at].as_f64().unwrap();
        let scale = depth(0) / cost(0);
        assert!((0..256).all(|at| (depth(at) - scale * cost(at)).abs() < 0.5), "{alphabet}");
        assert!(scale > 0.0 && number(picture.root_element(), "width") < 1500.0);
    }
}

#[test]
fn dna_edges_have_the_bases_of_their_words() {
    let sandbox = Sandbox::new();
    sandbox.write("weights", "a,1\nb,1\nc,1\nd,1\ne,1\nf,1\ng,1\nh,1\ni,1\n");
    let text = sandbox.ok("ulcz code weights -a dna:1 --format svg");
    let picture = Document::parse(&text).unwrap();
    let marks = picture.descendants().filter(|node| node.attribute("class") == Some("letter"));
    let marks: String = marks.filter_map(|node| node.text()).collect();
    let mut fans: Vec<_> = (0..4).map(|at| &marks[3 * at..][..3]).collect();
    fans[1..].sort_unstable();
    assert_eq!(fans, ["ACG", "CGT", "GTA", "TAC"]);
}

#[test]
fn symbols_and_letters_stay_text() {
    let sandbox = hostile_table();
    let text = sandbox.ok("ulcz code weights -a 'costs:<b>=1,]]>&=2' --format svg");
    let picture = Document::parse(&text).unwrap();
    let tags: HashSet<_> = picture.descendants().map(|node| node.tag_name().name()).collect();
    assert_eq!(tags, ["", "svg", "title", "style", "rect", "path", "circle", "text", "g"].into());
    let shown: Vec<_> =
        rows(&picture).iter().map(|&row| children(row, "text")[0].text().unwrap()).collect();
    let escaped = HOSTILE.map(|symbol| {
        symbol.replace('\n', "\\n").replace('\0', "\\u{0}").replace('\u{1b}', "\\u{1b}")
    });
    assert_eq!(shown, escaped);

    let long = "<script>".repeat(50);
    sandbox.write("odd", format!("{{\"{long}\": 1e-390, \"\\uffff\": 3e-390, \"\": 0}}"));
    let text = sandbox.ok("ulcz code odd --format svg");
    let picture = Document::parse(&text).unwrap();
    let first = rows(&picture)[0];
    assert_eq!(children(first, "title")[0].text(), Some(&*long));
    assert_eq!(children(first, "text")[0].text(), Some(&*format!("{}…", &long[..27])));
    assert_eq!(children(first, "text")[2].text(), Some("1.000000e-390"));
}

#[test]
fn the_manuals_picture_is_what_its_command_writes() {
    let manual = include_str!("../../docs/codes.md");
    let is_drawing = |line: &&str| line.starts_with("$ ") && line.ends_with("-o tree.svg");
    let command = &manual.lines().find(is_drawing).unwrap()[2..];
    let drawn = Sandbox::new().ok(&format!("{command}; cat tree.svg"));
    assert_eq!(drawn, include_str!("../../docs/tree.svg"));
}
