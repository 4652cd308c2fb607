"""The image's entry point, run as it is in a container. The image itself needs a Docker engine."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.skipif(
    not shutil.which("setpriv") or os.geteuid() != 0, reason="it takes root to be other users"
)
def test_each_owner_of_a_mounted_folder_can_write_there_and_to_the_cache():
    with tempfile.TemporaryDirectory() as name:
        caches = Path(name)
        caches.chmod(0o1777)
        script = shutil.copy(ROOT / "docker/entrypoint.sh", caches)
        for user in (41_000, 41_001):
            data = caches / f"data{user}"
            data.mkdir(0o700)
            os.chown(data, user, user)
            work = 'mkdir "$NUMBA_CACHE_DIR" && touch "$NUMBA_CACHE_DIR/kernel" answer'
            subprocess.run(
                ["sh", script, "sh", "-c", work], cwd=data, env=os.environ | {"CACHES": name}, check=True
            )
            assert (
                (data / "answer").stat().st_uid == (caches / f"{user}/kernels/kernel").stat().st_uid == user
            )
