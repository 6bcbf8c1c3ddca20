//! How a byte is split into binary decisions.

use std::sync::LazyLock;

/// The way to a node: its decisions from the root down, under a leading 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct BytePath(u32);

#[derive(Clone, Copy)]
pub(super) enum TreeBranch {
    Node(u8),
    Leaf(u8),
}

/// Inner nodes are numbered in preorder, so the root is 0.
pub(crate) struct ByteTree {
    nodes: Vec<[TreeBranch; 2]>,
    /// A byte without a leaf has the path of the one that stands for it.
    paths: [BytePath; 256],
}

/// Bytes whose paths start alike, and go on by halving the list.
type Group<'a> = (&'a str, &'a [u8]);

static PLAIN: LazyLock<ByteTree> =
    LazyLock::new(|| ByteTree::of(&[("", &Vec::from_iter(0..=u8::MAX))]));

static TEXT: LazyLock<ByteTree> = LazyLock::new(|| {
    let controls = Vec::from_iter((0..32).chain([127]).filter(|byte| !b"\n\r\t".contains(byte)));
    let mut tree = ByteTree::of(&[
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
        ("0111111", &Vec::from_iter(128..=u8::MAX)),
        ("100", b"ts"),
        ("101", b"nrl"),
        ("1100", b"hd"),
        ("1101", b"cgk"),
        ("1110", b"mw"),
        ("11110", b"fp"),
        ("111110", b"b"),
        ("1111110", b"v"),
        ("1111111", b"xjqz"),
    ]);
    tree.paths.copy_within(usize::from(b'a')..=usize::from(b'z'), b'A'.into());
    tree
});

impl ByteTree {
    /// The eight bits, highest first.
    pub fn plain() -> &'static Self {
        &PLAIN
    }

    /// Like goes with like, common bytes are near the root, and case is left open.
    pub fn text() -> &'static Self {
        &TEXT
    }

    fn of(groups: &[Group<'_>]) -> Self {
        let mut tree = Self { nodes: Vec::new(), paths: [BytePath::ROOT; 256] };
        tree.grow(groups, BytePath::ROOT);
        tree
    }

    fn grow(&mut self, groups: &[Group<'_>], path: BytePath) -> TreeBranch {
        let halves;
        let (low, high) = match *groups {
            [(_, &[byte])] => {
                self.paths[usize::from(byte)] = path;
                return TreeBranch::Leaf(byte);
            }
            [(start, bytes)] => {
                let (low, high) = bytes.split_at(bytes.len() / 2);
                halves = [(start, low), (start, high)];
                halves.split_at(1)
            }
            _ => groups.split_at(groups.partition_point(|it| it.0[path.len()..].starts_with('0'))),
        };
        let node = self.nodes.len();
        self.nodes.push([TreeBranch::Leaf(0); 2]);
        self.nodes[node] = [self.grow(low, path.then(false)), self.grow(high, path.then(true))];
        TreeBranch::Node(node as u8)
    }

    pub(super) fn leaves_case_open(&self) -> bool {
        self.path(b'A') == self.path(b'a')
    }

    /// How many decisions a byte takes.
    pub fn depth(&self, byte: u8) -> usize {
        self.path(byte).len()
    }

    pub(super) fn path(&self, byte: u8) -> BytePath {
        self.paths[usize::from(byte)]
    }

    pub(super) fn branch(&self, node: u8, bit: bool) -> TreeBranch {
        self.nodes[usize::from(node)][usize::from(bit)]
    }
}

impl BytePath {
    pub const ROOT: Self = Self(1);

    pub fn len(self) -> usize {
        (self.0 | 1).ilog2() as usize
    }

    pub fn then(self, bit: bool) -> Self {
        Self(2 * self.0 + u32::from(bit))
    }

    /// Its decisions in the highest bits, the first foremost.
    pub fn decisions(self) -> u32 {
        (u64::from(self.0) << (32 - self.len())) as u32
    }
}
