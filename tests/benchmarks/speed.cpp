// The figures of docs/performance.md, as CSV. An argument keeps only the jobs whose names contain it.
#include <boost/multiprecision/mpfr.hpp>
#include <chrono>
#include <fmt/format.h>
#include <pnmodes/batch.hpp>
#include <pnmodes/derive.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/spin_interpolated.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>
#include <string_view>
#include <thread>
#include <vector>

namespace {

using namespace pnmodes;
using boost::multiprecision::mpfr_float;

/// Keeps the compiler from dropping the work that made a value.
template <class X>
void keep(const X& value) {
    asm volatile("" : : "g"(&value) : "memory");
}

/// The best of several runs, in nanoseconds.
template <class Job>
double best_time(Job job) {
    using Clock = std::chrono::steady_clock;
    double best = 1e300;
    double spent = 0;
    for (int run = 0; spent < 4e8 || (run < 3 && spent < 3e9); ++run) {
        const auto start = Clock::now();
        job();
        const double time = std::chrono::duration<double, std::nano>(Clock::now() - start).count();
        best = std::min(best, time);
        spent += time;
    }
    return best;
}

double baseline() {
    constexpr int count = 1 << 18;
    return best_time([] {
               double sum = 0;
               for (int i = 0; i < count; ++i) {
                   const double p = 0.001 * i;
                   sum += std::sin(p) * std::cos(p) + std::log(1 + p);
               }
               keep(sum);
           }) /
           count;
}

class Report {
public:
    explicit Report(std::string_view filter) : filter_(filter) {
        fmt::print("job,ns,baselines\nbaseline,{:.3g},1\n", baseline_);
    }

    /// The time of `job` over the `count` things that it does.
    template <class Job>
    void operator()(std::string_view name, std::size_t count, Job job) const {
        if (name.find(filter_) == std::string_view::npos) return;
        const double time = best_time(job) / static_cast<double>(count);
        fmt::print("{},{:.3g},{:.3g}\n", name, time, time / baseline_);
    }

private:
    std::string_view filter_;
    double baseline_ = baseline();
};

/// Speeds up to the ISCO, and phases up to 6e5 rad.
template <class T>
struct Samples {
    explicit Samples(std::size_t count) : plus(count), cross(count) {
        for (std::size_t i = 0; i < count; ++i) {
            const double share = static_cast<double>(i) / static_cast<double>(count);
            v.push_back(T(0.1 + 0.3 * share));
            phase.push_back(T(6e5 * share));
        }
    }
    std::vector<T> v, phase, plus, cross;
};

void batches(const Report& report) {
    constexpr std::size_t count = 1 << 14;
    Samples<double> s(count);
    const ExpandedWaveform<double> expanded({.theta = 0.7});
    const Waveform summed(Taylor<double>(), {.theta = 0.7});
    const Factorized<double> model({.l_max = 8});
    std::vector<std::complex<double>> out(count * model.size());
    report("batch: expanded polarizations", count, [&] { evaluate(expanded, s.v, s.phase, s.plus, s.cross); });
    report("batch: sum of the Taylor modes", count, [&] { evaluate(summed, s.v, s.phase, s.plus, s.cross); });
    report("batch: 35 factorized modes", count, [&] { evaluate(model, s.v, s.phase, out); });

    const Factorized<double> spinning({.l_max = 8, .spin = 0.9});
    report("batch: 35 factorized modes with spin", count, [&] { evaluate(spinning, s.v, s.phase, out); });

    Samples<double> other(count);
    constexpr std::size_t repeats = 50;
    const auto repeat = [&](Samples<double>& mine) {
        for (std::size_t i = 0; i < repeats; ++i) evaluate(summed, mine.v, mine.phase, mine.plus, mine.cross);
    };
    report("batch: sum of the Taylor modes on two threads", 2 * repeats * count, [&] {
        std::thread second([&] { repeat(other); });
        repeat(s);
        second.join();
    });
}

template <class T>
void single_calls(const Report& report, const std::string& type, std::size_t count) {
    const Samples<T> s(count);
    const Factorized<T> model({.l_max = 8});
    const Taylor<T> taylor;
    std::vector<std::complex<T>> out(model.size());
    const auto each = [&](const std::string& name, auto call) {
        report(type + ": " + name, count, [&] {
            for (std::size_t i = 0; i < count; ++i) call(s.v[i], s.phase[i]);
        });
    };
    each("35 factorized modes", [&](const T& v, const T& phase) {
        model.modes(v, phase, out);
        keep(out);
    });
    const Factorized<T> spinning({.l_max = 8, .spin = T(0.9)});
    each("35 factorized modes with spin", [&](const T& v, const T& phase) {
        spinning.modes(v, phase, out);
        keep(out);
    });
    each("factorized flux", [&](const T& v, const T&) { keep(model.flux(v)); });
    each("factorized flux with spin", [&](const T& v, const T&) { keep(spinning.flux(v)); });
    each("Taylor::mode", [&](const T& v, const T& phase) { keep(taylor.mode(2, 2, v, phase)); });
    each("h", [&](const T& v, const T& phase) { keep(h(2, 2, v, phase)); });
}

void exact_modes(const Report& report) {
    const Teukolsky<double> exact;
    std::vector<std::complex<double>> out(exact.size());
    report("Teukolsky: 209 modes", 1, [&] { exact.modes(velocity_at_radius(10.0), 0, out); });
    const Teukolsky<double> kerr({.spin = 0.9});
    report("Teukolsky: 209 modes with spin", 1, [&] { kerr.modes(velocity_at_radius(10.0, 0.9), 0, out); });
    mpfr_float::default_precision(100);
    report("mst_Z at 100 digits", 1, [] { keep(mst_Z(2, 1, mpfr_float("0.3"))); });
    for (const unsigned digits : {50U, 200U, 1000U}) {
        mpfr_float::default_precision(digits);
        const Teukolsky<mpfr_float> wide;
        report(fmt::format("Teukolsky: one mode at {} digits", digits), 1,
               [&] { keep(wide.mode(2, 2, velocity_at_radius(mpfr_float(10)), 0)); });
    }

    const Samples<double> s(1 << 12);
    const Interpolated interpolated(Teukolsky<double>({.l_max = 8}), {.v_min = 0.1, .v_max = 0.41});
    report("Interpolated: 35 modes", s.v.size(), [&] {
        for (std::size_t i = 0; i < s.v.size(); ++i) interpolated.modes(s.v[i], s.phase[i], std::span(out).first(35));
        keep(out);
    });
    report("Interpolated: flux", s.v.size(), [&] {
        for (const double v : s.v) keep(interpolated.flux(v));
    });
}

void high_orders(const Report& report) {
    using Fast = Derivation<boost::multiprecision::mpq_rational>;
    report("22PN: building Taylor", 1, [] { keep(Taylor<double>({.order = pn(22)}, Tabulated{})); });
    report("22PN: building Factorized", 1, [] { keep(Factorized<double>({.order = pn(22)}, Tabulated{})); });
    report("12PN with spin: building Taylor", 1,
           [] { keep(Taylor<double>({.order = pn(12), .l_max = 8, .spin = 0.9}, Tabulated{})); });
    report("12PN with spin: building Factorized", 1,
           [] { keep(Factorized<double>({.order = pn(12), .l_max = 8, .spin = 0.9}, Tabulated{})); });
    report("derive: H_hat_22 at 16PN with a symbolic spin", 1,
           [] { keep(Fast().series(Quantity::H_hat, 2, 2, pn(16), symbolic_spin)); });
    report("derive: H_hat_22 at 22PN and a given spin", 1,
           [] { keep(Fast().series(Quantity::H_hat, 2, 2, pn(22), 0.9)); });
    for (const int order : {22, 30, 40}) {
        report(fmt::format("derive: H_hat_22 at {}PN", order), 1,
               [&] { keep(Fast().series(Quantity::H_hat, 2, 2, pn(order))); });
    }
    report("derive: H_hat_22 at 22PN without GMP", 1,
           [] { keep(Derivation<>().series(Quantity::H_hat, 2, 2, pn(22))); });
    report("derive: total flux at 22PN on two threads", 1,
           [] { keep(Fast({.threads = 2}).total(Quantity::flux, pn(22))); });
}

/// The paper's system II, for two years, in blocks. The time includes building the waveform from the trajectory.
void inspirals(const Report& report) {
    const Binary binary(SolarMasses{1e6}, SolarMasses{10.0});
    const Trajectory path(
        Teukolsky<double>(),
        {.mass_ratio = binary.mass_ratio(), .start_radius = 10.6, .duration = binary.time(years(2.0))});
    const auto stream = [&](std::string_view name, const auto& model, double dt, bool memory = false) {
        const auto total = static_cast<std::size_t>(years(2.0).value / dt);
        report(name, total, [&] {
            const InspiralWaveform wave(path, model, {.theta = 0.7, .memory = memory}, binary, Megaparsecs{1000.0});
            Samples<double> block(4096);
            for (std::size_t first = 0; first < total; first += block.v.size()) {
                const std::size_t count = std::min(block.v.size(), total - first);
                wave.sample_grid({dt}, first, std::span(block.plus).first(count), std::span(block.cross).first(count));
                keep(block);
            }
        });
    };
    stream("inspiral: Taylor at 10 s", Taylor<double>(), 10);
    stream("inspiral: Taylor at 10 s with memory", Taylor<double>(), 10, true);
    stream("inspiral: 22PN at 10 s", Factorized<double>({.order = pn(22), .l_max = 13}, Tabulated{}), 10);
    stream("inspiral: Teukolsky at 10 s", Teukolsky<double>({.l_max = 13}), 10);
    stream("inspiral: Teukolsky at 1 s", Teukolsky<double>({.l_max = 13}), 1);

    const InspiralSpectrum spectrum(path, Taylor<double>({.l_max = 8}), {.theta = 0.7});
    constexpr std::size_t count = 1 << 18;
    std::vector<std::complex<double>> plus(count);
    std::vector<std::complex<double>> cross(count);
    const double in_band = 4.5 * (1 - std::pow(path(0).v / path.end().v, 3)); // the mean number of harmonics
    report("spectrum: each frequency and harmonic", static_cast<std::size_t>(count * in_band),
           [&] { spectrum.sample_grid(spectrum.highest_frequency() / count, 0, plus, cross); });
}

void spin_families(const Report& report) {
    const auto exact = [](double spin) {
        return Teukolsky<double>({.l_max = 10, .spin = spin, .converged_inspiral = true});
    };
    std::optional<SpinInterpolated> family;
    report("family: building on two threads", 1, [&] {
        family.emplace(exact,
                       SpinInterpolatedOptions{
                           .spin_min = 0.8, .spin_max = 0.95, .v_min = velocity_at_radius(12.0, 0.95), .threads = 2});
    });
    if (!family) return;
    report("family: one spin", 1, [&] { keep((*family)(0.9)); });
    const auto model = (*family)(0.9);
    report("family: its trajectory and waveform", 1, [&] {
        keep(InspiralWaveform(Trajectory(model, {.mass_ratio = 1e-5, .start_radius = 8.6}), model, {.theta = 0.7}));
    });
}

void two_bodies(const Report& report) {
    constexpr std::size_t count = 1 << 14;
    Samples<double> s(count);
    const TwoBodyFactorized<double> model({.mass_ratio = 0.25, .spin = 0.5, .small_spin = -0.3, .l_max = 8});
    const Waveform summed(TwoBodyTaylor<double>({.mass_ratio = 0.25, .order = pn(3)}), {.theta = 0.7});
    std::vector<std::complex<double>> out(count * model.size());
    report("two bodies: 3PN polarizations", count, [&] { evaluate(summed, s.v, s.phase, s.plus, s.cross); });
    report("two bodies: 35 factorized modes", count, [&] { evaluate(model, s.v, s.phase, out); });
    const EobOrbit<double> orbit = model.orbit(0.3);
    report("two bodies: 35 modes and the flux on an EOB orbit", count, [&] {
        for (const double phase : s.phase) keep(model.modes(orbit, phase, std::span(out).first(model.size())));
    });
    report("two bodies: that flux alone", count, [&] {
        for (std::size_t i = 0; i < count; ++i) keep(orbit), keep(model.flux(orbit));
    });
    report("two bodies: building TwoBodyTaylor", 1, [] { keep(TwoBodyTaylor<double>({0.25, 0.5, -0.3})); });
    report("two bodies: building TwoBodyFactorized", 1, [] { keep(TwoBodyFactorized<double>({0.25, 0.5, -0.3})); });
    report("two bodies: the same with test-mass terms to 5.5PN and l <= 8", 1,
           [] { keep(TwoBodyFactorized<double>({0.25, 0.5, -0.3, two_body_order, pn(5.5), 8})); });
}

} // namespace

int main(int argc, char** argv) {
    const Report report(argc > 1 ? argv[1] : "");
    batches(report);
    single_calls<double>(report, "double", 1 << 12);
    single_calls<long double>(report, "long double", 1 << 10);
    mpfr_float::default_precision(50);
    single_calls<mpfr_float>(report, "50 digits", 16);
    exact_modes(report);
    high_orders(report);
    inspirals(report);
    spin_families(report);
    two_bodies(report);
}
