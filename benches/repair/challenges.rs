//! The two challenges of Gimpel and others (2024), simulated and read back by the command.

use std::env;

use fastrand::Rng;
use ulcz::{
    Format, Method, Options,
    repair::{Repair, Strands},
};

use crate::{
    print_head,
    sequencer::{decay, photolithography, raw_read},
    usage::{self, ULCZ},
};

const BYTES: usize = 1_000_000;
const REPAIR_PERCENT: f64 = 0.1;

struct Pool {
    data: Vec<u8>,
    strands: String,
    length: usize,
    bits_per_base: f64,
}

/// `ULCZ_OTHER` may name another build of the command, which is then run on the trimmed reads too.
pub fn run() {
    print_head(&["Reads", "Bits per base", "Millions of reads", "Seconds", "MB of memory"]);
    let mut rng = Rng::with_seed(1);
    let pool = Pool::new(&mut rng, 80, 6.0);
    let molecules = photolithography(&mut rng, &pool.strands);
    pool.read("Photolithography, trimmed", ULCZ, &molecules);
    pool.read("Photolithography, raw", ULCZ, &raw(&mut rng, &molecules));
    if let Ok(other) = env::var("ULCZ_OTHER") {
        pool.read(&format!("Photolithography, trimmed, by {other}"), &other, &molecules);
    }
    let pool = Pool::new(&mut rng, 100, 17.0);
    let molecules = decay(&mut rng, &pool.strands);
    pool.read("Decay, raw", ULCZ, &raw(&mut rng, &molecules));
}

fn raw(rng: &mut Rng, molecules: &[String]) -> Vec<String> {
    molecules.iter().map(|molecule| raw_read(rng, molecule)).collect()
}

impl Pool {
    fn new(rng: &mut Rng, length: usize, loss: f64) -> Self {
        let mut data = vec![0; BYTES];
        rng.fill(&mut data);
        let repair = Repair::new(REPAIR_PERCENT).unwrap().loss(loss).unwrap();
        let options = Options::new().alphabet("dna:3".parse().unwrap()).method(Method::Raw);
        let options = options.repair(repair.strands(Strands::new(length).unwrap()));
        let strands = ulcz::compress(&data, &options.format(Format::Letters)).unwrap().0;
        let strands = String::from_utf8(strands).unwrap();
        let bits_per_base = (8 * BYTES) as f64 / (strands.lines().count() * length) as f64;
        Self { data, strands, length, bits_per_base }
    }

    fn read(&self, name: &str, program: &str, reads: &[String]) {
        let Self { data, length, bits_per_base, .. } = self;
        let arguments =
            format!("decompress -q -T1 -a dna:3 --repair {REPAIR_PERCENT} --strand {length}");
        let (seconds, memory) = usage::of_command(program, &arguments, &reads.join("\n"), data);
        let millions = reads.len() as f64 / 1e6;
        println!("| {name} | {bits_per_base:.2} | {millions:.2} | {seconds:.0} | {memory:.0} |");
    }
}
