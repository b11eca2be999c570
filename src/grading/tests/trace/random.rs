//! Runs that are worked out from random derivations, with no table, and written in random conventions.

use fastrand::Rng;

use super::trace;
use crate::grading::results::Status;
use crate::grading::testing::mark;

type Rules = &'static [(&'static str, &'static [&'static str])];

/// Each is LL(1) and LALR(1), and each head's last rule ends a derivation soonest.
const GRAMMARS: [Rules; 3] = [
    &[("E", &["T", "E'"]), ("E'", &["+", "T", "E'"]), ("E'", &[]), ("T", &["(", "E", ")"]), ("T", &["id"])],
    &[("S", &["a", "S", "b", "A"]), ("S", &["c", "A"]), ("A", &["d", "S"]), ("A", &["e"])],
    &[("P", &["x", "L", "y"]), ("L", &["P", "L"]), ("L", &["z", "L"]), ("L", &[])],
];

#[derive(Clone, Copy, PartialEq)]
enum Act {
    Read(&'static str),
    Rule(usize),
    Accept,
}

/// The actions of a top-down or a bottom-up parser are a tree's nodes in preorder or postorder.
fn derive(rules: Rules, symbol: &'static str, depth: usize, is_lr: bool, rng: &mut Rng, acts: &mut Vec<Act>) {
    let own: Vec<_> = (0..rules.len()).filter(|&rule| rules[rule].0 == symbol).collect();
    let Some(&last) = own.last() else { return acts.push(Act::Read(symbol)) };
    let rule = if depth > 2 { last } else { own[rng.usize(..own.len())] };
    acts.extend((!is_lr).then_some(Act::Rule(rule)));
    rules[rule].1.iter().for_each(|child| derive(rules, child, depth + 1, is_lr, rng, acts));
    acts.extend(is_lr.then_some(Act::Rule(rule)));
}

struct Case {
    rules: Rules,
    is_lr: bool,
    word: Vec<&'static str>,
    /// The stack from the bottom up, how much input is read, and the next action.
    rows: Vec<(Vec<&'static str>, usize, Act)>,
}

impl Case {
    fn new(rng: &mut Rng) -> Self {
        let (rules, is_lr, mut acts) = (GRAMMARS[rng.usize(..3)], rng.bool(), Vec::new());
        derive(rules, rules[0].0, 0, is_lr, rng, &mut acts);
        let mut stack = if is_lr { Vec::new() } else { vec![rules[0].0] };
        let mut case = Self { rules, is_lr, word: Vec::new(), rows: Vec::new() };
        for act in acts.into_iter().chain([Act::Accept]) {
            case.rows.push((stack.clone(), case.word.len(), act));
            match act {
                Act::Read(terminal) => {
                    case.word.push(terminal);
                    if is_lr { stack.push(terminal) } else { _ = stack.pop() }
                }
                Act::Rule(rule) if is_lr => {
                    _ = stack.splice(stack.len() - rules[rule].1.len().., [rules[rule].0])
                }
                Act::Rule(rule) => _ = stack.splice(stack.len() - 1.., rules[rule].1.iter().rev().copied()),
                Act::Accept => {}
            }
        }
        case
    }

    /// The LR(0) state after a prefix, as its kernel, by the textbook's closure and goto.
    fn kernel(&self, prefix: &[&str]) -> Vec<(usize, usize)> {
        let start = [self.rules[0].0];
        let next = |(rule, dot): (usize, usize)| {
            self.rules.get(rule).map_or(&start[..], |rule| rule.1).get(dot).copied()
        };
        let mut items = vec![(self.rules.len(), 0)];
        for &symbol in prefix {
            while let Some(rule) = (0..self.rules.len()).find(|&rule| {
                !items.contains(&(rule, 0))
                    && items.iter().any(|&item| next(item) == Some(self.rules[rule].0))
            }) {
                items.push((rule, 0));
            }
            items = items
                .into_iter()
                .filter(|&item| next(item) == Some(symbol))
                .map(|(rule, dot)| (rule, dot + 1))
                .collect();
            items.sort_unstable();
        }
        items
    }

    /// A header, and the cells of each row. The input and the action are the last two columns.
    fn write(&self, rng: &mut Rng) -> Vec<Vec<String>> {
        let [top_first, marker, counted, after, numbers, accepts, matched] = [(); 7].map(|()| rng.bool());
        let (gap, layout, wording, from) =
            (["", " "][rng.usize(..2)], rng.usize(..4), rng.usize(..3), rng.usize(..2));
        let (mut kernels, mut names) = (vec![self.kernel(&[])], (1..20).collect::<Vec<_>>());
        rng.shuffle(&mut names);
        names.insert(0, 0);
        let mut name = |prefix: &[&str]| {
            let kernel = self.kernel(prefix);
            kernels.extend((!kernels.contains(&kernel)).then(|| kernel.clone()));
            names[kernels.iter().position(|known| *known == kernel).unwrap()].to_string()
        };
        let end = if marker { "$" } else { "" };
        let or_empty =
            |text: String| if text.trim().is_empty() { "ε".to_owned() } else { text.trim().to_owned() };
        let facing = |mut words: Vec<String>, gap| {
            if top_first {
                words.reverse();
            }
            or_empty(words.join(gap))
        };
        let mut table = Vec::new();
        for (index, (stack, read, act)) in self.rows.iter().enumerate() {
            let symbols: Vec<_> = [end].iter().chain(stack).map(|&symbol| symbol.to_owned()).collect();
            let states: Vec<_> =
                (0..=stack.len()).filter(|_| self.is_lr).map(|depth| name(&stack[..depth])).collect();
            let mut row = Vec::from_iter(counted.then(|| ("Step", (index + 1).to_string())));
            match layout {
                1 if self.is_lr => {
                    let both = symbols
                        .iter()
                        .zip(&states)
                        .flat_map(|(symbol, state)| [symbol.clone(), state.clone()]);
                    row.push(("Stack", facing(both.collect(), gap)));
                }
                2 if self.is_lr => row.push(("Stack", facing(states, " "))),
                3 if self.is_lr => {
                    let states = if top_first { facing(states, " ") } else { states.join(gap) };
                    row.extend([("States", states), ("Symbols", facing(symbols, gap))]);
                }
                _ => row.push(("Stack", facing(symbols, gap))),
            }
            row.extend((matched && !self.is_lr).then(|| ("Matched", or_empty(self.word[..*read].join(gap)))));
            row.push(("Input", or_empty([&self.word[*read..], &[end]].concat().join(gap))));
            let action = match *act {
                Act::Read(terminal) if self.is_lr => {
                    let target = name(&[&stack[..], &[terminal]].concat());
                    [format!("s{target}"), format!("Shift {target}"), "shift".to_owned()][wording].clone()
                }
                Act::Read(terminal) => {
                    [format!("match {terminal}"), format!("pop {terminal}"), "Match".to_owned()][wording]
                        .clone()
                }
                Act::Rule(rule) => {
                    let verb = if self.is_lr {
                        ["r ", "Reduce ", "reduce by "]
                    } else {
                        ["apply ", "output ", "predict "]
                    }[wording];
                    let (head, body) = self.rules[rule];
                    if numbers {
                        format!("{verb}{}", rule + from)
                    } else {
                        format!("{verb}{head} -> {}", or_empty(body.join(gap)))
                    }
                }
                Act::Accept => "accept".to_owned(),
            };
            row.push(("Action", action));
            table.extend(
                table
                    .is_empty()
                    .then(|| row.iter().map(|(title, _)| (*title).to_owned()).collect::<Vec<_>>()),
            );
            table.push(row.into_iter().map(|(_, cell)| cell).collect());
        }
        if after {
            let mut held = String::new();
            table[1..].iter_mut().for_each(|row| std::mem::swap(row.last_mut().unwrap(), &mut held));
        } else if !accepts {
            table.pop();
        }
        table
    }
}

fn lay_out(table: &[Vec<String>], style: usize) -> String {
    let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap() + 3;
    let line = |row: &Vec<String>| match style / 2 {
        0 => format!("| {} |", row.join(" | ")),
        1 => row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column))).collect(),
        _ => row.join(" ; "),
    };
    table.iter().skip(style % 2).map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_right_run_earns_full_marks_and_one_slip_is_one_mistake() {
    let mut report = String::new();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng);
        let rules: Vec<_> =
            case.rules.iter().map(|(head, body)| format!("{head} -> {}", body.join(" "))).collect();
        let exercise =
            trace(&rules.join("\n"), if case.is_lr { "LALR(1)" } else { "LL(1)" }, &case.word.join(" "));
        let (mut table, style) = (case.write(rng), rng.usize(..6));
        let mut check = |table: &[Vec<String>], status, mistakes| {
            let answer = lay_out(table, style);
            let result = mark(&exercise, &answer);
            if (result.status, result.mistakes.len()) != (status, mistakes) {
                let mistakes: Vec<_> = result.mistakes.iter().map(|mistake| &mistake.message).collect();
                report += &format!(
                    "\nseed {seed}\n{answer}\n{:?} {mistakes:?} {:?}\n",
                    result.status, result.review
                );
            }
        };
        check(&table, Status::Correct, 0);
        let (row, width) = (rng.usize(2..table.len() - 1), table[0].len());
        match rng.usize(..4) {
            0 => table[row][width - 2].insert_str(0, &format!("{0} {0} ", case.word[0])),
            1 => table[row][width - 1] = format!("reduce {0} -> {0}", case.rules[0].0),
            2 => table.insert(row, table[row].clone()),
            // An LL trace may leave its matches out.
            _ if case.is_lr => _ = table.remove(row),
            _ => table[row][width - 1] = "error".to_owned(),
        }
        check(&table, Status::Partial, 1);
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn scrambled_traces_never_crash_the_marker() {
    let exercises = ["LL(1)", "LR(1)"].map(|method| trace("S -> ( S ) S | ε", method, "( )"));
    let words: Vec<_> =
        "| | | \n \n \n ( ) S 0 12 $ ε -> ⊢ , s3 r1 goto match pop push é 栈 stack: accept M[ ①"
            .split(' ')
            .collect();
    let mut rng = Rng::with_seed(7);
    for round in 0..120 {
        let gap = ["", " ", "  "][round % 3];
        let text: String =
            (0..rng.usize(1..40)).map(|_| words[rng.usize(..words.len())].to_owned() + gap).collect();
        let result = mark(&exercises[round % 2], &format!("s{text}"));
        assert!(result.review.iter().all(|cause| !cause.message.contains("failed on this answer")), "{text}");
    }
}
