"""Small random Maude modules, made so that their termination turns on a fine point."""

import random
from dataclasses import dataclass, field

# A name with its arguments. A variable is written `X:Sort`, and has none.
Term = tuple[str, tuple["Term", ...]]

CONNECTIVES = {
    "not_": "prec 53",
    "_and_": "assoc comm prec 55",
    "_or_": "assoc comm prec 59",
    "_xor_": "assoc comm prec 57",
}
AXIOMS = ["assoc", "comm", "assoc comm", "id: a", "assoc id: a", "assoc comm id: a", "left id: b"]
STRATEGIES = {
    1: ["0", "0 1", "0 1 0", "1", "1 0"],
    2: ["0", "1 0", "2 0", "1 0 2", "0 1 2 0", "2 0 1 0", "1 2 0"],
}
ATTRIBUTES = ["owise", "owise", "label nonexec", "label owise", 'metadata "nonexec"', "nonexec"]


def show(term: Term) -> str:
    name, args = term
    return f"{name}({', '.join(map(show, args))})" if args else name


def variables(term: Term) -> list[Term]:
    return [term] if ":" in term[0] else [x for arg in term[1] for x in variables(arg)]


@dataclass
class Module:
    """All sorts lie below `S`, so that every term has a kind."""

    rng: random.Random
    sorts: list[str] = field(default_factory=lambda: ["S"])
    arities: dict[str, int] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    left_sides: list[Term] = field(default_factory=list)

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def declare_sorts(self) -> None:
        self.lines.append("sort S .")
        if self.chance(0.6):
            order = self.rng.choice(["A B < S", "A < B < S"])
            self.lines.append(f"sorts A B . subsorts {order} .")
            self.sorts += ["A", "B"]
        if self.chance(0.3):
            self.lines.append("subsort Bool < S .")
            self.sorts.append("Bool")
            self.arities |= {"true": 0, "false": 0}
            for name in self.rng.sample(list(CONNECTIVES), self.rng.choice([0, 1, 1, 2])):
                self.arities[name] = name.count("_")
                if self.chance(0.6):
                    args = "S " * self.arities[name]
                    self.lines.append(f"op {name} : {args}-> S [{CONNECTIVES[name]}] .")

    def declare(self, name: str, arity: int) -> None:
        self.arities[name] = arity
        attributes = [self.rng.choice(AXIOMS)] if arity == 2 and self.chance(0.25) else []
        has_axioms = bool(attributes)
        if arity > 0 and self.chance(0.3):
            attributes.append(f"strat ({self.rng.choice(STRATEGIES[arity])})")
        if self.chance(0.05):
            attributes.append("memo")
        suffix = f" [{' '.join(attributes)}]" if attributes else ""
        # Each further declaration lies below the first, which keeps a least sort for each term.
        ranks = [["S"] * (arity + 1)] if has_axioms or (arity and self.chance(0.7)) else []
        if not ranks or self.chance(0.4):
            rank = [self.rng.choice(self.sorts) for _ in range(arity + 1)]
            ranks.append(rank[:1] * 3 if has_axioms else rank)
        for *args, result in ranks:
            self.lines.append(f"op {name} : {' '.join(args)} -> {result}{suffix} .")

    def term(self, leaves: list[Term], depth: int, root: bool = False) -> Term:
        if not root and leaves and self.chance(0.7 if depth == 0 else 0.35):
            return self.rng.choice(leaves)
        names = [name for name, arity in self.arities.items() if depth > 0 or arity == 0]
        weights = [1 + 4 * (root and self.arities[name] > 0) for name in names]
        name = self.rng.choices(names, weights)[0]
        return name, tuple(self.term(leaves, depth - 1) for _ in range(self.arities[name]))

    def near(self, term: Term, leaves: list[Term], change: float) -> Term:
        """An instance of `term` over `leaves`, with a few other changes."""
        if ":" in term[0] or self.chance(change):
            return self.term(leaves, self.rng.choice([0, 0, 1]))
        return term[0], tuple(self.near(arg, leaves, change) for arg in term[1])

    def variable(self, name: str) -> Term:
        return f"{name}:{self.rng.choice([*self.sorts, 'S', 'S', '[S]'])}", ()

    def condition(self, bound: list[Term], number: int) -> str:
        """Adds the variables that it binds to `bound`."""
        tested = self.term(bound, self.rng.choice([0, 0, 1, 2]))
        kind = self.rng.choice(["same", "same", "equal", "match", "sort", "boolean"])
        if kind == "match":
            pattern = self.term([self.variable(f"M{number}"), *bound[:1]], 1)
            bound += variables(pattern)
            return f"{show(pattern)} := {show(tested)}"
        if kind == "sort":
            return f"{show(tested)} : {self.rng.choice(self.sorts)}"
        if kind == "boolean" and "Bool" in self.sorts:
            return show(tested)
        return f"{show(tested)} = {show(tested if kind == 'same' else self.term(bound, 1))}"

    def equation(self, lhs: Term) -> None:
        bound = variables(lhs)
        count = self.rng.choice([0, 0, 0, 1, 1, 2, 3])
        conditions = " /\\ ".join(self.condition(bound, number) for number in range(count))
        rhs = self.term(bound, 2)
        if self.chance(0.6):
            call = self.near(self.rng.choice(self.left_sides), bound, 0.1)
            rhs = call if self.chance(0.5) else self.term([call, call, *bound], 1, root=True)
        sides = f"{show(lhs)} = {show(rhs)}"
        suffix = f" [{self.rng.choice(ATTRIBUTES)}]" if self.chance(0.2) else ""
        self.lines.append(
            f"ceq {sides} if {conditions}{suffix} ." if count else f"eq {sides}{suffix} ."
        )


def generate(rng: random.Random) -> tuple[str, list[str]]:
    """The module `M`, and ground terms to reduce in it."""
    module = Module(rng)
    module.declare_sorts()
    for name, arity in [("a", 0), ("b", 0), ("g", 1), ("h", 1), ("f", 2), ("p", 2)]:
        if name in "abgf" or module.chance(0.4):
            module.declare(name, arity)
    for _ in range(rng.choice([1, 1, 2, 2, 3])):
        leaves = [module.variable(name) for name in "XY"]
        module.left_sides.append(module.term(leaves, rng.choice([1, 1, 2]), root=True))
    for lhs in module.left_sides:
        module.equation(lhs)
    terms = [module.near(lhs, [], 0.05) for lhs in module.left_sides for _ in range(15)]
    terms += [module.term([], 3) for _ in range(15)]
    text = "\n  ".join(["fmod M is", *module.lines]) + "\nendfm\n"
    return text, list(dict.fromkeys(map(show, terms)))
