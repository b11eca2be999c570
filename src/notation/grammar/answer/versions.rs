//! Which of the rules in an answer make its final grammar, among quoted rules and intermediate steps.

use rustc_hash::FxHashSet;

use super::lines::Role;
use crate::grammar::DraftRule;
use crate::notation::passage::Line;

/// Words, or the starts of words, by which prose says what the rules after it are.
const FINAL: &[&str] = &["final", "answer", "solution", "altogether", "endgültig", "lösung", "最终"];
const RIVAL: &[&str] =
    &["alternativ", "another", "attempt", "option", "either", "version", "maybe", "variant"];
const PROGRESS: &[&str] = &[
    "step",
    "then",
    "after",
    "next",
    "now",
    "becom",
    "give",
    "get",
    "obtain",
    "yield",
    "remov",
    "eliminat",
    "factor",
    "substitut",
    "replac",
    "inlin",
    "rewrit",
    "transform",
    "convert",
    "introduc",
    "new",
    "result",
    "therefore",
    "thus",
    "hence",
    "simplif",
    "fix",
    "correct",
    "add",
    "finally",
];

/// What the prose before some rules says of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Cue {
    #[default]
    None,
    /// They follow from those before.
    Progress,
    Final,
}

impl Cue {
    pub fn of(prose: &str) -> Self {
        let prose = prose.to_lowercase();
        let words = || prose.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let has = |stems: &[&str]| words().any(|word| stems.iter().any(|stem| word.starts_with(stem)));
        if words().any(|word| word.starts_with("final") && word != "finally") {
            Self::Final
        } else if has(RIVAL) || words().next() == Some("or") {
            Self::None
        } else if has(FINAL) && words().all(|word| word != "finally") {
            Self::Final
        } else if has(PROGRESS)
            || words().next().is_none_or(|word| word == "so") && prose.contains(['⇒', '⇓', '↓', '>', 's'])
        {
            Self::Progress
        } else {
            Self::None
        }
    }
}

/// Indices into the answer's rules.
pub(super) type Version = Vec<usize>;

/// Rules that stand together.
#[derive(Default)]
struct Run {
    cue: Cue,
    follows_prose: bool,
    rules: Version,
}

pub(super) struct Versions<'a> {
    /// Each rule's `line` is an index into `lines`.
    pub rules: &'a [DraftRule],
    pub lines: &'a [(Role, Line)],
    /// The rules that the question shows.
    pub given: &'a [DraftRule],
}

pub(super) fn is_same(one: &DraftRule, other: &DraftRule) -> bool {
    one.head == other.head
        && one.body.iter().map(|word| &word.name).eq(other.body.iter().map(|word| &word.name))
}

impl Versions<'_> {
    /// Every grammar that could be the final one, the likeliest last.
    pub fn candidates(&self) -> Vec<Version> {
        let mut candidates: Vec<Version> = Vec::new();
        let mut is_final = false;
        for run in self.without_quotations(self.runs()) {
            let Some(current) = candidates.last_mut() else {
                is_final = run.cue == Cue::Final;
                candidates.push(run.rules);
                continue;
            };
            let heads = self.heads(&run.rules);
            // Rules for the last head may go on after a remark, and so may a list with blank lines in it.
            let only_adds = !run.rules.iter().any(|&rule| self.holds(current, rule));
            let is_new = heads.is_disjoint(&self.heads(current));
            if is_new && (run.cue != Cue::Final || self.uses(current, &heads))
                || only_adds && !run.follows_prose && !self.restarts(current, &run.rules)
            {
                current.extend(run.rules);
                continue;
            }
            let joined = [&current[..], &run.rules].concat();
            let next = self.replaced(current, &run.rules);
            let may_add = only_adds
                && run.cue != Cue::Final
                && heads.is_subset(&self.heads(current))
                && !self.restarts(current, &run.rules);
            if run.cue == Cue::Final || run.cue == Cue::Progress && !is_final {
                candidates.clear();
            } else if is_final && run.cue == Cue::None && !self.restarts(current, &run.rules) && !may_add {
                continue;
            }
            is_final = run.cue == Cue::Final;
            candidates.extend((may_add && run.cue == Cue::None).then_some(joined));
            candidates.push(next);
        }
        candidates
    }

    fn runs(&self) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        let mut from = 0;
        let superseded = self.superseded_lines();
        for (index, rule) in
            self.rules.iter().enumerate().filter(|(_, rule)| !superseded.contains(&rule.line))
        {
            let between = self.lines.get(from..rule.line).unwrap_or_default();
            from = rule.line;
            let mut prose = between.iter().filter(|(role, _)| *role == Role::Prose).peekable();
            let follows_prose = prose.peek().is_some();
            let cue =
                prose.map(|(_, line)| Cue::of(&line.text)).rfind(|&cue| cue != Cue::None).unwrap_or_default();
            let follows_blank = between.iter().any(|(role, _)| *role == Role::Blank);
            // Where each rule is a paragraph, only a head that comes back can start another grammar.
            let starts_anew = |run: &Run| {
                let is_back = run.rules.iter().any(|&earlier| self.rules[earlier].head == rule.head)
                    && (run.rules.last().is_some_and(|&last| self.rules[last].head != rule.head)
                        || self.is_whole_given(&run.rules));
                follows_prose || is_back && (follows_blank || self.is_whole_given(&run.rules))
            };
            match runs.last_mut().filter(|run| !starts_anew(run)) {
                Some(run) => run.rules.push(index),
                None => runs.push(Run { cue, follows_prose, rules: vec![index] }),
            }
        }
        runs
    }

    /// Lines that quote all the given alternatives of a head, just above its rules with a new nonterminal.
    fn superseded_lines(&self) -> FxHashSet<usize> {
        let has_head = |rules: &[DraftRule], name: &str| rules.iter().any(|rule| rule.head == name);
        let is_rewritten = |rule: &DraftRule| {
            rule.body.iter().any(|word| has_head(self.rules, &word.name) && !has_head(self.given, &word.name))
        };
        let is_superseded = |pair: &&[&[DraftRule]]| {
            let (old, new) = (pair[0], pair[1]);
            let given = || self.given.iter().filter(|given| given.head == old[0].head);
            old.len() > 1
                && old.len() == given().count()
                && given().all(|given| old.iter().any(|rule| is_same(rule, given)))
                && new[0].head == old[0].head
                && new.iter().any(is_rewritten)
                && self.lines.iter().take(new[0].line).skip(old[0].line).all(|(role, _)| *role != Role::Prose)
        };
        let lines: Vec<_> = self.rules.chunk_by(|one, next| one.line == next.line).collect();
        lines.windows(2).filter(is_superseded).map(|pair| pair[0][0].line).collect()
    }

    /// Drops the given grammar where it is restated, and given rules that are quoted after they were replaced.
    fn without_quotations(&self, mut runs: Vec<Run>) -> Vec<Run> {
        let is_given = |&rule: &usize| self.given.iter().any(|given| is_same(given, &self.rules[rule]));
        if runs.iter().all(|run| self.is_whole_given(&run.rules)) {
            runs.truncate(1);
            return runs;
        }
        let changed = runs.iter().filter(|run| !run.rules.iter().all(is_given));
        let changed: FxHashSet<_> = changed.flat_map(|run| self.heads(&run.rules)).collect();
        let mut is_first = true;
        runs.retain(|run| {
            let is_apart = std::mem::take(&mut is_first) || run.follows_prose;
            let is_quoted = is_apart
                && run.cue != Cue::Final
                && run.rules.iter().all(is_given)
                && self.heads(&run.rules).is_subset(&changed);
            !self.is_whole_given(&run.rules) && !is_quoted
        });
        runs
    }

    fn is_whole_given(&self, version: &[usize]) -> bool {
        version.len() == self.given.len()
            && self.given.iter().all(|given| version.iter().any(|&rule| is_same(given, &self.rules[rule])))
    }

    fn heads(&self, version: &[usize]) -> FxHashSet<&str> {
        version.iter().map(|&rule| self.rules[rule].head.as_str()).collect()
    }

    fn holds(&self, version: &[usize], rule: usize) -> bool {
        version.iter().any(|&other| is_same(&self.rules[other], &self.rules[rule]))
    }

    fn uses(&self, version: &[usize], heads: &FxHashSet<&str>) -> bool {
        version.iter().flat_map(|&rule| &self.rules[rule].body).any(|word| heads.contains(word.name.as_str()))
    }

    /// Whether `later` could be a grammar of its own: it starts with the first head, and needs no earlier rule.
    fn restarts(&self, current: &[usize], later: &[usize]) -> bool {
        let earlier = &self.heads(current) - &self.heads(later);
        self.rules[current[0]].head == self.rules[later[0]].head
            && !self.uses(later, &earlier)
            && later.len() > 1
    }

    /// `later`, with the rules of `current` for the other heads that are still in use, all in their places.
    fn replaced(&self, current: &[usize], later: &[usize]) -> Version {
        let new = self.heads(later);
        let is_whole = new.is_disjoint(&self.heads(current));
        let mut kept = later.to_vec();
        let mut left: Version =
            current.iter().copied().filter(|&rule| !new.contains(self.rules[rule].head.as_str())).collect();
        let mut needed: FxHashSet<_> =
            (!is_whole).then(|| self.rules[current[0]].head.as_str()).into_iter().collect();
        let mut done = 0;
        while done < kept.len() {
            needed.extend(
                kept[done..].iter().flat_map(|&rule| &self.rules[rule].body).map(|word| word.name.as_str()),
            );
            done = kept.len();
            kept.extend(left.extract_if(.., |rule| needed.contains(self.rules[*rule].head.as_str())));
        }
        if kept.len() == later.len() {
            return kept;
        }
        let place =
            current.iter().position(|&rule| new.contains(self.rules[rule].head.as_str())).unwrap_or(0);
        let old =
            |part: &[usize]| part.iter().copied().filter(|rule| kept.contains(rule)).collect::<Version>();
        [old(&current[..place]), later.to_vec(), old(&current[place..])].concat()
    }
}
