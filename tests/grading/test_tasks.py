"""The eight tasks: right answers pass, and wrong ones get a verdict that names the cause."""

import copy
import json
import pickle
import runpy
import shutil
import subprocess
from fractions import Fraction
from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings

from cactoll import InputError
from cactoll.grading import assert_task, grade, load_task, questions
from cactoll.grading.choices import TASK_FAMILIES, TASK_NAMES
from cactoll.grading.documents import junit_xml, report_document
from cactoll.grading.suite.cases import write_case
from cactoll.grading.summary import summary
from cactoll.grading.tasks.judging import as_json, judge_task
from cactoll.grading.tasks.loading import TASKS, draw_case, read_question
from cactoll.reference import decomposition
from tests.grading.support import EXAMPLES, example, reproduced
from tests.support import numbered

STEPS = runpy.run_path(str(EXAMPLES / "steps.py"))["answer"]
EACH_TASK = pytest.mark.parametrize("task", TASK_NAMES)


@cache
def sample(task):
    """One question of each family, of growing sizes."""
    return [draw_case(TASKS[task], family, n, 0) for n, family in enumerate(TASKS[task].families)]


def wrong(change):
    """The example program, with `change` applied to each answer."""
    return lambda question: change(as_json(STEPS(question)), question["given"])


def test_the_names_are_those_that_the_command_offers():
    assert tuple(TASKS) == TASK_NAMES
    assert {family for task in TASKS.values() for family in task.families} == set(TASK_FAMILIES)


@EACH_TASK
def test_the_reference_and_an_independent_program_both_pass(task):
    assert all(judge_task(case, case.right_answer()).ok for case in sample(task))
    report = grade(STEPS, sample(task))
    assert (report.ok, report.score, [row.task for row in report.tasks]) == (True, 1, [task])


@pytest.mark.deep
@pytest.mark.parametrize("seed", [None, 1])
def test_the_example_answers_every_full_suite(seed):
    assert grade(STEPS, "full", task="all", seed=seed).ok


def every_option(answer, change):
    return answer | {"segments": [change(s) if s["options"] else s for s in answer["segments"]]}


def highest_scores(given):
    return [max(range(len(s)), key=lambda n: int(s[n]["score"])) for s in given["strategies"]]


FAULTS = [
    ("decomposition", "level-count", lambda a, g: {"levels": a["levels"][:-1]}),
    ("skeleton", "border", lambda a, g: a | {"border": a["border"][1:]}),
    ("skeleton", "buyer-levels", lambda a, g: a | {"buyers": a["buyers"][1:]}),
    ("skeleton", "skeleton", lambda a, g: a | {"skeleton": a["skeleton"][1:]}),
    ("skeleton", "representatives", lambda a, g: a | {"representatives": []}),
    ("segments", "segments", lambda a, g: {"segments": [[edge] for edge in g["skeleton"]]}),
    ("rooted", "rooted-optimum", lambda a, g: {"prices": [0] * len(a["prices"])}),
    ("colouring", "colouring-expectation", lambda a, g: {"black": []}),
    (
        "colouring",
        "colouring-expectation",
        lambda a, g: {"black": list(range(len(g["next_fragments"])))},
    ),
    ("colouring", "non-skeleton-revenue", lambda a, g: a | {"revenue": 0}),
    ("rounding", "rounding", lambda a, g: a | {"rounded": g["original"]}),
    ("rounding", "approximate-revenue", lambda a, g: a | {"halved": a["rounded"]}),
    ("options", "scores", lambda a, g: a | {"score": Fraction(a["score"]) + 1}),
    (
        "options",
        "segment-options",
        lambda a, g: every_option(a, lambda s: s | {"options": s["options"][:2] * 2}),
    ),
    ("merge", "valid-combination", lambda a, g: {"choice": highest_scores(g)}),
]


@pytest.mark.parametrize(("task", "lemma", "change"), FAULTS, ids=[f[1] for f in FAULTS])
def test_a_wrong_answer_names_its_lemma(task, lemma, change):
    report = grade(wrong(change), sample(task)[:4], shrink=False)
    assert ("wrong-claim", lemma) in {(case.verdict, case.lemma) for case in report.cases}


def test_a_true_score_below_the_mean_is_refused():
    case = draw_case(TASKS["options"], "trees", 1, 0)
    lemmas = set()
    for choice in range(4):
        answer = every_option(case.right_answer(), lambda s, c=choice: s | {"choice": c})
        if (result := judge_task(case, answer)).lemma == "scores":
            actual = json.loads(result.message[result.message.index("{") :])["actual"]
            result = judge_task(case, answer | {"score": actual})
        lemmas.add(result.lemma)
    assert lemmas == {None, "option-expectation"}


def test_the_merge_accepts_exactly_the_best_valid_combinations():
    case = draw_case(TASKS["merge"], "rings", 0, 0)
    listed = case.given.strategies
    verdicts = {}
    for choice in product(*(range(len(strategies)) for strategies in listed)):
        score = sum(strategies[n].score for strategies, n in zip(listed, choice, strict=True))
        verdicts.setdefault(judge_task(case, {"choice": list(choice)}).lemma, set()).add(score)
    assert set(verdicts) == {None, "best-combination", "valid-combination"}
    assert max(verdicts["best-combination"]) < min(verdicts[None]) == max(verdicts[None])


def test_only_the_family_made_for_it_catches_a_missing_second_phase(monkeypatch):
    cases = [*sample("decomposition"), draw_case(TASKS["decomposition"], "second-phase", 0, 1)]
    monkeypatch.setattr(decomposition, "split_border", lambda tree, part, border: [part])
    results = [judge_task(case, case.right_answer()) for case in cases]
    assert [(r.family, r.lemma) for r in results if not r.ok] == [
        ("second-phase", "old-border-count")
    ] * 2


def test_the_given_levels_cannot_be_set_aside():
    case = draw_case(TASKS["decomposition"], "second-phase", 0, 1)
    question = case.question()
    del question["given"]["levels"][1:]
    assert judge_task(case, STEPS(question)).lemma == "given-levels"


def damaged(value):
    """`value`, with one place in it made wrong in one way."""
    yield from (None, "x", -1, 10**9, 0.5, [], {})
    if isinstance(value, list) and value:
        yield from (value[1:], [*value, value[0]])
        yield from ([other, *value[1:]] for other in damaged(value[0]))
    elif isinstance(value, dict):
        for key in value:
            yield {other: value[other] for other in value if other != key}
            yield from (value | {key: other} for other in damaged(value[key]))


@EACH_TASK
def test_no_damage_to_an_answer_troubles_the_judge(task):
    case = sample(task)[1]
    verdicts = {judge_task(case, answer).verdict for answer in damaged(case.right_answer())}
    assert "malformed" in verdicts
    assert verdicts <= {"accepted", "malformed", "invalid", "wrong-claim"}


@pytest.mark.parametrize(
    ("task", "answer", "verdict", "words"),
    [
        ("rooted", [], "malformed", "answer: expected an object"),
        ("rooted", {"price": []}, "malformed", '"prices" is missing. Is "price"'),
        ("rooted", {"prices": [1, "x"]}, "malformed", "prices[1]"),
        ("rooted", {"prices": [1]}, "invalid", '"field": "prices"'),
        ("decomposition", {"levels": [{"fragments": [[99]]}]}, "invalid", "fragments[0]"),
        ("colouring", {"black": [99]}, "invalid", "answer, black[0]: expected numbers from 0"),
        ("colouring", {"black": [0, 0]}, "invalid", "answer, black[1]: "),
        ("segments", {"segments": [1]}, "malformed", "expected a list, found 1"),
        ("segments", {"segments": ["1"]}, "malformed", 'expected a list, found "1"'),
        ("rounding", {"rounded": [], "halved": []}, "invalid", '"field": "rounded"'),
        ("options", {"segments": [], "score": 0}, "invalid", "answer, segments: expected"),
        ("merge", {"choice": []}, "invalid", "answer, choice: expected"),
    ],
)
def test_a_malformed_answer_names_the_field(task, answer, verdict, words):
    result = judge_task(sample(task)[0], answer)
    assert (result.verdict, words in result.message) == (verdict, True), result.message


def test_a_misspelt_choice_is_pointed_out():
    case = sample("options")[0]
    answer = every_option(case.right_answer(), lambda s: {"options": s["options"], "choise": 0})
    assert 'Did you mean "choice"?' in judge_task(case, answer).message


def test_a_wrong_representative_is_shown_beside_the_right_one():
    case = sample("skeleton")[0]
    answer = case.right_answer()
    (vertex, due), *others = answer["representatives"]
    for pair, words in (
        ([vertex, "x"], f'"claimed": "x", "due": "{due}"'),
        (["x", "x"], 'has no representative {"vertex": "x"}'),
    ):
        assert words in judge_task(case, answer | {"representatives": [pair, *others]}).message


def test_free_prices_answer_no_question_on_rounding():
    for case in load_task("rounding", families=["trees", "components"]):
        free = [0] * len(case.instance.edges)
        assert not judge_task(case, {"rounded": free, "halved": free}).ok


def ignoring_fixed_depths(question):
    question = copy.deepcopy(question)
    question["given"]["fixed_depths"] = []
    return STEPS(question)


def test_a_failure_is_shrunk_and_shown_with_both_answers(tmp_path):
    report = grade(ignoring_fixed_depths, task="rooted", families=["chains"])
    small = report.counterexample.case
    assert (len(small.instance.edges) <= 2, len(small.instance.buyers)) == (True, 1)
    text, document = summary(report), report_document(report)
    assert all(part in text for part in ("rooted-optimum", "Your answer:", "A right answer:"))
    assert document["counterexample"] == small.question()
    assert judge_task(small, document["right_answer"]).ok
    assert not judge_task(small, document["answer"]).ok
    assert b'classname="cactoll.rooted"' in junit_xml(report)


@EACH_TASK
def test_a_question_survives_a_file_and_a_pickle(task, tmp_path):
    case = sample(task)[1]
    write_case(case, tmp_path / "q.json")
    assert read_question(tmp_path / "q.json", "all").question() == case.question()
    assert pickle.loads(pickle.dumps(case)).question() == case.question()


@pytest.mark.parametrize(
    ("task", "change", "message"),
    [
        ("merge", {}, 'a question of the task "segments"'),
        ("segments", {"skeleton": []}, "not what the earlier steps produce: skeleton failed"),
        ("segments", {"root": "nowhere"}, "the reference cannot answer it"),
        ("segments", {"border": 3}, "given, border: expected a list"),
    ],
)
def test_an_unsound_question_is_refused(task, change, message, tmp_path):
    question = sample("segments")[1].question()
    (tmp_path / "q.json").write_text(json.dumps(question | {"given": question["given"] | change}))
    with pytest.raises(InputError, match=message):
        read_question(tmp_path / "q.json", task)


def test_a_saved_question_refuses_another_k(tmp_path):
    write_case(case := sample("decomposition")[0], path := tmp_path / "q.json")
    assert read_question(path, "all", k=case.given.k).given == case.given
    with pytest.raises(InputError, match=f"has k = {case.given.k}"):
        read_question(path, "all", k=99)


def test_a_bare_instance_gets_a_question_if_it_has_one(tmp_path):
    from cactoll import write_instance

    write_instance(numbered([(0, 1), (1, 2), (2, 3)], [(0, 3, 5)]), tmp_path / "path.json")
    assert read_question(tmp_path / "path.json", "decomposition", k=7).given.k == 7
    with pytest.raises(InputError, match="nothing to ask"):
        read_question(tmp_path / "path.json", "merge")


def test_a_seed_draws_other_questions_the_same_way_each_time():
    first, again, other = (load_task("rooted", seed=s, families=["rings"]) for s in (0, 0, 1))
    assert first == again
    assert not {case.instance for case in first} & {case.instance for case in other}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"task": "rooot"}, 'mean "rooted"'),
        ({"task": "merge", "families": ["trees"]}, 'no family "trees"'),
        ({"task": "rooted", "min_ratio": 0.5}, "right or wrong"),
        ({"task": "rooted", "k": 1}, "is not a whole number"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        grade(STEPS, **options)


def test_a_program_speaks_the_protocol():
    assert grade(example("steps.py"), [sample(task)[0] for task in TASK_NAMES]).ok


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_step_in_c_passes(tmp_path):
    program = tmp_path / "rooted"
    subprocess.run(["cc", "-Wall", "-Werror", "-o", program, EXAMPLES / "rooted.c"], check=True)
    assert grade(program, task="rooted").ok


@settings(deadline=None, max_examples=10)
@given(questions("all"))
def test_the_kit_draws_and_asserts_every_task(question):
    assert assert_task(STEPS, question).task == question.task.name


@pytest.mark.cactoll(task="decomposition", families=["trees"])
def test_the_plugin_gives_a_tasks_cases(cactoll_case):
    assert_task(STEPS, cactoll_case)


def test_the_assertion_ends_with_the_question_and_both_answers():
    with pytest.raises(AssertionError, match=r"^wrong-claim: rooted-optimum") as caught:
        assert_task(wrong(FAULTS[6][2]), sample("rooted")[2])
    names = reproduced(caught)
    assert len(names["question"]["edges"]) == 1
    assert names["answer"] == {"prices": [0]} != names["right_answer"]
