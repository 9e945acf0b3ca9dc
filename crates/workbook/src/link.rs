//! The stored forms. A link's fragment is `v2.` and base64url of zlib of the JSON; a draft is `v2.`
//! and the JSON.

use crate::{File, Workbook, version_1};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use std::fmt;
use unfold_syntax::{Compile, listed_model};

/// The most JSON that a link or a draft holds.
pub const STORED_BYTES: usize = 1 << 20;

pub(crate) const VERSION: u32 = 2;

/// zlib's strongest compression.
const BEST_LEVEL: u8 = 9;

/// Why a link or a draft cannot be made or opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoreError {
    /// It holds more than 1 MB, once decompressed.
    TooLarge,
    /// It is cut short or changed.
    Damaged,
    /// Its format is that of a later release.
    Newer,
    /// It is of version 1, and opening it takes a compiler that this module lacks.
    NeedsEngines,
}

impl fmt::Display for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "This is too large for a link, which holds at most 1 MB of text. Send it as a file instead.",
            Self::Damaged => "This link is cut short or damaged. Copy the whole link again: mail and chat programs often break long ones.",
            Self::Newer => "This link was made by a newer version of Unfold. Reload the page to get it.",
            Self::NeedsEngines => "This link needs a part of Unfold that did not load. Check your connection, and reload the page.",
        })
    }
}

impl std::error::Error for StoreError {}

/// The version, and what follows it.
fn payload(stored: &str) -> Result<(u32, &str), StoreError> {
    let (version, payload) = stored.split_once('.').ok_or(StoreError::Damaged)?;
    match version.strip_prefix('v').and_then(|number| number.parse::<u32>().ok()) {
        Some(version @ 1..=VERSION) => Ok((version, payload)),
        Some(later) if later > VERSION => Err(StoreError::Newer),
        _ => Err(StoreError::Damaged),
    }
}

/// The JSON in a link's payload, which other text may follow: zlib knows where its own data ends.
pub(crate) fn unpacked(payload: &str) -> Result<String, StoreError> {
    let read = |text: &str| {
        let padded = text.to_owned() + &"A".repeat(text.len().next_multiple_of(4) - text.len());
        let packed = URL_SAFE_NO_PAD.decode(padded).map_err(|_| StoreError::Damaged)?;
        let json = decompress_to_vec_zlib_with_limit(&packed, STORED_BYTES).map_err(|error| {
            let full = error.status == TINFLStatus::HasMoreOutput;
            if full { StoreError::TooLarge } else { StoreError::Damaged }
        })?;
        String::from_utf8(json).map_err(|_| StoreError::Damaged)
    };
    // A link of an earlier release may have ended in a `_` that Markdown took off. The checksum tells
    // whether that is all it lacks.
    read(payload).or_else(|error| read(&format!("{payload}_")).or(Err(error)))
}

impl Workbook {
    fn to_json(&self) -> Result<String, StoreError> {
        if self.file.text().len() > STORED_BYTES {
            return Err(StoreError::TooLarge);
        }
        // A model that the student cannot change follows from the teacher's file.
        let stored = self.map_pages(|page| {
            if page.is_exercise() && !page.is_building() {
                page.file = File::default();
            }
        });
        let json = serde_json::to_string(&stored).map_err(|_| StoreError::Damaged)?;
        if json.len() > STORED_BYTES { Err(StoreError::TooLarge) } else { Ok(json) }
    }

    fn from_json(version: u32, json: &str, programs: Option<Compile>) -> Result<Self, StoreError> {
        let mut book: Self = serde_json::from_str(json).map_err(|_| StoreError::Damaged)?;
        if version == 1 {
            let old: version_1::Page =
                serde_json::from_str(json).map_err(|_| StoreError::Damaged)?;
            let listed = (!old.needs_compiler()).then_some(listed_model as Compile);
            old.upgrade(&mut book, programs.or(listed).ok_or(StoreError::NeedsEngines)?);
        }
        // The file decides, whatever else the JSON says.
        Ok(book.map_pages(Self::read_rows))
    }

    /// Without what is true only for the user of this browser.
    fn for_anyone(&self) -> Self {
        Self { is_received: false, ..self.owned(false) }
    }

    /// `base`, without any fragment of its own, and the fragment that holds this workbook.
    pub fn to_link(&self, base: &str) -> Result<String, StoreError> {
        let base = base.split('#').next().unwrap_or_default();
        let mut json = self.for_anyone().to_json()?;
        while json.len() <= STORED_BYTES {
            let payload = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), BEST_LEVEL));
            if payload.ends_with(|c: char| c.is_ascii_alphanumeric()) {
                return Ok(format!("{base}#v{VERSION}.{payload}"));
            }
            // Markdown and chat programs take a final `_` or `-` for punctuation. A space after the
            // JSON means nothing, and gives another checksum to end in.
            json.push(' ');
        }
        Err(StoreError::TooLarge)
    }

    /// Opens a whole link, or its fragment alone.
    pub fn from_link(link: &str) -> Result<Self, StoreError> {
        Self::from_link_with(link, Some(version_1::COMPILE))
    }

    /// The same. Without a compiler for `programs`, which the page's module lacks, it may fail with
    /// [`StoreError::NeedsEngines`].
    pub fn from_link_with(link: &str, programs: Option<Compile>) -> Result<Self, StoreError> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        // A link in a mail picks up line breaks, and the punctuation that follows it.
        let (version, text) = payload(fragment)?;
        let mut text = text.replace("%20", "").replace("%0A", "").replace("%0D", "");
        text.retain(|c| !c.is_whitespace());
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_');
        text.truncate(end.unwrap_or(text.len()));
        Ok(Self::from_json(version, &unpacked(&text)?, programs)?.for_anyone())
    }

    pub(crate) fn from_link_json(version: u32, json: &str) -> Result<Self, StoreError> {
        Ok(Self::from_json(version, json, Some(version_1::COMPILE))?.for_anyone())
    }

    pub fn to_draft(&self) -> Result<String, StoreError> {
        Ok(format!("v{VERSION}.{}", self.to_json()?))
    }

    pub fn from_draft(draft: &str) -> Result<Self, StoreError> {
        Self::from_draft_with(draft, Some(version_1::COMPILE))
    }

    /// As [`Workbook::from_link_with`].
    pub fn from_draft_with(draft: &str, programs: Option<Compile>) -> Result<Self, StoreError> {
        let (version, json) = payload(draft)?;
        Self::from_json(version, json, programs)
    }
}
