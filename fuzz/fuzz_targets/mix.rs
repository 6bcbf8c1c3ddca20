//! Any bytes as the body of a `mix` block of any kind, and as data to code after any sample.
#![no_main]

use ulcz::{DecoderOptions, Method, Options, Sample};

/// That of a `telegraph` file.
const FILE_HEADER: &[u8] = include_bytes!("../../fixtures/golden/mix/text.ulc").split_at(22).0;

/// A header's `number(order)`, as a value and its number of bits.
fn number(value: u64, order: u32) -> (u64, u32) {
    let high = (value >> order) + 1;
    let len = high.ilog2();
    let rest = (high - (1 << len)) | (value % (1 << order)) << len;
    ((2 * rest + 1) << len, 2 * len + 1 + order)
}

/// Its checksum is zero, which passes under `cfg(fuzzing)`.
fn file(settings: u8, width: u16, count: u64, body: &[u8]) -> Vec<u8> {
    let settings = u64::from(settings);
    let (kind, flag, roomy) = (settings % 4, settings >> 2 & 1, settings >> 3 & 1);
    let shape = if kind < 2 { (flag, 1) } else { number(width.into(), 4) };
    // The primer is slow to learn, so it is the lesson only now and then.
    let lesson = number(if settings >> 4 == 15 { 2 } else { 0 }, 0);
    let [count, size] = [count, body.len() as u64].map(|size| number(size, 7));
    let fields = [(5, 3), (1, 1), count, (kind, 2), shape, lesson, (roomy, 1), size];
    let (bits, len) = fields
        .iter()
        .fold((0, 0), |(bits, at), &(value, len)| (bits | u128::from(value) << at, at + len));
    let header = &u128::to_le_bytes(bits)[..len.div_ceil(8) as usize];
    [FILE_HEADER, &[header.len() as u8], header, &[0; 5], body].concat()
}

libfuzzer_sys::fuzz_target!(|input: (u8, u16, u16, &[u8], &[u8])| {
    let (settings, width, count, sample, bytes) = input;
    let (count, mut reading) = (1 + u64::from(count) % 4096, DecoderOptions::new());
    if let Ok(contents) = ulcz::decompress(&file(settings, width, count, bytes), &reading) {
        assert_eq!(contents.len() as u64, count);
    }

    let mut options = Options::new().method(Method::Mix);
    if let Ok(sample) = Sample::parse(sample) {
        (options, reading) = (options.sample(sample.clone()), reading.sample(sample));
    }
    let (sent, _) = ulcz::compress(bytes, &options).unwrap();
    assert!(ulcz::decompress(&sent, &reading).unwrap() == bytes);
});
