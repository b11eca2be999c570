//! One TOML table, read so that every fault in it is reported and not just the first.

use std::ops::Range;
use std::sync::Arc;

use serde::de::{self, DeserializeOwned, IntoDeserializer};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::problem::{Problem, Source, suggestion};

pub(crate) struct Section<'a> {
    pub source: &'a Arc<Source>,
    table: &'a DeTable<'a>,
    /// Its header.
    pub span: Range<usize>,
    /// The keys that some reader has asked for.
    known: Vec<&'static str>,
}

impl<'a> Section<'a> {
    pub fn new(source: &'a Arc<Source>, table: &'a DeTable<'a>, span: Range<usize>) -> Self {
        Self { source, table, span, known: Vec::new() }
    }

    /// A value as a section, or an error that says how `header` is written.
    pub fn inner(&self, value: &'a Spanned<DeValue<'a>>, header: &str) -> Result<Self, Problem> {
        match value.get_ref() {
            DeValue::Table(table) => Ok(Self::new(self.source, table, value.span())),
            _ => Err(Problem::new(self.source, value.span(), format!("write this as a `{header}` table"))),
        }
    }

    /// A value that the caller reads itself.
    pub fn take(&mut self, key: &'static str) -> Option<&'a Spanned<DeValue<'a>>> {
        self.known.push(key);
        self.table.get(key)
    }

    /// The entries in the order in which they were written.
    pub fn entries(&self) -> Vec<(&'a Spanned<toml::de::DeString<'a>>, &'a Spanned<DeValue<'a>>)> {
        let mut entries: Vec<_> = self.table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        entries
    }

    /// A key's value, or the header where the key is absent.
    pub fn span_of(&self, key: &str) -> Range<usize> {
        self.table.get(key).map_or(self.span.clone(), Spanned::span)
    }

    pub fn problem(&self, key: &str, message: impl Into<String>) -> Problem {
        Problem::new(self.source, self.span_of(key), message)
    }

    /// Reads the fields of `T`. A faulty optional key is reported and then left out.
    pub fn read<T: DeserializeOwned>(&mut self, problems: &mut Vec<Problem>) -> Option<T> {
        let fields = field_names::<T>();
        self.known.extend(fields);
        let own = self.table.iter().filter(|(key, _)| fields.contains(&key.get_ref().as_ref()));
        let mut table: DeTable = own.map(|(key, value)| (key.clone(), value.clone())).collect();
        loop {
            let value = Spanned::new(self.span.clone(), DeValue::Table(table.clone()));
            let error = match T::deserialize(value.into_deserializer()) {
                Ok(keys) => return Some(keys),
                Err(error) => error,
            };
            let span = error.span().unwrap_or(self.span.clone());
            let faulty = table.iter().find(|(_, value)| value.span().contains(&span.start));
            if let Some(key) = faulty.map(|(key, _)| key.get_ref().to_string()) {
                problems.push(Problem::new(
                    self.source,
                    span,
                    format!("`{key}`: {}", plain(error.message())),
                ));
                table.remove(key.as_str());
                continue;
            }
            match error.message().strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`')) {
                Some(key) if self.table.contains_key(key) => {}
                Some(key) => problems.push(self.problem(key, format!("the key `{key}` is missing; add it"))),
                None => problems.push(Problem::new(self.source, span, plain(error.message()))),
            }
            return None;
        }
    }

    /// Reports each key that nothing has asked for.
    pub fn finish(&self, problems: &mut Vec<Problem>) {
        for (key, _) in self.entries() {
            let name = key.get_ref().as_ref();
            if !self.known.contains(&name) {
                let message = format!("unknown key `{name}`; {}", suggestion(name, &self.known));
                problems.push(Problem::new(self.source, key.span(), message));
            }
        }
    }
}

/// Serde's messages without its names for Rust's types.
fn plain(message: &str) -> String {
    let words = [
        ("invalid type: ", "found "),
        ("invalid value: ", "found "),
        ("unknown variant", "unknown value"),
        ("f64", "a number"),
        ("usize", "a whole number"),
        ("u32", "a whole number"),
        ("a sequence", "a list in [ ]"),
        ("found sequence", "found a list"),
        ("a string", "a text in quotes"),
        ("a boolean", "true or false"),
    ];
    words.iter().fold(message.trim().to_owned(), |message, (from, to)| message.replace(from, to))
}

/// The fields of a struct, which its derived `Deserialize` hands to any deserializer.
fn field_names<T: DeserializeOwned>() -> &'static [&'static str] {
    struct Probe<'a>(&'a mut &'static [&'static str]);

    impl<'de> de::Deserializer<'de> for Probe<'_> {
        type Error = de::value::Error;

        fn deserialize_any<V: de::Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
            Err(de::Error::custom("only the field names are wanted"))
        }

        fn deserialize_struct<V: de::Visitor<'de>>(
            self,
            _: &'static str,
            fields: &'static [&'static str],
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            *self.0 = fields;
            self.deserialize_any(visitor)
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
        }
    }

    let mut fields: &[&str] = &[];
    _ = T::deserialize(Probe(&mut fields));
    fields
}
