//! What a teacher has given to be marked. It outlives the dialog, but is never stored: it is other
//! people's mail.

use js_sys::Uint8Array;
use std::{cell::RefCell, rc::Rc};
use unfold_view::Outcome;
use unfold_view::files::FILE_BYTES;
use unfold_view::learn::class::{Submission, decode_any};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, FileList};
use yew::Callback;

const PASTED: &str = "the pasted text";

#[derive(Default)]
pub struct Contents {
    /// `None` until the user gives one.
    pub sheet: Option<String>,
    pub pasted: Rc<str>,
    pub files: Vec<Submission>,
    /// How many files are being read.
    pub reading: usize,
    /// Why some could not be.
    pub errors: Vec<String>,
    pub on_change: Callback<()>,
    /// How often it has changed, which is quicker to compare than the mail is.
    pub changes: u32,
}

impl Contents {
    pub fn submissions(&self) -> Vec<Submission> {
        let pasted = Submission { name: PASTED.into(), text: Rc::clone(&self.pasted) };
        let pasted = (!self.pasted.trim().is_empty()).then_some(pasted);
        pasted.into_iter().chain(self.files.iter().cloned()).collect()
    }
}

#[derive(Clone, Default)]
pub struct Inbox(pub Rc<RefCell<Contents>>);

impl PartialEq for Inbox {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

async fn read_file(file: &File) -> Outcome<Submission> {
    if file.size() > FILE_BYTES as f64 {
        return Err(format!("The limit is {} MB.", FILE_BYTES >> 20));
    }
    let bytes = JsFuture::from(file.array_buffer()).await.map_err(|_| "Is it a folder?")?;
    let text = decode_any(Uint8Array::new(&bytes).to_vec()).map_err(|error| error.message)?;
    Ok(Submission { name: file.name(), text: text.into() })
}

impl Inbox {
    pub fn change(&self, change: impl FnOnce(&mut Contents)) {
        change(&mut self.0.borrow_mut());
        self.0.borrow_mut().changes += 1;
        let on_change = self.0.borrow().on_change.clone();
        on_change.emit(());
    }

    /// A file that is there already is passed over.
    pub fn add_files(&self, files: &FileList) {
        let files = Vec::from_iter((0..files.length()).filter_map(|index| files.get(index)));
        self.change(|contents| contents.reading += files.len());
        let inbox = self.clone();
        spawn_local(async move {
            for file in files {
                let read = read_file(&file).await;
                inbox.change(|contents| {
                    contents.reading -= 1;
                    match read {
                        Ok(read) => {
                            contents.files.extend((!contents.files.contains(&read)).then_some(read))
                        }
                        Err(why) => {
                            contents.errors.push(format!("`{}` was not read. {why}", file.name()))
                        }
                    }
                });
            }
        });
    }
}
