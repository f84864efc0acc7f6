"""Real processes that are killed, or run out of disk. Each is a fork of one parent, to start quickly."""

import os
import sys
from subprocess import PIPE

import pytest

from semigroupoids.catalogue import Catalogue
from tests.cluster import python
from tests.trees import MEDIUM, stacked, tree_search, walked

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")

KILLER = """
import os, random, signal, sys, time
import semigroupoids as sg
from fastpath.errors import InputError
from semigroupoids.catalogue import Catalogue, saving
from semigroupoids.running import schedule, workers
from tests.trees import *

path, request = sys.argv[1:]
request = eval(f"lambda **run: {request}")
request(save=path + "-rehearsal", jobs=2)  # so that no child spends its short life on imports
saving.COMMIT_SECONDS = schedule.ALONE_SECONDS = 0
schedule.BATCH_CELLS = 1000
schedule.SLICE_SECONDS = schedule.HURRIED_SECONDS = 0.0005
workers.Threads.slice_seconds = lambda *_: 0.0005
rng, patience, found, gains = random.Random(0), 0.01, 0, 0
while gains < 6:
    jobs = rng.choice([1, 3])
    if (child := os.fork()) == 0:
        request(save=path, jobs=jobs)
        os._exit(0)
    time.sleep(rng.uniform(0.5, 1) * patience)
    os.kill(child, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    if status == 0:
        break
    before = found
    if rng.random() < 0.5:  # or else the next writer is the one to recover the file
        try:
            found = Catalogue(path).found
        except InputError as error:
            assert not found and ("nothing has been saved" in str(error) or "no such file" in str(error))
        assert found >= before
        print(found)
        gains += found > before
        patience *= 1.3 if found == before else 0.8
saving.COMMIT_SECONDS = schedule.SLICE_SECONDS = 1
schedule.BATCH_CELLS = 1 << 18
request(save=path)
"""

FULL_DISK = """
import resource, sys
from fastpath.errors import Error
from semigroupoids.catalogue import saving
from tests.trees import *

saving.COMMIT_BYTES = 20_000
resource.setrlimit(resource.RLIMIT_FSIZE, (250_000, 250_000))
try:
    tree_search(MEDIUM, save=sys.argv[1]).first()
    tree_search(MEDIUM, save=sys.argv[1]).count()
except Error as error:
    print(error)
"""


def output_of(program, *arguments):
    with python(program, *arguments, stdout=PIPE, text=True) as process:
        output = process.stdout.read()
    assert process.returncode == 0
    return output


def killed_until_done(path, request):
    """The finished catalogue, after checking that several kills came in the middle of the search."""
    counts, catalogue = set(map(int, output_of(KILLER, path, request).split())), Catalogue(path)
    assert len(counts - {0, catalogue.count()}) >= 2
    catalogue.check()
    return catalogue


def test_a_list_survives_kill_9_at_random_moments(tmp_path):
    catalogue = killed_until_done(tmp_path / "file", "list(tree_search(MEDIUM, **run).arrays())")
    assert list(map(list, catalogue)) == walked(MEDIUM)


def test_a_count_survives_kill_9_at_random_moments(tmp_path):
    catalogue = killed_until_done(tmp_path / "file", "tree_search((0, 11, 9, 20), **run).count()")
    assert catalogue.count() == len(walked((0, 11, 9, 20)))


def test_the_semigroups_of_order_6_survive_kill_9_at_random_moments(tmp_path):
    from semigroupoids import all_semigroups

    catalogue = killed_until_done(tmp_path / "file", "list(sg.all_semigroups(6, **run).arrays())")
    saved = b"".join(batch.shape.arrange(batch.rows).tobytes() for batch in catalogue.batches())
    assert catalogue.count() == 28634
    assert saved == b"".join(tables.tobytes() for tables in all_semigroups(6).arrays())


@pytest.mark.skipif(sys.platform != "linux", reason="relies on the limit on the size of a file")
def test_a_full_disk_is_reported_and_loses_nothing_that_was_committed(tmp_path):
    path = tmp_path / "file"
    assert "the disk is full" in output_of(FULL_DISK, path)
    catalogue = Catalogue(path)
    catalogue.check()
    assert catalogue.found > 1000 and not catalogue.finished
    assert stacked(tree_search(MEDIUM, save=path).arrays()) == walked(MEDIUM)
