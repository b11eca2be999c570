//! Expands a document's own simple macros, within a budget of tokens.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::tokens::{Kind, Token};
use crate::notation::markup::{Hints, Page, limits};

struct Macro {
    parameters: usize,
    /// The default of an optional first parameter.
    default: Option<Vec<Token>>,
    body: Vec<Token>,
}

#[derive(Default)]
pub(in crate::notation::markup) struct Macros {
    defined: BTreeMap<Rc<str>, Macro>,
    spent: usize,
}

/// The tokens still to be read, the next one last.
struct Input(Vec<Token>);

impl Input {
    fn skip_blanks(&mut self) {
        while self.0.pop_if(|token| token.is_blank()).is_some() {}
    }

    fn take(&mut self, kind: &Kind) -> bool {
        self.0.pop_if(|token| token.kind == *kind).is_some()
    }

    /// The tokens up to `close`, outside any group.
    fn until(&mut self, close: &Kind) -> Vec<Token> {
        let (mut tokens, mut depth) = (Vec::new(), 0usize);
        while let Some(token) = self.0.pop().filter(|token| depth > 0 || token.kind != *close) {
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            tokens.push(token);
        }
        tokens
    }

    fn argument(&mut self) -> Vec<Token> {
        self.skip_blanks();
        if self.take(&Kind::Open) { self.until(&Kind::Close) } else { self.0.pop().into_iter().collect() }
    }

    fn optional(&mut self) -> Option<Vec<Token>> {
        self.take(&Kind::Char('[')).then(|| self.until(&Kind::Char(']')))
    }
}

fn digit(token: &Token) -> Option<usize> {
    match token.kind {
        Kind::Char(c) => c.to_digit(10).map(|digit| digit as usize),
        _ => None,
    }
}

impl Macros {
    pub(super) fn expand(&mut self, mut tokens: Vec<Token>, hints: &Hints, page: &mut Page) -> Vec<Token> {
        let mut output = Vec::with_capacity(tokens.len());
        tokens.reverse();
        let mut input = Input(tokens);
        while let Some(token) = input.0.pop() {
            let Some(name) = token.command() else {
                output.push(token);
                continue;
            };
            if name == "iffalse" {
                while input.0.pop().is_some_and(|skipped| !matches!(skipped.command(), Some("fi" | "else"))) {
                }
                continue;
            }
            if self.define(name, &mut input) {
                continue;
            }
            let expands =
                self.defined.contains_key(name) && super::commands::course_meaning(name, hints).is_none();
            if !expands || self.spent > limits::MACRO_TOKENS {
                output.push(token);
            } else if !self.substitute(name, token.line, &mut input) {
                let limit = limits::MACRO_TOKENS;
                page.doubt(0, format!("`\\{name}` expands past the limit of {limit} tokens; write it out"));
            }
        }
        output
    }

    /// Reads the definition that `command` starts, if it starts one.
    fn define(&mut self, command: &str, input: &mut Input) -> bool {
        let is_latex =
            ["newcommand", "renewcommand", "providecommand", "DeclareMathOperator", "DeclareRobustCommand"]
                .contains(&command);
        if !is_latex && !["def", "gdef", "let"].contains(&command) {
            return false;
        }
        input.take(&Kind::Char('*'));
        let name = input.argument();
        input.skip_blanks();
        let (mut parameters, mut default) = (0, None);
        if is_latex {
            parameters = input.optional().and_then(|count| count.iter().find_map(digit)).unwrap_or(0);
            default = input.optional();
        } else if command == "let" {
            input.take(&Kind::Char('='));
        } else {
            while input.take(&Kind::Char('#')) {
                parameters = input.0.pop().as_ref().and_then(digit).unwrap_or(0);
            }
        }
        let body = input.argument();
        // `\let\old\new` keeps a meaning that is about to be replaced, so following it would loop.
        let saves_meaning = command == "let"
            && body.first().and_then(Token::command).is_some_and(|name| !super::is_command(name));
        if let Some(name) = name.iter().find_map(Token::command)
            && !saves_meaning
            && !super::commands::is_fixed(name)
        {
            self.defined.insert(name.into(), Macro { parameters, default, body });
        }
        true
    }

    /// Puts the macro's body back on the input. False once the budget is spent.
    fn substitute(&mut self, name: &str, line: u32, input: &mut Input) -> bool {
        let Some(definition) = self.defined.get(name) else { return true };
        let mut arguments = Vec::new();
        if let Some(default) = &definition.default {
            arguments.push(input.optional().unwrap_or_else(|| default.clone()));
        }
        while arguments.len() < definition.parameters {
            arguments.push(input.argument());
        }
        self.spent += 1 + definition.body.len() + arguments.iter().map(Vec::len).sum::<usize>();
        let mut expansion = Vec::new();
        let mut body = definition.body.iter().peekable();
        while let Some(token) = body.next().filter(|_| self.spent <= limits::MACRO_TOKENS) {
            let number = body.peek().filter(|_| token.kind == Kind::Char('#')).and_then(|next| digit(next));
            match number.and_then(|number| arguments.get(number.checked_sub(1)?)) {
                Some(argument) => {
                    body.next();
                    self.spent += argument.len();
                    expansion.extend_from_slice(argument);
                }
                None => expansion.push(Token { kind: token.kind.clone(), line }),
            }
        }
        input.0.extend(expansion.into_iter().rev());
        self.spent <= limits::MACRO_TOKENS
    }
}
