//! `classify`: whether the grammar is in a class or is ambiguous, the smallest k, or several classes at once.

mod ambiguous;
mod member;
mod several;
mod smallest;

use std::sync::Arc;

pub(super) use member::warnings;
use schemars::JsonSchema;
use serde::Deserialize;

use super::texts::Texts;
use super::{Flaw, Kind, Setting, Task};
use crate::analysis::class::Family;
use crate::marking::verdict::Terms;
use crate::notation::lexicon::Lexicon;
use crate::notation::verdict::Topic;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// A class such as `LL(1)`, `strong LL(2)`, `LR(0)`, `SLR(1)` or `LALR(1)`; `ambiguous`; a list of these;
    /// or a class with the letter k, such as `LL(k)`, to ask for the smallest k.
    #[serde(alias = "classes")]
    class: Texts,
    /// When the verdict needs a witness. The default is always, but never for a list or the smallest k.
    witness: Option<Witness>,
    /// For the smallest k: the largest that is considered. The default is 3.
    #[serde(alias = "up_to")]
    max_k: Option<usize>,
    /// Whether the grammar is ambiguous, where that cannot be decided.
    ambiguous: Option<bool>,
    /// A word with two trees, where none can be found.
    #[serde(alias = "word")]
    input: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Witness {
    Always,
    IfNo,
    Never,
}

impl Witness {
    fn terms(self, setting: &Setting) -> Terms {
        Terms {
            witness_for_yes: self == Self::Always,
            witness_for_no: self != Self::Never,
            share: setting.verdict_share,
        }
    }
}

impl Kind for Keys {
    fn works_without_secrets(&self) -> bool {
        self.ambiguous.is_none() && self.input.is_none()
    }

    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let lexicon = Lexicon::new(Arc::clone(setting.grammar()?), Arc::clone(setting.vocabulary));
        if let [name] = self.class.all()
            && let Some(family) = family_with_open_k(name)
        {
            self.refuse_idle_keys(&[], true)?;
            return Ok(Box::new(smallest::SmallestTask::new(self, family, lexicon, setting)?));
        }
        let mut topics = Vec::new();
        for name in self.class.all() {
            let topic = topic(name)?;
            topics.extend((!topics.contains(&topic)).then_some(topic));
        }
        self.refuse_idle_keys(&topics, false)?;
        let terms = self.witness.unwrap_or(Witness::Always).terms(setting);
        Ok(match topics[..] {
            [] => return Err(Flaw::at("class", "the list is empty; name a class, such as \"LL(1)\"")),
            [Topic::Class(class)] => Box::new(member::MemberTask::new(class, terms, lexicon, setting)?),
            [Topic::Ambiguous] => Box::new(ambiguous::AmbiguousTask::new(self, terms, lexicon, setting)?),
            _ => Box::new(several::SeveralTask::new(self, topics, lexicon, setting)?),
        })
    }
}

impl Keys {
    fn refuse_idle_keys(&self, topics: &[Topic], seeks_k: bool) -> Result<(), Flaw> {
        if self.max_k.is_some() && !seeks_k {
            return Err(Flaw::at("max_k", "this needs a class with the letter k, such as \"LL(k)\""));
        }
        let stated = self.ambiguous.map(|_| "ambiguous").or(self.input.as_ref().map(|_| "input"));
        match stated.filter(|_| !topics.contains(&Topic::Ambiguous)) {
            Some(key) => Err(Flaw::at(key, "this needs `class = \"ambiguous\"`; remove it")),
            None => Ok(()),
        }
    }
}

fn family_with_open_k(name: &str) -> Option<Family> {
    name.to_lowercase().replace(' ', "").strip_suffix("(k)")?.parse().ok()
}

fn topic(name: &str) -> Result<Topic, Flaw> {
    match name.trim().to_lowercase().as_str() {
        "ambiguous" | "ambiguity" => Ok(Topic::Ambiguous),
        "unambiguous" => Err(Flaw::at("class", "ask it the other way round: \"ambiguous\"")),
        _ => name.parse().map(Topic::Class).map_err(|why: String| Flaw::at("class", why)),
    }
}

fn yes_or_no(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}
