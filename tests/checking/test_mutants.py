"""A false certificate exits with 1. Brute force, not the checker, says which mutants are false."""

import random
from collections import Counter
from copy import deepcopy
from functools import cache
from itertools import product

import oracles
import pytest
from mutation import changed

from wilfian import Av

SCHEMES = [
    ("1342,1432", "extended"),
    ("1234", "extended"),
    ("132", "original"),
    ("1342,3124", "flexible"),
]
TREES = ["132,3241", "123,3214", "123,3214,2143"]
AUTOMATA = ["132,231", "321,3142", "123,3142"]
GRAMMARS = ["2413,3142", "1243,2413,3142", "321,3142,2341"]
FORMULAS = [
    *SCHEMES,
    *((basis, "tree") for basis in TREES),
    *((basis, "insertion") for basis in AUTOMATA),
    *((basis, "simples") for basis in GRAMMARS),
]


@cache
def certificate(basis, method):
    """Return one with no series, so that only the formula itself can give a mutant away."""
    c = Av(basis)
    is_scheme = method in ("original", "extended", "flexible")
    found = c.scheme(method) if is_scheme else getattr(c, method)()
    as_given = {"basis": [list(p) for p in found.image], "symmetry": "identity"}
    return found.certificate(with_series=False) | as_given


def patterns(file):
    return tuple(map(tuple, file["basis"]))


def lacking(items):
    return [items[:i] + items[i + 1 :] for i in range(len(items))]


def judge(mutants, is_true, verify, most=60):
    """The exit code of each mutant in a sample must agree with brute force."""
    mutants, codes = list(mutants), []
    for mutant in random.Random(6).sample(mutants, min(most, len(mutants))):
        code, verdict = verify(mutant)
        assert code == (0 if is_true(mutant) else 1), (verdict, mutant)
        codes.append(code)
    assert 1 in codes


def rules_of(node):
    if "rules" in node:
        return [(rule["gaps"], rule["delete"]) for rule in node["rules"]]
    last = [([0] * (len(node["prefix"]) + 1), node["delete"])] if node["delete"] else []
    return [(gaps, None) for gaps in node["forbidden_gaps"]] + last


def with_rules(file, i, rules):
    node = file["nodes"][i] | {
        "delete": rules[-1][1],
        "forbidden_gaps": [gaps for gaps, r in rules if r is None],
    }
    if "rules" in node:
        node["rules"] = [{"gaps": gaps, "delete": r} for gaps, r in rules]
    return changed(file, "nodes", i, to=node)


def scheme_mutants(file):
    for i, node in enumerate(file["nodes"]):
        rules = rules_of(node)
        for k, (gaps, r) in enumerate(rules):
            others = [[(gaps, s)] for s in range(1, len(gaps)) if r and s != r]
            if k + 1 < len(rules):
                others.append([])
                for j, step in product(range(len(gaps)), (-1, 1)):
                    if gaps[j] + step >= 0:
                        others.append([(changed(gaps, j, to=gaps[j] + step), r)])
            yield from (with_rules(file, i, rules[:k] + new + rules[k + 1 :]) for new in others)
    for nodes in lacking(file["nodes"]):
        yield file | {"nodes": nodes, "depth": max(len(node["prefix"]) for node in nodes)}


def is_true_scheme(file):
    """Every equation that it states holds, for the sets Z of lengths to 9."""
    basis, nodes = patterns(file), {tuple(node["prefix"]): rules_of(node) for node in file["nodes"]}
    for prefix, rules in nodes.items():
        k = len(prefix)
        children = ((*prefix[:j], k + 1, *prefix[j:]) for j in range(0 if rules else k + 1))
        needed = [(), *children, *(oracles.without(prefix, r) for _, r in rules if r)]
        if any(p not in nodes and oracles.avoids(p, basis) for p in needed):
            return False
        if file["kind"] == "original" and any(sum(h) != 1 for h, r in rules if not r):
            return False
        for g in oracles.gap_vectors(k, 9 - k) if rules else ():
            r, stated = next(r for h, r in rules if oracles.is_below(h, g)), 0
            if r:
                merged = (*g[: r - 1], g[r - 1] + g[r], *g[r + 1 :])
                stated = oracles.z_size(basis, oracles.without(prefix, r), merged)
            if oracles.z_size(basis, prefix, g) != stated:
                return False
    return True


@pytest.mark.parametrize(("basis", "kind"), SCHEMES)
def test_schemes(basis, kind, verify):
    judge(scheme_mutants(certificate(basis, kind)), is_true_scheme, verify, 30)


def test_the_conditions_of_flexible_rules(verify):
    file = certificate(*SCHEMES[-1])
    flexible = [node for node in file["nodes"] if sum(bool(r) for _, r in rules_of(node)) > 1]
    mutants = [
        mutant
        for mutant in scheme_mutants(file)
        if any(node not in mutant["nodes"] for node in flexible)
    ]
    judge(mutants, is_true_scheme, verify, 30)


def tree_mutants(file):
    labels = range(1, file["label_count"] + 1)
    yield from (file | {"root": label} for label in labels)
    for i, rule in enumerate(file["rules"]):
        old = rule["children"]
        new = [changed(old, j, to=label) for j in range(len(old)) for label in labels]
        for children in [*new, *lacking(old), [*old, 1], old[::-1]]:
            yield changed(file, "rules", i, "children", to=children)


def is_true_tree(file, depth=5):
    """The subtrees of the root and of each example have the right shape, to some depth."""

    def real(p, d):
        n = len(p) + 1
        children = ((*p[:j], n, *p[j:]) for j in range(n if d else 0))
        return sorted(real(c, d - 1) for c in children if c in oracles.members(patterns(file), n))

    def stated(label, d):
        return sorted(stated(c, d - 1) for c in file["rules"][label - 1]["children"] if d)

    pairs = [((1,), file["root"]), *((tuple(r["example"]), r["label"]) for r in file["rules"])]
    return all(real(p, depth) == stated(label, depth) for p, label in pairs)


@pytest.mark.parametrize("basis", TREES)
def test_trees(basis, verify):
    judge(tree_mutants(certificate(basis, "tree")), is_true_tree, verify, 30)


def automaton_mutants(file):
    for i, state in enumerate(file["states"]):
        for move, j in product("flrm", range(state["slots"])):
            slots = state["slots"] + {"f": -1, "m": 1}.get(move, 0)
            for target in [None, *(s["state"] for s in file["states"] if s["slots"] == slots)]:
                yield changed(file, "states", i, "transitions", f"{move}{j + 1}", to=target)


def is_true_automaton(file, longest=8):
    """The accepted words build exactly the members, to some length. A 0 is a slot."""
    level = [(0, (0,))]
    for n in range(1, longest + 1):
        before, level = level, []
        for state, entries in before:
            slots = [i for i, entry in enumerate(entries) if not entry]
            for letter, target in file["states"][state]["transitions"].items():
                at = slots[int(letter[1:]) - 1]
                new = {"f": (n,), "l": (n, 0), "r": (0, n), "m": (0, n, 0)}[letter[0]]
                if target is not None and len(entries) + len(new) - 1 <= longest:
                    level.append((target, entries[:at] + new + entries[at + 1 :]))
        if {p for _, p in level if 0 not in p} != oracles.members(patterns(file), n):
            return False
    return True


@pytest.mark.parametrize("basis", AUTOMATA)
def test_automata(basis, verify):
    judge(automaton_mutants(certificate(basis, "insertion")), is_true_automaton, verify, 40)


def grammar_mutants(file):
    for i, part in enumerate(file["parts"]):
        old, path = part["productions"], ["parts", i, "productions"]
        yield from (
            changed(file, *path, to=new) for new in [*lacking(old), old + old[:1], old[::-1]]
        )
        for k, production in enumerate(old):
            for j, other in product(range(len(production["parts"])), range(len(file["parts"]))):
                yield changed(file, *path, k, "parts", j, to=other)


def derived(file, longest):
    """Return the permutations of each length that each part derives, with repeats."""
    found = [[[] for _ in range(longest + 1)] for _ in file["parts"]]

    def blocks(parts, n):
        if not parts:
            return [()] * (n == 0)
        sizes = range(1, n - len(parts) + 2)
        rests = ((found[parts[0]][k], blocks(parts[1:], n - k)) for k in sizes)
        return [(b, *rest) for firsts, later in rests for rest in later for b in firsts]

    for n, (i, part) in product(range(1, longest + 1), enumerate(file["parts"])):
        for production in part["productions"]:
            for chosen in blocks(production["parts"], n) or [((1,),)] * (
                n == 1 and not production["parts"]
            ):
                pairs = zip(production["simple"], chosen, strict=True)
                found[i][n].append(oracles.standardise([(v, e) for v, b in pairs for e in b]))
    return found


def is_false_grammar(file, longest=6):
    lists = derived(file, longest)[0]
    members = (oracles.members(patterns(file), n) for n in range(1, longest + 1))
    return list(map(Counter, lists[1:])) != list(map(Counter, members))


@pytest.mark.parametrize("basis", GRAMMARS)
def test_grammars(basis, verify):
    file = certificate(basis, "simples")
    assert not is_false_grammar(file)
    mutants = list(grammar_mutants(file))
    false = list(filter(is_false_grammar, random.Random(6).sample(mutants, min(len(mutants), 30))))
    assert len(false) > 10
    assert {verify(mutant)[0] for mutant in false} == {1}


def test_a_dropped_simple_is_the_counterexample(verify):
    file = certificate("321,3142,2341", "simples")
    assert file["simples"]
    for simple, others in zip(file["simples"], lacking(file["simples"]), strict=True):
        assert tuple(simple) in oracles.simples(patterns(file), len(simple))
        mutant = deepcopy(file) | {"simples": others}
        for part in mutant["parts"]:
            part["productions"] = [p for p in part["productions"] if p["simple"] != simple]
        code, verdict = verify(mutant)
        assert (code, verdict["counterexample"]) == (1, simple)


def long_member(basis, n, rng):
    p = ()
    while len(p) < n:
        places = product(range(len(p) + 1), repeat=2)
        larger = [oracles.standardise((*p[:j], v + 0.5, *p[j:])) for j, v in places]
        rng.shuffle(larger)
        p = next((q for q in larger if oracles.avoids(q, basis)), ())
    return list(p)


@pytest.mark.parametrize(("basis", "method"), FORMULAS)
@pytest.mark.parametrize("n", [12, 15, pytest.param(32, marks=pytest.mark.exhaustive)])
def test_a_long_member_added_to_the_basis(basis, method, n, verify):
    """The terms are right below n, and the term for n is one too large."""
    file = certificate(basis, method)
    pattern = long_member(patterns(file), n, random.Random(n))
    assert verify(file | {"basis": [*file["basis"], pattern]})[0] == 1


@pytest.mark.parametrize(("basis", "method"), FORMULAS)
def test_a_long_pattern_that_changes_nothing(basis, method, verify):
    file = certificate(basis, method)
    first = file["basis"][0]
    assert verify(file | {"basis": [*file["basis"], [*first, *range(len(first) + 1, 30)]]})[0] == 0


@pytest.mark.parametrize("method", ["scheme", "tree", "insertion", "simples"])
def test_a_formula_of_a_class_with_the_same_first_terms(method, verify):
    """Its own file verifies. For a basis without the long pattern, it is wrong from n = 11."""
    file = getattr(Av("132,231", range(1, 12)), method)(symmetries=False).certificate()
    assert verify(file)[0] == 0
    assert verify(file | {"basis": [[1, 3, 2], [2, 3, 1]]})[0] == 1


def test_symmetries(verify):
    file = Av("1342,1432").scheme(symmetries=False).certificate()
    names = ["-".join(filter(None, words)) or "identity" for words in product(*STEPS)]
    for image in oracles.images(patterns(file)):
        basis = sorted(map(list, image))
        true = [s for s in names if set(Av(basis).basis.image(s)) == set(patterns(file))]
        assert len(true) == 1
        assert [s for s in names if verify(file | {"basis": basis, "symmetry": s})[0] == 0] == true


STEPS = [("", "inverse"), ("", "reverse"), ("", "complement")]


@pytest.mark.parametrize("sample", ["tree", "insertion", "simples"], indirect=True)
def test_coefficients(sample, verify):
    """Adding x^j F^i to a polynomial that vanishes at F gives one that does not."""
    path, equation = ["generating_function", "equation"], sample["generating_function"]["equation"]
    for i, j in product((0, 1, 99999), (0, 1, 2, 11, 40, 99999)):
        assert verify(changed(sample, *path, to=f"{equation} + x**{j}*F**{i}"))[0] == 1
    assert verify(changed(sample, *path, to="0"))[0] == 1


def test_terms(sample, verify):
    terms = Av(sample["basis"]).terms(14, "transfer")
    assert verify(sample | {"terms": list(map(str, terms))})[0] == 0
    for n in (0, 5, 13, 14):
        wrong = changed(terms, n, to=terms[n] + 1)
        assert verify(sample | {"terms": list(map(str, wrong))})[0] == 1
    assert verify(sample | {"terms": ["1"] * 20_000})[0] == 1
