//! Every coder against one that goes a bit at a time.

use std::sync::Arc;

use fastrand::Rng;

use super::*;

/// A random prefix code. The more `skew`, the longer its longest words; it may have gaps.
fn random_code(rng: &mut Rng, count: usize, skew: f64) -> Vec<Vec<bool>> {
    let mut words = vec![vec![]];
    while words.len() < count + rng.usize(0..2) {
        let at = if rng.f64() < skew { words.len() - 1 } else { rng.usize(..words.len()) };
        let stem: Vec<bool> = words.remove(at);
        let bit = rng.bool();
        words.extend([bit, !bit].map(|bit| [&stem[..], &[bit]].concat()));
    }
    words.truncate(count);
    words
}

struct Case {
    words: Arc<WordList>,
    values: Vec<u8>,
    message: Vec<u8>,
    expected: Runs,
}

fn random_case(seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    let (count, skew) = (rng.usize(2..=256), [0.0, 0.5, 1.0][seed as usize % 3]);
    let code = random_code(&mut rng, count, skew);
    let mut words = WordList::default();
    code.iter().for_each(|word| words.push(word.iter().map(|&bit| (bit.into(), 1))));
    let mut values: Vec<u8> = (0..=255).collect();
    rng.shuffle(&mut values);
    values.truncate(count);

    let len = rng.usize(0..12) * RUN_SYMBOLS + [0, 1, 17, RUN_SYMBOLS - 1][rng.usize(..4)];
    let (mut message, mut expected) = (Vec::new(), Runs::default());
    for position in 1..=len {
        let draws = (0..1 + seed % 5).map(|_| rng.usize(..count));
        let word = draws.min_by_key(|&word| code[word].len()).unwrap();
        message.push(values[word]);
        code[word].iter().for_each(|&bit| expected.bits.push(bit.into(), 1));
        if position % RUN_SYMBOLS == 0 || position == len {
            expected.ends.push(expected.bits.len());
        }
    }
    Case { words: Arc::new(words), values, message, expected }
}

fn decoder_kinds() -> impl Iterator<Item = (TableSize, Cpu)> {
    let on_each_cpu = |size| [Cpu::PORTABLE, Cpu::detect()].map(|cpu| (size, cpu));
    TableSize::ALL.into_iter().flat_map(on_each_cpu)
}

#[test]
fn all_encoders_write_the_same_bits() {
    for seed in 0..60 {
        let Case { words, values, message, expected } = random_case(seed);
        let mut general = Runs::default();
        words
            .encode(&message, |byte| values.iter().position(|&v| v == byte), &mut general)
            .unwrap();
        assert!(general == expected, "seed {seed}");
        for cpu in Cpu::all() {
            let mut fast = Runs::default();
            ByteEncoder::new(words.clone(), &values, cpu).encode(&message, &mut fast).unwrap();
            assert!(fast == expected, "seed {seed}, {cpu:?}");
        }
    }
}

#[test]
fn all_decoders_read_the_same_bytes() {
    for seed in 0..60 {
        let Case { words, values, message, expected: Runs { bits, ends } } = random_case(seed);
        let mut out = vec![0; message.len()];
        Lookup::new(words.clone()).decode(&values, bits.view(), &ends, &mut out).unwrap();
        assert!(out == message, "seed {seed}");
        for (size, cpu) in decoder_kinds() {
            let decoder = ByteDecoder::new(words.clone(), &values, size, cpu);
            out.fill(0);
            decoder.decode(bits.view(), &ends, &mut out).unwrap();
            assert!(out == message, "seed {seed}, {cpu:?}");
            out.fill(0);
            assert_eq!(decoder.decode_run(bits.view(), 0, &mut out), Ok(bits.len()));
            assert!(out == message, "seed {seed}, {cpu:?}, as one run");
        }
    }
}

#[test]
fn decoders_agree_on_damaged_bits() {
    for seed in 0..60 {
        let Case { words, values, message, expected: Runs { bits, ends } } = random_case(seed);
        let (mut rng, mut bytes) = (Rng::with_seed(seed), bits.view().bytes.to_vec());
        bytes.truncate(rng.usize(..=2 * bytes.len()));
        if let Some(byte) = rng.choice(&mut bytes) {
            *byte ^= 0x10;
        }
        let input = BitView::of_bytes(&bytes);
        let (mut slow, mut fast) = (message.clone(), message);
        let expected = Lookup::new(words.clone()).decode(&values, input, &ends, &mut slow);
        for (size, cpu) in decoder_kinds() {
            let decoder = ByteDecoder::new(words.clone(), &values, size, cpu);
            let actual = decoder.decode(input, &ends, &mut fast);
            assert_eq!(actual, expected, "seed {seed}, {size:?}, {cpu:?}");
            assert!(actual.is_err() || slow == fast, "seed {seed}, {size:?}, {cpu:?}");
        }
    }
}

#[test]
fn a_byte_without_a_word_is_refused_wherever_it_is() {
    let mut words = WordList::default();
    words.push([(0, 1)]);
    words.push([(1, 1)]);
    let words = Arc::new(words);
    for (known, cpu) in Cpu::all().flat_map(|cpu| [(b"ab", cpu), (b"a\xE2", cpu)]) {
        let encoder = ByteEncoder::new(words.clone(), known, cpu);
        for (at, stranger) in (0..300).zip((0..=255).filter(|byte| !known.contains(byte)).cycle()) {
            let mut message = [b'a'; 300];
            message[at] = stranger;
            assert_eq!(encoder.encode(&message, &mut Runs::default()), Err(NoWord));
        }
    }
}

/// After one word of three bits, those of two are read wrongly for ever from any even position.
#[test]
fn lanes_that_never_fall_into_step_are_not_believed() {
    let mut words = WordList::default();
    [(0b00, 2), (0b01, 2), (0b10, 2), (0b011, 3)].into_iter().for_each(|word| words.push([word]));
    let words = Arc::new(words);
    for len in [3000, RUN_SYMBOLS, 3 * RUN_SYMBOLS + 5] {
        let mut message: Vec<_> = (0..len).map(|at| u8::from(at % 7 == 0)).collect();
        message[0] = 3;
        let mut runs = Runs::default();
        words.encode(&message, |byte| Some(byte.into()), &mut runs).unwrap();
        for (size, cpu) in decoder_kinds() {
            let decoder = ByteDecoder::new(words.clone(), &[0, 1, 2, 3], size, cpu);
            let mut out = vec![0; len];
            decoder.decode(runs.bits.view(), &runs.ends, &mut out).unwrap();
            assert!(out == message, "{len} bytes, {size:?}, {cpu:?}");
        }
    }
}

#[test]
fn counts_every_byte() {
    let mut rng = Rng::with_seed(1);
    for len in [0, 1, 15, 16, 17, 1000, 300_001] {
        // Text, runs and noise are each counted in a way of their own.
        let byte = |at| match 3 * at / len {
            0 if at % 99 > 0 => rng.alphanumeric() as u8,
            1 if at % 99 > 0 => (at / 500) as u8,
            _ => rng.u8(..),
        };
        let bytes: Vec<_> = (0..len).map(byte).collect();
        let mut expected = [0; 256];
        bytes.iter().for_each(|&byte| expected[usize::from(byte)] += 1);
        assert_eq!(count_bytes(&bytes), expected);
    }
}

#[test]
fn digits_are_read_up_to_the_group_with_another_byte() {
    let mut rng = Rng::with_seed(2);
    for stranger in (0..=255).filter(|byte| !b".-".contains(byte)) {
        let mut text: Vec<_> = (0..200).map(|_| b".-"[rng.usize(..2)]).collect();
        let at = rng.usize(..text.len());
        text[at] = stranger;
        let mut expected = BitBuf::default();
        text[..at / 32 * 32].iter().for_each(|&byte| expected.push((byte == b'-').into(), 1));
        for cpu in [Cpu::PORTABLE, Cpu::detect()] {
            let mut bits = BitBuf::default();
            assert_eq!(Digits(*b".-").read(&text, &mut bits, cpu), expected.len());
            assert_eq!(bits, expected, "{cpu:?}");
        }
    }
}
