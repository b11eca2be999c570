//! One run in the notations of many courses. Each passes as it stands, and fails with one change.

use super::{LISTS, SUM, SUMS, sum, trace};
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::mark;

/// In each text, `«right¦wrong»` is the change.
fn check(exercise: &Exercise, texts: &[&str]) {
    let mut report = String::new();
    for text in texts {
        let parts: Vec<_> = text.split(['«', '¦', '»']).collect();
        for (choice, statuses) in [(1, &[Status::Correct][..]), (2, &[Status::Partial, Status::Wrong])] {
            let answer = [parts[0], parts[choice], parts[3]].concat();
            let result = mark(exercise, &answer);
            if !statuses.contains(&result.status) {
                let mistakes: Vec<_> = result.mistakes.iter().map(|mistake| &mistake.message).collect();
                report += &format!("\n{answer}\n{:?} {mistakes:?} {:?}\n", result.status, result.review);
            }
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn ll_traces() {
    check(
        &trace(LISTS, "LL(1)", "a b"),
        &[
            "(ab$, S$, ε) ⊢ (ab$, aB$, 1) ⊢ (b$, B$, 1) ⊢ (b$, bB$, «12¦13») ⊢ ($, B$, 12) ⊢ ($, $, 123)",
            "(q, ab, S)\n|- (q, ab, aB)\n|- (q, b, B)\n|- (q, b, «bB¦Bb»)\n|- (q, ε, B)\n|- (q, ε, ε)",
            "(S#, ab#)  predict 1\n(aB#, ab#)  match\n(B#, b#)  predict «2¦3»\n(bB#, b#)  match\n(B#, #)  predict 3\n(#, #)  accept",
            "S -> aB\nB -> «bB¦ε»\nB -> ε",
            "1 «2¦1» 3",
            "S -> aB, match a, B -> bB, match «b¦a», B -> ε, accept",
            "The steps are:\n1. expand S -> a B\n2. match a\n3. expand B -> b B\n4. match «b¦a»\n5. expand B -> ε\nSo the word is accepted.",
            "S -> a B\nB -> b B\nB -> ε\n\nSteps:\npredict 1\nmatch a\npredict «2¦3»\nmatch b\npredict 3",
            "Stack   Input   Output\n$S      ab$\n$Ba     ab$     S -> aB\n$B      b$\n$Bb     b$      B -> bB\n$B      «$¦b$»\n$       $       B -> ε",
            "Matched  Stack  Input  Action\n         S$     ab$    S -> aB\n         aB$    ab$    match a\na        B$     b$     B -> bB\n\
             a        bB$    b$     match b\n«ab¦aa»       B$     $      B -> ε\nab       $      $      accept",
            "$S ab$ S -> aB\n$Ba ab$ match a\n$B b$ B -> bB\n«$Bb¦$bB» b$ match b\n$B $ B -> ε\n$ $ accept",
            "S $ a b $ S -> a B\na B $ a b $ match a\nB $ b $ B -> b B\nb B $ «b¦a» $ match b\nB $ $ B -> ε\n$ $ accept",
            "| Stack | Input | Action |\n| $ | ab$ | push S |\n| $S | ab$ | pop S, push Ba |\n| $Ba | ab$ | pop a, advance |\n\
             | $B | b$ | pop B, push «Bb¦Ba» |\n| $Bb | b$ | pop |\n| $B | $ | pop B |\n| $ | $ | success |",
            "| Stack | Input | Action |\n| S' | ab$ | S' -> S $ |\n| S$ | ab$ | aB |\n| aB$ | ab$ | terminal |\n| B$ | b$ | «bB¦ε» |\n\
             | bB$ | b$ | terminal |\n| B$ | $ | ε |\n| $ | $ | match $ |\n| | | ACCEPT |",
            "| S | ab | M[S, a] = S -> aB, match a |\n| B | b | M[B,b] = B -> bB; match b |\n| B | ε | M[B, $] = «B -> ε¦B -> bB» |",
            "| 步骤 | 分析栈 | 剩余输入串 | 所用产生式 |\n| 1 | #S | ab# | S→aB |\n| 2 | #Ba | ab# | a匹配 |\n| 3 | #B | b# | B→bB |\n\
             | 4 | #Bb | b# | “b”匹配 |\n| 5 | #B | # | «B→ε¦B→b» |\n| 6 | # | # | 接受 |",
            "| Stack | Lookahead | Rule | Remarks |\n| [S, $] | a | 1 | start here |\n| [a, B, $] | a | | same |\n| [B, $] | b | «2¦3» | |\n\
             | [b, B, $] | b | | |\n| [B, $] | $ | 3 | nothing left |\n| [$] | $ | | done |",
            "| Stack | S | aB | B | «bB¦b» | B | ε |\n| Input | ab | ab | b | b | ε | ε |",
            "stack: S $, input: a b $, action: S -> a B\nstack: B $, input: b $, action: B -> b B\nstack: «B¦b» $, input: $, action: B -> ε",
            "Pino; Syöte; Toiminto\nS; ab; S -> aB\nB; b; B -> bB\nB; «ε¦b»; B -> ε",
        ],
    );
}

#[test]
fn lr_traces() {
    check(
        &trace(SUMS, "SLR(1)", "id"),
        &[
            "s3 r3 «r2¦r1» acc",
            "| Stack | Input | Action |\n| 0 | ↑ id $ | s3: shift id |\n| 0 3 | «id ↑¦↑ id» $ | r3 |\n| 0 2 | id ↑ $ | r2 |",
            "| Parse stack | Look ahead | Unscanned | Parser action | Grammar rule | Next state |\n| 0 | id | eof | shift | | 3 |\n\
             | 0 id_3 | eof | | reduce | T -> id | 2 |\n| 0 T_2 | eof | | reduce | E -> T | «1¦2» |\n| 0 E_1 | eof | | done | | |",
            "shift, reduce T -> id, «reduce E -> T¦shift», accept",
            "shift id\nreduce id to T\nreduce T to «E¦id»\nreduce S' -> E\naccept",
            "7. E -> E + T\n5. E -> T\n9. T -> id\n2. T -> ( E )\n\ns3\nr9\n«r5¦r7»\nacc",
            "$ | id $    shift\nid | $    reduce T -> id\nT | $    reduce E -> T\n«E¦T» | $    accept",
            "(0, id$) ⊢ (0 id 3, $) ⊢ (0 T «2¦3», $) ⊢ (0 E 1, $) ⊢ accept",
            "0 id$ s3\n0id3 $ r3\n0T2 $ «r2¦r4»\n0E1 $ acc",
            "| Step | States | Symbols | Input | ACTION | GOTO |\n| 1 | 0 | # | id# | S3 | |\n| 2 | 03 | #id | # | r3 | 12 |\n\
             | 3 | 0(12) | #T | # | r2 | «1¦3» |\n| 4 | 01 | #E | # | acc | |",
            "| 0 | id $ | s3 |\n| 0 id 3 | $ | r3 |\n| 0 T | $ | goto «2¦3» |\n| 0 T 2 | $ | r2 |\n| 0 E | $ | g1 |\n| 0 E 1 | $ | a |",
            "| 0 | id $ | s3 |\n| 0 3 | $ | r3 |\n| 0 | T $ | s2 |\n| 0 2 | $ | r2 |\n| 0 | «E¦T» $ | s1 |\n| 0 1 | $ | accept |",
            "| I0 | id$ | shift and go to state I3 |\n| I0 id I3 | $ | r3 (T -> id), GOTO[0, T] = 2 |\n\
             | I0 T I2 | $ | reduce by rule 2: E -> T, goto «1¦2» |\n| I0 E I1 | $ | shift $ |\n| I0 E I1 $ I9 | | accept |",
            "| s0 | id$ | s3 |\n| s0 s3 | $ | r3 |\n| s0 «s2¦s3» | $ | r2 |\n| s0 s1 | $ | acc |",
            "| ($,0) | id | shift |\n| ($,0)(id,3) | | reduce |\n| ($,0)(«T¦E»,2) | | reduce |\n| ($,0)(E,1) | | accept |",
            "| Stack | Input | Action |\n| A | id$ | shift |\n| A id D | $ | reduce 3 |\n| A T «C¦D» | $ | reduce 2 |\n| A E B | $ | accept |",
            "| State | Stack | Input | Action | Output |\n| 0 | | id$ | shift 3 | |\n| 3 | id | $ | reduce 3 | T -> id |\n\
             | «2¦3» | T | $ | reduce 2 | E -> T |\n| 1 | E | $ | accept | |",
            "| Stack | Handle | Input | Action |\n| $ | none | id$ | Shift |\n| $ id | id | $ | Reduce by T → id |\n| $ T | T | $ | Reduce by «E → T¦E → E + T» |\n| $ E | | $ | Accept |",
            "| Stack | Input | Action |\n| 0 | id$ | ACTION[0, id] = s3, push id, push 3 |\n| 0 id 3 | $ | r3, pop 2, push T, goto 2 |\n| 0 T 2 | $ | «r2¦r3» |\n\nAccepted.",
        ],
    );
    let split = SUM.replace("| 0 E 1 + 5 |", "\ncontinued\n\n| 0 E 1 + «5¦6» |");
    check(&sum(), &[&split]);
}

#[test]
fn terminals_that_look_like_states_or_punctuation() {
    check(
        &trace("S -> 0 S 1 | 0 1", "SLR(1)", "0 0 1 1"),
        &[
            "| 0 | 0011$ | s2 |\n| 0 0 2 | 011$ | s2 |\n| 0 0 2 0 2 | 11$ | s4 |\n| 0 0 2 0 2 1 4 | 1$ | r2 |\n\
             | 0 0 2 S 3 | 1$ | s5 |\n| 0 0 2 S 3 «1¦0» 5 | $ | r1 |\n| 0 S 1 | $ | acc |",
            "| Stack | Input | Action |\n| $ | 0011$ | shift |\n| $0 | 011$ | shift |\n| $00 | 11$ | shift |\n| $001 | 1$ | reduce S -> 01 |\n\
             | $0S | 1$ | shift |\n| «$0S1¦$S1» | $ | reduce S -> 0S1 |\n| $S | $ | accept |",
            "shift 0\nshift 0\nshift 1\nreduce S -> 0 1\nshift 1\nreduce S -> «0 S 1¦0 1»",
        ],
    );
    check(
        &trace("S -> ( a R )\nR -> ',' a R | ε", "LL(1)", "( a , a )"),
        &[
            "S -> (aR)\nmatch (\nmatch a\nR -> ,aR\nmatch «,¦)»\nmatch(a)\nR -> ε\nmatch ')'",
            "((a,a)$, S$) ⊢ ((a,a)$, (aR)$) ⊢ (a,a)$, aR)$) ⊢ (,a)$, R)$) ⊢ (,a)$, ,aR)$) ⊢ (a)$, aR)$)\n\
             ⊢ ()$, «R¦a»)$) ⊢ ()$, )$) ⊢ ($, $)",
        ],
    );
}

#[test]
fn rejections() {
    check(
        &trace(LISTS, "LL(1)", "a a"),
        &[
            "| S$ | aa$ | S -> aB |\n| aB$ | aa$ | match a |\n| B$ | a$ | «error: M[B, a] is empty¦B -> ε» |",
            "| S$ | aa$ | S -> aB |\n| aB$ | aa$ | match a |\n| B$ | a$ | «no entry, so reject¦accept» |",
            "| S$ | aa$ |\n| aB$ | aa$ |\n| «B$¦$» | a$ |",
            "S -> aB\nmatch a\n«Syntax error¦accept»",
        ],
    );
    check(
        &trace("S -> a b | a c", "LL(2)", "a c"),
        &["| S | ac | S -> «ac¦ab» |\n| ac | ac | match a c |\n| $ | $ | accept |"],
    );
}
