//! Random operations, held against biodivine-lib-bdd, while garbage is collected and the order changes.

use biodivine_lib_bdd::{Bdd as Theirs, BddValuation, BddVariableSet};
use fastrand::Rng;
use unfold_bdd::{Handle, Heap, Var};
use unfold_logic::budget::{Budget, Exceeded};

/// Each block has a variable and its partner.
const VARS: u32 = 14;

fn agree(heap: &Heap, (ours, theirs): &(Handle, Theirs), rng: &mut Rng) {
    assert_eq!(heap.count(ours, 0..VARS).unwrap(), theirs.exact_cardinality());
    let mut support = Vec::from_iter(theirs.support_set().iter().map(|var| var.to_index() as Var));
    support.sort();
    assert_eq!(heap.support(ours).unwrap(), support);
    for _ in 0..8 {
        let mut values = Vec::from_iter((0..VARS).map(|_| rng.bool()));
        let expected = theirs.eval_in(&BddValuation::new(values.clone()));
        assert_eq!(heap.evaluate(ours, |var| values[var as usize]), expected);
        if !ours.is_false() {
            let cube = heap.pick(ours, |var| values[var as usize]);
            assert!(!expected || cube.iter().all(|&(var, value)| values[var as usize] == value));
            cube.into_iter().for_each(|(var, value)| values[var as usize] = value);
            assert!(theirs.eval_in(&BddValuation::new(values)));
        }
    }
}

#[test]
fn operations_agree_with_another_package() {
    let set = BddVariableSet::new_anonymous(VARS as u16);
    let their = |var: Var| set.variables()[var as usize];
    for seed in 0..12 {
        let (mut rng, heap) = (Rng::with_seed(seed), Heap::default());
        (0..VARS / 2).for_each(|_| _ = heap.add_block(2));
        let literal = |var| (heap.variable(var).unwrap(), set.mk_var(their(var)));
        let mut pool = Vec::from_iter((0..2 * VARS).map(|nth| literal(nth / 2)));
        for turn in 0..400 {
            let [a, b, c] = [(); 3].map(|()| pool[rng.usize(..pool.len())].clone());
            let made = match rng.u32(..8) {
                0 => (heap.and(&a.0, &!&b.0).unwrap(), a.1.and_not(&b.1)),
                1 => (heap.or(&a.0, &b.0).unwrap(), a.1.or(&b.1)),
                2 | 3 => (heap.iff(&a.0, &b.0).unwrap(), a.1.iff(&b.1)),
                4 | 5 => {
                    (heap.ite(&a.0, &b.0, &c.0).unwrap(), Theirs::if_then_else(&a.1, &b.1, &c.1))
                }
                6 => {
                    let simpler = heap.restrict(&a.0, &b.0).unwrap();
                    assert_eq!(heap.intersects(&a.0, &b.0).unwrap(), !a.1.and(&b.1).is_false());
                    (heap.and(&simpler, &b.0).unwrap(), a.1.and(&b.1))
                }
                _ => {
                    let (gone, other) = (rng.u32(..VARS), rng.u32(..VARS));
                    let other = (other / 2 != gone / 2).then_some(other);
                    let projection =
                        heap.projection(other.into_iter().chain([gone]), [(gone ^ 1, gone)]);
                    let quantified = Vec::from_iter(other.into_iter().chain([gone]).map(their));
                    let both = a.1.and(&b.1).exists(&quantified);
                    let renamed = both.substitute(their(gone ^ 1), &set.mk_var(their(gone)));
                    (heap.and_exists(&a.0, &b.0, projection).unwrap(), renamed)
                }
            };
            agree(&heap, &made, &mut rng);
            assert!(pool.iter().all(|other| (other.0 == made.0) == (other.1 == made.1)));
            let at = rng.usize(VARS as usize..pool.len());
            pool[at] = made;
            pool[turn % VARS as usize] = literal(rng.u32(..VARS));
            if turn % 100 == 99 {
                heap.reorder();
                pool.iter().for_each(|pair| agree(&heap, pair, &mut rng));
            }
        }
    }
}

/// `x₁ = y₁ ∧ … ∧ xₙ = yₙ`, with all of `x` above all of `y`.
fn equal_words(heap: &Heap, bits: u32) -> Result<Handle, Exceeded> {
    (0..2 * bits).for_each(|_| _ = heap.add_block(1));
    (0..bits).try_fold(Handle::TRUE, |all, bit| {
        heap.and(&all, &heap.iff(&heap.variable(bit)?, &heap.variable(bits + bit)?)?)
    })
}

#[test]
fn a_bad_order_is_mended_while_a_diagram_grows() {
    let heap = Heap::default();
    let equal = Budget::NATIVE.run(|| equal_words(&heap, 40)).unwrap();
    assert_eq!(heap.count(&equal, 0..80).unwrap(), (1u64 << 40).into());
    heap.reorder();
    assert!(heap.size(&equal) < 1000, "{}", heap.size(&equal));
}

#[test]
fn a_placed_block_changes_no_function() {
    let heap = Heap::default();
    let equal = equal_words(&heap, 3).unwrap();
    let new = heap.add_block(2);
    heap.place(&[(new, 1)]);
    assert_eq!([1, new + 1, new, 2].map(|var| heap.position(var)), [1, 2, 3, 4]);
    let both = heap.and(&equal, &heap.variable(new).unwrap()).unwrap();
    assert!(heap.evaluate(&both, |var| [1, 4, new].contains(&var)));
    assert!(!heap.evaluate(&both, |var| [1, 5, new].contains(&var)));
}

#[test]
fn the_budget_of_nodes_ends_an_operation_and_leaves_the_heap_whole() {
    let heap = Heap::default();
    let small = equal_words(&heap, 12).unwrap();
    let other = (0..12).try_fold(Handle::FALSE, |any, bit| {
        heap.or(&any, &heap.and(&heap.variable(bit)?, &heap.variable(23 - bit)?)?)
    });
    heap.reorder();
    let (other, tight) = (other.unwrap(), Budget { nodes: 8, ..Budget::NATIVE });
    assert_eq!(tight.run(|| heap.iff(&small, &other)), Err(Exceeded::Nodes));
    assert_eq!(heap.count(&small, 0..24).unwrap(), 4096u32.into());
    assert!(heap.intersects(&small, &other).unwrap());
}
