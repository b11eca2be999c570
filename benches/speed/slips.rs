//! Turns the answers that `solve` prints into a student's: other state numbers, another order, some slips.

use fastrand::Rng;

/// A Markdown table, header first.
pub struct Table(pub Vec<Vec<String>>);

/// Each answer's key and its lines.
pub fn answers(solution: &str) -> Vec<(&str, Vec<&str>)> {
    let mut answers: Vec<(_, Vec<_>)> = Vec::new();
    for line in solution.lines() {
        match (line.strip_prefix("  "), answers.last_mut()) {
            (Some(text), Some((_, lines))) => lines.push(text),
            _ => answers.extend(line.strip_suffix(": |").map(|key| (key, Vec::new()))),
        }
    }
    answers
}

pub fn entry(key: &str, lines: &[String]) -> String {
    format!("{key}: |\n  {}\n", lines.join("\n  "))
}

pub fn permutation(states: usize, random: &mut Rng) -> Vec<usize> {
    let mut numbers: Vec<_> = (0..states).collect();
    random.shuffle(&mut numbers);
    numbers
}

/// Renumbers a word such as `7`, `s7` or `I7:`. Rule numbers stay.
pub fn renumbered(word: &str, numbers: &[usize]) -> String {
    let (prefix, rest) = word.split_at(usize::from(word.starts_with(['s', 'I'])));
    let (digits, suffix) = rest.split_at(rest.trim_end_matches(':').len());
    digits.parse().map_or(word.to_owned(), |state: usize| format!("{prefix}{}{suffix}", numbers[state]))
}

impl Table {
    pub fn parse(lines: &[&str]) -> Self {
        let cells =
            |line: &&str| line.trim_matches('|').split('|').map(|cell| cell.trim().to_owned()).collect();
        Self(lines.iter().filter(|line| !line.starts_with("|-")).map(cells).collect())
    }

    pub fn is_lr(&self) -> bool {
        self.0[0][0] == "State"
    }

    pub fn states(&self) -> usize {
        self.0.len() - 1
    }

    pub fn relabel(&mut self, random: &mut Rng) {
        let numbers = permutation(self.states(), random);
        for cell in self.0[1..].iter_mut().flatten() {
            *cell = cell.split('/').map(|action| renumbered(action, &numbers)).collect::<Vec<_>>().join("/");
        }
        random.shuffle(&mut self.0[1..]);
    }

    /// Blanks a cell, or gives it what another cell of its column holds.
    pub fn slip(&mut self, random: &mut Rng) {
        loop {
            let column = random.usize(1..self.0[0].len());
            let [row, other] = [(); 2].map(|()| random.usize(1..self.0.len()));
            if self.0[row][column] != self.0[other][column] {
                return self.0[row][column] = self.0[other][column].clone();
            }
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines: Vec<_> = self.0.iter().map(|row| format!("| {} |", row.join(" | "))).collect();
        lines.insert(1, format!("|{}", "---|".repeat(self.0[0].len())));
        lines
    }
}
