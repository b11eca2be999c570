//! The model answer of a question whose answer is a grammar. It is looked for only once it is needed.

use std::sync::{Arc, OnceLock};

use crate::grammar::Grammar;
use crate::marking::Marked;
use crate::notation::grammar::{Candidate, GrammarReader};
use crate::notation::passage::Passage;

pub(super) struct Model {
    /// The author's `solution`.
    stated: Option<String>,
    found: OnceLock<Option<Arc<Grammar>>>,
}

/// What [`Model`] needs of a question.
pub(super) trait AsksForGrammar {
    fn reader(&self) -> &GrammarReader;
    fn mark_one(&self, own: &Candidate) -> Marked;
    fn search(&self) -> Option<Grammar>;
}

impl Model {
    pub fn new(stated: Option<String>) -> Self {
        Self { stated, found: OnceLock::new() }
    }

    /// The author's solution if it is right, and otherwise what a search finds.
    pub fn grammar(&self, question: &impl AsksForGrammar) -> Option<&Arc<Grammar>> {
        let find =
            || self.verified(question).and_then(Result::ok).or_else(|| question.search().map(Arc::new));
        self.found.get_or_init(find).as_ref()
    }

    /// The author's solution, or why it would lose marks.
    fn verified(&self, question: &impl AsksForGrammar) -> Option<Result<Arc<Grammar>, String>> {
        let mut read =
            question.reader().read(&Passage::of_lines(self.stated.as_ref()?.lines().map(str::to_owned)));
        let Some(own) = read.answer.candidates.pop() else {
            return Some(Err(read.unread.into_iter().next().map(|doubt| doubt.message).unwrap_or_default()));
        };
        let mistake = question.mark_one(&own).mistakes.into_iter().next();
        Some(mistake.map_or(Ok(own.grammar), |mistake| Err(mistake.message)))
    }

    pub fn passage(&self, question: &impl AsksForGrammar) -> Passage {
        match self.grammar(question) {
            Some(grammar) => rules(grammar),
            None => Passage::of_lines(["// No answer was found. Give the question a `solution`.".to_owned()]),
        }
    }

    pub fn warnings(&self, question: &impl AsksForGrammar) -> Vec<String> {
        match self.verified(question) {
            Some(Err(cause)) => vec![format!("the `solution` is not right; correct it ({cause})")],
            None if self.grammar(question).is_none() => {
                vec![
                    "no answer was found, and there may be none; add a `solution` to show that there is"
                        .to_owned(),
                ]
            }
            _ => Vec::new(),
        }
    }
}

/// Each rule with the number that later answers know it by.
fn rules(grammar: &Grammar) -> Passage {
    let line = |rule| format!("{}. {}", grammar.rule_number(rule), grammar.show_rule(rule));
    Passage::of_lines(grammar.listed_rules().map(line))
}

pub(super) fn as_read(reader: &GrammarReader, answer: &Passage) -> Passage {
    reader.read(answer).answer.candidates.last().map(|own| rules(&own.grammar)).unwrap_or_default()
}
