"""How work runs: compiled kernels, executors, memory and progress."""
