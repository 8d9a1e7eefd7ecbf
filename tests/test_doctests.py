"""Every example in the package, the narratives, the manual and the README, by Sage's doctester."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("target", ["sage_skolem", "doctests", "docs", "README.rst"])
def test_doctests(target, tmp_path):
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    files = sorted(ROOT.glob("docs/*.rst")) if target == "docs" else [ROOT / target]
    command = [sys.executable, shutil.which("sage-runtests", path=search), "--force-lib", "-p", "2"]
    result = subprocess.run(
        [*command, "--timeout", "900", *files],
        cwd=tmp_path,
        env={**os.environ, "DOT_SAGE": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout[-20000:] + result.stderr[-2000:]
    assert sum(map(int, re.findall(r"\[(\d+) tests?,", result.stdout))) > 0
