//! Parse trees in brackets, `[E [T id]]` or `E(T(id))`, or as an indented outline.

use super::{Attempt, LONGEST, MOST_ATTEMPTS, TreeNode, after_caption, is_caption};
use crate::grammar::{Grammar, Symbol};
use crate::notation::answers::{Doubt, Read};
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::passage::{Line, Passage};

const BRACKETS: [(&str, &str); 4] = [("[", "]"), ("(", ")"), ("{", "}"), ("⟨", "⟩")];
const BRANCHES: &str = " \t│├└─┬╰|+-`\\_*·";
const ADVICE: &str =
    "write a tree in brackets, as in `[S a [S ε] b]`, or with one symbol to a line, indented";

/// A terminal as a leaf of a tree in square brackets.
pub(crate) fn show_leaf(grammar: &Grammar, symbol: Symbol) -> String {
    let shown = grammar.show(symbol);
    if ["[", "]"].contains(&shown.as_ref()) { format!("'{shown}'") } else { shown.into_owned() }
}

/// Whatever cannot be read is `skipped`: it matters only if the rest is not a right answer.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon) -> Read<Vec<Attempt>> {
    let mut read = Read::<Vec<Attempt>>::default();
    let mut lines = passage.flattened();
    lines.iter_mut().for_each(|line| line.text.truncate(without_remark(&line.text).trim_end().len()));
    lines.retain(|line| !line.text.is_empty());
    let mut groups = vec![Vec::new()];
    for line in lines {
        let is_known = |text: &str| {
            lexicon.pieces(text).all(|(_, piece)| {
                lexicon.symbol(piece).is_some()
                    || !piece.contains(char::is_alphanumeric)
                    || lexicon.is_epsilon(piece)
            })
        };
        let text = line.text.trim().trim_start_matches("\\Tree");
        match after_caption(text).filter(|rest| is_known(rest)) {
            _ if is_known(text) => {}
            Some(rest) => {
                groups.push(vec![Line::new(line.number, rest)]);
                continue;
            }
            None if is_caption(text) || !text.contains(['[', '(', '{']) && text.matches(' ').count() > 3 => {
                let message = format!("`{}` is not part of a tree; {ADVICE}", excerpt(text));
                read.skipped.extend(text.contains(['[', '(']).then(|| Doubt::new(line.number, message)));
                groups.push(Vec::new());
                continue;
            }
            None => {}
        }
        if let Some(group) = groups.last_mut() {
            group.push(Line::new(line.number, line.text.replace("\\Tree", "")));
        }
    }
    for group in groups.iter().filter(|group| !group.is_empty()) {
        match outline(group, lexicon).map_or_else(|| bracketed(group, lexicon), Ok) {
            Ok(trees) => read.answer.extend(trees.into_iter().map(Attempt::Tree)),
            Err(doubt) => read.skipped.push(doubt),
        }
    }
    read.answer.truncate(MOST_ATTEMPTS);
    read
}

/// Trees as they grow, with the nodes that are still open.
#[derive(Default)]
struct Forest {
    trees: Vec<Vec<TreeNode>>,
    /// Each with its place in the last tree, and a count that the notation gives a meaning.
    open: Vec<(usize, usize)>,
    symbols: usize,
}

impl Forest {
    /// Adds a child, or ε, to the innermost open node. Only a nonterminal can be a root.
    fn add(&mut self, symbol: Option<Symbol>, line: usize) -> Option<()> {
        match self.open.last() {
            Some(&(parent, _)) => {
                self.trees.last_mut()?[parent].children.get_or_insert_default().extend(symbol)
            }
            None => self.trees.push(symbol?.nonterminal().map(|_| Vec::new())?),
        }
        let tree = self.trees.last_mut()?;
        tree.extend(symbol.and_then(Symbol::nonterminal).map(|head| TreeNode { head, children: None, line }));
        self.symbols += 1;
        (tree.len() <= LONGEST && self.symbols <= 4 * LONGEST).then_some(())
    }

    /// Makes the nonterminal that was just added the innermost open node.
    fn open(&mut self, count: usize) -> Option<()> {
        self.open.push((self.trees.last()?.len().checked_sub(1)?, count));
        Some(())
    }
}

/// A symbol, or ε as `None`.
fn token(text: &str, lexicon: &Lexicon) -> Option<Option<Symbol>> {
    lexicon.symbol(text).map(Some).or_else(|| lexicon.is_epsilon(text).then_some(None))
}

/// One symbol to a line, each child further right than its parent.
fn outline(lines: &[Line], lexicon: &Lexicon) -> Option<Vec<Vec<TreeNode>>> {
    let mut forest = Forest::default();
    for line in lines.iter().filter(|line| !line.text.trim().chars().all(|c| c == '│' || c == ' ')) {
        let text = line.text.as_str();
        let drawn = text.len() - text.trim_start_matches(|c| BRANCHES.contains(c)).len();
        let mut starts = text.char_indices().map(|(at, _)| at).take_while(|&at| at <= drawn);
        let (at, symbol) = starts.find_map(|at| {
            let name = Some(&text[at..]).filter(|name| !name.starts_with([' ', '\t']) && name.len() < 200)?;
            Some((at, token(name, lexicon).or_else(|| token(name.strip_suffix(':')?, lexicon))?))
        })?;
        let column = text[..at].chars().count();
        while forest.open.pop_if(|(_, parent)| *parent >= column).is_some() {}
        forest.add(symbol, line.number)?;
        if symbol.and_then(Symbol::nonterminal).is_some() {
            forest.open(column)?;
        }
    }
    // Without any indentation it is no outline.
    Some(forest.trees).filter(|trees| trees.iter().all(|tree| tree.len() > 1 || tree[0].children.is_some()))
}

/// Brackets and commas may be terminals too, so the style that breaks the fewest rules wins.
fn bracketed(lines: &[Line], lexicon: &Lexicon) -> Result<Vec<Vec<TreeNode>>, Doubt> {
    let pieces =
        lines.iter().flat_map(|line| lexicon.pieces(&line.text).map(|(_, piece)| (piece, line.number)));
    let pieces: Vec<_> = pieces.take(20 * LONGEST).collect();
    let styles =
        BRACKETS.into_iter().flat_map(|pair| [false, true].map(|commas| Style { lexicon, pair, commas }));
    let is_broken = |node: &&TreeNode| {
        lexicon.grammar().find_rule(node.head, node.children.as_deref().unwrap_or_default()).is_none()
    };
    let readings = styles.filter_map(|style| style.read(&pieces));
    readings.min_by_key(|trees| trees.iter().flatten().filter(is_broken).count()).ok_or_else(|| {
        let is_stray = |(piece, _): &&(&str, usize)| {
            piece.contains(char::is_alphanumeric) && token(piece, lexicon).is_none()
        };
        match pieces.iter().find(is_stray) {
            Some(&(_, line)) => Doubt::new(
                line,
                "this line holds a word that is no symbol of the grammar; spell it as the grammar does",
            ),
            None => Doubt::new(
                lines.first().map_or(0, |line| line.number),
                format!("this is no tree, or its brackets do not match; {ADVICE}"),
            ),
        }
    })
}

#[derive(Clone, Copy)]
struct Style<'a> {
    lexicon: &'a Lexicon,
    pair: (&'a str, &'a str),
    /// Whether commas separate children.
    commas: bool,
}

impl Style<'_> {
    /// An open node counts the terminal brackets that were opened among its children.
    fn read(self, pieces: &[(&str, usize)]) -> Option<Vec<Vec<TreeNode>>> {
        let Self { lexicon, pair: (opener, closer), commas } = self;
        let is_head_inside = pieces.first()?.0 == opener;
        let text = |at: usize| pieces.get(at).map_or("", |piece| piece.0);
        let (mut forest, mut at) = (Forest::default(), 0);
        while let Some(&(piece, line)) = pieces.get(at) {
            at += 1;
            // The qtree package writes `[.E`.
            let name = at + usize::from(text(at) == "." && lexicon.nonterminal(text(at + 1)).is_some());
            let head = match is_head_inside {
                true => lexicon.nonterminal(text(name)).filter(|_| piece == opener),
                false => lexicon.nonterminal(piece).filter(|_| text(at) == opener),
            };
            let is_wrapped_leaf = is_head_inside && piece == opener && !lexicon.is_terminal(opener);
            if let Some(head) = head {
                forest.add(Some(head.into()), line)?;
                forest.open(0)?;
                at = if is_head_inside { name + 1 } else { at + 1 };
            } else if is_wrapped_leaf {
                let leaf = if text(at) == closer { None } else { Some(token(text(at), lexicon)?) };
                at += usize::from(leaf.is_some());
                (text(at) == closer).then_some(())?;
                forest.add(leaf.flatten(), line)?;
                at += 1;
            } else if piece == closer && forest.open.last()?.1 == 0 {
                forest.open.pop();
            } else if !(commas && piece == ",") {
                let owed = &mut forest.open.last_mut()?.1;
                *owed = *owed + usize::from(piece == opener) - usize::from(piece == closer);
                forest.add(token(piece, lexicon)?, line)?;
            }
        }
        Some(forest.trees).filter(|_| forest.open.is_empty())
    }
}
