"""Decides which tests each mutant meets, and remembers the outcomes from run to run."""

import json
import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path

from tqdm import tqdm

from .bench import Bench
from .mutants import Mutant, digest

CACHE = Path(".mutation_cache.json")
LONGEST_TEST = 2.0
"""Processor seconds. A test that takes longer on its own is not used."""
RECORDED_EFFORT = 0.5
"""Processor seconds of tests that try to refute a record of equivalence."""
_SAVED_EVERY = 50
"""Mutants."""
_SOUND = ("passed", "timed out")


class Campaign:
    """`outcomes` has the last outcome of each mutant, and `surveys` what each test file reaches."""

    def __init__(self, effort: float, recorded: Collection[str], fresh: bool) -> None:
        kept = json.loads(CACHE.read_text()) if CACHE.exists() and not fresh else {}
        self.outcomes: dict[str, dict] = kept.get("outcomes", {})
        self.surveys: dict[str, dict] = kept.get("surveys", {})
        self._effort = effort
        self._longest = min(effort, LONGEST_TEST)
        self._recorded = recorded

    def save(self) -> None:
        draft = CACHE.with_suffix(".draft")
        draft.write_text(json.dumps({"outcomes": self.outcomes, "surveys": self.surveys}))
        draft.replace(CACHE)

    def is_settled(self, mutant: Mutant) -> bool:
        """Whether its last outcome stands: its code is unchanged, and so is its killer's file."""
        last = self.outcomes.get(mutant.name)
        if not last or last["code"] != mutant.digest:
            return False
        if last["outcome"] == "killed":
            return last["test_file"] == _digest_of(_file(last["test"]))
        return last["outcome"] == "timed out" or mutant.name in self._recorded

    def run(self, bench: Bench, mutants: Sequence[Mutant], probes: Collection[str]) -> None:
        """Try `mutants`. `probes` are all those that `bench` has."""
        tests = self._survey(bench, {mutant.probe for mutant in mutants}, probes)
        reaching = defaultdict(list)
        for test, found in tests.items():
            for probe in found["probes"]:
                reaching[probe].append(test)
        kills: Counter[tuple[str, str]] = Counter(
            (name.partition(": ")[0], last["test"])
            for name, last in self.outcomes.items()
            if "test" in last
        )
        for number, mutant in enumerate(tqdm(mutants, "mutants", disable=None, leave=False)):
            if number % _SAVED_EVERY == 0:
                self.save()
            source = mutant.site.source
            near = [mutant] if mutant.site.function else source.mutants
            able = dict.fromkeys(test for other in near for test in reaching[other.probe])
            last_killer = self.outcomes.get(mutant.name, {}).get("test")
            cost = {}
            for test in able if able or mutant.site.function else tests:
                is_namesake = source.path.stem in _file(test)
                odds = (1 + min(kills[source.name, test], 3)) * (10 if is_namesake else 1)
                cost[test] = 0 if test == last_killer else tests[test]["seconds"] / odds
            limits = {test: 1 + 5 * tests[test]["seconds"] for test in sorted(cost, key=cost.get)}
            found = {"outcome": "survived"}
            if limits:
                most = RECORDED_EFFORT if mutant.name in self._recorded else self._effort
                found = bench.attempt(mutant, limits, min(most, self._effort))
            if "test" in found:
                found["test_file"] = _digest_of(_file(found["test"]))
                kills[source.name, found["test"]] += 1
            self.outcomes[mutant.name] = {**found, "code": mutant.digest, "reached": bool(limits)}

    def _survey(self, bench: Bench, needed: set[str], probes: Collection[str]) -> dict[str, dict]:
        """The tests that pass alone, and soon enough. Only those of outdated files are run."""
        files = defaultdict(list)
        for test in bench.items:
            files[_file(test)].append(test)
        for file, tests in tqdm(files.items(), "test files", disable=None, leave=False):
            last = self.surveys.get(file)
            if (
                not last
                or last["digest"] != _digest_of(file)
                or last["effort"] < self._longest
                or not needed <= set(last["probes"])
                or not all(last["tests"].get(t, {}).get("outcome") in _SOUND for t in tests)
            ):
                self.surveys[file] = {
                    "digest": _digest_of(file),
                    "effort": self._longest,
                    "probes": sorted(probes),
                    "tests": bench.survey(tests, self._longest),
                }
        found = {test: self.surveys[_file(test)]["tests"][test] for test in bench.items}
        for test in found:
            if found[test]["outcome"] not in _SOUND:
                print(f"Left out, as it fails or skips without any fault: {test}", file=sys.stderr)
        return {test: found[test] for test in found if found[test]["outcome"] == "passed"}


def _file(test: str) -> str:
    return test.partition("::")[0]


@cache
def _digest_of(file: str) -> str | None:
    return digest(Path(file).read_text(encoding="utf-8")) if Path(file).exists() else None
