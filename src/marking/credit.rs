//! From mistakes to points.

/// How much of an answer is right.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Credit {
    /// From 0 to 1: what the proportional policy gives.
    pub share: f64,
    /// The share withheld because an earlier answer made the task too small. No policy gives it back.
    pub withheld: f64,
}

impl Credit {
    pub const FULL: Self = Self::share(1.0);

    pub const fn share(share: f64) -> Self {
        Self { share, withheld: 0.0 }
    }

    /// `1 − cost / size`, and never below zero.
    pub fn of(cost: usize, size: usize) -> Self {
        Self::share(if cost == 0 { 1.0 } else { (1.0 - cost as f64 / size.max(1) as f64).max(0.0) })
    }

    /// What following through adds to `plain` shrinks once the student's task is under half the real one.
    pub fn carried(plain: Self, followed: Self, own_size: usize, real_size: usize) -> Self {
        let gain = (followed.share - plain.share).max(0.0);
        let paid = (2.0 * own_size as f64 / real_size.max(1) as f64).min(1.0);
        let withheld = gain * (1.0 - paid);
        Self { share: followed.share.max(plain.share) - withheld, withheld: followed.withheld + withheld }
    }

    pub fn is_full(self) -> bool {
        self.share >= 1.0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Policy {
    #[default]
    Proportional,
    /// The points that each mistake costs.
    Deduction(f64),
    AllOrNothing,
}

impl Policy {
    /// The score, rounded to two decimals but never up to full marks.
    pub fn score(self, points: f64, credit: Credit, mistakes: usize) -> f64 {
        if credit.is_full() {
            return points;
        }
        let exact = match self {
            Self::Proportional => points * credit.share,
            // A blank table is few mistakes, but it must earn nothing.
            Self::Deduction(_) if credit.share <= 0.0 => 0.0,
            Self::Deduction(each) => points * (1.0 - credit.withheld) - each * mistakes as f64,
            Self::AllOrNothing => 0.0,
        };
        rounded(exact).min(rounded(points - 0.01)).max(0.0)
    }
}

/// To two decimals, and never `-0`.
pub(crate) fn rounded(points: f64) -> f64 {
    (points * 100.0).round() / 100.0 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_score_is_never_rounded_up_to_full_marks() {
        assert_eq!(Policy::Proportional.score(1.0, Credit::of(1, 1000), 1), 0.99);
        assert_eq!(Policy::Proportional.score(10.0, Credit::of(1, 3), 1), 6.67);
    }

    #[test]
    fn a_deduction_pays_nothing_for_a_blank_table() {
        assert_eq!(Policy::Deduction(0.5).score(10.0, Credit::of(3, 30), 3), 8.5);
        assert_eq!(Policy::Deduction(0.5).score(10.0, Credit::of(30, 30), 6), 0.0);
    }

    #[test]
    fn carried_marks_shrink_below_half_the_size() {
        let carried = |own| Credit::carried(Credit::share(0.5), Credit::FULL, own, 40);
        assert_eq!(carried(20), Credit::FULL);
        assert_eq!(carried(10), Credit { share: 0.75, withheld: 0.25 });
        assert_eq!(Policy::Deduction(1.0).score(8.0, carried(10), 0), 6.0);
    }
}
