//! Small grammars, each of which falls outside some class for one reason.

use super::sketch::Sketch;

/// A capital is a nonterminal, and `~` stands for as many terminals as the lookahead that must fall short.
const STARTS: &[&str] = &[
    // In every class.
    "S a",
    "S aA; A b",
    // Left recursion, which no LL parser can take.
    "S aAc; A Ab; A b",
    "S Sa; S b",
    // Alternatives that start alike.
    "S ~a; S ~b",
    "S Aa; S ~b; A ~",
    // A reduction that waits on what comes later.
    "S A~a; S B~b; A; B",
    "S A~a; S c~b; A c",
    "S A~a; S ~b; A",
    // FOLLOW mixes two contexts that the LR(0) states keep apart.
    "S Aa; S bAc; S dc; A d",
    "S AaB; S B; A b; B A",
    "S Aa; S b; S cAb; A",
    "S Aa; S bB; A c; B Ad; S cd",
    // Two states have one core, with their lookaheads crossed.
    "S aAc; S aBd; S bAd; S bBc; A f; B f",
    "S Ac; S Bd; S bAd; S bBc; A f; B f",
    "S aA; S aBc; S bAc; S bB; A f; B f",
    "S aC; S bD; C Ac; C Bd; D Ad; D Bc; A F; B F; F",
    // The strong LL table mixes two contexts.
    "S aAd; S bAcd; A c; A",
];

pub(super) fn all(k: usize) -> Vec<Sketch> {
    STARTS.iter().map(|start| Sketch::parse(&start.replace('~', &"ghgghh"[..k.min(6)]))).collect()
}
