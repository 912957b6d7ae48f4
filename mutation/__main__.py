"""The command behind `make mutate`. See docs/mutation.md."""

import json
import sys
import tomllib
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby
from pathlib import Path

import click

from .bench import BenchError, with_bench
from .campaign import Campaign
from .mutants import SOURCE, Mutant, Source

RECORDS = Path("mutation/equivalent")
REQUIRED = {"checkers": Fraction(1), "reference": Fraction(95, 100)}
"""The share of a folder's mutants that must be noticed, not counting the equivalent ones."""
COLUMNS = ("killed", "timed out", "equivalent", "survived")


@click.command()
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--tests", multiple=True, help="Use these tests, not those of the source's folder.")
@click.option(
    "--effort",
    type=click.FloatRange(0, min_open=True),
    default=30.0,
    show_default=True,
    help="Processor seconds of passing tests after which a mutant has survived.",
)
@click.option("--fresh", is_flag=True, help="Forget what earlier runs found.")
def main(paths: Sequence[Path], tests: Sequence[str], effort: float, fresh: bool) -> None:
    """Plant faults in PATHS, which are files or folders in src/checkers and src/reference."""
    chosen = [path.resolve() for path in paths or [SOURCE / folder for folder in REQUIRED]]
    for path in chosen:
        if not any(path.is_relative_to((SOURCE / folder).resolve()) for folder in REQUIRED):
            raise click.UsageError(f"{path} is in neither src/checkers nor src/reference")
    records = read_records()
    campaign = Campaign(effort, records, fresh)
    is_good = True
    for folder in REQUIRED:
        if not any(path.is_relative_to((SOURCE / folder).resolve()) for path in chosen):
            continue
        sources = [Source(path) for path in sorted((SOURCE / folder).rglob("*.py"))]
        wanted = [s for s in sources if any(map(s.path.resolve().is_relative_to, chosen))]
        mutants = [mutant for source in wanted for mutant in source.mutants]
        if pending := [mutant for mutant in mutants if not campaign.is_settled(mutant)]:
            probes = {mutant.probe for source in sources for mutant in source.mutants}
            work = partial(campaign.run, mutants=pending, probes=probes)
            try:
                with_bench(tests or [f"tests/{folder}"], sources, work)
            except BenchError as error:
                raise click.ClickException(str(error)) from None
            finally:
                campaign.save()
        ours = {name for name in records if any(map(_path_of(name).is_relative_to, chosen))}
        ours = {name for name in ours if name.startswith(f"{folder}/")}
        is_good &= report(folder, mutants, campaign.outcomes, ours)
    sys.exit(0 if is_good else 1)


def read_records() -> set[str]:
    """The names of the mutants that are recorded as equivalent."""
    names = set()
    for path in sorted(RECORDS.rglob("*.toml")):
        try:
            scopes = tomllib.loads(path.read_text(encoding="utf-8"))
        except tomllib.TOMLDecodeError as error:
            raise click.ClickException(f"{path}: {error}") from None
        for scope, reasons in scopes.items():
            if not isinstance(reasons, dict):
                raise click.ClickException(f"{path}: {scope} is under no [file: function] heading")
            for change, reason in reasons.items():
                if not isinstance(reason, str) or not reason.strip():
                    raise click.ClickException(f"{path}: no reason is given for {change}")
                names.add(f"{scope}: {change}")
    return names


def report(folder: str, mutants: Sequence[Mutant], outcomes: dict, records: set[str]) -> bool:
    """Print survivors in the form of records, stale records, and counts. Say if all is well."""
    status = {mutant.name: outcomes[mutant.name]["outcome"] for mutant in mutants}
    stale = sorted(name for name in records if status.get(name) != "survived")
    status |= dict.fromkeys(records.difference(stale), "equivalent")
    listed = (mutant for mutant in mutants if status[mutant.name] in ("survived", "timed out"))
    for scope, group in groupby(listed, lambda mutant: mutant.site.scope):
        print(f"[{_quoted(scope)}]")
        for mutant in group:
            line = f"line {mutant.site.node.lineno}"
            if status[mutant.name] == "timed out":
                print(f"# Timed out, {line}: {mutant.change}")
            else:
                unreached = "" if outcomes[mutant.name]["reached"] else ", which no test reaches"
                print(f'{_quoted(mutant.change)} = ""  # {line}{unreached}')
    for name in stale:
        why = outcomes[name].get("test", "time-out") if name in status else None
        print(f"Stale record, {f'noticed by {why}' if why else 'no such mutant'}: {name}")
    counts = Counter(status.values())
    noticed = counts["killed"] + counts["timed out"]
    share = Fraction(noticed, noticed + counts["survived"]) if counts["survived"] else Fraction(1)
    print(
        f"{folder}: {len(status)} mutants, {', '.join(f'{counts[c]} {c}' for c in COLUMNS)}. "
        f"Noticed {int(share * 1000) / 10}% of those not equivalent, "
        f"where {REQUIRED[folder] * 100}% is required."
    )
    return share >= REQUIRED[folder] and not stale


def _path_of(record: str) -> Path:
    return (SOURCE / record.partition(":")[0]).resolve()


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


if __name__ == "__main__":
    main()
