//! What the author should know before handing an exercise out.

use super::{Exercise, Problem, Question, Subject};
use crate::analysis::symbols;
use crate::grammar::{Grammar, Symbol};

impl Exercise {
    pub fn warnings(&self) -> Vec<Problem> {
        let mut warnings = Vec::new();
        for (index, named) in self.grammars.iter().enumerate() {
            let placed = |message| {
                Problem::new(&self.source, named.span.clone(), format!("grammar {}: {message}", named.name))
            };
            let grammar = &named.grammar;
            let found =
                self.unused(index).into_iter().chain(repeated_rules(grammar)).chain(fused_terminals(grammar));
            warnings.extend(found.map(placed));
        }
        for question in &self.questions {
            let is_on_hidden =
                matches!(question.subject, Subject::Given(index) if self.grammars[index].hidden);
            if is_on_hidden && question.own_prompt.is_none() {
                let message = "its grammar is hidden, so nothing tells students the language; add a `prompt`";
                warnings.push(self.problem_with(question, message));
            }
            warnings
                .extend(question.task.warnings().iter().map(|message| self.problem_with(question, message)));
        }
        warnings
    }

    pub fn problem_with(&self, question: &Question, message: &str) -> Problem {
        Problem::new(&self.source, question.span.clone(), format!("question {}: {message}", question.id))
    }

    /// A grammar that no question uses, or symbols that no derivation does.
    fn unused(&self, index: usize) -> Option<String> {
        let grammar = &self.grammars[index].grammar;
        let mut users = self.questions.iter().filter(|question| question.subject == Subject::Given(index));
        // A question in words may be about any grammar without naming it.
        if users.clone().next().is_none()
            && self.questions.iter().all(|question| question.subject != Subject::None)
        {
            return Some("no question uses it; ask about it, or remove it".to_owned());
        }
        let useless: Vec<_> = symbols::useless(grammar).iter().map(|&id| grammar.name(id)).collect();
        (!useless.is_empty() && !users.any(|question| question.kind.expects_useless_symbols())).then(|| {
            format!("it has useless symbols ({}), which derive no word or cannot be reached; check their spelling", useless.join(", "))
        })
    }
}

fn repeated_rules(grammar: &Grammar) -> impl Iterator<Item = String> {
    let is_repeat = |&id: &_| grammar.find_rule(grammar.rule(id).head, &grammar.rule(id).body) != Some(id);
    grammar
        .listed_rules()
        .filter(is_repeat)
        .map(|id| format!("it lists {} twice; remove one", grammar.show_rule(id)))
}

/// In `S -> a S b | ab`, the word `ab` is one terminal, which is seldom what its author meant.
fn fused_terminals(grammar: &Grammar) -> impl Iterator<Item = String> {
    let symbols = grammar.terminals().map(Symbol::from).chain(grammar.nonterminals().map(Symbol::from));
    let is_symbol =
        move |letter: char| symbols.clone().any(|symbol| grammar.name(symbol).chars().eq([letter]));
    let names = grammar.terminals().map(|terminal| grammar.name(terminal));
    names
        .filter(move |name| name.chars().count() > 1 && name.contains(char::is_alphabetic) && name.chars().all(&is_symbol))
        .map(|name| format!("`{name}` is read as one terminal, though each of its letters is a symbol; add spaces, or rename it"))
}
