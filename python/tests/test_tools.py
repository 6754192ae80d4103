import itertools
import math

import pytest

import unfail

GROUPS = "(x * y) * z = x * (y * z)\ne * x = x\ni(x) * x = e"


def test_models_have_their_known_number_and_are_models():
    models = unfail.models("theory: semigroup", size=4)
    tables = [model.table("*") for model in models]
    assert (len(tables), models.complete, models.status) == (188, True, None)
    for t, (x, y, z) in itertools.product(tables, itertools.product(range(4), repeat=3)):
        assert t[t[x][y]][z] == t[x][t[y][z]]


def test_a_list_that_is_cut_short_says_so():
    models = unfail.models("theory: semigroup", size=9, time_limit=0.05)
    with pytest.warns(unfail.IncompleteWarning):
        list(models)
    assert (models.complete, models.status) == (False, "Timeout")


def test_models_warn_of_slips_and_refuse_at_once():
    with pytest.warns(unfail.InputWarning, match="constant"):
        unfail.models("x * X = x", size=2)
    with pytest.raises(unfail.InputError, match="no sort"):
        unfail.models("x * y = x", size=2, sort={"scalar": 3})


def test_groups_complete_to_ten_rules_that_are_read_back():
    system = unfail.complete(GROUPS, ordering="lpo", precedence="i > * > e")
    assert len(system.rules) == 10 and ("i(x * y)", "i(y) * i(x)") in system.rules
    assert unfail.complete(system.text()).rules == system.rules
    assert unfail.confluence(system.text("ari")) and "theorem rules" in system.proofs("lean")
    assert [system.normalize(it) for it in ["a * i(a)", "i(i(b))"]] == ["e", "b"]
    with pytest.raises(unfail.InputError):
        system.normalize("i(a")


def test_elements_are_a_number_infinity_or_unknown():
    texts = ["<a | a^7>", "<a, b | ab = ba>", "x * y = y * x"]
    assert [unfail.complete(text).elements for text in texts] == [7, math.inf, None]


def test_an_incomplete_system_warns_of_its_normal_forms():
    system = unfail.complete("theory: monoid\n<a, b | aba = bab>", ordering="kbo", time_limit=0.3)
    with pytest.warns(unfail.IncompleteWarning):
        assert system.normalize("aba") == system.normalize("bab")


def test_termination_takes_an_ordering():
    rules = "x + 0 -> x\nx + s(y) -> s(x + y)"
    verdicts = [unfail.terminate(rules, ordering="lpo", precedence=it) for it in ["+ > s", "s > +"]]
    assert [(it.verdict, bool(it)) for it in verdicts] == [("YES", True), ("MAYBE", False)]
    assert unfail.terminate("f(x) -> f(f(x))").verdict == "NO"
