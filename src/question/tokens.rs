//! `tokens`: split an input by an ordered list of token rules.

use schemars::JsonSchema;
use serde::Deserialize;

use super::given::{Given, as_code};
use super::regular::{past_limit, read_definitions};
use super::texts::Texts;
use super::{Flaw, Kind, Setting, Task};
use crate::analysis::Budget;
use crate::analysis::regular::{Expression, Nfa, Scanner};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::regular::{TokenRule, TokensReference, mark_last};
use crate::notation::answers::Read;
use crate::notation::passage::{Grid, Passage};
use crate::notation::regular::tokens::{StatedToken, TokenReader, visible};
use crate::notation::regular::{Context, Plus, Syntax};

const LONGEST_INPUT: usize = 500;
const MOST_RULES: usize = 200;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// The token rules in order, one to a line: `ID = [a-z]+`. Here `+` is repetition.
    rules: Texts,
    /// The names of the rules whose tokens are dropped, such as white space.
    skip: Option<Texts>,
    /// Names for expressions, one to a line: `digit = [0-9]`. They are not rules themselves.
    definitions: Option<String>,
    /// The text to split.
    input: String,
}

struct TokensTask {
    reference: TokensReference,
    names: Vec<String>,
    input: String,
    given: Given,
    warnings: Vec<String>,
}

fn matches_empty_word(expression: &Expression, budget: &Budget) -> bool {
    Nfa::of(expression, &[], budget)
        .and_then(|nfa| Ok(nfa.is_accepting(&nfa.start(budget)?)))
        .unwrap_or(false)
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let is_written = |line: &&str| !line.trim().is_empty();
        let input: Vec<char> = self.input.chars().collect();
        let lines: Vec<_> =
            self.rules.all().iter().flat_map(|text| text.lines()).filter(is_written).collect();
        if input.len() > LONGEST_INPUT {
            return Err(Flaw::at(
                "input",
                format!("this is past the limit of {LONGEST_INPUT} characters; shorten it"),
            ));
        } else if !(1..=MOST_RULES).contains(&lines.len()) {
            return Err(Flaw::at("rules", format!("give 1 to {MOST_RULES} rules, such as `ID = [a-z]+`")));
        }
        let context = Context { alphabet: None, epsilon: &setting.vocabulary.epsilon };
        let definitions = read_definitions(self.definitions.as_deref(), context, Plus::Repetition)?;
        let skipped = self.skip.as_ref().map_or(&[][..], Texts::all);
        let mut listing: Vec<_> = self
            .definitions
            .iter()
            .flat_map(|text| text.lines())
            .filter(is_written)
            .map(|line| format!("Definition: {}", as_code(line)))
            .collect();
        let (mut rules, mut expressions, mut warnings) = (Vec::<TokenRule>::new(), Vec::new(), Vec::new());
        for line in lines {
            let rule = Syntax::new(context, &definitions, Plus::Repetition).named_expression(line);
            let (name, pattern, expression) = rule.map_err(|cause| Flaw::at("rules", cause))?;
            if rules.iter().any(|rule| rule.name == name) || name == "ERROR" {
                return Err(Flaw::at(
                    "rules",
                    format!("the name `{name}` is taken; rename the rule, or join two with `|`"),
                ));
            }
            if matches_empty_word(&expression, setting.budget) {
                warnings
                    .push(format!("{name} matches the empty word, which is never a token; use `+` for `*`"));
            }
            let is_skipped = skipped.iter().any(|own| own == name);
            let remark = if is_skipped { " (skipped)" } else { "" };
            listing.push(format!("{}. {}{remark}", rules.len() + 1, as_code(&format!("{name} = {pattern}"))));
            rules.push(TokenRule { name: name.to_owned(), is_skipped });
            expressions.push(expression);
        }
        let names: Vec<_> = rules.iter().map(|rule| rule.name.clone()).collect();
        if let Some(unknown) = skipped.iter().find(|name| !names.contains(name)) {
            return Err(Flaw::at(
                "skip",
                format!("there is no rule `{unknown}`; the rules are {}", names.join(", ")),
            ));
        }
        let scanner = Scanner::new(&expressions, &input, &Budget::new(20_000_000, 2_000))
            .map_err(past_limit("rules"))?;
        let reference = TokensReference { rules, input, scanner };
        if reference.tokens().next().is_none() {
            return Err(Flaw::at("input", "this holds no token; give some text that is not skipped"));
        }
        if reference
            .tokens()
            .any(|token| token.rule.is_none() && reference.input[token.start].is_whitespace())
        {
            warnings.push(
                "white space is a lexical error here; add a rule such as `WS = \\s+`, and `skip` it"
                    .to_owned(),
            );
        }
        listing.push(format!("Input: {}", as_code(&visible(&reference.input))));
        Ok(Box::new(TokensTask {
            reference,
            names,
            input: self.input.clone(),
            given: Given::new(listing),
            warnings,
        }))
    }

    fn needs_grammar(&self) -> bool {
        false
    }
}

fn table(rows: impl Iterator<Item = [String; 2]>) -> Passage {
    let header = ["token", "lexeme"].map(str::to_owned);
    Passage::of_grid(Grid::of([header].into_iter().chain(rows).map(Vec::from)))
}

impl TokensTask {
    fn read(&self, answer: &Passage) -> Read<Vec<StatedToken>> {
        TokenReader { names: &self.names, input: &self.input }.read(&self.given.removed_from(answer))
    }
}

impl Task for TokensTask {
    fn prompt(&self) -> String {
        "Split the input into tokens, each with its lexeme. Take the longest match, and then the first rule. \
         Where no rule matches, write ERROR, and either stop or go on after that character."
            .to_owned()
    }

    fn given(&self) -> Passage {
        self.given.passage.clone()
    }

    fn signs(&self) -> Vec<String> {
        let input = &self.reference.input;
        let signs = input.iter().filter(|sign| sign.is_ascii_punctuation()).map(char::to_string);
        let escapes =
            input.windows(2).filter(|pair| pair[0] == '\\').map(|pair| pair.iter().collect::<String>());
        signs.chain(escapes).chain(self.names.iter().cloned()).collect()
    }

    fn blank(&self) -> Passage {
        table(std::iter::empty())
    }

    fn solution(&self) -> Passage {
        let right = &self.reference;
        table(right.tokens().map(|token| [right.name(token.rule).to_owned(), right.lexeme(token)]))
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let Read { answer: tokens, unread, skipped } = self.read(answer);
        let answer = Vec::from_iter((!tokens.is_empty()).then_some(tokens));
        mark_last(Read { answer, unread, skipped }, |own| self.reference.mark(own), |own| own[0].line)
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let row =
            |own: StatedToken| [self.reference.name(own.rule).to_owned(), own.lexeme.unwrap_or_default()];
        table(self.read(answer).answer.into_iter().map(row))
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }
}
