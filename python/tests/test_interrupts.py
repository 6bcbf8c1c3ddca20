"""Each of these works would take a minute or more."""

import os
import random
import signal
import threading
import time

import pytest

import ulcz


def search():
    ulcz.Code([10**9 // rank for rank in range(1, 3000)], alphabet="costs:1,1.41421356,2.7182818", effort=9)


def compress():
    ulcz.compress(random.Random(1).randbytes(40 << 20).translate(bytes(range(32)) * 8), method="mix")


def is_idle():
    start = time.process_time()
    time.sleep(0.2)
    return time.process_time() - start < 0.01


@pytest.mark.parametrize("work", [search, compress])
def test_ctrl_c_ends_the_call_and_the_work(work):
    start = time.process_time()

    def interrupt():
        # This thread runs only if the work has released the GIL.
        while time.process_time() < start + 1:
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        work()
    signal.signal(signal.SIGINT, previous)
    while not is_idle():
        assert time.process_time() < start + 10, "the work went on"
