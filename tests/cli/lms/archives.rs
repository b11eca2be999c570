use super::*;

const MEGABYTE: usize = 1 << 20;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn tar(files: &[(&str, &str)]) -> tar::Builder<Vec<u8>> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, text) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        builder.append_data(&mut header, name, text.as_bytes()).unwrap();
    }
    builder
}

fn tar_gz(files: &[(&str, &str)]) -> Vec<u8> {
    gzip(&tar(files).into_inner().unwrap())
}

fn replaced(mut bytes: Vec<u8>, from: &[u8], to: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(from.len()).position(|window| window == from) {
        bytes[at..at + from.len()].copy_from_slice(to);
    }
    bytes
}

#[test]
fn archives_are_read_wherever_a_folder_is() {
    let answers = [("2/1a.md", FIRST), ("2/2.md", FOLLOW), ("2/._2.md", "\0"), ("2/.git/HEAD", "x")];
    let (scratch, _) = graded(&[
        ("1.tar.gz", tar_gz(&answers)),
        ("2.zip", zip(&[("2/answers.yaml", RIGHT), ("__MACOSX/2/._answers.yaml", "\0")])),
        ("3/outer.zip", zip(&[("inner.tgz", tar_gz(&answers))])),
        ("4.zip", zip(&[("work\\1a.md", FIRST), ("../../2.md", FOLLOW)])),
        ("5/answers.yaml.gz", gzip(RIGHT.as_bytes())),
    ]);
    assert_eq!(scores(&scratch), "1=10 2=10 3=10 4=10 5=10");
    for name in ["unpacked/1.tar.gz", "unpacked/2.zip"] {
        scratch.ok(&["check", "hw.toml", name]);
    }
    scratch.write("class.tar.gz", tar_gz(&[("class/one.yaml", RIGHT), ("class/two/hw.yaml", SLIP)]));
    grade(&scratch, "class.tar.gz", &[]);
    assert_eq!(scores(&scratch), "one=10 two=7.5");
}

#[test]
fn names_without_the_utf8_flag_are_read() {
    let chinese = encoding_rs::GBK.encode("示例学生的作业").0;
    let samples = [("样本".as_bytes(), "样本"), (b"St\x81dent", "Stüdent"), (&chinese, "示例学生的作业")];
    for (raw, name) in samples {
        let stand_in = "Z".repeat(raw.len());
        let scratch = course();
        scratch.write(
            "class.zip",
            replaced(zip(&[(&format!("{stand_in}.yaml"), RIGHT)]), stand_in.as_bytes(), raw),
        );
        grade(&scratch, "class.zip", &[]);
        assert_eq!(scores(&scratch), format!("{name}=10"));
    }
}

#[test]
fn an_archive_past_a_limit_flags_its_student_alone() {
    let scratch = course();
    let size = 21 * MEGABYTE;
    let large = zip(&[("hw.yaml", vec![0; size])]);
    let names: Vec<_> = (0..201).map(|count| format!("{count}.md")).collect();
    let mut linked = tar(&[]);
    let mut header = tar::Header::new_gnu();
    header.set_entry_type(tar::EntryType::Symlink);
    header.set_size(0);
    linked.append_link(&mut header, "hw.yaml", "../sound.yaml").unwrap();
    let mut vast = tar::Header::new_gnu();
    vast.set_size(4 << 30);
    vast.set_cksum();
    let zeros = gzip(&vec![0; MEGABYTE]).repeat(4096);
    let cases = [
        ("large", large.clone(), "limit of 20 MB"),
        ("lying", replaced(large, &(size as u32).to_le_bytes(), &100u32.to_le_bytes()), "damaged"),
        // Gzips may follow one another, so these two unpack to four gigabytes.
        ("vast", [gzip(vast.as_bytes()), zeros.clone()].concat(), "limit of 40 MB"),
        ("endless", zeros, "this file is past the limit of 20 MB"),
        (
            "crowded",
            zip(&names.iter().map(|name| (name.as_str(), FIRST)).collect::<Vec<_>>()),
            "limit of 200 files",
        ),
        (
            "nested",
            (0..3).fold(zip(&[("hw.yaml", RIGHT)]), |inner, _| zip(&[("a.zip", inner)])),
            "limit of 3",
        ),
        ("deep", zip(&[(&format!("{}hw.yaml", "a/".repeat(9)), RIGHT)]), "limit of 8"),
        ("linked", linked.into_inner().unwrap(), "link"),
        ("empty", zip(&[(".DS_Store", "")]), "holds no answers"),
        ("torn", zip(&[("hw.yaml", RIGHT)])[..60].to_vec(), "damaged"),
        ("rar", b"Rar!\x1A\x07\x00".to_vec(), "make a zip"),
    ];
    cases.iter().for_each(|(id, bytes, _)| scratch.write(&format!("class/{id}.zip"), bytes));
    scratch.write("class/sound.yaml", RIGHT);
    grade(&scratch, "class", &[]);
    for (id, _, cause) in cases {
        let flagged = student(&scratch, id);
        assert_eq!((&flagged["needs_review"], &flagged["score"]), (&true.into(), &0.into()), "{id}");
        assert!(flagged["unplaced"][0]["message"].as_str().unwrap().contains(cause), "{flagged}");
    }
    assert_eq!(student(&scratch, "sound")["score"], 10);
}

#[test]
fn a_name_leads_neither_to_the_disk_nor_to_another_student() {
    let scratch = course();
    let files = [("one/../two/1a.md", FIRST), ("/two/2.md", FOLLOW), ("../../three.yaml", RIGHT)];
    scratch.write("class.zip", zip(&files));
    grade(&scratch, "class.zip", &[]);
    assert_eq!(scores(&scratch), "one=5 three=10 two=5");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn what_is_no_class_is_refused() {
    let scratch = course();
    scratch.write("torn.zip", &zip(&[("one.yaml", RIGHT)])[..60]);
    scratch.write("one.docx", zip(&[("word/document.xml", "")]));
    for (name, message) in [("torn.zip", "damaged"), ("one.docx", "`check`"), ("hw.toml", "`check`")] {
        let run = scratch.run(&["grade", "hw.toml", name]);
        assert_eq!(run.code, 2);
        assert_told(&run, &[message]);
    }
}
