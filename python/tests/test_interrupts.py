"""Left alone, each of these calls would run far longer than the test allows."""

import os
import random
import signal
import threading
import time

import pytest

import ulcz


def search():
    ulcz.Code([10**7 // rank for rank in range(1, 5000)], alphabet="costs:1,1000", effort=9)


def compress():
    ulcz.compress(random.Random(1).randbytes(40 << 20).translate(bytes(range(32)) * 8), method="mix")


def is_idle():
    start = time.process_time()
    time.sleep(0.2)
    return time.process_time() - start < 0.01


@pytest.mark.parametrize("work", [search, compress])
def test_ctrl_c_ends_the_call_and_the_work(work):
    start, has_returned = time.process_time(), threading.Event()

    def interrupt():
        # This thread runs only if the work has released the GIL.
        while not has_returned.wait(0.01):
            if time.process_time() > start + 1:
                return os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        has_returned.set()
        signal.signal(signal.SIGINT, previous)
    while not is_idle():
        assert time.process_time() < start + 10, "the work went on"
