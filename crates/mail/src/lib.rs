//! From a mailbox, a mail or any other text to what its senders wrote.
//!
//! ```
//! let mail = "From: Kim <kim@example.org>\nContent-Transfer-Encoding: base64\n\nSGVsbG8=\n";
//! let messages = unfold_mail::read(mail);
//! assert_eq!(messages[0].sender.as_deref(), Some("Kim <kim@example.org>"));
//! assert!(messages[0].texts.contains(&"Hello".to_owned()));
//! ```

mod split;

use mail_parser::decoders::{base64::base64_decode, html::html_to_text};
use mail_parser::{MessageParser, PartType};

/// The least length of a run of printable bytes that is kept of a file which is no text.
const SHORTEST_RUN: usize = 40;

/// One mail, or a text that is no mail.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Message {
    /// `None` if it is no mail, and empty if the mail does not say.
    pub sender: Option<String>,
    /// Where it starts, counted from 1.
    pub line: usize,
    /// Whether it is attached to the last message before it that is not.
    pub is_attached: bool,
    /// Everything in it that is text, decoded. The same words may be there in several forms.
    pub texts: Vec<String>,
}

fn sender(mail: &mail_parser::Message) -> String {
    let from =
        mail.from().or(mail.sender()).or(mail.reply_to()).and_then(|addresses| addresses.first());
    match from.map_or((None, None), |sender| (sender.name(), sender.address())) {
        (Some(name), Some(address)) => format!("{name} <{address}>"),
        (name, address) => name.or(address).unwrap_or_default().into(),
    }
}

/// An attachment of unknown type may be text all the same, perhaps in UTF-16, or have some in it.
fn printable_runs(bytes: &[u8]) -> String {
    let bytes = Vec::from_iter(bytes.iter().copied().filter(|&byte| byte != 0));
    let runs = bytes.split(|byte| !byte.is_ascii_graphic() && !byte.is_ascii_whitespace());
    let runs = runs.filter(|run| run.len() >= SHORTEST_RUN).map(String::from_utf8_lossy);
    Vec::from_iter(runs).join("\n")
}

/// A mailing list's footer, or the next thing pasted, makes the parser give up on a body in base64.
fn leading_base64(raw: &str) -> String {
    let is_base64 =
        |line: &&str| line.chars().all(|c| c.is_ascii_alphanumeric() || "+/=".contains(c));
    let lines = raw.trim_start().lines().take_while(|line| !line.is_empty()).take_while(is_base64);
    printable_runs(&base64_decode(String::from_iter(lines).as_bytes()).unwrap_or_default())
}

/// The headers, and whatever stands between the parts or after the last.
fn outside_parts(mail: &mail_parser::Message) -> String {
    let (mut text, mut at) = (String::new(), mail.root_part().offset_header as usize);
    let raw = |range| String::from_utf8_lossy(mail.raw_message.get(range).unwrap_or_default());
    for part in mail.parts.iter().filter(|part| !part.is_multipart()) {
        text += &raw(at..part.offset_body as usize);
        at = part.offset_end as usize;
    }
    text + &raw(at..mail.raw_message.len())
}

/// The mail, and then those attached to it.
fn decoded(raw: &str, line: usize) -> Option<Vec<Message>> {
    let top = MessageParser::default().parse(raw).filter(|mail| !mail.parts.is_empty())?;
    let (mut mails, mut messages) = (vec![&top], Vec::new());
    while let Some(&mail) = mails.get(messages.len()) {
        let is_attached = !messages.is_empty();
        let mut texts = Vec::from_iter(mail.subject().map(String::from));
        for part in &mail.parts {
            match &part.body {
                PartType::Text(raw) if part.is_encoding_problem => {
                    texts.extend([leading_base64(raw), raw.to_string()])
                }
                PartType::Text(text) => texts.push(text.to_string()),
                // The addresses that it leads to are only in the markup, and may have entities too.
                PartType::Html(html) => {
                    texts.extend([html_to_text(html), html_to_text(&html.replace('<', "&lt;"))])
                }
                PartType::Binary(bytes) | PartType::InlineBinary(bytes) => {
                    texts.push(printable_runs(bytes))
                }
                PartType::Message(attached) => mails.push(attached),
                PartType::Multipart(_) => {}
            }
        }
        texts.extend((!is_attached).then(|| outside_parts(mail)));
        messages.push(Message { sender: Some(sender(mail)), line, is_attached, texts });
    }
    Some(messages)
}

/// The mails in `text`, in order. What stands before the first is a message without a sender.
pub fn read(text: &str) -> Vec<Message> {
    let mut messages = Vec::new();
    for split::Piece { text, line, is_mail } in split::pieces(text) {
        let whole = || {
            let sender = is_mail.then(String::new);
            vec![Message { sender, line, is_attached: false, texts: vec![text.into()] }]
        };
        messages.extend(is_mail.then(|| decoded(text, line)).flatten().unwrap_or_else(whole));
    }
    messages
}
