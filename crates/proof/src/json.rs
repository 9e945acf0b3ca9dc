//! Proofs as JSON. They nest as deeply as a path is long, so writing does not recurse.

use crate::{ProofTree, Shape};
use unfold_logic::Notation;

/// The format's version. A proof without one is of version 1.
pub(crate) const VERSION: u64 = 1;

/// `text` as a JSON string.
pub(crate) fn string(text: &str) -> String {
    serde_json::to_string(text).expect("any text can be written")
}

/// `{"holds", "proof": NODE}`. An open goal's rule is `null`; a node whose premises are left out
/// has `"folded": true`. One that has met fairness constraints has their number as `"met"`.
pub fn write(tree: &ProofTree, holds: bool) -> String {
    let (model, table) = (tree.kernel().model(), tree.kernel().table);
    let mut json = format!("{{\"version\":{VERSION},\"holds\":{holds},\"proof\":");
    let mut open = 0;
    for line in tree.preorder(0).into_iter().map(|line| &tree[line]).filter(|line| line.more == 0) {
        if open > line.depth {
            json += &"]}".repeat((open - line.depth) as usize);
            json += ",";
        }
        let visited: Vec<_> =
            line.judgement.visited.to_vec().iter().map(|&s| string(model.name(s))).collect();
        let formula =
            table.print(line.judgement.formula, Notation::Term, usize::MAX).math.to_string();
        let rule =
            line.inference.as_ref().map_or("null".into(), |choice| string(&choice.rule.name()));
        let met = match line.judgement.met {
            0 => String::new(),
            met => format!("\"met\":{met},"),
        };
        let partial = line.shape() == Shape::Folded
            || line.children.iter().any(|&child| tree[child].more > 0);
        json += &format!(
            "{{\"state\":{},\"visited\":[{}],\"formula\":{},\"rule\":{rule},{met}{}\"premises\":[",
            string(model.name(line.judgement.state)),
            visited.join(","),
            string(&formula),
            if partial { "\"folded\":true," } else { "" },
        );
        open = line.depth + 1;
    }
    json + &"]}".repeat(open as usize) + "}\n"
}
