"""The EEG of a composed drive.

A few dozen people are soon known by heart, and with them what their shut eyes look like. So each
drive has a new person: a real one's EEG, with the strength of their alpha drawn afresh.
"""

import numpy as np

from ..method import Labels, Rng, Signal
from .material import EEG_MEMORY, Material, Tape, summed
from .script import Doze
from .waves import ALPHA_HZ, band, between, envelope, gate, noise, recoloured, samples

CLEAR_REACTION = 1.3
"""Shut eyes' alpha over open eyes'. With less, nobody could say where its epoch ends."""


def _backwards(rng: Rng, x: Signal) -> Signal:
    return x[::-1] if rng.random() < 0.5 else x


def _without_alpha(rng: Rng, head: Material, dozes: list[Doze], count: int) -> Signal:
    """As steps. Shut eyes whose alpha has faded, or never came, look much like open ones."""
    places = head.calm.play(rng, count)
    # Alpha that is strong with open eyes goes too when its owner falls asleep.
    lost = np.zeros(count)
    kept = min(1.0, between(rng, 0.5, 2) * head.calm.theta_uv / head.calm.alpha_uv)
    for doze in dozes:
        if doze.ea > doze.sa or doze.sleeps:
            lost[max(0, doze.ea) : doze.ed] = 1 - kept
    return np.asarray(head.calm.eeg[places] - lost * head.calm.alpha[places])


def _with_alpha(rng: Rng, head: Material, donors: list[Tape], count: int) -> Signal:
    """The person's own shut eyes; or their open ones, with another's alpha."""
    if head.shut and rng.random() < 0.6:
        places = head.shut.play(rng, count, 40)
        steps = head.shut.eeg[places] + (between(rng, 0.75, 1.6) - 1) * head.shut.alpha[places]
    else:
        if donors:
            donor = donors[rng.integers(len(donors))]
            alpha = donor.alpha[donor.play(rng, count, 40)] / donor.alpha_uv
        else:
            alpha = 0.6 * noise(rng, count, (9, 11))
        wanted_uv = max(
            head.opened.alpha_uv * between(rng, 1.2, 3.5),
            head.opened.theta_uv * between(rng, 0.8, 3.5),
        )
        places = head.calm.play(rng, count, 40)
        rest = head.calm.eeg[places] - 0.5 * head.calm.alpha[places]
        steps = rest * between(rng, 0.95, 1.25) + alpha * wanted_uv
    return _backwards(rng, recoloured(rng, summed(steps, EEG_MEMORY), 0.1))


def compose(
    rng: Rng,
    head: Material,
    donors: list[Tape],
    dozes: list[Doze],
    opened: dict[tuple[int, int], Labels],
    count: int,
    tired: bool,
) -> tuple[Signal, Signal]:
    """The EEG and its Drive.alpha.

    `opened` has each open span's places on the person's tape. `tired` eyes have long runs of alpha
    while they are open.
    """
    steps = _without_alpha(rng, head, dozes, count)
    for (first, end), places in opened.items():
        steps[first:end] = head.opened.eeg[places]
    shut_eeg = _with_alpha(rng, head, donors, count)
    strength = envelope(band(shut_eeg, ALPHA_HZ), 8) / head.opened.alpha_uv
    reacts = np.median(strength) > CLEAR_REACTION
    share, alpha = np.zeros(count), np.full(count, np.nan)
    for doze in dozes:
        has_alpha = doze.ea > max(0, doze.sa)
        alpha[max(0, doze.sd) : doze.ed] = 0 if reacts or not has_alpha else np.nan
        if has_alpha:
            fade = between(rng, 10, 30 if doze.ed - doze.ea < 100 else 120)
            own = gate(count, doze.sa, doze.ea, between(rng, 10, 50), fade)
            if doze.builds:
                own *= np.clip((np.arange(count) - doze.sa) / doze.builds, 0, 1) ** 1.5
                alpha[doze.sa : doze.sa + doze.builds // 2] = np.nan
            share = np.maximum(share, own)
            epoch = slice(max(0, doze.sa) + doze.builds // 2, doze.ea)
            alpha[epoch] = np.where(strength[epoch] > (1.1 if reacts else 1.3), 1, np.nan)
    if tired or rng.random() < 0.05:
        for first, end in opened:
            for at in rng.uniform(first, end, rng.poisson((end - first) / samples(25))):
                last = min(
                    end, int(at) + samples(between(rng, 2, 15) if tired else between(rng, 0.5, 3))
                )
                spindle = gate(count, int(at), last, 30, 30) * rng.uniform(0.2, 1)
                share = np.maximum(share, spindle)
    eeg = np.sqrt(1 - share) * summed(steps, EEG_MEMORY) + np.sqrt(share) * shut_eeg
    return eeg + (between(rng, 0.65, 1.5) - 1) * band(eeg, ALPHA_HZ), alpha
