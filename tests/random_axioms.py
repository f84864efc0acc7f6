"""Random axioms as text, and their models by brute force. Nothing here calls the code under test."""

from dataclasses import dataclass
from itertools import permutations, product

OPERATIONS = {"c": 0, "d": 0, "f": 1, "g": 1, "*": 2, "t": 3}
RELATIONS = {"p": 0, "q": 1, "<": 2, "r": 3}
ARITIES = OPERATIONS | RELATIONS
FREE = ("x", "y", "z")


def random_term(rng, symbols, leaves, depth):
    operations = [name for name in symbols if name in OPERATIONS]
    if not operations or not depth or rng.random() < 0.35:
        return rng.choice(leaves)
    name = rng.choice(operations)
    return (name, *(random_term(rng, symbols, leaves, depth - 1) for _ in range(ARITIES[name])))


def random_formula(rng, symbols, leaves, depth):
    relations = [name for name in symbols if name in RELATIONS]
    if not depth or rng.random() < 0.25:
        name = rng.choice([*relations, *relations, "=", "=", "!="])
        return (name, *(random_term(rng, symbols, leaves, 2) for _ in range(ARITIES.get(name, 2))))
    kind = rng.choice(["&", "|", "|", "->", "<-", "<->", "-", "all", "exists", "exists"])
    if kind in ("all", "exists"):
        name = rng.choice(["a", "b", "x"])
        return (kind, name, random_formula(rng, symbols, [*leaves, name, name], depth - 1))
    return (kind, *(random_formula(rng, symbols, leaves, depth - 1) for _ in range(1 if kind == "-" else 2)))


def written(tree):
    if not isinstance(tree, tuple):
        return str(tree)
    name, *parts = tree
    if name in ("all", "exists"):
        return f"({name} {parts[0]} {written(parts[1])})"
    if name.isalpha() or name == "-":
        return name + (f"({', '.join(map(written, parts))})" if parts else "")
    return f"({written(parts[0])} {name} {written(parts[1])})"


def as_python(tree):
    """An expression in `T`, the tables, `N`, the elements, and `K`, the numerals' elements."""
    if not isinstance(tree, tuple):
        return f"K[{tree}]" if isinstance(tree, int) else tree
    name, *parts = tree
    if name in ("all", "exists"):
        return f"{'all' if name == 'all' else 'any'}({as_python(parts[1])} for {parts[0]} in N)"
    parts = [as_python(part) for part in parts]
    if name in ARITIES:
        return f"T[{name!r}][({''.join(part + ',' for part in parts)})]"
    forms = {"&": "and", "|": "or", "->": "<=", "<-": ">=", "<->": "==", "=": "==", "!=": "!="}
    return f"(not {parts[0]})" if name == "-" else f"({parts[0]} {forms[name]} {parts[1]})"


def leaves_of(tree):
    return {leaf for part in tree for leaf in leaves_of(part)} if isinstance(tree, tuple) else {tree}


@dataclass
class Case:
    """A model is a tuple of cells: of the operations, then the relations, each by arity and name."""

    size: int
    assumptions: list
    goals: list

    def __post_init__(self):
        used = leaves_of((*self.assumptions, *self.goals))
        self.numerals = sorted(leaf for leaf in used if isinstance(leaf, int))
        self.symbols = sorted(used & set(ARITIES), key=lambda name: (name in RELATIONS, ARITIES[name], name))
        elements = range(self.size)
        self.places = [(name, xs) for name in self.symbols for xs in product(elements, repeat=ARITIES[name])]

        def closed(formula):
            loops = "".join(f" for {name} in N" for name in FREE if name in leaves_of(formula))
            return f"all({as_python(formula)} for _ in [0]{loops})"

        tests = [*map(closed, self.assumptions), *(f"not {closed(goal)}" for goal in self.goals)]
        self.test = eval(f"lambda T, N, K: {' and '.join(tests)}")

    @property
    def text(self):
        lists = {"assumptions": self.assumptions, "goals": self.goals}
        return "".join(
            f"formulas({name}).\n{''.join(written(formula) + '. ' for formula in formulas)}\nend_of_list.\n"
            for name, formulas in lists.items()
        )

    def candidates(self):
        return product(*((False, True) if name in RELATIONS else range(self.size) for name, _ in self.places))

    def holds(self, cells):
        tables = {name: {} for name in self.symbols}
        for (name, xs), value in zip(self.places, cells, strict=True):
            tables[name][xs] = value
        return max(self.numerals, default=0) < self.size and self.test(tables, range(self.size), range(9))

    def models(self):
        return set(filter(self.holds, self.candidates()))

    def copies(self, cells, mirror):
        for images, turned in product(permutations(range(self.size)), {False, mirror}):
            copy = {}
            for (name, xs), value in zip(self.places, cells, strict=True):
                xs = tuple(images[x] for x in xs)
                if name in RELATIONS:
                    copy[name, xs] = value
                else:
                    copy[name, xs[::-1] if turned else xs] = images[value]
            yield tuple(copy[place] for place in self.places)

    def classes(self, models, mirror=False):
        """The least member of each model's class."""
        least = {}
        for model in sorted(models):
            if model not in least:
                least |= dict.fromkeys(self.copies(model, mirror), model)
        return {model: least[model] for model in models}


SMALL = [
    (1, "c f * q <"),
    (2, "c * <"),
    (2, "f * q p"),
    (2, "t c"),
    (2, "r f"),
    (3, "f g c"),
    (3, "f q c d"),
    (3, "<"),
    (3, "< c"),
    (4, "f c"),
    (4, "q c d"),
]
LARGER = [(3, "*"), (3, "f <"), (4, "f q c"), (5, "f c"), (4, "f g"), (4, "<"), (3, "* c")]


def random_case(rng, kinds=SMALL):
    size, symbols = rng.choice(kinds)
    leaves = [*FREE[: rng.randint(1, 3)] * 2, *rng.choice([[], [], [0], [1], [0, 1], [2, 0]])]

    def formulas(count):
        return [random_formula(rng, symbols.split(), leaves, rng.randint(0, 3)) for _ in range(count)]

    return Case(size, formulas(rng.randint(1, 2)), formulas(rng.random() < 0.3))
