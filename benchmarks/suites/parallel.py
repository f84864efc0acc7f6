"""Two threads, and two Dask workers, against one thread. The machine needs two idle cores."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import semigroupoids as sg
from benchmarks.long_searches import LONG_SEARCHES
from benchmarks.measure import Row, agree, timed
from tests.cluster import LoopbackCluster, wait_until

REPEAT_SECONDS = 3  # a shorter run is repeated, for the median


def counted(search: Callable[..., Any], **run: Any) -> int:
    return search(**run).count()


def listed(search: Callable[..., Any], **run: Any) -> int:
    return sum(map(len, search(**run).arrays()))


def speed_up(work: str, alone: float, request: Callable[[], int], count: int, target: float) -> Row:
    shared = timed(request, REPEAT_SECONDS)
    agree(work, shared.answer, count)
    return Row(
        work,
        shared.seconds,
        "one thread",
        alone,
        target=f"{target}×",
        met=alone >= target * shared.seconds,
        note=f"{alone / shared.seconds:.2f}×",
    )


def run() -> Iterator[Row]:
    from distributed import Client

    small = partial(sg.endomorphisms, sg.families.jones(4), progress=False)
    alone, shared = (timed(partial(counted, small, jobs=jobs)) for jobs in (1, 64))
    agree("endomorphisms of jones 4", (alone.answer, shared.answer), (72, 72))
    yield Row(
        "a small search, jobs=64: the endomorphisms of jones 4", shared.seconds, "jobs=1", alone.seconds
    )

    works = [(f"Counting {name}", counted, *known) for name, known in LONG_SEARCHES.items()]
    works.append(("Listing semigroups of order 7 in order", listed, *LONG_SEARCHES["semigroups of order 7"]))
    times = {}
    for work, request, search, count in works:
        alone = timed(partial(request, search), REPEAT_SECONDS)
        agree(work, alone.answer, count)
        times[work] = alone.seconds
        yield speed_up(f"{work}, two threads", times[work], partial(request, search, jobs=2), count, 1.8)
    with tempfile.TemporaryDirectory() as folder, LoopbackCluster(folder) as cluster:
        cluster.add_worker()
        cluster.add_worker()
        with Client(cluster.address, set_as_default=False) as client:
            wait_until(lambda: len(client.nthreads()) == 2)
            for warm in sg.all_semigroups(6, scheduler=client), sg.all_arrow_types(7, scheduler=client):
                warm.count()  # so that the workers have imported the library
            for work, request, search, count in works:
                on_cluster = partial(request, search, scheduler=client)
                yield speed_up(f"{work}, two Dask workers", times[work], on_cluster, count, 1.7)
