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

// Read `coder` first. A `predictor` turns a line into yes-or-no decisions, which narrow an
// `interval` as in arithmetic coding, and `signs` finds the cheapest letters that stand for it. No
// length is sent: the end of the line of letters gives it. `sender` and `receiver` are the two ends,
// for one line at a time; `messages` and `transcript` receive from a stream.

mod bare;
mod coder;
mod interval;
mod keying;
mod lines;
mod messages;
mod options;
mod predictor;
mod receiver;
mod scheme;
mod sender;
mod signs;
mod spaces;
mod transcript;
mod words;

pub use keying::plain_keying;
pub use lines::Lines;
pub use messages::Messages;
pub use options::{MAX_LINE_BYTES, MAX_TEXT_BYTES, Options};
pub use receiver::{Received, Receiver};
pub use sender::{Sender, Sent, Totals};
