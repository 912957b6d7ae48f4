"""What has been released stays. Add to `public_interface.json`, and never take from it."""

import inspect
import json

import cactoll
import cactoll.grading
from cactoll.cli.main import SUBCOMMANDS, main
from tests.support import ROOT

RELEASED = json.loads((ROOT / "tests" / "public_interface.json").read_text())


def members(value):
    """A class's attributes, or a function's parameters: numbered if they may come by position."""
    if inspect.isclass(value):
        names = {*vars(value), *inspect.get_annotations(value)}
        return sorted(name for name in names if not name.startswith("_"))
    return [
        name if parameter.kind is parameter.KEYWORD_ONLY else f"{place}:{name}"
        for place, (name, parameter) in enumerate(inspect.signature(value).parameters.items())
    ]


def current():
    interface = {
        f"{module.__name__}.{name}": members(getattr(module, name))
        for module in (cactoll, cactoll.grading)
        for name in module.__all__
    }
    for name in SUBCOMMANDS:
        options = main.get_command(None, name).params
        flags = (flag for option in options for flag in option.opts + option.secondary_opts)
        interface[f"cactoll {name}"] = [flag for flag in flags if flag.startswith("-")]
    return {name: set(parts) for name, parts in interface.items()}


def test_the_interface_is_the_recorded_one():
    assert current() == {name: set(parts.split()) for name, parts in RELEASED.items()}
