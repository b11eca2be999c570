//! What a student says that the parser does: `s5`, `reduce by A → b, goto 3`, `match a`, `pop A, push B a`.

use std::sync::LazyLock;

use super::Reader;
use crate::grammar::Symbol;
use crate::notation::answers::RuleRef;
use crate::notation::tables::rules::has_arrow;
use crate::notation::vocabulary::strip_ignoring_case;
use crate::notation::{label, numbering};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// A shift or a match, with the [`label::key`] of the new state.
    Advance {
        symbol: Option<Symbol>,
        state: Option<String>,
    },
    /// An expansion or a reduction. Without a rule, `mentions` may hold its head, its right side or both.
    Apply {
        rule: Option<RuleRef>,
        mentions: Vec<Symbol>,
    },
    /// Symbols with no verb: a right side, or the terminal that is matched.
    Bare(Vec<Symbol>),
    /// A match, or an expansion to ε.
    Pop,
    Goto(String),
    Accept,
    Error,
    /// Setting up the stack, which is no step.
    Start,
}

impl Move {
    pub fn stops(&self) -> bool {
        matches!(self, Self::Accept | Self::Error)
    }

    pub fn has_number(&self) -> bool {
        matches!(self, Self::Apply { rule: Some(RuleRef::Number(_)), .. })
    }

    pub(super) fn by(rule: RuleRef) -> Self {
        Self::Apply { rule: Some(rule), mentions: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verb {
    Advance,
    Apply,
    Goto,
    Push,
    Pop,
    Accept,
    Error,
    Start,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Verb(Verb),
    Rule(RuleRef),
    /// As a [`label::key`].
    Number(String),
    Symbols(Vec<Symbol>),
    /// The sign before a verb that explains the one before it: `s3: shift`, `r2 (reduce 2)`.
    Gloss,
    Other,
}

const LONGEST_ACTION: usize = 2_000;
/// How many words a right side may have.
const LONGEST_BODY: usize = 40;
const VERBS: &[(Verb, &str)] = &[
    (Verb::Pop, "pop popped 弹出 出栈"),
    (Verb::Push, "push pushed 压入 入栈 进栈"),
    (Verb::Goto, "goto 转到 转向"),
    (Verb::Start, "start initial initialize initialise init begin 初始化 初始"),
    (Verb::Advance, "shifts shifted matches matching read desplazar desplaza empilha décaler decaler"),
    (
        Verb::Apply,
        "reduces reduced reduction expand expansion predict output apply produce production derive replace \
         rule lookup reducir reduz réduire reduire 输出 推导 展开",
    ),
    (Verb::Accept, "accepts acceptance successful aceptar aceita accepter 成功"),
    (Verb::Error, "errors rejects failure stuck mismatch erro erreur fehler 错误 报错 拒绝"),
];
static COMMON_VERBS: LazyLock<Vec<(Verb, &str)>> = LazyLock::new(|| {
    VERBS.iter().flat_map(|(verb, words)| words.split_whitespace().map(|word| (*verb, word))).collect()
});
const FILLERS: &str = "by to in on of and then with the a an it is using use via from into onto state states \
                       token terminal symbol input stack next top no number";

impl Reader<'_> {
    /// The moves in a cell. A blank cell has none, and `None` is one that cannot be read.
    pub(super) fn moves(self, text: &str, numbers_are_rules: bool) -> Option<Vec<Move>> {
        let (text, vocabulary) = (text.trim(), self.lexicon.vocabulary());
        if text.chars().all(|c| "-—_/".contains(c)) && !self.lexicon.is_terminal(text) || text.is_empty() {
            return Some(Vec::new());
        }
        if vocabulary.error.is(text) {
            return Some(if self.lexicon.is_terminal(text) { Vec::new() } else { vec![Move::Error] });
        }
        if text.len() > LONGEST_ACTION {
            return None;
        }
        let numbers_are_rules = numbers_are_rules || !self.is_lr;
        // The brackets of `(2)` may also be terminals.
        if let Some(number) = numbering::number(text).filter(|_| numbers_are_rules && text.starts_with('('))
            && self.lexicon.try_symbols(text).is_none()
        {
            return Some(vec![Move::by(RuleRef::Number(number))]);
        }
        let is_number = text.starts_with(|c: char| c.is_ascii_digit());
        if let Some(symbols) = self.lexicon.try_symbols(text).filter(|_| !self.is_lr && !is_number)
            && !has_arrow(self.lexicon, text)
            && self.rule_at(text).is_none()
            && (text.len() == 1 || self.verb_at(text, true).is_none_or(|(_, rest)| !rest.is_empty()))
        {
            return Some(vec![Move::Bare(symbols)]);
        }
        self.assemble(self.words(text)?, numbers_are_rules).filter(|moves| !moves.is_empty())
    }

    /// "Accept" or "error", and nothing else.
    pub(super) fn stop(self, text: &str) -> Option<Move> {
        let text = text.trim().trim_end_matches(['.', '!']);
        let text = strip_ignoring_case(text, "syntax ").unwrap_or(text);
        match self.verb_at(text, false)? {
            (Verb::Accept, "") => Some(Move::Accept),
            (Verb::Error, _) => Some(Move::Error),
            _ => None,
        }
    }

    /// Whether `text` opens as an action does, and so is not prose.
    pub(super) fn opens_action(self, text: &str) -> bool {
        self.verb_at(text, true).is_some_and(|(verb, _)| verb != Verb::Start)
            || self.rule_at(text).is_some()
            || after_lookup(text).is_some()
    }

    fn words(self, mut text: &str) -> Option<Vec<Word>> {
        let mut words = Vec::new();
        let (mut opens_clause, mut glosses) = (true, false);
        while let Some(first) = text.chars().next() {
            let wants_symbols = matches!(words.last(), Some(Word::Verb(_))) && !opens_clause;
            let (word, rest) = if first.is_whitespace() {
                opens_clause |= first == '\n';
                (None, &text[first.len_utf8()..])
            } else if let Some((word, rest)) = after_lookup(text) {
                (word, rest)
            } else if let Some((rule, rest)) = self.rule_at(text) {
                (Some(Word::Rule(rule?)), rest)
            } else if let Some((word, rest)) = self.word_at(text, opens_clause, wants_symbols, words.last()) {
                (Some(word), rest)
            } else if self.lexicon.vocabulary().arrow.strip(text).is_some()
                && words.last() == Some(&Word::Other)
            {
                return None;
            } else if first.is_alphabetic() {
                let rest = text[first.len_utf8()..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
                let word = &text[..text.len() - rest.len()];
                let is_filler = FILLERS.split_whitespace().any(|filler| filler.eq_ignore_ascii_case(word));
                // The last word after "match" can only be a misspelt symbol.
                if !is_filler && wants_symbols && rest.is_empty() && first.is_ascii() && word.len() < 5 {
                    return None;
                }
                ((!is_filler && first.is_ascii()).then_some(Word::Other), rest)
            } else {
                opens_clause |= ",;/".contains(first);
                glosses = "([:=—".contains(first);
                (None, aside(text).unwrap_or(&text[first.len_utf8()..]))
            };
            if word.is_some() && std::mem::take(&mut glosses) && matches!(word, Some(Word::Verb(_))) {
                words.push(Word::Gloss);
            }
            opens_clause &= word.is_none();
            let is_error = word == Some(Word::Verb(Verb::Error));
            words.extend(word);
            // What follows an error is its explanation.
            text = if is_error { "" } else { rest };
        }
        Some(words)
    }

    fn word_at<'t>(
        self,
        text: &'t str,
        opens_clause: bool,
        wants_symbols: bool,
        last: Option<&Word>,
    ) -> Option<(Word, &'t str)> {
        let verb = self.verb_at(text, opens_clause).map(|(verb, rest)| (Word::Verb(verb), rest));
        let number = || {
            let start =
                text.strip_prefix(['I', 'q', 's', 'S']).unwrap_or(text).trim_start_matches(['_', '{']);
            let in_label = |c: char| c.is_ascii_digit() || "&/-_".contains(c);
            let digits = &start[..start.len() - start.trim_start_matches(in_label).len()];
            let digits = digits.trim_end_matches(|c: char| !c.is_ascii_digit());
            let circled = text.chars().next().filter(|c| ('①'..='⑳').contains(c)).map(char::len_utf8);
            let (name, rest) = circled.map_or((digits, &start[digits.len()..]), |end| text.split_at(end));
            name.starts_with(char::is_numeric).then(|| (Word::Number(label::key(name)), rest))
        };
        let symbols = || self.symbols_at(text, wants_symbols);
        match last {
            // In `shift S3` and `goto s3` the letter belongs to the state.
            Some(Word::Verb(Verb::Advance | Verb::Goto)) if wants_symbols && self.is_lr => {
                number().or(verb).or_else(symbols)
            }
            Some(Word::Verb(Verb::Advance | Verb::Pop | Verb::Push)) if wants_symbols && !self.is_lr => {
                symbols().or(verb).or_else(number)
            }
            _ => verb.or_else(number).or_else(symbols).or_else(|| self.popped(text)),
        }
    }

    /// A nonterminal that runs into its verb, in a script without spaces: `A出栈`.
    fn popped(self, text: &str) -> Option<(Word, &str)> {
        let (symbol, rest) = self.lexicon.prefixes(text).last()?;
        let symbol = symbol.filter(|symbol| symbol.nonterminal().is_some())?;
        matches!(self.verb_at(rest, false), Some((Verb::Pop, _))).then(|| (Word::Symbols(vec![symbol]), rest))
    }

    /// One word of symbols. Punctuation is a symbol only where one is due and nothing else follows.
    fn symbols_at(self, text: &str, is_due: bool) -> Option<(Word, &str)> {
        let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        if !word.contains(char::is_alphanumeric) && word.contains([',', ';', ':', '.']) && word.len() == 1 {
            let symbol = self.lexicon.symbol(word).filter(|_| is_due && rest.is_empty())?;
            return Some((Word::Symbols(vec![symbol]), rest));
        }
        let clause = word.strip_suffix([',', ';', '.', ':']).unwrap_or(word);
        let called = clause.strip_prefix('(').and_then(|inside| inside.strip_suffix(')'));
        let one = called.and_then(|inside| self.lexicon.symbol(inside)).filter(|_| is_due);
        let is_bracket = clause.starts_with(['(', '[']) && clause.len() > 1 && self.is_lr;
        let symbols =
            one.map(|one| vec![one]).or_else(|| self.lexicon.try_symbols(clause).filter(|_| !is_bracket))?;
        (!clause.is_empty()).then(|| (Word::Symbols(symbols), &text[clause.len()..]))
    }

    /// A verb of one letter needs a number after it, or a clause to itself.
    fn verb_at(self, text: &str, opens_clause: bool) -> Option<(Verb, &str)> {
        let vocabulary = self.lexicon.vocabulary();
        let initial = text.bytes().next().filter(|byte| !byte.is_ascii_digit())?.to_ascii_lowercase();
        let common = COMMON_VERBS.iter().copied().filter(|(_, word)| word.as_bytes()[0] == initial);
        let terms = [
            (Verb::Advance, &vocabulary.shift),
            (Verb::Advance, &vocabulary.r#match),
            (Verb::Apply, &vocabulary.reduce),
            (Verb::Goto, &vocabulary.goto),
            (Verb::Accept, &vocabulary.accept),
            (Verb::Error, &vocabulary.error),
        ];
        let own = terms.into_iter().flat_map(|(verb, term)| term.spellings().map(move |word| (verb, word)));
        let fits = |(verb, word): (Verb, &str)| {
            let rest = strip_ignoring_case(text, word)?;
            let letter = |c: char| c.is_ascii_alphabetic() || c == '\'';
            let numbered = rest.trim_start_matches([' ', '_', '{', '(', '-']).starts_with(char::is_numeric);
            let fits = match word.len() {
                _ if word.ends_with(letter) && rest.starts_with(letter) => false,
                _ if verb == Verb::Error => word.contains(char::is_alphabetic) || word == "✗",
                1 if verb == Verb::Accept => opens_clause && rest.is_empty(),
                1 if numbered => opens_clause || !rest.starts_with(' '),
                1 => opens_clause && self.is_lr,
                _ => true,
            };
            fits.then_some((verb, rest))
        };
        common.chain(own).filter_map(fits).min_by_key(|(_, rest)| rest.len())
    }

    /// The rule that `text` starts with, and what follows it. The inner `None` is a rule that cannot be read.
    fn rule_at(self, text: &str) -> Option<(Option<RuleRef>, &str)> {
        let arrow = &self.lexicon.vocabulary().arrow;
        let heads =
            self.lexicon.prefixes(text).filter(|(head, _)| matches!(head, Some(Symbol::Nonterminal(_))));
        let own_goal = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '\'');
        let own_goal =
            Some(own_goal).filter(|rest| text.starts_with(char::is_uppercase) && text.len() - rest.len() < 4);
        let body =
            heads.map(|(_, rest)| rest).chain(own_goal).find_map(|rest| arrow.strip(rest.trim_start()))?;
        let ends = body.char_indices().filter(|&(_, c)| " \n,;.([)]".contains(c) || c >= '\u{2E80}');
        let mut ends: Vec<_> = ends.map(|(at, _)| at).take(LONGEST_BODY).chain([body.len()]).collect();
        ends.reverse();
        let rule_to = |end: usize| self.lexicon.rule(&text[..text.len() - body.len() + end])?.ok();
        let Some((longest, rule)) = ends.iter().find_map(|&end| Some((end, rule_to(end)?))) else {
            return Some((None, ""));
        };
        // The next rule of a list, or punctuation around this one, may look like more of its right side.
        let is_outside = |end: usize| {
            let (cut, rest) =
                (body[end..longest].trim(), body[end..].trim_start_matches([',', ';', ' ', '\n']));
            let closes = cut == ")" && body[..end].matches('(').count() == body[..end].matches(')').count();
            closes
                || cut.chars().all(|c| ",;.([ ".contains(c))
                || arrow.strip(body[longest..].trim_start()).is_some() && !rest.is_empty()
        };
        let shorter =
            ends.iter().filter(|&&end| end <= longest && is_outside(end) && !body[..end].trim().is_empty());
        let mut known = shorter.filter_map(|&end| Some((end, rule_to(end)?)));
        let (end, rule) =
            known.find(|(_, rule)| matches!(rule, RuleRef::Written(_))).unwrap_or((longest, rule));
        let rest = &body[end..];
        let next = rest.trim_start_matches(' ');
        let word = next.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        let is_misspelt = word
            .starts_with(|c: char| c.is_ascii_alphabetic() || c > '\u{7F}' && c < '\u{2E80}')
            && !self.opens_clause(next, word)
            && (word.len() < 4 || !matches!(rule, RuleRef::Written(_)) || body[..end].trim().is_empty());
        Some(((!is_misspelt && !next.starts_with('|')).then_some(rule), rest))
    }

    fn opens_clause(self, text: &str, word: &str) -> bool {
        let arrow = &self.lexicon.vocabulary().arrow;
        self.verb_at(text, false).is_some()
            || FILLERS.split_whitespace().any(|filler| filler == word)
            || self.lexicon.prefixes(text).any(|(_, rest)| arrow.strip(rest.trim_start()).is_some())
    }
}

/// What stands inside the parentheses around all of `text`, of which the last is then no terminal.
fn aside(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let deeper = |depth: usize, c| (depth + usize::from(c == '(')).checked_sub(usize::from(c == ')'));
    (inside.chars().try_fold(0, deeper) == Some(0)).then_some(inside)
}

/// What follows `M[A, a] =` or `ACTION[0, a] =`. `GOTO[0, A] =` is a verb.
fn after_lookup(text: &str) -> Option<(Option<Word>, &str)> {
    let inside = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = text[..text.len() - inside.len()].to_ascii_lowercase();
    let inside = inside.trim_start();
    let close = if inside.starts_with('[') { ']' } else { ')' };
    let inside = inside
        .strip_prefix(['[', '('])
        .filter(|_| ["m", "t", "table", "action", "goto"].contains(&name.as_str()))?;
    let (_, column) = inside.split_once(',')?;
    // The column's own name may be the closing bracket.
    let mut column = column.trim_start().chars();
    column.next();
    let (_, rest) = column.as_str().split_once(close)?;
    Some(((name == "goto").then_some(Word::Verb(Verb::Goto)), rest.trim_start_matches([' ', '=', ':'])))
}
