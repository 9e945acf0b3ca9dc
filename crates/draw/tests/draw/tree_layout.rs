use crate::trees::{derivation, random_depths, tree};
use unfold_draw::tree::{CONDITION_GAP, CONDITION_HEIGHT, LABEL_GAP, LABEL_SIZE, ROW};
use unfold_draw::tree::{Figure, Frame, Item, Medium, Outline, Progress, Role, Shape, Step, text};
use unfold_logic::Math;

/// Each character is half an em wide.
fn measure(math: &Math) -> f32 {
    math.0.iter().map(|piece| piece.text.chars().count()).sum::<usize>() as f32 / 2.0
}

fn figure(steps: &[Step], width: f32, progress: Progress) -> Figure {
    Figure::new(
        &derivation(steps),
        Frame { width, height: 20.0, medium: Medium::Page },
        progress,
        &measure,
    )
}

fn items(figure: &Figure) -> impl Iterator<Item = &Item> {
    figure.parts.iter().flat_map(|part| &part.items)
}

/// Left, right, top and bottom of each text of an item.
fn ink(item: &Item, step: &Step) -> Vec<[f32; 4]> {
    let top = item.bottom - ROW;
    let mut boxes =
        vec![[item.left, item.left + measure(&step.judgement), top + 0.2, item.bottom - 0.2]];
    let (rule, condition) =
        (LABEL_SIZE * measure(&step.rule), LABEL_SIZE * measure(&step.condition));
    let (label, middle) = (item.bar.1 + LABEL_GAP, (item.bar.0 + item.bar.1) / 2.0);
    match item.role {
        Role::Cited(_) => boxes.push([middle - 1.0, middle + 1.0, top - 1.0, top]),
        _ if !step.has_bar() => {}
        _ if item.is_condition_above => boxes.extend([
            [label, label + rule, top - 0.4, top + 0.4],
            [middle - condition / 2.0, middle + condition / 2.0, top - CONDITION_HEIGHT, top],
        ]),
        _ => boxes.push([label, label + rule + CONDITION_GAP + condition, top - 0.4, top + 0.4]),
    }
    boxes
}

/// Trees whose judgements differ in width, with some leaves folded.
fn random_steps(rng: &mut fastrand::Rng) -> Vec<Step> {
    let mut depths = random_depths(rng, 40);
    depths.extend(vec![1; rng.usize(..8)]);
    let mut steps = tree(depths, &"s".repeat(rng.usize(1..30)));
    for step in &mut steps {
        step.judgement = step.judgement.clone().symbol(" ∧ ").name(&"q".repeat(rng.usize(1..20)));
        if step.shape == Shape::Axiom && rng.bool() {
            step.shape = Shape::Folded;
        }
    }
    steps
}

#[test]
fn at_any_width_everything_stays_inside_and_nothing_overlaps() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (original, width) = (derivation(&random_steps(&mut rng)), 20.0 + rng.f32() * 70.0);
        let figure = figure(&original.steps, width, Progress::default());
        let steps = &figure.derivation(&original).steps;
        let boxes: Vec<_> = items(&figure).flat_map(|item| ink(item, &steps[item.step])).collect();
        assert!(figure.width <= width, "seed {seed}: {} > {width}", figure.width);
        for (index, a) in boxes.iter().enumerate() {
            assert!(
                a[0] > -0.01 && a[1] < figure.width + 0.01 && a[2] > -0.01 && a[3] < figure.height,
                "seed {seed}"
            );
            let meets = |b: &[f32; 4]| {
                a[0] < b[1] - 0.01 && b[0] < a[1] - 0.01 && a[2] < b[3] - 0.01 && b[2] < a[3] - 0.01
            };
            assert!(!boxes[..index].iter().any(meets), "seed {seed}");
        }
    }
}

#[test]
fn putting_the_parts_together_gives_the_tree_and_bars_span_their_premises() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let steps = random_steps(&mut rng);
        let figure = figure(&steps, 30.0 + rng.f32() * 60.0, Progress::default());
        let mut joined = Vec::new();
        let mut stack: Vec<_> = figure.parts[0].items.iter().rev().map(|item| (item, 0)).collect();
        while let Some((item, base)) = stack.pop() {
            match item.role {
                Role::Cited(part) => stack.extend(
                    figure.parts[part].items.iter().rev().map(|it| (it, base + item.depth)),
                ),
                _ => joined.push((item.step, (base + item.depth) as u32)),
            }
        }
        assert_eq!(
            joined,
            Vec::from_iter(steps.iter().map(|step| step.depth).enumerate()),
            "seed {seed}"
        );
        for part in &figure.parts {
            for (index, premise) in part.items.iter().enumerate().skip(1) {
                let below =
                    part.items[..index].iter().rfind(|item| item.depth < premise.depth).unwrap();
                assert!(
                    below.bar.0 < premise.left + 0.01
                        && premise.left + premise.width < below.bar.1 + 0.01
                );
                assert!(premise.bottom < below.bottom - ROW + 0.01);
            }
        }
    }
}

/// A root with three times the same two steps, and once the same conclusion proved otherwise.
fn repetitive() -> Vec<Step> {
    let mut steps = tree([0, 1, 2, 1, 2, 1, 2, 1, 2], "idle");
    for (copy, original) in [(3, 1), (4, 2), (5, 1), (7, 1), (8, 2)] {
        steps[copy] = steps[original].clone();
    }
    steps
}

#[test]
fn a_tree_that_fits_is_not_cut_and_one_that_does_not_shows_identical_parts_once() {
    assert_eq!(figure(&repetitive(), 200.0, Progress::default()).parts.len(), 1);
    let cut = figure(&repetitive(), 50.0, Progress::default());
    let cited = |step| items(&cut).find(|item| item.step == step && item.depth == 1).unwrap().role;
    assert!(
        matches!(cited(1), Role::Cited(_))
            && cited(1) == cited(3)
            && cited(1) == cited(7)
            && cited(1) != cited(5)
    );
    assert_eq!(cut.shown_as, [0, 1, 2, 3, 2, 5, 6, 7, 2]);
}

#[test]
fn judgements_that_only_look_alike_and_open_goals_are_not_shared() {
    let mut alike = repetitive();
    alike.iter_mut().zip(0..).for_each(|(step, fact)| step.fact = fact);
    let mut open = repetitive();
    open.iter_mut().filter(|step| step.depth == 2).for_each(|step| step.shape = Shape::Goal);
    for steps in [alike, open] {
        assert_eq!(figure(&steps, 30.0, Progress::default()).shown_as, Vec::from_iter(0..9));
    }
}

#[test]
fn a_finished_branch_behind_the_reader_is_one_line_until_it_is_selected() {
    let mut steps = repetitive();
    steps[4].shape = Shape::Folded;
    let finished = |selected| {
        let figure = figure(&steps, 200.0, Progress { selected, reached: 7 });
        Vec::from_iter(
            items(&figure).filter(|item| item.role == Role::Finished).map(|item| item.step),
        )
    };
    assert_eq!((finished(7), finished(1), finished(6)), (vec![1, 5], vec![5], vec![1]));
}

#[test]
fn depth_overflows_no_stack_and_no_part_is_higher_than_its_frame() {
    let figure = figure(&tree(0..20_000, "s"), 40.0, Progress::default());
    assert!(figure.parts.len() > 1000 && figure.parts.iter().all(|part| part.area[3] <= 20.0));
}

#[test]
fn the_outline_indents_premises_and_says_what_is_left_out() {
    let mut steps = tree([0, 1, 1], "s");
    steps[0].rule = steps[0].rule.clone().symbol("†");
    steps[1].shape = Shape::Folded;
    steps[2].shape = Shape::Goal;
    assert_eq!(
        text(&steps),
        "s ⊢_[s] AG ¬p0   by AG₂†, s ∉ [s]\n  s ⊢_[s] AG ¬p1   (proof left out)\n  \
         s ⊢_[s] AG ¬p2   (to be proved)\n\n† An addition to the lab's rules.\n"
    );
}

#[test]
fn an_outline_keeps_all_its_text_within_its_width_and_no_line_on_another() {
    let flat = |math: &Math| String::from_iter(math.0.iter().map(|piece| piece.text.as_str()));
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (name, width) = ("n".repeat(rng.usize(1..60)), rng.u8(14..70) as f32);
        let whole = derivation(&tree(random_depths(&mut rng, 20), &name));
        let outline = Outline::new(&whole, width, &measure);
        let steps = &outline.broken.as_ref().unwrap_or(&whole).steps;
        let mut top = 0.0;
        for ((item, step), original) in outline.items.iter().zip(steps).zip(&whole.steps) {
            let texts = [&step.judgement, &step.rule, &step.condition].map(flat);
            let mut lines = vec![0.0];
            for (text, size) in texts.iter().zip([1.0, LABEL_SIZE, LABEL_SIZE]) {
                for c in text.chars() {
                    lines.extend((c == '\n').then_some(0.0));
                    *lines.last_mut().unwrap() += if c == '\n' { 0.0 } else { size / 2.0 };
                }
            }
            assert!(lines.iter().all(|line| item.left + line < width), "seed {seed}");
            assert!((item.bottom - ROW - top).abs() < 0.01, "seed {seed}");
            top += 1.6 * lines.len() as f32;
            let expected = [&original.judgement, &original.rule, &original.condition].map(flat);
            assert_eq!(texts.map(|text| text.replace('\n', "")), expected);
        }
    }
}
