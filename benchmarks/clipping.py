"""How often clipping is found, and how often a good waveform is taken for clipped, on simulated records.

Run as ``python -m benchmarks.clipping [--count N] [--seed N]``. The simulation uses NumPy and SciPy, and none of
quakemag. Ground motion is made at four times the sampling rate. It saturates, passes a decimation filter, and is
rounded. With ``--records FOLDER`` the ground motion is that of real earthquakes instead, which ObsPy reads.
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import obspy
from numpy.typing import NDArray
from scipy import signal

from quakemag.waveforms.quality.clipping import find_clipping

Floats = NDArray[np.float64]

OVERSAMPLING = 4
RATES_HZ = (1, 20, 40, 50, 100, 200)
PERIODS_S = 0.05, 30
FEWEST_SAMPLES_PER_PERIOD, MOST_SAMPLES_PER_PERIOD = 4, 2000
WAVES = ("broadband", "narrowband", "dispersed")
FILTERS = ("none", "linear phase", "minimum phase")
FILTER_DESIGNS = (70, 0.8), (100, 0.7), (100, 0.85), (130, 0.8)
"""The attenuation in dB, and the share of the Nyquist frequency up to which the filter is flat."""
SATURATIONS = ("hard", "one-sided", "soft")
GOOD_RECORDS = ("strong", "quiet", "coarse", "noise alone")
LEAST_LOSS = 0.25


class Case(NamedTuple):
    """A simulated record. ``loss`` is the share of its peak-to-trough amplitude that saturation took."""

    samples: Floats
    kind: str
    filter: str
    samples_per_period: float
    loss: float = 0.0


def log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def draw_samples_per_period(random: np.random.Generator) -> float:
    while True:
        samples = float(random.choice(RATES_HZ)) * log_uniform(random, *PERIODS_S)
        if FEWEST_SAMPLES_PER_PERIOD <= samples <= MOST_SAMPLES_PER_PERIOD:
            return samples


def random_wave(random: np.random.Generator, cycles: Floats, wave: str) -> Floats:
    """Steady Gaussian noise of unit variance that peaks at one cycle per period."""
    size = 1 << (len(cycles) - 1).bit_length()
    frequency = np.fft.rfftfreq(size, cycles[1])
    if wave == "narrowband":
        shape = frequency / np.hypot(1 - frequency**2, frequency * random.uniform(0.1, 0.5)) / (1 + frequency**2)
    else:  # Brune's spectrum of velocity, less what the path absorbs.
        shape = frequency / (1 + frequency**2) * np.exp(-frequency * random.uniform(0.05, 0.6))
    samples = np.fft.irfft(shape * np.fft.rfft(random.normal(size=size)))[: len(cycles)]
    return np.asarray(samples / samples.std())


def earthquake(random: np.random.Generator, cycles: Floats) -> Floats:
    """A wave train with a peak of 1, which starts a tenth of the way into the record."""
    wave = random.choice(WAVES)
    since = np.maximum(cycles / cycles[-1] - 0.1, 0)
    if wave == "dispersed":
        phase = 2 * np.pi * (cycles * (0.8 + random.uniform(0, 0.4) * since) + random.uniform())
        train = np.sin(phase) + log_uniform(random, 0.003, 0.3) * random_wave(random, cycles, "broadband")
        motion = train * np.exp(-(((since - 0.4) / random.uniform(0.1, 0.25)) ** 2))
    else:
        decay = since / random.uniform(0.05, 0.2)
        motion = random_wave(random, cycles, wave) * decay * np.exp(-decay)
    return np.asarray(motion / np.abs(motion).max())


def draw_cycles(random: np.random.Generator, samples_per_period: float) -> Floats:
    """The time of each sample before decimation, in periods. A record has 300 to 20,000 samples after it."""
    count = np.clip(samples_per_period * log_uniform(random, 15, 200), 300, 20_000)
    return np.arange(round(count) * OVERSAMPLING) / (samples_per_period * OVERSAMPLING)


@cache
def taps(filter: str, design: int) -> Floats:
    """A low-pass filter that reaches its full attenuation at the final Nyquist frequency."""
    attenuation_db, flat_share = FILTER_DESIGNS[design]
    length, beta = signal.kaiserord(attenuation_db, (1 - flat_share) / OVERSAMPLING)
    linear = signal.firwin(length | 1, (1 + flat_share) / 2 / OVERSAMPLING, window=("kaiser", beta))
    return np.asarray(linear if filter == "linear phase" else signal.minimum_phase(np.convolve(linear, linear)))


def decimate(motion: Floats, filter: str, design: int) -> Floats:
    if filter == "none":
        return motion[::OVERSAMPLING]
    return np.asarray(signal.upfirdn(taps(filter, design), motion, down=OVERSAMPLING)[: len(motion) // OVERSAMPLING])


def saturate(motion: Floats, kind: str, limit: float, random: np.random.Generator) -> Floats:
    """Soft saturation is linear up to a knee at 50 to 90% of the limit, and then nears the limit as tanh does."""
    if kind == "one-sided":
        return np.minimum(motion, limit) if random.random() < 0.5 else np.maximum(motion, -limit)
    if kind == "hard":
        return np.clip(motion, -limit * random.uniform(0.9, 1.1), limit)
    knee = 0 if kind == "tanh" else limit * random.uniform(0.5, 0.9)
    excess = np.maximum(np.abs(motion) - knee, 0)
    return np.asarray(np.sign(motion) * (np.abs(motion) - excess + (limit - knee) * np.tanh(excess / (limit - knee))))


def digitise(motion: Floats, peak_counts: float, noise_counts: float, random: np.random.Generator) -> Floats:
    offset = random.uniform(-0.2, 0.2) * peak_counts
    return np.rint(motion / np.abs(motion).max() * peak_counts + random.normal(offset, noise_counts, len(motion)))


def clipped(
    random: np.random.Generator, draw_motion: Callable[[], Floats], kinds: tuple[str, ...], samples_per_period: float
) -> Case:
    """A record that has lost a quarter or more. Its limit is far enough below 2²³ that only its shape can tell."""
    kind, filter = str(random.choice(kinds)), str(random.choice(FILTERS))
    design = int(random.integers(len(FILTER_DESIGNS)))
    while True:
        motion = draw_motion()
        recorded = decimate(saturate(motion, kind, random.uniform(0.05, 0.9), random), filter, design)
        loss = 1 - np.ptp(recorded) / np.ptp(decimate(motion, filter, design))
        if loss >= LEAST_LOSS:
            break
    peak_counts = log_uniform(random, 2000, 6e6)
    samples = digitise(recorded, peak_counts, max(peak_counts * log_uniform(random, 1e-6, 1e-3), 0.5), random)
    return Case(samples, kind, filter, samples_per_period, float(loss))


def clipped_record(random: np.random.Generator, kinds: tuple[str, ...] = SATURATIONS) -> Case:
    samples_per_period = draw_samples_per_period(random)
    return clipped(
        random, lambda: earthquake(random, draw_cycles(random, samples_per_period)), kinds, samples_per_period
    )


def real_earthquakes(folder: Path) -> list[Floats]:
    """The folder's unflagged traces that span 2,000 counts, and eight times the range of their last tenth."""
    traces = [trace.data.astype(np.float64) for file in sorted(folder.iterdir()) for trace in obspy.read(file)]
    strong = [each for each in traces if np.ptp(each) > max(2000, 8 * np.ptp(each[-len(each) // 10 :]))]
    return [each for each in strong if not find_clipping(each, in_counts=True)]


def clipped_copy(samples: Floats, random: np.random.Generator) -> Case:
    """A real record as it would be if saturation had taken a quarter or more. Its period is not known."""
    motion = signal.resample_poly(samples - samples.mean(), OVERSAMPLING, 1, window=("kaiser", 8))
    motion /= np.abs(motion).max()
    return clipped(random, lambda: motion, SATURATIONS, math.nan)


def good_record(random: np.random.Generator) -> Case:
    """A record that is not clipped. A coarse one spans a few counts, and half of those are scaled to fractions."""
    kind, filter = str(random.choice(GOOD_RECORDS)), str(random.choice(FILTERS))
    samples_per_period, design = draw_samples_per_period(random), int(random.integers(len(FILTER_DESIGNS)))
    cycles = draw_cycles(random, samples_per_period)
    if kind == "noise alone":
        motion = random_wave(random, cycles, random.choice(("broadband", "narrowband")))
    else:
        motion = earthquake(random, cycles)
    if kind == "quiet":  # Microseisms, of about the earthquake's size and at a longer period.
        motion += log_uniform(random, 0.05, 1) * random_wave(random, cycles / random.uniform(2, 30), "narrowband")
    peak_counts = log_uniform(random, *{"strong": (2000, 6e6), "coarse": (2, 100)}.get(kind, (30, 30_000)))
    noise_counts = log_uniform(random, 0.05, 1) if kind == "coarse" else peak_counts * log_uniform(random, 1e-6, 1e-2)
    samples = digitise(decimate(motion, filter, design), peak_counts, noise_counts, random)
    if kind == "coarse" and random.random() < 0.5:
        samples = (samples / log_uniform(random, 1e3, 1e9)).astype(np.float32).astype(np.float64)
    return Case(samples, kind, filter, samples_per_period)


def short_burst(random: np.random.Generator) -> Case:
    """A good record of a small earthquake nearby: a few dozen cycles of random motion, at few samples per period."""
    samples_per_period = log_uniform(random, FEWEST_SAMPLES_PER_PERIOD, 16)
    cycles = np.arange(round(80 * samples_per_period * OVERSAMPLING)) / (samples_per_period * OVERSAMPLING)
    since = np.maximum(cycles - 10, 0) / random.uniform(5, 20)
    motion = random_wave(random, cycles, "broadband") * since * np.exp(-since)
    filter = str(random.choice(FILTERS))
    samples = digitise(decimate(motion, filter, int(random.integers(len(FILTER_DESIGNS)))), 20_000, 2, random)
    return Case(samples, "short burst", filter, samples_per_period)


def is_flagged(case: Case) -> bool:
    return bool(find_clipping(case.samples, in_counts=bool((case.samples == np.rint(case.samples)).all())))


def groups_of(case: Case) -> Iterator[str]:
    yield from ("all", case.kind, f"filter: {case.filter}")
    if not math.isnan(case.samples_per_period):
        edges = (FEWEST_SAMPLES_PER_PERIOD, 8, 16, 32, MOST_SAMPLES_PER_PERIOD)
        index = int(np.searchsorted(edges, case.samples_per_period))
        filtered = "unfiltered" if case.filter == "none" else "filtered"
        yield f"samples per period, {filtered}: {edges[index - 1]:2} to {edges[index]}"
    if case.loss:
        yield "loss: a half or more" if case.loss >= 0.5 else "loss: a quarter to a half"


def report(title: str, cases: Iterator[Case]) -> None:
    flagged: dict[str, list[bool]] = defaultdict(list)
    for case in cases:
        found = is_flagged(case)
        for group in groups_of(case):
            flagged[group].append(found)
    print(title)
    for group, found in sorted(flagged.items()):
        print(f"  {group:44} {np.mean(found):7.2%} of {len(found):,}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=2028)
    parser.add_argument("--records", type=Path)
    args = parser.parse_args()
    count, random = args.count, np.random.default_rng(args.seed)
    if args.records:
        real = real_earthquakes(args.records)
        copies = (clipped_copy(real[index % len(real)], random) for index in range(count))
        report(f"Found among clipped copies of {len(real)} real records", copies)
        return
    report("Found among clipped records", (clipped_record(random) for _ in range(count)))
    report("Flagged among good records", (good_record(random) for _ in range(count)))
    report("Found where all is bent by tanh", (clipped_record(random, ("tanh",)) for _ in range(count // 5)))
    report("Flagged among good short bursts", (short_burst(random) for _ in range(count)))


if __name__ == "__main__":
    main()
