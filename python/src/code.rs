//! A prefix-free code for any hashable symbols. The library knows them only by number and by name.

use std::{collections::HashSet, sync::Arc};

use pyo3::{
    PyTraverseError, PyVisit,
    prelude::*,
    pybacked::{PyBackedBytes, PyBackedStr},
    sync::PyOnceLock,
    types::{PyDict, PyList, PyString, PyTuple, PyType},
};
use ulcz::{Decimal, Effort, Listing, Weights};

use crate::{
    keywords::Keywords,
    strings::{JoinedStrings, StringIndex},
    values::{Error, decimal, exception, number, text_or_buffer},
    work::interruptible,
};

/// A larger picture would take a notebook megabytes, and no one could read it.
const MAX_SYMBOLS_SHOWN: usize = 10_000;
/// Work on so many symbols, or bytes of text, takes about a millisecond.
const BRIEF: usize = 1 << 16;

/// The cheapest prefix-free code for some weights, over letters that have unequal costs.
///
/// weights maps any hashable symbols to counts or probabilities. It may also be pairs of a symbol and
/// a weight; or weights alone, for the symbols 0, 1, 2 and so on.
///
/// The keywords are the long options of `ulcz code`: alphabet, builder, effort, and max_cost, which
/// no word may cost more than. A code can be pickled, and a notebook shows its tree.
#[pyclass(frozen, generic, module = "ulcz")]
pub struct Code {
    listing: Arc<Listing>,
    effort: Effort,
    /// By number.
    symbols: Vec<Py<PyAny>>,
    /// By symbol.
    numbers: Py<PyDict>,
    strings: StringIndex,
    words: PyOnceLock<Py<PyDict>>,
}

#[pymethods]
impl Code {
    #[new]
    #[pyo3(signature = (weights, **options))]
    fn new(weights: &Bound<PyAny>, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let py = weights.py();
        let (alphabet, builder, effort, max_cost) = Keywords::read(py, options, |keywords| {
            let alphabet = keywords.alphabet()?.unwrap_or_default();
            let builder = keywords.choice("builder")?.unwrap_or_default();
            Ok((
                alphabet,
                builder,
                keywords.effort()?.unwrap_or_default(),
                keywords.decimal("max_cost")?,
            ))
        })?;
        let (symbols, weights) = symbols_and_weights(weights)?;
        let pairs = names(&symbols)?.into_iter().zip(weights);
        Self::build(py, symbols, effort, move || {
            let listing = Weights::from_pairs(pairs)?.build(&alphabet, builder, effort)?;
            max_cost.into_iter().try_fold(listing, |listing, limit| listing.capped(limit, effort))
        })
    }

    /// Build the code for how often each symbol occurs in an iterable. The keywords are those of Code.
    #[classmethod]
    #[pyo3(signature = (data, **options))]
    fn from_data(
        class: &Bound<PyType>,
        data: &Bound<PyAny>,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let items = plain(data)?.try_iter()?;
        Self::new(&class.py().import("collections")?.call_method1("Counter", (items,))?, options)
    }

    /// Return the letters that send an iterable of symbols, as a string.
    fn encode(&self, symbols: &Bound<PyAny>) -> PyResult<String> {
        let (py, symbols) = (symbols.py(), plain(symbols)?);
        let strings = JoinedStrings::new(&symbols);
        let numbers = match strings.and_then(|strings| py.detach(|| self.strings.numbers(&strings)))
        {
            Some(numbers) => numbers,
            None => self.look_up(&symbols)?,
        };
        self.run(py, numbers.len(), move |listing| listing.code().encode_text(&numbers))
    }

    /// Return the list of symbols that some letters send: the inverse of encode.
    fn decode<'py>(&self, letters: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let (py, text) = (letters.py(), text_or_buffer(letters)?);
        let decode = |text: PyBackedBytes| {
            move |listing: &Listing| listing.code().decode_text(&String::from_utf8_lossy(&text))
        };
        let numbers = self.run(py, text.len(), decode(text))?;
        PyList::new(py, numbers.into_iter().map(|number| &self.symbols[number]))
    }

    /// A dict from each symbol to its word, as it is spelled. DNA is spelled as it is after a T.
    #[getter]
    fn words(&self, py: Python) -> PyResult<&Py<PyDict>> {
        self.words.get_or_try_init(py, || {
            let words = PyDict::new(py);
            for (symbol, codeword) in self.symbols.iter().zip(self.listing.code().codewords()) {
                words.set_item(symbol, codeword.word)?;
                py.check_signals()?;
            }
            Ok(words.unbind())
        })
    }

    /// The alphabet's name.
    #[getter]
    fn alphabet(&self) -> &str {
        self.listing.code().alphabet().name()
    }

    /// The sum of each weight times the cost of its word.
    #[getter]
    fn cost<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        number(py, self.listing.code().cost())
    }

    /// No prefix-free code for these weights, within max_cost, costs less than this.
    #[getter]
    fn lower_bound<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        number(py, self.listing.code().lower_bound())
    }

    /// Whether it is proved that no such code costs less than this one.
    #[getter]
    fn optimal(&self) -> bool {
        self.listing.code().is_optimal()
    }

    /// The total weight times the entropy, over the channel's capacity.
    #[getter]
    fn entropy_bound(&self) -> f64 {
        self.listing.code().entropy_bound()
    }

    /// The limit on the cost of a word, or None.
    #[getter]
    fn max_cost<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.listing.code().max_cost().map(|limit| number(py, limit)).transpose()
    }

    /// What the code would cost with no max_cost.
    #[getter]
    fn uncapped_cost<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        number(py, self.listing.code().uncapped_cost())
    }

    /// Return what `ulcz code --format json` prints. A symbol that is not a string is given by its repr.
    fn to_json(&self, py: Python) -> PyResult<String> {
        self.write(py, |listing, text| listing.write_json(text))
    }

    /// Return a picture of the code's tree, as SVG.
    fn to_svg(&self, py: Python) -> PyResult<String> {
        self.write(py, |listing, text| listing.write_svg(text))
    }

    /// The picture for a notebook, or None if there are more than 10,000 symbols.
    fn _repr_svg_(&self, py: Python) -> PyResult<Option<String>> {
        (self.symbols.len() <= MAX_SYMBOLS_SHOWN).then(|| self.to_svg(py)).transpose()
    }

    fn __repr__(&self) -> String {
        let (code, count) = (self.listing.code(), self.symbols.len());
        let proof = if code.is_optimal() { ", optimal" } else { "" };
        format!(
            "<ulcz.Code of {count} symbols over {}, cost {}{proof}>",
            code.alphabet(),
            code.cost()
        )
    }

    fn __len__(&self) -> usize {
        self.symbols.len()
    }

    /// A pickle holds the words, since another platform or release may choose others as cheap.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let arguments = (&self.symbols, self.to_json(py)?, self.effort.level());
        (py.get_type::<Self>().getattr("_restore")?, arguments).into_pyobject(py)
    }

    #[classmethod]
    fn _restore(
        class: &Bound<PyType>,
        symbols: Vec<Bound<PyAny>>,
        json: PyBackedStr,
        effort: u8,
    ) -> PyResult<Self> {
        let effort = Effort::new(effort).map_err(exception)?;
        Self::build(class.py(), symbols, effort, move || Listing::parse(json.as_bytes(), effort))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.symbols.iter().try_for_each(|symbol| visit.call(symbol))?;
        visit.call(&self.numbers)
    }
}

impl Code {
    fn build(
        py: Python,
        symbols: Vec<Bound<PyAny>>,
        effort: Effort,
        build: impl FnOnce() -> ulcz::Result<Listing> + Send + 'static,
    ) -> PyResult<Self> {
        let numbers = PyDict::new(py);
        for (number, symbol) in symbols.iter().enumerate() {
            numbers.set_item(symbol, number)?;
            if numbers.len() == number {
                return Err(Error::new_err(format!("duplicate symbol {symbol:?}")));
            }
        }
        let listing = Arc::new(interruptible(py, build)?);
        if listing.entries().len() != symbols.len() {
            return Err(Error::new_err("the symbols are not as many as the words"));
        }
        let strings = StringIndex::new(&symbols);
        let symbols = symbols.into_iter().map(Bound::unbind).collect();
        Ok(Self {
            listing,
            effort,
            symbols,
            numbers: numbers.unbind(),
            strings,
            words: PyOnceLock::new(),
        })
    }

    fn look_up(&self, symbols: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        let (number_of, mut numbers) = (self.numbers.bind(symbols.py()), Vec::new());
        for (position, symbol) in symbols.try_iter()?.enumerate() {
            let symbol = symbol?;
            let Some(number) = number_of.get_item(&symbol)? else {
                return Err(Error::new_err(format!(
                    "at position {position}: the code has no symbol {symbol:?}"
                )));
            };
            numbers.push(number.extract::<u32>()? as usize);
            if position % BRIEF == 0 {
                symbols.py().check_signals()?;
            }
        }
        Ok(numbers)
    }

    /// Work on little input is done in place, since a thread would take longer than the work.
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        size: usize,
        work: impl FnOnce(&Listing) -> ulcz::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        if size.max(self.symbols.len()) < BRIEF {
            return py.detach(|| work(&self.listing)).map_err(exception);
        }
        let listing = self.listing.clone();
        interruptible(py, move || work(&listing))
    }

    fn write(
        &self,
        py: Python,
        write: fn(&Listing, &mut Vec<u8>) -> ulcz::Result<()>,
    ) -> PyResult<String> {
        self.run(py, BRIEF, move |listing| {
            let mut text = Vec::new();
            write(listing, &mut text).map(|()| String::from_utf8_lossy(&text).into_owned())
        })
    }
}

/// An array's items as Python's own numbers, which are faster to look up and to show than NumPy's.
fn plain<'py>(items: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    if items.hasattr("tolist")? { items.call_method0("tolist") } else { Ok(items.clone()) }
}

fn symbols_and_weights<'py>(
    table: &Bound<'py, PyAny>,
) -> PyResult<(Vec<Bound<'py, PyAny>>, Vec<Decimal>)> {
    let rows = if table.hasattr("items")? { table.call_method0("items") } else { plain(table) }?;
    let split = |(position, row): (usize, PyResult<Bound<'py, PyAny>>)| {
        let row = row?;
        let (symbol, weight) = match row.extract::<[Bound<PyAny>; 2]>() {
            Ok([symbol, weight]) => (symbol, weight),
            Err(_) => (position.into_pyobject(table.py())?.into_any(), row),
        };
        let refusal = |why| Error::new_err(format!("the weight of {symbol:?}: {why}"));
        let weight = decimal(&weight).map_err(refusal)?;
        Ok((symbol, weight))
    };
    rows.try_iter()?.enumerate().map(split).collect()
}

/// What pictures and JSON call each symbol: a string by its text, and anything else by its `repr`.
/// A name that is taken, as by `1` and `"1"`, gets a number after it.
fn names(symbols: &[Bound<PyAny>]) -> PyResult<Vec<String>> {
    let mut taken = HashSet::new();
    let name = |(number, symbol): (usize, &Bound<PyAny>)| {
        let text = symbol.cast::<PyString>().cloned().or_else(|_| symbol.repr())?;
        let mut name = text.to_string_lossy().into_owned();
        while !taken.insert(name.clone()) {
            name += &format!(" #{number}");
        }
        Ok(name)
    };
    symbols.iter().enumerate().map(name).collect()
}
