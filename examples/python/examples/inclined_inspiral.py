"""Draws the waveform of the README's eccentric, inclined inspiral, as inclined_inspiral.png."""
import matplotlib.pyplot as plt
import numpy

import pnmodes

h = pnmodes.waveform(mass=1e6, small_mass=10, spin=0.9, p=10, e=0.4, x=0.6, theta=1, samples=1500)

figure, axes = plt.subplots(figsize=(10, 3), layout="constrained")
for label, strain in zip(("plus", "cross"), h):
    axes.plot(10 * numpy.arange(len(strain)), strain, lw=0.9, label=label)
axes.set(xlabel="t / s", ylabel="strain at 1 Gpc", xlim=(0, 15000))
axes.legend(loc="lower right", ncols=2)
figure.savefig("inclined_inspiral.png", dpi=90)
