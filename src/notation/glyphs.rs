//! One spelling for each of the characters that keyboards, editors and fonts offer in several.

use std::borrow::Cow;

/// Folds look-alike characters. Symbol names and answers both pass through here, so they agree.
pub(crate) fn fold(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let mut folded = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{200B}'..='\u{200F}'
            | '\u{2060}'..='\u{2064}'
            | '\u{FEFF}'
            | '\u{AD}'
            | '\u{FE0E}'
            | '\u{FE0F}' => {}
            '″' => folded.push_str("''"),
            _ => folded.push(fold_char(c)),
        }
    }
    Cow::Owned(folded)
}

fn fold_char(c: char) -> char {
    let shifted = |from: char, to: char| char::from_u32(c as u32 - from as u32 + to as u32).unwrap_or(c);
    match c {
        '’' | '‘' | '′' | '´' | 'ʼ' | 'ʹ' | '‛' => '\'',
        '“' | '”' | '„' => '"',
        'ϵ' | 'ɛ' | 'Ɛ' | 'є' | 'Є' | 'ԑ' | 'ℇ' | 'ℰ' | '𝜀' | '𝜖' | '𝛆' | '𝛜' | '𝜺' | '𝝐' => {
            'ε'
        }
        '𝜆' => 'λ',
        '•' | '∙' | '⋅' | '●' | '・' | '･' | '‧' | '▪' | '■' | '◦' | '⦁' | '\u{387}' | '\u{F0B7}' => {
            '·'
        }
        '⟶' | '➔' | '➝' | '➞' | '➜' | '⭢' | '🡒' | '🡪' | '↦' | '￫' | '\u{F0E0}' | '\u{F0AE}' => {
            '→'
        }
        '⟹' => '⇒',
        '−' | '–' | '‐' | '‑' => '-',
        '∗' | '⁎' => '*',
        '∣' | '¦' | 'ǀ' => '|',
        '〈' | '\u{2329}' | '‹' => '⟨',
        '〉' | '\u{232A}' | '›' => '⟩',
        '、' => ',',
        '。' => '.',
        '【' => '[',
        '】' => ']',
        'Ø' | 'ø' | '⌀' => '∅',
        '⋃' => '∪',
        'ℎ' => 'h',
        '₀'..='₉' => shifted('₀', '0'),
        '！'..='～' => shifted('！', '!'),
        // Word's equations set letters in the mathematical alphabets, 52 to each.
        '𝐀'..='𝚣' => match ((c as u32 - '𝐀' as u32) % 52) as u8 {
            upper @ 0..26 => char::from(b'A' + upper),
            lower => char::from(b'a' + lower - 26),
        },
        '𝟎'..='𝟿' => char::from(b'0' + ((c as u32 - '𝟎' as u32) % 10) as u8),
        _ if c.is_whitespace() && !c.is_ascii() => ' ',
        _ => c,
    }
}

/// The text before a ` // ` remark. After a closing bracket the space may be left out.
pub(crate) fn without_remark(text: &str) -> &str {
    let starts_remark = |&(at, _): &(usize, &str)| {
        let (before, after) = (&text[..at], &text[at + 2..]);
        let quoted = before.ends_with(['\'', '"']) && after.starts_with(['\'', '"']);
        !quoted && (before.is_empty() || before.ends_with([' ', '\t', '}', ']']))
    };
    text.match_indices("//").find(starts_remark).map_or(text, |(at, _)| text[..at].trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn look_alikes_fold_to_one_spelling() {
        assert_eq!(fold("Ｅ’\u{A0}⟶ 𝑇 • ϵ，I₁₂\u{200B}"), "E' → T · ε,I12");
    }

    #[test]
    fn a_remark_needs_a_space_or_a_bracket_before_it() {
        assert_eq!(without_remark("A -> b // why"), "A -> b");
        assert_eq!(without_remark("{a}//why"), "{a}");
        assert_eq!(without_remark("A -> b '//' c"), "A -> b '//' c");
        assert_eq!(without_remark("a//b"), "a//b");
    }
}
