//! Links and drafts, whole and damaged.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use unfold_workbook::{STORED_BYTES, StoreError, Workbook};

const LINK: &str = include_str!("frozen/link-v1.txt");
const DRAFT: &str = include_str!("frozen/draft-v1.txt");

#[test]
fn what_is_stored_comes_back() {
    let book = Workbook::from_draft(DRAFT).unwrap();
    let link = book.to_link("https://example.org/a/?x=1#old").unwrap();
    assert!(link.starts_with("https://example.org/a/?x=1#v2."));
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
        Workbook { title, ..Workbook::from_file("") }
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
    assert_eq!(Workbook::from_link("#v3.abc"), Err(StoreError::Newer));
}

#[test]
fn past_the_limit_a_link_is_neither_made_nor_opened() {
    let large = Workbook::from_file(&" ".repeat(STORED_BYTES));
    assert_eq!(large.to_link(""), Err(StoreError::TooLarge));
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 3 * STORED_BYTES], 1);
    assert_eq!(
        Workbook::from_link(&format!("#v1.{}", URL_SAFE_NO_PAD.encode(bomb))),
        Err(StoreError::TooLarge)
    );
}
