//! The keys of a witness, and their values.

use crate::analysis::lookahead::Lookahead;
use crate::grammar::{NonterminalId, Symbol};
use crate::notation::answers::{Doubt, VerdictAnswer};
use crate::notation::lexicon::{Lexicon, Unknown, excerpt, unquoted};
use crate::notation::tables::rules::{RuleLists, bracketed};
use crate::notation::{items, label};

const LONGEST_KEY: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum Key {
    Answer,
    Prefix,
    Lookahead,
    Nonterminal,
    State,
    Items,
    Rules,
    LeftRecursive,
    Ambiguous,
    Table,
    /// Prose, or a wrapper around further keys.
    Reason,
}

impl Key {
    pub fn named(name: &str) -> Option<Self> {
        let name = Some(name).filter(|name| name.len() <= LONGEST_KEY)?;
        let name = name.to_ascii_lowercase().replace([' ', '-', '_', '*', '"'], "");
        let name = ["conflicting", "conflict", "clashing"]
            .iter()
            .find_map(|word| name.strip_prefix(word).filter(|rest| !rest.is_empty()))
            .unwrap_or(&name);
        Some(match name {
            "answer" | "ans" | "verdict" | "result" | "conclusion" | "member" | "答" => Self::Answer,
            "prefix" | "viableprefix" | "leftcontext" | "context" | "stack" | "path" => Self::Prefix,
            "lookahead" | "lookaheads" | "on" | "terminal" | "token" | "symbol" | "column" | "next"
            | "inputsymbol" => Self::Lookahead,
            "nonterminal" | "row" | "variable" => Self::Nonterminal,
            "state" | "itemset" => Self::State,
            "items" | "item" => Self::Items,
            "rules" | "rule" | "productions" | "production" | "alternatives" => Self::Rules,
            "leftrecursive" | "leftrecursion" => Self::LeftRecursive,
            "ambiguous" | "ambiguity" | "ambiguousstring" | "string" | "sentence" | "word" => Self::Ambiguous,
            "table" | "parsetable" | "parsingtable" => Self::Table,
            "witness" | "reason" | "because" | "why" | "explanation" | "proof" | "justification"
            | "conflict" | "cell" => Self::Reason,
            _ => return None,
        })
    }
}

/// `key: value`, with a key that is known.
pub(super) fn split(text: &str) -> Option<(Key, &str)> {
    let (name, value) = text.split_once([':', '='])?;
    let value = value.trim();
    // What is left of YAML's ways to start a block, or to say nothing.
    let key = Key::named(name)?;
    let is_nothing =
        value == "null" || ["|", "|-", ">"].contains(&value) && key != Key::Lookahead && key != Key::Prefix;
    Some((key, if is_nothing { "" } else { value }))
}

/// A YAML comment is still there where the entry was read as the text that it is.
pub(super) fn without_comment(value: &str) -> &str {
    if value.starts_with("# ") { "" } else { value.split(" # ").next().unwrap_or(value).trim_end() }
}

/// The members of `a, b`, `[a, b]` or `a or b`.
fn members(value: &str) -> impl Iterator<Item = &str> {
    let inside = bracketed(value).unwrap_or(value);
    let mut quoted = inside.split("','").count() > 1;
    quoted |= inside.contains("\",\"");
    let parts: Vec<_> = if quoted { inside.split(", ").collect() } else { inside.split(',').collect() };
    let parts = parts.into_iter().flat_map(|part| part.split(" or ")).flat_map(|part| part.split(" and "));
    parts.map(str::trim).filter(|part| !part.is_empty())
}

/// Reads the value of one key.
pub(in crate::notation) struct Field<'a> {
    pub lexicon: &'a Lexicon,
    pub k: usize,
    pub line: usize,
}

impl Field<'_> {
    /// Leaves `answer` as it was where the value cannot be read.
    pub fn fill(&self, key: Key, values: &[&str], answer: &mut VerdictAnswer) -> Result<(), Doubt> {
        let doubt = |unknown: Unknown| Doubt::new(self.line, unknown.to_string());
        let joined = values.join(" ");
        if joined.is_empty() {
            return Ok(());
        }
        match key {
            Key::Prefix => self.once(
                &mut answer.prefix,
                self.string(&joined, |text| self.lexicon.symbols(text)).map_err(doubt)?,
            ),
            Key::Ambiguous => self.once(
                &mut answer.ambiguous,
                self.string(&joined, |text| self.lexicon.terminals(text)).map_err(doubt)?,
            ),
            Key::Nonterminal => self.once(&mut answer.nonterminal, self.nonterminal(&joined)?),
            Key::State => self.once(&mut answer.state, self.state(&joined)?),
            Key::Lookahead => {
                all(&mut answer.lookaheads, values, |value| self.lookaheads(value).map_err(doubt))
            }
            Key::LeftRecursive => all(&mut answer.left_recursive, values, |value| self.recursive(value)),
            Key::Items => all(&mut answer.items, values, |value| {
                let read = |text: &str| items::read(text, self.line, self.lexicon, self.k);
                read(value).or_else(|doubt| read(bracketed(value).ok_or(doubt.clone())?).map_err(|_| doubt))
            }),
            Key::Rules => {
                let (lists, head) = (RuleLists::new(self.lexicon), answer.nonterminal);
                all(&mut answer.rules, values, |value| {
                    let read = |text: &str| lists.read(text, head, false);
                    let list = value.strip_prefix('[').and_then(|list| read(list.strip_suffix(']')?).ok());
                    let advice = "write each rule as `A → b`, or as its number";
                    list.map_or_else(|| read(value), Ok).map_err(|failure| {
                        Doubt::new(self.line, failure.explain(value, self.lexicon, advice))
                    })
                })
            }
            Key::Answer | Key::Table | Key::Reason => Ok(()),
        }
    }

    fn once<T: PartialEq>(&self, slot: &mut Option<T>, value: T) -> Result<(), Doubt> {
        if slot.as_ref().is_some_and(|known| *known != value) {
            return Err(Doubt::new(self.line, "this key is given twice; keep one witness"));
        }
        *slot = Some(value);
        Ok(())
    }

    /// A string of symbols, or a script's list of them.
    fn string<T>(
        &self,
        value: &str,
        read: impl Fn(&str) -> Result<Vec<T>, Unknown>,
    ) -> Result<Vec<T>, Unknown> {
        read(value).or_else(|unknown| {
            let parts: Result<Vec<_>, _> = members(value).map(&read).collect();
            let is_none = ["none", "(none)", "(empty)", "-"].contains(&value);
            if is_none {
                Ok(Vec::new())
            } else {
                parts.map(|parts| parts.into_iter().flatten().collect()).map_err(|_| unknown)
            }
        })
    }

    fn nonterminal(&self, value: &str) -> Result<NonterminalId, Doubt> {
        let found = self.lexicon.nonterminal(value).or_else(|| self.lexicon.nonterminal(bracketed(value)?));
        found.ok_or_else(|| {
            Doubt::new(
                self.line,
                format!("`{}` is not a nonterminal of the grammar; name one", excerpt(value)),
            )
        })
    }

    fn state(&self, value: &str) -> Result<String, Doubt> {
        let value = unquoted(value).unwrap_or(value);
        if label::looks_like(value) || !value.contains(' ') {
            return Ok(value.to_owned());
        }
        Err(Doubt::new(
            self.line,
            format!("`{}` is not the label of a state; give one label", excerpt(value)),
        ))
    }

    fn lookaheads(&self, value: &str) -> Result<Vec<Lookahead>, Unknown> {
        let one = |text: &str| self.lexicon.lookahead(text, self.k);
        let fits = |lookahead: &Lookahead| lookahead.terminals().len() <= self.k.max(1);
        let whole = one(value);
        if whole.as_ref().is_ok_and(fits) {
            return whole.map(|lookahead| vec![lookahead]);
        }
        let listed =
            || members(value).map(|member| one(member).ok().filter(fits)).collect::<Option<Vec<_>>>();
        let spaced = || {
            let words = value.split([' ', '/']).filter(|word| !word.is_empty());
            words.map(|word| one(word).ok().filter(|lookahead| self.k <= 1 && fits(lookahead))).collect()
        };
        listed().or_else(spaced).map_or_else(|| whole.map(|lookahead| vec![lookahead]), Ok)
    }

    /// Nonterminals, or the rules that make them left-recursive.
    fn recursive(&self, value: &str) -> Result<Vec<NonterminalId>, Doubt> {
        let head = self
            .lexicon
            .vocabulary()
            .arrow
            .split_once(value)
            .and_then(|(head, _)| self.lexicon.nonterminal(head));
        let spaced = || self.lexicon.try_symbols(value)?.into_iter().map(Symbol::nonterminal).collect();
        match head.map(|head| vec![head]).or_else(spaced) {
            Some(found) => Ok(found),
            None => members(value).map(|member| self.nonterminal(member)).collect(),
        }
    }
}

fn all<T>(
    list: &mut Vec<T>,
    values: &[&str],
    read: impl Fn(&str) -> Result<Vec<T>, Doubt>,
) -> Result<(), Doubt> {
    let found: Vec<_> = values.iter().map(|value| read(value)).collect::<Result<_, _>>()?;
    list.extend(found.into_iter().flatten());
    Ok(())
}
