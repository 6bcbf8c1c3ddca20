//! Lines over `morse`: their cost, their speed, and what damage does to them.
//!
//! `cargo bench --bench messages -- LINES [SAMPLE]`. With no file, it sends `fixtures/talk.txt`.
//! With `--amid`, it measures finding messages amid other text instead.

use std::{error::Error, fs, time::Instant};

use fastrand::Rng;
use ulcz::{
    Sample,
    message::{Options, Receiver, Sender, Sent, plain_keying},
};

const DAMAGED_LINES: usize = 50_000;
const REPAIRED_LINES: usize = 2_000;
const FOUND_LINES: usize = 50;
const JUNK_LETTERS: usize = 20_000;
const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

fn mistyped(rng: &mut Rng, letters: &str, edits: u8) -> Vec<u8> {
    let mut letters = letters.as_bytes().to_vec();
    for _ in 0..edits {
        let at = rng.usize(..letters.len());
        let mut random = std::iter::repeat_with(|| LETTERS[rng.usize(..LETTERS.len())]);
        let other = random.find(|&other| other != letters[at]).unwrap_or_default();
        match rng.usize(..3) {
            0 => letters[at] = other,
            1 => drop(letters.remove(at)),
            _ => letters.insert(at, other),
        }
    }
    letters
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn send_all(sender: &mut Sender, lines: &[&str]) -> ulcz::Result<Vec<Sent>> {
    lines.iter().map(|line| sender.send(line)).collect()
}

fn speed(options: &Options, lines: &[&str]) -> ulcz::Result<()> {
    let (sender, priming) = timed(|| Sender::new(options));
    let (mut sender, mut receiver) = (sender?, Receiver::new(options)?);
    let (sent, sending) = timed(|| send_all(&mut sender, lines));
    let sent = sent?;
    let (outcome, receiving) =
        timed(|| sent.iter().try_for_each(|sent| receiver.receive(&sent.letters).map(drop)));
    let count = lines.len() as f64;
    let is_cheaper =
        |(line, sent): &(&&str, &Sent)| sent.cost < plain_keying(line.as_bytes()).into();
    println!(
        "ready in {priming:.3} s; {:.0} lines a second sent and {:.0} received; {} of {count} cheaper than keying",
        count / sending,
        count / receiving,
        lines.iter().zip(&sent).filter(is_cheaper).count()
    );
    outcome
}

/// Prints a row for lines that each suffer `edits`.
fn damage(
    name: &str,
    options: &Options,
    lines: &[&str],
    edits: u8,
    trials: usize,
) -> ulcz::Result<()> {
    let (mut sender, mut receiver) = (Sender::new(options)?, Receiver::new(options)?);
    let sent = send_all(&mut sender, lines)?;
    let (mut rng, mut right, mut wrong) = (Rng::with_seed(1), 0, 0);
    for (line, sent) in lines.iter().zip(&sent).cycle().take(trials) {
        match receiver.receive(mistyped(&mut rng, &sent.letters, edits)) {
            Ok(received) if received.line == line.as_bytes() => right += 1,
            Ok(_) => wrong += 1,
            Err(_) => {}
        }
    }
    let totals = sender.totals();
    println!(
        "| {name} | {:.1} | {:.2} | {:.3} | {edits} | {trials} | {right} | {wrong} |",
        totals.bits / totals.lines as f64,
        totals.bits / totals.bytes as f64,
        totals.cost.to_f64() / totals.plain_keying.unwrap_or_default() as f64
    );
    Ok(())
}

/// Letters of messages in random order, which is the junk that looks most like a message.
fn junk(rng: &mut Rng, sent: &[Sent], len: usize) -> Vec<u8> {
    let letters: Vec<_> = sent.iter().flat_map(|sent| sent.letters.bytes()).collect();
    (0..len).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// Prints a row: how many lines are found by their edits, between spaces and then in the midst of
/// junk; and how fast junk alone is read, and what is found in it.
fn amid(options: &Options, lines: &[&str], repair: u8) -> ulcz::Result<()> {
    let options = options.clone().repair(repair);
    let (mut receiver, mut rng) = (Receiver::new(&options)?, Rng::with_seed(1));
    let sent = send_all(&mut Sender::new(&options)?, lines)?;
    print!("| `--repair {repair}` |");
    for is_spaced in [true, false] {
        for edits in 0..=repair {
            let (mut parts, meant) = (vec![], &lines[..FOUND_LINES.min(lines.len())]);
            for own in &sent[..meant.len()] {
                parts.extend([junk(&mut rng, &sent, 10), mistyped(&mut rng, &own.letters, edits)]);
            }
            let found =
                receiver.find(if is_spaced { parts.join(&b' ') } else { parts.concat() })?;
            let is_found = |line: &&&str| found.iter().any(|found| found.line == line.as_bytes());
            let right = meant.iter().filter(is_found).count();
            print!(" {right}");
        }
        print!(" |");
    }
    let (found, seconds) = timed(|| receiver.find(junk(&mut rng, &sent, JUNK_LETTERS)));
    println!(" {} | {:.0} |", found?.len(), JUNK_LETTERS as f64 / seconds);
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let text = fs::read_to_string(paths.next().unwrap_or("fixtures/talk.txt".into()))?;
    let (lines, mut options) =
        (text.lines().collect::<Vec<_>>(), Options::new().alphabet("morse".parse()?));
    if let Some(path) = paths.next() {
        options = options.sample(Sample::parse(&fs::read(path)?)?);
    }
    if std::env::args().any(|argument| argument == "--amid") {
        println!(
            "| Options | Found of the first {FOUND_LINES} between spaces, by edits | With no spaces | False in {JUNK_LETTERS} letters | Letters a second |"
        );
        return Ok((1..=3).try_for_each(|repair| amid(&options, &lines, repair))?);
    }
    speed(&options, &lines)?;
    println!(
        "| Options | Bits a line | Bits a byte | Of plain keying | Edits | Lines | Restored | Wrong |"
    );
    for bits in [0, 8, 16, 32] {
        damage(&format!("--check {bits}"), &options.clone().check(bits), &lines, 1, DAMAGED_LINES)?;
    }
    for edits in 1..=3 {
        damage(
            &format!("--repair {edits}"),
            &options.clone().repair(edits),
            &lines,
            edits,
            REPAIRED_LINES,
        )?;
    }
    Ok(())
}
