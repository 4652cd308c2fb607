import runpy
import sys
from pathlib import Path

import pytest

import dbplugin
from tests.brute import Network

SCRIPT = str(Path(__file__).parents[1] / "examples" / "piccnic_experiment.py")


@pytest.fixture(scope="module")
def experiment():
    return runpy.run_path(SCRIPT)


def test_a_front_is_the_largest_pcc_of_at_least_each_length(experiment):
    rows = dbplugin.generate("erdos-renyi", vertices=7, steps=8, degree=2, presence=0.7, seed=3).to_pylist()
    network = Network(7, 8, tuple((row["src"], row["dst"], row["time"], row["time"]) for row in rows))
    pccs = [(len(members), last - first + 1) for members, first, last in network.maximal_pccs()]
    expected = [max((size for size, length in pccs if length >= least), default=0) for least in range(1, 9)]
    assert experiment["front"](experiment["Setting"]("erdos-renyi", 2, 0.7), 7, 8, 3).tolist() == expected


def test_one_command_gives_the_table_the_findings_and_the_plot(experiment, tmp_path, monkeypatch, capsys):
    small = ["--vertices", "16", "--steps", "6", "--instances", "1", "--output", str(tmp_path / "fronts.png")]
    monkeypatch.setattr(sys, "argv", [SCRIPT, *small])
    experiment["main"]()
    table, findings = capsys.readouterr().out.split("\n\n")
    assert len(table.splitlines()) == 1 + 22
    assert "Fronts rise with presence: at every length in 11 of 11" in findings
    assert (tmp_path / "fronts.png").read_bytes().startswith(b"\x89PNG")
