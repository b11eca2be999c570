//! From the text of an exercise file to an [`Exercise`], or to all that is wrong with it.

use std::sync::Arc;

use toml::de::{DeTable, DeValue};

use super::keys::{ExerciseKeys, FORMAT};
use super::questions::{Defaults, Questions};
use super::section::Section;
use super::{Exercise, Problem, Source, grammars};
use crate::notation::vocabulary::{Spellings, Vocabulary};

/// Fetches a file that the exercise names, or says why it cannot.
pub(crate) type ReadFile<'a> = &'a dyn Fn(&str) -> Result<Arc<Source>, String>;

impl Exercise {
    pub fn parse(source: &Arc<Source>, read_file: ReadFile) -> Result<Self, Vec<Problem>> {
        let document = parse_toml(source)?;
        let mut top = Section::new(source, &document, source.line_span(0, 1).unwrap_or_default());
        let mut problems = Vec::new();
        let keys: Option<ExerciseKeys> = top.read(&mut problems);
        if let Some(format) = keys.as_ref().and_then(|keys| keys.format).filter(|&format| format != FORMAT) {
            let message = format!(
                "this release reads format {FORMAT}, not {format}; upgrade parsegrade, or write `format = {FORMAT}`"
            );
            return Err(vec![top.problem("format", message)]);
        }
        let defaults = Defaults::default().overridden(&mut top, &mut problems);
        let vocabulary = Arc::new(read_notation(&mut top, &mut problems));
        let grammars = grammars::read_all(&mut top, &vocabulary, read_file, &mut problems);

        let mut questions = Questions::new(&grammars, &vocabulary, defaults);
        match top.take("question").map(|value| value.get_ref()) {
            Some(DeValue::Array(tables)) if !tables.is_empty() => {
                for table in tables.iter() {
                    match top.inner(table, "[[question]]") {
                        Ok(section) => questions.add(section, &mut problems),
                        Err(problem) => problems.push(problem),
                    }
                }
            }
            _ => problems
                .push(top.problem("question", "there are no questions; start each with `[[question]]`")),
        }
        top.finish(&mut problems);

        match (keys, questions.finish(), grammars.into_iter().map(|(_, grammar)| grammar).collect()) {
            (Some(keys), Some(questions), Some(grammars)) if problems.is_empty() => Ok(Self {
                title: keys.title.unwrap_or_else(|| stem(&source.name).to_owned()),
                feedback: keys.feedback,
                vocabulary,
                grammars,
                questions,
                source: Arc::clone(source),
            }),
            _ => {
                problems.sort_by_key(|problem| {
                    (problem.source != *source, problem.span.as_ref().map(|span| span.start))
                });
                Err(problems)
            }
        }
    }
}

pub(crate) fn parse_toml(source: &Arc<Source>) -> Result<DeTable<'_>, Vec<Problem>> {
    let (document, mut errors) = DeTable::parse_recoverable(&source.text);
    if errors.is_empty() {
        return Ok(document.into_inner());
    }
    let line = |error: &toml::de::Error| {
        let before = source.text.get(..error.span()?.start)?;
        Some(before.rfind('\n'))
    };
    // One slip makes the parser stumble several times on its line.
    errors.truncate(200);
    errors.sort_by_cached_key(line);
    errors.dedup_by_key(|error| line(error));
    let problem = |error: &toml::de::Error| {
        let advice = advice(&source.text, error).map(|advice| format!("; {advice}")).unwrap_or_default();
        Problem::new(source, error.span(), format!("this is not valid TOML: {}{advice}", error.message()))
    };
    Err(errors.iter().take(10).map(problem).collect())
}

/// What to mend, where a word processor or a web page has left its mark.
fn advice(text: &str, error: &toml::de::Error) -> Option<&'static str> {
    const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '＂'];
    let (before, at) = text.split_at_checked(error.span()?.start)?;
    let line = text[before.rfind('\n').map_or(0, |end| end + 1)..].lines().next()?;
    let is_unclosed = line.matches(['"', '\'']).count() % 2 == 1;
    if line.starts_with("```") {
        Some("remove this line, which is Markdown's")
    } else if at.starts_with(CURLY_QUOTES) || (is_unclosed && line.contains(CURLY_QUOTES)) {
        Some("replace the curly quotes with straight ones")
    } else if error.message().contains("escape") {
        Some("put text with backslashes in single quotes")
    } else if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        Some("replace the non-breaking space with a plain one")
    } else if line.contains(['\u{200B}', '\u{200E}', '\u{2060}', '\u{FEFF}', '\u{AD}']) {
        Some("this line holds an invisible character, so type it again")
    } else {
        None
    }
}

fn read_notation(top: &mut Section, problems: &mut Vec<Problem>) -> Vocabulary {
    let spellings: Option<Spellings> = match top.take("notation").map(|value| top.inner(value, "[notation]"))
    {
        None => None,
        Some(Err(problem)) => {
            problems.push(problem);
            None
        }
        Some(Ok(mut section)) => {
            let spellings = section.read(problems);
            section.finish(problems);
            spellings
        }
    };
    Vocabulary::new(&spellings.unwrap_or_default())
}

fn stem(name: &str) -> &str {
    let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
    file.strip_suffix(".toml").unwrap_or(file)
}
