//! Recovery against noise: `cargo bench --bench repair -- [SECTION...] [FILE.svg]`.
//!
//! The sections `tiny`, `larger` and `lossy` try the promise of 999 in 1,000. The others are `curve`,
//! `lines`, `speed`, `scale` and `challenges`.
//! Each prints a table, and `curve` also draws its plot in FILE.svg.
//! All is seeded and on one thread. Times and memory need Linux.

mod challenges;
mod channel;
#[path = "../../tests/library/garble.rs"]
mod garble;
mod plot;
#[path = "../../tests/library/repair_pools/sequencer.rs"]
mod sequencer;
mod usage;

use std::{env, fs};

use fastrand::Rng;
use ulcz::message::{self, Receiver, Sender};

use crate::{
    channel::Channel,
    garble::{Noise, SYNTHESIS, letters_of, mistype},
    plot::Curve,
};

/// A file is written anew after so many trials.
const TRIALS_OF_A_FILE: usize = 10;

fn main() {
    let arguments: Vec<_> = env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    let picture = arguments.iter().find(|it| it.ends_with(".svg"));
    let (text, pool) = (Channel::text, |percent| Channel::pool(percent, 1));
    let whole =
        [text("telegraph", 1.0), pool(1.0), text("morse", 5.0), pool(5.0), text("telegraph", 5.0)];
    let lossy = [pool(1.0).with_loss(10.0), text("morse", 1.0).with_loss(10.0)];
    let sections: [(&str, &dyn Fn()); 8] = [
        ("tiny", &|| promise(20, 1000, &whole)),
        ("larger", &|| promise(2000, 200, &whole)),
        ("lossy", &|| promise(2000, 100, &lossy)),
        ("curve", &|| curve(picture)),
        ("lines", &lines),
        ("speed", &speed),
        ("scale", &scale),
        ("challenges", &challenges::run),
    ];
    for (name, run) in sections {
        if arguments.is_empty() || arguments.iter().any(|it| it == name) {
            run();
        }
    }
}

fn print_head(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// The margin of each trial in packets, or `None` where the file did not come back.
fn margins(channel: Channel, bytes: usize, trials: usize, noise: Noise) -> Vec<Option<u64>> {
    let (mut rng, mut margins) = (Rng::with_seed(1), vec![]);
    while margins.len() < trials {
        let sent = channel.send(&mut rng, bytes);
        for _ in 0..TRIALS_OF_A_FILE.min(trials - margins.len()) {
            let heard = channel.damage(&mut rng, &sent, noise);
            margins.push(channel.receive(&heard, &sent).map(|mended| mended.packets_spare));
        }
    }
    margins
}

/// At the very noise and loss that a file was written for.
fn promise(bytes: usize, trials: usize, channels: &[Channel]) {
    print_head(&["Channel", "Bytes", "Trials", "Failed", "Margin: least, mean"]);
    for &channel in channels {
        let margins = margins(channel, bytes, trials, Noise::even(channel.percent));
        let whole: Vec<_> = margins.into_iter().flatten().collect();
        let (failed, least) = (trials - whole.len(), whole.iter().min().unwrap_or(&0));
        let mean = whole.iter().sum::<u64>() as f64 / whole.len() as f64;
        println!("| {channel} | {bytes} | {trials} | {failed} | {least}, {mean:.1} |");
    }
}

/// Past that noise, until nothing comes back.
fn curve(picture: Option<&String>) {
    const BYTES: usize = 1000;
    const TRIALS: usize = 10;
    print_head(&["Written for", &format!("Errors: files back of {TRIALS}")]);
    let even = Noise::even(0.0);
    let cases = [
        (Channel::text("telegraph", 1.0), even, &[1.0, 1.5, 2.0, 2.5, 3.0, 3.5][..]),
        (Channel::pool(1.0, 1), even, &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0]),
        (Channel::text("morse", 5.0), even, &[5.0, 7.0, 9.0, 11.0, 13.0]),
        (
            Channel::pool(0.1, 30).with_loss(10.0),
            Noise { mix: SYNTHESIS, ..even },
            &[15.0, 18.0, 21.0, 24.0, 27.0],
        ),
    ];
    let measure = |(channel, noise, percents): (Channel, Noise, &[f64])| {
        let (mut points, mut cells) = (vec![], vec![]);
        for &percent in percents {
            let margins = margins(channel, BYTES, TRIALS, Noise { percent, ..noise });
            let back = margins.into_iter().flatten().count();
            points.push((percent, back as f64 / TRIALS as f64));
            cells.push(format!("{percent}%: {back}"));
            if back == 0 {
                break;
            }
        }
        println!("| {channel} | {} |", cells.join(", "));
        Curve { name: channel.to_string().replace('`', ""), points }
    };
    let curves = cases.map(measure);
    if let Some(path) = picture {
        fs::write(path, plot::draw(&curves)).unwrap();
    }
}

/// Lines of English with as many edits as they were sent for.
fn lines() {
    const TRIALS: usize = 400;
    print_head(&["Alphabet", "Edits", "Bits more", &format!("Restored of {TRIALS}"), "Wrong"]);
    let (talk, mut rng) = (include_str!("../../fixtures/talk.txt"), Rng::with_seed(1));
    for name in ["morse", "telegraph", "json"] {
        let options = message::Options::new().alphabet(name.parse().unwrap());
        let send_all = |options| {
            let mut sender = Sender::new(&options).unwrap();
            let sent: Vec<_> =
                talk.lines().map(|line| sender.send(line).unwrap().letters).collect();
            (sender.totals().bits / sent.len() as f64, sent)
        };
        let plain_bits = send_all(options.clone()).0;
        for edits in 1..=3 {
            let (bits, sent) = send_all(options.clone().repair(edits));
            let (letters, more) = (letters_of(&sent.concat()), bits - plain_bits);
            let mut receiver = Receiver::new(&options.clone().repair(edits)).unwrap();
            let is_right = |(line, sent): (&str, &String)| {
                let heard = mistype(&mut rng, sent, &letters, edits.into());
                Some(receiver.receive(heard).ok()?.line == line.as_bytes())
            };
            let trials = talk.lines().zip(&sent).cycle().take(TRIALS);
            let (right, wrong): (Vec<_>, Vec<_>) = trials.filter_map(is_right).partition(|&it| it);
            println!("| `{name}` | {edits} | {more:.0} | {} | {} |", right.len(), wrong.len());
        }
    }
}

fn speed() {
    const CLEAN_BYTES: usize = 2_000_000;
    const NOISY_BYTES: usize = 30_000;
    print_head(&[
        "Channel",
        "Share",
        "Write, MB/s",
        "Read clean, MB/s",
        "Read noisy, kB/s",
        "Packets rebuilt",
    ]);
    let (mut rng, names) = (Rng::with_seed(1), ["telegraph", "morse", "rll:2,7", "json"]);
    for channel in names.into_iter().flat_map(|name| [1.0, 5.0].map(|it| Channel::text(name, it))) {
        let (sent, writing) = usage::timed(|| channel.send(&mut rng, CLEAN_BYTES));
        let clean = usage::timed(|| channel.receive(&sent.text, &sent).unwrap()).1;
        let short = channel.send(&mut rng, NOISY_BYTES);
        let heard = channel.damage(&mut rng, &short, Noise::even(channel.percent));
        let (mended, noisy) = usage::timed(|| channel.receive(&heard, &short).unwrap());
        let rebuilt = 100.0 * mended.packets_rebuilt as f64 / mended.packets as f64;
        let [writing, clean] = [writing, clean].map(|time| CLEAN_BYTES as f64 / 1e6 / time);
        let (share, noisy) = (sent.protection.share_of_capacity, NOISY_BYTES as f64 / 1e3 / noisy);
        println!(
            "| {channel} | {share:.2} | {writing:.1} | {clean:.1} | {noisy:.0} | {rebuilt:.1}% |"
        );
    }
}

/// Pools read three times over, with errors in one base of 200.
fn scale() {
    print_head(&["Bytes", "Strands", "Bits a base", "Write, s", "Read, s", "Read, MB of memory"]);
    let (channel, mut rng) = (Channel::pool(1.0, 3).with_loss(10.0), Rng::with_seed(1));
    for bytes in [100_000, 1_000_000] {
        let (sent, writing) = usage::timed(|| channel.send(&mut rng, bytes));
        let reads = channel.damage(&mut rng, &sent, Noise::even(0.5));
        let (reading, memory) =
            usage::of_command(usage::ULCZ, &channel.reading_command(), &reads, &sent.data);
        let (strands, bits) = (sent.protection.packets, sent.protection.bits_per_base.unwrap());
        println!("| {bytes} | {strands} | {bits:.2} | {writing:.1} | {reading:.1} | {memory:.0} |");
    }
}
