"""With CRISTAE_REQUIRE_VALIDATORS set, as by .ci/run, a test that lacks its validator fails."""

import os
import re
from itertools import count

import pytest

VALIDATOR = re.compile("GenomeTools|tbl2asn|IQ-TREE|PAML|Chromium")
"""A validator's test names it in its reason for skipping."""
_NUMBERS = count()


@pytest.fixture(autouse=True)
def _own_settings(tmp_path_factory, monkeypatch):
    """No test reads or replaces the authors that the developer's own Cristae remembers."""
    folder = tmp_path_factory.getbasetemp() / f"settings-{next(_NUMBERS)}"
    monkeypatch.setattr("cristae_workbench.remembered.settings_folder", lambda: folder)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    required = os.environ.get("CRISTAE_REQUIRE_VALIDATORS")
    # That of a skip is (file, line, reason).
    if required and isinstance(report.longrepr, tuple) and VALIDATOR.search(report.longrepr[2]):
        report.outcome = "failed"
        report.longrepr = f"CRISTAE_REQUIRE_VALIDATORS forbids this skip. {report.longrepr[2]}"
    return report
