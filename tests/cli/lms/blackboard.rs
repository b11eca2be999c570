use super::*;

const NO_TEXT: &str = "There is no student submission text data for this assignment.";
const NO_COMMENT: &str = "There are no student comments for this assignment.";

fn slip(who: &str, text: &str, comment: &str) -> String {
    format!(
        "Name: {who}\r\nAssignment: HW_2\r\nCurrent Grade: Needs Grading\r\n\r\nSubmission Field:\r\n{text}\r\n\r\n\
         Comments:\r\n{comment}\r\n\r\nFiles:\r\nNo files were attached to this submission.\r\n"
    )
}

#[test]
fn a_download_becomes_a_grade_file() {
    let typed = "<p>1a: |</p><p>FIRST(S) = { a }</p><p>2: |</p><p>FOLLOW(S) = { $ }</p>";
    let (scratch, run) = graded(&[
        ("HW_2_s_one_attempt_2025-03-01-09-00-00.txt", slip("Student One (s_one)", NO_TEXT, NO_COMMENT)),
        ("HW_2_s_one_attempt_2025-03-01-09-00-00_old.yaml", SLIP.to_owned()),
        ("HW_2_s_one_attempt_2025-03-01-23-59-00.txt", slip("Student One (s_one)", NO_TEXT, "Second try")),
        ("HW_2_s_one_attempt_2025-03-01-23-59-00_1a.txt", FIRST.to_owned()),
        ("HW_2_s_one_attempt_2025-03-01-23-59-00_2.txt", FOLLOW.to_owned()),
        ("HW_2_s_two_attempt_2025-03-02-00-01-00.txt", slip("Student Two (s_two)", typed, NO_COMMENT)),
        ("HW_2_s_three_attempt_2025-03-01-10-00-00_scan.pdf", PDF.to_owned()),
    ]);
    assert_eq!(scores(&scratch), "s_one=10 s_three=review s_two=7.5");
    assert_told(&run, &["s_one has 2 attempts", "09-00-00_old.yaml"]);
    let one = student(&scratch, "s_one");
    assert_eq!(
        [&one["name"], &one["submitted"], &one["earlier_attempts"][0], &one["comment"]],
        ["Student One", "2025-03-01T23:59:00", "2025-03-01T09:00:00", "Second try"]
    );
    assert_eq!(one["unplaced"], Value::Null);

    let column = "HW_2 [Total Pts: 10 Score] |2001";
    let gradebook = format!(
        "\u{FEFF}\"Last Name\"\t\"First Name\"\t\"Username\"\t\"Total [Total Pts: up to 10 Score] |2000\"\t\"{column}\"\r\n\
         \"One\"\t\"Stüdent\"\t\"S_ONE\"\t\"\"\t\"Needs Grading\"\r\n\
         \"Two\"\t\"样本\"\t\"s_two\"\t\t\r\n\
         \"Three\"\t\"Student\"\t\"s_three\"\t\"\"\t\"Needs Grading\"\r\n"
    );
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    scratch.write("gc.xls", utf16(&gradebook));
    scratch.ok(&["export", "reports", "gc.xls"]);
    let expected = gradebook.replacen("Needs Grading", "10", 1).replace("\t\t\r", "\t\t\"7.5\"\r");
    assert_eq!(std::fs::read(scratch.path("reports/blackboard-upload.xls")).unwrap(), utf16(&expected));
    // Rows match by username, and the column by the id in its header.
    let imported: Vec<_> =
        records(&expected, b'\t').iter().map(|row| format!("{}={}", row["Username"], row[column])).collect();
    assert_eq!(imported, ["S_ONE=10", "s_two=7.5", "s_three=Needs Grading"]);
}

#[test]
fn without_slips_the_title_is_what_all_names_share() {
    let (scratch, _) = graded(&[
        ("HW_2_a_one_attempt_2025-03-01-09-00-00_hw.yaml", RIGHT),
        ("HW_2_two_attempt_2025-03-01-09-00-00_hw.yaml", SLIP),
    ]);
    assert_eq!(scores(&scratch), "a_one=10 two=7.5");
}
