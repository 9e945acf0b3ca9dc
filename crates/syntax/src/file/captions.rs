//! A formula's caption: the comments right above it, which may start with the word for its task.

use super::File;
use super::comments::{comment_words, comments_in, is_blank, line_removal, remark};
use crate::read::lines::{line_start, starts_line};
use crate::{Edit, Language, Span};

/// What a caption starts with, to say what an exercise asks about its formula.
pub const TASK_WORDS: [&str; 7] =
    ["Decide:", "Mark:", "Prove:", "Write:", "Make true:", "Make false:", "Refute:"];

fn task_word(words: &str) -> Option<&'static str> {
    TASK_WORDS.into_iter().find(|word| words.starts_with(word))
}

/// The caption in the `gap` before a formula. A blank line ends it, unless a task starts further up.
/// Other comments at the very top are the file's title.
pub(super) fn caption_above(language: Language, text: &str, gap: Span) -> Span {
    let comments = comments_in(language, text, gap.clone());
    let (mut start, mut next, mut is_close) = (gap.end, gap.end, true);
    for comment in comments.iter().rev() {
        let (between, before) = (&text[comment.end..next], &text[gap.start..comment.start]);
        let is_beside_prose = !starts_line(text, comment.start)
            && !before.trim().is_empty()
            && !before.trim_end().ends_with('/');
        if !between.trim().is_empty() || is_beside_prose {
            break;
        }
        is_close &= between.matches('\n').count() <= 1;
        if is_close || task_word(&comment_words(&text[comment.clone()])).is_some() {
            start = comment.start;
        }
        next = comment.start;
    }
    let caption = start..text[..gap.end].trim_end().len().max(start);
    let is_title = start == 0 && task_word(&comment_words(&text[caption.clone()])).is_none();
    if is_title { gap.end..gap.end } else { caption }
}

impl File {
    fn words_above(&self, number: usize) -> String {
        comment_words(&self.text[self.index.formulas[number].caption.clone()])
    }

    /// On one line, without the word for its task.
    pub fn caption(&self, number: usize) -> String {
        let words = self.words_above(number);
        words[task_word(&words).map_or(0, str::len)..].trim_start().into()
    }

    /// One of the [`TASK_WORDS`], if the formula's caption has it.
    pub fn task_word(&self, number: usize) -> Option<&'static str> {
        task_word(&self.words_above(number))
    }

    fn with_words_above(&self, number: usize, words: &str) -> Self {
        let (text, item) = (&*self.text, &self.index.formulas[number]);
        let (comment, at) = (remark(self.language(), words), item.statement.start);
        let indent = &text[line_start(text, at)..at];
        self.edited(&[match (item.caption.is_empty(), words.trim().is_empty()) {
            (true, true) => return self.clone(),
            (false, true) => line_removal(text, item.caption.clone()),
            (false, false) if starts_line(text, at) && starts_line(text, item.caption.start) => {
                Edit::replace(item.caption.clone(), comment)
            }
            (false, false) => Edit::replace(item.caption.start..at, format!("\n{comment}\n")),
            (true, false) if !starts_line(text, at) => Edit::insert(at, format!("\n{comment}\n")),
            (true, false) => {
                // Under the title, or in its place, it needs a blank line to be no title.
                let is_title = !text[..at].trim_end_matches([' ', '\t']).ends_with("\n\n")
                    && is_blank(self.language(), &text[..at]);
                Edit::insert(at, format!("{}{comment}\n{indent}", if is_title { "\n" } else { "" }))
            }
        }])
    }

    /// The file with another caption above a formula, whose task stays.
    #[must_use]
    pub fn with_caption(&self, number: usize, caption: &str) -> Self {
        let word = self.task_word(number).unwrap_or_default();
        self.with_words_above(number, &format!("{word} {caption}"))
    }

    /// The file with one of the [`TASK_WORDS`] above a formula, or none. Its caption stays.
    #[must_use]
    pub fn with_task_word(&self, number: usize, word: Option<&str>) -> Self {
        let (span, caption) = (self.index.formulas[number].caption.clone(), self.caption(number));
        let comments = &self.text[span.clone()];
        let (old, first) = (self.task_word(number), caption.split(' ').next().unwrap_or_default());
        match comments.find(old.unwrap_or(first)).filter(|_| !caption.is_empty()) {
            Some(at) => {
                let rest = comments[at + old.map_or(0, str::len)..].trim_start_matches(' ');
                let word = word.map(|word| format!("{word} ")).unwrap_or_default();
                self.edited(&[Edit::replace(span.start + at..span.end - rest.len(), word)])
            }
            None => self.with_words_above(number, word.unwrap_or_default()),
        }
    }
}
