//! Seeded programs, beside Spin. `spin.txt` has its answers for the first seeds, so that they are checked
//! where Spin is missing. `UPDATE_EXPECT=1` asks it for those again, and `UNFOLD_SEEDS=A..B` tries others.

use crate::random::program;
use crate::{read_fair, verdicts};
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

const FROZEN: std::ops::Range<u64> = 0..400;

/// A larger program is passed over.
const MOST_STATES: usize = 20_000;

/// Words such as `states=12`, `assertions=true` and `fair:f=false`; or why there are none.
pub fn ask_spin(text: &str, folder: &Path) -> String {
    let run = |line: &str| {
        let output = Command::new("sh")
            .args(["-c", &format!("{line} 2>&1")])
            .current_dir(folder)
            .output()
            .unwrap();
        Some(String::from_utf8_lossy(&output.stdout).into_owned())
            .filter(|_| output.status.success())
    };
    let pan = |program: &str, flags: &str| {
        let said = run(&format!("./{program} -w16 -m100000 {flags}"))
            .filter(|said| !said.contains("too small"))?;
        Some((said.contains("errors: 0"), said))
    };
    std::fs::write(folder.join("m.pml"), text).unwrap();
    let compile = |program: &str, flags: &str| {
        run(&format!("tcc -DNOREDUCE -DNFAIR=4 {flags} -o {program} pan.c"))
    };
    let answers = || {
        run("spin -o1 -o2 -o3 -a m.pml")?;
        compile("safety", "-DNOCLAIM -DMEMLIM=32")?;
        let said = pan("safety", "-A -E")?.1;
        let count =
            said.lines().find(|line| line.contains("states, stored"))?.split_whitespace().next()?;
        if said.contains("not completed") || count.parse::<usize>().ok()? > MOST_STATES {
            return Some("large".into());
        }
        let is_sound = pan("safety", "-E")?.0;
        let mut words =
            format!("states={count} assertions={is_sound} end_states={}", pan("safety", "-A")?.0);
        // With a claim, Spin would take a failed assertion for its failure.
        if is_sound {
            compile("claims", "")?;
            for name in
                ["f", "g", "h"].into_iter().filter(|name| text.contains(&format!(" {name} {{")))
            {
                let [plain, fair] =
                    ["", "-f"].map(|flag| pan("claims", &format!("-a {flag} -N {name}")));
                write!(words, " {name}={} fair:{name}={}", plain?.0, fair?.0).unwrap();
            }
        }
        if is_sound && text.contains("progress") {
            std::fs::write(folder.join("m.pml"), text.split("\nltl f").next()?).unwrap();
            run("spin -o1 -o2 -o3 -a m.pml").and(compile("cycles", "-DNP"))?;
            let [plain, fair] = ["-l", "-l -f"].map(|flags| pan("cycles", flags));
            write!(words, " non-progress_cycles={} fair:non-progress_cycles={}", plain?.0, fair?.0)
                .unwrap();
        }
        Some(words)
    };
    answers().unwrap_or("refused".into())
}

/// Whether the counterexample to a claim is a run that stops. `pan -f` can miss such a one, although it is fair.
pub fn fails_by_stopping(document: &unfold::Document, name: &str) -> bool {
    let is_meant =
        |claim: &&unfold::Claim| claim.specification().unwrap().name.as_deref() == Some(name);
    let path =
        document.claims().iter().find(is_meant).and_then(|claim| claim.check().unwrap().path());
    let trace = path.and_then(|path| path.trace());
    trace.is_some_and(|own| {
        own.loop_start.is_some() && own.steps.last().unwrap().statements.is_empty()
    })
}

/// The answers of Spin's that Unfold does not give.
pub fn differences(text: &str, answers: &str) -> Vec<String> {
    if !answers.starts_with("states=") {
        return Vec::new();
    }
    let (plain, fair) = (read_fair(text, false), read_fair(text, true));
    let mut own = Vec::from_iter(plain.size().map(|size| format!("states={}", size.0)));
    for (prefix, document) in [("", &plain), ("fair:", &fair)] {
        let word = |(name, holds): (String, Option<bool>)| {
            Some(format!("{prefix}{}={}", name.replace(' ', "_"), holds?))
        };
        own.extend(verdicts(text, document).into_iter().filter_map(word));
    }
    let is_excused = |word: &str| {
        let name = word.strip_prefix("fair:").and_then(|rest| rest.strip_suffix("=true"));
        // Nor does it count a run on which `provided` holds a process back for ever.
        let fails = own.contains(&word.replace("=true", "=false"));
        name.is_some_and(|name| {
            fails && (text.contains("provided") || fails_by_stopping(&fair, name))
        })
    };
    answers
        .split(' ')
        .filter(|word| !own.iter().any(|own| own == word) && !is_excused(word))
        .map(String::from)
        .collect()
}

#[test]
fn seeded_programs_get_the_answers_that_spin_has_given() {
    let frozen = include_str!("spin.txt");
    assert!(frozen.lines().filter(|line| line.contains("fair:")).count() > 250);
    for (line, seed) in frozen.lines().zip(FROZEN) {
        assert_eq!(differences(&program(seed), line), [""; 0], "seed {seed}\n{}", program(seed));
    }
}

#[test]
#[ignore = "needs spin and tcc"]
fn spin_itself_agrees() {
    let update = std::env::var_os("UPDATE_EXPECT").is_some();
    let given = std::env::var("UNFOLD_SEEDS").ok().map(|range| {
        let (first, end) = range.split_once("..").unwrap();
        first.parse().unwrap()..end.parse().unwrap()
    });
    let seeds = if update { FROZEN } else { given.unwrap_or(FROZEN.end..FROZEN.end + 30) };
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("spin-{}", seeds.start));
    std::fs::create_dir_all(&folder).unwrap();
    let (mut lines, mut wrong) = (String::new(), Vec::new());
    for seed in seeds.clone() {
        let (text, answers) = (program(seed), ask_spin(&program(seed), &folder));
        let found = differences(&text, &answers);
        if !found.is_empty() {
            std::fs::write(folder.join(format!("{seed}.pml")), &text).unwrap();
            wrong.push(format!("{seed}: {found:?}"));
        }
        writeln!(lines, "{answers}").unwrap();
    }
    if update {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/promela/spin.txt"), &lines)
            .unwrap();
    }
    let compared = lines.matches("states=").count() / 2;
    println!(
        "{compared} programs and {} verdicts are compared",
        lines.matches('=').count() - compared
    );
    assert!(2 * compared > seeds.count(), "{lines}");
    assert!(
        wrong.is_empty(),
        "Spin says otherwise on these programs in {}:\n{}",
        folder.display(),
        wrong.join("\n")
    );
}
