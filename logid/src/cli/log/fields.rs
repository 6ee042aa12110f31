//! Every field of a record, in the order and the spelling of its line.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::record::Text;

#[derive(Default)]
pub(crate) struct Fields<'a>(Vec<(Text<'a>, &'a RawValue)>);

impl<'a> Fields<'a> {
    /// Empty if `json` is not that of a [`Record`](super::Record).
    pub(crate) fn of(json: &'a str) -> Self {
        serde_json::from_str(json).unwrap_or_default()
    }

    /// Takes a field out if it is a `T`. One of another type stays, to be shown with the rest.
    pub(crate) fn take<T: Deserialize<'a>>(&mut self, key: &str) -> Option<T> {
        let place = self.0.iter().position(|(name, _)| **name == *key)?;
        let value = serde_json::from_str(self.0[place].1.get()).ok()?;
        self.0.remove(place);
        Some(value)
    }

    pub(crate) fn take_text(&mut self, key: &str) -> Option<Text<'a>> {
        self.take(key)
    }

    /// Each name that is left, with its value as JSON.
    pub(crate) fn rest(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (&**name, value.get()))
    }
}

impl<'de> Deserialize<'de> for Fields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(16)))
    }
}

impl<'de> Visitor<'de> for Fields<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}
