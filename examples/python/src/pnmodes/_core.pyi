import enum
from collections.abc import Callable, Sequence
from typing import Any, type_check_only

from numpy.typing import NDArray

_Array = NDArray[Any]
_Progress = Callable[[int, int], object]
_Pairs = Sequence[tuple[int, int]]
_Index = Sequence[int]
_Terms = list[tuple[int, int, str]]
# Takes numbers, flat arrays, or text for digits, and gives the parts of its result; see _elementwise.py.
_Elementwise = Callable[..., Any]

year: float

class AccuracyError(ValueError): ...
class FileError(ValueError): ...

class InstructionSet(enum.Enum):
    baseline = 0
    avx2 = 1
    avx512 = 2

class RhoCut(enum.Enum):
    waveform = 0
    flux = 1

class Quantity(enum.Enum):
    H_hat = 0
    psi = 1
    rho = 2
    delta = 3
    flux = 4
    horizon_flux = 5

class Format(enum.Enum):
    latex = 0
    mathematica = 1
    sympy = 2
    cpp = 3

orbital_frequency: _Elementwise
specific_energy: _Elementwise
specific_angular_momentum: _Elementwise
velocity_at_radius: _Elementwise
radius_at_velocity: _Elementwise
light_ring_radius: _Elementwise
isco_radius: _Elementwise
horizon_frequency: _Elementwise
spin_weighted_harmonic: _Elementwise
spheroidal_harmonic: _Elementwise
spheroidal_lambda: _Elementwise
spheroidal_coefficient: _Elementwise
h: _Elementwise
h_2_5pn: _Elementwise
H_hat: _Elementwise
psi: _Elementwise
Z: _Elementwise
Z0: _Elementwise
Z_2_5pn: _Elementwise
zeta: _Elementwise
polarizations: _Elementwise
newtonian_mode: _Elementwise
effective_source: _Elementwise
tail: _Elementwise
tail_with_r0s: _Elementwise
rho: _Elementwise
delta: _Elementwise
delta_with_r0s: _Elementwise
separatrix: _Elementwise
orbit_elements: _Elementwise

class Model: ...

@type_check_only
class _Wave:
    def evaluate(self, offset: int, v: _Array, phase: _Array, plus: _Array, cross: _Array, /) -> None: ...

@type_check_only
class _DigitsWave:
    polarizations: _Elementwise

@type_check_only
class _Members:
    def has_horizon_flux(self) -> bool: ...
    def mode_list(self) -> list[tuple[int, int]]: ...
    mode: _Elementwise
    flux: _Elementwise
    mode_flux: _Elementwise

@type_check_only
class _Model(_Members):
    def any_model(self) -> Model: ...
    def evaluate(self, offset: int, v: _Array, phase: _Array, out: _Array, /) -> None: ...
    def waveform(self, theta: float, phi: float, memory: Memory | None) -> _Wave: ...

@type_check_only
class _DigitsModel(_Members):
    def modes(self, v: str, phase: str, /) -> list[tuple[str, str]]: ...
    def waveform(self, theta: str, phi: str, /) -> _DigitsWave: ...

class Taylor(_Model):
    def __init__(self, order: float, l_max: int | None, modes: _Pairs, spin: float, horizon: bool,
                 progress: _Progress | None) -> None: ...
    horizon_flux: _Elementwise
    mode_horizon_flux: _Elementwise
    H_hat: _Elementwise
    psi: _Elementwise

class Factorized(_Model):
    def __init__(self, order: float, l_max: int | None, modes: _Pairs, spin: float, rho_cut: RhoCut, r0s: float | None,
                 horizon: bool, progress: _Progress | None) -> None: ...
    horizon_flux: _Elementwise
    mode_horizon_flux: _Elementwise
    rho: _Elementwise
    delta: _Elementwise
    tail: _Elementwise

class Teukolsky(_Model):
    def __init__(self, l_max: int | None, modes: _Pairs, spin: float, converged_inspiral: bool | None) -> None: ...
    horizon_flux: _Elementwise
    mode_horizon_flux: _Elementwise
    rho: _Elementwise
    delta: _Elementwise
    Z: _Elementwise
    spheroidal_mode: _Elementwise
    spheroidal_fluxes: _Elementwise
    converged_flux: _Elementwise

class TwoBodyTaylor(_Model):
    def __init__(self, mass_ratio: float, spin: float, small_spin: float, order: float, l_max: int | None,
                 modes: _Pairs) -> None: ...
    psi: _Elementwise

class TwoBodyFactorized(_Model):
    def __init__(self, mass_ratio: float, spin: float, small_spin: float, order: float, test_mass_order: float | None,
                 l_max: int | None, modes: _Pairs, progress: _Progress | None) -> None: ...
    rho: _Elementwise
    delta: _Elementwise
    weighted_f: _Elementwise
    orbit: _Elementwise
    mode_on_orbit: _Elementwise
    flux_on_orbit: _Elementwise

class TwoBodyTaylorWaveform(_Wave): ...
class TwoBodyFactorizedWaveform(_Wave): ...
class TaylorWaveform(_Wave): ...
class FactorizedWaveform(_Wave): ...
class TeukolskyWaveform(_Wave): ...

class ExpandedWaveform(_Wave):
    def __init__(self, theta: float, phi: float, order: float, l_max: int | None, modes: _Pairs, spin: float,
                 memory: bool, horizon: bool, progress: _Progress | None) -> None: ...

class DigitsTaylor(_DigitsModel):
    def __init__(self, order: float, l_max: int | None, modes: _Pairs, spin: str, horizon: bool,
                 progress: _Progress | None) -> None: ...
    horizon_flux: _Elementwise
    mode_horizon_flux: _Elementwise
    H_hat: _Elementwise
    psi: _Elementwise

class DigitsFactorized(_DigitsModel):
    def __init__(self, order: float, l_max: int | None, modes: _Pairs, spin: str, rho_cut: RhoCut, r0s: str | None,
                 horizon: bool, progress: _Progress | None) -> None: ...
    horizon_flux: _Elementwise
    mode_horizon_flux: _Elementwise
    rho: _Elementwise
    delta: _Elementwise
    tail: _Elementwise

class DigitsTeukolsky(_DigitsModel):
    def __init__(self, l_max: int | None, modes: _Pairs, spin: str, converged_inspiral: bool | None) -> None: ...
    horizon_flux: _Elementwise
    mode_horizon_flux: _Elementwise
    rho: _Elementwise
    delta: _Elementwise
    Z: _Elementwise
    spheroidal_mode: _Elementwise
    spheroidal_fluxes: _Elementwise
    converged_flux: _Elementwise

class DigitsTwoBodyTaylor(_DigitsModel):
    def __init__(self, mass_ratio: str, spin: str, small_spin: str, order: float, l_max: int | None,
                 modes: _Pairs) -> None: ...
    psi: _Elementwise

class DigitsTwoBodyFactorized(_DigitsModel):
    def __init__(self, mass_ratio: str, spin: str, small_spin: str, order: float, test_mass_order: float | None,
                 l_max: int | None, modes: _Pairs, progress: _Progress | None) -> None: ...
    rho: _Elementwise
    delta: _Elementwise
    weighted_f: _Elementwise
    orbit: _Elementwise
    mode_on_orbit: _Elementwise
    flux_on_orbit: _Elementwise

class DigitsTwoBodyTaylorWaveform(_DigitsWave): ...
class DigitsTwoBodyFactorizedWaveform(_DigitsWave): ...
class DigitsTaylorWaveform(_DigitsWave): ...
class DigitsFactorizedWaveform(_DigitsWave): ...
class DigitsTeukolskyWaveform(_DigitsWave): ...

class DigitsExpandedWaveform(_DigitsWave):
    def __init__(self, theta: str, phi: str, order: float, l_max: int | None, modes: _Pairs, spin: str,
                 memory: bool, horizon: bool, progress: _Progress | None) -> None: ...

class Interpolated(_Model):
    def __init__(self, model: Model, v_min: float, v_max: float, tolerance: float | None, memory: bool) -> None: ...
    horizon_flux: _Elementwise
    def v_min(self) -> float: ...
    def v_max(self) -> float: ...

class InterpolatedWaveform(_Wave): ...

class Geodesic:
    def __init__(self, spin: float, p: float, e: float, x: float, /) -> None: ...
    def constants(self) -> list[float]: ...
    def frequencies(self) -> list[float]: ...
    def frequency(self, m: int, k: int, n: int, /) -> list[float]: ...
    def position(self, time: float, /) -> list[float]: ...

@type_check_only
class _GenericModel:
    def amplitude(self, index: _Index, orbit: Geodesic, /) -> list[complex]: ...
    def harmonic_fluxes(self, index: _Index, orbit: Geodesic, /) -> list[float]: ...
    def fluxes(self, orbit: Geodesic, tolerance: float | None) -> list[float]: ...
    def harmonics(self, orbit: Geodesic, tolerance: float | None) -> list[Any]: ...
    def leading_harmonics(self, orbit: Geodesic, tolerance: float, mode: tuple[int, int] | None) -> list[Any]: ...

class GenericTeukolsky(_GenericModel):
    def __init__(self, spin: float, l_max: int | None, threads: int, progress: _Progress | None) -> None: ...
    def spheroidal_amplitude(self, index: _Index, orbit: Geodesic, /) -> list[complex]: ...
    def spheroidal_harmonics(self, orbit: Geodesic, tolerance: float | None) -> list[Any]: ...

class GenericTaylor(_GenericModel):
    def __init__(self, spin: float, order: float, e_order: int, l_max: int | None, threads: int,
                 progress: _Progress | None) -> None: ...
    def with_workers(self, threads: int, progress: _Progress | None) -> GenericTaylor: ...
    def truncation_errors(self, orbit: Geodesic, /) -> list[float]: ...
    def warnings(self, orbit: Geodesic, for_waves: bool, /) -> list[Warning]: ...

class GenericWaveform:
    def __init__(self, rows: Sequence[tuple[_Index, float, float]], theta: float, phi: float, /) -> None: ...
    polarizations: _Elementwise

class DigitsGeodesic:
    def __init__(self, spin: str, p: str, e: str, x: str, /) -> None: ...
    def constants(self) -> list[str]: ...
    def frequencies(self) -> list[str]: ...
    def frequency(self, m: int, k: int, n: int, /) -> list[str]: ...
    def position(self, time: str, /) -> list[str]: ...

@type_check_only
class _DigitsGenericModel:
    def amplitude(self, index: _Index, orbit: DigitsGeodesic, /) -> list[tuple[str, str]]: ...
    def harmonic_fluxes(self, index: _Index, orbit: DigitsGeodesic, /) -> list[str]: ...
    def fluxes(self, orbit: DigitsGeodesic, tolerance: str | None) -> list[str]: ...
    def harmonics(self, orbit: DigitsGeodesic, tolerance: str | None) -> list[Any]: ...
    def leading_harmonics(self, orbit: DigitsGeodesic, tolerance: str, mode: tuple[int, int] | None) -> list[Any]: ...

class DigitsGenericTeukolsky(_DigitsGenericModel):
    def __init__(self, spin: str, l_max: int | None, threads: int, progress: _Progress | None) -> None: ...
    def spheroidal_amplitude(self, index: _Index, orbit: DigitsGeodesic, /) -> list[tuple[str, str]]: ...
    def spheroidal_harmonics(self, orbit: DigitsGeodesic, tolerance: str | None) -> list[Any]: ...

class DigitsGenericTaylor(_DigitsGenericModel):
    def __init__(self, spin: str, order: float, e_order: int, l_max: int | None, threads: int,
                 progress: _Progress | None) -> None: ...
    def with_workers(self, threads: int, progress: _Progress | None) -> DigitsGenericTaylor: ...
    def truncation_errors(self, orbit: DigitsGeodesic, /) -> list[float]: ...
    def warnings(self, orbit: DigitsGeodesic, for_waves: bool, /) -> list[Warning]: ...

class DigitsGenericWaveform:
    def __init__(self, rows: Sequence[tuple[_Index, str, str]], theta: str, phi: str, /) -> None: ...
    polarizations: _Elementwise

class Derivation:
    def __init__(self, threads: int, progress: _Progress | None) -> None: ...
    def exact(self, quantity: Quantity, mode: tuple[int, int] | None, order: float, symbolic: bool,
              format: Format) -> str: ...
    def rounded(self, quantity: Quantity, mode: tuple[int, int] | None, order: float,
                spin: str) -> tuple[_Terms, int]: ...
    def memory(self, l: int, order: float, spin: str, /) -> _Terms: ...

class GenericQuantity(enum.Enum):
    flux = 0
    l_flux = 1
    q_flux = 2
    horizon_flux = 3
    l_horizon_flux = 4
    q_horizon_flux = 5
    amplitude = 6
    omega_r = 7
    omega_theta = 8
    omega_phi = 9

class GenericSeriesRequest:
    def __init__(self, quantity: GenericQuantity, order: float, e_order: int, index: _Index | None) -> None: ...

class GenericDerivation:
    def __init__(self, threads: int, progress: _Progress | None) -> None: ...
    def exact(self, request: GenericSeriesRequest, spin: int | None, x: int | None, format: Format) -> str: ...
    def rounded(self, request: GenericSeriesRequest, spin: str, x: str, /) -> list[tuple[int, int, int, int, str]]: ...

class TwoBodyQuantity(enum.Enum):
    H_hat = 0
    psi = 1
    rho = 2
    delta = 3
    f_spin = 4
    flux = 5
    memory = 6
    energy = 7
    conservative_energy = 8
    angular_momentum = 9

class TwoBodySeries:
    def __init__(self, quantity: TwoBodyQuantity, mode: tuple[int, int] | None, mass_ratio: str | None,
                 spin: str | None, small_spin: str | None, order: float | None) -> None: ...
    def text(self, format: Format, /) -> str: ...
    def rounded(self) -> tuple[_Terms, _Terms]: ...

class Memory:
    def __init__(self, model: Model, l_max: int | None, v_max: float | None, horizon: bool | None) -> None: ...
    def l_max(self) -> int: ...
    def v_max(self) -> float: ...
    mode: _Elementwise

class Family:
    def __init__(self, family: Callable[[float], Model], spin_min: float, spin_max: float, v_min: float,
                 tolerance: float, memory: bool, threads: int, progress: _Progress | None) -> None: ...
    def model(self, spin: float, /) -> Interpolated: ...
    def spin_min(self) -> float: ...
    def spin_max(self) -> float: ...
    def v_min(self) -> float: ...
    def tolerance(self) -> float: ...
    def has_memory(self) -> bool: ...
    def save(self) -> bytes: ...

class Binary:
    def __init__(self, mass: float, small_mass: float, two_body: bool, /) -> None: ...
    def time_unit(self) -> float: ...
    def strain_unit(self, distance: float, /) -> float: ...
    velocity: _Elementwise

class Ending(enum.Enum):
    isco = 0
    end_frequency = 1
    time = 2
    least_energy = 3
    light_ring = 4
    failing_flux = 5
    separatrix = 6

class Trajectory:
    def __init__(self, model: Model, mass_ratio: float, start_radius: float | None, start_v: float | None,
                 time_to_isco: float | None, duration: float | None, end_v: float | None, horizon: bool | None,
                 phase: float, reference_v: float | None, reference_time: float | None) -> None: ...
    def end(self) -> list[float]: ...
    def ending(self) -> Ending: ...
    def reached_isco(self) -> bool: ...
    at_time: _Elementwise
    at_velocity: _Elementwise

class WaveformOptions:
    def __init__(self, theta: float, phi: float, tolerance: float | None, memory: Memory | None, taper: float,
                 padded: bool) -> None: ...

class ModeOptions:
    def __init__(self, mode: tuple[int, int], tolerance: float | None, memory: Memory | None, taper: float,
                 padded: bool) -> None: ...

@type_check_only
class _Signal:
    def __init__(self, path: Trajectory, model: Model, options: WaveformOptions | ModeOptions, binary: Binary,
                 distance: float, /) -> None: ...
    def sample(self, offset: int, x: _Array, /, *out: _Array) -> None: ...
    def sample_grid(self, offset: int, step: float, first: int, /, *out: _Array) -> None: ...

class Waveform(_Signal):
    def sample_count(self, step: float, /) -> int: ...

class Mode(_Signal):
    def sample_count(self, step: float, /) -> int: ...

class Spectrum(_Signal):
    def count_time_from_end(self) -> None: ...
    def highest_frequency(self) -> float: ...

class ModeSpectrum(_Signal):
    def count_time_from_end(self) -> None: ...
    def highest_frequency(self) -> float: ...

class WarningKind(enum.Enum):
    mass_ratio = 0
    diverged_series = 1
    cut_flux = 2
    cut_memory = 3
    degrees = 4
    nothing_seen = 5
    aliasing = 6
    memory_left_out = 7
    late_harmonics = 8
    late_reference = 9
    early_end = 10
    outside_grid = 11
    stationary_phase = 12

class Warning:
    kind: WarningKind
    message: str
    def text(self) -> str: ...

class ModelUse(enum.Enum):
    amplitudes = 0
    flux = 1

class ModelKind(enum.Enum):
    taylor = 0
    factorized = 1
    teukolsky = 2
    two_body_taylor = 3
    two_body_factorized = 4

class Order:
    def __init__(self, order: float, /) -> None: ...

class System:
    def __init__(self) -> None: ...
    mass: float
    small_mass: float
    spin: float | None
    small_spin: float | None
    radius: float | None
    frequency: float | None
    years_to_isco: float | None
    years: float | None
    end_frequency: float | None
    reference_frequency: float | None
    reference_time: float | None
    phase: float
    reference_at_end: bool

class ModelOptions:
    def __init__(self) -> None: ...
    model: Any  # a ModelKind, a Model or a Family
    order: Order | None
    test_mass_order: Order | None
    rho_cut: RhoCut | None
    l_max: int | None
    modes: _Pairs
    horizon: bool | None
    def is_two_body(self) -> bool: ...
    def signal_l_max(self) -> int | None: ...

class SignalOptions:
    def __init__(self) -> None: ...
    amplitudes: ModelOptions
    flux_model: ModelKind | Model | Family | None
    flux_order: Order | None
    flux_l_max: int | None
    distance: float
    theta: float
    phi: float
    memory: bool | Memory
    dt: float
    samples: int | None
    taper: float
    tolerance: float | None
    fill_band: bool

class ModelCache:
    def __init__(self) -> None: ...

class Signal:
    def __init__(self, system: System, options: SignalOptions, path: Trajectory | None,
                 cache: ModelCache | None) -> None: ...
    def mode_list(self) -> list[tuple[int, int]]: ...
    def modes(self, wanted: list[tuple[int, int]], /) -> tuple[list[Mode], list[Warning]]: ...
    def mode_spectra(self, wanted: list[tuple[int, int]], /) -> tuple[list[ModeSpectrum], list[Warning]]: ...
    def trajectory(self) -> Trajectory: ...
    def spin(self) -> float: ...
    def duration(self) -> float: ...
    def sample_count(self) -> int: ...
    def warnings(self) -> list[Warning]: ...
    def waveform(self) -> tuple[Waveform, list[Warning]]: ...
    def spectrum(self) -> tuple[Spectrum, list[Warning]]: ...
    def bands(self, single: list[tuple[int, int]], /) -> Bands: ...

class Bands:
    def aliasing_warnings(self, dt: float, /) -> list[Warning]: ...
    def stationary_phase_warnings(self) -> list[Warning]: ...
    def grid_warnings(self, frequencies: _Array, /) -> list[Warning]: ...

class PythonModel:
    def __init__(self, spin: float, function: Callable[[float, float, float, float, list[int]], Any], /) -> None: ...

_AnyGenericModel = GenericTeukolsky | GenericTaylor | PythonModel

class InspiralPath:
    def __init__(self, model: _AnyGenericModel, p: float, e: float, x: float, slow_time: float | None,
                 backward: bool, horizon: bool, tolerance: float, threads: int, progress: _Progress | None) -> None: ...
    def anchor(self) -> list[float]: ...
    def is_backward(self) -> bool: ...
    def reached_separatrix(self) -> bool: ...
    def slow_time(self) -> float: ...
    def numbers(self) -> bytearray: ...

class GenericTrajectory:
    def __init__(self, path: InspiralPath, mass_ratio: float, duration: float | None,
                 phases: Sequence[float]) -> None: ...
    def end(self) -> list[float]: ...
    def ending(self) -> Ending: ...
    def warnings(self) -> list[Warning]: ...
    at_time: _Elementwise

class InspiralHarmonics:
    def __init__(self, path: InspiralPath, model: _AnyGenericModel, tolerance: float, modes: _Pairs,
                 indices: Sequence[_Index], threads: int, progress: _Progress | None) -> None: ...
    def tolerance(self) -> float: ...
    def indices(self) -> list[tuple[int, int, int, int]]: ...
    def numbers(self) -> bytearray: ...

@type_check_only
class _GenericSampled:
    def __init__(self, path: GenericTrajectory, harmonics: InspiralHarmonics, binary: Binary, distance: float,
                 seen: tuple[float, float], taper: float, padded: bool, /) -> None: ...
    def sample(self, offset: int, x: _Array, /, *out: _Array) -> None: ...
    def sample_grid(self, offset: int, step: float, first: int, /, *out: _Array) -> None: ...

class GenericWaves(_GenericSampled):
    def sample_count(self, step: float, /) -> int: ...

class GenericMode(_GenericSampled):
    def sample_count(self, step: float, /) -> int: ...

class GenericSpectrum(_GenericSampled):
    def highest_frequency(self) -> float: ...

class GenericModeSpectrum(_GenericSampled):
    def highest_frequency(self) -> float: ...

class GenericBands:
    def silence_warnings(self) -> list[Warning]: ...
    def aliasing_warnings(self, dt: float, /) -> list[Warning]: ...
    def stationary_phase_warnings(self) -> list[Warning]: ...
    def grid_warnings(self, frequencies: _Array, /) -> list[Warning]: ...

class GenericSystem:
    def __init__(self) -> None: ...
    mass: float
    small_mass: float
    spin: float
    p: float
    e: float
    x: float
    phase: float
    phase_theta: float
    phase_r: float
    years: float | None
    backward: bool

class GenericSignalOptions:
    def __init__(self) -> None: ...
    l_max: int | None
    modes: _Pairs
    flux_l_max: int | None
    horizon: bool
    tolerance: float
    rate_tolerance: float
    distance: float
    theta: float
    phi: float
    dt: float
    samples: int | None
    taper: float
    threads: int
    def set_models(self, amplitudes: GenericTaylor | None, fluxes: GenericTaylor | None) -> None: ...
    def set_indices(self, indices: Sequence[_Index], /) -> None: ...

class GenericSignal:
    def __init__(self, system: GenericSystem, options: GenericSignalOptions, path: GenericTrajectory | None,
                 progress: _Progress | None) -> None: ...
    def path(self) -> InspiralPath: ...
    def harmonics(self) -> InspiralHarmonics: ...
    def amplitude_warnings(self) -> list[Warning]: ...
    def sample_count(self) -> int: ...
    def warnings(self) -> list[Warning]: ...

generic_order: float
generic_e_order: int
path_series_warnings: Callable[[GenericTaylor, InspiralPath, bool], list[Warning]]
rate_tolerance: float
wave_tolerance: float
path_from_numbers: Callable[[_Array], InspiralPath]
harmonics_from_numbers: Callable[[InspiralPath, _Array], InspiralHarmonics]
generic_mode_bands: Callable[[GenericTrajectory, InspiralHarmonics, Binary, tuple[int, int]], GenericBands]
generic_polarization_bands: Callable[[GenericTrajectory, InspiralHarmonics, Binary, tuple[float, float]], GenericBands]
mode_bands: Callable[[Trajectory, Binary, tuple[int, int]], Bands]
polarization_bands: Callable[[Trajectory, Binary, Model, float, float | None], Bands]
sample_limit: int
most_digits: int
weak_field_v: float
tabulated_order: float
tabulated_spin_order: float
two_body_order: float
signal_bodies: Callable[[System, SignalOptions], tuple[float, float, float]]
series_warnings: Callable[[Model, float, ModelUse], list[Warning]]
inspiral_warnings: Callable[[Trajectory, Model], list[Warning]]
direction_warnings: Callable[[float, _Pairs], list[Warning]]
instruction_set: Callable[[], InstructionSet]
set_wanted_digits: Callable[[int], int]
load_family: Callable[[bytes], Family]
orbital_dephasing: _Elementwise
mode_dephasing: _Elementwise
