//! Strongly connected components of a directed graph whose nodes are numbered from 0.

const UNSEEN: u32 = u32::MAX;

/// The place of a node whose component is complete, or that is left out: beyond every run, so it
/// joins none.
const DONE: u32 = UNSEEN - 1;

/// Calls `visit` with each component of the nodes that pass `includes`, after every component that
/// it has an edge to. It takes linear time, and does not recurse.
///
/// This is the path-based search (Gabow, 2000). Invariant: `open` holds the visited nodes whose
/// component is not complete, and `bounds` cuts it into runs that are known to be strongly
/// connected. An edge back into `open` joins the runs from its target on.
pub fn strong_components<'a>(
    count: usize,
    edges: impl Fn(u32) -> &'a [u32],
    includes: impl Fn(u32) -> bool,
    mut visit: impl FnMut(&[u32]),
) {
    let mut places: Vec<u32> =
        (0..count as u32).map(|node| if includes(node) { UNSEEN } else { DONE }).collect();
    let (mut open, mut bounds) = (Vec::new(), Vec::new());
    // Each node of the search's path, with how many of its edges have been followed.
    let mut path: Vec<(u32, u32)> = Vec::new();
    for root in 0..count as u32 {
        path.extend((places[root as usize] == UNSEEN).then_some((root, 0)));
        while let Some((node, followed)) = path.pop() {
            if followed == 0 {
                places[node as usize] = open.len() as u32;
                bounds.push(open.len() as u32);
                open.push(node);
            }
            if let Some(&next) = edges(node).get(followed as usize) {
                path.push((node, followed + 1));
                match places[next as usize] {
                    UNSEEN => path.push((next, 0)),
                    place => while bounds.pop_if(|bound| *bound > place).is_some() {},
                }
            } else if let Some(start) = bounds.pop_if(|bound| *bound == places[node as usize]) {
                visit(&open[start as usize..]);
                open.drain(start as usize..).for_each(|member| places[member as usize] = DONE);
            }
        }
    }
}
