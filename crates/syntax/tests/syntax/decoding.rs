use unfold_syntax::decode;

const TEXT: &str = "% “dörr” €\n[[på, []]].\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_unicode_encoding_gives_the_same_text_with_or_without_its_mark() {
    for text in [TEXT.to_owned(), format!("\u{FEFF}{TEXT}")] {
        let utf32 =
            |bytes: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(bytes).collect();
        for bytes in [
            text.clone().into_bytes(),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf32(u32::to_le_bytes),
            utf32(u32::to_be_bytes),
        ] {
            assert_eq!(decode(bytes).unwrap(), TEXT);
        }
    }
}

#[test]
fn windows_1252_is_read_also_beside_lines_of_utf8() {
    assert_eq!(decode(b"% \x93d\xF6rr\x94 \x80\n[[p\xE5, []]].\n".to_vec()).unwrap(), TEXT);
    assert_eq!(decode(b"% \x93d\xF6rr\x94 \x80\n[[p\xC3\xA5, []]].\n".to_vec()).unwrap(), TEXT);
}

#[test]
fn all_line_ends_become_line_feeds() {
    assert_eq!(decode(b"a\r\nb\rc\nd\r\r\ne\r".to_vec()).unwrap(), "a\nb\nc\nd\n\ne\n");
}

#[test]
fn clean_utf8_is_not_copied() {
    let bytes = TEXT.as_bytes().to_vec();
    let address = bytes.as_ptr();
    let text = decode(bytes).unwrap();
    assert_eq!(text.as_ptr(), address);
}

#[test]
fn a_document_that_is_not_text_is_named() {
    let message = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().message;
    assert!(message(b"%PDF-1.7\n").contains("PDF"));
    assert!(message(b"PK\x03\x04\x14\0").contains("Word"));
    assert!(message(b"{\\rtf1\\ansi [[s0, []]].}").contains("RTF"));
    assert!(message(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01").contains("binary"));
}

#[test]
fn a_terminals_escape_sequences_are_dropped() {
    let codes =
        ["[0m", "[m", "[01;31m\x1b[K", "[38;2;1;2;3m", "[38:5:9m", "(B", "]8;;x\x1b\\", "]0;t\x07"];
    for code in codes {
        let text = String::from_iter(TEXT.chars().map(|c| format!("\x1b{code}{c}")));
        assert_eq!(decode(text.into()).unwrap(), TEXT, "{code}");
    }
    for text in ["a\x1b", "\x1b[3", "\x1b[3\nb", "\x1b[å", "\x1b]0;t\na\x07"] {
        assert_eq!(decode(text.into()).unwrap(), text);
    }
}
