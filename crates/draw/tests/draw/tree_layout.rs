use crate::trees::{random_depths, tree};
use unfold_draw::tree::{Extent, LABEL_GAP, Shape, layout, text};

#[test]
fn bars_span_their_premises_and_nothing_overlaps() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let steps = tree(random_depths(&mut rng, 40), "s");
        let extent = |_| Extent { judgement: 1.0 + rng.f32() * 20.0, label: 0.1 + rng.f32() * 9.0 };
        let extents: Vec<Extent> = steps.iter().map(extent).collect();
        let layout = layout(&steps, &extents);
        let mut row_ends = vec![-0.01; layout.rows as usize];
        for (index, (step, place)) in steps.iter().zip(&layout.positions).enumerate() {
            let end = &mut row_ends[step.depth as usize];
            assert!(*end < place.bar_left, "seed {seed}");
            *end = place.bar_right + LABEL_GAP + extents[index].label;
            assert!(*end < layout.width + 0.01);

            let right = |index: usize| layout.positions[index].left + extents[index].judgement;
            assert!((place.left - place.bar_left - (place.bar_right - right(index))).abs() < 0.01);
            let above = (index + 1..steps.len()).take_while(|&i| steps[i].depth > step.depth);
            for spanned in above.filter(|&i| steps[i].depth == step.depth + 1).chain([index]) {
                assert!(place.bar_left < layout.positions[spanned].left + 0.01);
                assert!(right(spanned) < place.bar_right + 0.01);
            }
        }
    }
}

#[test]
fn a_short_subtree_stands_under_the_overhang_of_a_tall_one() {
    let extents = [2.0, 2.0, 2.0, 2.0, 30.0].map(|judgement| Extent { judgement, label: 0.0 });
    assert_eq!(layout(&tree([0, 1, 1, 2, 3], "s"), &extents).width, 30.0);
}

#[test]
fn depth_overflows_no_stack() {
    let steps = tree(0..50_000, "s");
    let layout = layout(&steps, &vec![Extent { judgement: 4.0, label: 0.0 }; steps.len()]);
    assert_eq!((layout.rows, layout.width), (50_000, 4.0));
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
