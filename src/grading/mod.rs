//! One submission against one exercise: each answer marked in turn, with what it builds on.

mod disclosure;
mod grader;
pub(crate) mod overrides;
pub(crate) mod results;
mod rule_list;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub(crate) use grader::Grader;
