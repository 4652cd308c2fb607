"""Run with `make benchmark`, or `python -m benchmarks [SUITE...]`."""
