//! What the standard commands mean for an answer.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::notation::markup::Hints;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Text(&'static str),
    /// Sets no text, and neither do so many of its arguments. Any further ones are set as they come.
    Drops(usize),
    /// A font or a box: only its argument matters.
    Style,
    Space,
    Break,
    Heading,
    /// Something that cannot be read, such as an image.
    Picture(&'static str),
}

const SYMBOLS: &str = "to → rightarrow → longrightarrow → textrightarrow → mapsto → rarr → Rightarrow ⇒ \
    Longrightarrow ⇒ implies ⇒ leftarrow ← gets ← Coloneqq ::= coloneqq := epsilon ε varepsilon ε textepsilon ε \
    upepsilon ε upvarepsilon ε lambda λ Lambda Λ textlambda λ cdot · bullet · cdotp · centerdot · bigcdot · \
    textbullet · textperiodcentered · sbullet · ldotp . circ ∘ mid | vert | lvert | rvert | textbar | vline | \
    emptyset ∅ varnothing ∅ O ∅ phi φ varphi φ Phi Φ cup ∪ bigcup ∪ cap ∩ setminus \\ backslash \\ \
    textbackslash \\ in ∈ notin ∉ ni ∋ subseteq ⊆ subset ⊂ supseteq ⊇ supset ⊃ neq ≠ ne ≠ leq ≤ le ≤ geq ≥ \
    ge ≥ equiv ≡ forall ∀ exists ∃ wedge ∧ land ∧ vee ∨ lor ∨ neg ¬ lnot ¬ bot ⊥ perp ⊥ top ⊤ dashv ⊣ vdash ⊢ \
    langle ⟨ rangle ⟩ textlangle ⟨ textrangle ⟩ lt < gt > textless < textgreater > lbrace { rbrace } \
    textbraceleft { textbraceright } lbrack [ rbrack ] lparen ( rparen ) ast * star ⋆ textasteriskcentered * \
    times × div ÷ pm ± oplus ⊕ otimes ⊗ uparrow ↑ downarrow ↓ sim ~ textasciitilde ~ textasciicircum ^ \
    textunderscore _ textdollar $ mathdollar $ sharp # prime ' textquotesingle ' textquotedbl \" colon : \
    slash / dots ... ldots ... cdots ... checkmark ✓ Checkmark ✓ cmark ✓ xmark ✗ textendash - textemdash — \
    alpha α beta β gamma γ delta δ Delta Δ sigma σ Sigma Σ omega ω tau τ pi π mu μ Gamma Γ square □ Box □ \
    triangleright ▷ therefore ∴ because ∵ iff ⇔ ss ß LaTeX LaTeX TeX TeX";

const STYLES: &str = "text textbf textit texttt textrm textsf textsc textsl textup textnormal textmd emph mathbf \
    mathit mathtt mathrm mathsf mathcal mathbb mathscr mathnormal boldsymbol bm pmb underline uline mbox hbox \
    fbox boxed operatorname ensuremath mathop mathbin mathrel mathord mathpunct hl overline centerline \
    makecell thead shortstack Centerstack substack url";

const DROPS: [&str; 4] = [
    "hline toprule midrule bottomrule hdashline endhead endfirsthead endfoot endlastfoot centering raggedright \
     raggedleft arraybackslash noindent indent displaystyle textstyle scriptstyle limits nolimits nonumber notag \
     bf it tt rm sf sc em sl bfseries itshape ttfamily rmfamily sffamily scshape normalfont boldmath tiny \
     scriptsize footnotesize small normalsize large Large LARGE huge Huge big Big bigg Bigg bigl bigr Bigl Bigr \
     biggl biggr middle maketitle tableofcontents relax protect strut allowbreak xspace qed vfill smallskip \
     medskip bigskip nopagebreak FloatBarrier makebox framebox addlinespace hrule hrulefill today ! / - @",
    "label vspace cline hhline rowcolor cellcolor columncolor arrayrulecolor color textcolor colorbox phantom \
     hphantom vphantom pagestyle thispagestyle usepackage documentclass usetikzlibrary geometry title author \
     date footnote cite ref eqref sout st xout cancel bcancel xcancel scalebox rotatebox raisebox parbox \
     adjustbox noalign captionsetup lstset hypersetup pagenumbering newcounter href SetRow \
     SetCell linespread",
    "setlength addtolength newcolumntype resizebox rule fcolorbox multirow fontsize",
    "definecolor specialrule rowcolors newenvironment renewenvironment addcontentsline",
];

static MEANINGS: LazyLock<BTreeMap<&str, Meaning>> = LazyLock::new(|| {
    let mut meanings = BTreeMap::new();
    let mut add =
        |names: &'static str, meaning| meanings.extend(names.split(' ').map(|name| (name, meaning)));
    let mut words = SYMBOLS.split(' ');
    while let Some((name, text)) = words.next().zip(words.next()) {
        add(name, Meaning::Text(text));
    }
    for (count, names) in DROPS.into_iter().enumerate() {
        add(names, Meaning::Drops(count));
    }
    add(STYLES, Meaning::Style);
    add("quad qquad hfill", Meaning::Text("  "));
    add(", ; : > enspace thinspace space enskip", Meaning::Space);
    add("\\ newline linebreak par cr tabularnewline newpage clearpage pagebreak columnbreak", Meaning::Break);
    add("chapter section subsection subsubsection paragraph subparagraph", Meaning::Heading);
    add("includegraphics includepdf includesvg", Meaning::Picture("an included picture"));
    add("input include lstinputlisting verbatiminput", Meaning::Picture("an included file"));
    add("xymatrix tikz", Meaning::Picture("a drawing"));
    meanings
});

pub(super) fn meaning(name: &str) -> Option<Meaning> {
    MEANINGS.get(name).copied()
}

pub(crate) fn is_command(name: &str) -> bool {
    name.len() > 1 && meaning(name).is_some()
}

pub(in crate::notation::markup) fn takes_argument(name: &str) -> bool {
    matches!(meaning(name), Some(Meaning::Style | Meaning::Drops(1..)))
}

/// Whether a document's redefinition of the command can only change how it looks.
pub(super) fn is_fixed(name: &str) -> bool {
    matches!(name, "epsilon" | "varepsilon" | "emptyset" | "to" | "rightarrow" | "cdot" | "bullet" | "item")
        || matches!(meaning(name), Some(Meaning::Heading))
}

/// The usual spelling of a command that the exercise lists under `[notation]`, or the symbol that it names.
pub(super) fn course_meaning(name: &str, hints: &Hints) -> Option<String> {
    let spelled = format!("\\{name}");
    if hints.is_symbol(&spelled) {
        return Some(spelled);
    }
    let words = hints.vocabulary;
    let terms = [
        (&words.dot, "·"),
        (&words.arrow, "→"),
        (&words.epsilon, "ε"),
        (&words.end, "$"),
        (&words.first, "FIRST"),
        (&words.follow, "FOLLOW"),
        (&words.predict, "PREDICT"),
        (&words.nullable, "nullable"),
        (&words.shift, "shift "),
        (&words.reduce, "reduce "),
        (&words.goto, "goto "),
        (&words.r#match, "match "),
        (&words.accept, "accept"),
        (&words.error, "error"),
    ];
    terms
        .into_iter()
        .find(|(term, _)| term.spellings().any(|word| word == spelled))
        .map(|(_, usual)| usual.into())
}
