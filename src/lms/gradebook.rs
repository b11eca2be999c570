//! Where each system's gradebook keeps its students, its grades and their maximum.

use super::roll::{Member, Roll};
use super::sheet::Sheet;
use crate::intake::Lms;

/// Moodle and Blackboard write their headers in the user's language.
const GRADE: &str = "Grade|Bewertung|Note|Calificación|Nota|Valutazione|Cijfer|Ocena|Betyg|Karakter|Arvosana|Оценка|成绩|成績|評点|성적";
const GROUP: &str = "Group|Gruppe|Groupe|Grupo|Gruppo|Groep|Grupa|Grupp|Ryhmä|Группа|小组|群組|グループ|그룹";
const FULL_NAME: &str =
    "Full name|Vollständiger Name|Nom complet|Nombre completo|Nome completo|Volledige naam";
const USERNAME: &str =
    "Username|Benutzername|Nom d'utilisateur|Nombre de usuario|Nome do usuário|Gebruikersnaam|用户名";
const POINTS_GRADE: &str = " Points Grade";

pub(crate) struct Gradebook {
    pub lms: Lms,
    pub sheet: Sheet,
}

fn find(sheet: &Sheet, titles: &str) -> Option<usize> {
    sheet.header().position(|header| titles.split('|').any(|title| title.eq_ignore_ascii_case(header)))
}

/// Tells the system by the header.
pub(crate) fn recognise(sheet: &Sheet) -> Option<Lms> {
    let has = |titles| find(sheet, titles).is_some();
    if has("OrgDefinedId|End-of-Line Indicator") || sheet.header().any(|header| header.contains(POINTS_GRADE))
    {
        Some(Lms::Brightspace)
    } else if sheet.header().any(|header| title(Lms::Blackboard, header).is_some()) {
        Some(Lms::Blackboard)
    } else if has("ID") && has("Student|LastName") && has("Section|SIS Login ID") {
        Some(Lms::Canvas)
    } else {
        (has("Last modified (grade)") || has_participants(sheet)).then_some(Lms::Moodle)
    }
}

/// In any language, Moodle's rows start with one word and a number.
fn has_participants(sheet: &Sheet) -> bool {
    let word = participant(sheet.text(1, 0)).0;
    let is_participant =
        |row| matches!(participant(sheet.text(row, 0)), (own, id) if own == word && !id.is_empty());
    !word.is_empty() && sheet.header().count() > 5 && (1..sheet.rows.len()).all(is_participant)
}

fn participant(identifier: &str) -> (&str, &str) {
    identifier.split_at(identifier.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// The assignment that a column of grades belongs to.
fn title(lms: Lms, header: &str) -> Option<&str> {
    let before_number = |text: &'_ str, mark| {
        let (title, number) = text.rsplit_once(mark)?;
        number.parse::<u64>().ok().map(|_| title.len())
    };
    let length = match lms {
        Lms::Canvas => before_number(header.strip_suffix(')')?, '(')?,
        Lms::Moodle => GRADE.split('|').any(|grade| grade == header).then_some(header.len())?,
        Lms::Blackboard => before_number(header, '|').map(|end| header[..end].rfind('[').unwrap_or(end))?,
        Lms::Brightspace => header.find(POINTS_GRADE)?,
    };
    Some(header[..length].trim())
}

/// The last comma or dot is the decimal mark.
pub(super) fn number(text: &str) -> Option<f64> {
    let (whole, fraction) = text.rsplit_once([',', '.']).unwrap_or((text, "0"));
    let digits = format!("{}.{fraction}", whole.replace([',', '.', ' ', '\u{A0}', '\u{202F}'], ""));
    digits.parse().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit()))
}

impl Gradebook {
    /// The column that `wanted` names; or else the only one of grades, or the one titled as the exercise is.
    pub fn column(&self, wanted: Option<&str>, exercise: &str) -> Result<usize, String> {
        let headers: Vec<_> = self.sheet.header().collect();
        let titles: Vec<_> =
            headers.iter().map(|header| title(self.lms, header).map(str::to_lowercase)).collect();
        let only = |fits: &dyn Fn(usize) -> bool| {
            let mut fitting = (0..headers.len()).filter(|&column| fits(column));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        let name = wanted.unwrap_or(exercise).trim().to_lowercase();
        let titled = only(&|column| titles[column].as_ref() == Some(&name));
        let found = match wanted {
            Some(wanted) => only(&|column| headers[column] == wanted.trim()).or(titled).or_else(|| {
                only(&|column| titles[column].is_some() && headers[column].to_lowercase().contains(&name))
            }),
            // Blackboard's totals are "up to" some points.
            None => titled.or_else(|| {
                only(&|column| titles[column].is_some() && !headers[column].contains(": up to "))
            }),
        };
        let graded: Vec<_> = headers
            .iter()
            .zip(&titles)
            .filter(|(_, title)| title.is_some())
            .map(|(header, _)| *header)
            .collect();
        let choices = if graded.is_empty() { headers.join("`, `") } else { graded.join("`, `") };
        match (found, wanted) {
            (Some(column), _) if self.id_columns().contains(&column) => {
                Err(format!("`{}` says who a row is; give `--column` a column of grades", headers[column]))
            }
            (Some(column), _) => Ok(column),
            (None, Some(wanted)) => {
                Err(format!("`{wanted}` is not the name of one column; choose among `{choices}`"))
            }
            (None, None) => Err(format!(
                "it is not clear which column is for {exercise}; give `--column` one of `{choices}`"
            )),
        }
    }

    /// The column's maximum, as the file writes it.
    pub(super) fn maximum(&self, column: usize) -> Option<&str> {
        let sheet = &self.sheet;
        let is_numeral = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',');
        let numeral = |text| str::split(text, |c| !is_numeral(c)).find(|part| !part.is_empty());
        let text = match self.lms {
            Lms::Canvas => {
                // Rows that are no student's stand under the header, and "Points Possible" is one.
                let id = find(sheet, "ID")?;
                let rows = (1..sheet.rows.len()).take_while(|&row| sheet.text(row, id).is_empty());
                rows.map(|row| sheet.text(row, column)).find(|text| number(text).is_some())
            }
            Lms::Moodle => Some(sheet.text(1, find(sheet, "Maximum Grade").unwrap_or(column + 1))),
            Lms::Blackboard => numeral(sheet.text(0, column).rsplit_once('[')?.1),
            Lms::Brightspace => numeral(sheet.text(0, column).split_once("MaxPoints:")?.1),
        };
        text.filter(|text| number(text).is_some())
    }

    /// As the maximum has it, or failing that the other numbers.
    pub(super) fn has_decimal_comma(&self, column: usize) -> bool {
        let rows = self.sheet.rows.iter().skip(1);
        let cells = rows
            .clone()
            .filter_map(|row| row.get(column))
            .chain(rows.flatten())
            .map(|cell| cell.text.as_str());
        let has_comma = |text: &str| {
            let at = text.rfind([',', '.'])?;
            (number(text).is_some() && text.len() - at != ".000".len()).then(|| text[at..].starts_with(','))
        };
        self.maximum(column)
            .into_iter()
            .chain(cells)
            .find_map(has_comma)
            .unwrap_or(self.sheet.separator == b';')
    }

    /// Why the system would not take a number in this cell, or would lose something by it.
    pub(super) fn objection(&self, row: usize, column: usize) -> Option<&'static str> {
        let is_locked =
            find(&self.sheet, "Grade can be changed").is_some_and(|at| self.sheet.text(row, at) == "No");
        match self.sheet.text(row, column) {
            _ if self.sheet.rows[row].len() <= column => Some("the row is too short"),
            _ if is_locked => Some("the grade is locked"),
            "EX" | "Exempt" => Some("the student is excused"),
            "N/A" => Some("it is not assigned to the student"),
            _ => None,
        }
    }

    /// Whether Moodle wants the labels of a scale.
    pub(super) fn has_scale(&self) -> bool {
        self.lms == Lms::Moodle && find(&self.sheet, "Scale").is_some()
    }

    /// The system's own id comes first.
    fn id_columns(&self) -> Vec<usize> {
        let find = |titles| find(&self.sheet, titles);
        let columns = match self.lms {
            Lms::Canvas => vec![find("ID"), find("SIS User ID"), find("SIS Login ID")],
            Lms::Moodle => {
                vec![find("Identifier").or(Some(0)), find("ID number"), find("Email address"), find(USERNAME)]
            }
            // In any language it follows the last and first names.
            Lms::Blackboard => {
                vec![find(USERNAME).or(Some(if self.is_named() { 2 } else { 0 })), find("Student ID")]
            }
            Lms::Brightspace => vec![find("OrgDefinedId"), find("Username"), find("Email")],
        };
        columns.into_iter().flatten().collect()
    }

    fn is_named(&self) -> bool {
        self.sheet.header().take(3).filter(|header| title(self.lms, header).is_none()).count() == 3
    }

    pub fn roll(&self) -> Roll {
        let sheet = &self.sheet;
        let is_moodle = self.lms == Lms::Moodle;
        let is_known_language = find(sheet, GRADE).is_some();
        let ids = self.id_columns();
        let group = find(sheet, GROUP).filter(|_| is_moodle);
        let names: Vec<_> = match self.lms {
            Lms::Moodle if find(sheet, "Identifier").is_some() => {
                find(sheet, FULL_NAME).into_iter().collect()
            }
            Lms::Moodle => vec![find(sheet, FULL_NAME).unwrap_or(1)],
            _ => ["Student", "FirstName|First Name", "LastName|Last Name"]
                .iter()
                .filter_map(|titles| find(sheet, titles))
                .collect(),
        };
        let member = |row| {
            let key = |(place, &column): (usize, &usize)| match sheet.text(row, column) {
                text if is_moodle && place == 0 => participant(text).1.to_owned(),
                text => text.trim_start_matches('#').to_owned(),
            };
            Member {
                row,
                ids: ids.iter().enumerate().map(key).collect(),
                name: names.iter().map(|&column| sheet.text(row, column)).collect::<Vec<_>>().join(" "),
                group: group.map_or("", |column| sheet.text(row, column)).to_owned(),
            }
        };
        let members = (1..sheet.rows.len()).map(member).filter(|member| !member.id().is_empty()).collect();
        Roll {
            lms: Some(self.lms),
            members,
            may_have_groups: is_moodle && (group.is_some() || !is_known_language),
        }
    }
}
