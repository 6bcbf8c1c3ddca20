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
  ulcz send -a morse --repair 2              lines that survive two errors
  tail -f station.log | ulcz send -a rll:2,7 --sample old.log";

/// Plain keying is no fair comparison if it would lose more than one byte in so many.
const KEYABLE_ONE_IN: u64 = 10;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct SendArgs {
    #[command(flatten)]
    messaging: Messaging,
}

pub fn run(SendArgs { messaging }: &SendArgs, common: Common) -> Result<()> {
    let mut sender = Sender::new(&messaging.options(common)?).map_err(as_usage)?;
    let (input, mut output) = messaging.open()?;
    let (name, mut refused) = (input.name.clone(), 0);
    let lines = Lines::new(input, MAX_LINE_BYTES).context(name.clone())?;
    if lines.has_guessed_utf16() && !common.quiet {
        print::note(&format!(
            "ulcz: {name}: warning: read as UTF-16 because of its zero bytes, and sent as UTF-8; \
             if it is binary data, encode it first, as with base64"
        ));
    }
    for (number, line) in (1u64..).zip(lines) {
        let place = || format!("{name}: line {number}");
        // An overlong line may never end, so it stops the run.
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
    let lost = unkeyable_bytes.unwrap_or(0);
    if lost * KEYABLE_ONE_IN > bytes {
        summary += &format!("; Morse cannot key {lost} of those bytes");
    } else if let Some(plain) = plain_keying.filter(|&plain| plain > 0) {
        summary +=
            &format!("; {:.2} of plain keying, which costs {plain}", cost.to_f64() / plain as f64);
        if lost > 0 {
            summary += &format!(" and loses {} that Morse lacks", print::count(lost, "byte"));
        }
    }
    summary
}
