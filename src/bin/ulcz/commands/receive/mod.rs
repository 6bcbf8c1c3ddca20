//! `ulcz receive`: letter text in, messages out. Read this file first.

mod gather;

use anyhow::{Context, Result, bail};
use ulcz::{
    Error,
    message::{Received, Receiver},
};

use self::gather::Gathered;
use crate::{
    options::{Common, Messaging},
    print,
    usage::as_usage,
};

const EXAMPLES: &str = "\
Examples:
  ulcz receive -a morse                      each line of letters that is typed
  ulcz receive received.txt -a rll:2,7 --sample old.log
  multimon-ng -q -t wav -a MORSE_CW radio.wav | ulcz receive -a morse --repair 2

With --repair, messages are found amid other text, with or without line breaks.
A line with no message is skipped and named on standard error, and the exit status is then 1.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ReceiveArgs {
    #[command(flatten)]
    messaging: Messaging,
}

pub fn run(ReceiveArgs { messaging }: &ReceiveArgs, common: Common) -> Result<()> {
    let mut receiver = Receiver::new(&messaging.options(common)?).map_err(as_usage)?;
    let (input, mut output) = messaging.open()?;
    let (name, is_terminal) = (input.name.clone(), output.is_terminal());
    let mut input = Gathered::new(input).context(name.clone())?;
    if ulcz::is_ulc(input.start()) {
        bail!("{name}: this is a .ulc file; read it with ulcz decompress");
    }
    let mut messages = receiver.messages(input).context(name.clone())?;
    let (mut read, mut skipped, mut last_number) = (0, 0, 0);
    while let Some(received) = messages.next() {
        let number = messages.line_number();
        match received {
            Ok(Received { mut line, mended, .. }) => {
                if mended > 0 && !common.quiet {
                    let errors = print::count(mended.into(), "error");
                    print::note(&format!("{name}: line {number}: corrected {errors}"));
                }
                if is_terminal {
                    line = print::visible_bytes(&line).into_bytes();
                }
                output.write_line(&line)?;
                // A line may hold several messages.
                read += u64::from(number != last_number);
                last_number = number;
            }
            Err(error @ Error::Io(_)) => return Err(error).context(name),
            Err(error) => {
                print::note(&format!("ulcz: {name}: line {number}: {error}"));
                skipped += 1;
            }
        }
    }
    // With nothing to show, a file that -f would have replaced stays.
    if read > 0 || skipped == 0 {
        output.commit()?;
    }
    if skipped > 0 {
        bail!("{name}: {skipped} of {} could not be read", print::count(read + skipped, "line"));
    }
    Ok(())
}
