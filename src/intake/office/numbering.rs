//! The labels that Word prints before numbered paragraphs, which are not in their text.

use std::collections::BTreeMap;

use super::xml::Element;
use crate::notation::markup::labels::{self, Style};

const LEVELS: usize = 9;

pub(super) struct Numbering<'e> {
    lists: BTreeMap<&'e str, &'e Element>,
    definitions: BTreeMap<&'e str, &'e Element>,
    /// By definition, or by list where one restarts it: how many entries each level has had.
    counts: BTreeMap<(bool, &'e str), [usize; LEVELS]>,
}

impl<'e> Numbering<'e> {
    pub fn new(part: &'e Element) -> Self {
        let by = |name, key| {
            part.find(name).into_iter().filter_map(|own| Some((own.attribute(key)?, own))).collect()
        };
        Self {
            lists: by("num", "numId"),
            definitions: by("abstractNum", "abstractNumId"),
            counts: BTreeMap::new(),
        }
    }

    /// The label of the next paragraph with these `numPr` properties. A bullet has none.
    pub fn next(&mut self, properties: &Element) -> Option<String> {
        let (&list_id, &list) = self.lists.get_key_value(properties.value(&["numId"])?)?;
        let (&definition_id, &definition) =
            self.definitions.get_key_value(list.value(&["abstractNumId"])?)?;
        let depth = properties
            .value(&["ilvl"])
            .map_or(Some(0), |depth| depth.parse().ok())
            .filter(|&depth| depth < LEVELS)?;
        let restarts = list.at(&["lvlOverride"]).is_some();
        let counts =
            self.counts.entry((restarts, if restarts { list_id } else { definition_id })).or_default();
        counts[depth] += 1;
        counts[depth + 1..].fill(0);
        let of_depth = |parent: &'e Element, name, depth| {
            parent.all(name).take(LEVELS).find(|own| own.number("ilvl") == Some(depth))
        };
        let level = |depth| {
            of_depth(list, "lvlOverride", depth)
                .and_then(|own| own.at(&["lvl"]))
                .or(of_depth(definition, "lvl", depth))
        };
        let own = level(depth).filter(|own| !matches!(own.value(&["numFmt"]), Some("bullet" | "none")))?;
        let mut label: String = own.value(&["lvlText"])?.chars().take(100).collect();
        for (depth, &count) in counts.iter().enumerate().take(depth + 1) {
            let restart = of_depth(list, "lvlOverride", depth).and_then(|own| own.value(&["startOverride"]));
            let start: usize =
                restart.or(level(depth)?.value(&["start"])).and_then(|start| start.parse().ok()).unwrap_or(1);
            let style = Style::shown_by(level(depth)?.value(&["numFmt"]).unwrap_or(""));
            label = label.replace(
                &format!("%{}", depth + 1),
                &labels::label(style, start.saturating_add(count.max(1) - 1)),
            );
        }
        Some(label)
    }
}
