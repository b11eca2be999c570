//! Bytes to text with `\n` line ends, whatever the encoding.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1253};

/// A code page is guessed from the start of a file.
const SAMPLE: usize = 1 << 16;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("this is not a text file; save it as plain text in UTF-8")]
pub(crate) struct NotText;

pub(crate) fn decode(bytes: &[u8]) -> Result<String, NotText> {
    let text = match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => str::from_utf8(bytes).map_or_else(|_| legacy(bytes), Cow::Borrowed),
    };
    // Old editors end a file with Ctrl-Z, and some pad it.
    let text = text.trim_end_matches(['\u{1A}', '\0']);
    let controls = text.bytes().filter(|byte| matches!(byte, 0..=8 | 14..=26 | 28..=31)).count();
    if controls > 0 && (text.contains('\0') || controls * 50 > text.len()) {
        return Err(NotText);
    }
    if text.bytes().all(|byte| !matches!(byte, b'\r' | 0x0B | 0x0C | 0x85 | 0xA8 | 0xA9)) {
        return Ok(text.to_owned());
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    Ok(text.replace(['\r', '\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'], "\n"))
}

/// Text that is mostly ASCII has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(256)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |many: usize, few: usize| many * 4 > start.len() && few * 8 < many;
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, offset)| mostly(zeros(offset), zeros(1 - offset)))
        .map(|(encoding, _)| encoding)
}

/// A detector knows languages, but an answer is mostly ASCII with a few ε, → and ·. So a code page that makes
/// more of those than the detector's choice is preferred.
fn legacy(bytes: &[u8]) -> Cow<'_, str> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let damaged = String::from_utf8_lossy(sample);
    let strays = damaged.matches(char::REPLACEMENT_CHARACTER).count();
    let sound = damaged.chars().filter(|c| !c.is_ascii()).count() - strays;
    if damaged.matches(is_notation).count() > strays || sound > 3 * strays {
        return String::from_utf8_lossy(bytes);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    let candidates = [BIG5, EUC_KR, SHIFT_JIS, GBK, WINDOWS_1253, WINDOWS_1252, guess];
    let score =
        |encoding: &&'static Encoding| notation_count(&encoding.decode_without_bom_handling(sample).0);
    candidates.into_iter().max_by_key(score).unwrap_or(guess).decode_without_bom_handling(bytes).0
}

fn is_notation(c: char) -> bool {
    "ελ→⇒·•・‧’‘′“”∪∅⊥–\u{A0}，：（）｛｝＝｜＄".contains(c)
}

/// Signs among other non-ASCII characters are as likely to be a misreading of those. So is a Greek letter in a
/// Latin word: `Zoë` is not `Zoλ`.
fn notation_count(text: &str) -> usize {
    let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    let is_mixed = |word: &str| word.contains(['ε', 'λ']) && word.contains(|c: char| c.is_ascii_lowercase());
    let runs = words.filter(|word| !is_mixed(word)).flat_map(|word| word.split(|c: char| c.is_ascii()));
    runs.filter(|run| run.chars().all(is_notation)).map(|run| run.chars().count()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "A → ε\nB → a·b\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let saved = [
            format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            [&[0xFF, 0xFE], &little[..]].concat(),
            [&[0xFE, 0xFF], &big[..]].concat(),
            little,
            big,
            GBK.encode(text).0.into_owned(),
            EUC_KR.encode(text).0.into_owned(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).as_deref(), Ok(text), "{bytes:?}");
        }
    }

    #[test]
    fn a_lone_sign_or_the_language_settles_the_code_page() {
        let samples = [
            (WINDOWS_1253, "FIRST(A) = { ε }"),
            (WINDOWS_1252, "E’ -> a · b"),
            (SHIFT_JIS, "A → ε"),
            (GBK, "状态 动作 移入 规约 接受"),
        ];
        for (encoding, text) in samples {
            assert_eq!(decode(&encoding.encode(text).0).as_deref(), Ok(text));
        }
    }

    #[test]
    fn random_bytes_are_refused() {
        let mut random = fastrand::Rng::with_seed(1);
        let junk: Vec<u8> = (0..2000).map(|_| random.u8(..)).collect();
        assert_eq!(decode(&junk), Err(NotText));
    }
}
