from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from dozewatch_training.data.corpus import person_of, read_recording, read_windows
from dozewatch_training.method import BadInput


@pytest.mark.parametrize(
    ("name", "person"),
    [("S4_Positive_alpha", "S4"), ("S001R03", "S001"), ("tutorial-p1-run2", "tutorial-p1")],
)
def test_files_are_grouped_by_person(name, person):
    assert person_of(Path(name + ".mat")) == person


def test_windows_of_the_wrong_length_are_refused(tmp_path):
    savemat(tmp_path / "S1_Positive_rising.mat", {"x": np.ones((4, 1000))})

    with pytest.raises(BadInput, match="1000 samples"):
        read_windows(tmp_path / "S1_Positive_rising.mat")


@pytest.mark.parametrize("marks", ["sd;ed\n1;2", "sd,ed\n5,4", "sd,ed\n5000,6000", "sd,ed\nx,1"])
def test_marks_that_could_be_misread_are_refused(drive, marks):
    drive.with_suffix(".marks.csv").write_text(marks)

    with pytest.raises(BadInput, match=r"anna\.marks\.csv"):
        read_recording(drive)
