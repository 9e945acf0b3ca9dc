use crate::programs::{NASTY, pdflatex, save, svg_texts};
use unfold_draw::chart::{Chart, svg, tikz};
use unfold_logic::{Effect, Executed};

/// Each nasty name as a process, which sends itself to the next one. The first two meet in a rendezvous.
fn nasty_chart() -> Chart {
    let executed = |process: &str, effect| Executed {
        process: process.into(),
        span: 0..0,
        line: 1,
        text: process.into(),
        effect,
    };
    let mut steps = Vec::new();
    for pair in NASTY.windows(2) {
        let (channel, message) = (String::from("c"), String::from(pair[0]));
        steps.push(vec![executed(
            pair[0],
            Some(Effect::Send { channel: channel.clone(), message: message.clone(), place: 0 }),
        )]);
        steps.push(vec![
            executed(pair[1], Some(Effect::Receive { channel, message, place: 0 })),
            executed(pair[1], None),
        ]);
    }
    let second = steps.remove(1);
    steps[0].extend(second);
    Chart::new(&NASTY, &Vec::from_iter(steps.iter().map(|own| &own[..])), Some(3), None, true)
}

#[test]
fn no_label_covers_another_and_only_a_rendezvous_is_level() {
    let chart = nasty_chart();
    for (at, a) in chart.labels.iter().enumerate() {
        assert!(a.centre.x + a.half.x <= chart.size.x && a.centre.y + a.half.y <= chart.size.y);
        for b in &chart.labels[..at] {
            let (apart, reach) = (a.centre - b.centre, a.half + b.half);
            assert!(apart.x.abs() >= reach.x || apart.y.abs() >= reach.y, "{a:?} {b:?}");
        }
    }
    let level = Vec::from_iter(chart.links.iter().map(|own| own.from.y == own.head[0].y));
    assert_eq!(level, Vec::from_iter((0..NASTY.len() - 1).map(|at| at == 0)));
}

#[test]
fn names_stay_text_in_svg() {
    let picture = svg(&nasty_chart());
    save("chart.svg", &picture);
    let texts = svg_texts(&picture);
    assert!(
        NASTY.iter().all(|name| texts.contains(&name.replace(char::is_control, " "))),
        "{texts:?}"
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn tikz_compiles_with_any_name() {
    pdflatex("chart-tikz", &tikz(&nasty_chart()));
}
