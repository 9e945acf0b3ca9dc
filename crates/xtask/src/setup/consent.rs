//! Asking the user before anything runs as root.

use std::io::{self, IsTerminal};

/// Whether `command` may run through sudo. Without a terminal to ask at, only `UNFOLD_SUDO` can say so.
pub fn may_use_sudo(command: &str) -> bool {
    if let Ok(answer) = std::env::var("UNFOLD_SUDO") {
        return is_yes(&answer);
    }
    if !io::stdin().is_terminal() {
        return false;
    }
    eprint!("Run `sudo {command}`? [y/N] ");
    let mut answer = String::new();
    io::stdin().read_line(&mut answer).is_ok() && is_yes(&answer)
}

fn is_yes(answer: &str) -> bool {
    matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_yes_is_consent() {
        assert!(["y\n", "Yes\r\n"].into_iter().all(is_yes));
        assert!(!["", "\n", "no\n", "yesterday\n"].into_iter().any(is_yes));
    }
}
