//! Yacc and Bison files: their tokens, precedence, start symbol and rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::yacc_tokens::{Token, tokens};
use super::{MAX_ERRORS, associativity, excerpt};
use crate::grammar::{Associativity, Draft, DraftError, DraftRule, PrecedenceLevel, Word};

/// Whether a line starts with `%%`, which no other notation has.
pub(crate) fn looks_like_yacc(text: &str) -> bool {
    text.lines().any(|line| line.trim_start_matches([' ', '\t', '\u{FEFF}']).starts_with("%%"))
}

/// Reads the grammar of a yacc or Bison file. Rules are numbered as Bison numbers them.
pub(crate) fn read_yacc(text: &str) -> Result<Draft, Vec<DraftError>> {
    let tokens = tokens(text).map_err(|error| vec![error])?;
    let mut file = File::default();
    file.read(&tokens).map_err(|error| vec![error])?;
    file.draft()
}

type Tokens<'t, 'a> = &'t [(Token<'a>, usize)];

/// A symbol in a body. Literals are resolved last, since an alias may be declared after its use.
#[derive(Clone, Copy)]
enum Part<'a> {
    Symbol(Token<'a>),
    /// The action with this number, from 1.
    MidRule(usize),
}

struct YaccRule<'a> {
    head: Part<'a>,
    body: Vec<Part<'a>>,
    precedence: Option<Token<'a>>,
    line: usize,
}

#[derive(Default)]
struct File<'a> {
    declared: FxHashSet<&'a str>,
    has_token_list: bool,
    aliases: FxHashMap<&'a str, Token<'a>>,
    levels: Vec<(Associativity, Vec<Token<'a>>)>,
    /// `%no-default-prec`.
    needs_explicit_precedence: bool,
    start: Option<&'a str>,
    rules: Vec<YaccRule<'a>>,
    mid_rules: usize,
}

fn opens_rule(tokens: Tokens) -> bool {
    matches!(tokens, [(Token::Name(_), _), (Token::Mark(':'), _), ..])
}

impl<'a> File<'a> {
    fn read(&mut self, mut tokens: Tokens<'_, 'a>) -> Result<(), DraftError> {
        let mut in_rules = !tokens.iter().any(|&(token, _)| token == Token::Section);
        let mut head = None;
        while let [(token, line), rest @ ..] = tokens {
            tokens = match (*token, head) {
                (Token::Section, _) => {
                    in_rules = true;
                    rest
                }
                (Token::Directive(name), _) => self.declaration(name, rest),
                (Token::Mark(';'), _) => rest,
                (Token::Name(name), _) if in_rules && opens_rule(tokens) => {
                    head = Some(*token);
                    self.start.get_or_insert(name);
                    self.alternative(*token, *line, &rest[1..])?
                }
                (Token::Mark('|'), Some(head)) => self.alternative(head, *line, rest)?,
                _ if in_rules => {
                    return Err(DraftError::at(*line, "expected a rule, as in `list : list item | item ;`"));
                }
                _ => {
                    let message = "expected a declaration such as `%token`; the rules come after `%%`";
                    return Err(DraftError::at(*line, message));
                }
            };
        }
        Ok(())
    }

    /// Reads what a directive declares, and returns the tokens after it.
    fn declaration<'t>(&mut self, directive: &str, tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
        let ends = |&at: &usize| {
            matches!(tokens[at].0, Token::Directive(_) | Token::Section | Token::Mark(';'))
                || opens_rule(&tokens[at..])
        };
        let (own, rest) = tokens.split_at((0..tokens.len()).find(ends).unwrap_or(tokens.len()));
        let symbols = own
            .iter()
            .map(|&(token, _)| token)
            .filter(|token| matches!(token, Token::Name(_) | Token::Literal(_)));
        let names = symbols.clone().filter_map(|token| match token {
            Token::Name(name) => Some(name),
            _ => None,
        });
        match directive {
            "token" | "term" => {
                self.has_token_list = true;
                self.declared.extend(names);
                for (symbol, next) in symbols.clone().zip(symbols.skip(1)) {
                    if let Token::Literal(alias) = next
                        && alias.starts_with('"')
                        && !matches!(symbol, Token::Literal(text) if text.starts_with('"'))
                    {
                        self.aliases.insert(alias, symbol);
                    }
                }
            }
            "start" => self.start = names.take(1).last().or(self.start),
            "no-default-prec" | "default-prec" => {
                self.needs_explicit_precedence = directive != "default-prec"
            }
            _ => {
                if let Some(associativity) = associativity(directive) {
                    self.declared.extend(names);
                    self.levels.push((associativity, symbols.collect()));
                }
            }
        }
        rest
    }

    /// Reads one body, and returns the tokens after it.
    fn alternative<'t>(
        &mut self,
        head: Token<'a>,
        line: usize,
        mut tokens: Tokens<'t, 'a>,
    ) -> Result<Tokens<'t, 'a>, DraftError> {
        let mut rule = YaccRule { head: Part::Symbol(head), body: Vec::new(), precedence: None, line };
        let mut after_action = false;
        while let [(token, line), rest @ ..] = tokens {
            tokens = match (*token, rest) {
                (Token::Mark('|' | ';'), _) => break,
                _ if opens_rule(tokens) => break,
                (Token::Name(_) | Token::Literal(_) | Token::Code, _) => {
                    if std::mem::replace(&mut after_action, *token == Token::Code) {
                        self.mid_rules += 1;
                        let head = Part::MidRule(self.mid_rules);
                        self.rules.push(YaccRule { head, body: Vec::new(), precedence: None, line: *line });
                        rule.body.push(head);
                    }
                    rule.body.extend((!after_action).then_some(Part::Symbol(*token)));
                    rest
                }
                (Token::Directive("prec"), [(name @ (Token::Name(_) | Token::Literal(_)), _), rest @ ..]) => {
                    rule.precedence = Some(*name);
                    rest
                }
                (Token::Directive("dprec" | "expect" | "expect-rr"), [(Token::Number(_), _), rest @ ..]) => {
                    rest
                }
                (Token::Directive("empty" | "merge"), _) | (Token::Mark('='), [(Token::Code, _), ..]) => rest,
                (Token::Directive(name), _) if name != "prec" => break,
                _ => {
                    let message = "a body holds names, quoted terminals, `{ actions }` and `%prec NAME`; \
                                   put punctuation in quotes, as in '+'";
                    return Err(DraftError::at(*line, message));
                }
            };
        }
        self.rules.push(rule);
        Ok(tokens)
    }

    fn word(&self, part: Part) -> Word {
        match part {
            Part::MidRule(number) => Word::plain(format!("$@{number}")),
            Part::Symbol(Token::Name(name)) => Word::plain(name),
            Part::Symbol(Token::Literal(text)) => match self.aliases.get(text) {
                Some(&symbol) => self.word(Part::Symbol(symbol)),
                None => match &text[1..text.len() - 1] {
                    escaped @ ("\\'" | "\\\"" | "\\\\") => Word::quoted(&escaped[1..]),
                    // The token `a` and the character 'a' are two terminals.
                    name if name.is_empty() || self.declared.contains(name) => Word::quoted(text),
                    name => Word::quoted(name),
                },
            },
            Part::Symbol(_) => unreachable!("only names and literals are kept as symbols"),
        }
    }

    fn draft(&self) -> Result<Draft, Vec<DraftError>> {
        let name = |token| self.word(Part::Symbol(token)).name;
        let rules = self.rules.iter().map(|rule| DraftRule {
            head: self.word(rule.head).name,
            body: rule.body.iter().map(|&part| self.word(part)).collect(),
            // No level holds the empty name.
            precedence: rule.precedence.map(name).or(self.needs_explicit_precedence.then(String::new)),
            line: rule.line,
        });
        let levels = self.levels.iter().map(|(associativity, symbols)| PrecedenceLevel {
            associativity: *associativity,
            names: symbols.iter().copied().map(name).collect(),
        });
        let draft = Draft {
            rules: rules.collect(),
            start: self.start.map(str::to_owned),
            precedence: levels.collect(),
            ..Draft::default()
        };
        let errors = self.misused_names(&draft.rules);
        if errors.is_empty() { Ok(draft) } else { Err(errors) }
    }

    /// A file with no `%token` at all is a sketch, in which every name without a rule is a terminal.
    fn misused_names(&self, rules: &[DraftRule]) -> Vec<DraftError> {
        let mut settled: FxHashSet<_> = rules.iter().map(|rule| rule.head.as_str()).collect();
        settled.extend(["error", "YYEOF", "YYerror", "YYUNDEF"]);
        let mut errors = Vec::new();
        for rule in rules {
            if self.declared.contains(rule.head.as_str()) {
                let message =
                    format!("`{}` is declared as a token and heads a rule; rename one", excerpt(&rule.head));
                errors.push(DraftError::at(rule.line, message));
            }
            for Word { name, .. } in rule.body.iter().filter(|word| self.has_token_list && !word.quoted) {
                if !self.declared.contains(name.as_str()) && settled.insert(name) {
                    let message = format!(
                        "`{}` heads no rule; give it one, or declare it with `%token`",
                        excerpt(name)
                    );
                    errors.push(DraftError::at(rule.line, message));
                }
            }
        }
        errors.truncate(MAX_ERRORS);
        errors
    }
}
