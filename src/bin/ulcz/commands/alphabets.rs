//! `ulcz alphabets`.

use std::{
    ffi::OsString,
    io::{self, Write},
};

use anyhow::Result;
use serde::Serialize;
use ulcz::{Alphabet, Letter, State};

use crate::{
    io::Output,
    options::load_alphabet,
    print::{
        self,
        Align::{Left, Right},
    },
};

/// How many letters of an infinite alphabet are shown.
const FIRST_LETTERS: usize = 12;

/// Each kind's form, an example, and what it is.
const KINDS: [(&str, &str, &str); 21] = [
    ("telegraph", "telegraph", "a dot costs 1 and a dash 2"),
    ("binary", "binary", "0 and 1 cost the same"),
    ("costs:C,...", "costs:1,2,5", "any costs; name letters as in short=1,long=2.5"),
    ("rll:D,K", "rll:2,7", "D to K zeros and then a one, a cell each"),
    ("rll:D,inf", "rll:1,inf", "at least D zeros and then a one"),
    ("one-ended", "one-ended", "1, 01, 001 and so on without end"),
    ("linear:D", "linear:2", "D letters of each cost 1, 2, 3 and so on"),
    ("ending:C,.../L,...", "ending:1,1,2/a", "words over costs C, up to a first letter in L"),
    ("balanced", "balanced", "bits up to the first tie of zeros and ones"),
    ("morse", "morse", "A to Z and 0 to 9 at their keying times"),
    ("dna:R", "dna:3", "bases at 1 each, at most R alike in a row"),
    ("dna-cycles", "dna-cycles", "bases at their synthesis cycles, 1 to 4"),
    ("json", "json", "the inside of a JSON string, by its length"),
    ("hex", "hex", "00 to ff: the bytes of a radio packet"),
    ("base64url", "base64url", "A to Z, a to z, 0 to 9, - and _"),
    ("chars:SET", "chars:ABC123", "each character of SET, at the same cost"),
    ("qr", "qr", "the alphanumeric mode of a QR code"),
    ("sms", "sms", "the GSM characters of a text message"),
    ("shannon", "shannon", "dot, dash and two spaces, never two in a row"),
    ("forbid:W,...", "forbid:101", "0 and 1, with no W anywhere"),
    ("dc:D[,R]", "dc:3,5", "0 and 1 within D of balance; R limits runs"),
];

#[derive(clap::Args)]
pub struct AlphabetsArgs {
    /// An alphabet to explain, such as rll:2,7 or my-own.toml
    #[arg(value_name = "A")]
    alphabet: Option<OsString>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Explanation {
    alphabet: String,
    form: &'static str,
    description: &'static str,
    capacity: f64,
    /// `None` if there is no end to them.
    letter_count: Option<usize>,
    letters: Vec<Letter>,
    /// Only with memory. The letters above are then the ways to return to the first state.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    states: Vec<State>,
}

impl Explanation {
    fn of(alphabet: &Alphabet) -> Self {
        let kind_of =
            |name: &str| (name.split(':').next().map(str::to_owned), name.ends_with(",inf"));
        let kind = KINDS.iter().find(|kind| kind_of(kind.1) == kind_of(alphabet.name()));
        let &(form, _, description) =
            kind.unwrap_or(&("FILE.toml", "", "your own letters, costs and rules"));
        let letter_count = alphabet.letter_count();
        Self {
            alphabet: alphabet.name().into(),
            form,
            description,
            capacity: alphabet.capacity(),
            letter_count,
            letters: alphabet.letters(letter_count.unwrap_or(FIRST_LETTERS)),
            states: alphabet.states(),
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let contents = match (self.states.len(), self.letter_count) {
            (0, Some(count)) => ("letters", count.to_string()),
            (0, None) => ("letters", "infinitely many; the cheapest follow".into()),
            (count, _) => {
                ("states", format!("{count}; texts and codewords begin and end in state 0"))
            }
        };
        // A description speaks of the placeholders in its form.
        let form =
            if self.form.contains(':') { format!(" ({})", self.form) } else { String::new() };
        let fields = vec![
            ("alphabet", format!("{}{form}: {}", self.alphabet, self.description)),
            ("capacity", format!("{} bits per unit of cost", print::number(self.capacity))),
            contents,
        ];
        print::fields(out, fields)?;
        writeln!(out)?;
        if self.states.is_empty() { self.write_letters(out) } else { self.write_states(out) }
    }

    fn write_states(&self, out: &mut impl Write) -> io::Result<()> {
        let titles = ["state", "", "spelling", "cost", "next state", "ideal use"];
        let mut rows = vec![titles.map(String::from)];
        for (number, state) in self.states.iter().enumerate() {
            let after = state.after.iter().map(|text| format!("after {}", print::cell(text)));
            let meaning: Vec<_> =
                state.name.iter().map(|it| print::cell(it)).chain(after).collect();
            let mut heading = (number.to_string(), meaning.join(", "));
            for transition in &state.transitions {
                let (number, meaning) = std::mem::take(&mut heading);
                let Letter { spelling, cost, .. } = &transition.letter;
                let (next, share) = (transition.to.to_string(), percent(transition.share));
                rows.push([number, meaning, print::cell(spelling), cost.to_string(), next, share]);
            }
        }
        print::columns(out, [Right, Left, Left, Right, Right, Right], &rows)
    }

    fn write_letters(&self, out: &mut impl Write) -> io::Result<()> {
        let row = |(index, Letter { name, spelling, cost, .. }): (usize, &Letter)| {
            let use_at_capacity = percent((-self.capacity * cost.to_f64()).exp2());
            let name = if name == spelling { String::new() } else { print::cell(name) };
            [index.to_string(), print::cell(spelling), cost.to_string(), use_at_capacity, name]
        };
        let titles = ["index", "spelling", "cost", "ideal use", ""].map(String::from);
        let rows: Vec<_> =
            [titles].into_iter().chain(self.letters.iter().enumerate().map(row)).collect();
        print::columns(out, [Right, Left, Right, Right, Left], &rows)
    }
}

fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

pub fn run(args: &AlphabetsArgs) -> Result<()> {
    let mut out = Output::standard()?;
    if let Some(description) = &args.alphabet {
        let explanation = Explanation::of(&load_alphabet(description)?);
        if args.json { print::json(&mut out, &explanation) } else { explanation.write(&mut out) }?;
    } else {
        let all = KINDS
            .iter()
            .map(|kind| Ok(Explanation::of(&kind.1.parse()?)))
            .collect::<Result<Vec<_>>>()?;
        if args.json { print::json(&mut out, &all) } else { write_list(&mut out, &all) }?;
    }
    out.commit()
}

fn write_list(out: &mut impl Write, all: &[Explanation]) -> io::Result<()> {
    let row = |it: &Explanation| {
        let example =
            if it.form == it.alphabet { String::new() } else { format!(" for {}", it.alphabet) };
        [it.form.into(), it.description.into(), format!("{:.6}{example}", it.capacity)]
    };
    let mut rows = vec![["alphabet", "letters", "bits per unit of cost"].map(String::from)];
    rows.extend(all.iter().map(row));
    rows.push(["FILE.toml", "your own letters, costs and rules", ""].map(String::from));
    print::columns(out, [Left; 3], &rows)?;
    writeln!(out, "\n`ulcz alphabets A` shows the letters of A, and its states if it has memory.")
}
