//! Marks the parsing homework of a compilers course.
//!
//! ```
//! let exercise = parsegrade::Exercise::load("exercises/ll1.toml")?;
//! for student in exercise.grade("submissions/ll1")? {
//!     println!("{}: {} of {}", student.id(), student.score(), student.max());
//!     for mark in student.marks().filter(|mark| mark.status() == parsegrade::Status::Review) {
//!         println!("  question {} needs a person", mark.id());
//!     }
//! }
//! # Ok::<(), parsegrade::Error>(())
//! ```

// Data flows down this list, and a module imports only from those above it.
mod fingerprint;
mod grammar;

mod analysis;

mod notation;

mod marking;

mod question;

mod exercise;

mod intake;

mod grading;

mod report;

mod lms;

mod files;

mod cli;
mod facade;

#[doc(hidden)]
pub use cli::run;
pub use facade::{Error, Exercise, Mark, Student};
pub use grading::results::Status;
