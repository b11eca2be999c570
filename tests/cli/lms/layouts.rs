use super::*;

fn ids_of(names: &[&str]) -> String {
    let scratch = course();
    scratch.write("class.zip", zip(&names.iter().map(|&name| (name, RIGHT)).collect::<Vec<_>>()));
    grade(&scratch, "class.zip", &[]);
    scores(&scratch).replace("=10", "").replace("=review", "")
}

#[test]
fn a_plain_class_keeps_its_ids() {
    let classes: [&[&str]; 8] = [
        &["one_1001_2025_hw", "two_1002_2025_hw"],
        &["one_2025_1001_hw", "two_2025_1002_hw"],
        &["cs_143_1001_one", "cs_143_1002_two"],
        &["one_1001_1_hw", "two_1002_2_hw"],
        &["section_101_1001_one", "section_102_1002_two"],
        &["One_1001_5001_hw", "Two_1002_5002_hw"],
        &["1001", "one_1002_5002_hw"],
        &["1001-2 - Sample", "anon_one", "one_attempt_2"],
    ];
    for ids in classes {
        let names: Vec<_> = ids.iter().map(|id| format!("{id}.yaml")).collect();
        assert_eq!(ids_of(&names.iter().map(String::as_str).collect::<Vec<_>>()), ids.join(" "));
    }
}

#[test]
fn a_flag_overrides_the_guess() {
    let (scratch, run) = graded(&[("One_1001_5001_hw.yaml", RIGHT), ("Two_1002_5002_hw.yaml", SLIP)]);
    assert_told(&run, &["add `--layout canvas`"]);
    grade(&scratch, "download.zip", &["--layout", "canvas"]);
    assert_eq!(scores(&scratch), "1001=10 1002=7.5");
    scratch.write("class/one_1001_5001_hw.yaml", RIGHT);
    grade(&scratch, "class", &["--layout", "plain"]);
    assert_eq!(scores(&scratch), "one_1001_5001_hw=10");
}

#[test]
fn a_folder_round_the_class_is_looked_through_but_not_one_student() {
    assert_eq!(ids_of(&["hw2/one.yaml", "hw2/two/answers.yaml", "__MACOSX/hw2/._one.yaml"]), "one two");
    assert_eq!(ids_of(&["class/1.yaml", "class/2.yaml"]), "1 2");
    assert_eq!(ids_of(&["hw2/one_1001_5001_hw.yaml", "hw2/two_1002_5002_hw.yaml"]), "1001 1002");
    assert_eq!(ids_of(&["One_11_assignsubmission_file/a.yaml", "One_11_assignsubmission_file/b.yaml"]), "11");
    assert_eq!(ids_of(&["one/1a.yaml", "one/2.yaml"]), "one");
    assert_eq!(ids_of(&["one/answers.yaml"]), "one");
    assert_eq!(ids_of(&["1001/answers.yaml", "1001/notes.yaml"]), "1001");
}

#[test]
fn work_added_to_a_download_is_marked_under_its_number() {
    assert_eq!(ids_of(&["one_1001_5001_hw.yaml", "two_1002_5002_hw.yaml", "1003.yaml"]), "1001 1002 1003");
}

#[test]
fn a_plain_class_meets_a_plain_roster_and_a_gradebook() {
    let scratch = course();
    scratch.write("class/student1.yaml", RIGHT);
    scratch.write("class/visitor.yaml", format!("name: Student Two\n{RIGHT}"));
    scratch.write("class/roster.txt", "id,name\nstudent1,Student One\nstudent2,Student Two\n");
    let run = grade(&scratch, "class", &["--roster", "class/roster.txt"]);
    assert_eq!(scores(&scratch), "student1=10 visitor=10");
    assert_told(&run, &["handed in nothing (1): student2 (Student Two)", "roster (1): visitor"]);
    let gradebook =
        "Student,ID,SIS Login ID,Section,A (1)\nStudent One,1,student1,A,\nStudent Two,2,student2,A,\n";
    scratch.write("gradebook.csv", gradebook);
    scratch.ok(&["export", "reports", "gradebook.csv"]);
    assert_eq!(scratch.read("reports/canvas-upload.csv"), gradebook.replacen(",A,\n", ",A,10\n", 1));
}
