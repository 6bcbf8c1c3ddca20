//! Keyword arguments, which are the command's long options, as the library's options.

use std::{fmt::Display, path::PathBuf, str::FromStr};

use pyo3::{
    conversion::FromPyObjectOwned,
    exceptions::PyTypeError,
    prelude::*,
    pybacked::PyBackedBytes,
    types::{PyBytes, PyDict, PyString},
};
use ulcz::{
    Alphabet, Codebook, Decimal, DecoderOptions, Effort, Options, Sample, message,
    repair::{Repair, Strands},
};

use crate::values::{Error, buffer, decimal, exception};

/// The keywords of a call that have not been taken yet. One whose value is `None` counts as absent.
pub struct Keywords<'py>(Bound<'py, PyDict>);

/// Calls a method of some options, if there is a value for it.
trait SetIfGiven: Sized {
    fn set<T>(self, method: fn(Self, T) -> Self, value: Option<T>) -> Self {
        value.into_iter().fold(self, method)
    }
}

impl SetIfGiven for Options {}
impl SetIfGiven for DecoderOptions {}
impl SetIfGiven for message::Options {}

impl<'py> Keywords<'py> {
    /// What `take` makes of a call's keywords. Any that it leaves is an error.
    pub fn read<T>(
        py: Python<'py>,
        given: Option<&Bound<'py, PyDict>>,
        take: impl FnOnce(&Self) -> PyResult<T>,
    ) -> PyResult<T> {
        let keywords = Self(given.map_or_else(|| Ok(PyDict::new(py)), |given| given.copy())?);
        let taken = take(&keywords)?;
        match keywords.0.keys().iter().next() {
            Some(name) => {
                Err(PyTypeError::new_err(format!("unexpected keyword argument {name:?}")))
            }
            None => Ok(taken),
        }
    }

    pub fn for_encoding(&self) -> PyResult<Options> {
        Ok(Options::new()
            .set(Options::alphabet, self.alphabet()?)
            .set(Options::builder, self.choice("builder")?)
            .set(Options::effort, self.effort()?)
            .set(Options::symbols, self.choice("symbols")?)
            .set(Options::method, self.choice("method")?)
            .set(Options::tables, self.choice("tables")?)
            .set(Options::format, self.choice("format")?)
            .set(Options::codebook, self.codebook()?)
            .set(Options::sample, self.sample()?)
            .set(Options::repair, self.repair()?)
            .threads(self.value("threads")?.unwrap_or(0)))
    }

    pub fn for_decoding(&self) -> PyResult<DecoderOptions> {
        Ok(DecoderOptions::new()
            .detect_repair(true)
            .set(DecoderOptions::alphabet, self.alphabet()?)
            .set(DecoderOptions::codebook, self.codebook()?)
            .set(DecoderOptions::sample, self.sample()?)
            .set(DecoderOptions::repair, self.repair()?)
            .set(DecoderOptions::max_output, self.value("max_output")?)
            .threads(self.value("threads")?.unwrap_or(0)))
    }

    pub fn for_messages(&self) -> PyResult<message::Options> {
        Ok(message::Options::new()
            .set(message::Options::alphabet, self.alphabet()?)
            .set(message::Options::codebook, self.codebook()?)
            .set(message::Options::sample, self.sample()?)
            .set(message::Options::bare, self.value("bare")?)
            .set(message::Options::check, self.value("check")?)
            .set(message::Options::repair, self.value("repair")?))
    }

    pub fn has(&self, name: &str) -> PyResult<bool> {
        Ok(self.0.get_item(name)?.is_some_and(|value| !value.is_none()))
    }

    /// One of a list of names.
    pub fn choice<T: FromStr<Err = ulcz::Error>>(&self, name: &str) -> PyResult<Option<T>> {
        self.value::<String>(name)?.map(|text| text.parse().map_err(exception)).transpose()
    }

    pub fn effort(&self) -> PyResult<Option<Effort>> {
        self.value("effort")?.map(Effort::new).transpose().map_err(exception)
    }

    pub fn decimal(&self, name: &str) -> PyResult<Option<Decimal>> {
        self.take(name)?.map(|value| decimal(&value).map_err(|why| bad(name, why))).transpose()
    }

    /// A description, or the path of a TOML file.
    pub fn alphabet(&self) -> PyResult<Option<Alphabet>> {
        let Some(value) = self.take("alphabet")? else { return Ok(None) };
        let alphabet = match value.extract::<String>() {
            Ok(text) if !text.to_lowercase().ends_with(".toml") => text.parse(),
            _ => Alphabet::from_toml(&contents("alphabet", &value)?),
        };
        alphabet.map(Some).map_err(|why| bad("alphabet", why))
    }

    fn codebook(&self) -> PyResult<Option<Codebook>> {
        let Some(value) = self.take("codebook")? else { return Ok(None) };
        Codebook::parse(&contents("codebook", &value)?).map(Some).map_err(exception)
    }

    fn sample(&self) -> PyResult<Option<Sample>> {
        let Some(value) = self.take("sample")? else { return Ok(None) };
        let bytes = buffer(&value).map_err(|_| bad("sample", "it must be bytes"))?;
        Sample::parse(&bytes).map(Some).map_err(exception)
    }

    fn repair(&self) -> PyResult<Option<Repair>> {
        let (percent, loss, strands) =
            (self.value("repair")?, self.value("loss")?, self.strands()?);
        if percent.is_none() && strands.is_none() {
            return loss.map_or(Ok(None), |_| Err(Error::new_err("loss needs repair or strand")));
        }
        let repair = percent.map_or(Ok(Repair::default()), Repair::new).map_err(exception)?;
        let repair = loss.into_iter().try_fold(repair, Repair::loss).map_err(exception)?;
        Ok(Some(strands.into_iter().fold(repair, Repair::strands)))
    }

    fn strands(&self) -> PyResult<Option<Strands>> {
        let gc: Option<[f64; 2]> = self.value("gc")?;
        let (avoid, primers) = (self.sequences("avoid")?, self.sequences("primers")?);
        let Some(length) = self.value("strand")? else {
            let has_rules = gc.is_some() || !avoid.is_empty() || !primers.is_empty();
            return if has_rules {
                Err(Error::new_err("gc, avoid and primers need strand"))
            } else {
                Ok(None)
            };
        };
        let mut strands = Strands::new(length).map_err(exception)?;
        if let Some([low, high]) = gc {
            strands = strands.gc(low, high).map_err(exception)?;
        }
        match &primers[..] {
            [] => {}
            [forward, reverse] => strands = strands.primers(forward, reverse).map_err(exception)?,
            _ => return Err(bad("primers", "there must be two, the forward and the reverse")),
        }
        avoid.iter().try_fold(strands, |strands, it| strands.avoid(it)).map(Some).map_err(exception)
    }

    /// A list of strings, or one with commas between them.
    fn sequences(&self, name: &str) -> PyResult<Vec<String>> {
        if self.0.get_item(name)?.is_some_and(|value| value.is_instance_of::<PyString>()) {
            let text: String = self.value(name)?.unwrap_or_default();
            return Ok(text.split(',').map(String::from).collect());
        }
        Ok(self.value(name)?.unwrap_or_default())
    }

    fn value<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(value) = self.take(name)? else { return Ok(None) };
        let refusal = |why: PyErr| bad(name, why.value(value.py()));
        value.extract().map(Some).map_err(Into::into).map_err(refusal)
    }

    fn take(&self, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        let value = self.0.call_method1("pop", (name, self.0.py().None()))?;
        Ok(Some(value).filter(|value| !value.is_none()))
    }
}

/// The bytes given, or those of the file that is named.
fn contents(name: &str, value: &Bound<PyAny>) -> PyResult<PyBackedBytes> {
    buffer(value).or_else(|_| {
        let path: PathBuf =
            value.extract().map_err(|why: PyErr| bad(name, why.value(value.py())))?;
        Ok(path
            .into_pyobject(value.py())?
            .call_method0("read_bytes")?
            .cast_into::<PyBytes>()?
            .into())
    })
}

fn bad(name: &str, why: impl Display) -> PyErr {
    Error::new_err(format!("bad {name}: {why}"))
}
