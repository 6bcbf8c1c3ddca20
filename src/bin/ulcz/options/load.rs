//! The files that options name.

use std::{ffi::OsStr, path::Path};

use anyhow::{Context, Result};
use ulcz::{Alphabet, Codebook, Sample};

use crate::{io::Input, print, usage::Usage};

pub fn load_alphabet(description: &OsStr) -> Result<Alphabet> {
    let path = Path::new(description);
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    if !is_toml || description.as_encoded_bytes().starts_with(b"chars:") {
        let text =
            description.to_str().ok_or_else(|| Usage("bad alphabet: it is not UTF-8".into()))?;
        if let Some(number) = decimal_comma(text) {
            print::note(&format!(
                "ulcz: warning: the comma in {number} separates two letters' costs; a decimal is written {}",
                number.replace(',', ".")
            ));
        }
        return text.parse().with_context(|| {
            let is_file = path.is_file() || path.with_added_extension("toml").is_file();
            if is_file { "bad alphabet (a file's name must end in .toml)" } else { "bad alphabet" }
        });
    }
    let contents = Input::open(Some(path))?.read_at_most(Alphabet::MAX_FILE_BYTES)?;
    Alphabet::from_toml(&contents).with_context(|| path.display().to_string())
}

/// Two neighbours in a list of costs that look like one number with a decimal comma.
fn decimal_comma(description: &str) -> Option<String> {
    let (family, list) = description.split_once(':')?;
    let has_costs = ["costs", "ending"].contains(&family.trim().to_lowercase().as_str());
    let is_whole = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let has_other_separator = list.contains(';') && !list.contains(";=") || list.contains(", ");
    let items: Vec<_> = list.split(',').collect();
    items.windows(2).filter(|_| has_costs).find_map(|pair| {
        let (whole, fraction) =
            (pair[0].rsplit(['=', ';']).next()?.trim_start(), pair[1].split([';', '/']).next()?);
        let is_odd = pair[0].contains('=')
            || has_other_separator
            || whole == "0"
            || fraction.len() > 1 && fraction.starts_with('0');
        (is_odd && is_whole(whole) && is_whole(fraction)).then(|| format!("{whole},{fraction}"))
    })
}

pub fn load_sample(path: &Path) -> Result<Sample> {
    let contents = Input::open(Some(path))?.read_at_most(Sample::MAX_FILE_BYTES)?;
    Sample::parse(&contents).with_context(|| path.display().to_string())
}

pub fn load_codebook(path: &Path) -> Result<Codebook> {
    let contents = Input::open(Some(path))?.read_at_most(Codebook::MAX_FILE_BYTES)?;
    Codebook::parse(&contents).with_context(|| path.display().to_string())
}
