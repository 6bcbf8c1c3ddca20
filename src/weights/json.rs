//! Weights as a JSON object.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Row, fault, parse_weight};
use crate::{Result, error::one_line};

/// A CSV file may start with the symbol `{`, but a delimiter follows it then.
pub(super) fn is_likely(text: &str) -> bool {
    let rest = text.trim_start().strip_prefix('{').map(str::trim_start);
    rest.is_some_and(|rest| rest.starts_with('"') || rest.trim_end() == "}")
}

/// Takes members in order, with duplicates, and numbers with all their digits. A map would not.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of symbols and weights")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

pub(super) fn parse(text: &str) -> Result<Vec<Row>> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let members =
        parser.deserialize_map(Members).and_then(|members| parser.end().map(|()| members));
    let members = members
        .map_err(|why| fault(why.line() as u64, format!("not valid JSON: {}", one_line(&why))))?;
    let (mut line, mut counted) = (1, 0);
    let row = |(symbol, value): (String, &RawValue)| {
        let offset = value.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[std::mem::replace(&mut counted, offset)..offset].matches('\n').count() as u64;
        let written = value.get().trim_matches('"');
        Ok(Row { line, weight: parse_weight(line, &symbol, written, written)?, symbol })
    };
    members.into_iter().map(row).collect()
}
