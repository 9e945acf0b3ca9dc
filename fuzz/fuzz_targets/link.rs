//! Any bytes as a link, and as the content of one: what opens can be shared again.
#![no_main]

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::deflate::compress_to_vec_zlib;
use unfold_workbook::{Workbook, links_in};

fn check(link: &str) {
    assert!(links_in(link).iter().all(|found| found.line <= link.lines().count()));
    let Ok(workbook) = Workbook::from_link(link) else { return };
    let again = Workbook::from_link(&workbook.to_link("").unwrap()).unwrap();
    assert_eq!(again.to_file(), workbook.to_file());
    assert_eq!(Workbook::from_pages(workbook.pages(), workbook.page()).pages(), workbook.pages());
    assert!(workbook.as_exercise().is_exercise());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(&String::from_utf8_lossy(bytes));
    // Mutations alone would seldom get past the encoding and the checksum.
    for packed in [bytes, &compress_to_vec_zlib(bytes, 0)] {
        for version in [1, 2] {
            check(&format!("#v{version}.{}", URL_SAFE_NO_PAD.encode(packed)));
        }
    }
});
