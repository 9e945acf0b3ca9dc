//! A teacher's tasks, against which any workbook's answers are judged. Of that workbook only the
//! answers are used: its own models and formulas serve to tell which task is which.

use super::build::can_be_met;
use super::{
    Correctness, Judgement, build, can_be_refuted, decide, first_error, first_error_in, mark,
    prove, refute, write,
};
use crate::checker::Checker;
use crate::{Claim, Formula, Notation, Verdict};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;
use unfold_proof::prose::QUOTED;
use unfold_workbook::{Answer, Entry, Requirements, Task, Workbook};

/// How many judgements of written formulas a task remembers.
const REMEMBERED: usize = 10_000;

const ONLY_CTL: &str = "This kind of task is for CTL formulas.";

const NO_SENTENCE: &str = "A formula that is to be written needs its sentence.";

/// Which answers count.
#[derive(Clone, Copy, PartialEq)]
pub enum Readiness {
    /// Those that the student has asked to have checked.
    Checked,
    /// All, since the work has been handed in.
    HandedIn,
}

/// A task where it stands in a workbook.
#[derive(Clone, Copy)]
struct Place<'a> {
    page: &'a Workbook,
    entry: &'a Entry,
    /// The numbers of the page and of the formula.
    at: (usize, usize),
}

/// What the tasks of one page have in common.
#[derive(PartialEq)]
struct Context {
    /// The lines of the teacher's model that are not comments.
    model: Vec<String>,
    state: String,
    requirements: Option<Requirements>,
}

impl Context {
    fn of(page: &Workbook) -> Self {
        let given = page.posed.as_ref().map_or(&page.file, |posed| &posed.given);
        let picked = if page.is_building() { "" } else { &page.picked };
        let (model, state) = (given.model(), given.state().unwrap_or(picked));
        let is_comment = |line: &str| {
            let is_marker = line.starts_with("// Unfold ");
            line.is_empty()
                || ["%", "-- ", "// "].iter().any(|sign| line.starts_with(sign)) && !is_marker
        };
        let lines = model.lines().map(str::trim).filter(|line| !is_comment(line));
        Self {
            model: lines.map(String::from).collect(),
            state: state.trim().into(),
            requirements: page
                .requirements()
                .map(|requirements| Requirements { given: Default::default(), ..requirements }),
        }
    }
}

/// What is asked, without its wording.
#[derive(PartialEq)]
struct Setting {
    task: Task,
    formula: String,
    context: Rc<Context>,
}

/// Every task of a workbook. All formulas of a model to build are one.
fn tasks_of(pages: &[Workbook]) -> Vec<(Place<'_>, Setting)> {
    let mut tasks = Vec::new();
    for (number, page) in pages.iter().enumerate() {
        let context = Rc::new(Context::of(page));
        let count = if page.is_building() { 1 } else { page.formulas.len() };
        let rows = page.formulas.iter().enumerate().take(count);
        for (index, entry) in rows.filter(|(_, entry)| !entry.posed_formula().is_empty()) {
            let (formula, context) = (entry.posed_formula().trim().into(), Rc::clone(&context));
            let place = Place { page, entry, at: (number, index) };
            tasks.push((place, Setting { task: entry.task, formula, context }));
        }
    }
    tasks
}

/// What a workbook has for one of the sheet's tasks.
#[derive(Clone, Debug, Default)]
pub struct Assessment {
    pub correctness: Correctness,
    /// The answer in a few words, which are the same for all who gave it.
    pub answer: String,
    /// Whether the workbook's own copy of the task differs from the sheet's, or is missing.
    pub is_changed: bool,
}

struct SetTask {
    at: (usize, usize),
    setting: Setting,
    /// The page's model, which is read when an answer needs it.
    model: Rc<OnceCell<Arc<Checker>>>,
    verdict: Option<Result<Verdict, String>>,
    /// Whether one path can refute the formula, once that has been asked.
    refutable: Option<Result<(), String>>,
    /// Many students write the same formula.
    written: FxHashMap<String, Correctness>,
}

pub struct Sheet {
    pages: Vec<Workbook>,
    tasks: Vec<SetTask>,
}

impl SetTask {
    fn model(&self, page: &Workbook) -> &Arc<Checker> {
        self.model.get_or_init(|| Checker::of(page.model()))
    }

    fn verdict(&mut self, page: &Workbook) -> Result<&Verdict, String> {
        let verdict = self.verdict.take().unwrap_or_else(|| {
            let model = self.model(page);
            let mut options = model.options(page.start());
            options.formulas = vec![self.setting.formula.clone()];
            let document = model.document(options);
            let mistake = || first_error(&document).unwrap_or_default();
            let claim = document.claims().first().ok_or_else(mistake)?;
            claim.check().map_err(|error| format!("There is {error}."))
        });
        self.verdict.insert(verdict).as_ref().map_err(String::clone)
    }

    /// Whether it can be done, and answers to it be judged.
    fn check(&mut self, page: &Workbook) -> Result<(), String> {
        match self.setting.task {
            Task::Decide => self.verdict(page).map(drop),
            Task::Mark => {
                mark(self.verdict(page)?.labelling().ok_or(ONLY_CTL)?, &Answer::default()).map(drop)
            }
            Task::Prove => self.verdict(page)?.labelling().map(drop).ok_or(ONLY_CTL.into()),
            Task::Write => self.solution(page).map(drop),
            Task::Refute => self.refutable(page).map(drop),
            Task::Hold | Task::Fail => can_be_met(&page.requirements().unwrap_or_default()),
        }
    }

    /// The claim, if one path can refute it.
    fn refutable(&mut self, page: &Workbook) -> Result<Claim, String> {
        let (model, verdict) = (Arc::clone(self.model(page)), self.verdict(page)?.clone());
        self.refutable.get_or_insert_with(|| can_be_refuted(&model, &verdict)).clone()?;
        Ok(verdict.claim().clone())
    }

    fn solution(&self, page: &Workbook) -> Result<Formula, String> {
        let read = self.model(page).read_formula(&self.setting.formula);
        read.value.ok_or_else(|| first_error_in(&read.diagnostics).unwrap_or_default())
    }

    fn assess_formula(
        &mut self,
        page: &Workbook,
        text: &str,
    ) -> Result<(Correctness, String), String> {
        let solution = self.solution(page)?;
        let Some(formula) = self.model(page).read_formula(text).value else {
            return Ok((Correctness::Wrong, "a formula with a mistake".into()));
        };
        let spelled = formula.spelled(Notation::Ascii);
        let known = self.written.get(&spelled).copied();
        let alphabet = self.model(page).alphabet();
        let correctness = known.unwrap_or_else(|| write(alphabet, &formula, &solution).correctness);
        if self.written.len() < REMEMBERED {
            self.written.insert(spelled.clone(), correctness);
        }
        Ok((correctness, spelled))
    }

    /// `page` is the sheet's, and `given` has the answer. The error is a fault of the sheet.
    fn assess(
        &mut self,
        page: &Workbook,
        given: Place,
        ready: Readiness,
    ) -> Result<(Correctness, String), String> {
        let (entry, unanswered) = (given.entry, Ok(Default::default()));
        let counts =
            |is_given: bool| entry.answer.checked || is_given && ready == Readiness::HandedIn;
        match self.setting.task {
            Task::Decide => {
                let Some(holds) = entry.answer.holds else { return unanswered };
                let judgement = decide(self.verdict(page)?, &entry.answer);
                Ok((judgement.correctness, if holds { "it holds" } else { "it fails" }.into()))
            }
            Task::Mark if counts(!entry.answer.marked.is_empty()) => {
                let labelling = self.verdict(page)?.labelling().ok_or(ONLY_CTL)?;
                let answer = Answer { checked: true, ..entry.answer.clone() };
                let names = labelling.model().states().map(|state| labelling.model().name(state));
                let marked = Vec::from_iter(
                    names.filter(|&name| answer.marked.iter().any(|marked| marked == name)),
                );
                Ok((mark(labelling, &answer)?.correctness, format!("{{{}}}", marked.join(", "))))
            }
            Task::Prove => {
                let Some(attempt) = &entry.attempt else { return unanswered };
                let verdict = self.verdict(page)?;
                let judgement = prove(
                    verdict.labelling().ok_or(ONLY_CTL)?,
                    verdict.state(),
                    Some(attempt),
                    false,
                );
                let kind = if attempt.holds { "proof" } else { "refutation" };
                Ok(match judgement.correctness {
                    Correctness::Right => (Correctness::Right, format!("a {kind}")),
                    _ if attempt.holds == verdict.holds() => {
                        (Correctness::Wrong, format!("an unfinished {kind}"))
                    }
                    _ => (Correctness::Wrong, format!("a try at a {kind}, where there is none")),
                })
            }
            // Without a solution beside it, the entry's text is the teacher's own.
            Task::Write
                if !entry.text.trim().is_empty() && !entry.solution.is_empty() && counts(true) =>
            {
                self.assess_formula(page, &entry.text)
            }
            Task::Hold | Task::Fail => {
                let wanted = page.requirements().unwrap_or_default();
                let model = Checker::of(given.page.model());
                let Judgement { correctness, fault, .. } =
                    build(&model, given.page.start(), &wanted);
                Ok((correctness, fault))
            }
            Task::Refute if counts(!entry.answer.path.is_empty()) => {
                let claim = self.refutable(page)?;
                let Judgement { correctness, fault, .. } =
                    refute(self.model(page), &claim, &entry.answer);
                Ok((correctness, fault))
            }
            Task::Mark | Task::Write | Task::Refute => unanswered,
        }
    }
}

impl Sheet {
    /// The tasks of `book`, as it would be handed out.
    pub fn new(book: &Workbook) -> Self {
        let pages = book.as_exercise().pages();
        let models = Vec::from_iter(pages.iter().map(|_| Rc::default()));
        let task = |(place, setting): (Place, Setting)| SetTask {
            at: place.at,
            setting,
            model: Rc::clone(&models[place.at.0]),
            verdict: None,
            refutable: None,
            written: FxHashMap::default(),
        };
        let tasks = tasks_of(&pages).into_iter().map(task).collect();
        Self { pages, tasks }
    }

    /// For each task, the numbers of its page and of its formula.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        self.tasks.iter().map(|task| task.at)
    }

    /// Whether `book` has just these tasks.
    pub fn is_set_in(&self, book: &Workbook) -> bool {
        let pages = book.pages();
        let own = self.tasks.iter().map(|task| (task.at, &task.setting));
        tasks_of(&pages).iter().map(|(place, setting)| (place.at, setting)).eq(own)
    }

    /// Whether `book` is of another sheet, and no copy of this one in which something was changed. A
    /// copy has some task as it was, and unless it has all, its title and most formulas.
    pub fn is_foreign(&self, book: &Workbook) -> bool {
        let pages = book.pages();
        let theirs = tasks_of(&pages);
        let count = |is_same: fn(&Setting, &Setting) -> bool| {
            let has = |task: &&SetTask| theirs.iter().any(|their| is_same(&task.setting, &their.1));
            self.tasks.iter().filter(has).count()
        };
        let has_title =
            self.pages.iter().any(|own| pages.iter().any(|page| page.title == own.title));
        let has_most = || 2 * count(|a, b| a.formula == b.formula) >= self.tasks.len();
        match count(Setting::eq) {
            0 => true,
            same => same < self.tasks.len() && !(has_title && has_most()),
        }
    }

    /// For each task, why it cannot be done, if so.
    pub fn mistakes(&mut self) -> Vec<Option<String>> {
        self.tasks.iter_mut().map(|task| task.check(&self.pages[task.at.0]).err()).collect()
    }

    /// What a teacher should know before handing it out: a sentence or two for each task that cannot
    /// be done.
    pub fn report(&mut self) -> Vec<String> {
        if self.tasks.is_empty() {
            return vec!["The sheet has no task: each formula becomes one.".into()];
        }
        let (mistakes, titles) = (self.mistakes(), self.titles());
        let line = |(number, (task, mistake)): (usize, (&SetTask, Option<String>))| {
            let caption = self.pages[task.at.0].formulas[task.at.1].caption();
            let is_unsaid = task.setting.task == Task::Write && caption.is_empty();
            let title = if is_unsaid { "write a formula" } else { &titles[number] };
            let why = mistake.or(is_unsaid.then(|| NO_SENTENCE.into()))?;
            Some(format!("Task {} ({title}) cannot be done. {why}", number + 1))
        };
        self.tasks.iter().zip(mistakes).enumerate().filter_map(line).collect()
    }

    /// What each task asks, in a few words.
    pub fn titles(&self) -> Vec<String> {
        let title = |task: &SetTask| {
            let (page, Setting { formula, .. }) = (&self.pages[task.at.0], &task.setting);
            let (verb, about) = match task.setting.task {
                Task::Decide => ("decide", formula.clone()),
                Task::Mark => ("mark", formula.clone()),
                Task::Prove => ("prove", formula.clone()),
                Task::Refute => ("refute", formula.clone()),
                // The table may be shown to the class, so it does not give the formula away.
                Task::Write => ("write a formula for:", page.formulas[task.at.1].caption().into()),
                Task::Hold | Task::Fail => ("build", "the model".into()),
            };
            let about = Vec::from_iter(about.split_whitespace()).join(" ");
            match about.char_indices().nth(QUOTED) {
                Some((end, _)) => format!("{verb} {}…", &about[..end]),
                None => format!("{verb} {about}"),
            }
        };
        self.tasks.iter().map(title).collect()
    }

    /// An assessment for each task. An answer to one that cannot be judged is undecided.
    pub fn assess(&mut self, book: &Workbook, ready: Readiness) -> Vec<Assessment> {
        let pages = book.pages();
        let mut free = Vec::from_iter(tasks_of(&pages).into_iter().map(Some));
        let mut take = |test: &dyn Fn(Place, &Setting) -> bool| {
            free.iter_mut()
                .find_map(|slot| slot.take_if(|their| test(their.0, &their.1)))
                .map(|their| their.0)
        };
        // A task is found by what it asks, wherever it has moved to. One that has been changed is
        // whatever stands in its place and is no other task.
        let same = Vec::from_iter(
            self.tasks.iter().map(|task| take(&|_, setting| *setting == task.setting)),
        );
        let mut assessments = Vec::new();
        for (task, same) in self.tasks.iter_mut().zip(same) {
            let given = same.or_else(|| {
                take(&|place, setting| place.at == task.at && setting.task == task.setting.task)
            });
            let assessed = given.map(|given| task.assess(&self.pages[task.at.0], given, ready));
            let undecided = |_| (Correctness::Undecided, String::new());
            let (correctness, answer) =
                assessed.map(|assessment| assessment.unwrap_or_else(undecided)).unwrap_or_default();
            assessments.push(Assessment { correctness, answer, is_changed: same.is_none() });
        }
        assessments
    }
}
