//! Looks up a whole list of strings at once.
//!
//! Looking each one up in a dict takes longer than all the rest of encoding. Python can
//! join strings far faster, and the joined text is then searched here, with no GIL.

use std::hash::BuildHasher;

use foldhash::{HashMap, fast::RandomState};
use hashbrown::HashTable;
use pyo3::{
    intern,
    prelude::*,
    pybacked::PyBackedBytes,
    types::{PyList, PyString, PyTuple},
};

/// A list of strings as UTF-8, with a zero byte between them.
pub struct JoinedStrings {
    text: PyBackedBytes,
    pub count: usize,
}

impl JoinedStrings {
    /// `None` unless it is a list or tuple of nothing but strings.
    pub fn new(items: &Bound<PyAny>) -> Option<Self> {
        if !items.is_exact_instance_of::<PyList>() && !items.is_exact_instance_of::<PyTuple>() {
            return None;
        }
        let joined = intern!(items.py(), "\0").call_method1(intern!(items.py(), "join"), (items,));
        let text = joined.ok()?.cast_into::<PyString>().ok()?.encode_utf8().ok()?;
        Some(Self { text: text.into(), count: items.len().ok()? })
    }
}

/// The numbers of those symbols that are strings.
///
/// The time goes in waiting for memory, so the table is as small as can be.
#[derive(Default)]
pub struct StringIndex {
    /// The symbols of under 16 bytes.
    short: HashTable<u32>,
    /// By symbol, those bytes as a number. Comparing these takes no branch that depends on a length.
    keys: Vec<u128>,
    hasher: RandomState,
    long: HashMap<Box<[u8]>, u32>,
}

impl StringIndex {
    pub fn new(symbols: &[Bound<PyAny>]) -> Self {
        let mut index = Self {
            short: HashTable::with_capacity(symbols.len()),
            keys: vec![0; symbols.len()],
            ..Self::default()
        };
        let Self { short, keys, hasher, long } = &mut index;
        for (number, symbol) in (0..).zip(symbols) {
            let text = symbol.cast_exact::<PyString>().ok().and_then(|text| text.to_cow().ok());
            let Some(text) = text.filter(|text| !text.contains('\0')) else { continue };
            if let Some((key, _)) = first_short(text.as_bytes()) {
                keys[number as usize] = key;
                let hash = |&number: &u32| hasher.hash_one(keys[number as usize]);
                short.insert_unique(hash(&number), number, hash);
            } else {
                long.insert(text.as_bytes().into(), number);
            }
        }
        index
    }

    /// `None` if a string is not here, or has a zero byte of its own.
    pub fn numbers(&self, strings: &JoinedStrings) -> Option<Vec<usize>> {
        let (mut numbers, mut start) = (Vec::with_capacity(strings.count), 0);
        while let Some(rest) = strings.text.get(start..) {
            let (number, length) = match first_short(rest) {
                Some((key, length)) => {
                    let has_key = |&number: &u32| self.keys[number as usize] == key;
                    (self.short.find(self.hasher.hash_one(key), has_key), length)
                }
                None => {
                    let first = rest.split(|&byte| byte == 0).next()?;
                    (self.long.get(first), first.len())
                }
            };
            numbers.push(*number? as usize);
            start += length + 1;
        }
        (numbers.len() == strings.count).then_some(numbers)
    }
}

/// The bytes before the first zero as a number, and how many they are; `None` if they are 16 or more.
#[inline(always)]
fn first_short(text: &[u8]) -> Option<(u128, usize)> {
    const ONES: u128 = u128::MAX / 0xFF;
    let bytes = u128::from_le_bytes(
        text.first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|at| text.get(at).copied().unwrap_or(0))),
    );
    // Subtracting one from each byte sets the top bit of the first zero, and of no byte before it.
    let zeros = bytes.wrapping_sub(ONES) & !bytes & (ONES << 7);
    let length = zeros.trailing_zeros() / 8;
    (zeros != 0).then(|| (bytes & ((1 << (8 * length)) - 1), length as usize))
}
