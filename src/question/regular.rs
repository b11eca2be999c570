//! `regular`: an expression, NFA or DFA for a language that is given as any of the three.

use std::collections::BTreeSet;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::given::{Given, as_code};
use super::texts::Texts;
use super::{Flaw, Kind, Setting, Task};
use crate::analysis::regular::{Expression, Nfa};
use crate::analysis::{Budget, TooLarge};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::exhibit::Diagram;
use crate::marking::regular::{Form, LanguageReference, mark_last, sketch};
use crate::notation::answers::Read;
use crate::notation::glyphs;
use crate::notation::passage::{Grid, Passage};
use crate::notation::regular::{self, Automaton, Context, Definitions, Description, Plus, Syntax, show};
use crate::notation::vocabulary::Vocabulary;

const MOST_LETTERS: usize = 128;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// The language, as a regular expression. Give one of `expression`, `nfa` and `dfa`.
    expression: Option<String>,
    /// The language, as an NFA: a table, or moves such as `q0 -a-> q1` with `start:` and `accept:`.
    nfa: Option<String>,
    /// The language, as a DFA, written like an NFA.
    dfa: Option<String>,
    /// The form of the answer.
    ask: Form,
    /// What `+` between two expressions means. Without it, an answer may use either meaning.
    plus: Option<Plus>,
    /// The letters, each one character. The default is those of the given language.
    alphabet: Option<Texts>,
    /// Names for expressions, one to a line: `digit = [0-9]`. Students see them and may use them.
    definitions: Option<String>,
    /// Students never see the given language, so `prompt` must describe it.
    #[serde(default)]
    hidden: bool,
}

struct RegularTask {
    reference: LanguageReference,
    vocabulary: Arc<Vocabulary>,
    definitions: Definitions,
    /// The given language as an answer would state it, unless it is hidden.
    shown: Option<Passage>,
    given: Given,
    solution: Passage,
}

pub(super) fn alphabet_line(alphabet: &[char]) -> String {
    let letters: Vec<_> = alphabet.iter().copied().map(show::letter).collect();
    format!("The alphabet is {{{}}}.", letters.join(", "))
}

pub(super) fn past_limit(key: &'static str) -> impl Fn(TooLarge) -> Flaw {
    move |limit| Flaw::at(key, format!("{limit}; use a smaller one"))
}

pub(super) fn read_definitions(
    text: Option<&str>,
    context: Context,
    plus: Plus,
) -> Result<Definitions, Flaw> {
    let mut definitions = Definitions::new();
    for line in text.unwrap_or("").lines().filter(|line| !line.trim().is_empty()) {
        let rule = Syntax::new(context, &definitions, plus).named_expression(line);
        let (name, _, expression) = rule.map_err(|cause| Flaw::at("definitions", cause))?;
        definitions.push((name.to_owned(), expression));
    }
    Ok(definitions)
}

/// The signs that intake must leave alone, so that `\+` stays a letter where `+` is one.
pub(super) fn signs(alphabet: &[char]) -> Vec<String> {
    let letters = alphabet.iter().filter(|letter| letter.is_ascii_punctuation());
    let letters = letters.flat_map(|letter| [letter.to_string(), format!("\\{letter}")]);
    regular::SIGNS.into_iter().map(str::to_owned).chain(letters).collect()
}

pub(super) fn blank_table(header: Vec<String>, remark: &str) -> Passage {
    let mut blank = Passage::of_lines([format!(
        "// {remark} Put -> before the start and * before each accepting state."
    )]);
    blank.blocks.extend(Passage::of_grid(Grid::of([header])).blocks);
    blank
}

impl Keys {
    fn listed_alphabet(&self) -> Result<Option<Vec<char>>, Flaw> {
        let letters: BTreeSet<char> = match &self.alphabet {
            None => return Ok(None),
            Some(Texts::One(text)) if text.contains(", ") || text.starts_with('{') => {
                return Err(Flaw::at("alphabet", "write the letters alone, as \"ab\" or [\"a\", \"b\"]"));
            }
            Some(Texts::One(text)) => text.chars().filter(|letter| *letter != ' ').collect(),
            Some(Texts::Several(texts)) => {
                let long = |text| {
                    Flaw::at("alphabet", format!("`{text}` is not one character; list each letter by itself"))
                };
                texts.iter().map(|text| text.parse().map_err(|_| long(text))).collect::<Result<_, _>>()?
            }
        };
        Ok(Some(letters.into_iter().collect()))
    }

    fn given(&self, shown: Option<&Passage>, alphabet: &[char]) -> Given {
        let definitions =
            self.definitions.iter().flat_map(|text| text.lines()).filter(|line| !line.trim().is_empty());
        let language = shown.into_iter().flat_map(Passage::lines).map(|line| line.text.as_str());
        let mut lines: Vec<_> = definitions.chain(language).map(as_code).collect();
        let has_expression =
            matches!(self.ask, Form::Expression | Form::Any) || lines.iter().any(|line| line.contains('+'));
        let plus = match self.plus.filter(|_| has_expression) {
            Some(Plus::Union) => " `+` is union; write one or more as `^+`.",
            Some(Plus::Repetition) => " `+` is one or more; write union as `|`.",
            None => "",
        };
        lines.push(alphabet_line(alphabet) + plus);
        Given::new(lines)
    }

    fn given_expression(
        &self,
        text: &str,
        syntax: impl Fn(Plus) -> Result<Expression, String>,
    ) -> Result<Expression, Flaw> {
        let read = |plus| syntax(plus).map_err(|cause| Flaw::at("expression", cause));
        let expression = read(self.plus.unwrap_or(Plus::Repetition))?;
        if self.plus.is_none() && text.contains('+') && read(Plus::Union)? != expression {
            return Err(Flaw::at(
                "expression",
                "`+` has two meanings; add `plus = \"union\"` or `plus = \"repetition\"`",
            ));
        }
        Ok(expression)
    }
}

fn letters_of(expression: &Expression) -> Result<Vec<char>, Flaw> {
    let sets = expression.letter_sets();
    if sets.iter().any(|set| set.is_negated) {
        return Err(Flaw::at(
            "expression",
            "`.` and `[^…]` need an `alphabet`; add one, or put the sign in quotes",
        ));
    }
    let ranges = sets.iter().flat_map(|set| &set.ranges);
    let letters: BTreeSet<_> =
        ranges.flat_map(|&(first, last)| (first..=last).take(MOST_LETTERS + 1)).collect();
    Ok(letters.into_iter().collect())
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let (key, text) = match (&self.expression, &self.nfa, &self.dfa) {
            (Some(text), None, None) => ("expression", glyphs::fold(text.trim())),
            (None, Some(text), None) => ("nfa", text.into()),
            (None, None, Some(text)) => ("dfa", text.into()),
            _ => {
                return Err(Flaw::at(
                    "kind",
                    "give the language by just one of `expression`, `nfa` and `dfa`",
                ));
            }
        };
        let listed = self.listed_alphabet()?;
        let context = Context { alphabet: listed.as_deref(), epsilon: &setting.vocabulary.epsilon };
        let definitions =
            read_definitions(self.definitions.as_deref(), context, self.plus.unwrap_or(Plus::Repetition))?;
        let (nfa, alphabet, stated, expression) = if key == "expression" {
            let expression =
                self.given_expression(&text, |plus| Syntax::new(context, &definitions, plus).parse(&text))?;
            let alphabet = listed.clone().map_or_else(|| letters_of(&expression), Ok)?;
            let nfa = Nfa::of(&expression, &alphabet, &Budget::for_student()).map_err(past_limit(key))?;
            (nfa, alphabet, vec![text.replace('\n', " ")], Some(expression))
        } else {
            let given = regular::read_given(&text, context.alphabet, setting.vocabulary)
                .map_err(|cause| Flaw::at(key, cause))?;
            let stated = given.list();
            (given.nfa, given.alphabet, stated, None)
        };
        if !(1..=MOST_LETTERS).contains(&alphabet.len()) {
            return Err(Flaw::at(
                key,
                format!("an alphabet has 1 to {MOST_LETTERS} letters; list them in `alphabet`"),
            ));
        }
        if key == "dfa" && !nfa.choices().is_empty() {
            return Err(Flaw::at(
                key,
                "this automaton is not deterministic; correct it, or give it as `nfa`",
            ));
        }
        let is_shown = !self.hidden && expression.is_none();
        let reference =
            LanguageReference::new(&nfa, is_shown, alphabet, self.ask, self.plus).map_err(past_limit(key))?;
        let shown = (!self.hidden).then(|| Passage::of_lines(stated));
        Ok(Box::new(RegularTask {
            given: self.given(shown.as_ref(), &reference.alphabet),
            solution: solution(&reference, &nfa, expression, setting.budget).map_err(past_limit(key))?,
            reference,
            vocabulary: Arc::clone(setting.vocabulary),
            definitions,
            shown,
        }))
    }

    fn needs_grammar(&self) -> bool {
        false
    }

    fn works_without_secrets(&self) -> bool {
        !self.hidden
    }

    fn needs_prompt(&self) -> bool {
        self.hidden
    }
}

fn solution(
    reference: &LanguageReference,
    given: &Nfa,
    expression: Option<Expression>,
    budget: &Budget,
) -> Result<Passage, TooLarge> {
    let (alphabet, (minimal, _)) = (&reference.alphabet, reference.minimal.trimmed());
    if reference.form != Form::Expression {
        return Ok(Automaton::labelled(minimal, alphabet, |state| format!("q{state}")).as_answer());
    }
    let found = || {
        let [one, other] = [given, &minimal].map(|nfa| nfa.expression(alphabet, budget));
        [one.clone().ok(), other.ok()].into_iter().flatten().min_by_key(Expression::size).map_or(one, Ok)
    };
    Ok(Passage::of_lines([show::expression(&expression.map_or_else(found, Ok)?, alphabet)]))
}

impl RegularTask {
    fn read(&self, answer: &Passage) -> Read<Vec<Description>> {
        let LanguageReference { alphabet, form, plus, .. } = &self.reference;
        let context = Context { alphabet: Some(alphabet), epsilon: &self.vocabulary.epsilon };
        let wants = (matches!(form, Form::Expression | Form::Any), *form != Form::Expression);
        regular::read_descriptions(&self.given.removed_from(answer), context, &self.definitions, *plus, wants)
    }
}

impl Task for RegularTask {
    fn prompt(&self) -> String {
        let dead =
            if self.reference.form == Form::Expression { "" } else { " A dead state may be left out." };
        format!("Give {} for this language.{dead}", self.reference.form.phrase())
    }

    fn given(&self) -> Passage {
        self.given.passage.clone()
    }

    fn signs(&self) -> Vec<String> {
        signs(&self.reference.alphabet)
    }

    fn blank(&self) -> Passage {
        let letters = &self.reference.alphabet;
        match self.reference.form {
            Form::Expression | Form::Any => Passage::default(),
            Form::Nfa => blank_table(
                [show::header(letters), vec!["ε".to_owned()]].concat(),
                "A cell holds a set of states.",
            ),
            Form::Dfa | Form::MinimalDfa => blank_table(show::header(letters), "Add a row for each state."),
        }
    }

    fn solution(&self) -> Passage {
        self.solution.clone()
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let mark = |own: &Description| match own {
            Description::Formula(formula) => self.reference.mark_formula(formula),
            Description::Automaton(automaton) => self.reference.mark_automaton(automaton),
        };
        mark_last(self.read(answer), mark, Description::line)
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        match self.read(answer).answer.last() {
            Some(Description::Formula(own)) => Passage::of_lines(
                own.readings.iter().map(|reading| show::expression(reading, &self.reference.alphabet)),
            ),
            Some(Description::Automaton(own)) => own.as_answer(),
            None => Passage::default(),
        }
    }

    fn sketch(&self, answer: &Passage) -> Option<Diagram> {
        match self.read(answer).answer.last()? {
            Description::Automaton(own) => Some(sketch(own)),
            Description::Formula(_) => None,
        }
    }

    fn warnings(&self) -> Vec<String> {
        let is_free =
            self.shown.as_ref().is_some_and(|copy| self.mark(copy, &Earlier::default()).credit.is_full());
        let warnings = [
            (is_free, "what is given is itself a right answer; ask for another form, or set `hidden = true`"),
            (self.reference.minimal.is_trivial(), "the language has every word or none; check what is given"),
        ];
        warnings.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.to_owned()).collect()
    }
}
