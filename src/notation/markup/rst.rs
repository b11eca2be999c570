//! reStructuredText: its directives, roles and underlines. The rest reads as Markdown does.

use super::latex::{self, Macros};
use super::{Hints, Page, SourceLine, cell_text, delimited, write_markdown};
use crate::notation::passage::Row;

pub(super) fn write(lines: &[SourceLine], hints: &Hints, page: &mut Page) {
    let mut plain = Vec::new();
    let mut rest = lines;
    while let [(line, text), after @ ..] = rest {
        rest = after;
        let Some(directive) = text.trim().strip_prefix(".. ") else {
            plain.push((*line, as_markdown(text)));
            continue;
        };
        flush(&mut plain, hints, page);
        let is_inside = |own: &str| own.trim().is_empty() || indent(own) > indent(text);
        let body;
        (body, rest) = after.split_at(after.iter().take_while(|(_, own)| is_inside(own)).count());
        // Without `::` it is a comment.
        if let Some((name, argument)) = directive.split_once("::") {
            write_directive(name.trim(), (*line, argument.trim()), body, hints, page);
        }
    }
    flush(&mut plain, hints, page);
}

fn indent(text: &str) -> usize {
    text.len() - text.trim_start().len()
}

fn flush(plain: &mut Vec<(usize, String)>, hints: &Hints, page: &mut Page) {
    write_markdown(&plain.iter().map(|(line, text)| (*line, text.as_str())).collect::<Vec<_>>(), hints, page);
    plain.clear();
}

fn as_markdown(text: &str) -> String {
    let trimmed = text.trim();
    if trimmed.len() > 2
        && ['-', '~', '^', '*', '#', '"'].iter().any(|sign| trimmed.chars().all(|c| c == *sign))
    {
        return "===".to_owned();
    }
    let mut parts = text.trim_end().trim_end_matches("::").split(":math:`");
    let mut line = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let (math, rest) = part.split_once('`').unwrap_or((part, ""));
        // `\relax` sets nothing, and shows that the dollars are no end markers.
        line.extend(["$\\relax ", math, "$", rest]);
    }
    line.replace("\\ :sub:`", "_`").replace(":sub:`", "_`").replace(":sup:`", "`").replace(":code:`", "`")
}

fn write_directive(name: &str, argument: SourceLine, body: &[SourceLine], hints: &Hints, page: &mut Page) {
    let (options, body) =
        body.split_at(body.iter().take_while(|(_, text)| text.trim().starts_with(':')).count());
    let option = |key: &str| options.iter().find_map(|(_, text)| text.trim().strip_prefix(key));
    let joined = |first: &str| {
        [first].into_iter().chain(body.iter().map(|(_, text)| text.trim())).collect::<Vec<_>>().join("\n")
    };
    let line = argument.0 + options.len();
    match name {
        "image" | "figure" | "graphviz" | "digraph" | "tikz" => page.picture(argument.0, "a picture"),
        _ if name.ends_with("include") || option(":file:").is_some() => {
            page.picture(argument.0, "an included file")
        }
        "math" => latex::write_math(&joined(argument.1), line, hints, &mut Macros::default(), page),
        "csv-table" => delimited::write(&joined(option(":header:").unwrap_or("")), line, hints, page),
        "list-table" => page.grid(listed_rows(body, hints)),
        _ => flush(&mut body.iter().map(|&(line, text)| (line, as_markdown(text))).collect(), hints, page),
    }
}

fn listed_rows(body: &[SourceLine], hints: &Hints) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let mut dash = 0;
    for &(line, text) in body.iter().filter(|(_, text)| !text.trim().is_empty()) {
        let mut content = text.trim_start();
        if let Some(first) = content.strip_prefix("* ").filter(|first| first.trim_start().starts_with('-')) {
            rows.push(Row { line, cells: Vec::new() });
            content = first.trim_start();
            dash = text.len() - content.len();
        }
        let Some(row) = rows.last_mut() else { continue };
        match (content.strip_prefix('-').filter(|_| text.len() - content.len() == dash), row.cells.last_mut())
        {
            (None, Some(cell)) => cell.extend(["\n", &cell_text(&as_markdown(content), hints)]),
            (own, _) => row.cells.push(cell_text(&as_markdown(own.unwrap_or(content)), hints)),
        }
    }
    rows
}
