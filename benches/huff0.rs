//! ulcz against huff0, the Huffman coder in zstd: one thread, memory to memory.
//!
//! `cargo bench --bench huff0 -- FILE...` adds files to the data that is generated here. Each
//! input is also cut short, to show what setting up a table costs. `--only=TEXT`, which may be
//! repeated, keeps the rows that have every such text in their data, bytes or alphabet.

use std::{
    error::Error,
    hint::black_box,
    time::{Duration, Instant},
};

use ulcz::{
    Alphabet,
    unstable_bench::{Encoded, decode, encode, search},
};

const ALPHABETS: [&str; 3] = ["telegraph", "rll:2,7", "one-ended"];
const GENERATED_BYTES: usize = 4 << 20;
const SHORT_BYTES: [usize; 2] = [4_000, 35_000];
const RACE: Duration = Duration::from_millis(200);
const MIN_ROUNDS: usize = 5;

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

/// Each job's shortest time in seconds. They take turns, and other load can only add to a time.
fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (start, mut best) = (Instant::now(), [Duration::MAX; N]);
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < RACE) {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = start.elapsed().min(*best);
        }
    }
    best.map(|time| time.as_secs_f64())
}

/// The cells of a row that hold figures.
fn compare(data: &[u8], alphabet: &Alphabet) -> ulcz::Result<String> {
    let start = Instant::now();
    let found = black_box(search(data, alphabet)?);
    let searching = start.elapsed().as_secs_f64();

    let (mut ours, mut theirs) = (Encoded::default(), huff0::Blocks::with_room_for(data));
    let encoding = race([&mut || encode(data, &found, &mut ours).expect("encoding"), &mut || {
        theirs.encode(data)
    }]);
    let (mut our_copy, mut their_copy) = (Vec::new(), vec![0; data.len()]);
    let decoding =
        race([&mut || decode(&ours, alphabet, &mut our_copy).expect("decoding"), &mut || {
            theirs.decode(&mut their_copy)
        }]);
    assert!(our_copy.concat() == data && their_copy == data, "the data did not come back");

    let remark = if theirs.are_mostly_copied() { " (a copy)" } else { "" };
    let speeds = |[ours, theirs]: [f64; 2]| {
        format!("{:.0} | {:.2}{remark}", data.len() as f64 / ours / 1e6, theirs / ours)
    };
    Ok(format!("{} | {} | {:.1}", speeds(encoding), speeds(decoding), 1e3 * searching))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (options, paths): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with("--"));
    let filters: Vec<_> = options.iter().filter_map(|it| it.strip_prefix("--only=")).collect();
    let mut inputs = Vec::new();
    for path in paths {
        let data = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
        inputs.push((path.rsplit('/').next().unwrap_or_default().into(), data));
    }
    inputs.extend(generated());

    println!(
        "| Data | Bytes | Alphabet | Encode, MB/s | Of huff0 | Decode, MB/s | Of huff0 | Search, ms |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (name, data) in inputs.iter().filter(|input| !input.1.is_empty()) {
        let shorter = SHORT_BYTES.into_iter().filter(|len| 2 * len < data.len());
        for len in shorter.chain([data.len()]) {
            for alphabet in ALPHABETS {
                let case = format!("{name} | {len} | `{alphabet}`");
                if filters.iter().all(|filter| case.contains(filter)) {
                    println!("| {case} | {} |", compare(&data[..len], &alphabet.parse()?)?);
                }
            }
        }
    }
    Ok(())
}
