//! A `mix` block: its settings, its lesson and its body.

use super::PRIMER;
use super::bitmap::BitmapModel;
use super::bytes::ByteModel;
use super::coder::Coder;
use super::model::{Model, split_last};
use super::profile::Profile;
use super::tree::{PLAIN, TEXT};
use crate::fields::Fields;
use crate::{Feature, Result, require};

#[derive(Clone, Copy)]
pub enum Kind {
    Text { text_tree: bool },
    Binary { calls: bool },
    Records { width: u64 },
    Bitmap { width: u64 },
}

#[derive(Clone, Copy)]
pub enum Lesson<'a> {
    None,
    Sample(&'a [u8]),
    Primer,
}

pub struct Settings<'a> {
    pub kind: Kind,
    pub lesson: Lesson<'a>,
    pub roomy: bool,
}

impl Kind {
    fn read(input: &mut impl Fields) -> Result<Self> {
        Ok(match input.bits(2)? {
            0 => Self::Text { text_tree: input.flag()? },
            1 => Self::Binary { calls: input.flag()? },
            kind => {
                let width = input.number(4)? as u64 + 2;
                require(width <= 65_536, "rows are too wide")?;
                if kind == 2 { Self::Records { width } } else { Self::Bitmap { width } }
            }
        })
    }

    pub fn model(self, rows: usize) -> Box<dyn Model> {
        let bytes = |profile, tree| Box::new(ByteModel::new(profile, tree, rows));
        match self {
            Self::Text { text_tree: true } => bytes(Profile::Text, &TEXT),
            Self::Text { text_tree: false } => bytes(Profile::Text, &PLAIN),
            Self::Binary { .. } => bytes(Profile::Binary, &PLAIN),
            Self::Records { width } => bytes(Profile::Records { width }, &PLAIN),
            Self::Bitmap { width } => Box::new(BitmapModel::new(width, rows)),
        }
    }
}

impl<'a> Settings<'a> {
    pub fn read(input: &mut impl Fields, sample: Option<&'a [u8]>) -> Result<Self> {
        let kind = Kind::read(input)?;
        let lesson = match input.number(0)? {
            0 => Lesson::None,
            1 => Lesson::Sample(sample.ok_or("a sample is needed")?),
            2 => Lesson::Primer,
            _ => return Err("an unknown lesson"),
        };
        Ok(Self { kind, lesson, roomy: input.flag()? })
    }

    pub fn features(&self) -> impl Iterator<Item = Feature> {
        let kind = match self.kind {
            Kind::Text { text_tree: true } => Feature::TextTree,
            Kind::Text { text_tree: false } => Feature::PlainText,
            Kind::Binary { calls: true } => Feature::Calls,
            Kind::Binary { calls: false } => Feature::Binary,
            Kind::Records { .. } => Feature::Records,
            Kind::Bitmap { .. } => Feature::Bitmap,
        };
        let lesson = match self.lesson {
            Lesson::None => Feature::NoLesson,
            Lesson::Sample(_) => Feature::Sample,
            Lesson::Primer => Feature::Primer,
        };
        [kind, lesson].into_iter()
    }

    pub fn primed_model(&self, count: usize) -> Box<dyn Model> {
        let lesson = match self.lesson {
            Lesson::None => &[],
            Lesson::Sample(sample) => split_last(sample, 1 << 22).1,
            Lesson::Primer => split_last(PRIMER, 64 * count).1,
        };
        let most_rows = if self.roomy { 786_432 } else { 393_216 };
        let mut model = self.kind.model((4 * (lesson.len() + count)).clamp(1024, most_rows));
        let (skimmed, rest) = split_last(lesson, 1 << 20);
        model.skim(skimmed);
        model.prime(rest, 1 << 18);
        model
    }

    pub fn decode(&self, body: &[u8], count: usize) -> Result<Vec<u8>> {
        let (mut model, mut coder) = (self.primed_model(count), Coder::new(body));
        let mut bytes: Vec<u8> = (0..count).map(|_| model.code(&mut |p| coder.decide(p))).collect();
        coder.finish()?;
        if matches!(self.kind, Kind::Binary { calls: true }) {
            restore_calls(&mut bytes);
        }
        Ok(bytes)
    }
}

fn restore_calls(d: &mut [u8]) {
    let mut i = 0;
    while i + 5 <= d.len() {
        if !matches!(d[i], 0xE8 | 0xE9) {
            i += 1;
            continue;
        }
        if matches!(d[i + 4], 0 | 255) {
            let target = u32::from_be_bytes([d[i + 4], d[i + 1], d[i + 2], d[i + 3]]);
            let t = target.wrapping_sub(i as u32) % (1 << 25);
            d[i + 1..i + 5].copy_from_slice(&t.to_le_bytes());
            d[i + 4] *= 255;
        }
        i += 5;
    }
}
