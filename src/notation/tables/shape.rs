//! What headings, labels and cells look like, which is enough to find a table among other things.

use super::{Heading, rules};
use crate::analysis::lookahead::Lookahead;
use crate::grammar::Symbol;
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::Lexicon;
use crate::notation::{label, numbering};

const LONGEST_HEADING: usize = 200;
const ACTION_WORDS: &str = "action actions aktion acción accion ação acao azione 动作 act";
/// Words over the columns of a trace or of item sets.
const OTHER_WORDS: &str = "stack step steps matched remaining item items kernel closure core \
    pila pile pilha keller 栈 符号栈 状态栈 分析栈 步骤 项目 项目集";
const NOTE_WORDS: &str =
    "note notes remark remarks comment comments conflict conflicts reason why explanation";
/// A longer text is a sentence, and not a title.
const MOST_TITLE_WORDS: usize = 4;
const CORNER_WORDS: &str = "state states estado état etat stato zustand 状态";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum Parser {
    Ll,
    Lr,
}

/// The table that is looked for.
#[derive(Clone, Copy)]
pub(in crate::notation) struct Shape<'a> {
    pub lexicon: &'a Lexicon,
    pub k: usize,
    pub parser: Parser,
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

impl Shape<'_> {
    pub fn heading(self, text: &str) -> Option<Heading> {
        let text = text.trim();
        if text.is_empty() || text.len() > LONGEST_HEADING {
            return None;
        }
        let titled = || {
            let (title, rest) = text.split_once([' ', '\n', ':', '[', '('])?;
            let rest = rules::bracketed(&text[title.len()..]).unwrap_or(rest.trim_start_matches([' ', ':']));
            self.symbol_heading(rest).filter(|_| self.is_part_title(title))
        };
        // `a (shift)`, `$ (end of input)`. A symbol in the brackets would make it a fused heading.
        let annotated = || {
            let (symbol, note) = text.strip_suffix(')')?.rsplit_once(" (")?;
            let is_note =
                note.len() > 2 && self.lexicon.try_symbols(note).is_none_or(|note| note == [Symbol::END]);
            self.symbol_heading(symbol).filter(|_| is_note)
        };
        let is_action = || self.is_action_title(text) || is_among(text, "reduce reduction rule");
        let action = || (self.k == 0 && is_action()).then_some(Heading::Action);
        self.symbol_heading(text)
            .or_else(|| self.symbol_heading(without_remark(text)))
            .or_else(titled)
            .or_else(annotated)
            .or_else(action)
    }

    /// One heading, or several that share a value.
    pub fn headings(self, text: &str) -> Option<Vec<Heading>> {
        self.heading(text).map(|heading| vec![heading]).or_else(|| {
            let text = text.trim();
            let inside = text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text);
            inside.split([',', '/']).map(|part| self.heading(part)).collect()
        })
    }

    fn symbol_heading(self, text: &str) -> Option<Heading> {
        if let (Some(Symbol::Nonterminal(id)), Parser::Lr) = (self.lexicon.symbol(text), self.parser) {
            return Some(Heading::Nonterminal(id));
        }
        // Over a column, ε is a terminal if the grammar has one of that name.
        if text == "ε"
            && let Some(Symbol::Terminal(terminal)) = self.lexicon.symbol("'ε'")
        {
            return Some(Heading::Lookahead(Lookahead::single(terminal)));
        }
        // Reading fails far more often than not here, and a failed `lookahead` prepares a message.
        let is_tuple = self.k > 1 && text.contains([',', '·']);
        if text.is_empty() || !is_tuple && self.lexicon.try_symbols(text).is_none() {
            return None;
        }
        let lookahead = self.lexicon.lookahead(text, self.k).ok()?;
        (lookahead.terminals().len() <= self.k.max(1)).then_some(Heading::Lookahead(lookahead))
    }

    fn is_action_title(self, text: &str) -> bool {
        is_among(text, ACTION_WORDS)
    }

    pub fn is_goto_title(self, text: &str) -> bool {
        self.lexicon.vocabulary().goto.is(text) || is_among(text, "gotos sprung ir_a transitions")
    }

    /// `ACTION` or `GOTO`.
    pub fn is_part_title(self, text: &str) -> bool {
        self.is_action_title(text) || self.is_goto_title(text)
    }

    pub fn is_state_title(self, text: &str) -> bool {
        is_among(text, CORNER_WORDS)
    }

    fn title_words(self, text: &str) -> impl Iterator<Item = &str> {
        words(text).take(MOST_TITLE_WORDS).filter(move |word| self.lexicon.symbol(word).is_none())
    }

    /// Whether a title names FIRST, FOLLOW or their like.
    pub fn names_set(self, text: &str) -> bool {
        let vocabulary = self.lexicon.vocabulary();
        let sets = [&vocabulary.first, &vocabulary.follow, &vocabulary.nullable, &vocabulary.predict];
        let names = |word: &str| {
            // A short spelling is also a word of some language, and "lookahead" stands over LL tables.
            let is_sure =
                |rest: &str| word.len() - rest.len() > 3 || word.len() == text.len() && rest.is_empty();
            !word.eq_ignore_ascii_case("lookahead")
                && sets.iter().any(|set| set.strip_word(word).is_some_and(is_sure))
        };
        self.title_words(text).any(names)
    }

    /// Whether a title is that of sets, items or a trace.
    pub fn names_other(self, text: &str) -> bool {
        let is_title = words(text).nth(MOST_TITLE_WORDS).is_none();
        is_title && (self.names_set(text) || self.title_words(text).any(|word| is_among(word, OTHER_WORDS)))
    }

    /// Whether a column with this title is no part of the table.
    pub fn is_aside(self, text: &str) -> bool {
        self.names_other(text) || self.title_words(text).any(|word| is_among(word, NOTE_WORDS))
    }

    /// Whether `text` has the usual form of a row's label. A state may also have any other name.
    pub fn is_label(self, text: &str) -> bool {
        match self.parser {
            Parser::Ll => self.lexicon.nonterminal(text).is_some(),
            Parser::Lr => text.parse::<u32>().is_ok() || label::looks_like(text),
        }
    }

    /// A label without the marks that students put beside it.
    pub fn bare_label(self, cell: &str) -> &str {
        if self.is_label(cell) {
            return cell;
        }
        let text = without_remark(cell.lines().next().unwrap_or(cell)).trim();
        let unmarked =
            text.trim_start_matches(['→', '-', '>', '*', ' ']).trim_end_matches([':', '→', '*', ' ']);
        let before_note = unmarked.split(['(', ':', '=']).next().unwrap_or(unmarked).trim_end();
        [text, unmarked, before_note].into_iter().find(|text| self.is_label(text)).unwrap_or(text)
    }

    /// Whether `text` holds an arrow that is not a terminal.
    pub fn has_arrow(self, text: &str) -> bool {
        rules::has_arrow(self.lexicon, text)
    }

    pub fn is_item(self, text: &str) -> bool {
        let dot = &self.lexicon.vocabulary().dot;
        let dotted = |line: &str| {
            dot.split_once(line)
                .is_some_and(|(_, rest)| !line.ends_with('.') || !rest.is_empty() || line.ends_with(" ."))
        };
        self.has_arrow(text) && text.lines().any(dotted) && !self.lexicon.is_terminal(".")
    }

    /// `s5`, `r2`, `shift` or `acc`.
    fn is_move(self, word: &str) -> bool {
        let vocabulary = self.lexicon.vocabulary();
        let verbs = [&vocabulary.shift, &vocabulary.reduce, &vocabulary.goto];
        let numbered = |rest: &str| rest.trim_start_matches('_').starts_with(|c: char| c.is_ascii_digit());
        verbs.iter().any(|verb| verb.rests(word).any(numbered))
    }

    /// Whether `text` could be a filled cell of the table.
    pub fn is_entry(self, text: &str) -> bool {
        let vocabulary = self.lexicon.vocabulary();
        let is_numbers =
            || words(text).next().is_some() && words(text).all(|word| numbering::number(word).is_some());
        let is_body =
            || !text.is_empty() && text.lines().all(|line| self.lexicon.try_symbols(line).is_some());
        if self.parser == Parser::Ll {
            return self.has_arrow(text) || is_numbers() || numbering::number(text).is_some() || is_body();
        }
        let is_verb = |word: &str| {
            let mut verbs = [&vocabulary.shift, &vocabulary.reduce].into_iter();
            self.is_move(word)
                || verbs.any(|verb| verb.rests(word).any(|rest| rest.is_empty() || label::looks_like(rest)))
        };
        if words(text).next().is_some_and(is_verb) || vocabulary.accept.is(text) || label::looks_like(text) {
            return true;
        }
        if self.has_arrow(text) { !self.is_item(text) } else { is_numbers() || is_body() }
    }

    pub fn is_blank(self, text: &str) -> bool {
        text.is_empty() || self.lexicon.vocabulary().error.is(text)
    }

    /// Whether a line outside the table may hold some of its cells, or correct them.
    pub fn is_stray(self, line: &str) -> bool {
        let line = without_remark(line).trim_matches([' ', '\t', '|']);
        let line = line.strip_prefix("- ").unwrap_or(line);
        let (first, rest) = line.split_once([' ', '\t', '|']).unwrap_or((line, ""));
        let rest = rest.trim_matches([' ', '\t', '|']);
        let is_number = |word: &str| word.parse::<u32>().is_ok();
        if self.is_label(first.trim_end_matches(':'))
            && !rest.is_empty()
            && rest.split([' ', '\t', '|', ',']).all(|word| word.is_empty() || is_number(word))
        {
            return true;
        }
        let rule = numbering::leading_number(line).map_or(line, |(_, rest)| rest);
        let head = self.lexicon.vocabulary().arrow.split_once(rule).map(|(head, _)| head.trim());
        let restates_rule = head.is_some_and(|head| !head.contains([' ', '\t', '|']));
        if restates_rule
            || self.is_item(line)
            || self.names_set(line)
            || line.to_ascii_lowercase().contains("conflict")
        {
            return false;
        }
        let is_move = |word: &str| self.is_move(word) || word.eq_ignore_ascii_case("acc");
        match self.parser {
            Parser::Ll => self.has_arrow(line),
            Parser::Lr => {
                words(rest).any(is_move) || self.is_label(first) && self.is_entry(rest) && !rest.contains('=')
            }
        }
    }

    pub fn example(self) -> &'static str {
        match self.parser {
            Parser::Ll => {
                "a grid with a row for each nonterminal and a column for each lookahead, or as lines like `M[A, a] = A → b`"
            }
            Parser::Lr => {
                "a grid with a row for each state and a column for each symbol, or as lines like `ACTION[0, a] = s1`"
            }
        }
    }
}
