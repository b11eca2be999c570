use super::*;

/// The headers of the identifier, the grade and the maximum, and the word before a participant's number.
type Language = [&'static str; 4];
const ENGLISH: Language = ["Identifier", "Grade", "Maximum Grade", "Participant "];
const GERMAN: Language = ["ID", "Bewertung", "Bestwertung", "Teilnehmer/in"];

/// A grade that is blank, negative or above the maximum is skipped, and decimals follow the language.
fn import(upload: &str, [identifier, grade, maximum, prefix]: Language, mark: char) -> Vec<String> {
    let number = |text: &str| {
        assert!(text.chars().all(|c| c.is_ascii_digit() || c == mark), "{text}");
        text.replace(mark, ".").parse::<f64>().ok()
    };
    let imported = |row: BTreeMap<String, String>| {
        let grade = number(&row[grade]).filter(|&grade| grade <= number(&row[maximum]).unwrap())?;
        Some(format!("{}={grade}", &row[identifier][prefix.len()..]))
    };
    records(upload, b',').into_iter().filter_map(imported).collect()
}

/// Whom each feedback file reaches, and whose report it is.
fn feedback(scratch: &Scratch, authors: &[&str]) -> Vec<String> {
    let delivery = |(path, report): (String, String)| {
        let (folder, file) = path.split_once('/').unwrap();
        let parts: Vec<_> = folder.split('_').collect();
        assert_eq!((&parts[2..], file), (&["assignsubmission", "file", ""][..], "feedback.html"));
        let author = authors.iter().find(|id| scratch.read(&format!("reports/students/{id}.html")) == report);
        format!("{}<{}", parts[1], author.unwrap())
    };
    let mut deliveries: Vec<_> =
        unzip(scratch, "reports/moodle-feedback.zip").into_iter().map(delivery).collect();
    deliveries.sort();
    deliveries
}

#[test]
fn a_download_becomes_a_worksheet_and_feedback() {
    let markdown = "<!DOCTYPE html><html><body><p>## Question 1a</p><p>FIRST(S) = { a, b }</p>\
                    <p>## Question 2</p><p>FOLLOW(S) = { $ }</p></body></html>";
    let rich =
        "<h3>Question 1a</h3><p>FIRST(S) = { a, <s>c,</s> b }</p><h3>Question 2</h3><p>FOLLOW(S) = { $ }</p>";
    let (scratch, _) = graded(&[
        ("Student One_11_assignsubmission_file/1a.md", FIRST.as_bytes()),
        ("Student One_11_assignsubmission_file/src/2.md", FOLLOW.as_bytes()),
        ("Образец Два_12_assignsubmission_file_/work.zip", &zip(&[("work/answers.yaml", SLIP)])),
        ("Student Three_13_assignsubmission_file_my_scan.pdf", PDF.as_bytes()),
        ("Student Four_14_assignsubmission_onlinetext/onlinetext.html", markdown.as_bytes()),
        ("Student Five_15_assignsubmission_file_1a.md", FIRST.as_bytes()),
        (
            "Student Five_15_assignsubmission_onlinetext_onlinetext.html",
            b"<pre>2: |\n  FOLLOW(S) = { $ }</pre>",
        ),
        ("Student Six_16_assignsubmission_onlinetext_/onlinetext.html", rich.as_bytes()),
        (
            "Student Eight_18_assignsubmission_onlinetext/onlinetext.html",
            format!("<h2>Work</h2><pre>{RIGHT}</pre>").as_bytes(),
        ),
        ("Student Seven_17_assignsubmission_file/answers.bak", RIGHT.as_bytes()),
    ]);
    assert_eq!(scores(&scratch), "11=10 12=7.5 13=review 14=10 15=10 16=10 17=review 18=10");
    assert_eq!(student(&scratch, "12")["name"], "Образец Два");

    let worksheet = "\u{FEFF}ID,\"Vollständiger Name\",Status,Bewertung,Bestwertung,\"Zuletzt geändert (Bewertung)\",\"Feedback als Kommentar\"\n\
        Teilnehmer/in11,\"Student One\",Abgegeben,,\"10,00\",-,\"<p>a \"\"b\"\"\nc</p>\"\n\
        Teilnehmer/in12,\"Образец Два\",Abgegeben,,\"10,00\",-,\n\
        Teilnehmer/in13,\"Student Three\",Abgegeben,,\"10,00\",-,\n";
    scratch.write("worksheet.csv", worksheet);
    scratch.ok(&["export", "reports", "worksheet.csv"]);
    let upload = scratch.read("reports/moodle-upload.csv");
    assert_eq!(import(&upload, GERMAN, ','), ["11=10", "12=7.5"]);
    assert_eq!(upload, worksheet.replacen("en,,", "en,10,", 1).replacen("en,,", "en,\"7,5\",", 1));
    assert_eq!(feedback(&scratch, &["11", "12"]), ["11<11", "12<12"]);
}

#[test]
fn a_groups_number_never_reaches_the_student_who_shares_it() {
    let (scratch, _) = graded(&[
        ("Team A_31_assignsubmission_file/hw.yaml", SLIP),
        ("Default group_assignsubmission_file/hw.yaml", RIGHT),
        ("Team Gone_32_assignsubmission_file/hw.yaml", RIGHT),
    ]);
    let worksheet = "Identifier,Full name,Group,Grade,Maximum Grade,Grade can be changed,Last modified (grade)\n\
        Participant 11,Student One,Team A,,100.00,Yes,-\n\
        Participant 12,Student_Two,Team A,,100.00,Yes,-\n\
        Participant 13,Student Three,Team A,,100.00,No,-\n\
        Participant 31,Student Four,Default group,,100.00,Yes,-\n\
        Participant 32,Student Five,Team B,,100.00,Yes,-\n";
    scratch.write("worksheet.csv", worksheet);
    let run = scratch.ok(&["export", "reports", "worksheet.csv", "--scale"]);
    assert_eq!(
        import(&scratch.read("reports/moodle-upload.csv"), ENGLISH, '.'),
        ["11=75", "12=75", "31=100"]
    );
    assert_told(&run, &["13 (Student Three): the grade is locked", "32 (Team Gone)"]);
    assert_eq!(feedback(&scratch, &["31", "Default group"]), ["11<31", "12<31", "13<31", "31<Default group"]);
    assert_told(
        &scratch.run(&["export", "reports", "worksheet.csv", "--max", "120"]),
        &["skips a grade above 100"],
    );
}

#[test]
fn anonymous_marking_goes_by_the_participants_number() {
    let (scratch, _) = graded(&[
        ("Participant_11_assignsubmission_file/hw.yaml", RIGHT),
        ("Participant_12_assignsubmission_file/hw.yaml", SLIP),
    ]);
    assert_eq!(student(&scratch, "11")["name"], Value::Null);
    let worksheet = "Identifier,Grade,Maximum Grade,Last modified (grade)\nParticipant 12,,10.00,-\n";
    scratch.write("worksheet.csv", worksheet);
    scratch.ok(&["export", "reports", "worksheet.csv"]);
    assert_eq!(import(&scratch.read("reports/moodle-upload.csv"), ENGLISH, '.'), ["12=7.5"]);
}
