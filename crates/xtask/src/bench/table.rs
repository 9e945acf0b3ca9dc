//! Results as Markdown.

pub fn print_table(title: &str, head: &[&str], lines: &[Vec<String>]) {
    println!("\n### {title}\n\n| {} |\n|{}", head.join(" | "), "---|".repeat(head.len()));
    for cells in lines {
        println!("| {} |", cells.join(" | "));
    }
}

pub fn seconds(time: f64) -> String {
    let decimals = match time {
        ..0.01 => 4,
        ..1.0 => 3,
        _ => 2,
    };
    format!("{time:.decimals$}")
}

pub fn megabytes(bytes: u64) -> u64 {
    bytes.div_ceil(1_000_000)
}

pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}
