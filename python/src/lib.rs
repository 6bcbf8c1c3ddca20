//! The native module of the Python package: Python values go in, the `ulcz` library does the work,
//! and Python values come out.
//!
//! Read `streams` first. `keywords` turns keyword arguments into the library's options, and `work`
//! runs what may take long. The doc comments of everything that Python can see are its docstrings.

mod code;
mod keywords;
mod messages;
mod streams;
mod strings;
mod values;
mod work;

#[pyo3::pymodule]
mod _ulcz {
    #[pymodule_export]
    use crate::{
        code::Code,
        messages::{Receiver, Sender},
        streams::{Decoder, Encoder, compress, decompress, stats},
        values::Error,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
