//! A few links and drafts of version 1 cannot be opened without a compiler, which the page's module
//! lacks. The worker writes them in today's format before the page reads them.

use super::{Browser, Drafts};
use crate::workbook::{StoreError, Workbook};
use crate::{Outcome, Question, Session};
use serde::{Deserialize, Serialize};

/// Asked with such a link and drafts, and answered with the same in today's format.
#[derive(Debug, Serialize, Deserialize)]
pub struct Upgrade {
    address: Option<String>,
    /// Each with its key.
    drafts: Vec<(String, String)>,
}

impl Upgrade {
    /// What this browser holds that the page cannot open, if there is anything.
    pub fn needed(browser: &dyn Browser) -> Option<Self> {
        let is_needed = |opened| matches!(opened, Err(StoreError::NeedsEngines));
        let address = Some(browser.address()).filter(|link| {
            link.contains("#v1.") && is_needed(Workbook::from_link_with(link, None))
        });
        let old_draft = |key: String| {
            let draft = Drafts(browser).read(&key).filter(|draft| draft.starts_with("v1."))?;
            is_needed(Workbook::from_draft_with(&draft, None)).then_some((key, draft))
        };
        let drafts = Vec::from_iter(Drafts(browser).keys().into_iter().filter_map(old_draft));
        (address.is_some() || !drafts.is_empty()).then_some(Self { address, drafts })
    }

    /// Puts an answer in place of what was asked about.
    pub fn store(&self, browser: &dyn Browser) {
        self.address.as_ref().inspect(|address| _ = browser.replace_entry(address, None));
        for (key, draft) in &self.drafts {
            browser.local_storage().set(key, draft);
        }
    }
}

impl Question for Upgrade {
    const NAME: &str = "upgrade";
    type Answer = Self;

    fn answer(self, _: &mut Session) -> Outcome<Self> {
        let link = |link: String| Workbook::from_link(&link).ok()?.to_link(&link).ok();
        let draft = |(key, draft): (String, String)| {
            Some((key, Workbook::from_draft(&draft).ok()?.to_draft().ok()?))
        };
        let drafts = self.drafts.into_iter().filter_map(draft).collect();
        Ok(Self { address: self.address.and_then(link), drafts })
    }
}
