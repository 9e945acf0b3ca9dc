//! The last hook in Trunk.toml, with which plain `trunk build` and `trunk serve` make the same page.

use anyhow::{Context, Result};

use super::{Profile, wasm};
use crate::shell::{Shell, variable};

/// Turns the module and the HTML that Trunk has staged into the site, in place.
pub fn post_build(shell: &Shell) -> Result<()> {
    let staging = variable("TRUNK_STAGING_DIR").context("only Trunk runs this command")?;
    let is_release = variable("TRUNK_PROFILE").is_some_and(|profile| profile.ends_with("release"));
    let profile = if is_release { Profile::Release } else { Profile::Debug };
    // Trunk builds only the page's own module.
    wasm::build(shell, profile, &[wasm::ENGINES])?;
    super::assemble(shell, profile, &staging.join("index.html"), &staging, &staging)
}
