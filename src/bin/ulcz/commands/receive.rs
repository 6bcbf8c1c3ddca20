//! `ulcz receive`.

use anyhow::{Context, Result, bail};
use ulcz::{
    Error,
    message::{Lines, MAX_TEXT_BYTES, Received, Receiver},
};

use crate::{
    options::{Common, Messaging},
    print,
    usage::as_usage,
};

const EXAMPLES: &str = "\
Examples:
  ulcz receive -a morse                      each line of letters that is typed
  ulcz receive heard.txt -a rll:2,7 --sample old.log

A damaged line is named on standard error and passed over, and the exit status is then 1.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    messaging: Messaging,
}

pub fn run(Args { messaging }: &Args, common: Common) -> Result<()> {
    let mut receiver = Receiver::new(&messaging.options()?).map_err(as_usage)?;
    let (input, mut output) = messaging.open()?;
    let (name, is_terminal) = (input.name.clone(), output.is_terminal());
    let (mut read, mut damaged) = (0, 0);
    for (number, letters) in (1u64..).zip(Lines::new(input, MAX_TEXT_BYTES).context(name.clone())?)
    {
        let received = match letters {
            Ok(letters) if number == 1 && ulcz::is_ulc(&letters) => {
                bail!("{name}: this is a .ulc file, which ulcz decompress reads")
            }
            Ok(letters) if receiver.is_blank(&letters) => continue,
            letters => letters.and_then(|letters| receiver.receive(letters)),
        };
        match received {
            Ok(Received { mut line, mended, .. }) => {
                if mended > 0 && !common.quiet {
                    print::note(&format!(
                        "{name}: line {number}: mended {}",
                        print::count(mended.into(), "letter")
                    ));
                }
                if is_terminal {
                    line = print::visible_bytes(&line).into_bytes();
                }
                output.write_line(&line)?;
                read += 1;
            }
            Err(error @ Error::Io(_)) => return Err(error).context(name),
            Err(error) => {
                print::note(&format!("ulcz: {name}: line {number}: {error}"));
                damaged += 1;
            }
        }
    }
    // With nothing to show, a file that -f would have replaced stays.
    if read > 0 || damaged == 0 {
        output.commit()?;
    }
    if damaged > 0 {
        bail!("{name}: {damaged} of {} could not be read", print::count(read + damaged, "line"));
    }
    Ok(())
}
