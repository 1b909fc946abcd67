"""Draws an eccentric, inclined orbit and the spectrum of its waves, as orbit_and_spectrum.png."""
import matplotlib.pyplot as plt
import numpy

import pnmodes

orbit = pnmodes.Geodesic(spin=0.9, p=6, e=0.5, x=0.5)
r, theta, phi = orbit.position(numpy.linspace(0, 1500, 3000))
harmonics = pnmodes.GenericTeukolsky(l_max=4, threads=0).spheroidal_harmonics(orbit, 1e-3)

figure = plt.figure(figsize=(10, 4), layout="constrained")
space = figure.add_subplot(1, 2, 1, projection="3d", xlabel="x / M", ylabel="y / M", zlabel="z / M")
space.plot(r * numpy.sin(theta) * numpy.cos(phi), r * numpy.sin(theta) * numpy.sin(phi), r * numpy.cos(theta), lw=0.7)
space.plot(0, 0, 0, "ko")
space.set_aspect("equal")
spectrum = figure.add_subplot(1, 2, 2, yscale="log", xlabel="|omega| M", ylabel="|A|")
for l in (4, 3, 2):
    own = harmonics.l == l
    spectrum.plot(abs(harmonics.omega[own]), abs(harmonics.amplitude[own]), ".", ms=4, label=f"l = {l}")
spectrum.legend()
figure.savefig("orbit_and_spectrum.png", dpi=90)
