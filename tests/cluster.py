"""A real Dask scheduler and worker processes, all on loopback."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
LOOPBACK = "127.0.0.1"

# Without Dask's commands, which also start a dashboard, and a nanny that would restart a killed worker.
SCHEDULER = f"""
import asyncio, sys
from distributed import Scheduler
async def main():
    options = dict(host="{LOOPBACK}", port=0, dashboard=False, dashboard_address="{LOOPBACK}:0")
    async with Scheduler(scheduler_file=sys.argv[1], **options) as scheduler:
        await scheduler.finished()
asyncio.run(main())
"""
WORKER = f"""
import asyncio, sys
from distributed import Worker
async def main():
    options = dict(host="{LOOPBACK}", nthreads=1, dashboard_address="{LOOPBACK}:0", memory_limit=0)
    async with Worker(sys.argv[1], local_directory=sys.argv[2], **options) as worker:
        await worker.finished()
asyncio.run(main())
"""


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return result


def python(program, *arguments, **options):
    """A process that runs a program, and can import the tests."""
    paths = os.pathsep.join([str(ROOT), *filter(None, [os.environ.get("PYTHONPATH")])])
    environment = {**os.environ, "PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen([sys.executable, "-c", program, *map(str, arguments)], env=environment, **options)


class LoopbackCluster:
    def __init__(self, folder):
        self.folder, self.workers = Path(folder), []
        self.scheduler = python(SCHEDULER, self.folder / "scheduler.json", stderr=subprocess.DEVNULL)

    def __enter__(self):
        try:
            self.address = wait_until(self._address)
        except BaseException:
            self.__exit__()
            raise
        return self

    def _address(self):
        try:
            return json.loads((self.folder / "scheduler.json").read_text())["address"]
        except (OSError, ValueError):
            return None

    def add_worker(self):
        self.workers.append(python(WORKER, self.address, self.folder, stderr=subprocess.DEVNULL))
        return self.workers[-1]

    def __exit__(self, *_):
        for process in [*self.workers, self.scheduler]:
            process.kill()
            process.wait()
