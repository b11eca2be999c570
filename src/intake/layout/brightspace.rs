//! Brightspace: `USER-ASSIGNMENT - NAME - Mar 1, 2025 1159 PM`, as a folder or followed by ` - FILE`.

use super::{Label, Receipt, is_number, timestamp};

/// The list of submissions that Brightspace adds to a download.
pub(super) const INDEX: &str = "index.html";

/// How the months begin in English, French, Spanish, Portuguese, German and Dutch.
const MONTHS: [&str; 12] = [
    "jan ene",
    "feb fév fev",
    "mar mär mrt maa",
    "apr avr abr",
    "may mai mei",
    "jun juin",
    "jul juil",
    "aug aoû aou ago",
    "sep set",
    "oct okt out",
    "nov",
    "dec déc dic dez",
];

pub(super) fn label(name: &str) -> Option<Label> {
    // The space before a dash comes and goes, and a hyphen within a name has none after it.
    let fields: Vec<_> = name.split("- ").collect();
    let (id, assignment) = fields.first()?.trim_end().split_once('-')?;
    if !is_number(id) || !is_number(assignment) {
        return None;
    }
    let date =
        (2..fields.len()).find(|&at| numbers(fields[at]).count() > 2 && numbers(fields[at]).any(is_year))?;
    let is_student_number =
        |field: &&str| !field.contains(' ') && field.contains(|c: char| c.is_ascii_digit());
    let (number, name): (Vec<_>, Vec<_>) =
        fields[1..date].iter().map(|field| field.trim()).partition(is_student_number);
    let written = fields[date].trim();
    let receipt = Receipt {
        submitted: Some(time(written).unwrap_or_else(|| written.to_owned())),
        student_number: number.first().map(|&number| number.to_owned()),
        ..Receipt::default()
    };
    let file = fields[date + 1..].join("- ");
    Some(Label { id: id.to_owned(), name: Some(name.join(" ")), file, receipt, ..Label::default() })
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty())
}

fn is_year(number: &str) -> bool {
    number.len() == 4 && number.starts_with("20")
}

/// `None` for `3-4-2025`, which is two different days.
fn time(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let all: Vec<_> = numbers(&text).collect();
    let (year, month, day, clock) = match all.as_slice() {
        [year, month, day, clock @ ..] if is_year(year) => (year, month.parse().ok()?, day, clock),
        [day, year, clock @ ..] if is_year(year) => (year, month(&text)?, day, clock),
        _ => return None,
    };
    let (hour, minute): (u32, u32) = match clock {
        [joined] => joined.parse().ok().map(|joined: u32| (joined / 100, joined % 100))?,
        [hour, minute] => (hour.parse().ok()?, minute.parse().ok()?),
        _ => return None,
    };
    let half: String =
        text.rsplit(|c: char| c.is_ascii_digit()).next()?.matches(char::is_alphabetic).collect();
    let has_words = text.contains(char::is_alphabetic);
    let hour = match half.as_str() {
        "am" => hour % 12,
        "pm" => hour % 12 + 12,
        // A word in a date that starts with its year may be another language's "PM".
        "" if !(has_words && is_year(all[0])) => hour,
        _ => return None,
    };
    timestamp([year.parse().ok()?, month, day.parse().ok()?, hour, minute, 0])
}

/// The last such word, since a weekday comes first and "mardi" is not March.
fn month(text: &str) -> Option<u32> {
    let of_word = |word: &str| {
        (1..).zip(MONTHS).find(|(_, starts)| starts.split(' ').any(|start| word.starts_with(start)))
    };
    text.rsplit(|c: char| !c.is_alphabetic()).find_map(of_word).map(|(month, _)| month)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_or_left_alone() {
        let samples = [
            ("Mar 1, 2025 1159 PM", Some("2025-03-01T23:59:00")),
            ("Mar 1, 2025 12_05 AM", Some("2025-03-01T00:05:00")),
            ("Sep 24, 2024 926\u{202F}PM", Some("2024-09-24T21:26:00")),
            ("01 December, 2025 12:30 PM", Some("2025-12-01T12:30:00")),
            ("mardi 8 juillet 2025 20 h 25", Some("2025-07-08T20:25:00")),
            ("3 de abril de 2025 2025", Some("2025-04-03T20:25:00")),
            ("2025-03-01 0905", Some("2025-03-01T09:05:00")),
            ("3-4-2025 1159 PM", None),
            ("2025年3月1日 下午 1159", None),
        ];
        for (text, expected) in samples {
            assert_eq!(time(text).as_deref(), expected, "{text}");
        }
    }
}
