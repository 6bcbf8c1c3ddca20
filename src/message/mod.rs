//! Short messages, a line at a time.
//!
//! A [`Sender`] turns each line into one line of letters, and a [`Receiver`] turns it back. Both
//! learn what to expect once, when they are made. Lines stand alone: any of them can be read
//! without the others, in any order, and damage costs only the line that it falls on.
//!
//! ```
//! use ulcz::message::{Options, Receiver, Sender, plain_keying};
//!
//! let options = Options::new().alphabet("morse".parse()?);
//! let line = b"We will be at the station by noon.";
//! let sent = Sender::new(&options)?.send(line)?;
//! assert!(sent.cost < plain_keying(line).into());
//! assert_eq!(Receiver::new(&options)?.receive(&sent.letters)?.line, line);
//! # Ok::<(), ulcz::Error>(())
//! ```

// A predictor turns a line into decisions, which narrow an interval. The cheapest letters whose
// point lies in that interval are sent. No length is: the end of the line of letters says it.

mod bare;
mod coder;
mod interval;
mod keying;
mod lines;
mod options;
mod predictor;
mod receiver;
mod scheme;
mod sender;
mod signs;
mod words;

pub use keying::plain_keying;
pub use lines::Lines;
pub use options::{MAX_LINE_BYTES, MAX_TEXT_BYTES, Options};
pub use receiver::{Received, Receiver};
pub use sender::{Sender, Sent, Totals};
