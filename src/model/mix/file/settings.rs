//! What a block's header says, and the coding of a block by it.

use std::borrow::Cow;

use super::{block_model::BlockModel, calls, coder::BitEncoder};
use crate::{
    Error, Result, Stop,
    error::{at_most, invalid},
    fields::{FieldReader, Fields},
    kernel::Cpu,
    model::{
        interface::{Aids, Model},
        mix::{
            bitmap::BitmapModel,
            bytes::{ByteModel, ByteTree, Profile},
            lesson::BuiltInText,
        },
        sample::Sample,
    },
};

pub(super) const BLOCK_BYTES: usize = 4 << 20;
pub(super) const MIN_WIDTH: usize = 2;
const MAX_WIDTH: usize = 1 << 16;
const WIDTH_ORDER: u32 = 4;
/// So much of the end of a sample is remembered; so much of that is counted or learnt; and so much
/// of that is learnt.
const REMEMBERED_BYTES: usize = 4 << 20;
const COUNTED_BYTES: usize = 1 << 20;
const LEARNT_BYTES: usize = 256 << 10;
/// A block learns so much of a built-in text for each of its own bytes, which keeps work in proportion.
const BUILT_IN_SHARE: usize = 64;

/// The largest block that is decoded with a model that the sample keeps. Undoing a larger one would
/// take about as long as learning the sample again.
const REWOUND_BYTES: usize = LEARNT_BYTES;

/// What the data is taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum DataKind {
    /// `is_latin` chooses the tree for text over the plain one.
    Text {
        is_latin: bool,
    },
    Binary {
        has_calls: bool,
    },
    Records {
        width: usize,
    },
    Bitmap {
        width: usize,
    },
}

/// What is learnt before the data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Priming {
    None,
    Sample,
    BuiltIn(BuiltInText),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct MixSettings {
    pub kind: DataKind,
    pub priming: Priming,
    /// Whether the tables may be twice as large.
    pub is_roomy: bool,
}

/// A model that has learnt a sample, and is rewound to that state after each block.
struct Trained {
    /// All that the state depends on beside the sample: the kind of data, and the tables' rows.
    key: (DataKind, usize),
    model: BlockModel,
}

impl Priming {
    /// In the order of their numbers in a header.
    fn all() -> impl Iterator<Item = Self> {
        [Self::None, Self::Sample].into_iter().chain(BuiltInText::ALL.map(Self::BuiltIn))
    }
}

impl MixSettings {
    pub fn read(fields: &mut FieldReader) -> Result<Self> {
        let width = |fields: &mut FieldReader| {
            at_most("bytes in a row", fields.number(WIDTH_ORDER)? + MIN_WIDTH as u64, MAX_WIDTH)
        };
        let kind = match fields.bits(2)? {
            0 => DataKind::Text { is_latin: fields.flag()? },
            1 => DataKind::Binary { has_calls: fields.flag()? },
            2 => DataKind::Records { width: width(fields)? },
            _ => DataKind::Bitmap { width: width(fields)? },
        };
        let number = fields.number(0)?;
        let priming = Priming::all().zip(0..).find(|known| known.1 == number);
        let (priming, _) =
            priming.ok_or_else(|| invalid("the mix data names an unknown built-in text"))?;
        Ok(Self { kind, priming, is_roomy: fields.flag()? })
    }

    /// The size of some data's body, with nothing learnt before.
    pub fn size_of(kind: DataKind, data: &[u8]) -> usize {
        let settings = Self { kind, priming: Priming::None, is_roomy: false };
        settings.encode_after(&[], data, &|_| ()).map_or(usize::MAX, |body| body.len())
    }

    fn rows(&self, bytes: usize) -> usize {
        (4 * bytes).clamp(1 << 10, if self.is_roomy { 3 << 18 } else { 3 << 17 })
    }

    /// What is learnt before `count` bytes.
    fn lesson<'a>(&self, count: usize, sample: Option<&'a Sample>) -> Result<&'a [u8]> {
        Ok(match self.priming {
            Priming::None => &[],
            Priming::Sample => {
                split_off(sample.ok_or(Error::SampleNeeded)?.bytes(), REMEMBERED_BYTES).1
            }
            Priming::BuiltIn(built_in) => split_off(built_in.text(), BUILT_IN_SHARE * count).1,
        })
    }

    fn primed(&self, lesson: &[u8], count: usize) -> BlockModel {
        let (cpu, bytes) = (Cpu::detect(), lesson.len() + count);
        let (rest, learnt) = split_off(lesson, LEARNT_BYTES);
        let of_bytes = |profile, tree| {
            let mut model = ByteModel::new(cpu, profile, tree, self.rows(bytes), bytes);
            let (skimmed, counted) = split_off(rest, COUNTED_BYTES - LEARNT_BYTES);
            model.skim(skimmed);
            model.count(counted);
            BlockModel::Bytes(Box::new(model))
        };
        let mut model = match self.kind {
            DataKind::Text { is_latin: true } => of_bytes(Profile::Text, ByteTree::text()),
            DataKind::Text { is_latin: false } => of_bytes(Profile::Text, ByteTree::plain()),
            DataKind::Binary { .. } => of_bytes(Profile::Binary, ByteTree::plain()),
            DataKind::Records { width } => of_bytes(Profile::Records(width), ByteTree::plain()),
            DataKind::Bitmap { width } => {
                BlockModel::Bitmap(BitmapModel::new(cpu, width, self.rows(bytes), bytes))
            }
        };
        for &byte in learnt {
            model.code(byte, &mut |bit, _| bit);
        }
        model
    }

    /// Decodes a small block without learning the sample again for each.
    fn decode_after_sample(&self, body: &[u8], count: usize, sample: &Sample) -> Result<Vec<u8>> {
        let lesson = split_off(sample.bytes(), REMEMBERED_BYTES).1;
        let key = (self.kind, self.rows(lesson.len() + count));
        let mut trained =
            sample.take_model(|kept: &Trained| kept.key == key).unwrap_or_else(|| {
                let mut model = self.primed(lesson, count);
                model.mark();
                Trained { key, model }
            });
        let data = trained.model.decode(body, count).map(|()| trained.model.last(count).to_vec());
        trained.model.rewind();
        sample.keep_model(trained);
        data
    }

    fn is_rewound(&self, count: usize) -> bool {
        self.uses_sample() && count <= REWOUND_BYTES
    }

    fn has_calls(&self) -> bool {
        self.kind == DataKind::Binary { has_calls: true }
    }

    fn encode_after(&self, lesson: &[u8], data: &[u8], advance: &dyn Fn(usize)) -> Result<Vec<u8>> {
        let mut data = Cow::from(data);
        if self.has_calls() {
            calls::to_targets(data.to_mut());
        }
        let (mut model, mut encoder) = (self.primed(lesson, data.len()), BitEncoder::new());
        for step in data.chunks(Aids::STEP_BYTES) {
            for &byte in step {
                model.code(byte, &mut |bit, chance| encoder.put(bit, chance));
            }
            advance(step.len());
            Stop::check()?;
        }
        Ok(encoder.finish())
    }
}

/// Cuts off the last `count` bytes, or all if there are fewer.
fn split_off(bytes: &[u8], count: usize) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.len().saturating_sub(count))
}

impl Model for MixSettings {
    fn write(&self, fields: &mut Fields) {
        let number = match self.kind {
            DataKind::Text { .. } => 0,
            DataKind::Binary { .. } => 1,
            DataKind::Records { .. } => 2,
            DataKind::Bitmap { .. } => 3,
        };
        fields.bits(number, 2);
        match self.kind {
            DataKind::Text { is_latin: flag } | DataKind::Binary { has_calls: flag } => {
                fields.flag(flag)
            }
            DataKind::Records { width } | DataKind::Bitmap { width } => {
                fields.number((width - MIN_WIDTH) as u64, WIDTH_ORDER);
            }
        }
        fields.number(Priming::all().take_while(|&it| it != self.priming).count() as u64, 0);
        fields.flag(self.is_roomy);
    }

    fn encode(&self, data: &[u8], aids: Aids<'_>) -> Result<Vec<u8>> {
        self.encode_after(self.lesson(data.len(), aids.sample)?, data, aids.advance)
    }

    fn decode(&self, body: &[u8], count: usize, sample: Option<&Sample>) -> Result<Vec<u8>> {
        at_most("bytes in a mix block", count as u64, BLOCK_BYTES)?;
        let mut data = match sample {
            Some(sample) if self.is_rewound(count) => self.decode_after_sample(body, count, sample),
            _ => {
                let mut model = self.primed(self.lesson(count, sample)?, count);
                model.decode(body, count).map(|()| model.into_last(count))
            }
        }?;
        if self.has_calls() {
            calls::to_distances(&mut data);
        }
        Ok(data)
    }

    fn uses_sample(&self) -> bool {
        self.priming == Priming::Sample
    }

    fn footprint(&self, count: usize) -> usize {
        let lesson = self.lesson(count, None).map_or(REMEMBERED_BYTES, <[u8]>::len);
        let tables = ByteModel::footprint(self.rows(lesson + count));
        let journal = if self.is_rewound(count) { tables } else { 0 };
        // The bytes, a copy with calls changed, and the body.
        tables + journal + lesson + 3 * count
    }
}
