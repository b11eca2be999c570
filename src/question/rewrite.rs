//! `rewrite`: a grammar for the same language, with required properties.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::model::{self, AsksForGrammar, Model};
use super::{Flaw, Kind, Setting, Task, listed};
use crate::analysis::requirement::Requirement;
use crate::analysis::transform::{Rules, search};
use crate::analysis::{Budget, grouping};
use crate::grammar::{Associativity, Grammar};
use crate::marking::carry::Earlier;
use crate::marking::grammar::{Demands, Language, Unproved};
use crate::marking::{self, Marked};
use crate::notation::grammar::{Candidate, GrammarReader};
use crate::notation::passage::Passage;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// Classes such as `LL(1)`, `not` and a class, `no left recursion`, `left factored`, `no useless symbols`,
    /// `no epsilon rules`, `no unit rules`, `CNF`, `unambiguous`, `ambiguous` and `precedence`.
    #[serde(default)]
    require: Vec<Requirement>,
    /// The rules of a right answer, for `solve` to print and `lint` to verify.
    solution: Option<String>,
    /// What becomes of an answer that is neither refuted nor proved. The default is to accept it.
    #[serde(default)]
    unproved: Unproved,
}

struct RewriteTask {
    grammar: Arc<Grammar>,
    hidden: bool,
    reader: GrammarReader,
    language: Language,
    demands: Demands,
    model: Model,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let (grammar, hidden) = (setting.grammar()?, setting.hidden);
        let (mut reference, mut probes) = (Arc::clone(grammar), Vec::new());
        if self.require.contains(&Requirement::Precedence) {
            probes = grouping::probes(grammar);
            let mut declared = grammar.terminals().filter_map(|id| grammar.precedence_of(id));
            if declared.any(|precedence| precedence.associativity == Associativity::None) {
                let allowed = Rules::by_precedence(grammar, setting.budget)?.to_grammar(grammar);
                reference = allowed.map_or(reference, Arc::new);
            } else if probes.is_empty() {
                let message = "`precedence` has nothing to check; give the grammar rules such as `E -> E + E`, and its own `precedence`";
                return Err(Flaw::at("require", message));
            }
        }
        Ok(Box::new(RewriteTask {
            grammar: Arc::clone(grammar),
            hidden,
            reader: match hidden {
                true => GrammarReader::over(grammar, setting.vocabulary),
                false => GrammarReader::rewriting(grammar, setting.vocabulary),
            },
            language: Language::new(reference, (!hidden).then(|| Arc::clone(grammar))),
            demands: Demands { requirements: self.require.clone(), probes, unproved: self.unproved },
            model: Model::new(self.solution.clone()),
        }))
    }

    fn expects_useless_symbols(&self) -> bool {
        self.require.contains(&Requirement::NoUselessSymbols)
    }

    fn asks_for_grammar(&self) -> bool {
        true
    }
}

impl AsksForGrammar for RewriteTask {
    fn reader(&self) -> &GrammarReader {
        &self.reader
    }

    fn mark_one(&self, own: &Candidate) -> Marked {
        self.language.mark(own, &self.demands)
    }

    fn search(&self) -> Option<Grammar> {
        let (grammar, budget) = (&self.grammar, Budget::for_student());
        let layerings =
            [Rules::layered, Rules::by_precedence].into_iter().filter(|_| grammar.has_precedence());
        let layered = layerings.filter_map(|layer| layer(grammar, &budget).ok());
        let keeps_language =
            |rules: &Rules| rules.to_grammar(grammar).is_some_and(|made| self.language.may_be_that_of(&made));
        let starts = [Rules::of(grammar)].into_iter().chain(layered).filter(keeps_language);
        search::find(starts.collect(), grammar, |made| self.demands.are_met_by(made))
    }
}

impl RewriteTask {
    /// The declarations, which students see nowhere else.
    fn precedence(&self) -> String {
        let grammar = &self.grammar;
        let terminals = grammar
            .terminals()
            .filter_map(|id| Some((grammar.precedence_of(id)?, grammar.show(id).into_owned())));
        let own = grammar.all_rules().filter_map(|(_, rule)| {
            let (precedence, operator) =
                (rule.precedence?, rule.body.iter().rev().find_map(|symbol| symbol.terminal())?);
            let place = if rule.body[0].terminal().is_some() { "prefix" } else { "the other" };
            (grammar.precedence_of(operator) != Some(precedence))
                .then(|| (precedence, format!("{place} {}", grammar.show(operator))))
        });
        let mut operators: Vec<_> = terminals.chain(own).collect();
        operators.sort_by_key(|(precedence, _)| precedence.level);
        let levels = operators.chunk_by(|one, other| one.0 == other.0).map(|level| {
            let names: Vec<_> = level.iter().map(|(_, name)| name.as_str()).collect();
            let grouping = match level[0].0.associativity {
                Associativity::Left => " (left)",
                Associativity::Right => " (right)",
                Associativity::None => " (not twice in a row)",
                Associativity::Undeclared => "",
            };
            format!("{}{grouping}", names.join(" "))
        });
        levels.collect::<Vec<_>>().join(", then ")
    }

    /// Without a model answer, later questions are set on the given grammar, and `lint` warns.
    fn model_or_given(&self) -> &Arc<Grammar> {
        self.model.grammar(self).unwrap_or(&self.grammar)
    }
}

impl Task for RewriteTask {
    fn prompt(&self) -> String {
        let mut prompt = "Give a grammar for the same language.".to_owned();
        if self.hidden {
            let mut terminals: Vec<_> = self.grammar.terminals().map(|id| self.grammar.show(id)).collect();
            // Their order in the rules would be a hint.
            terminals.sort();
            prompt = format!("Give a grammar for the language, over the terminals {}.", terminals.join(" "));
        }
        let requirements = &self.demands.requirements;
        if !requirements.is_empty() {
            prompt += &format!(" Required: {}.", listed(requirements.iter().map(ToString::to_string)));
        }
        if requirements.contains(&Requirement::Precedence) {
            prompt += &format!(" Its trees must group by these levels, lowest first: {}.", self.precedence());
        }
        prompt
    }

    fn blank(&self) -> Passage {
        Passage::default()
    }

    fn solution(&self) -> Passage {
        self.model.passage(self)
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let real_size = || self.model_or_given().listed_rules().count();
        marking::grammar::mark(self.reader.read(answer), |own| self.mark_one(own), real_size)
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        model::as_read(&self.reader, answer)
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = self.model.warnings(self);
        if !self.hidden
            && self.demands.are_met_by(&self.grammar)
            && self.language.may_be_that_of(&self.grammar)
        {
            warnings.push("the given grammar meets every requirement, so a copy earns full marks; add to `require`, or make the grammar `hidden`".to_owned());
        }
        warnings
    }

    fn solution_grammar(&self) -> Option<Arc<Grammar>> {
        Some(Arc::clone(self.model_or_given()))
    }
}
