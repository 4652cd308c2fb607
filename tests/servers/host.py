"""What this machine offers a test server."""

import os
import shutil
import socket
import subprocess
from pathlib import Path


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def docker_runs():
    sockets = [
        Path("/var/run/docker.sock"),
        Path.home() / ".docker/run/docker.sock",
        Path(os.environ.get("XDG_RUNTIME_DIR", "/run")) / "docker.sock",
    ]
    if not shutil.which("docker") or not (os.environ.get("DOCKER_HOST") or any(map(Path.exists, sockets))):
        return False
    try:
        return subprocess.run(["docker", "info"], capture_output=True, timeout=10).returncode == 0
    except subprocess.TimeoutExpired:
        return False
