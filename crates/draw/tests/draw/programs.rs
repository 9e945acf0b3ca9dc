//! The programs that read the exports. Their files stay in `target/tmp`, to be looked at.

use std::{fs, path::PathBuf, process::Command};

/// Names that mean something to LaTeX, XML or DOT, or that pdflatex has no font for.
pub const NASTY: [&str; 12] = [
    "a_b",
    "på",
    "50%",
    "<b>\"x\"</b>",
    "\\end{document}",
    "$^~#&{",
    "]]>&amp;",
    "a--b\\",
    "two\nlines\u{1b}",
    "状態",
    "αβ ж",
    "\\N 😀",
];

pub fn save(name: &str, contents: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, contents).unwrap();
    path
}

/// What the program prints. It must succeed without a warning.
pub fn run(program: &str, arguments: &[&str]) -> String {
    let mut command = Command::new(program);
    let output = command.args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR")).output();
    let output = output.unwrap_or_else(|error| panic!("{program}: {error}"));
    let [out, errors] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success() && errors.is_empty(), "{program}: {out}{errors}");
    out.into_owned()
}

/// Compiles a document, in which nothing may stick out of the page or lack a glyph.
pub fn pdflatex(name: &str, source: &str) {
    let path = save(&format!("{name}.tex"), source);
    run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]);
    let log = fs::read(path.with_extension("log")).unwrap();
    for line in String::from_utf8_lossy(&log).lines() {
        assert!(!line.starts_with("Overfull") && !line.starts_with("Missing char"), "{line}");
    }
}

/// The contents of each `text` element of a well-formed SVG.
pub fn svg_texts(svg: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let contents = |element: roxmltree::Node| {
        element.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect()
    };
    document.descendants().filter(|node| node.has_tag_name("text")).map(contents).collect()
}
