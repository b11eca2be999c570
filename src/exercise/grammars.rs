//! The `[grammar.NAME]` tables, and grammar files.

use std::ops::Range;
use std::sync::Arc;

use super::keys::GrammarKeys;
use super::section::Section;
use super::{NamedGrammar, Problem, ReadFile, Source};
use crate::grammar::{Draft, DraftError, Grammar};
use crate::notation::glyphs::fold;
use crate::notation::grammar::{Known, looks_like_yacc, read_precedence, read_rules, read_yacc};
use crate::notation::markup::grammar_lines;
use crate::notation::vocabulary::Vocabulary;

/// Each grammar by name. A faulty one keeps its name, so that questions on it raise no further error.
pub(super) type Grammars = Vec<(String, Option<NamedGrammar>)>;

pub(super) fn read_all(
    top: &mut Section,
    vocabulary: &Vocabulary,
    read_file: ReadFile,
    problems: &mut Vec<Problem>,
) -> Grammars {
    let Some(value) = top.take("grammar") else { return Vec::new() };
    let all = match top.inner(value, "[grammar.G]") {
        Ok(all) if all.entries().iter().all(|(_, value)| value.get_ref().is_table()) => all,
        _ => {
            problems.push(top.problem("grammar", "a grammar needs a name; write it under `[grammar.G]`"));
            return vec![("G".to_owned(), None)];
        }
    };
    let mut grammars = Vec::new();
    for (name, value) in all.entries() {
        let Ok(mut section) = all.inner(value, "[grammar.G]") else { continue };
        let name = name.get_ref().to_string();
        let keys: Option<GrammarKeys> = section.read(problems);
        section.finish(problems);
        let named = keys.and_then(|keys| {
            let built = build(&keys, &section, vocabulary, read_file);
            let grammar = Arc::new(built.map_err(|found| problems.extend(found)).ok()?);
            Some(NamedGrammar {
                name: name.clone(),
                grammar,
                hidden: keys.hidden,
                span: section.span.clone(),
            })
        });
        grammars.push((name, named));
    }
    grammars
}

/// A grammar that stands in a file of its own.
pub(crate) fn read_grammar_file(source: &Arc<Source>) -> Result<Grammar, Vec<Problem>> {
    let rules = Rules { text: source.text.clone(), source: Arc::clone(source), from: Some(0), whole: None };
    let draft = rules.draft(&Known::default(), &Vocabulary::default())?;
    draft.build().map_err(|error| vec![rules.problem(error)])
}

fn build(
    keys: &GrammarKeys,
    section: &Section,
    vocabulary: &Vocabulary,
    read_file: ReadFile,
) -> Result<Grammar, Vec<Problem>> {
    let rules = Rules::find(keys, section, read_file).map_err(|problem| vec![problem])?;
    let mut problems = Vec::new();
    let levels = keys.precedence.iter().flatten().filter_map(|level| {
        read_precedence(level).map_err(|message| problems.push(section.problem("precedence", message))).ok()
    });
    let levels: Vec<_> = levels.collect();
    let terminals: Option<Vec<_>> =
        keys.terminals.as_ref().map(|names| names.iter().map(|name| fold(name).into_owned()).collect());
    let known = Known { terminals: terminals.as_deref(), ..Known::default() };
    let built = rules.draft(&known, vocabulary).and_then(|mut draft| {
        draft.start = keys.start.as_deref().map(|name| fold(name).into_owned()).or(draft.start);
        draft.conventions.first_number = keys.first_number.unwrap_or(draft.conventions.first_number);
        draft.conventions.augmented |= keys.augmented;
        draft.conventions.strict_lr0 = keys.strict_lr0;
        if keys.precedence.is_some() {
            draft.precedence = levels;
        }
        let grammar = draft.build().map_err(|error| vec![rules.problem(error)])?;
        if keys.precedence.is_some() {
            let unused = unused_operators(&draft, &grammar).map(|name| {
                format!(
                    "`{name}` is not a terminal of the grammar and follows no `%prec`; check its spelling"
                )
            });
            problems.extend(unused.map(|message| section.problem("precedence", message)));
            problems.extend(undeclared_precedence(&draft).map(|error| rules.problem(error)));
        }
        Ok(grammar)
    });
    match built {
        Ok(grammar) if problems.is_empty() => Ok(grammar),
        Ok(_) => Err(problems),
        Err(found) => Err([problems, found].concat()),
    }
}

fn unused_operators<'a>(draft: &'a Draft, grammar: &'a Grammar) -> impl Iterator<Item = &'a String> {
    draft.precedence.iter().flat_map(|level| &level.names).filter(|&name| {
        grammar.terminals().all(|terminal| grammar.name(terminal) != name)
            && draft.rules.iter().all(|rule| rule.precedence.as_ref() != Some(name))
    })
}

fn undeclared_precedence(draft: &Draft) -> impl Iterator<Item = DraftError> {
    draft.rules.iter().filter_map(|rule| {
        let name = rule.precedence.as_ref()?;
        let is_declared = draft.precedence.iter().any(|level| level.names.contains(name));
        (!is_declared)
            .then(|| DraftError::at(rule.line, format!("`{name}` has no level; add it to `precedence`")))
    })
}

/// The text of some rules, and where it stands.
struct Rules {
    text: String,
    source: Arc<Source>,
    /// The byte at which their first line starts, unless escapes hide where their lines are.
    from: Option<usize>,
    /// What to point at when no one line is at fault.
    whole: Option<Range<usize>>,
}

impl Rules {
    fn find(keys: &GrammarKeys, section: &Section, read_file: ReadFile) -> Result<Self, Problem> {
        match (&keys.rules, &keys.file) {
            (Some(text), None) => {
                let span = section.span_of("rules");
                let from = section.source.text[span.clone()].find(text.as_str()).map(|at| span.start + at);
                let whole = Some(if from.is_some() { section.span.clone() } else { span });
                Ok(Self { text: text.clone(), source: Arc::clone(section.source), from, whole })
            }
            (None, Some(file)) => {
                let source = read_file(file).map_err(|cause| section.problem("file", cause))?;
                Ok(Self { text: source.text.clone(), source, from: Some(0), whole: None })
            }
            (Some(_), Some(_)) => Err(section.problem("file", "give `rules` or `file`, not both")),
            (None, None) => Err(section.problem("rules", "the grammar has no rules; add `rules` or `file`")),
        }
    }

    fn draft(&self, known: &Known, vocabulary: &Vocabulary) -> Result<Draft, Vec<Problem>> {
        let draft = if looks_like_yacc(&self.text) {
            read_yacc(&self.text)
        } else {
            read_rules(&grammar_lines(&self.text, vocabulary), known, vocabulary)
        };
        draft.map_err(|errors| errors.into_iter().take(20).map(|error| self.problem(error)).collect())
    }

    fn problem(&self, error: DraftError) -> Problem {
        let line = self.from.zip(error.line).and_then(|(from, line)| self.source.line_span(from, line));
        Problem::new(&self.source, line.or(self.whole.clone()), error.message)
    }
}
