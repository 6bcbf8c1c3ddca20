//! How a byte is split into binary decisions.

<<<<<<< Updated upstream
/// The way to a leaf: its decisions from the top down, under a leading 1.
#[derive(Clone, Copy, Default)]
=======
use std::sync::LazyLock;

/// The way to a node: its decisions from the root down, under a leading 1.
#[derive(Clone, Copy, PartialEq, Eq)]
>>>>>>> Stashed changes
pub(super) struct Path(u32);

#[derive(Clone, Copy)]
pub(super) enum Branch {
    Node(u8),
    Leaf(u8),
}

/// Inner nodes are numbered in preorder, so the root is 0.
<<<<<<< Updated upstream
pub(super) struct Tree {
    nodes: Vec<[Branch; 2]>,
    paths: [Path; 256],
}

/// The tree for text, which has no capitals. Like goes with like, and common bytes are near the
/// root. Each group is halved down to its bytes, and the last holds all that no other does.
const TEXT_GROUPS: [(&str, &[u8]); 21] = [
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
    ("100", b"ts"),
    ("101", b"nrl"),
    ("1100", b"hd"),
    ("1101", b"cgk"),
    ("1110", b"mw"),
    ("11110", b"fp"),
    ("111110", b"b"),
    ("1111110", b"v"),
    ("1111111", b"xjqz"),
    ("0111110", b""),
    ("0111111", b""),
];

impl Tree {
    /// The eight bits, highest first.
    pub fn plain() -> Self {
        Self::of(&[("", (0..=u8::MAX).collect())])
    }

    pub fn text() -> Self {
        let mut groups = TEXT_GROUPS.map(|(path, bytes)| (path, bytes.to_vec()));
        groups[19].1 = (0..32).chain([127]).filter(|byte| !b"\n\r\t".contains(byte)).collect();
        groups[20].1 = (128..=u8::MAX).collect();
        groups.sort();
        Self::of(&groups)
    }

    fn of(groups: &[(&str, Vec<u8>)]) -> Self {
        let mut tree = Self { nodes: Vec::new(), paths: [Path::default(); 256] };
        let groups: Vec<_> =
            groups.iter().map(|(path, bytes)| (path.as_bytes(), &bytes[..])).collect();
        tree.grow(&groups, Path(1));
        tree
    }

    fn grow(&mut self, groups: &[(&[u8], &[u8])], path: Path) -> Branch {
        let halves;
        let sides = match *groups {
=======
pub(crate) struct Tree {
    nodes: Vec<[Branch; 2]>,
    /// A byte without a leaf has the path of the one that stands for it.
    paths: [Path; 256],
}

/// Bytes whose paths start alike, and go on by halving the list.
type Group<'a> = (&'a str, &'a [u8]);

static PLAIN: LazyLock<Tree> = LazyLock::new(|| Tree::of(&[("", &Vec::from_iter(0..=u8::MAX))]));

static TEXT: LazyLock<Tree> = LazyLock::new(|| {
    let controls = Vec::from_iter((0..32).chain([127]).filter(|byte| !b"\n\r\t".contains(byte)));
    let mut tree = Tree::of(&[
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

impl Tree {
    /// The eight bits, highest first.
    pub fn plain() -> &'static Self {
        &PLAIN
    }

    /// Like goes with like, common bytes are near the root, and case is left open.
    pub fn text() -> &'static Self {
        &TEXT
    }

    fn of(groups: &[Group<'_>]) -> Self {
        let mut tree = Self { nodes: Vec::new(), paths: [Path::ROOT; 256] };
        tree.grow(groups, Path::ROOT);
        tree
    }

    fn grow(&mut self, groups: &[Group<'_>], path: Path) -> Branch {
        let halves;
        let (low, high) = match *groups {
>>>>>>> Stashed changes
            [(_, &[byte])] => {
                self.paths[usize::from(byte)] = path;
                return Branch::Leaf(byte);
            }
            [(start, bytes)] => {
                let (low, high) = bytes.split_at(bytes.len() / 2);
                halves = [(start, low), (start, high)];
                halves.split_at(1)
            }
<<<<<<< Updated upstream
            _ => groups.split_at(groups.partition_point(|group| group.0[path.len()] == b'0')),
        };
        let node = self.nodes.len();
        self.nodes.push([Branch::Leaf(0); 2]);
        self.nodes[node] =
            [self.grow(sides.0, path.then(false)), self.grow(sides.1, path.then(true))];
        Branch::Node(node as u8)
    }

    pub fn path(&self, byte: u8) -> Path {
        self.paths[usize::from(byte)]
    }

    pub fn branch(&self, node: u8, bit: bool) -> Branch {
=======
            _ => groups.split_at(groups.partition_point(|it| it.0[path.len()..].starts_with('0'))),
        };
        let node = self.nodes.len();
        self.nodes.push([Branch::Leaf(0); 2]);
        self.nodes[node] = [self.grow(low, path.then(false)), self.grow(high, path.then(true))];
        Branch::Node(node as u8)
    }

    pub(super) fn leaves_case_open(&self) -> bool {
        self.path(b'A') == self.path(b'a')
    }

    /// How many decisions a byte takes.
    pub fn depth(&self, byte: u8) -> usize {
        self.path(byte).len()
    }

    pub(super) fn path(&self, byte: u8) -> Path {
        self.paths[usize::from(byte)]
    }

    pub(super) fn branch(&self, node: u8, bit: bool) -> Branch {
>>>>>>> Stashed changes
        self.nodes[usize::from(node)][usize::from(bit)]
    }
}

impl Path {
    pub const ROOT: Self = Self(1);

    pub fn len(self) -> usize {
        (self.0 | 1).ilog2() as usize
    }

    pub fn then(self, bit: bool) -> Self {
        Self(2 * self.0 + u32::from(bit))
    }

<<<<<<< Updated upstream
    /// The decision that follows `start`, if this path goes that way.
    pub fn after(self, start: Self) -> Option<bool> {
        let ahead = self.0 >> self.len().checked_sub(start.len() + 1)?;
        (ahead >> 1 == start.0).then_some(ahead & 1 == 1)
=======
    /// Its decisions in the highest bits, the first foremost.
    pub fn decisions(self) -> u32 {
        (u64::from(self.0) << (32 - self.len())) as u32
>>>>>>> Stashed changes
    }
}
