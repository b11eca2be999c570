//! A CSV file in which cells can be replaced while every other byte stays. A CSV crate would quote it anew.

use std::collections::BTreeMap;
use std::ops::Range;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

const MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(crate) struct Sheet {
    /// The file as it came, except that UTF-16 is held as UTF-8.
    bytes: Vec<u8>,
    encoding: &'static Encoding,
    pub separator: u8,
    /// Without the blank lines.
    pub rows: Vec<Vec<Cell>>,
}

pub(crate) struct Cell {
    /// Unquoted and trimmed.
    pub text: String,
    /// Quotes included.
    span: Range<usize>,
    is_quoted: bool,
}

impl Sheet {
    pub fn read(bytes: Vec<u8>) -> Result<Self, String> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0]) {
            return Err("this is a workbook; download the gradebook as CSV".to_owned());
        }
        let encoding = encoding_of(&bytes);
        let (bytes, held) = if encoding == UTF_16LE || encoding == UTF_16BE {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            (text.ok_or("this is damaged UTF-16; download it again")?.into_owned().into_bytes(), UTF_8)
        } else {
            (bytes, encoding)
        };
        let start = if bytes.starts_with(MARK) { MARK.len() } else { 0 };
        let separator = separator_of(&bytes[start..]);
        let rows = rows(&bytes, start, separator, held)?;
        Ok(Self { bytes, encoding, separator, rows })
    }

    /// Empty where there is no such cell.
    pub fn text(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).and_then(|row| row.get(column)).map_or("", |cell| &cell.text)
    }

    pub fn header(&self) -> impl Iterator<Item = &str> {
        self.rows.first().into_iter().flatten().map(|cell| cell.text.as_str())
    }

    /// The file with numbers in one column, by row.
    pub fn with_numbers(&self, column: usize, numbers: &BTreeMap<usize, String>) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.bytes.len());
        let mut copied = 0;
        for (&row, number) in numbers {
            let Some((row, cell)) = self.rows.get(row).and_then(|row| Some((row, row.get(column)?))) else {
                continue;
            };
            let needs_quotes = cell.is_quoted
                || number.as_bytes().contains(&self.separator)
                || row.iter().all(|cell| cell.is_quoted || cell.text.is_empty());
            let quote = if needs_quotes { "\"" } else { "" };
            bytes.extend(&self.bytes[copied..cell.span.start]);
            bytes.extend(format!("{quote}{number}{quote}").bytes());
            copied = cell.span.end;
        }
        bytes.extend(&self.bytes[copied..]);
        let unit = match self.encoding {
            encoding if encoding == UTF_16LE => u16::to_le_bytes,
            encoding if encoding == UTF_16BE => u16::to_be_bytes,
            _ => return bytes,
        };
        String::from_utf8_lossy(&bytes).encode_utf16().flat_map(unit).collect()
    }
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => encoding,
        (_, [1..=255, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, Utf8Detection::Deny)
        }
    }
}

/// The commonest outside quotes in the header. A comma loses a tie, since it is also found in titles.
fn separator_of(bytes: &[u8]) -> u8 {
    let unquoted = bytes.split(|&byte| byte == b'"').step_by(2).flatten();
    let header: Vec<_> = unquoted.take_while(|byte| !matches!(byte, b'\n' | b'\r')).collect();
    let count = |separator: &u8| header.iter().filter(|&&byte| byte == separator).count();
    b",;\t".iter().copied().filter(|separator| count(separator) > 0).max_by_key(count).unwrap_or(b',')
}

fn rows(
    bytes: &[u8],
    mut at: usize,
    separator: u8,
    encoding: &'static Encoding,
) -> Result<Vec<Vec<Cell>>, String> {
    let mut rows = Vec::new();
    let mut row: Vec<Cell> = Vec::new();
    while at <= bytes.len() {
        let start = at;
        let is_quoted = bytes.get(at) == Some(&b'"');
        let mut text = Vec::new();
        // Each turn takes one quoted stretch, and a doubled quote starts the next.
        while is_quoted && bytes.get(at) == Some(&b'"') {
            let length = bytes[at + 1..].iter().position(|&byte| byte == b'"');
            let unclosed =
                || format!("a quote in row {} is never closed; download the file again", rows.len() + 1);
            let end = at + 1 + length.ok_or_else(unclosed)?;
            text.extend(&bytes[at + usize::from(at == start)..end]);
            at = end + 1;
        }
        let rest = bytes[at..].iter().take_while(|&&byte| ![separator, b'\n', b'\r'].contains(&byte)).count();
        text.extend(&bytes[at..at + rest]);
        at += rest;
        let text = encoding.decode_without_bom_handling(&text).0.trim().to_owned();
        row.push(Cell { text, span: start..at, is_quoted });
        if bytes.get(at) != Some(&separator) {
            rows.extend(
                Some(std::mem::take(&mut row)).filter(|row| row.iter().any(|cell| !cell.text.is_empty())),
            );
        }
        at += 1;
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_csv_reader_sees_only_the_replaced_cells_change() {
        let mut random = fastrand::Rng::with_seed(3);
        let parts = ["a", "é", "样", "\"", ",", ";", "\t", "\n", "\r\n", "\\", "1"];
        for _ in 0..300 {
            let separator = b",;\t"[random.usize(..3)];
            let mut cell = || (0..random.usize(..4)).map(|_| parts[random.usize(..parts.len())]).collect();
            let mut table: Vec<Vec<String>> = (0..4).map(|_| vec!["x".to_owned(), cell(), cell()]).collect();
            table[0] = vec!["h".to_owned(); 3];
            let style = if random.bool() { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
            let end = if random.bool() { csv::Terminator::CRLF } else { csv::Terminator::Any(b'\n') };
            let mut writer = csv::WriterBuilder::new()
                .delimiter(separator)
                .quote_style(style)
                .terminator(end)
                .from_writer(Vec::new());
            table.iter().for_each(|row| writer.write_record(row).unwrap());
            let bytes = writer.into_inner().unwrap();

            let sheet = Sheet::read(bytes.clone()).unwrap();
            assert_eq!(sheet.text(3, 1), table[3][1].trim());
            assert_eq!(sheet.with_numbers(1, &BTreeMap::new()), bytes);
            let (row, column) = (random.usize(1..4), random.usize(1..3));
            table[row][column] = "8,5".to_owned();
            let filled = sheet.with_numbers(column, &[(row, "8,5".to_owned())].into());
            let mut reader =
                csv::ReaderBuilder::new().delimiter(separator).has_headers(false).from_reader(&filled[..]);
            assert_eq!(reader.deserialize().collect::<Result<Vec<Vec<String>>, _>>().unwrap(), table);
        }
    }
}
