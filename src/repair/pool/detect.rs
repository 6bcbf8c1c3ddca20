//! Works out a pool's alphabet, strand length, repair and primers from its first reads.
//!
//! `--repair` reaches a strand only through the number of its bytes, so each alphabet and length
//! has about ten codes, and there are some 40,000 in all. A wrong code rules out a base within a
//! few dozen, while the right one fits up to the read's first error. So every code is tried at the
//! likeliest starts of strands, and one that fits unusually far is checked on many more.

use std::{cmp::Reverse, collections::BTreeMap, sync::Arc};

use super::{
    bases::{Base, Batch, backwards, other_strand},
    cut::{MIN_STRETCH_BASES, ReadCutter},
    flanks::WORD,
    flawless::Flawless,
    intake::FIRST_SAMPLE_BASES,
    labels::KnownLabels,
};
use crate::{
    Alphabet,
    alphabet::BASES,
    repair::{
        layout::{PacketLayout, strand_bytes},
        packet::{Machine, Symbol},
        settings::{MAX_SEQUENCE_BASES, Repair, STRAND_LENGTHS, Strands},
    },
    text::reads::for_first_reads,
};

/// `dna:R` with a larger R writes the same strands as with this one.
const LONGEST_DISTINCT_RUN: usize = 17;
/// So many starts of strands are listed.
const STARTS: usize = 2048;
/// A code is checked if it fits one start by more bits than this. Only bits beyond these count.
const NOTABLE_BITS: u32 = 13;

/// How likely the input is to be a pool, which decides how far the search goes.
#[derive(Clone, Copy)]
pub(crate) struct Expectation {
    /// Pairs of a start and a code.
    tries: usize,
    /// What a code's fits must add up to.
    bits: f32,
}

impl Expectation {
    /// It can be read in no other way. The search takes a second or two, and finds a code by chance
    /// about once in 1,000 times. The pool's hash then refuses it.
    pub const LIKELY: Self = Self { tries: 24 << 20, bits: 24.0 };
    /// It is probably letter text, which must not be slowed down or taken for a pool.
    pub const UNLIKELY: Self = Self { tries: 1 << 19, bits: 48.0 };
}

/// A code that the pool may have.
struct Candidate {
    layout: PacketLayout,
    length: usize,
    errors: u32,
}

/// The alphabet and the settings of the pool that some reads are of. What is given is kept, but
/// the default share of errors is only a first guess.
pub(crate) fn detect_pool(
    start: &[u8],
    alphabet: Option<&Alphabet>,
    given: Option<&Repair>,
    expectation: Expectation,
) -> Option<(Alphabet, Repair)> {
    let mut batch = Batch::default();
    for_first_reads(start, |record| batch.add(record));
    let sample = batch.sample(FIRST_SAMPLE_BASES);
    let (given, strands) =
        (given.cloned().unwrap_or_default(), given.and_then(|it| it.strands.as_ref()));
    let sequences = sequences(&sample, strands);
    let starts = starts(&sequences);
    if starts.is_empty() {
        return None;
    }
    let candidates = candidates(alphabet, &given);
    let Candidate { layout, length, errors } = search(&candidates, &starts, expectation)?;
    let strands = strands.cloned().or_else(|| {
        let primers = primers(&sample, Flawless { layout, length: *length }).unwrap_or_default();
        Some(Strands { primers, ..Strands::new(*length).ok()? })
    })?;
    Some((layout.machine().alphabet().clone(), given.with_errors(*errors).strands(strands)))
}

/// Stretches between flanks, each followed by its reverse complement.
fn sequences(sample: &[&[Base]], strands: Option<&Strands>) -> Vec<Vec<Symbol>> {
    let mut cutter = match strands {
        Some(strands) => ReadCutter::new(strands.length, &strands.primers),
        None => ReadCutter::new(*STRAND_LENGTHS.end(), &Default::default()),
    };
    cutter.learn(sample, None);
    let (mut all, step) = (vec![], sample.len() / STARTS + 1);
    for (number, &read) in sample.iter().step_by(step).enumerate() {
        let stretches: Vec<_> = cutter.cut(read).map(|stretch| &read[stretch.range]).collect();
        // Without the code, a strand that was read very often can pass for a flank.
        let whole =
            (number % 4 == 3 && stretches != [read] || stretches.is_empty()).then_some(read);
        for bases in stretches.into_iter().chain(whole).filter(|it| it.len() >= MIN_STRETCH_BASES) {
            all.push(bases.iter().map(|base| base.symbol()).collect());
            all.push(backwards(bases).map(Base::symbol).collect());
        }
    }
    all
}

/// Where strands may start, the likeliest first: the very start of many sequences, and ever
/// further into the first few.
fn starts(sequences: &[Vec<Symbol>]) -> Vec<&[Symbol]> {
    let mut all = vec![];
    for (number, symbols) in sequences.iter().enumerate().take(STARTS) {
        let turn = number / 2 + 1;
        let offsets = (0..=symbols.len() - MIN_STRETCH_BASES).take(STARTS / turn);
        let rank = |offset: usize| turn * if offset == 0 { 1 } else { 2 + offset / 4 };
        all.extend(offsets.map(|offset| (rank(offset), &symbols[offset..])));
    }
    all.sort_by_key(|&(rank, _)| rank);
    all.into_iter().map(|(_, symbols)| symbols).take(STARTS).collect()
}

fn candidates(alphabet: Option<&Alphabet>, given: &Repair) -> Vec<Candidate> {
    let lengths = given.strands.as_ref().map_or(STRAND_LENGTHS, |it| it.length..=it.length);
    let shares = if given.has_default_errors() { Repair::all_errors() } else { vec![given.errors] };
    let mut all = vec![];
    for machine in machines(alphabet) {
        for length in lengths.clone() {
            let mut sizes = vec![];
            for &errors in &shares {
                let size = strand_bytes(length, machine.density, errors);
                if size.is_some() && !sizes.contains(&size) {
                    sizes.push(size);
                    let repair =
                        Strands::new(length).map(|it| given.with_errors(errors).strands(it));
                    let layout =
                        repair.and_then(|repair| PacketLayout::on(machine.clone(), &repair));
                    all.extend(layout.map(|layout| Candidate { layout, length, errors }));
                }
            }
        }
    }
    all
}

fn machines(alphabet: Option<&Alphabet>) -> Vec<Arc<Machine>> {
    let runs = (1..=LONGEST_DISTINCT_RUN).map(|run| format!("dna:{run}"));
    let names = ["dna-cycles".into()].into_iter().chain(runs);
    let alphabets: Vec<Alphabet> = match alphabet {
        Some(given) => vec![given.clone()],
        None => names.filter_map(|name: String| name.parse().ok()).collect(),
    };
    let mut machines: Vec<_> = alphabets.iter().flat_map(Machine::of).map(Arc::new).collect();
    machines.dedup_by(|later, earlier| later.writes_like(earlier));
    machines
}

fn search<'a>(
    candidates: &'a [Candidate],
    starts: &[&[Symbol]],
    Expectation { tries, bits }: Expectation,
) -> Option<&'a Candidate> {
    let is_found = |candidate: &Candidate, start: &[Symbol]| {
        candidate.layout.code.evidence(start.iter().copied()).reaches(NOTABLE_BITS + 1)
            && fit(candidate, starts) >= bits
    };
    let mut tried = starts.iter().take(tries / candidates.len().max(1));
    let found = tried.find_map(|start| candidates.iter().find(|it| is_found(it, start)))?;
    // Alphabets that allow long runs differ in few strands.
    let size = |it: &Candidate| (it.length, it.layout.packet_bytes);
    let alike = candidates.iter().filter(|other| size(other) == size(found));
    alike.min_by_key(|other| Reverse(fit(other, starts) as u64))
}

/// The bits by which a code fits the starts beyond chance. Copies of one strand count once.
fn fit(candidate: &Candidate, starts: &[&[Symbol]]) -> f32 {
    let mut best = BTreeMap::new();
    for start in starts {
        let evidence = candidate.layout.code.evidence(start.iter().copied());
        if evidence.reaches(NOTABLE_BITS) {
            let bits = best.entry(&start[..WORD]).or_insert(0.0_f32);
            *bits = bits.max(evidence.bits() - NOTABLE_BITS as f32);
        }
    }
    best.values().sum()
}

/// The commonest pair of sequences around flawless strands, if many have it.
fn primers(sample: &[&[Base]], code: Flawless<'_>) -> Option<[String; 2]> {
    const ENOUGH: usize = 256;
    let labels = KnownLabels::new(code.layout.groups());
    let found =
        sample.iter().flat_map(|&read| code.anywhere(read, &labels).map(move |it| (read, it)));
    // Each primer is read from the strand outwards, which gives its reverse complement.
    let (mut by_first_bases, mut strands) = (BTreeMap::<_, Vec<_>>::new(), 0);
    for (read, (start, strand)) in found.take(ENOUGH) {
        let before = other_strand(&read[start.saturating_sub(MAX_SEQUENCE_BASES)..start]);
        let mut sides = [&before[..], &read[start + code.length..]].map(|side| {
            side.iter().take(MAX_SEQUENCE_BASES).map(|it| it.code()).collect::<Vec<_>>()
        });
        sides.rotate_left(strand.is_opposite.into());
        strands += 1;
        if let [Some(forward), Some(reverse)] = sides.each_ref().map(|it| it.first_chunk::<WORD>())
        {
            by_first_bases.entry([*forward, *reverse]).or_default().push(sides);
        }
    }
    let pairs = by_first_bases.into_values().max_by_key(Vec::len)?;
    let primer = |side: usize| {
        let codes = common_start(&pairs.iter().map(|pair| &pair[side][..]).collect::<Vec<_>>());
        codes.iter().rev().map(|&code| char::from(BASES[usize::from(code ^ 3)])).collect()
    };
    (pairs.len() > 1 && 16 * pairs.len() >= strands).then(|| [primer(0), primer(1)])
}

/// How most of some sequences start. One drops out at its first error.
fn common_start(sequences: &[&[u8]]) -> Vec<u8> {
    let (mut left, mut start) = (sequences.to_vec(), vec![]);
    loop {
        let votes = |code: u8| left.iter().filter(|it| it.get(start.len()) == Some(&code)).count();
        let Some(code) = (0..4).find(|&code| votes(code) > 1 && 3 * votes(code) >= 2 * left.len())
        else {
            return start;
        };
        left.retain(|it| it.get(start.len()) == Some(&code));
        start.push(code);
    }
}
