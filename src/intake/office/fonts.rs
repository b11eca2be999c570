//! The Symbol and Wingdings fonts, which draw ε, → and · in the places of ordinary characters.

const SYMBOL_CAPITALS: &str = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
const SYMBOL_SMALL: &str = "αβχδεφγηιϕκλμνοπθρστυϖωξψζ";

/// What `text` shows in `font`.
pub(super) fn shown(text: &str, font: &str) -> String {
    text.chars().map(|c| glyph(c, font)).collect()
}

fn glyph(c: char, font: &str) -> char {
    // Word moves these fonts' characters to a private area.
    let is_private = ('\u{F000}'..='\u{F0FF}').contains(&c);
    let Ok(code) = u8::try_from(u32::from(c) - if is_private { 0xF000 } else { 0 }) else { return c };
    if font.starts_with("Wingdings") {
        return match code {
            0xE0 | 0xE8 | 0xD8 | 0x22 => '→',
            0x6C | 0x9E | 0x9F | 0xA7 => '·',
            0xFC => '✓',
            0xFB => '✗',
            b' ' => ' ',
            _ => char::REPLACEMENT_CHARACTER,
        };
    }
    if font != "Symbol" && !is_private {
        return c;
    }
    match code {
        b'A'..=b'Z' => SYMBOL_CAPITALS.chars().nth(usize::from(code - b'A')).unwrap_or(c),
        b'a'..=b'z' => SYMBOL_SMALL.chars().nth(usize::from(code - b'a')).unwrap_or(c),
        0xAE | 0xE0 => '→',
        0xDE => '⇒',
        0xB7 | 0xD7 => '·',
        0xA2 => '\'',
        0xC6 => '∅',
        0xC8 => '∪',
        0xCE => '∈',
        0xBD | 0xE7 | 0xEA | 0xEF => '|',
        0xE1 => '⟨',
        0xF1 => '⟩',
        b'^' => '⊥',
        0x20..0x7F => char::from(code),
        _ => char::REPLACEMENT_CHARACTER,
    }
}
