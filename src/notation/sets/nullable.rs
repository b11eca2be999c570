//! The ways to say what is nullable: a list, a sentence, or a yes or no for each.

use super::Reader;
use super::calls::{self, Call, Function, Title};
use super::ledger::{Value, Weight};
use crate::grammar::NonterminalId;
use crate::notation::answers::Doubt;
use crate::notation::lexicon::Lexicon;

const NULLABLE: Title = Title { function: Function::Nullable, k: None };
const NOUNS: [&str; 7] =
    ["nonterminals", "non-terminals", "nonterminal", "non-terminal", "symbols", "symbol", "variables"];

/// Yes or no, from the first word of `text`.
pub(super) fn truth(text: &str, lexicon: &Lexicon) -> Option<bool> {
    let words = lexicon.vocabulary();
    let word = text.split([' ', ',', ';', '.', '(', '}', '\t']).next()?.trim_matches(['"', '\'']);
    if words.yes.is(word)
        || words.nullable.is(word)
        || lexicon.is_epsilon(word)
        || ["1", "⊤", "√", "✅"].contains(&word)
    {
        return Some(true);
    }
    let denials = ["0", "⊥", "-", "—", "not", "non-nullable", "❌"];
    (words.no.is(word) || denials.iter().any(|denial| denial.eq_ignore_ascii_case(word))).then_some(false)
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split([' ', '\t', ',', ';', ':', '.', '{', '}', '[', ']', '(', ')']).filter(|word| !word.is_empty())
}

fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(word))
}

impl Reader<'_> {
    /// Reads a list or a sentence around the word "nullable", and returns the text after it.
    pub(super) fn nullables<'t>(
        &mut self,
        before: &str,
        call: Option<(Call, &'t str)>,
        after: &'t str,
    ) -> Option<&'t str> {
        let denied = before.ends_with('¬')
            || words(before).next_back().is_some_and(|word| is_among(word, &["not", "non", "non-"]));
        let rest = call.map_or(after, |(_, rest)| rest).trim_start();
        let rest = NOUNS
            .iter()
            .find_map(|noun| crate::notation::vocabulary::strip_ignoring_case(rest, noun))
            .unwrap_or(rest);
        let list = calls::link(rest, self.lexicon).or(rest.starts_with('{').then_some(rest));
        match (call, list) {
            (Some((call, rest)), None) => {
                let stands_alone = words(before).all(|word| word == "not" || word == "¬")
                    && words(rest).next().is_none_or(|word| self.lexicon.vocabulary().nullable.is(word));
                self.lexicon.nonterminal(call.argument).filter(|_| stands_alone)?;
                self.ledger.state(call, Weight::Aside, &Value::Truth(!denied), self.line);
                self.imply_the_rest(!denied);
                Some(rest)
            }
            (Some((call, _)), Some(_)) if self.lexicon.try_symbols(call.argument).is_some() => None,
            (_, Some(list)) => self.list(list.trim_start(), !denied),
            (None, None) => self.sentence(before, denied).then_some(after),
        }
    }

    /// `nullable = {A, B}` also says that the others are not.
    fn list<'t>(&mut self, text: &'t str, nullable: bool) -> Option<&'t str> {
        let next_statement = || {
            let end = calls::word_starts(text).find(|&at| calls::starts_statement(&text[at..], self.lexicon));
            text.split_at(end.unwrap_or(text.len()))
        };
        let literal = self.literal(text).or_else(|| Some(("", text.strip_prefix("[]")?)));
        let (list, rest) = literal.unwrap_or_else(next_statement);
        let is_blank = literal.is_none() && words(list).next().is_none();
        let is_field = self.topic.is_some() && truth(list, self.lexicon).is_some();
        if is_blank || is_field || list.contains(':') {
            return None;
        }
        match self.nonterminals_in(list) {
            Ok(listed) => {
                self.state_each(&listed, Weight::Stated, nullable);
                let others: Vec<_> =
                    self.lexicon.grammar().nonterminals().filter(|id| !listed.contains(id)).collect();
                self.state_each(&others, if nullable { Weight::Stated } else { Weight::Implied }, !nullable);
            }
            Err(why) => self
                .ledger
                .misfit(Doubt::new(self.line, format!("in the nullable list, {why}")), self.asked.nullable),
        }
        Some(rest)
    }

    /// A line of nothing but nonterminals, under the title "nullable".
    pub(super) fn listed_nullables(&mut self, text: &str) -> bool {
        if self.titles != [NULLABLE] || text.contains([':', '=']) || !text.contains(|c| c != '-') {
            return false;
        }
        // `A  T` could be a row that says "true".
        let is_row =
            !text.contains(',') && words(text).nth(1).is_some_and(|word| truth(word, self.lexicon).is_some());
        let Some(listed) = self.nonterminals_in(text).ok().filter(|_| !is_row) else { return false };
        self.state_each(&listed, Weight::Stated, true);
        self.imply_the_rest(true);
        true
    }

    fn nonterminals_in(&self, list: &str) -> Result<Vec<NonterminalId>, String> {
        let mut found = Vec::new();
        for word in words(list) {
            let is_filler =
                is_among(word, &["and", "only", "empty"]) || self.lexicon.vocabulary().empty_set.is(word);
            match self.lexicon.symbols(word) {
                Ok(symbols)
                    if !symbols.is_empty() && symbols.iter().all(|symbol| symbol.terminal().is_none()) =>
                {
                    found.extend(symbols.iter().filter_map(|symbol| symbol.nonterminal()));
                }
                _ if is_filler => {}
                Ok(_) => return Err(format!("`{word}` is not a nonterminal; list only nonterminals")),
                Err(unknown) => return Err(unknown.to_string()),
            }
        }
        Ok(found)
    }

    /// "A and B are nullable", "S is not nullable", "no nonterminal is nullable".
    fn sentence(&mut self, before: &str, mut denied: bool) -> bool {
        let verbs = ["is", "are", "not", "non", "non-", "also", "both", "all", "the", "only"];
        let has_verb =
            words(before).rev().take(4).any(|word| is_among(word, &verbs[..2])) || before.contains(':');
        let mut backwards = words(before)
            .rev()
            .skip_while(|word| is_among(word, &verbs) || is_among(word, &NOUNS))
            .peekable();
        let mut named = Vec::new();
        while let Some(word) = backwards
            .next_if(|word| is_among(word, &["and", "nor"]) || self.lexicon.nonterminal(word).is_some())
        {
            denied |= word == "nor";
            named.extend(self.lexicon.nonterminal(word));
        }
        let lead = backwards.next().unwrap_or("");
        if !has_verb || is_among(lead, &["if", "whether", "when", "unless"]) {
            return false;
        }
        if named.is_empty() && !is_among(lead, &["no", "none", "nothing"]) {
            if self.asked.nullable && words(before).any(|word| is_among(word, &["all", "every", "except"])) {
                self.ledger.skip(before, self.line);
            }
            return false;
        }
        self.state_each(&named, Weight::Aside, !denied);
        self.imply_the_rest(!denied);
        true
    }

    /// Where the question is which are nullable, to name some is to say that the others are not.
    fn imply_the_rest(&mut self, some_were_named: bool) {
        if some_were_named && self.asked.nullable {
            let all: Vec<_> = self.lexicon.grammar().nonterminals().collect();
            self.state_each(&all, Weight::Implied, false);
        }
    }

    fn state_each(&mut self, nonterminals: &[NonterminalId], weight: Weight, nullable: bool) {
        for &id in nonterminals {
            let call = Call { title: NULLABLE, argument: self.lexicon.grammar().name(id) };
            self.ledger.state(call, weight, &Value::Truth(nullable), self.line);
        }
    }
}
