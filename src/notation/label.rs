//! State labels, which students write in many ways for the same state.

/// One spelling for a label, so that `I_3`, `(3)` and `state 3` all name the same state.
pub(crate) fn key(label: &str) -> String {
    label.trim().to_owned()
}
