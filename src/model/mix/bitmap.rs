//! The model of a picture with a bit for each pixel, such as a fax.

use super::{
    hash::{fold, hash},
    predict::{Coder, Decision, HINTS, Predict, Predictor},
};
use crate::kernel::Cpu;

/// So many rows are in sight, the present one included.
const ROWS: usize = 12;
const CONTEXTS: usize = 20;
/// The node of the decision whether a byte is blank. Pixels have smaller ones.
const BLANK_NODE: u8 = 9;

/// Each context is a box of pixels that reaches so far left, right and up.
const BOXES: [PixelWindow; CONTEXTS] = [
    PixelWindow::of_box(1, 1, 2),
    PixelWindow::of_box(2, 2, 2),
    PixelWindow::of_box(3, 3, 2),
    PixelWindow::of_box(2, 2, 4),
    PixelWindow::of_box(3, 3, 3),
    PixelWindow::of_box(4, 4, 4),
    PixelWindow::of_box(6, 6, 5),
    PixelWindow::of_box(1, 1, 5),
    PixelWindow::of_box(0, 0, 11),
    PixelWindow::of_box(2, 2, 7),
    PixelWindow::of_box(8, 7, 1),
    PixelWindow::of_box(8, 1, 1),
    PixelWindow::of_box(1, 7, 2),
    PixelWindow::of_box(6, 1, 2),
    PixelWindow::of_box(1, 4, 4),
    PixelWindow::of_box(4, 1, 4),
    PixelWindow::of_box(8, 7, 2),
    PixelWindow::of_box(1, 1, 11),
    PixelWindow::of_box(3, 3, 9),
    PixelWindow::of_box(4, 4, 1),
];

/// 16 pixels of each row in sight, from 8 left of the next in the highest bit to 7 right of it.
/// A word has four rows, the nearest lowest.
#[derive(Clone, Copy)]
struct PixelWindow([u64; ROWS / 4]);

impl PixelWindow {
    const fn of_box(left: u32, right: u32, up: usize) -> Self {
        let (mut words, mut row) = ([0; ROWS / 4], 0);
        while row <= up {
            words[row / 4] |= ((256 << left) - (128 >> right)) << (16 * (row % 4));
            row += 1;
        }
        Self(words)
    }

    fn within(self, mask: Self) -> [u64; ROWS / 4] {
        std::array::from_fn(|word| self.0[word] & mask.0[word])
    }

    /// How many pixels are set in a box.
    fn ink(self, left: u32, right: u32, up: usize) -> u8 {
        self.within(Self::of_box(left, right, up)).map(u64::count_ones).iter().sum::<u32>() as u8
    }

    /// Some pixels, each so far right and up, as a number with the first highest.
    fn pixels<const N: usize>(self, places: [(i32, usize); N]) -> u8 {
        let pixel =
            |(right, up): (i32, usize)| self.0[up / 4] >> (16 * (up as i32 % 4) + 7 - right);
        places.into_iter().fold(0, |pixels, place| 2 * pixels + (pixel(place) & 1) as u8)
    }
}

pub(super) struct BitmapModel {
    predictor: Box<Predictor<{ CONTEXTS + HINTS }>>,
    /// In bytes, and at least 2.
    width: usize,
    bytes: Vec<u8>,
    /// How many bytes there were at [`Self::mark`].
    marked: usize,
}

impl BitmapModel {
    pub fn new(cpu: Cpu, width: usize, rows: usize, capacity: usize) -> Self {
        let predictor = Box::new(Predictor::new(cpu, rows));
        Self { predictor, width, bytes: Vec::with_capacity(capacity), marked: 0 }
    }

    /// All that it has been given.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Makes the present state the one that [`Self::rewind`] restores.
    pub fn mark(&mut self) {
        self.predictor.mark();
        self.marked = self.bytes.len();
    }

    pub fn rewind(&mut self) {
        self.predictor.rewind();
        self.bytes.truncate(self.marked);
    }

    /// Codes a byte. A decoder passes any, and gets the right one.
    pub fn code(&mut self, byte: u8, coder: Coder<'_>) -> u8 {
        // The byte before, this one and the next, in each row.
        let strips: [u32; ROWS] = std::array::from_fn(|up| {
            let at = up * self.width;
            u32::from_be_bytes([0, self.back(at + 1), self.back(at), self.back(at.wrapping_sub(1))])
        });
        // Most of a page is blank, and one decision for such a byte saves most of the time.
        let paper = self.back(1);
        let is_clear = |strip: &u32| (strip ^ (u32::from(paper) * 0x01_0101)) & 0x0F_FFF0 == 0;
        let blank =
            (matches!(paper, 0 | 255) && strips[1..3].iter().all(is_clear)).then_some(paper);
        let byte = match blank {
            Some(paper) if self.code_blank(&strips, byte == paper, coder) => paper,
            _ => self.code_pixels(strips, blank, byte, coder),
        };
        self.bytes.push(byte);
        byte
    }

    fn back(&self, distance: usize) -> u8 {
        self.bytes.get(self.bytes.len().wrapping_sub(distance)).copied().unwrap_or(0)
    }

    fn code_blank(&mut self, strips: &[u32; ROWS], is_blank: bool, coder: Coder<'_>) -> bool {
        let (mut contexts, mut nearer) = ([0; CONTEXTS], 0);
        for (context, &strip) in contexts.iter_mut().zip(strips) {
            nearer = fold(nearer, strip.into());
            *context = nearer;
        }
        let (width, paper) = (self.width, self.back(1));
        let clear = |distance: &dyn Fn(usize) -> usize| {
            (1..=24.min(width - 1)).take_while(|&step| self.back(distance(step)) == paper).count()
                as u64
        };
        let [left, up, right] = [clear(&|n| n), clear(&|n| n * width), clear(&|n| width - n)];
        let [row, column] =
            [self.bytes.len() / width, self.bytes.len() % width].map(|it| it as u64);
        contexts[ROWS..].copy_from_slice(&[
            hash([column]),
            hash([row]),
            hash([row / 4, column / 8]),
            hash([left]),
            hash([up]),
            hash([left, up]),
            hash([right, left.min(8)]),
            hash([up, right.min(8)]),
        ]);
        self.predictor.look_up(&contexts, BLANK_NODE);
        let decision = Decision { place: 1, hints: [255; _], selectors: [255; _] };
        self.predictor.decide(&decision, is_blank, coder)
    }

    /// `unlike` is a blank byte that this one is known not to be.
    fn code_pixels(
        &mut self,
        mut strips: [u32; ROWS],
        mut unlike: Option<u8>,
        byte: u8,
        coder: Coder<'_>,
    ) -> u8 {
        for x in 0..8 {
            let mut window = PixelWindow([0; _]);
            for (up, strip) in strips.iter().enumerate() {
                window.0[up / 4] |= u64::from((strip >> (8 - x)) as u16) << (16 * (up % 4));
            }
            let node = if unlike.is_some() { 1 + x } else { 0 };
            self.predictor.look_up(&BOXES.map(|mask| hash(window.within(mask))), node);
            let bit = self.predictor.decide(&decision(window, node), byte << x >= 128, coder);
            unlike = unlike.filter(|&paper| bit == (paper != 0));
            strips[0] |= u32::from(bit) << (15 - x);
        }
        (strips[0] >> 8) as u8
    }
}

fn decision(window: PixelWindow, node: u8) -> Decision {
    let near = window.pixels([(-2, 0), (-1, 0), (-1, 1), (0, 1), (1, 1), (0, 2)]);
    let tall = window.pixels([(-1, 0), (0, 1), (1, 1), (0, 2), (0, 3), (0, 4), (0, 5)]);
    let wide = window.pixels([(-2, 0), (-1, 0), (-2, 1), (-1, 1), (0, 1), (1, 1), (2, 1)]);
    let shade = (near >> 1 & 15) + 16 * (window.ink(3, 3, 3) / 2);
    let hints = if node > 0 { [240 + node; _] } else { [near, tall, wide, shade].map(|it| it + 1) };
    let (far, long, high) = (window.ink(5, 5, 5), window.ink(8, 7, 1), window.ink(1, 1, 11));
    Decision { place: 1, hints, selectors: [node, near, tall, wide, far, long, high] }
}
