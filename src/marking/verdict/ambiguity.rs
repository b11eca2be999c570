//! Marks "is the grammar ambiguous?", and verifies a word with two trees.

use std::sync::Arc;

use super::{Finding, Terms};
use crate::analysis::Budget;
use crate::analysis::ambiguity::{Ambiguity, TwoTrees};
use crate::analysis::general;
use crate::grammar::{Grammar, TerminalId};
use crate::marking::exhibit::Exhibit;
use crate::marking::{Marked, Mistake};
use crate::notation::answers::{Doubt, VerdictAnswer};
use crate::notation::lexicon::excerpt;

pub(crate) struct AmbiguityReference {
    pub grammar: Arc<Grammar>,
    pub known: Ambiguity,
    /// The author's word for it, which counts only where nothing is known.
    pub stated: Option<bool>,
}

/// The two trees of a word, or why it is no witness.
pub(super) fn judge_word(grammar: &Grammar, word: &[TerminalId]) -> Result<TwoTrees, Finding> {
    let word = word.strip_suffix(&[TerminalId::END]).unwrap_or(word);
    let shown = || excerpt(&grammar.show_string(word));
    let trees = general::trees(grammar, word, 2, &Budget::for_student()).map_err(|limit| {
        Finding::Unverified(Doubt::new(0, format!("check by hand that `{}` has two trees; {limit}", shown())))
    })?;
    match <[_; 2]>::try_from(trees) {
        Ok(trees) => Ok(TwoTrees { word: word.to_vec(), trees }),
        Err(trees) if trees.is_empty() => {
            Err(Finding::False(format!("the grammar does not derive `{}`", shown())))
        }
        Err(_) => Err(Finding::False(format!("`{}` has only one parse tree", shown()))),
    }
}

impl AmbiguityReference {
    pub fn verdict(&self) -> Option<bool> {
        match self.known {
            Ambiguity::Ambiguous(_) => Some(true),
            Ambiguity::Unambiguous(_) => Some(false),
            Ambiguity::Undecided { .. } => self.stated,
        }
    }

    pub fn two_trees(&self) -> Option<&TwoTrees> {
        if let Ambiguity::Ambiguous(two) = &self.known { Some(two) } else { None }
    }

    pub fn mark(&self, answer: &VerdictAnswer, terms: Terms) -> Marked {
        let Some(says_yes) = answer.verdict else {
            return Marked::for_review(0, "there is no verdict; write `answer: yes` or `answer: no`");
        };
        let word = answer.ambiguous.as_ref().filter(|_| says_yes);
        let finding = match word.map(|word| judge_word(&self.grammar, word)) {
            Some(Ok(two)) => return self.verified(&two),
            Some(Err(finding)) => finding,
            None => Finding::Lacking("give a word with two parse trees as `word:`".to_owned()),
        };
        let mut marked = match self.verdict() {
            None => {
                Marked::for_review(0, "it is undecided whether the grammar is ambiguous; mark this by hand")
            }
            Some(holds) if holds != says_yes => Marked::faulted(0.0, self.wrong_verdict(holds)),
            _ if !says_yes || !terms.witness_for_yes => return Marked::right(),
            _ => finding.scored(terms, "Draw the parse trees of your word: there must be two."),
        };
        marked.exhibits.extend(self.two_trees().map(|two| Exhibit::two_trees(&self.grammar, two)));
        marked
    }

    fn verified(&self, two: &TwoTrees) -> Marked {
        let refutes =
            "this word has two trees, though the exercise states `ambiguous = false`; correct the exercise";
        Marked {
            exhibits: vec![Exhibit::two_trees(&self.grammar, two)],
            review: (self.verdict() == Some(false)).then(|| Doubt::new(0, refutes)).into_iter().collect(),
            ..Marked::right()
        }
    }

    fn wrong_verdict(&self, holds: bool) -> Mistake {
        let reason = match &self.known {
            Ambiguity::Ambiguous(two) => {
                format!("`{}` has two parse trees.", self.grammar.show_string(&two.word))
            }
            Ambiguity::Unambiguous(class) => format!("It is {class}, so no word has two parse trees."),
            Ambiguity::Undecided { .. } => "The exercise states this; it was not proved here.".to_owned(),
        };
        let message = format!("The grammar is {}ambiguous.", if holds { "" } else { "not " });
        let hint =
            "A grammar is ambiguous when one word has two parse trees. A conflict alone does not show that.";
        Mistake::new("wrong-verdict", message, hint).because(reason)
    }
}
