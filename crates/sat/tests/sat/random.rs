//! Seeded formulas over p and q.

use fastrand::Rng;

fn leaf(rng: &mut Rng) -> String {
    ["p", "q", "!p", "!q", "p", "q", "!p", "true"][rng.usize(..8)].into()
}

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

pub fn ctl(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return leaf(rng);
    }
    let depths = [depth - 1, rng.u32(..depth)];
    let ([a, b], q) = (depths.map(|depth| ctl(rng, depth)), pick(rng, &["A", "E"]));
    match rng.u8(..12) {
        0 => format!("!({a})"),
        1..4 => format!("({a}) {} ({b})", pick(rng, &["&", "&", "|", "->", "<->"])),
        4..10 => format!("{q}{} ({a})", pick(rng, &["X", "F", "G"])),
        _ => format!("{q}[({a}) {} ({b})]", pick(rng, &["U", "W", "R"])),
    }
}

/// A state formula or a path formula.
pub fn ctl_star(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return leaf(rng);
    }
    let [a, b] = [depth - 1, rng.u32(..depth)].map(|depth| ctl_star(rng, depth));
    match rng.u8(..12) {
        0 => format!("!({a})"),
        1..4 => format!("({a}) {} ({b})", pick(rng, &["&", "|", "->", "<->"])),
        4..7 => format!("{} ({a})", pick(rng, &["X", "F", "G"])),
        7..9 => format!("({a}) {} ({b})", pick(rng, &["U", "W", "R"])),
        _ => format!("{} (({a}))", pick(rng, &["A", "E"])),
    }
}
