//! What the heading of a trace's column says that it holds.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Step,
    Stack,
    Input,
    Matched,
    /// The numbers of all rules applied so far.
    Output,
    Action,
    /// An action column in which a bare number is a rule's.
    Rule,
    Goto,
    /// Not asked for, and passed over.
    Aside,
}

/// The starts of words. The first entry that fits decides, so "matched input" is not the input.
const WORDS: &[(Role, &str)] = &[
    (Role::Action, "action aktion acci ação acao ações azion 动作 動作 操作 동작 действ akcj"),
    (
        Role::Aside,
        "remark comment note explan reason descri justif derivation derivaci sentential handle semantic \
         value attribut tree bemerk 说明 备注 注释 句型",
    ),
    (Role::Input, "unread unscanned unmatched remain rest 剩余 余留"),
    (Role::Matched, "matched consumed parsed processed scanned casad 已匹配 已读"),
    (Role::Goto, "goto 转移 转向"),
    (
        Role::Input,
        "input i/p buffer lookahead look-ahead entrada eingabe entrée entree ingresso вход wejś 输入 輸入 入力 입력",
    ),
    (Role::Stack, "stack pila pilha pile keller stapel stos стек магазин 栈 堆疊 スタック 스택 top tos"),
    (
        Role::Rule,
        "rule produc produ regel regla regra règle output salida saída ausgabe sortie 产生式 输出 规则",
    ),
    (Role::Action, "move operation operaci decision transition entry"),
    (Role::Input, "token next current string word cadena cadeia tape"),
    (Role::Stack, "state estado état zust symbol símbolo simbolo workspace 状态 符号"),
    (Role::Step, "step paso passo schritt étape line row iter no nr # № 步骤 序号 шаг"),
];

static STARTS: LazyLock<Vec<(Role, &str)>> = LazyLock::new(|| {
    WORDS.iter().flat_map(|(role, starts)| starts.split_whitespace().map(|start| (*role, start))).collect()
});
const LONGEST_HEADING: usize = 100;

impl Role {
    pub fn named(heading: &str) -> Option<Self> {
        let is_word = |c: char| c.is_alphabetic() || "#№".contains(c);
        if heading.len() > LONGEST_HEADING || !heading.contains(is_word) {
            return None;
        }
        let heading = heading.to_lowercase().replace("go to", "goto").replace("look ahead", "lookahead");
        let (name, _) =
            heading.split_once('(').filter(|(name, _)| !name.is_empty()).unwrap_or((&heading, ""));
        // "Current state" is no input, though "current symbol" is.
        let name = name.replace("current state", "state").replace("next state", "goto");
        let words: Vec<_> = name.split([' ', '_', '.', ':', '\n']).collect();
        let has = |start: &str| match start.len() {
            _ if !start.is_ascii() => !name.is_ascii() && name.contains(start),
            0..=3 => words.contains(&start),
            _ => words.iter().any(|word| word.starts_with(start)),
        };
        STARTS.iter().find(|(_, start)| has(start)).map(|&(role, _)| role)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Step => "Number",
            Self::Stack => "Stack",
            Self::Input => "Input",
            Self::Matched => "Matched",
            Self::Output => "Output",
            Self::Action => "Action",
            Self::Rule => "Rule",
            Self::Goto => "Goto",
            Self::Aside => "Remarks",
        }
    }
}
