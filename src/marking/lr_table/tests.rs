use fastrand::Rng;

use super::*;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::tests::random;
use crate::marking::automaton::tests as automata;
use crate::marking::carry::OwnSets;
use crate::marking::exhibit::Standing;
use crate::notation;
use crate::notation::answers::{LrAnswerRow, LrCell, Move, RuleRef, Target};
use crate::notation::grammar::grammar_of;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;

const SUMS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const ASSIGNMENTS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";
const OPTIONAL: &str = "S -> A B c\nA -> a | ε\nB -> b | ε";

fn reference_for(grammar: &Arc<Grammar>, class: &str, with_goto: bool) -> LrTableReference {
    LrTableReference::new(
        Arc::clone(grammar),
        class.parse().unwrap(),
        with_goto,
        false,
        &Budget::for_author(),
    )
    .unwrap()
}

fn reference(rules: &str, class: &str) -> LrTableReference {
    reference_for(&Arc::new(grammar_of(rules)), class, true)
}

fn read(table: &LrTableReference, grid: Grid) -> LrAnswer {
    let lexicon = Lexicon::new(Arc::clone(&table.grammar), Arc::default());
    let read = notation::lr_table::read(&Passage::of_grid(grid), &lexicon, table.class.k);
    assert_eq!(read.unread, []);
    read.answer
}

/// The solution with some cells rewritten, each given by its row's label and its column's heading.
fn edited(table: &LrTableReference, edits: &[(&str, &str, &str)]) -> LrAnswer {
    let mut grid = table.grid();
    for &(label, heading, text) in edits {
        let column = grid.rows[0].cells.iter().position(|cell| cell == heading).unwrap();
        if grid.rows.iter().all(|row| row.cells[0] != label) {
            let blank = vec![String::new(); grid.width() - 1];
            grid.rows.extend(Grid::of([[vec![label.to_owned()], blank].concat()]).rows);
        }
        grid.rows.iter_mut().find(|row| row.cells[0] == label).unwrap().cells[column] = text.to_owned();
    }
    read(table, grid)
}

fn mark(table: &LrTableReference, answer: &LrAnswer) -> Marked {
    table.mark(answer, &Earlier::default())
}

fn codes(marked: &Marked) -> Vec<&str> {
    marked.mistakes.iter().map(|mistake| mistake.code).collect()
}

fn diagnoses(marked: &Marked) -> Vec<&str> {
    marked.diagnoses.iter().map(|diagnosis| diagnosis.code).collect()
}

fn note<'a>(marked: &'a Marked, code: &str) -> Option<&'a str> {
    marked.notes.iter().find(|note| note.code == code).map(|note| note.message.as_str())
}

fn moves(answer: &mut LrAnswer) -> impl Iterator<Item = &mut Move> {
    answer.rows.iter_mut().flat_map(|row| &mut row.cells).flat_map(|cell| &mut cell.moves)
}

fn relabelled(rng: &mut Rng, answer: &LrAnswer) -> LrAnswer {
    let mut places: Vec<_> = (0..answer.rows.len()).collect();
    rng.shuffle(&mut places);
    let mut result = answer.clone();
    for (row, &place) in answer.rows.iter().zip(&places) {
        result.rows[place] = LrAnswerRow { label: place.to_string(), ..row.clone() };
        rng.shuffle(&mut result.rows[place].cells);
    }
    for step in moves(&mut result) {
        if let Move::Go(Target::Given(row)) = step {
            *row = places[*row];
        }
    }
    result
}

fn slip(rng: &mut Rng, answer: &mut LrAnswer, rules: usize) {
    let (rows, row) = (answer.rows.len(), rng.usize(..answer.rows.len()));
    let cells = &mut answer.rows[row].cells;
    let filled = rng.choice(cells.iter().map(|cell| cell.column)).filter(|_| rng.u8(..4) > 0);
    let column = filled.unwrap_or(answer.columns[rng.usize(..answer.columns.len())]);
    cells.retain(|cell| cell.column != column);
    let step = match (rng.u8(..4), column) {
        (0, _) => return,
        (1, Column::Action(_)) => Move::Reduce(RuleRef::Number(rng.i64(1..=rules as i64))),
        _ => Move::Go(Target::Given(rng.usize(..rows))),
    };
    cells.push(LrCell { column, moves: vec![step], text: "slip".to_owned() });
}

/// The cost and the mistakes of the cheapest reading, without the wording and the diagnoses.
fn least(table: &LrTableReference, answer: &LrAnswer) -> (usize, usize) {
    let Cheapest { best, floor } = table.cheapest_reading(answer);
    let cost = best.unwrap().1.cost;
    assert_eq!(floor, cost.entries(), "the search was not exact");
    (cost.entries(), cost.mistakes())
}

#[test]
fn the_solution_is_right_under_any_labels() {
    let mut rng = Rng::with_seed(1);
    for seed in 0..150 {
        let class = ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)", "SLR(2)"][seed % 5];
        let table = reference_for(&Arc::new(random::grammar(seed as u64)), class, seed % 3 > 0);
        let answer = relabelled(&mut rng, &read(&table, table.grid()));
        let marked = mark(&table, &read(&table, as_grid(&answer, &table.grammar)));
        assert!(marked.credit.is_full() && marked.exhibits.is_empty(), "{seed}: {:?}", marked.mistakes);
    }
}

#[test]
fn slips_are_never_multiplied_and_labels_never_move_a_score() {
    let mut rng = Rng::with_seed(2);
    let mut tables = 0;
    for seed in 0..120 {
        let class = ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][seed % 4];
        let table = reference_for(&Arc::new(random::reduced_grammar(seed as u64)), class, true);
        let solution = read(&table, table.grid());
        for round in 0..if solution.rows.len() > 14 { 4 } else { 30 } {
            let (mut answer, slips) = (solution.clone(), 1 + round % 4);
            tables += 1;
            (0..slips).for_each(|_| slip(&mut rng, &mut answer, table.grammar.rule_count() - 1));
            let (cost, mistakes) = least(&table, &relabelled(&mut rng, &answer));
            assert!(mistakes <= cost && cost <= slips, "{seed}: {cost} for {slips}");
            assert_eq!(least(&table, &answer), (cost, mistakes));
            if round == 3 && seed % 3 == 0 {
                assert_eq!(mark(&table, &answer).mistakes.len(), mistakes);
            }
        }
    }
    assert!(tables >= 2_000, "only {tables} tables");
}

#[test]
fn a_mistake_has_the_students_names_a_reason_and_a_spot() {
    let table = reference(SUMS, "SLR(1)");
    let mut answer = edited(&table, &[("3", ")", ""), ("6", "id", "s4")]);
    answer.rows.iter_mut().for_each(|row| row.label.insert(0, '1'));
    let marked = mark(&table, &answer);
    assert_eq!(codes(&marked), ["missing-reduce", "wrong-target"]);
    assert_eq!(marked.credit, Credit::of(2, 45));
    assert_eq!(marked.mistakes[1].message, "State 16 under `id` has `s4`, but it should have `s15`.");
    let reason = marked.mistakes[0].reason.as_ref().unwrap();
    assert!(["after `F`", "T → F ·", "FOLLOW(T)", "⇒"].iter().all(|part| reason.contains(part)), "{reason}");
    let (row, column) = marked.mistakes[0].spot.unwrap();
    assert_eq!(table.grid().rows[row].cells[column], "r4");
    let Figure::Table(own) = &marked.exhibits[0].figure else { panic!("the table comes first") };
    assert_eq!(
        (own.rows[3][column].standing, own.rows[3][column].expected.as_deref()),
        (Standing::Missing, Some("r4"))
    );
}

#[test]
fn a_row_left_out_or_written_twice_is_one_mistake() {
    let table = reference(SUMS, "SLR(1)");
    let mut grid = table.grid();
    grid.rows.remove(6);
    let marked = mark(&table, &read(&table, grid));
    assert_eq!((codes(&marked), marked.credit), (vec!["missing-state"], Credit::of(4, 45)));
    assert!(marked.mistakes[0].message.contains("state 5"));

    let copy = ["+", "*", ")", "$"].map(|column| ("12", column, "r6"));
    let marked = mark(&table, &edited(&table, &[&copy[..], &[("7", "id", "s12")]].concat()));
    assert_eq!((codes(&marked), marked.credit), (vec!["state-twice"], Credit::of(1, 45)));
}

#[test]
fn every_way_to_accept_is_right() {
    let table = reference(SUMS, "LR(0)");
    let columns = ["+", "*", "(", ")", "id", "$"];
    let end_row = |text| [&columns.map(|column| ("12", column, text))[..], &[("1", "$", "s12")]].concat();
    let mut start_rule_everywhere = columns.map(|column| ("1", column, "r0"));
    start_rule_everywhere[0].2 = "s6/r0";
    let on_end = vec![("1", "$", "s12"), ("12", "$", "acc")];
    for edits in
        [vec![("1", "$", "r0")], on_end, end_row("acc"), end_row("r0"), start_rule_everywhere.to_vec()]
    {
        assert!(mark(&table, &edited(&table, &edits)).credit.is_full(), "{edits:?}");
    }
    assert_eq!(codes(&mark(&table, &edited(&table, &[("1", "id", "acc")]))), ["extra-accept"]);
    assert_eq!(codes(&mark(&table, &edited(&table, &[("4", "$", "s1")]))), ["extra-shift"]);
}

#[test]
fn counting_the_rules_from_elsewhere_costs_nothing() {
    let table = reference(SUMS, "SLR(1)");
    for by in [-1, 1] {
        let mut answer = edited(&table, &[("0", "id", "")]);
        for step in moves(&mut answer) {
            if let Move::Reduce(RuleRef::Number(number)) = step {
                *number += by;
            }
        }
        let marked = mark(&table, &answer);
        assert_eq!(codes(&marked), ["missing-shift"]);
        assert!(note(&marked, "own-numbering").is_some());
    }
}

#[test]
fn a_goto_part_that_was_not_asked_for_is_not_charged() {
    let table = reference_for(&Arc::new(grammar_of(SUMS)), "SLR(1)", false);
    assert!(mark(&table, &edited(&reference(SUMS, "SLR(1)"), &[("0", "E", "9")])).credit.is_full());
}

#[test]
fn a_blank_table_and_one_with_every_action_earn_nothing() {
    let table = reference(SUMS, "SLR(1)");
    let mut answer = read(&table, table.grid());
    for cell in answer.rows.iter_mut().flat_map(|row| &mut row.cells) {
        cell.moves.extend((1..=6).map(|rule| Move::Reduce(RuleRef::Number(rule))));
    }
    let flooded = mark(&table, &answer);
    answer.rows.iter_mut().for_each(|row| row.cells.clear());
    for marked in [flooded, mark(&table, &answer)] {
        assert_eq!((marked.credit.share, marked.review.len(), marked.diagnoses.len()), (0.0, 0, 0));
    }
}

#[test]
fn the_blank_form_names_no_long_lookahead() {
    assert_eq!(reference(SUMS, "LR(2)").blank().rows[0].cells, ["State", "E", "T", "F"]);
}

#[test]
fn the_wrong_method_is_named_also_under_a_slip() {
    let mut rng = Rng::with_seed(3);
    for (rules, asked, used, code) in [
        (SUMS, "SLR(1)", "LR(0)", "lr0-for-slr"),
        (ASSIGNMENTS, "LALR(1)", "SLR(1)", "slr-for-lalr"),
        (SUMS, "LR(1)", "LALR(1)", "lalr-for-lr"),
        (SUMS, "LALR(1)", "LR(1)", "lr-for-lalr"),
    ] {
        let answer = edited(&reference(rules, used), &[("0", "id", "")]);
        let marked = mark(&reference(rules, asked), &relabelled(&mut rng, &answer));
        assert_eq!((diagnoses(&marked), &marked.review), (vec![code], &Vec::new()));
    }
}

#[test]
fn other_misunderstandings_are_named_and_a_lone_slip_is_not() {
    let without = |table: &LrTableReference, is_dropped: &dyn Fn(&LrCell) -> bool| {
        let mut answer = read(table, table.grid());
        answer.rows.iter_mut().for_each(|row| row.cells.retain(|cell| !is_dropped(cell)));
        mark(table, &answer)
    };
    let (sums, optional) = (reference(SUMS, "SLR(1)"), reference(OPTIONAL, "SLR(1)"));
    let marked = without(&sums, &|cell| cell.column == cells::END && cell.text != "acc");
    assert_eq!(diagnoses(&marked), ["end-marker-forgotten"]);
    assert_eq!(
        diagnoses(&without(&optional, &|cell| ["r3", "r5"].contains(&&*cell.text))),
        ["epsilon-rule-not-reduced"]
    );
    let under_c = |cell: &LrCell| grid::heading(cell.column, &optional.grammar) == "c";
    let marked = without(&optional, &|cell| under_c(cell) && ["r2", "r3"].contains(&&*cell.text));
    assert_eq!(diagnoses(&marked), ["nullable-ignored"]);
    assert!(mark(&sums, &edited(&sums, &[("3", "$", "")])).diagnoses.is_empty());

    let ambiguous = reference("E -> E + E | id", "SLR(1)");
    assert_eq!(
        diagnoses(&mark(&ambiguous, &edited(&ambiguous, &[("4", "+", "r1")]))),
        ["conflict-action-dropped"]
    );
}

#[test]
fn a_wrong_table_comes_with_a_shortest_input_that_it_mishandles() {
    let table = reference(SUMS, "SLR(1)");
    let marked = mark(&table, &edited(&table, &[("9", "*", "r1")]));
    let message = note(&marked, "mishandled-input").unwrap();
    assert!(message.contains("`id + id * id`") && message.contains("rejects it, but"), "{message}");
    let Figure::Table(run) = &marked.exhibits[1].figure else { panic!("the run is a table") };
    let last: Vec<_> = run.rows.last().unwrap().iter().map(|piece| piece.text.as_str()).collect();
    assert_eq!(last, ["0 1 6 9", "* id $", "r1"]);

    let marked = mark(&table, &edited(&table, &[("8", "$", "acc")]));
    assert!(note(&marked, "mishandled-input").unwrap().contains("`( id`, your table accepts"));
    // A reduce in an error cell only delays the error.
    assert_eq!(note(&mark(&table, &edited(&table, &[("5", "id", "r6")])), "mishandled-input"), None);
}

fn own_sets(table: &LrTableReference, edit: impl Fn(&mut Sets)) -> Earlier<'static> {
    let mut sets = Sets::new(&table.grammar, 1, Reading::AllRules, &Budget::for_author()).unwrap();
    edit(&mut sets);
    Earlier(vec![("1", Rc::new(OwnSets { sets, predict: Vec::new() }))])
}

#[test]
fn each_cell_may_follow_from_the_students_sets_or_be_simply_right() {
    let table = reference(SUMS, "SLR(1)");
    let earlier = own_sets(&table, |sets| sets.follow[0] = sets.follow[0].without(Lookahead::END));
    let marked = table.mark(&edited(&table, &[("2", "$", "")]), &earlier);
    assert!(marked.credit.is_full() && note(&marked, "carried").unwrap().contains("state 2"));
    let marked = table.mark(&edited(&table, &[("2", "$", ""), ("9", "$", ""), ("3", "$", "")]), &earlier);
    assert_eq!(codes(&marked), ["missing-reduce"]);
    assert!(table.mark(&edited(&table, &[]), &earlier).notes.is_empty());
}

#[test]
fn empty_sets_do_not_pay_in_full_and_never_for_a_blank_table() {
    let table = reference("S -> A A\nA -> a | b | c | d", "SLR(1)");
    let earlier = own_sets(&table, |sets| sets.follow.fill(Default::default()));
    let mut answer = read(&table, table.grid());
    answer.rows.iter_mut().for_each(|row| row.cells.retain(|cell| !cell.text.starts_with('r')));
    let marked = table.mark(&answer, &earlier);
    assert!(
        marked.mistakes.is_empty()
            && marked.credit.withheld > 0.0
            && note(&marked, "carried-in-part").is_some()
    );
    answer.rows.iter_mut().for_each(|row| row.cells.clear());
    assert_eq!(table.mark(&answer, &earlier).credit.share, 0.0);
}

#[test]
fn a_table_follows_from_the_students_automaton_under_other_labels() {
    let mut rng = Rng::with_seed(4);
    let mut carried = 0;
    for seed in 0..60 {
        let grammar = Arc::new(random::reduced_grammar(seed));
        let (items_class, class) =
            [("LR(0)", "SLR(1)"), ("LR(1)", "LR(1)"), ("LR(0)", "LR(0)")][seed as usize % 3];
        let automaton = automata::reference_for(&grammar, items_class);
        let Some(own) = automata::with_one_slip_followed(&mut rng, &automaton) else { continue };
        let carries =
            automaton.mark(&automata::answer_of(&own.automaton, &grammar), &Earlier::default()).carries;
        let earlier = Earlier(carries.into_iter().map(|carry| ("1", carry)).collect());

        let table = reference_for(&grammar, class, true);
        let sets = table.readings[0].construction.sets.clone();
        let states =
            if class == "SLR(1)" { own.automaton.with_follow(&grammar, &sets) } else { own.automaton };
        let rows = table.rows_of(&Construction { sets, automaton: states }, &Budget::for_author()).unwrap();
        let answer = relabelled(&mut rng, &read(&table, grid::solution(&rows, &table.columns, &grammar)));
        let marked = table.mark(&answer, &earlier);
        assert_eq!(marked.mistakes, [], "{seed}");
        carried += usize::from(note(&marked, "carried").is_some());
    }
    assert!(carried > 20, "only {carried} tables differed");
}

#[test]
fn a_damaged_automaton_never_lowers_the_mark_of_a_table() {
    let mut rng = Rng::with_seed(5);
    for seed in 0..150 {
        let grammar = Arc::new(random::grammar(seed));
        let mut class = || ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][rng.usize(..4)];
        let (automaton, table) =
            (automata::reference_for(&grammar, class()), reference_for(&grammar, class(), seed % 4 > 0));
        let mut answer = read(&table, table.grid());
        if answer.rows.len() > 14 {
            continue;
        }
        let mut items = automata::solution(&automaton);
        (0..4).for_each(|_| automata::damage(&mut rng, &mut items));
        (0..4).for_each(|_| slip(&mut rng, &mut answer, grammar.rule_count()));
        let carries = automaton.mark(&items, &Earlier::default()).carries;
        let earlier = Earlier(carries.into_iter().map(|carry| ("1", carry)).collect());
        let marked = table.mark(&answer, &earlier);
        assert!(marked.credit.share >= mark(&table, &answer).credit.share, "{seed}");
        assert_eq!(table.mark(&relabelled(&mut rng, &answer), &earlier).credit, marked.credit, "{seed}");
    }
}
