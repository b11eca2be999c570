//! The words and signs that courses use for the same things.

use serde::Deserialize;

use super::glyphs;

/// The `[notation]` table: a course's own further spellings.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(default)]
pub(crate) struct Spellings {
    first: Vec<String>,
    follow: Vec<String>,
    predict: Vec<String>,
    nullable: Vec<String>,
    shift: Vec<String>,
    reduce: Vec<String>,
    goto: Vec<String>,
    r#match: Vec<String>,
    accept: Vec<String>,
    error: Vec<String>,
    end: Vec<String>,
    epsilon: Vec<String>,
    dot: Vec<String>,
    arrow: Vec<String>,
}

/// All the spellings of one thing, longest first. ASCII letters match in either case.
#[derive(Clone, Debug)]
pub(crate) struct Term(Vec<String>);

impl Term {
    fn new(own: &[String], common: &str) -> Self {
        let own = own.iter().map(|word| glyphs::fold(word.trim()).into_owned());
        let mut words: Vec<_> = own.chain(common.split(' ').map(str::to_owned)).collect();
        words.retain(|word| !word.is_empty());
        words.sort_by_key(|word| std::cmp::Reverse(word.len()));
        Self(words)
    }

    /// A course may use a common spelling for the opposite action, and then its own use wins.
    fn without(mut self, taken: &[String]) -> Self {
        self.0.retain(|word| !taken.iter().any(|other| other.trim().eq_ignore_ascii_case(word)));
        self
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    pub fn is(&self, text: &str) -> bool {
        self.spellings().any(|word| word.eq_ignore_ascii_case(text))
    }

    /// What is left of `text` after each spelling that it starts with.
    pub fn rests<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        self.spellings().filter_map(move |word| strip_ignoring_case(text, word))
    }

    /// What is left of `text` after the longest spelling that it starts with.
    pub fn strip<'t>(&self, text: &'t str) -> Option<&'t str> {
        self.rests(text).next()
    }

    /// Like [`Self::strip`], but a word must not run on into more letters.
    pub fn strip_word<'t>(&self, text: &'t str) -> Option<&'t str> {
        let letter = |c: char| c.is_ascii_alphabetic();
        self.rests(text)
            .find(|rest| !(text[..text.len() - rest.len()].ends_with(letter) && rest.starts_with(letter)))
    }

    /// The text before and after the first spelling in it.
    pub fn split_once<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        text.char_indices().find_map(|(at, _)| Some((&text[..at], self.strip(&text[at..])?)))
    }

    /// Whether a spelling stands anywhere in `text` as a word of its own.
    pub fn occurs_in(&self, text: &str) -> bool {
        text.char_indices().any(|(at, c)| {
            let inside_word =
                c.is_ascii_alphabetic() && text[..at].ends_with(|c: char| c.is_ascii_alphabetic());
            !inside_word && self.strip_word(&text[at..]).is_some()
        })
    }
}

pub(crate) fn strip_ignoring_case<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The common spellings together with the course's own.
#[derive(Clone, Debug)]
pub(crate) struct Vocabulary {
    pub first: Term,
    pub follow: Term,
    pub predict: Term,
    pub nullable: Term,
    pub shift: Term,
    pub reduce: Term,
    pub goto: Term,
    pub r#match: Term,
    pub accept: Term,
    /// A blank cell, or the step at which a parser rejects.
    pub error: Term,
    pub end: Term,
    pub epsilon: Term,
    pub dot: Term,
    pub arrow: Term,
    pub closure: Term,
    pub empty_set: Term,
    pub yes: Term,
    pub no: Term,
}

impl Vocabulary {
    pub fn new(own: &Spellings) -> Self {
        Self {
            first: Term::new(
                &own.first,
                "first firsts fi primeros primero prim primeiro primeiros premier premiers",
            ),
            follow: Term::new(
                &own.follow,
                "follow follows fo siguientes siguiente sig seguinte seguintes suivant suivants",
            ),
            predict: Term::new(
                &own.predict,
                "predict prediction pred select selection first+ first⁺ director directors lookahead la guide \
                 guida predicción prediccion predição directores",
            ),
            nullable: Term::new(
                &own.nullable,
                "nullable nullables nullability null anulable anulables anulável annullabile",
            ),
            shift: Term::new(&own.shift, "shift sh s 移入 移进").without(&own.reduce),
            reduce: Term::new(&own.reduce, "reduce red re r 归约 规约").without(&own.shift),
            goto: Term::new(&own.goto, "goto go g δ"),
            r#match: Term::new(&own.r#match, "match matched pop consume remove scan advance terminal 匹配"),
            accept: Term::new(&own.accept, "accept accepted acc ac a halt success ok done ✓ ✔ 接受"),
            error: Term::new(&own.error, "error err reject rejected fail - -- --- — _ ∅ × ✗ n/a none 出错"),
            end: Term::new(&own.end, "$ $$ # EOF <EOF> $end eoi ⊥ ⊣ ¬"),
            epsilon: Term::new(
                &own.epsilon,
                "ε λ Λ eps epsilon <eps> <epsilon> lambda %empty empty <empty> '' \"\" ∈ € 空 空串",
            ),
            dot: Term::new(&own.dot, "· . ∘ ○ ° ⬤ ▸ ► ▶ ♦ ◆"),
            arrow: Term::new(&own.arrow, "→ -> --> ::= ⇒ => ==> := ⩴ —>"),
            closure: Term::new(&[], "closure clos cl c"),
            empty_set: Term::new(&[], "∅ φ ϕ Φ - — none"),
            yes: Term::new(&[], "yes y true t ja sí si sim oui 是 ✓ ✔"),
            no: Term::new(&[], "no n false f nein não non 否 不是 ✗ ✘ ×"),
        }
    }
}

impl Default for Vocabulary {
    fn default() -> Self {
        Self::new(&Spellings::default())
    }
}
