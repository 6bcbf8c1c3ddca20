//! Bytes, numbers and errors, from Python and back.

use pyo3::{
    create_exception,
    exceptions::PyValueError,
    prelude::*,
    pybacked::PyBackedBytes,
    types::{PyBytes, PyInt, PyMemoryView, PyString},
};
use ulcz::Decimal;

create_exception!(ulcz, Error, PyValueError, "Bad input, bad options or damaged data.");

/// A file's own exception passes through unchanged.
pub fn exception(error: ulcz::Error) -> PyErr {
    let advice = match error {
        ulcz::Error::Io(error) => return error.into(),
        ulcz::Error::AlphabetNeeded => "; pass alphabet=",
        ulcz::Error::CodebookNeeded => "; pass codebook=",
        ulcz::Error::SampleNeeded => "; pass sample=",
        ulcz::Error::OutputLimit { .. } => " by max_output",
        _ => "",
    };
    Error::new_err(format!("{error}{advice}"))
}

/// The contents of any buffer. All but `bytes` are copied, since another thread could change them.
pub fn buffer(value: &Bound<PyAny>) -> PyResult<PyBackedBytes> {
    if let Ok(bytes) = value.cast::<PyBytes>() {
        return Ok(bytes.clone().into());
    }
    Ok(PyMemoryView::from(value)?.call_method0("tobytes")?.cast_into::<PyBytes>()?.into())
}

/// The same, or a string in UTF-8.
pub fn text_or_buffer(value: &Bound<PyAny>) -> PyResult<PyBackedBytes> {
    match value.cast::<PyString>() {
        Ok(text) => {
            text.encode_utf8().map(Into::into).map_err(|why| Error::new_err(why.to_string()))
        }
        Err(_) => buffer(value),
    }
}

/// A number as it prints, so that `0.1` is a tenth. One that does not print as a decimal, such as a
/// `Fraction`, is rounded to a float. The error says what is wrong with it.
pub fn decimal(value: &Bound<PyAny>) -> Result<Decimal, String> {
    if let Ok(whole) = value.extract::<u64>() {
        return Ok(whole.into());
    }
    let float = value.extract::<f64>().map_err(|why| why.value(value.py()).to_string())?;
    value.to_string().parse().or_else(|_| Decimal::try_from(float)).map_err(|why| why.to_string())
}

/// An `int` if it is whole, and otherwise the nearest `float`.
pub fn number(py: Python<'_>, value: Decimal) -> PyResult<Bound<'_, PyAny>> {
    match value.to_string() {
        digits if digits.contains('.') => Ok(value.to_f64().into_pyobject(py)?.into_any()),
        digits => py.get_type::<PyInt>().call1((digits,)),
    }
}
