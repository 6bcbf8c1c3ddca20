//! The trees that give each byte its path of decisions.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

#[derive(Clone, Copy)]
pub enum Node {
    Inner(usize),
    Leaf(u8),
}

pub struct Tree {
    /// A capital has its small letter's path, and a decision of case follows.
    pub folds_case: bool,
    /// For each byte.
    pub paths: Vec<Vec<bool>>,
    /// For each inner node.
    pub children: Vec<[Node; 2]>,
}

pub static PLAIN: LazyLock<Tree> =
    LazyLock::new(|| Tree::new(&[("", &Vec::from_iter(0..=255))], false));

pub static TEXT: LazyLock<Tree> = LazyLock::new(|| {
    let controls: Vec<u8> = (0..=8).chain([11, 12]).chain(14..=31).chain([127]).collect();
    let groups: &[(&str, &[u8])] = &[
        ("000", b"ea"),
        ("0010", b"o"),
        ("0011", b"iuy"),
        ("010", b" "),
        ("01100", b"\n\r\t"),
        ("01101", b",."),
        ("01110", b"0123456789"),
        ("0111100", b"'\"-:;?!"),
        ("01111010", b"()/=_*"),
        ("01111011", b"<>[]{}#$%&+@\\^`|~"),
        ("0111110", &controls),
        ("0111111", &Vec::from_iter(128..=255)),
        ("100", b"ts"),
        ("101", b"nrl"),
        ("1100", b"hd"),
        ("1101", b"cgk"),
        ("1110", b"mw"),
        ("11110", b"fp"),
        ("111110", b"b"),
        ("1111110", b"v"),
        ("1111111", b"xjqz"),
    ];
    Tree::new(groups, true)
});

impl Tree {
    fn new(groups: &[(&str, &[u8])], folds_case: bool) -> Self {
        let mut leaves = BTreeMap::new();
        for (start, bytes) in groups {
            halve(start.chars().map(|digit| digit == '1').collect(), bytes, &mut leaves);
        }
        let path = |byte: u8| {
            let leaf = if folds_case { byte.to_ascii_lowercase() } else { byte };
            leaves.iter().find(|&(_, &other)| other == leaf).unwrap().0.clone()
        };

        // The dictionary order of their paths is the nodes' preorder.
        let inner: BTreeSet<&[bool]> =
            leaves.keys().flat_map(|path| (0..path.len()).map(|length| &path[..length])).collect();
        let node = |path: Vec<bool>| match inner.iter().position(|&other| other == path) {
            Some(number) => Node::Inner(number),
            None => Node::Leaf(leaves[&path]),
        };
        let children = inner.iter().map(|&path| [false, true].map(|y| node([path, &[y]].concat())));
        Self { folds_case, paths: (0..=255).map(path).collect(), children: children.collect() }
    }
}

fn halve(path: Vec<bool>, bytes: &[u8], leaves: &mut BTreeMap<Vec<bool>, u8>) {
    if let &[byte] = bytes {
        leaves.insert(path, byte);
    } else {
        let (first, rest) = bytes.split_at(bytes.len() / 2);
        halve([&path[..], &[false]].concat(), first, leaves);
        halve([&path[..], &[true]].concat(), rest, leaves);
    }
}
