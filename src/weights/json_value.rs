//! JSON, one level at a time: members stay in order, with duplicates, and numbers keep their digits.

use std::{borrow::Cow, fmt};

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::reading::{MAX_ROWS, check_rows};

#[derive(Clone, Copy)]
pub(super) struct Value<'a>(pub &'a RawValue);

pub(super) type Members<'a> = Vec<(String, Value<'a>)>;

struct InOrder;

impl<'de> Visitor<'de> for InOrder {
    type Value = Members<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let members = std::iter::from_fn(|| map.next_entry().transpose());
        bounded(members.map(|member| member.map(|(key, value)| (key, Value(value)))))
    }
}

struct Items;

impl<'de> Visitor<'de> for Items {
    type Value = Vec<Value<'de>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        bounded(std::iter::from_fn(|| items.next_element().transpose()).map(|it| it.map(Value)))
    }
}

/// Collects no more than a table can have. An item takes far more memory than its text.
fn bounded<T, E: de::Error>(items: impl Iterator<Item = Result<T, E>>) -> Result<Vec<T>, E> {
    let items = items.take(MAX_ROWS + 1).collect::<Result<Vec<_>, _>>()?;
    check_rows(items.len()).map_err(E::custom)?;
    Ok(items)
}

impl<'a> Value<'a> {
    /// The values of a text: one, or one to a line. It stops at one more than a table can have.
    pub fn all(text: &'a str) -> serde_json::Result<Vec<Self>> {
        let values = serde_json::Deserializer::from_str(text).into_iter();
        values.take(MAX_ROWS + 1).map(|value| value.map(Self)).collect()
    }

    pub fn is_object(self) -> bool {
        self.0.get().starts_with('{')
    }

    pub fn is_array(self) -> bool {
        self.0.get().starts_with('[')
    }

    pub fn is_nested(self) -> bool {
        self.is_object() || self.is_array()
    }

    pub fn is_string(self) -> bool {
        self.0.get().starts_with('"')
    }

    pub fn is_number(self) -> bool {
        self.0.get().starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    pub fn holds_rows(self) -> bool {
        self.0.get().strip_prefix('[').is_some_and(|it| it.trim_start().starts_with(['[', '{']))
    }

    /// R wraps each number in an array.
    pub fn unwrapped(self) -> Self {
        let is_single = self.is_array() && !self.0.get().contains(',');
        match is_single.then(|| self.items()) {
            Some(Ok(items)) if items.first().is_some_and(|item| item.is_number()) => items[0],
            _ => self,
        }
    }

    pub fn members(self) -> serde_json::Result<Members<'a>> {
        serde_json::Deserializer::from_str(self.0.get()).deserialize_map(InOrder)
    }

    pub fn items(self) -> serde_json::Result<Vec<Self>> {
        serde_json::Deserializer::from_str(self.0.get()).deserialize_seq(Items)
    }

    /// A string's text, or anything else as it is written.
    pub fn text(self) -> serde_json::Result<Cow<'a, str>> {
        let written = self.0.get();
        Ok(if self.is_string() {
            serde_json::from_str::<String>(written)?.into()
        } else {
            written.into()
        })
    }
}
