"""SciPy's values for the Java features. Run as a script, it rewrites the Java test's fixture."""

import json

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import butter, lfilter, sosfilt, sosfilt_zi, welch
from scipy.stats import skew

from dozewatch_training.method import REPOSITORY

FIXTURE = REPOSITORY / "lib/vigilance/src/test/resources/scipy.json"
BANDS = [(0.5, 4), (4, 8), (8, 12), (12, 30)]


def powers(x, rate, bands):
    hz, density = welch(x, rate, nperseg=min(256, len(x)), nfft=256)
    return [density[(hz >= low) & (hz < high)].sum() for low, high in bands]


def expected(eeg, beats):
    _, theta, alpha, beta = each = powers(eeg, 100, BANDS)
    statistics = []
    for band in BANDS:
        x = sosfilt(butter(2, band, "bandpass", fs=100, output="sos"), eeg)
        mobility = np.diff(x).std() / x.std()
        complexity = np.diff(x, 2).std() / np.diff(x).std() / mobility
        statistics += [np.log(x.var()), skew(x), mobility, complexity]
    even = CubicSpline(beats[1:], np.diff(beats), bc_type="natural")(
        np.arange(beats[1], beats[-1], 0.25)
    )
    low, high = powers(even, 4, [(0.04, 0.15), (0.15, 0.4)])
    sos = butter(2, 0.5, "highpass", fs=100, output="sos")
    return {
        "spectral": [*(np.array(each) / sum(each)), alpha / beta, (theta + alpha) / beta],
        "statistics": statistics,
        "hrv": [low / (low + high), high / (low + high), low / high],
        "high_pass": list(sosfilt(sos, eeg[:50], zi=sosfilt_zi(sos) * eeg[0])[0]),
    }


def test_the_fixture_holds_what_scipy_gives():
    stored = json.loads(FIXTURE.read_text())
    for name, values in expected(np.array(stored["eeg"]), np.array(stored["beats"])).items():
        np.testing.assert_allclose(stored[name], values, atol=1e-9)


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    eeg = np.round(lfilter([9], [1, -0.8], rng.exponential(1, 1000)))
    beats = (0.85 + 0.04 * np.sin(np.arange(70) * 0.5) + rng.normal(0, 0.02, 70)).cumsum().round(4)
    contents = {"eeg": list(eeg), "beats": list(beats), **expected(eeg, beats)}
    FIXTURE.parent.mkdir(parents=True, exist_ok=True)
    FIXTURE.write_text(json.dumps(contents, separators=(",", ":")) + "\n")
