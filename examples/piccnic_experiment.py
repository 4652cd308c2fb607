"""Repeats the experiment of Vernet, Pigné and Sanlaville on PICCNIC (section 5.1), and plots the mean fronts.

    python examples/piccnic_experiment.py --output fronts.png

It needs the extras networkx and plot. docs/experiment.md discusses the result.
"""

import argparse
import itertools
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
from matplotlib.figure import Figure

import dbplugin

FAMILIES = {
    "torus": ("Torus", "#009e73", "-"),
    "erdos-renyi": ("Erdős–Rényi", "#0072b2", "--"),
    "barabasi-albert": ("Barabási–Albert", "#d55e00", "-."),
    "geometric": ("Geometric", "#cc79a7", ":"),
}
DEGREES = (4, 8, 12)
PRESENCES = (0.7, 0.9)
LENGTHS_SHOWN = (1, 10, 100, 1000)

Front = npt.NDArray[np.float64]
"""For each length 1..δ, the size of the largest PCC that lasts at least so long; 0 if there is none."""


class Setting(NamedTuple):
    family: str
    degree: int
    presence: float


SETTINGS = [
    Setting(family, degree, presence)
    for degree, presence, family in itertools.product(DEGREES, PRESENCES, FAMILIES)
    if family != "torus" or degree in (4, 8)
]


def front(setting: Setting, vertices: int, steps: int, seed: int) -> Front:
    family, degree, presence = setting
    contacts = dbplugin.generate(
        family, vertices=vertices, steps=steps, degree=degree, presence=presence, seed=seed, pad=True
    )
    with dbplugin.connect(":memory:") as db:
        pccs = db.load("instance", contacts).pccs()
    sizes = np.zeros(steps)
    sizes[pccs["length"].to_numpy() - 1] = pccs["size"].to_numpy()
    return np.maximum.accumulate(sizes[::-1])[::-1]


def plot(means: dict[Setting, Front], vertices: int) -> Figure:
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    grid = figure.subplots(len(PRESENCES), len(DEGREES), sharex=True, sharey=True)
    for (family, degree, presence), sizes in means.items():
        axes = grid[PRESENCES.index(presence), DEGREES.index(degree)]
        label, colour, style = FAMILIES[family]
        axes.plot(np.arange(1, len(sizes) + 1), sizes, style, color=colour, label=label, linewidth=2)
        axes.set_title(f"degree {degree}, presence {presence}", fontsize=10)
        axes.set(xscale="log", ylim=(-0.02 * vertices, 1.03 * vertices))
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.grid(color="#e5e5e5")
        axes.spines[["top", "right"]].set_visible(False)
    figure.supxlabel("length (steps)", fontsize=10)
    figure.supylabel("mean size of the largest PCC (vertices)", fontsize=10)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    return figure


def compare(claim: str, pairs: list[tuple[Setting, Setting]], means: dict[Setting, Front]) -> None:
    """Say in how many pairs the first front is nowhere below the second, and where it is in the others."""
    below = {pair: np.flatnonzero(means[pair[0]] < means[pair[1]]) for pair in pairs}
    holding = sum(not len(at) for at in below.values())
    print(f"{claim}: at every length in {holding} of {len(pairs)} comparisons")
    for (high, low), at in below.items():
        if len(at):
            where, gap = f"{len(at)} lengths within {at[0] + 1}..{at[-1] + 1}", means[low] - means[high]
            print(f"  {tuple(high)} is below {tuple(low)} at {where}, by at most {gap.max():.1f} vertices")


def check_findings(means: dict[Setting, Front]) -> None:
    def against(chosen: list[Setting], **change: object) -> list[tuple[Setting, Setting]]:
        return [(one, one._replace(**change)) for one in chosen]  # type: ignore[arg-type]

    of = {family: [one for one in SETTINGS if one.family == family] for family in FAMILIES}
    claims = {
        "Fronts rise with presence": against([one for one in SETTINGS if one.presence == 0.9], presence=0.7),
        "Fronts rise with degree": [
            (one, one._replace(degree=one.degree - 4)) for one in SETTINGS if one.degree > 4
        ],
        "Erdős–Rényi lies above Barabási–Albert": against(of["erdos-renyi"], family="barabasi-albert"),
        "Geometric graphs are lowest at degree 4": against(
            [one for one in SETTINGS if one.degree == 4 and one.family != "geometric"], family="geometric"
        ),
        "Geometric graphs lie above Barabási–Albert at degree 12": against(
            [one for one in of["geometric"] if one.degree == 12], family="barabasi-albert"
        ),
    }
    for claim, pairs in claims.items():
        compare(claim, pairs, means)


def main() -> None:
    parser = argparse.ArgumentParser(description="Mean Pareto fronts of PCCs on four families of graphs.")
    parser.add_argument("--vertices", type=int, default=1000)
    parser.add_argument("--steps", type=int, default=1000)
    parser.add_argument("--instances", type=int, default=10, help="for each setting, with seeds 0, 1, …")
    parser.add_argument("--output", type=Path, default=Path("fronts.png"))
    options = parser.parse_args()
    if options.instances < 1 or not options.output.parent.is_dir():
        parser.error("--instances must be at least 1, and --output in a folder that exists")

    lengths = [length for length in LENGTHS_SHOWN if length < options.steps] + [options.steps]
    print(f"{'family':<16} degree presence", *(f"{f'size@{length}':>9}" for length in lengths), "     mean")
    fronts, means = {}, {}
    for setting in SETTINGS:
        fronts[setting] = [
            front(setting, options.vertices, options.steps, seed) for seed in range(options.instances)
        ]
        mean = means[setting] = np.mean(fronts[setting], axis=0)
        sizes = (f"{size:9.1f}" for size in [*(mean[length - 1] for length in lengths), mean.mean()])
        print(f"{setting.family:<16} {setting.degree:6} {setting.presence:8}", *sizes, flush=True)
    print()
    check_findings(means)
    lifelong = [int(sizes[-1]) for sizes in fronts[Setting("torus", 8, 0.9)]]
    print(f"The degree-8 torus at presence 0.9 keeps throughout, in each instance: {lifelong} vertices")
    plot(means, options.vertices).savefig(options.output, dpi=90)


if __name__ == "__main__":
    try:
        main()
    except dbplugin.Error as error:
        sys.exit(f"error: {error}")
