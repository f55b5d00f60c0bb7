import lzma
import pickle
from pathlib import Path

import gilab


def test_a_stepper_that_a_release_pickled_still_shows_its_steps():
    path = Path(__file__).parents[1] / "cases" / "pickles_ae457c0.xz"
    old = pickle.loads(pickle.loads(lzma.decompress(path.read_bytes()))["a stepper"])
    new = gilab.compare("1 2; 1 2").show(2)
    assert old.still() == new.still() and old.view(kernel=True) == new.view(kernel=True)
