"""The statements that the adapters run, a folder per engine."""
