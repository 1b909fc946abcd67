"""The Python figures of docs/performance.md, as CSV. It needs the package to be installed."""
import os
import signal
import threading
import time
import timeit
from collections.abc import Callable

import numpy

import pnmodes

COUNT = 1 << 20
v, phase = numpy.linspace(0.1, 0.4, COUNT), numpy.linspace(0, 6e5, COUNT)
expanded, summed = pnmodes.ExpandedWaveform(theta=0.7), pnmodes.Waveform(pnmodes.Taylor(), theta=0.7)
model = pnmodes.Factorized(l_max=8)


def report(name: str, count: int, job: Callable[[], object]) -> None:
    print(f"{name},{min(timeit.repeat(job, number=1, repeat=7)) / count * 1e9:.3g}")


def time_to_stop() -> float:
    threading.Timer(5, os.kill, (os.getpid(), signal.SIGINT)).start()
    start = time.monotonic()
    try:
        pnmodes.Derivation().text("rho", (2, 2), order=40)
    except KeyboardInterrupt:
        pass
    return time.monotonic() - start - 5


print("job,ns")
report("expanded polarizations", COUNT, lambda: expanded(v, phase))
report("sum of the Taylor modes", COUNT, lambda: summed(v, phase))
report("35 factorized modes", 1 << 14, lambda: model.modes(v[::64], phase[::64]))
report("h at one v", 1000, lambda: [pnmodes.h(2, 2, 0.3, 0) for _ in range(1000)])
print(f"Ctrl-C in a derivation,{time_to_stop() * 1e9:.3g}")
