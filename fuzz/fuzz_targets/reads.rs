//! Any bytes as a sequencer's output, alone and among the strands of a pool.
#![no_main]

use std::sync::LazyLock;

use ulcz::{
    Alphabet, DecoderOptions, Format, Method, Options,
    repair::{Repair, Strands},
};

const DATA: &[u8] = include_bytes!("../../fixtures/message.txt");

static POOLS: LazyLock<[(Vec<u8>, DecoderOptions); 3]> = LazyLock::new(|| {
    let pool = |name: &str, strands: Strands, format: Format| {
        let (alphabet, repair) =
            (name.parse::<Alphabet>().unwrap(), Repair::default().strands(strands));
        let options = Options::new().alphabet(alphabet.clone()).repair(repair.clone());
        let pool = ulcz::compress(DATA, &options.method(Method::Raw).format(format)).unwrap().0;
        (pool, DecoderOptions::new().alphabet(alphabet).repair(repair).max_output(1 << 20))
    };
    let strands = |length| Strands::new(length).unwrap();
    let with_primers = strands(100).primers("ACACGACGCTCTTCCGATCT", "AGACGTGTGCTCTTCCGATCT");
    [
        pool("dna:3", strands(60), Format::Letters),
        pool("dna:3", with_primers.unwrap(), Format::Fasta),
        pool("dna-cycles", strands(150), Format::Letters),
    ]
});

// The bytes stand in place of a stretch of the pool, which may be none of it or all.
libfuzzer_sys::fuzz_target!(|input: (u8, u16, u16, &[u8])| {
    let (choice, start, length, junk) = input;
    let (pool, options) = &POOLS[usize::from(choice) % POOLS.len()];
    let (before, rest) = pool.split_at(usize::from(start) % pool.len());
    let reads = [before, junk, rest.get(length.into()..).unwrap_or_default()].concat();
    std::hint::black_box(ulcz::repair::holds_reads(junk));
    match ulcz::decompress(&reads, &options.clone().detect_repair(choice >= 128)) {
        Ok(data) => assert!(data == DATA || ulcz::is_ulc(&reads)),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
