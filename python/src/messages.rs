//! Short messages, a line at a time.

use std::sync::{Arc, Mutex};

use pyo3::{exceptions::PyUserWarning, prelude::*, types::PyDict};
use ulcz::message;

use crate::{
    keywords::Keywords,
    values::text_or_buffer,
    work::{interruptible, lock},
};

/// Turns each short message into a line of letters. Making one takes far longer than using it.
///
/// The keywords are the long options of `ulcz send`: alphabet, sample, codebook, bare, check, and
/// repair, which is the number of substitutions, insertions and deletions to survive, from 1 to 3.
#[pyclass(frozen, module = "ulcz")]
pub struct Sender(Arc<Mutex<message::Sender>>);

#[pymethods]
impl Sender {
    #[new]
    #[pyo3(signature = (**options))]
    fn new(py: Python, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let options = read_options(py, options)?;
        interruptible(py, move || Ok(Self(Arc::new(message::Sender::new(&options)?.into()))))
    }

    /// Return the letters for a message: a string or bytes, with no line feed.
    fn send(&self, message: &Bound<PyAny>) -> PyResult<String> {
        let (sender, line) = (self.0.clone(), text_or_buffer(message)?);
        interruptible(message.py(), move || Ok(lock(&sender).send(line)?.letters))
    }
}

/// Turns letters back into messages. It needs the keywords that the Sender had.
#[pyclass(frozen, module = "ulcz")]
pub struct Receiver(Arc<Mutex<message::Receiver>>);

#[pymethods]
impl Receiver {
    #[new]
    #[pyo3(signature = (**options))]
    fn new(py: Python, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let options = read_options(py, options)?;
        interruptible(py, move || Ok(Self(Arc::new(message::Receiver::new(&options)?.into()))))
    }

    /// Return the message for one line of letters, as bytes. Raise Error if there is none.
    fn receive(&self, letters: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        let (receiver, text) = (self.0.clone(), text_or_buffer(letters)?);
        interruptible(letters.py(), move || Ok(lock(&receiver).receive(text)?.line))
    }

    /// Return a list of the messages that lie among other text, in order. This needs repair.
    fn find(&self, transcript: &Bound<PyAny>) -> PyResult<Vec<Vec<u8>>> {
        let (receiver, text) = (self.0.clone(), text_or_buffer(transcript)?);
        let found = interruptible(transcript.py(), move || lock(&receiver).find(text))?;
        Ok(found.into_iter().map(|received| received.line).collect())
    }
}

/// What the command would warn of becomes a `UserWarning`.
fn read_options(py: Python, given: Option<&Bound<PyDict>>) -> PyResult<message::Options> {
    let options = Keywords::read(py, given, Keywords::for_messages)?;
    for warning in options.warnings() {
        py.import("warnings")?.call_method1("warn", (warning, py.get_type::<PyUserWarning>()))?;
    }
    Ok(options)
}
