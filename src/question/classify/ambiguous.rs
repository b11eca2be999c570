//! Whether the grammar is ambiguous.

use std::sync::Arc;

use super::{Keys, yes_or_no};
use crate::analysis::ambiguity::{self, Ambiguity, TwoTrees};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::verdict::{AmbiguityReference, Terms};
use crate::notation::glyphs::fold;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;
use crate::notation::verdict;
use crate::question::{Flaw, Setting, Task};

pub(super) struct AmbiguousTask {
    lexicon: Lexicon,
    reference: AmbiguityReference,
    terms: Terms,
}

/// What can be decided, and failing that what the author states.
pub(super) fn reference(
    keys: &Keys,
    lexicon: &Lexicon,
    setting: &Setting,
) -> Result<AmbiguityReference, Flaw> {
    let grammar = setting.grammar()?;
    let stated = keys.ambiguous.filter(|_| !setting.is_students);
    let known = match keys.input.as_ref().filter(|_| !setting.is_students) {
        None => ambiguity::decide(grammar, setting.budget),
        Some(text) => {
            let word = lexicon.terminals(&fold(text)).map_err(|why| Flaw::at("input", why.to_string()))?;
            let lacking = || Flaw::at("input", "this word does not have two trees; give one that has");
            Ambiguity::Ambiguous(TwoTrees::of(grammar, &word, setting.budget)?.ok_or_else(lacking)?)
        }
    };
    let refuted = |why: String| Err(Flaw::at("ambiguous", format!("{why}; remove this key")));
    match (&known, stated) {
        (Ambiguity::Ambiguous(two), Some(false)) => {
            refuted(format!("`{}` has two trees", grammar.show_string(&two.word)))
        }
        (Ambiguity::Unambiguous(class), Some(true)) => {
            refuted(format!("the grammar is {class}, and so unambiguous"))
        }
        _ => Ok(AmbiguityReference { grammar: Arc::clone(grammar), known, stated }),
    }
}

pub(super) fn warning(reference: &AmbiguityReference, needs_word: bool) -> Option<String> {
    let Ambiguity::Undecided { length } = reference.known else { return None };
    match reference.stated {
        None => Some(format!(
            "it is undecided whether the grammar is ambiguous: no word of up to {length} terminals has two \
             trees, and no LR(k) proof was found. Give a word with two trees as `input`, or state \
             `ambiguous = false`; until then, answers that cannot be verified go to review"
        )),
        Some(true) if needs_word => Some("no word with two trees was found; give one as `input`".to_owned()),
        Some(_) => None,
    }
}

impl AmbiguousTask {
    pub fn new(keys: &Keys, terms: Terms, lexicon: Lexicon, setting: &Setting) -> Result<Self, Flaw> {
        // Only "yes" has a witness here, so any demand for one means that.
        let terms = Terms { witness_for_yes: terms.witness_for_no, witness_for_no: false, ..terms };
        Ok(Self { reference: reference(keys, &lexicon, setting)?, lexicon, terms })
    }

    fn written(&self, verdict: Option<bool>, word: Option<&[crate::grammar::TerminalId]>) -> Passage {
        let verdict = verdict.map(|holds| format!("answer: {}", yes_or_no(holds)));
        let word = word.map(|word| format!("word: {}", self.lexicon.grammar().show_string(word)));
        Passage::of_lines(verdict.into_iter().chain(word))
    }
}

impl Task for AmbiguousTask {
    fn prompt(&self) -> String {
        let word = if self.terms.witness_for_yes { " If so, give a word with two parse trees." } else { "" };
        format!("Is the grammar ambiguous?{word}")
    }

    fn blank(&self) -> Passage {
        let word = self.terms.witness_for_yes.then_some("word:");
        Passage::of_lines(["answer:"].into_iter().chain(word).map(str::to_owned))
    }

    fn solution(&self) -> Passage {
        self.written(self.reference.verdict(), self.reference.two_trees().map(|two| &two.word[..]))
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let read = verdict::read_ambiguity(answer, &self.lexicon);
        let mut marked = Marked::of(read, |verdict| self.reference.mark(verdict, self.terms));
        marked.mistakes.iter_mut().for_each(|mistake| mistake.line = answer.first_line());
        marked
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let read = verdict::read_ambiguity(answer, &self.lexicon).answer;
        self.written(read.verdict, read.ambiguous.as_deref())
    }

    fn warnings(&self) -> Vec<String> {
        warning(&self.reference, self.terms.witness_for_yes).into_iter().collect()
    }
}
