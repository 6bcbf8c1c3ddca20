//! Compression in memory, and the two halves of `ulcz.open`.

use std::{
    io::{self, BufRead, Read, Write},
    mem::take,
    sync::Mutex,
};

use pyo3::{prelude::*, types::PyDict};
use ulcz::DecoderOptions;

use crate::{
    keywords::Keywords,
    values::{buffer, exception, text_or_buffer},
    work::{interruptible, lock},
};

/// Compress bytes, or any other buffer, into a .ulc file, letter text or FASTA.
///
/// The keywords are the long options of `ulcz compress`: alphabet, method, format, builder, effort,
/// symbols, tables, codebook, sample, repair, loss, strand, gc, avoid, primers and threads.
#[pyfunction]
#[pyo3(signature = (data, **options))]
pub fn compress(data: &Bound<PyAny>, options: Option<&Bound<PyDict>>) -> PyResult<Vec<u8>> {
    let (py, data) = (data.py(), buffer(data)?);
    let options = Keywords::read(py, options, Keywords::for_encoding)?;
    interruptible(py, move || Ok(ulcz::compress(&data, &options)?.0))
}

/// Decompress a .ulc file, letter text, or reads of DNA, given as a buffer or a string.
///
/// The keywords are the long options of `ulcz decompress`: alphabet, codebook, sample, max_output,
/// repair, loss, strand, gc, avoid, primers and threads. Set max_output for data that is not trusted.
#[pyfunction]
#[pyo3(signature = (data, **options))]
pub fn decompress(data: &Bound<PyAny>, options: Option<&Bound<PyDict>>) -> PyResult<Vec<u8>> {
    let (py, data) = (data.py(), text_or_buffer(data)?);
    let options = Keywords::read(py, options, Keywords::for_decoding)?;
    interruptible(py, move || ulcz::decompress(&data, &options))
}

/// Say what compressing the data would cost, as a dict with the keys of `ulcz stats --json`.
///
/// It takes the keywords of compress. A .ulc file given with no alphabet, or letter text given with
/// received=True, is described as it is, and takes the keywords of decompress. With table=True the
/// result has each symbol's word, and with compare=True the cost of each builder's code.
#[pyfunction]
#[pyo3(signature = (data, *, table = false, compare = false, received = false, **options))]
pub fn stats<'py>(
    data: &Bound<'py, PyAny>,
    table: bool,
    compare: bool,
    received: bool,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, data) = (data.py(), if received { text_or_buffer(data) } else { buffer(data) }?);
    type Task = Box<dyn FnOnce() -> ulcz::Result<ulcz::Report> + Send>;
    let task = Keywords::read(py, options, |keywords| -> PyResult<Task> {
        if received || ulcz::is_ulc(&data) && !keywords.has("alphabet")? {
            let options = keywords.for_decoding()?.effort(keywords.effort()?.unwrap_or_default());
            let options = options.list_table(table).compare(compare);
            return Ok(Box::new(move || ulcz::inspect(&data[..], &options)));
        }
        let options = keywords.for_encoding()?.list_table(table).compare(compare);
        Ok(Box::new(move || Ok(ulcz::Encoder::new(io::sink(), &options)?.finish_with(&data)?.1)))
    })?;
    let json = serde_json::to_string(&interruptible(py, task)?).map_err(io::Error::from)?;
    py.import("json")?.call_method1("loads", (json,))
}

/// A stream between calls. After a failure or Ctrl-C it is gone, since part of a call may be lost.
struct Parked<T>(Mutex<Option<T>>);

impl<T: Send + 'static> Parked<T> {
    fn take(&self) -> PyResult<T> {
        lock(&self.0).take().ok_or_else(|| exception(ulcz::Error::AlreadyFailed))
    }

    fn step(
        &self,
        py: Python,
        work: impl FnOnce(&mut T) -> io::Result<Vec<u8>> + Send + 'static,
    ) -> PyResult<Vec<u8>> {
        let mut stream = self.take()?;
        let (output, stream) = interruptible(py, move || Ok((work(&mut stream)?, stream)))?;
        *lock(&self.0) = Some(stream);
        Ok(output)
    }
}

/// Compresses a piece at a time, with the keywords of compress.
#[pyclass(frozen, module = "ulcz._ulcz")]
pub struct Encoder(Parked<ulcz::Encoder<Vec<u8>>>);

#[pymethods]
impl Encoder {
    #[new]
    #[pyo3(signature = (**options))]
    fn new(py: Python, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let options = Keywords::read(py, options, Keywords::for_encoding)?;
        let encoder = ulcz::Encoder::new(Vec::new(), &options).map_err(exception)?;
        Ok(Self(Parked(Mutex::new(Some(encoder)))))
    }

    /// Take more input, and return whatever output is ready.
    fn write(&self, data: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        let (py, data) = (data.py(), buffer(data)?);
        self.0.step(py, move |encoder| encoder.write_all(&data).map(|()| take(encoder.get_mut())))
    }

    /// Return the rest of the output.
    fn finish(&self, py: Python) -> PyResult<Vec<u8>> {
        let encoder = self.0.take()?;
        interruptible(py, move || Ok(encoder.finish()?.0))
    }
}

/// Decompresses a file a piece at a time, with the keywords of decompress.
#[pyclass(frozen, module = "ulcz._ulcz")]
pub struct Decoder {
    options: DecoderOptions,
    stream: Parked<ulcz::Decoder<PythonFile>>,
}

#[pymethods]
impl Decoder {
    #[new]
    #[pyo3(signature = (**options))]
    fn new(py: Python, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let options = Keywords::read(py, options, Keywords::for_decoding)?;
        Ok(Self { options, stream: Parked(Mutex::new(None)) })
    }

    /// Start on a binary file, from its present position.
    fn start(&self, py: Python, file: Py<PyAny>) -> PyResult<()> {
        let options = self.options.clone();
        drop(self.stream.take());
        let decoder = interruptible(py, move || ulcz::Decoder::new(PythonFile(file), &options))?;
        *lock(&self.stream.0) = Some(decoder);
        Ok(())
    }

    /// Return at most so many bytes, and none only at the end.
    fn read(&self, py: Python, size: usize) -> PyResult<Vec<u8>> {
        self.stream.step(py, move |decoder| {
            let ready = decoder.fill_buf()?;
            let piece = ready[..size.min(ready.len())].to_vec();
            decoder.consume(piece.len());
            Ok(piece)
        })
    }
}

struct PythonFile(Py<PyAny>);

impl Read for PythonFile {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let read = |py: Python| buffer(&self.0.bind(py).call_method1("read", (room.len(),))?);
        let piece = Python::try_attach(read).ok_or(io::ErrorKind::BrokenPipe)?;
        let piece = piece.map_err(io::Error::other)?;
        let mut room = room;
        room.write_all(&piece).map(|()| piece.len())
    }
}
