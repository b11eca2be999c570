use super::*;

const TEXT: &str = "<!DOCTYPE html>\n<html>\n<head>\n  <title>Problem 2: Student Four</title>\n</head>\n<body>\n\
    <h1>Problem 2: Student Four</h1>\n<div style=\"width: 600px\">\n  \
    <p>1a: |<br>&nbsp; FIRST(S) = { a, b }</p>\n<p>2: |</p>\n<p>&nbsp; FOLLOW(S) = { $ }</p>\n</div>\n</body>\n</html>";
const GRADEBOOK: &str = "\u{FEFF}Student,ID,SIS User ID,SIS Login ID,Section,Quiz (2000),Homework 2 (2001),Final Score\r\n\
    ,,,,,,Manual Posting,\r\n    Points Possible,,,,,5.00,20.00,(read only)\r\n\
    \"One, Student\",1001,S1,student1,A,4.00,,80.00\r\n\
    \"Two, Student\",1002,S2,student2,A,,3.00,\r\n\
    \"=Three, Student\",1003,S3,student3,A,,1.00,\r\n\
    \"Four, Student\",1004,S4,student4,A,,,\r\n\
    \"Five, Student\",1005,S5,student5,A,,EX,\r\n\
    \"Six, Student\",1006,S6,student6,A,,,\r\n";

fn download() -> (Scratch, Run) {
    graded(&[
        ("onestudent_1001_5001_1a-1.md", FIRST),
        ("onestudent_1001_5002_2-0b9f4c1e-7a31-4f0e-9c55-3d2a1b6e8f70.md", FOLLOW),
        ("样本二_LATE_1002_5003_solution-1.yaml", SLIP),
        ("threestudent_1003_5004_scan.pdf", PDF),
        ("fourstudent_1004_text.html", TEXT),
        ("team_1_1005_5005_hw_2_final.yaml", RIGHT),
        ("sevenstudent_1007_5006_answers.yaml", RIGHT),
        ("eightstudent_1008_link.html", "<a href=\"elsewhere\">"),
        ("__MACOSX/._onestudent_1001_5001_1a-1.md", "\0"),
        ("notes.txt", ""),
    ])
}

/// Students match by `ID`, the assignment by its number, and the last comma or dot is the decimal mark.
fn import(upload: &str, separator: u8) -> Vec<String> {
    let rows = records(upload, separator).into_iter().filter(|row| !row["ID"].is_empty());
    let grade = |row: BTreeMap<String, String>| {
        assert!(row.contains_key("Section"));
        let (_, grade) = row.iter().find(|(header, _)| header.ends_with("(2001)")).unwrap();
        let number = grade.replace(',', ".").parse::<f64>();
        format!("{}={}", row["ID"], number.map_or(grade.clone(), |number| number.to_string()))
    };
    rows.map(grade).collect()
}

#[test]
fn a_download_becomes_a_gradebook_and_feedback() {
    let (scratch, run) = download();
    assert_eq!(scores(&scratch), "1001=10 1002=7.5 1003=review 1004=10 1005=10 1007=10 1008=review");
    assert_told(&run, &["download from Canvas", "notes.txt is not marked"]);
    let late = student(&scratch, "1002");
    assert_eq!((&late["name"], &late["late"]), (&"样本二".into(), &true.into()));
    assert_eq!(student(&scratch, "1001")["late"], false);

    scratch.write("gradebook.csv", GRADEBOOK);
    let run = scratch.ok(&["export", "reports", "gradebook.csv", "--scale"]);
    let upload = scratch.read("reports/canvas-upload.csv");
    assert_eq!(import(&upload, b','), ["1001=20", "1002=15", "1003=1", "1004=20", "1005=EX", "1006="]);
    let expected = GRADEBOOK
        .replace("4.00,,", "4.00,20,")
        .replace(",3.00,", ",15,")
        .replace("student4,A,,", "student4,A,,20");
    assert_eq!(upload, expected);
    assert_eq!(scratch.read("gradebook.csv"), GRADEBOOK);
    assert_told(
        &run,
        &[
            "need review (1):\n  1003",
            "3.00 becomes 15",
            "excused",
            "alone (2):\n  1007",
            "unchanged (1):\n  1006",
        ],
    );

    // The first two numbers are the user and one of their attachments.
    let sent = unzip(&scratch, "reports/canvas-feedback.zip").into_iter().map(|(name, report)| {
        let numbers: Vec<u32> = name.split('_').filter_map(|word| word.parse().ok()).collect();
        assert_eq!(report, scratch.read(&format!("reports/students/{}.txt", numbers[0])));
        (numbers[0], numbers[1])
    });
    assert_eq!(
        Vec::from_iter(BTreeMap::from_iter(sent)),
        [(1001, 5001), (1002, 5003), (1005, 5005), (1007, 5006)]
    );
    assert_told(&run, &["only to a file in its download (1):\n  1004"]);
}

#[test]
fn an_export_asks_before_it_could_go_wrong() {
    let (scratch, _) = download();
    scratch.write("gradebook.csv", GRADEBOOK);
    scratch.write("reports/canvas-upload.csv", GRADEBOOK);
    scratch.write("other.csv", "OrgDefinedId,Homework 2 Points Grade,End-of-Line Indicator\n#1001,,#\n");
    scratch.write("torn.csv", &GRADEBOOK[..GRADEBOOK.find("Two").unwrap()]);
    let refusals = [
        ("gradebook.csv", "out of 20, and the exercise out of 10"),
        ("gradebook.csv --column Essay", "choose among `Quiz (2000)`, `Homework 2 (2001)`"),
        ("gradebook.csv --column ID", "says who a row is"),
        ("gradebook.csv --scale --out reports/results.json", "is read by the export"),
        ("reports/canvas-upload.csv --scale", "is read by the export"),
        ("other.csv", "from Brightspace, but the submissions from Canvas"),
        ("torn.csv", "row 5 is never closed"),
        ("hw.toml", "--lms"),
    ];
    for (arguments, message) in refusals {
        let run =
            scratch.run(&["export", "reports"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>());
        assert_eq!(run.code, 2, "{arguments}");
        assert_told(&run, &[message]);
    }
    assert_eq!(scratch.read("reports/canvas-upload.csv"), GRADEBOOK);

    scratch.write(
        "de.csv",
        "Student;ID;Section;Blatt (2001)\nPoints Possible;;;20,00\nTwo;1002;A;\nThree;1003;A;",
    );
    scratch.ok(&[
        "export",
        "reports/results.json",
        "de.csv",
        "--max",
        "10",
        "--provisional",
        "--out",
        "de.csv",
    ]);
    assert!(scratch.read("de.csv").ends_with("Two;1002;A;7,5\nThree;1003;A;0"));
    assert_eq!(import(&scratch.read("de.csv"), b';'), ["1002=7.5", "1003=0"]);
}

#[test]
fn anonymous_work_stays_anonymous() {
    let named = format!("name: Student One\n{RIGHT}");
    let (scratch, _) =
        graded(&[("anon_aB3x9_5001_hw.yaml", named.as_str()), ("LATE_anon_1002_5002_hw.yaml", SLIP)]);
    assert_eq!(scores(&scratch), "1002=7.5 aB3x9=10");
    assert!(!scratch.read("reports/results.json").contains("Student One"));
    scratch.write("gradebook.csv", GRADEBOOK);
    scratch.ok(&["export", "reports", "gradebook.csv", "--scale"]);
    assert_eq!(scratch.read("reports/canvas-upload.csv"), GRADEBOOK);
    let names: Vec<_> = unzip(&scratch, "reports/canvas-feedback.zip").into_keys().collect();
    assert_eq!(names, ["anon_1002_5002_feedback.txt", "anon_aB3x9_5001_feedback.txt"]);
}

#[test]
fn a_roster_settles_a_number_in_a_name() {
    let (scratch, run) = graded(&[("room_101_1001_5001_hw.yaml", RIGHT), ("other_1009_5002_hw.yaml", SLIP)]);
    assert_told(&run, &["taken for student 101, but may be 1001's"]);
    scratch.write("gradebook.csv", GRADEBOOK);
    let run = grade(&scratch, "download.zip", &["--roster", "gradebook.csv"]);
    assert_eq!(scores(&scratch), "1001=10 1009=7.5");
    assert_told(
        &run,
        &["handed in nothing (5): 1002 (Two, Student);", "nobody on the roster (1): 1009 (other)"],
    );
}
