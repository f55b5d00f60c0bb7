"""The progress line."""

import sys
import time

import pytest

import gilab
from gilab import waiting


@pytest.mark.skipif(waiting.IN_A_BROWSER, reason="needs threads")
def test_the_line_appears_while_one_item_drags_on(monkeypatch, capsys):
    def waits_for_the_line():
        for _ in range(3000):
            if "Column 1 of 2" in sys.stderr.getvalue():
                break
            time.sleep(0.01)
        yield sys.stderr.getvalue()

    monkeypatch.setattr(waiting, "PATIENCE", 0.05)
    (seen,) = waiting.with_progress(waits_for_the_line(), 2, "Column")
    assert "Column 1 of 2" in seen


@pytest.mark.parametrize("solve", [gilab.wang, gilab.pinv])
def test_slow_exact_work_on_numbers_offers_floats(monkeypatch, capsys, solve):
    monkeypatch.setattr(waiting, "PATIENCE", 0)
    solve("1 sqrt(2); 1 sqrt(3); 1 2")
    assert 'arithmetic="float"' in capsys.readouterr().err
    solve("1 x; 1 2; 1 3")
    solve([[1.0, 2]])
    assert "float" not in capsys.readouterr().err
