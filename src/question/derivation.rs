//! `derivation`: a derivation or a parse tree of a word, or two different ones.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, Task};
use crate::analysis::general::{self, ParseTree};
use crate::grammar::{Grammar, Symbol};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::derivation::{DerivationReference, Order};
use crate::notation::answers::{Read, RuleRef};
use crate::notation::derivation::{self, Attempt, LONGEST, TreeNode, show_leaf};
use crate::notation::glyphs::fold;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;

/// How many of a word's trees a flawed answer is measured against.
const MEASURES: usize = 8;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// The word to derive.
    #[serde(alias = "word")]
    input: String,
    /// The kind of derivation, or a parse tree. The default is leftmost.
    #[serde(default, alias = "order", alias = "method")]
    ask: Ask,
    /// 1, the default, or 2 for two with different trees.
    count: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Ask {
    #[default]
    #[serde(alias = "left")]
    Leftmost,
    #[serde(alias = "right")]
    Rightmost,
    Any,
    #[serde(alias = "trees", alias = "parse tree")]
    Tree,
}

struct DerivationTask {
    lexicon: Lexicon,
    ask: Ask,
    reference: DerivationReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = Arc::clone(setting.grammar()?);
        let lexicon = Lexicon::new(Arc::clone(&grammar), Arc::clone(setting.vocabulary));
        let count = self.count.unwrap_or(1);
        if !(1..=2).contains(&count) {
            return Err(Flaw::at("count", "write 1 or 2"));
        }
        let mut word =
            lexicon.terminals(&fold(&self.input)).map_err(|why| Flaw::at("input", why.to_string()))?;
        word.pop_if(|last| Symbol::from(*last) == Symbol::END);
        let mut trees = general::trees(&grammar, &word, MEASURES, setting.budget)?;
        // A step by `A → A` cannot be seen in a derivation.
        let is_idle = |&rule: &_| grammar.rule(rule).body == [grammar.rule(rule).head.into()];
        let is_visible = |tree: &ParseTree| self.ask == Ask::Tree || !tree.leftmost().iter().any(is_idle);
        trees.retain(is_visible);
        trees.sort_by_key(|tree| tree.leftmost().len());
        let shown = grammar.show_string(&word);
        match trees.get(count - 1) {
            None if trees.is_empty() => {
                return Err(Flaw::at(
                    "input",
                    format!("the grammar does not derive `{shown}`; give a word that it does"),
                ));
            }
            None => {
                return Err(Flaw::at(
                    "input",
                    format!("`{shown}` has only one parse tree; give a word with two"),
                ));
            }
            Some(tree) if tree.leftmost().len().max(word.len()) > LONGEST / 2 => {
                return Err(Flaw::at(
                    "input",
                    format!(
                        "this is past the limit of {} steps or symbols; give a shorter word",
                        LONGEST / 2
                    ),
                ));
            }
            Some(_) => {}
        }
        let order = match self.ask {
            Ask::Leftmost => Order::Leftmost,
            Ask::Rightmost => Order::Rightmost,
            Ask::Any | Ask::Tree => Order::Any,
        };
        let reference = DerivationReference { grammar, word, order, count, trees };
        Ok(Box::new(DerivationTask { lexicon, ask: self.ask, reference }))
    }
}

impl DerivationTask {
    fn noun(&self) -> &'static str {
        if self.ask == Ask::Tree { "tree" } else { "derivation" }
    }

    fn read(&self, answer: &Passage) -> Read<Vec<Attempt>> {
        match self.ask {
            Ask::Tree => derivation::read_trees(answer, &self.lexicon),
            _ => derivation::read_derivations(answer, &self.lexicon),
        }
    }

    /// Several are told apart by captions.
    fn captioned(&self, parts: Vec<Vec<String>>) -> Passage {
        let has_captions = parts.len() > 1;
        let caption = |index: usize| has_captions.then(|| format!("{} {}:", self.noun(), index + 1));
        Passage::of_lines(
            parts.into_iter().enumerate().flat_map(|(index, lines)| caption(index).into_iter().chain(lines)),
        )
    }

    fn written(&self, tree: &ParseTree) -> Vec<String> {
        let (grammar, order) = (self.lexicon.grammar(), self.reference.order);
        if self.ask == Ask::Tree {
            let node = |&rule: &_| {
                let rule = grammar.rule(rule);
                TreeNode { head: rule.head, children: Some(rule.body.clone()), line: 0 }
            };
            return vec![in_brackets(grammar, &tree.leftmost().iter().map(node).collect::<Vec<_>>())];
        }
        let rules =
            if order == Order::Rightmost { tree.rightmost(grammar) } else { tree.leftmost().to_vec() };
        let mut forms = vec![vec![Symbol::from(grammar.start())]];
        for rule in rules {
            let mut form = forms.last().cloned().unwrap_or_default();
            if let Some(place) = order.turn(&form) {
                form.splice(place..=place, grammar.rule(rule).body.iter().copied());
            }
            forms.push(form);
        }
        chain(grammar, forms.iter())
    }
}

fn chain<'a>(grammar: &Grammar, forms: impl Iterator<Item = &'a Vec<Symbol>>) -> Vec<String> {
    let line = |(index, form): (usize, &Vec<Symbol>)| {
        format!("{}{}", if index == 0 { "" } else { "⇒ " }, grammar.show_string(form))
    };
    forms.enumerate().map(line).collect()
}

fn in_brackets(grammar: &Grammar, nodes: &[TreeNode]) -> String {
    let mut built: Vec<String> = Vec::new();
    for node in nodes.iter().rev() {
        let child = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => show_leaf(grammar, symbol),
            Symbol::Nonterminal(_) => built.pop().unwrap_or_default(),
        };
        let (name, children) =
            (grammar.name(node.head), node.children.iter().flatten().map(child).collect::<Vec<_>>());
        built.push(match node.children.as_deref() {
            None => name.to_owned(),
            Some([]) => format!("[{name} ε]"),
            Some(_) => format!("[{name} {}]", children.join(" ")),
        });
    }
    built.pop().unwrap_or_default()
}

impl Task for DerivationTask {
    fn prompt(&self) -> String {
        let word = self.lexicon.grammar().show_string(&self.reference.word);
        let what = match self.ask {
            Ask::Leftmost => "leftmost derivation",
            Ask::Rightmost => "rightmost derivation",
            Ask::Any => "derivation",
            Ask::Tree => "parse tree",
        };
        let how = match self.ask {
            Ask::Tree => "Write a node as [head children], in brackets.",
            _ => "Replace one nonterminal in each step.",
        };
        match (self.reference.count, self.ask) {
            (1, _) => format!("Give a {what} of `{word}`. {how}"),
            (_, Ask::Any) => format!("Give two derivations of `{word}` with different parse trees. {how}"),
            _ => format!("Give two different {what}s of `{word}`. {how}"),
        }
    }

    fn blank(&self) -> Passage {
        match self.reference.count {
            1 => Passage::of_lines([format!("{}:", self.noun())]),
            count => self.captioned(vec![Vec::new(); count]),
        }
    }

    fn solution(&self) -> Passage {
        self.captioned(
            self.reference.trees.iter().take(self.reference.count).map(|tree| self.written(tree)).collect(),
        )
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let read = self.read(answer);
        if read.answer.is_empty() && !read.skipped.is_empty() {
            return Marked { review: read.skipped, ..Marked::default() };
        }
        Marked::of_fallible(read, |attempts| self.reference.mark(attempts))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let grammar = self.lexicon.grammar();
        let rule = |(rule, _): &(RuleRef, usize)| rule.show(grammar);
        let lines = |attempt: &Attempt| match attempt {
            Attempt::Forms(forms) => chain(grammar, forms.iter().map(|form| &form.symbols)),
            Attempt::Rules(rules) => rules.iter().map(rule).collect(),
            Attempt::Tree(nodes) => vec![in_brackets(grammar, nodes)],
        };
        self.captioned(self.read(answer).answer.iter().map(lines).collect())
    }
}
