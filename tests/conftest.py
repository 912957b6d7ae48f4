"""Shared fixtures, and seeded Hypothesis profiles: `make test-deep` takes the long one."""

import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("deep", settings.get_profile("quick"), max_examples=500)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
os.environ["CACTOLL_TRACEBACK"] = "1"  # A crash must not pass for a refusal of bad input.


@pytest.fixture
def save(tmp_path, monkeypatch):
    """`save(name, content)` writes text, bytes or a workbook's sheets, and returns the name."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        if isinstance(content, dict):
            import openpyxl

            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(name)
        else:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write
