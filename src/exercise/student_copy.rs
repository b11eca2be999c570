//! The exercise as students may have it: no keys, solutions, rubrics, hidden grammars or comments.

use std::fmt::Write;

use toml::de::DeValue;
use toml::{Table, Value};

use super::section::Section;
use super::{Exercise, Question, ReadFile, Subject, parse_toml};

/// Keys of any kind that give an answer away.
const SECRETS: [&str; 4] = ["solution", "rubric", "answer", "explanation"];
/// What a question keeps when it cannot be marked without its secrets.
const KEPT: [&str; 2] = ["id", "points"];

impl Exercise {
    /// Grammar files are put in place, so that the copy is one file. The error is a message.
    pub fn student_copy(&self, read_file: ReadFile) -> Result<String, String> {
        let values: Table = self.source.text.parse().map_err(|error: toml::de::Error| error.to_string())?;
        let document = parse_toml(&self.source).map_err(|problems| problems[0].message.clone())?;
        let top = Section::new(&self.source, &document, 0..0);
        // The parsed table has the values, and the spans have the author's order.
        let entries =
            |spanned: Option<&toml::Spanned<DeValue>>, table: Option<&Value>| -> Vec<(String, Value)> {
                let mut keys: Vec<_> = spanned
                    .and_then(|value| value.get_ref().as_table())
                    .into_iter()
                    .flatten()
                    .map(|(key, _)| key)
                    .collect();
                keys.sort_by_key(|key| key.span().start);
                keys.into_iter()
                    .filter_map(|key| {
                        Some((key.get_ref().to_string(), table?.get(key.get_ref().as_ref())?.clone()))
                    })
                    .collect()
            };

        let mut out = String::new();
        let plain =
            top.entries().into_iter().filter_map(|(key, _)| values.get_key_value(key.get_ref().as_ref()));
        let plain =
            plain.filter(|(key, _)| !["grammar", "question", "notation", "title"].contains(&key.as_str()));
        write_table(
            &mut out,
            "",
            plain
                .map(|(key, value)| (key.clone(), value.clone()))
                .chain([entry("title", self.title.as_str())]),
        );
        if values.contains_key("notation") {
            write_table(
                &mut out,
                "\n[notation]\n",
                entries(document.get("notation"), values.get("notation")),
            );
        }
        for name in self.grammars.iter().filter(|named| !named.hidden).map(|named| named.name.as_str()) {
            let spanned = document.get("grammar").and_then(|all| all.get_ref().get(name));
            let mut keys = entries(spanned, values["grammar"].get(name));
            for (key, value) in keys.iter_mut().filter(|(key, _)| key == "file") {
                (*key, *value) = entry("rules", read_file(value.as_str().unwrap_or_default())?.text.as_str());
            }
            write_table(&mut out, &format!("\n[grammar.{}]\n", Value::from(name)), keys);
        }
        for (index, question) in self.questions.iter().enumerate() {
            let spanned = document.get("question").and_then(|all| all.get_ref().get(index));
            let keys = entries(spanned, values["question"].get(index));
            write_table(&mut out, "\n[[question]]\n", self.without_secrets(question, keys));
        }
        Ok(out)
    }

    fn without_secrets(&self, question: &Question, mut keys: Vec<(String, Value)>) -> Vec<(String, Value)> {
        if self.is_withheld(question) {
            keys.retain(|(key, _)| KEPT.contains(&key.as_str()));
            keys.extend([
                entry("kind", "manual"),
                entry("withheld", true),
                entry("prompt", self.prompt(question)),
            ]);
            return keys;
        }
        keys.retain(|(key, _)| !SECRETS.contains(&key.as_str()));
        // It may have had its grammar from a question that now has none.
        if let Subject::Given(index) = question.subject
            && question.builds_on.iter().any(|&base| self.is_withheld(&self.questions[base]))
        {
            keys.retain(|(key, _)| key != "grammar");
            keys.push(entry("grammar", self.grammars[index].name.as_str()));
        }
        keys
    }

    fn is_withheld(&self, question: &Question) -> bool {
        !question.kind.works_without_secrets()
            || match question.subject {
                Subject::None => false,
                Subject::Given(index) => self.grammars[index].hidden,
                Subject::AnswerTo(index) => self.is_withheld(&self.questions[index]),
            }
    }
}

fn entry(key: &str, value: impl Into<Value>) -> (String, Value) {
    (key.to_owned(), value.into())
}

fn write_table(out: &mut String, header: &str, entries: impl IntoIterator<Item = (String, Value)>) {
    out.push_str(header);
    entries.into_iter().for_each(|(key, value)| _ = writeln!(out, "{key} = {value}"));
}
