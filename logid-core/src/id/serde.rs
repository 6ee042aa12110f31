//! Ids through serde: the text in formats that people read, the integer in the others.

use core::fmt;

use ::serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};
use ::serde::{Serialize, Serializer};

use super::{EventLevel, IdText, LogId};

impl Serialize for LogId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.serialize_str(IdText::new(*self).as_str())
        } else {
            serializer.serialize_u64(self.as_u64())
        }
    }
}

impl<'de> Deserialize<'de> for LogId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(TextOrInteger)
        } else {
            deserializer.deserialize_u64(TextOrInteger)
        }
    }
}

struct TextOrInteger;

impl Visitor<'_> for TextOrInteger {
    type Value = LogId;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an id such as \"DB-E0003\", or its integer")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<LogId, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, bits: u64) -> Result<LogId, E> {
        LogId::try_from(bits).map_err(E::custom)
    }

    fn visit_i64<E: de::Error>(self, bits: i64) -> Result<LogId, E> {
        match u64::try_from(bits) {
            Ok(bits) => self.visit_u64(bits),
            Err(_) => Err(E::invalid_value(Unexpected::Signed(bits), &self)),
        }
    }
}

impl Serialize for EventLevel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}
