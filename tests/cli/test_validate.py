import pytest
from click.testing import CliRunner

from cactoll.cli.main import main
from tests.support import run_cactoll

INSTANCE = '{"edges": [["a", "b"]], "buyers": [{"source": "a", "target": "b", "budget": "5"}]}'


@pytest.fixture
def validate(tmp_path, monkeypatch):
    """Runs the validator, and gives its exit status and its feedback files."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "feedback").mkdir()

    def run(output, *options, answer="5\n", instance=INSTANCE, folder="feedback/"):
        (tmp_path / "case.in").write_text(instance)
        (tmp_path / "case.ans").write_text(answer)
        arguments = ["validate", "case.in", "case.ans", folder, *options]
        result = CliRunner().invoke(main, arguments, input=output, catch_exceptions=False)
        assert result.stdout == ""
        return result.exit_code, {f.stem: f.read_text() for f in (tmp_path / "feedback").iterdir()}

    return run


@pytest.mark.parametrize(
    "answer",
    ["5\n", '"5"', "", '{"optimum": 5}', '{"prices": [5]}', '{"prices": [5], "revenue": "5"}'],
)
def test_any_form_of_the_optimum_gives_the_same_verdicts(validate, answer):
    accepted = {"judgemessage": "accepted\n", "teammessage": "accepted\n"}
    assert validate('{"prices": [4]}', "--min-ratio", "0.8", answer=answer) == (42, accepted)
    assert validate('{"prices": [4]}', "--min-ratio", "0.9", answer=answer)[0] == 43


@pytest.mark.parametrize(
    ("output", "verdict"),
    [
        ('{"prices": [6]}', "low-revenue"),
        ('{"prices": [5], "revenue": 6}', "wrong-claim"),
        ('{"prices": [-1]}', "invalid"),
        (b"\xff\x00", "malformed"),
        ("", "malformed"),
        pytest.param(b" " * (32 * 2**20 + 1), "output-limit", id="endless"),
    ],
)
def test_a_rejection_tells_the_judge_why_and_the_team_only_what(validate, output, verdict):
    status, files = validate(output, "--score")
    assert (status, files["teammessage"]) == (43, f"{verdict}\n")
    assert files["judgemessage"].startswith(f"{verdict}: ")
    assert "score" not in files


def test_a_score_is_written_on_request(validate):
    assert validate('{"prices": [4]}', "--score")[1]["score"] == "0.8\n"


def test_a_multiplier_is_written_in_place_of_a_score_and_never_beside_one(validate):
    assert validate('{"prices": [4]}', "--score", "--score-multiplier")[0] == 2
    files = validate('{"prices": [4]}', "--score-multiplier")[1]
    assert (files["score_multiplier"], "score" in files) == ("0.8\n", False)


def test_any_network_is_judged_within_its_limits(validate):
    limited = INSTANCE.replace('["a", "b"]', '{"u": "a", "v": "b", "max_price": 4}')
    assert validate('{"prices": [4]}', "--min-ratio", "1", instance=limited, answer="")[0] == 42
    assert (
        validate('{"prices": [5]}', instance=limited, answer="4")[1]["teammessage"] == "invalid\n"
    )
    assert validate('{"prices": [4]}', "--require", "paper", instance=limited, answer="4")[0] == 2


@pytest.mark.parametrize(
    ("files", "status"),
    [
        ({"answer": "4"}, 3),
        ({"answer": "five"}, 2),
        ({"answer": "{}"}, 2),
        ({"answer": '{"revenue": 5, "status": "limit"}'}, 2),
        ({"answer": '{"revenue": 5, "prices": [1]}'}, 2),
        ({"instance": "{"}, 2),
    ],
)
def test_the_judges_own_faults_neither_accept_nor_reject(validate, files, status):
    found, feedback = validate('{"prices": [5]}', **files)
    assert (found, list(feedback)) == (status, ["judgemessage"])
    assert feedback["judgemessage"].startswith("judge-error: ")


def test_a_missing_feedback_folder_is_bad_usage(validate):
    assert validate('{"prices": [5]}', folder="absent")[0] == 2


def test_the_output_of_exact_serves_as_answer_file_and_as_submission(tmp_path):
    (tmp_path / "case.in").write_text(INSTANCE)
    exact = CliRunner().invoke(main, ["exact", str(tmp_path / "case.in"), "--json"]).stdout
    (tmp_path / "case.ans").write_text(exact)
    run = run_cactoll("validate", "case.in", "case.ans", ".", input=exact, cwd=tmp_path)
    assert run.returncode == 42
