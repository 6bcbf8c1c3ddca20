//! ulcz against huff0, the Huffman coder in zstd: one thread, memory to memory.
//!
//! `cargo bench --bench huff0 -- FILE...` adds files to the data that is generated here.

mod common;

use std::{error::Error, hint::black_box};

use common::race;
use ulcz::{
    Alphabet,
    unstable_bench::{Encoded, decode, encode, search},
};

const ALPHABETS: [&str; 3] = ["telegraph", "rll:2,7", "one-ended"];
const GENERATED_BYTES: usize = 4 << 20;
const BYTES_PER_RACE: usize = 200 << 20;

#[allow(unsafe_code)]
mod huff0 {
    use std::ffi::{c_int, c_uint};

    use zstd_sys::ZSTD_isError;

    const BLOCK_BYTES: usize = 128 << 10;
    const WORKSPACE_WORDS: usize = 2048;
    const MAX_TABLE_LOG: u32 = 12;

    // As in zstd's lib/common/huf.h.
    unsafe extern "C" {
        fn HUF_compress4X_repeat(
            dst: *mut u8,
            dst_size: usize,
            src: *const u8,
            src_size: usize,
            max_symbol: c_uint,
            table_log: c_uint,
            workspace: *mut u64,
            workspace_size: usize,
            table: *mut usize,
            repeat: *mut c_int,
            flags: c_int,
        ) -> usize;
        fn HUF_decompress4X_hufOnly_wksp(
            table: *mut u32,
            dst: *mut u8,
            dst_size: usize,
            src: *const u8,
            src_size: usize,
            workspace: *mut u64,
            workspace_size: usize,
            flags: c_int,
        ) -> usize;
    }

    fn flags() -> c_int {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("bmi2") {
            return 1;
        }
        0
    }

    /// Blocks, each in a buffer of the largest size, with how much of it is used.
    pub struct Blocks(Vec<(Vec<u8>, usize)>);

    impl Blocks {
        pub fn with_room_for(data: &[u8]) -> Self {
            Self(data.chunks(BLOCK_BYTES).map(|_| (vec![0; 2 * BLOCK_BYTES], 0)).collect())
        }

        /// Whether huff0 declined to code most blocks, as it does when that would save nothing.
        pub fn are_mostly_copied(&self) -> bool {
            2 * self.0.iter().filter(|block| block.1 < 2).count() > self.0.len()
        }

        pub fn encode(&mut self, data: &[u8]) {
            let (mut workspace, mut table) = ([0; WORKSPACE_WORDS], [0; 257]);
            for (block, (out, used)) in data.chunks(BLOCK_BYTES).zip(&mut self.0) {
                // SAFETY: each pointer goes with its buffer's size; the table has the 257 entries
                // that 256 symbols need.
                unsafe {
                    *used = HUF_compress4X_repeat(
                        out.as_mut_ptr(),
                        out.len(),
                        block.as_ptr(),
                        block.len(),
                        255,
                        11,
                        workspace.as_mut_ptr(),
                        size_of_val(&workspace),
                        table.as_mut_ptr(),
                        &mut 0,
                        flags(),
                    );
                    assert_eq!(ZSTD_isError(*used), 0);
                }
                if *used < 2 {
                    out[..block.len()].copy_from_slice(block);
                }
            }
        }

        pub fn decode(&self, data: &mut [u8]) {
            let (mut workspace, mut table) = ([0; WORKSPACE_WORDS], [0; 1 + (1 << MAX_TABLE_LOG)]);
            for (out, &(ref block, used)) in data.chunks_mut(BLOCK_BYTES).zip(&self.0) {
                if used < 2 {
                    out.copy_from_slice(&block[..out.len()]);
                    continue;
                }
                table[0] = MAX_TABLE_LOG * 0x0100_0001;
                // SAFETY: each pointer goes with its buffer's size, and the table's first word
                // states the size that it has.
                let size = unsafe {
                    HUF_decompress4X_hufOnly_wksp(
                        table.as_mut_ptr(),
                        out.as_mut_ptr(),
                        out.len(),
                        block.as_ptr(),
                        used,
                        workspace.as_mut_ptr(),
                        size_of_val(&workspace),
                        flags(),
                    )
                };
                assert_eq!(size, out.len());
            }
        }
    }
}

fn generated() -> Vec<(String, Vec<u8>)> {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise = (0..GENERATED_BYTES).map(|_| rng.u8(..)).collect();
    let geometric = (0..GENERATED_BYTES).map(|_| (rng.f64().ln() * -8.0) as u8).collect();
    vec![("geometric bytes".into(), geometric), ("random bytes".into(), noise)]
}

fn compare(name: &str, data: &[u8], alphabet: &Alphabet) -> ulcz::Result<()> {
    let rounds = (BYTES_PER_RACE / data.len()).clamp(5, 501);
    let found = search(data, alphabet)?;
    let [searching] = race(5, [&mut || drop(black_box(search(data, alphabet)))]);

    let (mut ours, mut theirs) = (Encoded::default(), huff0::Blocks::with_room_for(data));
    let encoding = race(
        rounds,
        [&mut || encode(data, &found, &mut ours).expect("encoding"), &mut || theirs.encode(data)],
    );
    let (mut our_copy, mut their_copy) = (Vec::new(), vec![0; data.len()]);
    let decoding = race(
        rounds,
        [&mut || decode(&ours, alphabet, &mut our_copy).expect("decoding"), &mut || {
            theirs.decode(&mut their_copy)
        }],
    );
    assert!(our_copy.concat() == data && their_copy == data, "{name} did not come back");

    let speeds = |[ours, theirs]: [f64; 2]| {
        let speed = |seconds: f64| data.len() as f64 / seconds / 1e6;
        format!("{:>6.0} {:>6.0} {:>5.2}", speed(ours), speed(theirs), theirs / ours)
    };
    let remark = if theirs.are_mostly_copied() { "  huff0 only copies this" } else { "" };
    println!(
        "{name:<16} {alphabet:<10} {}   {}   {:>6.1}{remark}",
        speeds(encoding),
        speeds(decoding),
        1e3 * searching
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut inputs = generated();
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let data = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
        inputs.push((path.rsplit('/').next().unwrap_or_default().into(), data));
    }
    println!("{:<29}encode, MB/s          decode, MB/s    count and", "");
    println!(
        "{:<16} {:<10}   ulcz  huff0 ratio     ulcz  huff0 ratio  search, ms",
        "data", "alphabet"
    );
    for (name, data) in inputs.iter().filter(|input| !input.1.is_empty()) {
        for alphabet in ALPHABETS {
            compare(name, data, &alphabet.parse()?)?;
        }
    }
    Ok(())
}
