use crate::{file, formula};
use unfold_logic::Notation;
use unfold_syntax::limits::{DIAGNOSTICS, FILE_BYTES, FORMULA_SIZE, NESTING};
use unfold_syntax::{decode, read_formula};

/// Runs `test` on a quarter of WebAssembly's stack.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

fn refusal(text: &str) -> String {
    let reading = read_formula(text, None);
    assert!(reading.value.is_none());
    reading.diagnostics[0].message.clone()
}

fn assert_reads_back(text: &str) {
    let original = formula(text);
    for notation in [Notation::Math, Notation::Term] {
        assert!(formula(&original.spelled(notation)) == original);
    }
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_past_it() {
    on_a_small_stack(|| {
        for (open, close) in [
            ("(", ")"),
            ("!", ""),
            ("ag(", ")"),
            ("AG ", ""),
            ("A[p U ", "]"),
            ("p -> ", ""),
            ("p U ", ""),
            ("(q <-> ", ")"),
        ] {
            let nested = |depth| format!("{}p{}", open.repeat(depth), close.repeat(depth));
            assert_reads_back(&nested(NESTING));
            assert!(refusal(&nested(NESTING + 1)).contains("nested too deeply"), "{open}");
        }
    });
}

#[test]
fn a_million_openers_are_refused() {
    on_a_small_stack(|| {
        for opener in ["(", "!", "[", "X", "X ", "neg(", "◇"] {
            assert!(
                refusal(&(opener.repeat(1_000_000) + " p")).contains("the limit is"),
                "{opener}"
            );
        }
        for opener in ["[", "(", "]", "'", "/*", "."] {
            let flood = opener.repeat(1_000_000);
            for text in
                [format!("[[a, {flood}"), format!("[[a, []]]. [[a, []]]. a. ef({flood}"), flood]
            {
                assert!(file(&text).diagnostics.iter().any(|d| d.is_error()), "{opener}");
            }
        }
    });
}

#[test]
fn a_flat_conjunction_of_ten_thousand_atoms_reads_back() {
    on_a_small_stack(|| {
        let atoms: Vec<String> = (0..10_000).map(|index| format!("p{index}")).collect();
        assert_reads_back(&atoms.join(" & "));
        assert_eq!(formula(&format!("and({})", atoms.join(", "))).size(), 19_999);
    });
}

#[test]
fn a_formula_or_a_file_past_its_size_is_refused() {
    assert!(refusal(&("p&".repeat(FORMULA_SIZE / 2) + "p")).contains("too large"));
    assert!(decode(vec![0; FILE_BYTES + 1]).unwrap_err().message.contains("too large"));
}

#[test]
fn errors_are_capped() {
    let rows: String = (0..500).map(|index| format!("[s{index}, [s0 s1]],\n")).collect();
    let diagnostics = file(&format!("[{rows}]. [].")).diagnostics;
    assert_eq!(diagnostics.len(), DIAGNOSTICS);
    assert!(diagnostics[DIAGNOSTICS - 1].message.contains("further errors"));
}
