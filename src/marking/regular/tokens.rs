//! A sequence of tokens against the scanner's.

use super::alignment::{self, Step};
use crate::analysis::regular::{Scanner, Token};
use crate::marking::credit::Credit;
use crate::marking::diagnosis::{self, Evidence, Misconception};
use crate::marking::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use crate::marking::{Marked, Mistake, Note};
use crate::notation::answers::Doubt;
use crate::notation::lexicon::excerpt;
use crate::notation::regular::tokens::{StatedToken, visible};

const FIRST_MATCH: Misconception = Misconception {
    code: "first-match-not-longest",
    message: "You seem to stop at the first match. A scanner reads on for as long as any rule can still match, \
              and takes the longest lexeme.",
};
const ORDER_IGNORED: Misconception = Misconception {
    code: "rule-order-ignored",
    message: "You seem to ignore the order of the rules. Where several match the longest lexeme, the one listed \
              first wins.",
};

pub(crate) struct TokenRule {
    pub name: String,
    pub is_skipped: bool,
}

pub(crate) struct TokensReference {
    pub rules: Vec<TokenRule>,
    pub input: Vec<char>,
    pub scanner: Scanner,
}

impl TokensReference {
    pub fn is_skipped(&self, rule: Option<usize>) -> bool {
        rule.is_some_and(|rule| self.rules[rule].is_skipped)
    }

    pub fn name(&self, rule: Option<usize>) -> &str {
        rule.map_or("ERROR", |rule| &self.rules[rule].name)
    }

    /// Without the skipped ones. Scanning goes on after an error.
    pub fn tokens(&self) -> impl Iterator<Item = Token> + '_ {
        self.scanner.tokens_from(0).filter(|token| !self.is_skipped(token.rule))
    }

    pub fn lexeme(&self, token: Token) -> String {
        visible(&self.input[token.start..token.end])
    }

    fn shown(&self, token: Token) -> String {
        format!("{}({})", self.name(token.rule), self.lexeme(token))
    }

    fn stated(&self, own: &StatedToken) -> String {
        let lexeme = own.lexeme.as_ref().map(|lexeme| format!("({})", excerpt(lexeme)));
        format!("{}{}", self.name(own.rule), lexeme.unwrap_or_default())
    }

    pub fn mark(&self, own: &[StatedToken]) -> Marked {
        let (steps, cost) = alignment::align(self, own);
        let real: Vec<_> = self.tokens().collect();
        let (mut marked, mut rows, mut right_ones) = (Marked::default(), Vec::new(), 0);
        for &step in &steps {
            let piece = match step {
                Step::Right(index, token) => {
                    right_ones += usize::from(real.contains(&token));
                    let is_carried = !real.contains(&token) && !self.is_skipped(token.rule);
                    let standing = if is_carried { Standing::Carried } else { Standing::Plain };
                    Piece { standing, ..Piece::plain(self.stated(&own[index])) }
                }
                _ => self.charge(step, own, &mut marked),
            };
            rows.push(vec![piece]);
        }
        // A student who stops at an error has the shorter task.
        let last = steps
            .last()
            .and_then(|step| if let Step::Right(_, token) = step { Some(token.start) } else { None });
        let size = real.iter().filter(|token| last.is_none_or(|last| token.start <= last)).count();
        marked.credit = if right_ones == 0 { Credit::default() } else { Credit::of(cost, size) };
        if rows.iter().any(|row| row[0].standing == Standing::Carried) {
            marked.notes.push(Note::carried("your tokens", "where an earlier token ended", marked.credit));
        }
        let evidence = [FIRST_MATCH, ORDER_IGNORED].map(|misconception| {
            let explains =
                (0..steps.len()).filter(|&at| self.misconception(steps[at], own) == Some(misconception));
            Evidence { misconception, explains: explains.collect(), contradicts: 0 }
        });
        marked.diagnoses = diagnosis::choose(evidence.into(), marked.mistakes.len());
        marked.exhibits.push(Exhibit::own(
            "Your tokens",
            Figure::Table(Table { header: vec!["token".to_owned()], rows }),
        ));
        marked
    }

    /// What leads to a token that does match, but is not the one that is due.
    fn misconception(&self, step: Step, own: &[StatedToken]) -> Option<Misconception> {
        let Step::Wrong { index, due, end } = step else { return None };
        let is_match = self.scanner.ends(own[index].rule?, due.start).contains(&end);
        is_match.then_some(if end < due.end { FIRST_MATCH } else { ORDER_IGNORED })
    }

    /// Adds the mistake of a step that is not right, and gives its row.
    fn charge(&self, step: Step, own: &[StatedToken], marked: &mut Marked) -> Piece {
        let (stated, due) = match step {
            Step::Right(index, due) | Step::Miswritten(index, due) | Step::Wrong { index, due, .. } => {
                (Some(&own[index]), Some(due))
            }
            Step::Extra(index) => (Some(&own[index]), None),
            Step::Missing(due) => (None, Some(due)),
        };
        let text = stated.map(|stated| self.stated(stated)).unwrap_or_default();
        let expected = due.map(|due| self.shown(due)).unwrap_or_default();
        let column = due.map_or(0, |due| due.start + 1);
        let line = stated.map_or(0, |stated| stated.line);
        let check = format!("Check your token `{text}`: take the longest match, and then the first rule.");
        let mistake = match (stated, due) {
            (None, _) => Mistake::new(
                "missing-token",
                format!("You left out `{expected}`, at character {column}."),
                "A token is missing. Check that your lexemes cover the whole input.",
            ),
            (_, None) => Mistake::new("extra-token", format!("`{text}` is one token too many."), check),
            _ => Mistake::new(
                "wrong-token",
                format!("`{text}`, at character {column}, should be `{expected}`."),
                check,
            ),
        };
        if let Step::Miswritten(..) = step {
            let cause =
                format!("`{text}` may hold an attribute or a miscopied lexeme; write the lexeme itself");
            marked.review.push(Doubt::new(line, cause));
        }
        marked.mistakes.push(mistake.at(line).because(due.map(|due| self.reason(due))));
        let standing = if stated.is_some() { Standing::Wrong } else { Standing::Missing };
        Piece { text, standing, expected: Some(expected), mistakes: vec![marked.mistakes.len() - 1] }
    }

    fn reason(&self, due: Token) -> String {
        let lexeme = self.lexeme(due);
        let matching =
            (0..self.rules.len()).filter(|&rule| self.scanner.ends(rule, due.start).contains(&due.end));
        let names: Vec<_> = matching.map(|rule| self.name(Some(rule))).collect();
        let skipped = if self.is_skipped(due.rule) { " It is skipped." } else { "" };
        match names[..] {
            [] => format!("No rule matches anything that starts at `{lexeme}`, so it is a lexical error."),
            [only] => format!("The longest match there is `{lexeme}`, by {only}.{skipped}"),
            [first, ..] => format!(
                "The longest match there is `{lexeme}`, by {}, and {first} is listed first.{skipped}",
                names.join(" and ")
            ),
        }
    }
}
