//! Links and drafts. The files in `frozen` are never changed: they are what users have stored.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use serde_json::Value;
use unfold_workbook::{Mode, STORED_BYTES, StoreError, Workbook};

const LINK: &str = include_str!("frozen/link-v1.txt");
const DRAFT: &str = include_str!("frozen/draft-v1.txt");

/// Whether everything in `stored` is also in `now`, which may have gained fields.
fn is_kept(stored: &Value, now: &Value) -> bool {
    match stored {
        Value::Object(fields) => fields.iter().all(|(key, value)| is_kept(value, &now[key])),
        Value::Array(items) => {
            items.iter().enumerate().all(|(index, item)| is_kept(item, &now[index]))
        }
        _ => stored == now,
    }
}

#[test]
fn version_1_opens_whole() {
    let book = Workbook::from_draft(DRAFT).unwrap();
    assert_eq!(Workbook::from_link(LINK).as_ref(), Ok(&book));
    assert_eq!(
        (book.mode, book.formulas[0].cursor.open.as_slice()),
        (Mode::Present, &[(0, 0), (1, 0)][..])
    );
    assert!(is_kept(
        &serde_json::from_str(&DRAFT[3..]).unwrap(),
        &serde_json::to_value(&book).unwrap()
    ));
    assert!(
        book.to_file()
            .ends_with("shut.\n% It can be light.\nef(light). % yes\nAF light.\n% The end\n")
    );
}

#[test]
fn an_smv_model_opens_with_its_variables_and_its_simulation() {
    let draft = include_str!("frozen/draft-v1-smv.txt");
    let book = Workbook::from_draft(draft).unwrap();
    let stored = serde_json::from_str(&draft[3..]).unwrap();
    assert!(is_kept(&stored, &serde_json::to_value(&book).unwrap()));
    assert!(book.to_file().ends_with("boolean;\n-- In range\nCTLSPEC AG x < 3\nINVARSPEC b\n"));
}

#[test]
fn a_draft_keeps_its_route_of_past_elimination_and_its_step_in_the_product() {
    let book = Workbook::from_draft(include_str!("frozen/draft-v1-ltl.txt")).unwrap();
    let work = &book.formulas[0].ltl;
    assert_eq!(
        (work.route, work.rewrite, work.product_step),
        (Some(unfold_workbook::Route::Automata), 1, 3)
    );
}

#[test]
fn a_sheet_of_several_models_opens_with_its_tasks_and_answers() {
    let draft = include_str!("frozen/draft-v1-sheet.txt");
    let book = Workbook::from_draft(draft).unwrap();
    assert_eq!(Workbook::from_link(include_str!("frozen/link-v1-sheet.txt")).as_ref(), Ok(&book));
    let stored = serde_json::from_str(&draft[3..]).unwrap();
    assert!(is_kept(&stored, &serde_json::to_value(&book).unwrap()));
    let pages = book.pages();
    assert!(pages.len() == 3 && pages.iter().all(|page| page.exercise && &*page.student == "Åsa"));
    assert_eq!((book.page(), pages[0].formulas[0].posed_formula()), (1, "AG p"));
    assert_eq!(book.requirements().unwrap().formulas[1], ("E G F !p".into(), false));
}

#[test]
fn what_is_stored_comes_back() {
    let book = Workbook::from_draft(DRAFT).unwrap();
    let link = book.to_link("https://example.org/a/?x=1#old").unwrap();
    assert!(link.starts_with("https://example.org/a/?x=1#v1."));
    assert_eq!(Workbook::from_link(&link).as_ref(), Ok(&book));
    assert_eq!(Workbook::from_draft(&book.to_draft().unwrap()), Ok(book));
}

#[test]
fn a_link_survives_a_line_break_and_the_punctuation_after_it() {
    let (head, tail) = LINK.trim().split_at(70);
    assert_eq!(Workbook::from_link(&format!("{head}\r\n{tail}).")), Workbook::from_draft(DRAFT));
}

/// Enough of them that every last character of a link comes up.
fn random_workbooks() -> impl Iterator<Item = Workbook> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..2000).map(move |number| {
        let title = (0..number % 30).map(|_| rng.alphanumeric()).collect();
        Workbook { title, ..Workbook::default() }
    })
}

#[test]
fn a_new_link_ends_in_a_letter_or_a_digit() {
    for book in random_workbooks() {
        let link = book.to_link("").unwrap();
        assert!(link.ends_with(|c: char| c.is_ascii_alphanumeric()), "{link}");
        assert_eq!(Workbook::from_link(&link), Ok(book));
    }
}

#[test]
fn an_older_link_opens_also_without_its_final_underscore() {
    let mut count = 0;
    for book in random_workbooks() {
        let json = serde_json::to_vec(&book).unwrap();
        let payload = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, 9));
        if let Some(cut) = payload.strip_suffix('_') {
            assert_eq!(Workbook::from_link(&format!("#v1.{cut}")), Ok(book));
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn a_link_cut_short_or_changed_anywhere_is_refused() {
    let link = LINK.trim();
    for end in 0..link.len() {
        assert_eq!(Workbook::from_link(&link[..end]), Err(StoreError::Damaged), "cut at {end}");
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let (mut changed, at) = (link.to_owned(), rng.usize(4..link.len()));
        changed.replace_range(at..=at, &rng.alphanumeric().to_string());
        assert!(
            Workbook::from_link(&changed).is_err()
                || Workbook::from_link(&changed) == Workbook::from_link(link)
        );
    }
    assert_eq!(Workbook::from_link("#v2.abc"), Err(StoreError::Newer));
}

#[test]
fn past_the_limit_a_link_is_neither_made_nor_opened() {
    let large = Workbook { model: " ".repeat(STORED_BYTES).into(), ..Workbook::default() };
    assert_eq!(large.to_link(""), Err(StoreError::TooLarge));
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 3 * STORED_BYTES], 1);
    assert_eq!(
        Workbook::from_link(&format!("#v1.{}", URL_SAFE_NO_PAD.encode(bomb))),
        Err(StoreError::TooLarge)
    );
}

#[test]
fn the_comments_of_an_emptied_formula_stay_in_the_file() {
    let mut book = Workbook::from_file("[[a, [a]]]. [[a, []]]. a.\n% Mine\np. % too\nq.\n");
    book.formulas[0].text.clear();
    assert_eq!(book.to_file(), "[[a, [a]]]. [[a, []]]. a.\nq.\n% Mine\n% too\n");
}
