//! Random states, written in random layouts, read back as they were meant.

use fastrand::Rng;

use super::read;
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::grammar::Symbol;
use crate::notation::answers::{ItemCore, StatedState, Target};
use crate::notation::lexicon::Lexicon;
use crate::notation::lexicon::samples::{damaged, random_lexicon, spelt};
use crate::notation::sets::tests::passage_of;

const STATES: usize = 3;

/// A state, what joins its items, and a transition. The first is the tool's own.
const LAYOUTS: [(&str, &str, &str); 6] = [
    ("I%N:\n  %I\n", "\n  ", "  on %X goto I%T\n"),
    ("State %N\n- %I\n\n", "\n- ", "%X → %T\n"),
    ("I%N = { %I }\n", ", ", "GOTO(I%N, %X) = I%T\n"),
    ("%N: %I\n", "\n", "%N --%X--> %T\n"),
    ("I%N:\n  items:\n    - %I\n  transitions:\n", "\n    - ", "    %X: I%T\n"),
    ("|I%N|%I\n", "<br>", "||%X → I%T\n"),
];

type State = (Vec<(ItemCore, Option<LookaheadSet>)>, Vec<(Symbol, Target)>);

fn written(lexicon: &Lexicon, item: Item, lookaheads: Option<&LookaheadSet>, as_printed: bool) -> String {
    let grammar = lexicon.grammar();
    if as_printed {
        return item.show_with(lookaheads.unwrap_or(&LookaheadSet::default()), grammar);
    }
    let rule = grammar.rule(item.rule);
    let mut words: Vec<_> = rule.body.iter().map(|&symbol| spelt(lexicon, symbol, false)).collect();
    words.insert(item.dot(), ".".to_owned());
    let core = format!("{} -> {}", grammar.name(rule.head), words.join(" "));
    lookaheads.map_or(core.clone(), |set| format!("[{core}, {}]", set.join(grammar, "/")))
}

fn sample(lexicon: &Lexicon, k: usize, layout: usize, rng: &mut Rng) -> (Vec<State>, String) {
    let grammar = lexicon.grammar();
    let (heading, joint, transition) = LAYOUTS[layout];
    let terminals: Vec<_> = grammar.terminals_and_end().collect();
    let symbols = grammar.terminals().map(Symbol::from).chain(grammar.nonterminals().map(Symbol::from));
    let (mut states, mut text) = (Vec::new(), String::new());
    for number in 0..STATES {
        let (mut state, mut shown) = (State::default(), Vec::new());
        for (id, rule) in rng.choose_multiple(grammar.all_rules(), 3) {
            let item = Item::new(id, rng.usize(..=rule.body.len()));
            let mut string = || {
                Lookahead::new(&(0..k).map(|_| terminals[rng.usize(..terminals.len())]).collect::<Vec<_>>())
            };
            let lookaheads = (k > 0).then(|| [string(), string()].into_iter().collect());
            shown.push(written(lexicon, item, lookaheads.as_ref(), layout == 0));
            state.0.push((ItemCore::Known(item), lookaheads));
        }
        let mut block = heading.replace("%I", &shown.join(joint));
        for symbol in rng.choose_multiple(symbols.clone(), 2) {
            let target = rng.usize(..STATES);
            block += &transition
                .replace("%T", &target.to_string())
                .replace("%X", &spelt(lexicon, symbol, layout == 0));
            state.1.push((symbol, Target::Given(target)));
        }
        text += &block.replace("%N", &number.to_string());
        states.push(state);
    }
    (states, text)
}

fn content(state: &StatedState) -> State {
    let items = state.items.iter().map(|item| (item.core, item.lookaheads.clone()));
    (items.collect(), state.transitions.iter().map(|way| (way.symbol, way.target.clone())).collect())
}

#[test]
fn states_read_back_or_raise_a_doubt() {
    let (mut doubted, mut wrong) = (0, Vec::new());
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let (lexicon, k) = (random_lexicon(rng), rng.usize(..3));
        // The last layout is a grid, in which a bar would part cells.
        let layout = rng.usize(..LAYOUTS.len() - usize::from(lexicon.is_terminal("|")));
        let (states, text) = sample(&lexicon, k, layout, rng);
        let read = read(&passage_of(&text), &lexicon, k);
        let is_right = read.answer.states.iter().map(content).eq(states);
        let has_doubt = !read.unread.is_empty() || !read.skipped.is_empty() && !is_right;
        doubted += usize::from(has_doubt);
        if has_doubt && layout == 0 || !has_doubt && !is_right {
            wrong.push(format!("seed {seed}\n{text}{:?} {:?}", read.unread, read.skipped));
        }
    }
    assert!(wrong.is_empty(), "{} wrong\n{}", wrong.len(), wrong.join("\n"));
    assert!(doubted < 8, "{doubted} answers were doubted");
}

#[test]
fn damaged_text_points_only_at_states_that_it_gives() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (lexicon, k, layout) = (random_lexicon(rng), rng.usize(..3), rng.usize(..LAYOUTS.len()));
        let text = damaged(&sample(&lexicon, k, layout, rng).1, rng);
        let states = read(&passage_of(&text), &lexicon, k).answer.states;
        let mut targets = states.iter().flat_map(|state| &state.transitions).map(|way| &way.target);
        assert!(
            targets.all(|target| !matches!(target, Target::Given(to) if *to >= states.len())),
            "seed {seed}"
        );
    }
}
