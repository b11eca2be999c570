//! JFLAP's `.jff` files, reduced to the plain list of an automaton's moves, or to an expression.

use std::collections::{BTreeMap, BTreeSet};

use super::office::Element;
use crate::notation::markup::Reduced;
use crate::notation::passage::{Block, Line, Passage};

/// The error says what is wrong and what to do. A line is one of the list.
pub(super) fn read(text: &str) -> Result<Reduced, String> {
    let damaged = || "this JFLAP file is damaged; save it again".to_owned();
    let document = Element::parse(text).map_err(|_| damaged())?;
    let structure = document.at(&["structure"]).ok_or_else(damaged)?;
    let lines = match field(structure, "type").as_str() {
        "fa" => automaton(structure).ok_or_else(damaged)?,
        // JFLAP writes union as `+`, and the empty word as `!`.
        "re" => vec![field(structure, "expression").replace('+', "|").replace('!', "ε")],
        _ => {
            return Err("this JFLAP file holds no finite automaton or expression; type the answer".to_owned());
        }
    };
    let blocks = (1..).zip(lines).map(|(number, text)| Block::Line(Line::new(number, text)));
    Ok(Reduced { passage: Passage { blocks: blocks.collect() }, ..Reduced::default() })
}

fn field(element: &Element, name: &str) -> String {
    element.at(&[name]).map(|child| child.all_text().trim().to_owned()).unwrap_or_default()
}

fn automaton(structure: &Element) -> Option<Vec<String>> {
    let states = [structure.find("state"), structure.find("block")].concat();
    // JFLAP lets a name be anything, and two states share one.
    let is_plain = |name: &&str| !name.is_empty() && name.chars().all(char::is_alphanumeric);
    let plain: BTreeSet<_> =
        states.iter().filter_map(|state| state.attribute("name")).filter(is_plain).collect();
    let mut names = BTreeMap::new();
    for (index, state) in states.iter().enumerate() {
        let own = state.attribute("name").filter(|_| plain.len() == states.len());
        names.insert(state.attribute("id")?, own.map_or_else(|| format!("q{index}"), str::to_owned));
    }
    let marked = |key: &str, mark: &str| {
        let marked = states.iter().filter(|state| state.at(&[mark]).is_some());
        let list: Vec<_> =
            marked.filter_map(|state| Some(names.get(state.attribute("id")?)?.as_str())).collect();
        format!("{key}: {}", if list.is_empty() { "none".to_owned() } else { list.join(", ") })
    };
    let mut lines = vec![marked("start", "initial"), marked("accept", "final")];
    for transition in structure.find("transition") {
        let name = |end| names.get(field(transition, end).as_str());
        let label = match field(transition, "read") {
            read if read.is_empty() => "ε".to_owned(),
            read if read.parse::<char>().is_ok_and(|letter| letter.is_ascii_punctuation()) => {
                format!("'{read}'")
            }
            read => read,
        };
        lines.push(format!("{} -{label}-> {}", name("from")?, name("to")?));
    }
    Some(lines)
}
