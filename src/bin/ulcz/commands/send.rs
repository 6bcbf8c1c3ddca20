//! `ulcz send`.

use anyhow::{Context, Result, bail};
use ulcz::{
    Error,
    message::{Lines, MAX_LINE_BYTES, Sender, Totals},
};

use crate::{
    options::{Common, Messaging},
    print,
    usage::as_usage,
};

const EXAMPLES: &str = "\
Examples:
  ulcz send -a morse                         each line that is typed, as Morse letters
  ulcz send -a morse --repair 2              lines that survive two wrong letters
  tail -f station.log | ulcz send -a rll:2,7 --sample old.log";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    messaging: Messaging,
}

pub fn run(Args { messaging }: &Args, common: Common) -> Result<()> {
    let mut sender = Sender::new(&messaging.options()?).map_err(as_usage)?;
    let (input, mut output) = messaging.open()?;
    let (name, mut refused) = (input.name.clone(), 0);
    for (number, line) in (1u64..).zip(Lines::new(input, MAX_LINE_BYTES).context(name.clone())?) {
        let place = || format!("{name}: line {number}");
        // A line with no end in sight may have none, so that one ends the run.
        match sender.send(line.with_context(place)?) {
            Ok(sent) => output.write_line(sent.letters.as_bytes())?,
            Err(error @ (Error::Message { .. } | Error::Limit { .. })) => {
                print::note(&format!("ulcz: {}: {error}", place()));
                refused += 1;
            }
            Err(error) => return Err(error).with_context(place),
        }
    }
    output.commit()?;
    if !common.quiet {
        print::note(&summary(sender.totals()));
    }
    if refused > 0 {
        bail!("{name}: {} not sent", print::count(refused, "line"));
    }
    Ok(())
}

fn summary(
    &Totals { lines, bytes, cost, bits, plain_keying, unkeyable_bytes, .. }: &Totals,
) -> String {
    let mut summary =
        format!("{}, {}: cost {cost}", print::count(lines, "line"), print::count(bytes, "byte"));
    if bytes > 0 {
        summary += &format!(", or {:.2} bits a byte", bits / bytes as f64);
    }
    if let Some(plain) = plain_keying.filter(|&plain| plain > 0) {
        summary +=
            &format!("; {:.2} of plain keying, which costs {plain}", cost.to_f64() / plain as f64);
        if let Some(lost) = unkeyable_bytes.filter(|&lost| lost > 0) {
            summary += &format!(" and loses {} that Morse lacks", print::count(lost, "byte"));
        }
    }
    summary
}
