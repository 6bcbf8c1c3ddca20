//! The bitmap model.

use std::array::from_fn;

use super::arithmetic::hash;
use super::history::History;
use super::model::Model;
use super::predictor::{Clues, Decide, Predictor};

/// How far a box reaches to the left, to the right and up.
type Reach = (usize, usize, usize);

#[rustfmt::skip]
const BOXES: [Reach; 20] = [
    (1, 1, 2), (2, 2, 2), (3, 3, 2), (2, 2, 4), (3, 3, 3),
    (4, 4, 4), (6, 6, 5), (1, 1, 5), (0, 0, 11), (2, 2, 7),
    (8, 7, 1), (8, 1, 1), (1, 7, 2), (6, 1, 2), (1, 4, 4),
    (4, 1, 4), (8, 7, 2), (1, 1, 11), (3, 3, 9), (4, 4, 1),
];

pub struct BitmapModel {
    width: u64,
    history: History,
    predictor: Predictor,
}

impl BitmapModel {
    pub fn new(width: u64, rows: usize) -> Self {
        Self { width, history: History::default(), predictor: Predictor::new(rows, BOXES.len()) }
    }

    fn strips(&self) -> [u64; 12] {
        let back = |distance| self.history.back(distance);
        let strip =
            |above: u64| back(above + 1) << 16 | back(above) << 8 | back(above.wrapping_sub(1));
        from_fn(|r| strip(r as u64 * self.width))
    }

    /// The paper, if the next byte starts with the decision whether it is blank.
    fn paper(&self) -> Option<u8> {
        let paper = self.history.back(1);
        let is_clear = |strip: &u64| (strip ^ (0x01_0101 * paper)) & 0x0F_FFF0 == 0;
        (matches!(paper, 0 | 255) && self.strips()[1..=2].iter().all(is_clear))
            .then_some(paper as u8)
    }

    fn is_blank(&mut self, paper: u8, decide: Decide) -> bool {
        let (w, strips) = (self.width, self.strips());
        let clear = |distance: &dyn Fn(u64) -> u64| {
            let is_paper = |&n: &u64| self.history.back(distance(n)) == u64::from(paper);
            (1..=(w - 1).min(24)).take_while(is_paper).count() as u64
        };
        let (left, up, right) = (clear(&|n| n), clear(&|n| n * w), clear(&|n| w - n));
        let (row, x) = (self.history.len() / w, self.history.len() % w);
        let cells: [&[u64]; 8] = [
            &[x],
            &[row],
            &[row / 4, x / 8],
            &[left],
            &[up],
            &[left, up],
            &[right, left.min(8)],
            &[up, right.min(8)],
        ];
        let contexts: Vec<_> = (0..12).map(|r| &strips[..=r]).chain(cells).map(hash).collect();
        self.predictor.slots.look_up(&contexts, 9);
        self.predictor.decide(1, &Clues { hints: [255; 4], selectors: [255; 7] }, decide)
    }

    /// `ruled_out` is the paper, if the byte was decided not to be that.
    fn pixels(&mut self, ruled_out: Option<u8>, decide: Decide) -> u8 {
        let mut strips = self.strips();
        let mut like_paper = ruled_out.is_some();
        for x in 0..8 {
            let node = if like_paper { 1 + x } else { 0 };
            let window = Window(strips.map(|strip| (strip >> (8 - x)) % 65_536));
            self.predictor.slots.look_up(&BOXES.map(|reach| window.context(reach)), node);
            let y = self.predictor.decide(1, &window.clues(node), decide);
            strips[0] += u64::from(y) << (15 - x);
            like_paper &= ruled_out == Some(255 * u8::from(y));
        }
        (strips[0] >> 8) as u8
    }
}

impl Model for BitmapModel {
    fn code(&mut self, decide: Decide) -> u8 {
        let byte = match self.paper() {
            Some(paper) if self.is_blank(paper, decide) => paper,
            ruled_out => self.pixels(ruled_out, decide),
        };
        self.history.0.push(byte);
        byte
    }

    fn decisions(&self, byte: u8) -> Vec<bool> {
        let pixels = (0..8).rev().map(|bit| byte >> bit & 1 == 1);
        match self.paper().map(|paper| byte == paper) {
            Some(true) => vec![true],
            blank => blank.into_iter().chain(pixels).collect(),
        }
    }

    // This model is given only the bytes that are learnt.
    fn count(&mut self, _: &[u8]) {}

    fn skim(&mut self, _: &[u8]) {}
}

/// The pixels around the next, for each number of rows up.
struct Window([u64; 12]);

impl Window {
    fn boxed(&self, (l, d, h): Reach) -> [u64; 12] {
        from_fn(|r| if r <= h { self.0[r] & ((1 << (8 + l)) - (1 << (7 - d))) } else { 0 })
    }

    fn ink(&self, reach: Reach) -> u64 {
        self.boxed(reach).iter().map(|row| u64::from(row.count_ones())).sum()
    }

    fn context(&self, reach: Reach) -> u64 {
        let rows = self.boxed(reach);
        hash(&[0, 1, 2].map(|k| (0..4).map(|j| rows[4 * k + j] << (16 * j)).sum()))
    }

    /// Reads pixels, each so far to the right and up, as the bits of a number.
    fn read(&self, pixels: &[(i32, usize)]) -> u64 {
        pixels.iter().fold(0, |number, &(d, r)| number << 1 | self.0[r] >> (7 - d) & 1)
    }

    fn clues(&self, node: usize) -> Clues {
        let near = self.read(&[(-2, 0), (-1, 0), (-1, 1), (0, 1), (1, 1), (0, 2)]);
        let tall = self.read(&[(-1, 0), (0, 1), (1, 1), (0, 2), (0, 3), (0, 4), (0, 5)]);
        let wide = self.read(&[(-2, 0), (-1, 0), (-2, 1), (-1, 1), (0, 1), (1, 1), (2, 1)]);
        let shade = (near >> 1) % 16 + 16 * (self.ink((3, 3, 3)) / 2);
        let hints = match node {
            0 => [near, tall, wide, shade].map(|value| value as u8 + 1),
            _ => [240 + node as u8; 4],
        };
        let [a, b, c] = [(5, 5, 5), (8, 7, 1), (1, 1, 11)].map(|reach| self.ink(reach));
        Clues { hints, selectors: [node as u64, near, tall, wide, a, b, c] }
    }
}
