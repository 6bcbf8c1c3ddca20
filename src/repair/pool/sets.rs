//! Disjoint sets of pieces, in which each knows whether it is flipped against the others.

use std::cmp::Reverse;

/// A piece in a cluster.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub piece: u32,
    /// Members that differ in this are of opposite strands.
    pub is_flipped: bool,
}

pub(super) struct Sets(Vec<SetNode>);

/// A root and the size of its set, or a child and its parent. There is one for each piece, so it
/// is packed into a word, in which a piece's number leaves the top bits free.
#[derive(Clone, Copy)]
struct SetNode(u32);

impl SetNode {
    const IS_ROOT: u32 = 1 << 31;
    const IS_FLIPPED: u32 = 1 << 30;

    fn root(size: u32) -> Self {
        Self(Self::IS_ROOT | size)
    }

    fn child_of(parent: Member) -> Self {
        Self(parent.piece | if parent.is_flipped { Self::IS_FLIPPED } else { 0 })
    }

    fn parent(self) -> Option<Member> {
        let (piece, is_flipped) = (self.0 & !Self::IS_FLIPPED, self.0 & Self::IS_FLIPPED != 0);
        (self.0 & Self::IS_ROOT == 0).then_some(Member { piece, is_flipped })
    }

    /// Zero for a child.
    fn size(self) -> u32 {
        self.0.saturating_sub(Self::IS_ROOT)
    }
}

impl Sets {
    pub fn new(count: usize) -> Self {
        Self(vec![SetNode::root(1); count])
    }

    /// The root of a piece's set, and whether the piece is flipped against it.
    pub fn root(&self, piece: u32) -> Member {
        let mut at = Member { piece, is_flipped: false };
        while let Some(parent) = self.0[at.piece as usize].parent() {
            at = Member { is_flipped: at.is_flipped != parent.is_flipped, ..parent };
        }
        at
    }

    fn size(&self, piece: u32) -> u32 {
        self.0[piece as usize].size()
    }

    /// Returns whether they were in different sets.
    pub fn join(&mut self, [a, b]: [Member; 2]) -> bool {
        let mut roots = [self.root(a.piece), self.root(b.piece)];
        roots.sort_by_key(|root| self.size(root.piece));
        let [small, large] = roots;
        if small.piece != large.piece {
            let is_flipped = small.is_flipped ^ large.is_flipped ^ a.is_flipped ^ b.is_flipped;
            let size = self.size(small.piece) + self.size(large.piece);
            self.0[small.piece as usize] = SetNode::child_of(Member { is_flipped, ..large });
            self.0[large.piece as usize] = SetNode::root(size);
        }
        small.piece != large.piece
    }

    /// The sets of some pieces, the largest first.
    pub fn clusters(&self, pieces: &[u32]) -> Vec<Vec<Member>> {
        let mut roots: Vec<_> = pieces.iter().copied().filter(|&it| self.size(it) > 0).collect();
        roots.sort_by_key(|&root| Reverse(self.size(root)));
        let mut places = vec![0; self.0.len()];
        (0..).zip(&roots).for_each(|(place, &root): (u32, _)| places[root as usize] = place);
        let mut all: Vec<_> =
            roots.iter().map(|&root| Vec::with_capacity(self.size(root) as usize)).collect();
        for &piece in pieces {
            let Member { piece: root, is_flipped } = self.root(piece);
            all[places[root as usize] as usize].push(Member { piece, is_flipped });
        }
        all
    }
}
