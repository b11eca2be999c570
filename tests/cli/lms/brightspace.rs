use super::*;

const COLUMN: &str = "Homework 2 Points Grade <Numeric MaxPoints:10 Weight:5>";

/// Rows match by `OrgDefinedId`, and end in `#`.
fn import(upload: &[u8]) -> Vec<String> {
    let grade = |row: BTreeMap<String, String>| {
        assert_eq!(row["End-of-Line Indicator"], "#");
        format!("{}={}", row["OrgDefinedId"], row[COLUMN])
    };
    records(&String::from_utf8_lossy(upload), b',').into_iter().map(grade).collect()
}

#[test]
fn a_download_becomes_a_grade_file() {
    let (scratch, run) = graded(&[
        ("1001-2001 - Stüdent One-Sample - Mar 1, 2025 1205 PM/hw.yaml", RIGHT),
        ("1001-2001 - Stüdent One-Sample - Mar 1, 2025 959 AM/hw.yaml", SLIP),
        ("1001-2001 - Stüdent One-Sample - Feb 28, 2025 1159 PM/hw.yaml", SLIP),
        ("1002-2001 - Student Two- Mar 1, 2025 11_59 PM - 1a.md", "FIRST(S) = { a }"),
        ("1002-2001 - Student Two- Mar 1, 2025 11_59 PM - 2.md", FOLLOW),
        ("1003-2001 - A003 - Student Twin - Mar 1, 2025 800 AM/hw - final.yaml", RIGHT),
        ("1004-2001 - Student Twin - Mar 1, 2025 800 AM/hw.yaml", SLIP),
        ("1005-2001 - Student Five - 3-4-2025 800 AM/hw.yaml", SLIP),
        ("1005-2001 - Student Five - 4-3-2025 800 AM/hw.yaml", RIGHT),
        ("index.html", "<html></html>"),
    ]);
    assert_eq!(scores(&scratch), "1001=10 1002=7.5 1003=10 1004=7.5 1005=review");
    assert_told(&run, &["1001 has 3 attempts", "1005 has 2 attempts whose dates cannot be read"]);
    assert!(!run.stderr.contains("index.html is"));
    assert_eq!(student(&scratch, "1002")["submitted"], "2025-03-01T23:59:00");

    // Student Two's OrgDefinedId is the number that the download gives to Student One.
    let gradebook = format!(
        "OrgDefinedId,Last Name,First Name,Quiz Points Grade,{COLUMN},End-of-Line Indicator\r\n\
         #A001,One-Sample,Stüdent,1,,#\r\n#1001,Two,Student,2,,#\r\n#A003,Twin,Student,3,,#\r\n#A004,Twin,Student,4,,#\r\n"
    );
    let legacy = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    scratch.write("grades.csv", legacy(&gradebook));
    let run = scratch.ok(&["export", "reports", "grades.csv"]);
    let upload = std::fs::read(scratch.path("reports/brightspace-upload.csv")).unwrap();
    assert_eq!(import(&upload), ["#A001=10", "#1001=7.5", "#A003=10", "#A004="]);
    assert_eq!(
        upload,
        legacy(&gradebook.replace("1,,", "1,10,").replace("2,,", "2,7.5,").replace("3,,", "3,10,"))
    );
    assert_told(&run, &["1004 (Student Twin)"]);

    // Without names, one number that fits may be an accident.
    let nameless = |rows: &str| {
        scratch.write("grades.csv", format!("OrgDefinedId,{COLUMN},End-of-Line Indicator\n{rows}"));
        let run = scratch.ok(&["export", "reports", "grades.csv"]);
        (import(scratch.read("reports/brightspace-upload.csv").as_bytes()).join(" "), run)
    };
    let (grades, run) = nameless("#1001,,#\n#77,,#\n");
    assert_eq!(grades, "#1001= #77=");
    assert_told(&run, &["with first and last names"]);
    let (grades, run) = nameless("#1001,,#\n#1002,,#\n#1004,,#\n");
    assert_eq!(grades, "#1001=10 #1002=7.5 #1004=7.5");
    assert_told(&run, &["Check a few"]);
}
