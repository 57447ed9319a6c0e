"""Prints the seconds that gwio.read takes for a file and, with --meshio, those of meshio.read."""

import sys
import time
from collections.abc import Callable

import gwio


def show_time(name: str, read: Callable[[str], object]) -> None:
    start = time.perf_counter()
    model = read(sys.argv[1])
    print(name, time.perf_counter() - start)
    # Freeing it is not timed in C++ either.
    del model


if __name__ == "__main__":
    show_time("read", gwio.read)
    if "--meshio" in sys.argv:
        import meshio

        show_time("meshio", meshio.read)
