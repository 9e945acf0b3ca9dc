//! Links that open a file in the page.
//!
//! ```
//! let file = "[[s, [s]]].\n[[s, [p]]].\ns.\nag(p).\n";
//! let link = unfold::link::create(file, "https://example.org/unfold/")?;
//! assert_eq!(unfold::link::open(&link)?, file);
//! # Ok::<(), unfold::link::Error>(())
//! ```

use crate::exercise::Sheet;
use crate::{Document, Options};
use unfold_syntax::without_colour_codes;
pub use unfold_workbook::StoreError as Error;
use unfold_workbook::{Entry, File, Mode, Workbook, links_in};

/// The link that opens `file` in the page at `base`. All of it is in the fragment, which a browser
/// sends to no server.
pub fn create(file: &str, base: &str) -> Result<String, Error> {
    workbook(&without_colour_codes(file)).to_link(base)
}

/// The link to several files in order, which opens on the first.
pub fn create_all(files: &[&str], base: &str) -> Result<String, Error> {
    pages(files, workbook)?.to_link(base)
}

/// The same, as a lecture.
pub fn lecture(files: &[&str], base: &str) -> Result<String, Error> {
    Workbook { mode: Mode::Present, ..pages(files, workbook)? }.to_link(base)
}

/// The same, as an exercise sheet. The comment above a formula may start with its task: `Decide:`,
/// `Mark:`, `Prove:`, `Write:`, `Make true:` or `Make false:`.
pub fn exercise(files: &[&str], base: &str) -> Result<String, Error> {
    pages(files, Workbook::exercise_from_file)?.as_exercise().to_link(base)
}

/// What keeps students from doing the sheet in `link`: a sentence or two for each task that has a
/// mistake or cannot be done.
pub fn check_exercise(link: &str) -> Result<Vec<String>, Error> {
    Ok(Sheet::new(&Workbook::from_link(link)?).report())
}

/// A lab file whose formulas lack a start state gets its first, so that the link shows a verdict.
fn workbook(text: &str) -> Workbook {
    let file = File::new(text);
    let needs_start = file.index().lacks_start && file.state().is_none();
    if needs_start { file.with_state("") } else { file }.into()
}

/// A file that is a link stands for its pages.
fn pages(files: &[&str], read: fn(&str) -> Workbook) -> Result<Workbook, Error> {
    let mut pages = Vec::new();
    for file in files {
        pages
            .extend(within(file).unwrap_or_else(|| Ok(read(&without_colour_codes(file))))?.pages());
    }
    Ok(Workbook::from_pages(pages, 0))
}

/// The file that a link holds. Of several, it is the one that the link opens on.
pub fn open(link: &str) -> Result<String, Error> {
    Ok(Workbook::from_link(link)?.to_file().to_string())
}

/// Whether `text` is a link, whole or damaged, and not a model. A model may quote one in a comment.
pub fn is_link(text: &str) -> bool {
    let first = text.trim_start_matches('\u{feff}').split_whitespace().next().unwrap_or_default();
    let is_comment = ["%", "/*", "--", "//"].iter().any(|sign| first.starts_with(sign));
    !is_comment && first.contains("#v") && !links_in(first).is_empty()
}

/// The workbook in `text`, if that is a link.
pub(crate) fn within(text: &str) -> Option<Result<Workbook, Error>> {
    links_in(Some(text).filter(|text| is_link(text))?).into_iter().next().map(|link| link.book)
}

/// Reads each model in a link, with the start state that the page would use, unless `options` say
/// otherwise.
pub fn documents(link: &str, options: &Options) -> Result<Vec<Document>, Error> {
    let document = |page: Workbook| {
        let mut options = options.clone();
        // Where a student has written no formula yet, the teacher's is checked.
        fn checked(row: &Entry) -> &str {
            if row.text.trim().is_empty() { row.posed_formula() } else { &row.text }
        }
        let mut file = page.file_with(checked, false);
        if file.language().has_start_state() && file.state().is_none() {
            file = file.with_state("");
        } else if !page.picked.trim().is_empty() && !options.model_only {
            options.state.get_or_insert(page.picked);
        }
        Document::read_with(file.text().as_bytes(), options)
    };
    let book = within(link).unwrap_or_else(|| Workbook::from_link(link))?;
    Ok(book.pages().into_iter().map(document).collect())
}
