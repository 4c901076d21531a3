"""Sets of real data that lie at fixed public addresses."""

import csv
from pathlib import Path

import numpy as np

from emulator.core.embedded import EMBEDDED
from emulator.tools.download.files import Download
from formats.arrays import Time
from formats.errors import InputError, shown

LIST = EMBEDDED / "samples.csv"
# The dates for which each can serve, by the kind of data that a program needs.
_SERVES = {
    "outbreak-1974": {
        "sounding": ("1974-04-03", "1974-04-03"),
        "surface": ("1974-04-03", "1974-04-03"),
    },
    "bob-1991": {
        "sounding": ("1991-08-17", "1991-08-20"),
        "surface": ("1991-08-19", "1991-08-19"),
        "upper": ("1991-08-19", "1991-08-19"),
    },
    "europe-2000-2010": {"seasons": ("2001-02-01", "2010-12-31")},
    "us-daily": {"daily": ("1878-01-08", "2021-12-31")},
}
# Files that ship with oldcast, and belong beside a sample's own.
COMPANIONS: dict[str, dict[str, Path]] = {
    "us-daily": {"stations.csv": EMBEDDED / "us-daily-stations.csv"}
}


def all_samples() -> dict[str, list[Download]]:
    samples: dict[str, list[Download]] = {}
    for row in csv.DictReader(LIST.read_text(encoding="utf-8").splitlines()):
        download = Download(row["file"], row["url"], "sample", int(row["bytes"]), row["sha256"])
        samples.setdefault(row["sample"], []).append(download)
    return samples


def sample(name: str | None) -> list[Download]:
    if name not in (samples := all_samples()):
        asked = f"no sample is called {shown(name)}" if name else "name a sample"
        raise InputError(f"{asked}; they are {', '.join(samples)}")
    return samples[name]


def sample_for(kind: str, date: Time) -> str | None:
    for name, kinds in _SERVES.items():
        if kind in kinds and np.datetime64(kinds[kind][0]) <= date <= np.datetime64(kinds[kind][1]):
            return name
    return None
