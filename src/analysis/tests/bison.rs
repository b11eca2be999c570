//! LALR(1) and LR(1) against Bison: the same file must give the same states and the same cells.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Command;

use fastrand::Rng;

use super::random;
use crate::analysis::Budget;
use crate::analysis::automaton::StateId;
use crate::analysis::class::{LrConstruction, LrMethod};
use crate::analysis::lr_table::{Action, LrRow};
use crate::analysis::sets::Reading;
use crate::grammar::{Grammar, Symbol};
use crate::notation::grammar::grammar_of;

/// A state's cells as `shift`, `reduce 3` and `accept`, by terminal.
type Cells = BTreeMap<String, BTreeSet<String>>;

#[derive(Default)]
struct BisonState {
    cells: Cells,
    targets: BTreeMap<String, usize>,
}

/// A random grammar with some mid-rule actions and, if asked, precedence.
fn yacc_file(seed: u64, has_precedence: bool) -> String {
    let mut random = Rng::with_seed(seed);
    let mut terminals = ["a", "b", "c", "d", "TIGHT"];
    random.shuffle(&mut terminals);
    let mut file = "%token a b c d TIGHT\n".to_owned();
    let mut rest = &terminals[usize::from(random.bool())..];
    while has_precedence && !rest.is_empty() {
        let level;
        (level, rest) = rest.split_at(random.usize(1..=rest.len().min(2)));
        let keyword = ["left", "right", "nonassoc", "precedence"][random.usize(..4)];
        file += &format!("%{keyword} {}\n", level.join(" "));
    }
    file += "%%\n";
    for rule in random::reduced_draft(seed).rules {
        file += &format!("{} :", rule.head);
        for word in rule.body {
            file += &format!("{} {}", if random.u8(..20) == 0 { " { f('}'); }" } else { "" }, word.name);
        }
        if has_precedence && random.u8(..4) == 0 {
            file += &format!(" %prec {}", terminals[random.usize(..5)]);
        }
        file += ["\n", " ;\n", " { g(); } ;\n"][random.usize(..3)];
    }
    file
}

fn run_bison(file: &str, kind: &str) -> Vec<BisonState> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.y"), file).unwrap();
    let output = Command::new("bison")
        .args(["-Wnone", "--report=state", "-Dlr.default-reduction=accepting", "-Dlr.keep-unreachable-state"])
        .args([&format!("-Dlr.type={kind}"), "g.y"])
        .env("LC_ALL", "C")
        .current_dir(folder.path())
        .output()
        .expect("bison is installed");
    assert!(output.status.success(), "{}\n{file}", String::from_utf8_lossy(&output.stderr));
    read_report(&fs::read_to_string(folder.path().join("g.output")).unwrap())
}

fn read_report(report: &str) -> Vec<BisonState> {
    let mut states: Vec<BisonState> = Vec::new();
    let mut errors = Vec::new();
    for line in report.lines() {
        let words: Vec<_> = line.split_whitespace().map(|word| word.trim_matches(['[', ']'])).collect();
        if let ["State", _] = words[..] {
            states.push(BisonState::default());
        }
        let Some(state) = states.last_mut() else { continue };
        let (symbol, action) = match words[..] {
            ["$end", "shift,", ..] => ("$end", "accept".to_owned()),
            [symbol, "reduce", "using", "rule", number, _] => (symbol, format!("reduce {number}")),
            [symbol, .., "go", "to", "state", target] => {
                state.targets.insert(symbol.to_owned(), target.parse().unwrap());
                if words[1] != "shift," {
                    continue;
                }
                (symbol, "shift".to_owned())
            }
            [symbol, "error", "(nonassociative)"] => {
                errors.push((states.len() - 1, symbol));
                continue;
            }
            _ => continue,
        };
        state.cells.entry(symbol.replace("$end", "$")).or_default().insert(action);
    }
    for (state, symbol) in errors {
        states[state].cells.remove(symbol);
    }
    states
}

fn cells(grammar: &Grammar, row: &LrRow) -> Cells {
    let word = |action: &Action| match *action {
        Action::Shift(_) => "shift".to_owned(),
        Action::Reduce(rule) => format!("reduce {}", grammar.rule_number(rule)),
        Action::Accept => "accept".to_owned(),
    };
    row.actions.iter().map(|(column, cell)| (column.show(grammar), cell.iter().map(word).collect())).collect()
}

/// Returns whether precedence changed the table, and whether a conflict is left.
fn compare(file: &str, method: LrMethod, kind: &str) -> (bool, bool) {
    let (grammar, budget, theirs) = (grammar_of(file), Budget::for_author(), run_bison(file, kind));
    let built = LrConstruction::new(&grammar, method, 1, Reading::AllRules, &budget).unwrap();
    // Bison shifts the end marker into one more state.
    assert_eq!(built.automaton.state_count() + 1, theirs.len(), "{kind}\n{file}");
    let raw = built.parser(&grammar).table(&budget).unwrap();
    let table = raw.clone().resolved(&grammar);
    let (mut pending, mut seen) = (vec![(StateId::START, 0)], BTreeMap::new());
    while let Some((ours, number)) = pending.pop() {
        if let Some(known) = seen.insert(ours, number) {
            assert_eq!(known, number, "{kind}\n{file}");
            continue;
        }
        let state = &theirs[number];
        assert_eq!(cells(&grammar, &table.rows[ours.index()]), state.cells, "{kind} state {number}\n{file}");
        for &(symbol, target) in built.automaton.transitions(ours) {
            let number = state.targets.get(grammar.name(symbol));
            assert!(number.is_some() || matches!(symbol, Symbol::Terminal(_)), "{kind}\n{file}");
            pending.extend(number.map(|&number| (target, number)));
        }
    }
    (table != raw, table.rows.iter().any(|row| row.actions.values().any(|cell| cell.len() > 1)))
}

#[test]
#[ignore = "needs Bison"]
fn states_conflicts_and_resolved_tables_match_bison() {
    let mut outcomes = BTreeSet::new();
    for seed in 0..150 {
        let file = yacc_file(seed, seed % 2 == 1);
        outcomes.insert(compare(&file, LrMethod::Lalr, "lalr"));
        outcomes.insert(compare(&file, LrMethod::Canonical, "canonical-lr"));
    }
    assert_eq!(outcomes.len(), 4, "precedence and conflicts each occur with and without the other");
}
