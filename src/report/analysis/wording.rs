//! The findings as text, which is also Markdown.

use super::overview::{Loop, Overview};
use super::tables::{Row, Table};
use super::verdict::{Conflict, Verdict};
use crate::notation::passage::Grid;
use crate::report::counted;
use crate::report::grid::markdown;

pub(super) fn overview(overview: &Overview) -> String {
    let set = |members: &[String]| match members {
        [] => "{ }".to_owned(),
        _ => format!("{{ {} }}", members.join(", ")),
    };
    let rules =
        overview.rules.iter().map(|rule| [rule.number.to_string(), rule.rule.clone(), set(&rule.predict)]);
    let sets = overview.nonterminals.iter().map(|symbol| {
        [symbol.name.clone(), yes_or_no(symbol.nullable).to_owned(), set(&symbol.first), set(&symbol.follow)]
    });
    let classes = overview.classes.iter().map(|verdict| format!("- {}\n", headline(verdict)));
    let mut sections = vec![
        format!("# Rules\n\n{}", grid(["", "rule", "predict"], rules)),
        format!("# Symbols\n\n{}", symbols(overview)),
        format!("# Sets\n\n{}", grid(["", "nullable", "FIRST", "FOLLOW"], sets)),
        format!("# Classes\n\n{}", classes.collect::<String>()),
    ];
    for (index, verdict) in overview.classes.iter().enumerate().filter(|(_, verdict)| verdict.note.is_none())
    {
        let table = table_section(verdict, &overview.classes[..index]);
        sections.push(format!("# {}\n\n{table}{}", verdict.class, conflicts(verdict)));
    }
    printable(&sections.join("\n"))
}

pub(super) fn verdict(verdict: &Verdict) -> String {
    printable(&format!("{}\n{}", headline(verdict), conflicts(verdict)))
}

/// A quoted terminal may hold any character, and none may steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "yes" } else { "no" }
}

/// Padding every row to one very long set would make a table unreadable, so it becomes a list.
fn grid<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = rows.map(Vec::from).collect();
    if rows.iter().flatten().all(|cell| cell.chars().count() <= 100) {
        return markdown(&Grid::of([header.map(str::to_owned).into()].into_iter().chain(rows)));
    }
    let entry = |row: &Vec<String>| {
        let fields = header.iter().zip(row).skip(1).map(|(name, cell)| format!("  {name}: {cell}\n"));
        format!("- {}\n{}", row[0], fields.collect::<String>())
    };
    rows.iter().map(entry).collect()
}

fn symbols(overview: &Overview) -> String {
    let list = |title: &str, entries: Vec<String>| match entries.is_empty() {
        true => format!("- {title}: none\n"),
        false => format!("- {title}:\n  - {}\n", entries.join("\n  - ")),
    };
    let through = |found: &Loop| match found.rules.is_empty() {
        true => found.nonterminal.clone(),
        false => format!("{}, by {}", found.nonterminal, found.rules.join(" then ")),
    };
    let useless = overview.useless.iter().map(|symbol| format!("{} {}", symbol.nonterminal, symbol.reason));
    [
        format!("- Start symbol: {}\n- Terminals: {}\n", overview.start, overview.terminals.join(" ")),
        list("Useless symbols", useless.collect()),
        list("Left recursion", overview.left_recursion.iter().map(through).collect()),
        list("Cycles", overview.cycles.iter().map(through).collect()),
    ]
    .concat()
}

/// `LALR(1): no (7 states, 4 conflicts, all resolved by precedence)`.
fn headline(verdict: &Verdict) -> String {
    let total = verdict.conflict_count.filter(|&count| count > 0);
    let resolved = total.zip(verdict.resolved_by_precedence).map(|(total, resolved)| match resolved {
        0 => "none resolved by precedence".to_owned(),
        _ if resolved == total => "all resolved by precedence".to_owned(),
        _ => format!("{resolved} resolved by precedence"),
    });
    let states = verdict.states.map(|count| counted(count, "state"));
    let details = [states, total.map(|count| counted(count, "conflict")), resolved, verdict.note.clone()];
    let details = details.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let answer = format!("{}: {}", verdict.class, verdict.member.map_or("not decided", yes_or_no));
    if details.is_empty() { answer } else { format!("{answer} ({details})") }
}

fn table_section(verdict: &Verdict, earlier: &[Verdict]) -> String {
    let Some(table) = &verdict.table else {
        let size = verdict.states.map(|count| format!(" of {}", counted(count, "state")));
        return format!("The table{} is too large to print.\n", size.unwrap_or_default());
    };
    let same_cells =
        |other: &Table| other.rows.iter().map(|row| &row.cells).eq(table.rows.iter().map(|row| &row.cells));
    if let Some(same) = earlier.iter().find(|other| other.table.as_ref().is_some_and(same_cells)) {
        return format!("The table is the same as for {}.\n", same.class);
    }
    let caption = match (verdict.states, verdict.resolved_by_precedence) {
        (None, _) => "The strong table, with rules by number:",
        (_, Some(1..)) => "ACTION and GOTO after precedence, with each state's kernel:",
        _ => "ACTION and GOTO, with each state's kernel:",
    };
    let row = |row: &Row| {
        let cell = |column| row.cells.iter().find(|(name, _)| name == column).map(|(_, cell)| cell.clone());
        let cells = table.columns.iter().map(|column| cell(column).unwrap_or_default());
        [row.label.clone()].into_iter().chain(cells).collect()
    };
    let header = [String::new()].into_iter().chain(table.columns.iter().cloned()).collect();
    let grid = markdown(&Grid::of([header].into_iter().chain(table.rows.iter().map(row))));
    let states = table.rows.iter().filter(|row| !row.kernel.is_empty());
    let kernels: String =
        states.map(|row| format!("- {}: {}\n", row.label, row.kernel.join("   "))).collect();
    format!("{caption}\n\n{grid}{}{kernels}", if kernels.is_empty() { "" } else { "\n" })
}

fn conflicts(verdict: &Verdict) -> String {
    let mut text: String = verdict.conflicts.iter().map(conflict).collect();
    let total = verdict.conflict_count.unwrap_or(0);
    if total > verdict.conflicts.len() {
        text += &format!("\nThese are the first {} of {total} conflicts.\n", verdict.conflicts.len());
    }
    text
}

fn conflict(conflict: &Conflict) -> String {
    let after = |prefix: &str| {
        if prefix == "ε" { ", at the start".to_owned() } else { format!(", after `{prefix}`") }
    };
    match conflict {
        Conflict::Ll { nonterminal, lookahead, prefix, rules } => {
            let place = prefix.as_deref().map(after).unwrap_or_default();
            format!("\nConflict for {nonterminal} on `{lookahead}`{place}:\n    {}\n", rules.join("\n    "))
        }
        Conflict::Lr { state, lookahead, kind, prefix, items, resolution } => {
            let width = items.iter().map(|item| item.action.len()).max().unwrap_or(0);
            let items: String =
                items.iter().map(|item| format!("    {:width$}  {}\n", item.action, item.item)).collect();
            let resolution =
                resolution.as_ref().map(|action| format!("    Precedence resolves it: {action}.\n"));
            let place = after(prefix);
            format!(
                "\nConflict ({kind}) in state {state} on `{lookahead}`{place}:\n{items}{}",
                resolution.unwrap_or_default()
            )
        }
    }
}
