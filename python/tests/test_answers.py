import pickle
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import pytest

import unfail

HERE = Path(__file__).parent
GROUP = "theory: group\nx^2 = 1\ngoal: xy = yx"
FALSE = "x * y = x\ngoal: x * y = y"
CASES = "a = b or a = c\nf(b) = d\nf(c) = d\ngoal: f(a) = d"
SATURATED = "p(s(x)) = x\ngoal: s(p(x)) = x"
HARD = "theory: ring\nx^7 = x\ngoal: xy = yx"
STYLES = ["human", "tstp", "lean", "dot", "html"]


@pytest.mark.parametrize("problem", [GROUP, FALSE, CASES, SATURATED])
def test_the_command_prints_the_same_certificate(problem):
    answer = unfail.prove(problem, threads=1)
    command = ["unfail", "-", "--threads", "1"]
    printed = subprocess.run(command, input=problem, capture_output=True, text=True, check=True)
    assert printed.stdout.startswith(str(answer).replace("<text>", "stdin"))
    assert [it.status for it in unfail.check(problem, answer.certificate("tstp"))] == [
        answer.status
    ]


def test_a_certificate_for_another_problem_is_rejected():
    for certificate in [unfail.prove(GROUP).certificate("tstp"), "", "nonsense"]:
        with pytest.raises(unfail.InputError):
            unfail.check(GROUP.replace("^2", "^3"), certificate)


def test_a_limit_is_a_status():
    answer = unfail.prove(HARD, time_limit=0.05)
    assert (answer.status, answer.proved, answer.disproved) == ("Timeout", False, False)
    assert not answer and (answer.proof, answer.model, answer.certificate()) == (None, None, "")


def test_a_disproved_goal_outweighs_an_open_one():
    answer = unfail.prove(f"{HARD}\ngoal sum: x + 0 = x\ngoal zero: x = 0", time_limit=2)
    assert [goal.status for goal in answer.goals] == ["Timeout", "Theorem", "CounterSatisfiable"]
    assert answer.disproved and answer.goals[1].proof


def test_each_lemma_can_be_proved_from_its_text():
    axioms = "(x * y) * z = x * (y * z)\ne * x = x\ni(x) * x = e\n"
    proof = unfail.prove(axioms + "goal: i(a * b) = i(b) * i(a)", strategy="plain").proof
    assert len(proof.lemmas) > 2 and str(proof.conclusions[0]) == "i(a * b) = i(b) * i(a)"
    for chain in proof.lemmas:
        assert all(unfail.prove(f"{axioms}goal: {chain.start} = {it.result}") for it in chain.steps)


def test_cases_have_their_assumptions():
    proof = unfail.prove(CASES).proof
    assert [proof.cases[at].alternatives for at in proof.split] == [(("a", "b"),), (("a", "c"),)]


def test_tables_are_indexed_by_the_arguments_in_order():
    model = unfail.prove("f(x, y, z) = x\ng(x, y) = y\ngoal: c = x").model
    assert model.table("f") == [[[0, 0], [0, 0]], [[1, 1], [1, 1]]]
    assert model.table("g") == [[0, 1], [0, 1]]
    assert model.table("c") != model.assignment["x"]
    with pytest.raises(KeyError):
        model.table("h")


def contents(answer):
    texts = [answer.certificate(style) for style in STYLES]
    return answer.status, str(answer), answer.proof, answer.model, texts, answer.statistics


@pytest.mark.parametrize("problem", [GROUP, FALSE, CASES, SATURATED, "x * X = x\ngoal: a = b"])
def test_an_answer_pickles_whole(problem):
    answer = unfail.prove(problem)
    once = pickle.loads(pickle.dumps(answer))
    assert contents(pickle.loads(pickle.dumps(once))) == contents(answer)


def test_the_first_pickles_still_open():
    answer = pickle.loads((HERE / "answer-1.pickle").read_bytes())
    assert [goal.status for goal in answer.goals] == ["Theorem", "CounterSatisfiable"]
    assert answer.goals[0].proof.conclusions[0].steps[0].reason == ("formula", "left")
    assert answer.model.table("*")[2] == [2, 2, 2] and answer.warnings[0].line == 2


@pytest.mark.parametrize("goal", ["a", "b"])
def test_names_stay_text_in_html(goal):
    name = "'\"><script>'"
    problem = f"cnf({name}, axiom, {name}(X) = X). fof({name}, conjecture, {name}(a) = {goal})."
    answer, tags, parser = unfail.prove(problem), set(), HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.add(tag)
    for part in [answer, answer.proof or answer.model]:
        assert "&lt;script&gt;" in part._repr_html_()
        parser.feed(part._repr_html_())
    assert tags <= {"pre", "span", "mark", "table", "tr", "th", "td"}


def test_files_are_paths(tmp_path):
    path = tmp_path / "mine.eq"
    path.write_bytes(GROUP.replace("\n", "\r\n").encode("utf-16"))
    assert (unfail.prove(path).name, unfail.prove(path, hints=path).proved) == ("mine", True)
    with pytest.raises(unfail.InputError, match="pass Path"):
        unfail.prove(str(path))
    with pytest.raises(unfail.InputError, match="absent"):
        unfail.prove(tmp_path / "absent")


def test_an_error_keeps_its_place_in_a_pickle():
    with pytest.raises(ValueError) as raised:
        unfail.prove("a = b\nf(x) = = x")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (type(error), error.line, error.column) == (unfail.InputError, 2, 7)
    assert str(error) == str(raised.value)


@pytest.mark.parametrize(
    ("key", "value", "kind"),
    [
        ("time_limit", -1, ValueError),
        ("time_limit", float("nan"), ValueError),
        ("time_limit", "5", TypeError),
        ("threads", 0, ValueError),
        ("format", "latex", ValueError),
        ("model_size", -2, ValueError),
    ],
)
def test_a_bad_option_is_named(key, value, kind):
    with pytest.raises(kind, match=key):
        unfail.prove(GROUP, **{key: value})


def test_deep_terms_do_no_harm():
    def problem(depth):
        return f"f(x) = x\ngoal: {'f(' * depth}a{')' * depth} = a"

    assert pickle.loads(pickle.dumps(unfail.prove(problem(1500)))).proof.conclusions[0].end == "a"
    with pytest.raises(unfail.InputError):
        unfail.prove(problem(2_000_000))
