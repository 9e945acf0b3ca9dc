//! How the page presents each model language. No other file of the page names one: they ask this
//! table, or ask a [`Language`] what it can do.

use super::operators::{Completion, formula_completions, names};
use crate::gallery::{self, Example, files};
use unfold::export::Format;
use unfold::internal::syntax::{Language, promela, smv};

pub struct Presentation {
    pub language: Language,
    /// On the button that starts a model in it, and over its examples.
    pub name: &'static str,
    /// As it stands after "in" or "as".
    pub notation: &'static str,
    /// What Save calls the user's file, and the name that it saves it under.
    pub file_kind: &'static str,
    pub file_name: &'static str,
    /// Another format that Save offers: its label, its file's name and the format.
    pub export: Option<(&'static str, &'static str, Format)>,
    /// The language that a model can be rewritten in, and the tooltip of the button for it.
    pub rewritten_in: Option<(Language, &'static str)>,
    /// What an empty model can start as.
    pub starter: &'static str,
    /// A paragraph with code in backticks, and an example.
    pub help: (&'static str, &'static str),
    pub formula_placeholder: &'static str,
    /// A key of the table in `web/js/editor/colourings.ts`.
    pub colouring: &'static str,
    /// The reserved words that are coloured.
    pub keywords: fn() -> Vec<&'static str>,
    /// From the names of the states and of the atoms.
    pub model_completions: fn(&[String], &[String]) -> Vec<Completion>,
    /// From the names of the atoms.
    pub formula_completions: fn(&[String]) -> Vec<Completion>,
    /// The examples that have a section of their own in the gallery.
    pub examples: &'static [Example],
    /// A name for a draft without a title, from the start of its model, which may be half typed.
    pub draft_title: fn(&str) -> String,
}

pub const LANGUAGES: &[Presentation] = &[ARROWS, LAB, SMV, PROMELA];

/// The language of a field for a formula that is about no model.
pub const PLAIN_FORMULAS: Language = Language::Lab;

/// The placeholder of the model's editor.
pub const EMPTY_MODEL: &str =
    "idle -> busy        % edges\nbusy -> idle, busy\nbusy: working       % labels";

const ARROWS: Presentation = Presentation {
    language: Language::Arrows,
    name: "Arrows",
    notation: "arrows",
    file_kind: "File in arrows",
    file_name: "model.txt",
    export: Some(("Model and formulas for NuSMV", "model.smv", Format::Smv)),
    rewritten_in: Some((Language::Lab, "Rewrite the model as tables, as in a lab file")),
    starter: "-> s0\ns0 -> s1\ns1 -> s0, s1\n\ns0: p\ns1: q\n",
    help: (
        "A model in arrows has a statement a line, in any order. Naming a state makes it exist. A formula holds if it holds at every initial state. With `fair` lines, only fair paths count. On those, `fair p` makes p true infinitely often. A `weak` action is taken if it stays enabled, and a `strong` one if it is enabled again and again.",
        "-> s0           % the initial states
s0 -> s1, s2    % edges
s1 -> s0
s2 -> s2
s0: p, q        % the atoms true at a state
fair !s1        % a constraint; a state's name is an atom
fair strong s0 -> s2
check EF (q & !p)",
    ),
    formula_placeholder: "ef(p)  or  AG (p -> AF q)",
    colouring: "listed",
    keywords: || STATEMENTS.map(|(keyword, _)| keyword).into(),
    model_completions: arrows_completions,
    formula_completions,
    examples: &[],
    draft_title: arrows_title,
};

const LAB: Presentation = Presentation {
    language: Language::Lab,
    name: "A lab file’s tables",
    notation: "tables",
    file_kind: "Lab file",
    rewritten_in: Some((Language::Arrows, "Rewrite the model as arrows")),
    starter: "[[s0, [s1]],\n [s1, [s0, s1]]].\n\n[[s0, [p]],\n [s1, [q]]].\n",
    help: (
        "A lab file has four terms, each ended by a full stop. Type it under Model, or open, drop or paste it. Quote a name that has spaces: `'wide open'`.",
        "[[s0, [s1, s2]], [s1, [s0]], [s2, [s2]]].  % successors
[[s0, [p, q]], [s1, [q]], [s2, []]].       % labels
s0.                                        % start state
ef(and(q, neg(p))).                        % formula",
    ),
    model_completions: |states, atoms| names(states, "state").chain(names(atoms, "atom")).collect(),
    // The first table names only states.
    draft_title: |model| states_title(model.split('.').next().unwrap_or_default()),
    ..ARROWS
};

const SMV: Presentation = Presentation {
    language: Language::Smv,
    name: "SMV",
    notation: "SMV",
    file_kind: "SMV file",
    file_name: "model.smv",
    export: None,
    rewritten_in: None,
    starter: "MODULE main\nVAR\n  x : 0..2;\nASSIGN\n  init(x) := 0;\n  next(x) := case\n    x < 2 : x + 1;\n    TRUE : {0, 2};\n  esac;\n",
    help: (
        "A model with variables is in SMV, the language of NuSMV, and starts with `MODULE main`. Its formulas are in SMV too, and an atom is any Boolean expression.",
        "MODULE main
VAR x : 0..2;
ASSIGN
  init(x) := 0;
  next(x) := {x, (x + 1) mod 3};
CTLSPEC AG EF x = 0",
    ),
    formula_placeholder: "AG (x = 1 -> AF y)",
    colouring: "smv",
    keywords: || {
        [&smv::SECTIONS[..], &smv::WORDS, &smv::CTL_OPERATORS, &smv::LTL_OPERATORS].concat()
    },
    model_completions: |_, names| smv_completions(names),
    formula_completions: smv_completions,
    examples: files![
        "smv/semaphore" in "smv",
        "smv/peterson" in "smv",
        "smv/ferryman" in "smv",
        "smv/alternating-bit" in "smv",
    ],
    draft_title: smv_title,
};

const PROMELA: Presentation = Presentation {
    language: Language::Promela,
    name: "Promela",
    notation: "Promela",
    file_kind: "Promela file",
    file_name: "model.pml",
    export: None,
    rewritten_in: None,
    starter: "byte n;\n\nactive [2] proctype P() {\n  byte seen = n;\n  n = seen + 1;\n  assert(n <= 2)\n}\n",
    help: (
        "Processes and channels are written in Promela, the language of Spin. Assertions and end states are checked without a formula. A formula is written as in an `ltl` block, and may also use CTL and the past.",
        "chan c = [1] of { byte };
byte got;
active proctype Sender() { c ! 7 }
active proctype Receiver() { c ? got; assert(got > 0) }
ltl arrives { <> (got == 7) }",
    ),
    formula_placeholder: "[] (P@waiting -> <> (x == 1))",
    colouring: "promela",
    keywords: || [&promela::TYPES[..], &promela::WORDS, &promela::SPIN_OPERATORS].concat(),
    model_completions: |_, known| {
        let parts = known.iter().filter_map(|name| name.rsplit(['@', ':']).next());
        let words = promela::TYPES.into_iter().chain(promela::WORDS).filter(|word| word.len() > 2);
        distinct(
            parts
                .map(|name| (name, "atom", "name"))
                .chain(words.map(|word| (word, "operator", "keyword"))),
        )
    },
    formula_completions: |known| {
        let words = promela::SPIN_OPERATORS.into_iter().filter(|word| word.len() > 1);
        names(known, "atom")
            .chain(words.map(|word| Completion::new(word, "operator", "operator")))
            .collect()
    },
    examples: files![
        "promela/peterson" in "pml",
        "promela/philosophers" in "pml",
        "promela/producer-consumer" in "pml",
        "promela/alternating-bit" in "pml",
        "promela/leader-election" in "pml",
    ],
    draft_title: promela_title,
};

pub fn presentation(language: Language) -> &'static Presentation {
    LANGUAGES.iter().find(|row| row.language == language).expect("every language has a row")
}

/// The sections of the gallery, each with its heading.
pub fn gallery() -> impl Iterator<Item = (&'static str, &'static [Example])> {
    let own = LANGUAGES.iter().filter(|row| !row.examples.is_empty());
    gallery::TOPICS.into_iter().chain(own.map(|row| (row.name, row.examples)))
}

/// The words that start a statement in arrows.
const STATEMENTS: [(&str, &str); 3] =
    [("initial", "the initial states"), ("fair", "a fairness constraint"), ("check", "a formula")];

fn arrows_completions(states: &[String], atoms: &[String]) -> Vec<Completion> {
    let labels = names(atoms, "atom").filter(|atom| !states.contains(&atom.label));
    let keywords = STATEMENTS.map(|(word, detail)| Completion::new(word, "keyword", detail));
    names(states, "state").chain(labels).chain(keywords).collect()
}

/// The names that `main` knows, the last part of each for the other modules, and the reserved words.
fn smv_completions(known: &[String]) -> Vec<Completion> {
    let parts = known.iter().filter_map(|name| name.rsplit('.').next());
    let names = known.iter().map(String::as_str).chain(parts).map(|name| (name, "atom", "name"));
    let sections = smv::SECTIONS.into_iter().filter(|&section| section != "FUN");
    let sections = sections.map(|section| (section, "keyword", "section"));
    let words = smv::WORDS.map(|word| (word, "operator", "keyword"));
    distinct(names.chain(sections).chain(words))
}

/// The first completion with each label. Each comes with its kind and its detail.
fn distinct<'a>(
    offered: impl Iterator<Item = (&'a str, &'static str, &'a str)>,
) -> Vec<Completion> {
    let mut all: Vec<Completion> = Vec::new();
    for (label, kind, detail) in offered {
        if all.iter().all(|other| other.label != label) {
            all.push(Completion::new(label, kind, detail));
        }
    }
    all
}

/// How many states' names stand for a model without a title.
const TITLE_NAMES: usize = 5;

fn states_title(list: &str) -> String {
    let mut names: Vec<&str> = Vec::new();
    for name in list.split(['[', ']', ',', '.', '\n']) {
        let name = name.trim().trim_matches(['\'', '"']);
        names.extend((!name.is_empty() && !names.contains(&name)).then_some(name));
    }
    match names.len() {
        0 => "Untitled".into(),
        1..=TITLE_NAMES => format!("States {}", names.join(", ")),
        _ => format!("States {}, …", names[..TITLE_NAMES].join(", ")),
    }
}

fn arrows_title(model: &str) -> String {
    let edges = Vec::from_iter(model.lines().filter(|line| line.contains(['>', '→', '↔'])));
    let arrows = ["<->", "-->", "->", "→", "↔"];
    states_title(&arrows.iter().fold(edges.join(","), |list, arrow| list.replace(arrow, ",")))
}

fn smv_title(model: &str) -> String {
    let tokens = Vec::from_iter(smv::tokens(model).map(|span| &model[span]));
    let declarations = tokens.windows(3).filter(|three| three[1] == ":" && three[2] != "=");
    format!("SMV: {}", Vec::from_iter(declarations.take(3).map(|three| three[0])).join(", "))
}

fn promela_title(model: &str) -> String {
    let words = Vec::from_iter(promela::words(model));
    let names = words.windows(2).filter(|pair| pair[0] == "proctype").map(|pair| pair[1]);
    let names = Vec::from_iter(names.take(3)).join(", ");
    if names.is_empty() { "Promela".into() } else { format!("Promela: {names}") }
}
