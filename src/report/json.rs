//! `results.json`, written a student at a time so that a class is never held whole.

use std::io::{self, Write};

use crate::grading::results::{FORMAT, StudentResult};

/// One student to a line, so that `grep` and `diff` work on the file.
pub(crate) struct Results<W> {
    out: W,
    is_empty: bool,
}

impl<W: Write> Results<W> {
    pub fn start(mut out: W, title: &str) -> io::Result<Self> {
        write!(out, "{{\"format\":{FORMAT},\"exercise\":{},\"students\":[", serde_json::Value::from(title))?;
        Ok(Self { out, is_empty: true })
    }

    /// Takes what [`student`] gave, since that can be made on any thread.
    pub fn push(&mut self, student: &[u8]) -> io::Result<()> {
        self.out.write_all(if self.is_empty { b"\n" } else { b",\n" })?;
        self.is_empty = false;
        self.out.write_all(student)
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.out.write_all(b"\n]}\n")?;
        Ok(self.out)
    }
}

pub(crate) fn student(result: &StudentResult) -> io::Result<Vec<u8>> {
    Ok(serde_json::to_vec(result)?)
}

/// The whole document for one student.
pub(crate) fn single(title: &str, result: &StudentResult) -> io::Result<String> {
    let mut results = Results::start(Vec::new(), title)?;
    results.push(&student(result)?)?;
    String::from_utf8(results.finish()?).map_err(io::Error::other)
}
