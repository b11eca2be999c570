//! Results to text, HTML, JSON and CSV.
