"""Makes glibc give freed memory back to the system. Elsewhere nothing is done."""

import ctypes
import platform

_GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_M_TRIM_THRESHOLD = -1
_M_MMAP_THRESHOLD = -3
_M_ARENA_MAX = -8


def give_memory_back() -> None:
    """Returns the free parts of the heap to the system, which glibc by itself does only at the heap's end."""
    if _GLIBC:
        _GLIBC.malloc_trim(0)


def keep_heap_small() -> None:
    if _GLIBC:
        # By default each thread has a heap of its own, which stays as large as its heaviest request.
        _GLIBC.mallopt(_M_ARENA_MAX, 1)
        # Larger blocks return to the system when they are freed. With half this size, bands take twice as long.
        _GLIBC.mallopt(_M_MMAP_THRESHOLD, 2 * 2**20)
        _GLIBC.mallopt(_M_TRIM_THRESHOLD, 16 * 2**20)
