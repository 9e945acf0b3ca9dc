"""Checks a generated lab file with a Python library.   check.py minictl|pyModelChecking FILE"""

import re
import sys


def table(text):
    rows = re.findall(r"\[(\w+), \[([^\]]*)\]\]", text)
    return {state: items.split(", ") if items else [] for state, items in rows}


def build(term, atom, apply):
    """Folds a formula in term spelling, whose words are its prefix notation."""
    stack = []
    for word in reversed(re.findall(r"\w+\(?", term)):
        if word.endswith("("):
            arity = 2 if word in ("and(", "or(") else 1
            stack.append(apply(word[:-1], *[stack.pop() for _ in range(arity)]))
        else:
            stack.append(atom(word))
    return stack.pop()


def with_minictl(edges, labels, term):
    from minictl import CTLChecker, CTLFormula, Model, State

    def apply(name, *parts):
        if len(parts) == 2:
            return f"({parts[0]} {name} {parts[1]})"
        return f"({'!' if name == 'neg' else name.upper()} {parts[0]})"

    model = Model([State(state, set(atoms)) for state, atoms in labels.items()], edges)
    return CTLChecker(model).check(CTLFormula.parse(build(term, str, apply)))


def with_pymodelchecking(edges, labels, term):
    from pyModelChecking import CTL, Kripke

    def apply(name, *parts):
        connective = {"and": "And", "or": "Or", "neg": "Not"}.get(name, name.upper())
        return getattr(CTL, connective)(*parts)

    sys.setrecursionlimit(100_000)
    pairs = [(state, target) for state, targets in edges.items() for target in targets]
    return CTL.modelcheck(Kripke(R=pairs, L=labels), build(term, CTL.AtomicProposition, apply))


def main(library, path):
    with open(path, encoding="utf-8") as file:
        edges, labels, start, term, _ = file.read().split(".")
    check = {"minictl": with_minictl, "pyModelChecking": with_pymodelchecking}[library]
    print("holds" if start.strip() in check(table(edges), table(labels), term) else "fails")


if __name__ == "__main__":
    main(*sys.argv[1:])
