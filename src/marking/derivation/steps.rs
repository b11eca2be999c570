//! The steps that an attempt takes, each a rule at a place or a mistake.

use super::Order;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::marking::Mistake;
use crate::marking::numbering::Scheme;
use crate::notation::answers::RuleRef;
use crate::notation::derivation::{Form, LONGEST, TreeNode};
use crate::notation::lexicon::excerpt;

/// Bounds the search for a form between two others.
const MOST_SYMBOLS_TRIED: usize = 4_000;

/// A rule, and the place of the nonterminal that it replaces.
pub(super) type Move = (usize, RuleId);

pub(super) struct Step {
    /// As written.
    pub form: Vec<Symbol>,
    /// What the next step starts from, which differs where `form` is plainly miswritten.
    pub from_here: Vec<Symbol>,
    pub line: usize,
    /// Every way to take the step, leftmost first. Without one, the step is illegal.
    pub moves: Vec<Move>,
    pub fault: Option<Mistake>,
}

fn applied(form: &[Symbol], place: usize, body: &[Symbol]) -> Vec<Symbol> {
    [&form[..place], body, &form[place + 1..]].concat()
}

fn shown(grammar: &Grammar, form: &[Symbol]) -> String {
    excerpt(&grammar.show_string(form))
}

fn alternatives(grammar: &Grammar, symbol: Symbol) -> Option<String> {
    let rules = grammar
        .rules_of(symbol.nonterminal()?)
        .iter()
        .map(|&rule| grammar.show_string(&grammar.rule(rule).body));
    Some(format!("The rules are {} → {}.", grammar.name(symbol), rules.collect::<Vec<_>>().join(" | ")))
}

/// The places at which replacing one symbol could turn `from` into `to`, each with what replaces it.
fn replacements<'a>(
    from: &[Symbol],
    to: &'a [Symbol],
) -> impl Iterator<Item = (usize, &'a [Symbol])> + use<'a> {
    let before = from.iter().zip(to).take_while(|(one, other)| one == other).count();
    let after = from.iter().rev().zip(to.iter().rev()).take_while(|(one, other)| one == other).count();
    let (length, growth) = (from.len(), (to.len() + 1).checked_sub(from.len()));
    let places = length.saturating_sub(after + 1)..length.min(before + 1);
    places.filter_map(move |place| Some((place, to.get(place..place + growth?)?)))
}

fn moves(grammar: &Grammar, from: &[Symbol], to: &[Symbol]) -> Vec<Move> {
    let legal = |(place, body): (usize, &[Symbol])| {
        Some((place, grammar.find_rule(from[place].nonterminal()?, body)?))
    };
    replacements(from, to).filter_map(legal).collect()
}

/// A form that two legal steps pass through on the way from `from` to `to`.
fn between(grammar: &Grammar, order: Order, from: &[Symbol], to: &[Symbol]) -> Option<Vec<Symbol>> {
    let places = order
        .turn(from)
        .into_iter()
        .chain((0..from.len()).filter(|&place| from[place].nonterminal().is_some()).take(16));
    let rules = places.flat_map(|place| {
        let rules = from[place].nonterminal().map_or(&[][..], |head| grammar.rules_of(head));
        rules.iter().map(move |&rule| applied(from, place, &grammar.rule(rule).body))
    });
    rules.take(MOST_SYMBOLS_TRIED / from.len().max(1)).find(|middle| !moves(grammar, middle, to).is_empty())
}

fn illegal(grammar: &Grammar, order: Order, number: usize, from: &[Symbol], to: &[Symbol]) -> Mistake {
    let step = format!("Step {number}, `{}` ⇒ `{}`,", shown(grammar, from), shown(grammar, to));
    let hint = format!("{step} is not one use of one rule. Replace one nonterminal, and copy all the rest.");
    if let Some(middle) = between(grammar, order, from, to) {
        let message = format!("{step} takes two steps at once: `{}` lies between.", shown(grammar, &middle));
        return Mistake::new("skipped-step", message, hint);
    }
    match replacements(from, to).find(|&(place, _)| from[place].nonterminal().is_some()) {
        Some((place, body)) => {
            let rule = format!("{} → {}", grammar.name(from[place]), shown(grammar, body));
            Mistake::new("illegal-step", format!("{step} needs {rule}, which is no rule."), hint)
                .because(alternatives(grammar, from[place]))
        }
        None => Mistake::new("illegal-step", format!("{step} changes more than one nonterminal."), hint),
    }
}

pub(super) fn of_forms(grammar: &Grammar, order: Order, forms: &[Form]) -> Vec<Step> {
    let mut steps = Vec::new();
    let Some(mut from) = forms.first().map(|form| form.symbols.clone()) else { return steps };
    for (number, form) in forms.iter().enumerate().skip(1) {
        let moves = moves(grammar, &from, &form.symbols);
        let fault = moves.is_empty().then(|| illegal(grammar, order, number, &from, &form.symbols));
        // One miswritten form must not spoil the step out of it as well.
        let spoilt = forms
            .get(number + 1)
            .filter(|next| fault.is_some() && self::moves(grammar, &form.symbols, &next.symbols).is_empty());
        let meant = spoilt.and_then(|next| between(grammar, order, &from, &next.symbols));
        let fault = fault.map(|fault| Mistake { line: form.line, ..fault });
        from = meant.unwrap_or_else(|| form.symbols.clone());
        steps.push(Step {
            form: form.symbols.clone(),
            from_here: from.clone(),
            line: form.line,
            moves,
            fault,
        });
    }
    steps
}

/// It stops at the first rule that does not apply, since nothing shows what was meant after that.
pub(super) fn of_rules<'a>(
    grammar: &Grammar,
    order: Order,
    scheme: Scheme,
    rules: impl Iterator<Item = &'a (RuleRef, usize)>,
) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    let mut form = vec![Symbol::from(grammar.start())];
    for &(ref named, line) in rules.take(LONGEST) {
        let rule = scheme.rule(named, grammar);
        if rule == Some(grammar.start_rule()) && grammar.goal() != grammar.start() && steps.is_empty() {
            continue;
        }
        let fits = |rule: RuleId| {
            let head = Symbol::from(grammar.rule(rule).head);
            let turn = order.turn(&form).filter(|&place| form[place] == head);
            Some((turn.or_else(|| form.iter().position(|&symbol| symbol == head))?, rule))
        };
        let Some((place, rule)) = rule.and_then(fits).filter(|_| form.len() <= LONGEST) else {
            let what = rule.map_or("no rule of the grammar".to_owned(), |rule| grammar.show_rule(rule));
            let message = format!(
                "Step {} names {what}, and so cannot go on from `{}`.",
                steps.len() + 1,
                shown(grammar, &form)
            );
            let fault = Some(Mistake::new("illegal-step", &message, &message).at(line));
            steps.push(Step { from_here: form.clone(), form, line, moves: Vec::new(), fault });
            break;
        };
        form = applied(&form, place, &grammar.rule(rule).body);
        steps.push(Step {
            form: form.clone(),
            from_here: form.clone(),
            line,
            moves: vec![(place, rule)],
            fault: None,
        });
    }
    steps
}

/// The steps of a tree's leftmost derivation. A nonterminal that is a leaf derives ε if a rule says so.
pub(super) fn of_tree(grammar: &Grammar, nodes: &[TreeNode]) -> Vec<Step> {
    let mut steps = Vec::new();
    let Some(root) = nodes.first() else { return steps };
    let (mut form, mut place) = (vec![Symbol::from(root.head)], 0);
    for node in nodes {
        let Some(skipped) = Order::Leftmost.turn(&form[place..]) else { break };
        place += skipped;
        let body = node.children.as_deref().unwrap_or_default();
        let rule = grammar.find_rule(node.head, body);
        if rule.is_none() && node.children.is_none() {
            place += 1;
            continue;
        }
        form = applied(&form, place, body);
        let name = grammar.name(node.head);
        let fault = if steps.is_empty() && node.head != grammar.start() {
            let message = format!("The root is {name}, and not the start symbol.");
            Some(Mistake::new("wrong-root", &message, &message))
        } else {
            rule.is_none().then(|| {
                let message = format!(
                    "A node {name} has the children `{}`, which is no rule for it.",
                    shown(grammar, body)
                );
                Mistake::new("illegal-node", &message, &message)
                    .because(alternatives(grammar, node.head.into()))
            })
        };
        let moves = rule.filter(|_| fault.is_none()).map(|rule| (place, rule)).into_iter().collect();
        let fault = fault.map(|fault| fault.at(node.line));
        steps.push(Step { form: form.clone(), from_here: form.clone(), line: node.line, moves, fault });
    }
    steps
}
