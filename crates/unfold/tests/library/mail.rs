//! Marking from mail, in every combination of how a link is wrapped, broken, quoted and encoded.

use crate::marking::{BASE, FILE, marked, returned, sheet};
use base64::{Engine, engine::general_purpose::STANDARD};
use fastrand::Rng;
use unfold::link;
use unfold::marking::{Table, mark};
use unfold_workbook::Workbook;

fn escaped(link: &str, sign: char, kept: &str) -> String {
    let escape = |c: char| match c.is_ascii_alphanumeric() || kept.contains(c) {
        true => c.to_string(),
        false => format!("{sign}{:02X}", c as u32),
    };
    link.chars().map(escape).collect()
}

const WRAPPERS: [fn(&str) -> String; 7] = [
    |link| link.into(),
    |link| format!("https://safelinks.example/?url={}&data=05%7C02", escaped(link, '%', "-_.*")),
    |link| format!("https://google.example/url?q={}&sa=D", link.replace('#', "%23")),
    |link| format!("https://filter.example/?a={}&c=E", escaped(link, '%', ".")),
    |link| {
        let inner = escaped(link, '-', "./").replace('/', "_");
        format!("https://urldefense.example/v2/url?u={inner}&d=DwMF")
    },
    |link| format!("https://urldefense.example/v3/__{}__;Iw!!Ab$", link.replace('#', "*")),
    |link| format!("<{link}>."),
];

fn broken(text: &str, width: usize, between: &str) -> String {
    let chars = Vec::from_iter(text.chars());
    Vec::from_iter(chars.chunks(width).map(String::from_iter)).join(between)
}

fn quoted_printable(bytes: &[u8]) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for &byte in bytes {
        let is_plain = byte == b'\n' || (b' '..=b'~').contains(&byte) && byte != b'=';
        let piece = if is_plain { char::from(byte).into() } else { format!("={byte:02X}") };
        if column + piece.len() > 75 {
            (text, column) = (text + "=\n", 0);
        }
        column = if byte == b'\n' { 0 } else { column + piece.len() };
        text += &piece;
    }
    text
}

fn base64_part(kind: &str, bytes: &[u8]) -> String {
    let body = broken(&STANDARD.encode(bytes), 76, "\n");
    format!("Content-Type: {kind}\nContent-Transfer-Encoding: base64\n\n{body}\n")
}

fn part(rng: &mut Rng, kind: &str, body: &str) -> String {
    let kind = format!("{kind}; charset=utf-8");
    let (encoding, body) = match rng.u8(..3) {
        0 => ("8bit", body.into()),
        1 => ("quoted-printable", quoted_printable(body.as_bytes())),
        _ => return base64_part(&kind, body.as_bytes()),
    };
    format!("Content-Type: {kind}\nContent-Transfer-Encoding: {encoding}\n\n{body}\n")
}

fn multipart(kind: &str, parts: &[String]) -> String {
    let parts = String::from_iter(parts.iter().map(|part| format!("--={kind}=\n{part}")));
    format!("Content-Type: multipart/{kind};\n boundary=\"={kind}=\"\n\n{parts}--={kind}=--\n")
}

/// The teacher's mail as a reply has it, perhaps with a link that no longer opens.
fn quotation(rng: &mut Rng) -> String {
    let link = WRAPPERS[rng.usize(..WRAPPERS.len())](&sheet());
    let outlook = "From: Teacher <t@example.org>\nSent: Monday\nSubject: Week 1\n\n";
    match rng.u8(..6) {
        0 => String::new(),
        1 => format!("On Monday you wrote:\n> {link}"),
        2 => format!("> > {}", broken(&link, rng.usize(40..80), "\n> > ")),
        3 => format!("> {}\n> [cut]", &link[..link.len() / 2]),
        4 => format!(": {}", broken(&link, 76, "\n: ")),
        _ => format!("________________________________\n\n{outlook}{link}"),
    }
}

fn plain(rng: &mut Rng, link: &str) -> String {
    let (kind, between) = match rng.u8(..6) {
        0 => ("text/plain; format=flowed; delsp=yes", " \n"),
        1 => ("text/plain", "\n"),
        2 => ("text/plain", "\u{200b}"),
        3 => ("text/plain", "!\n "),
        _ => ("text/plain", ""),
    };
    let link = broken(link, rng.usize(20..80), between);
    let body = format!("Hej Åsa,\n\nFrom here on:\n{link}\nBest\nKim\n\n{}", quotation(rng));
    part(rng, kind, &body)
}

fn html(rng: &mut Rng, link: &str) -> String {
    let link = link.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let between = ["<wbr>", "<br>", "<wbr/>", "<BR />\n", "</span><span lang=\"sv\">"];
    let (between, width) = (between[rng.usize(..between.len())], rng.usize(20..80));
    let pieces = Vec::from_iter(link.split('&').map(|it| match it.split_once(';') {
        Some((entity, rest)) if entity.len() < 4 => {
            format!("{entity};{}", broken(rest, width, between))
        }
        _ => broken(it, width, between),
    }));
    let shown = match rng.u8(..4) {
        0 => format!("<a href=\"{}\">my answers</a>", link.replace('-', "&#45;")),
        1 => format!("<a href=\"{link}\">{}…</a>", &link[..rng.usize(30..120)]),
        2 => format!("<a href=\"{link}\">{}</a>", pieces.join("&")),
        _ => pieces.join("&"),
    };
    let quoted = quotation(rng).replace('<', "&lt;").replace('>', "&gt;").replace('\n', "<br>");
    let body = format!("<div>{shown}</div><div>Best</div><blockquote>{quoted}</blockquote>");
    part(rng, "text/html", &body)
}

fn mail(sender: &str, body: &str) -> String {
    format!("From: {sender}\nTo: t@example.org\nSubject: Re: Week 1\nMIME-Version: 1.0\n{body}")
}

fn random_mail(rng: &mut Rng, link: &str) -> String {
    let link = (0..2).fold(link.into(), |it: String, _| WRAPPERS[rng.usize(..WRAPPERS.len())](&it));
    let greeting = part(rng, "text/plain", "See the attachment.");
    let attached = |part: String| multipart("mixed", &[greeting.clone(), part]);
    let body = match rng.u8(..8) {
        0 | 1 => plain(rng, &link),
        2 => html(rng, &link),
        3 | 4 => multipart("alternative", &[plain(rng, &link), html(rng, &link)]),
        5 => attached(part(rng, "text/plain; name=answers.txt", &link)),
        6 => {
            let utf16 = Vec::from_iter(link.encode_utf16().flat_map(u16::to_le_bytes));
            attached(base64_part("application/octet-stream", &utf16))
        }
        _ => {
            let forwarded = mail("kim@example.com", &plain(rng, &link));
            attached(format!("Content-Type: message/rfc822\n\n{forwarded}"))
        }
    };
    mail("=?utf-8?q?K=C3=ADm?= <kim@example.org>", &body)
}

fn mailbox(mails: &[String]) -> String {
    mails.iter().map(|it| format!("From s@example.org Mon Jan  5 10:00:00 2026\n{it}\n")).collect()
}

fn rows(table: &Table) -> Vec<(&str, Option<usize>, &str)> {
    table.rows.iter().map(|row| (&*row.name, row.score(), &*row.note)).collect()
}

fn text_mail(sender: &str, text: &str) -> String {
    mail(sender, &base64_part("text/plain", text.as_bytes()))
}

#[test]
fn a_mail_in_any_form_gives_one_row_with_the_marks_of_its_link() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let student = |number: usize| {
            returned(&format!("Student {seed} {number}"), |pages| {
                pages[0].formulas[0].answer.holds = [None, Some(true), Some(false)][number % 3]
            })
        };
        let links = Vec::from_iter((0..10).map(student));
        let mails = Vec::from_iter(links.iter().map(|link| random_mail(&mut rng, link)));
        let mut text = if rng.u8(..3) == 0 { mails.concat() } else { mailbox(&mails) };
        if rng.bool() {
            text = text.replace('\n', "\r\n");
        }
        let marks = |text: &str| {
            Vec::from_iter(marked(text).rows.into_iter().map(|row| (row.name, row.results)))
        };
        assert_eq!(marks(&text), marks(&links.join("\n")), "seed {seed}:\n{text}");
    }
}

#[test]
fn every_sender_has_a_row() {
    let link = returned("", |_| {});
    let other = Workbook::exercise_from_file("% Week 2\n\nb -> b\ncheck b").to_link(BASE).unwrap();
    let mails = [
        text_mail("=?iso-8859-1?q?=C5sa?= <asa@example.org>", "Sorry, I forgot."),
        text_mail("bo@example.org", &link[..link.len() - 9]),
        text_mail("cy@example.org", &format!("Done!\n> {}", sheet())),
        text_mail("di@example.org", &format!("{link}\n> {other}\n> {}", &sheet()[..99])),
        text_mail("ed@example.org", &other),
        text_mail("fi@example.org", &format!("{link}\n{}", &other[..99])),
        "From: gu@example.org\n".into(),
    ];
    let table = marked(&mailbox(&mails));
    let expected = [
        ("Åsa <asa@example.org>", None, "No link can be read in this mail."),
        ("bo@example.org", None, "The link is cut short or damaged."),
        ("cy@example.org", None, "The only link in this mail is to the blank sheet."),
        ("di@example.org", Some(4), ""),
        ("ed@example.org", None, "The link is of another sheet: Week 2"),
        ("fi@example.org", Some(4), "Another link in this mail cannot be opened."),
        ("gu@example.org", None, "No link can be read in this mail."),
    ];
    assert_eq!(rows(&table), expected);
    assert_eq!(table.rows[1].source, "line 11 of mail from bo@example.org");
}

#[test]
fn mails_that_are_forwarded_together_are_their_senders() {
    let attached = |mail: String| format!("Content-Type: message/rfc822\n\n{mail}");
    let forwarded = |sender, text: &str, mails: &[String]| {
        let own = base64_part("text/plain", text.as_bytes());
        let parts = Vec::from_iter([own].into_iter().chain(mails.iter().cloned().map(attached)));
        marked(&mail(sender, &multipart("mixed", &parts)))
    };
    let names = |table: Table| Vec::from_iter(table.rows.into_iter().map(|row| row.name));
    let link = returned("", |_| {});
    let class = [text_mail("al@x", &link), text_mail("bo@x", "Later."), text_mail("cy@x", &link)];
    assert_eq!(names(forwarded("ta@x", "Here.", &class)), ["al@x", "bo@x", "cy@x"]);
    let teachers = [text_mail("t@x", &sheet())];
    assert_eq!(names(forwarded("al@x", &link, &teachers)), ["al@x"]);
    assert_eq!(names(forwarded("al@x", "Oops.", &teachers)), ["al@x", "t@x"]);
}

#[test]
fn no_link_is_lost_in_a_text_that_only_looks_like_mail() {
    let [al, bo] = ["Al", "Bo"].map(|name| returned(name, |_| {}));
    let parts = multipart("mixed", &[base64_part("text/plain", al.as_bytes())]);
    let texts = [
        format!("From Al:\n{al}\n\nFrom Bo:\n{bo}"),
        format!("From: Al\nLink: {al}\n\nFrom: Bo\nSubject: {bo}\n"),
        format!("From: Al\n{al}\nFrom: Bo\n{bo}"),
        format!("{al}\n\n{}", text_mail("bo@x", &bo)),
        format!("{}\n{bo}", mail("al@x", &parts)),
        format!("{}\n{bo}", text_mail("al@x", &al)),
    ];
    for text in texts {
        assert_eq!(rows(&marked(&text)), [("Al", Some(4), ""), ("Bo", Some(4), "")], "{text}");
    }
    let table = mark(&sheet(), &[("al.txt", &al), ("bo.txt", "Nothing.")]).unwrap();
    assert_eq!(table.without_links, ["bo.txt"]);
}

#[test]
fn the_sheet_may_be_a_file_although_replies_break_its_link() {
    let link = link::exercise(&[FILE], "https://example.org/elsewhere/").unwrap();
    let text = format!("{}\n> {}\n> Good luck", returned("Al", |_| {}), &link[..150]);
    for text in [text_mail("al@x", &text), text] {
        assert_eq!(rows(&mark(FILE, &[("mail", &text)]).unwrap()), [("Al", Some(4), "")]);
    }
}

#[test]
fn a_mail_that_is_cut_or_garbled_anywhere_has_its_row() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let mut bytes = random_mail(&mut rng, &returned("Al", |_| {})).into_bytes();
        let at = rng.usize(60..bytes.len());
        match rng.u8(..3) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..bytes.len().min(at + rng.usize(..200)))),
            _ => bytes[at] = rng.u8(..),
        }
        let text = mailbox(&[String::from_utf8_lossy(&bytes).into(), text_mail("last@x", "")]);
        let table = marked(&text);
        assert!(table.rows.len() >= 2 && table.rows.last().unwrap().name == "last@x", "{text}");
    }
}
