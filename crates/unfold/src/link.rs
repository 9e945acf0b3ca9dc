//! Links that open a file in the page.
//!
//! ```
//! let file = "[[s, [s]]].\n[[s, [p]]].\ns.\nag(p).\n";
//! let link = unfold::link::create(file, "https://example.org/unfold/")?;
//! assert_eq!(unfold::link::open(&link)?, file);
//! # Ok::<(), unfold::link::Error>(())
//! ```

pub use unfold_workbook::StoreError as Error;
use unfold_workbook::Workbook;

/// The link that opens `file` in the page at `base`. All of it is in the fragment, which a browser
/// sends to no server.
pub fn create(file: &str, base: &str) -> Result<String, Error> {
    Workbook::from_file(file).to_link(base)
}

/// The file that a link holds.
pub fn open(link: &str) -> Result<String, Error> {
    Ok(Workbook::from_link(link)?.to_file())
}
