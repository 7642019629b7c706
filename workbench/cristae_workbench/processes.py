"""Work in other processes. Threads would not do: much of an annotation holds the GIL."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from cristae.errors import CristaeError
from cristae_workbench.runtime import tune_process

Item = TypeVar("Item")
Result = TypeVar("Result")

AHEAD = 8
"""Items in hand for each process: enough that one large genome leaves no process idle."""
_WORTH_PROCESSES = 20
"""Genomes. In a report on fewer, a process takes as long to start as the work that it takes on."""


def in_order(
    work: Callable[[Item], Result], items: Iterable[Item | None], jobs: int, ahead: int = AHEAD
) -> Generator[Result | None, None, None]:
    """The result of each item, and None for None. Only a few items are read ahead.

    `work` and the items must pickle. Closing the generator, as on Ctrl-C, ends the processes.
    """
    rest = iter(items)
    first = list(islice(rest, 2 if jobs > 1 else 0))
    every = chain(first, rest)
    if len(first) < 2:
        yield from (None if item is None else work(item) for item in every)
        return
    waiting: deque[Future[Result] | None] = deque()
    with _pool(jobs) as pool:
        while True:
            for item in islice(every, ahead * jobs - len(waiting)):
                with _interrupts_held():
                    waiting.append(None if item is None else pool.submit(work, item))
            if not waiting:
                return
            future = waiting.popleft()
            yield future.result() if future else None


def mapper_for(genomes: int, jobs: int) -> Callable[..., Iterable[Any]]:
    """A `map` for a report on this many genomes."""
    return partial(in_order, jobs=jobs if genomes >= _WORTH_PROCESSES else 1)


@contextmanager
def _pool(jobs: int) -> Iterator[Executor]:
    import multiprocessing  # Late, for one job needs none of it.
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _prepare)
    try:
        yield pool
    except BrokenProcessPool:
        raise CristaeError(
            "a worker was killed, perhaps for lack of memory; try --resume with fewer --jobs"
        ) from None
    finally:
        # Workers write no file, so they can be ended anywhere.
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started meanwhile inherits the mask, so Ctrl-C cannot break its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _prepare() -> None:
    """Leave Ctrl-C to the parent, and do not outlive a parent that is killed."""
    import multiprocessing

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_process()

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
