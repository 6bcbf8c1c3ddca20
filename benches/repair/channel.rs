//! Random bytes through a simulated channel, and back.

use std::{fmt, io::Read};

use fastrand::Rng;
use ulcz::{
    Decoder, DecoderOptions, Error, Format, Method, Options, Protection,
    repair::{Mended, Repair, Strands},
};

use crate::garble::{Noise, letters_of, survivors, with_gaps};

const STRAND_BASES: usize = 150;
const GAPS: usize = 2;

#[derive(Clone, Copy)]
pub struct Channel {
    alphabet: &'static str,
    /// The errors that are written for.
    pub percent: f64,
    loss: f64,
    /// Of each strand, if it is a pool.
    reads: Option<usize>,
}

pub struct Sent {
    pub data: Vec<u8>,
    pub text: String,
    pub protection: Protection,
}

impl Channel {
    pub fn text(alphabet: &'static str, percent: f64) -> Self {
        Self { alphabet, percent, loss: 0.0, reads: None }
    }

    pub fn pool(percent: f64, reads: usize) -> Self {
        Self { reads: Some(reads), ..Self::text("dna:3", percent) }
    }

    pub fn with_loss(self, loss: f64) -> Self {
        Self { loss, ..self }
    }

    fn repair(self) -> Repair {
        let repair = Repair::new(self.percent).unwrap().loss(self.loss).unwrap();
        match self.reads {
            Some(_) => repair.strands(Strands::new(STRAND_BASES).unwrap()),
            None => repair,
        }
    }

    pub fn send(self, rng: &mut Rng, bytes: usize) -> Sent {
        let mut data = vec![0; bytes];
        rng.fill(&mut data);
        let options = Options::new().alphabet(self.alphabet.parse().unwrap()).repair(self.repair());
        let (text, report) =
            ulcz::compress(&data, &options.method(Method::Raw).format(Format::Letters)).unwrap();
        Sent { data, text: String::from_utf8(text).unwrap(), protection: report.repair.unwrap() }
    }

    /// All the loss that was written for, and some noise.
    pub fn damage(self, rng: &mut Rng, sent: &Sent, noise: Noise) -> String {
        match self.reads {
            Some(reads) => {
                let strands = survivors(rng, &sent.text, self.loss);
                noise.sequence(rng, &strands, reads).join("\n")
            }
            None => {
                let text = with_gaps(rng, &sent.text, self.loss, GAPS);
                noise.garble(rng, &text, &letters_of(&sent.text))
            }
        }
    }

    /// `None` if the reader says that it cannot. A wrong file is a panic.
    pub fn receive(self, heard: &str, sent: &Sent) -> Option<Mended> {
        let options =
            DecoderOptions::new().alphabet(self.alphabet.parse().unwrap()).repair(self.repair());
        let mut decoder = match Decoder::new(heard.as_bytes(), &options) {
            Err(Error::Unrecoverable { .. }) => return None,
            decoder => decoder.unwrap(),
        };
        let mut data = vec![];
        decoder.read_to_end(&mut data).unwrap();
        assert!(data == sent.data, "{self}: a wrong file");
        decoder.mended()
    }

    /// The arguments with which `ulcz` reads a pool.
    pub fn reading_command(self) -> String {
        let Self { alphabet, percent, .. } = self;
        format!("decompress -q -T1 -a {alphabet} --repair {percent} --strand {STRAND_BASES}")
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reads {
            None => write!(f, "`{}` at {}%", self.alphabet, self.percent)?,
            Some(1) => write!(f, "Strands at {}%, 1 read", self.percent)?,
            Some(reads) => write!(f, "Strands at {}%, {reads} reads", self.percent)?,
        }
        if self.loss > 0.0 { write!(f, ", {}% lost", self.loss) } else { Ok(()) }
    }
}
