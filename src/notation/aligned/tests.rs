use super::*;
use crate::notation::tables::tests::{check_all, passage};

fn shown(text: &str) -> String {
    let show = |grid: &Grid| grid.rows.iter().map(|row| row.cells.join("|")).collect::<Vec<_>>().join("; ");
    grids(&passage(text)).iter().map(show).collect::<Vec<_>>().join(" and ")
}

#[test]
fn cells_go_under_the_heading_that_they_overlap() {
    let cases = [
        ("    FIRST   FOLLOW\nS   a, b    $\nA           c", "|FIRST|FOLLOW; S|a, b|$; A||c"),
        (
            "My trace\nStack    Input   Action\n-----    -----   ------\n0 a 2      b $   shift 3\n0            $\nThat is all of it.",
            "Stack|Input|Action; 0 a 2|b $|shift 3; 0|$|",
        ),
        ("状态  动作  转移\n0           1", "状态|动作|转移; 0||1"),
        ("n  a  b\n0  s1 s2 // both", "n|a|b; 0|s1|s2"),
        ("One line  only\n\nand a sentence\nor two", ""),
    ];
    check_all(cases, shown);
}

#[test]
fn a_cell_between_two_headings_is_a_doubt() {
    let lines = Line::all_of("n   a       b       c\n0       s1");
    let doubt = under(&lines[0], &[&lines[1]], Cut::Phrases).unwrap_err();
    assert_eq!(doubt.line, 2);
    assert!(doubt.message.contains("`s1`"));
    assert_eq!(shown("n   a       b       c\n0       s1"), "");
}

#[test]
fn any_neatly_printed_grid_reads_back() {
    let mut random = fastrand::Rng::with_seed(5);
    let words = ["", "", "s1", "r12", "7", "A -> b c", "acc"];
    for _ in 0..300 {
        let width = random.usize(3..7);
        let mut rows = vec![(0..width).map(|column| format!("h{column}")).collect::<Vec<_>>()];
        for label in 10..random.usize(11..16) {
            let cells = (1..width).map(|_| words[random.usize(..words.len())].to_owned());
            rows.push([label.to_string()].into_iter().chain(cells).collect());
        }
        let (side, gap) = (random.usize(..3), " ".repeat(random.usize(2..5)));
        let pad = |(column, cell): (usize, &String)| {
            let width = rows.iter().map(|row| row[column].len()).max().unwrap();
            [format!("{cell:<width$}"), format!("{cell:^width$}"), format!("{cell:>width$}")][side].clone()
        };
        let print = |row: &Vec<String>| row.iter().enumerate().map(pad).collect::<Vec<_>>().join(&gap);
        let lines: Vec<_> = rows.iter().map(|row| Line::new(0, print(row))).collect();
        let below: Vec<_> = lines[1..].iter().collect();
        assert_eq!(under(&lines[0], &below, Cut::Phrases), Ok(Grid::of(rows.clone())), "{lines:#?}");
    }
}
