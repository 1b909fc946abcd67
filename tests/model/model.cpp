// Users' own models, and classes derived from the library's.
#include <pnmodes/batch.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/catch.hpp"

using namespace pnmodes;

namespace {

struct Doubled : Factorized<double> {
    Doubled() : Factorized({.l_max = 4}) {}

    [[nodiscard]] std::complex<double> mode(int l, int m, double v, double phase) const {
        return 2.0 * Factorized::mode(l, m, v, phase);
    }

    void modes(double v, double phase, std::span<std::complex<double>> out) const {
        Factorized::modes(v, phase, out);
        for (auto& h : out) h *= 2;
    }
};

struct Silenced : ExpandedWaveform<double> {
    Silenced() : ExpandedWaveform({.theta = 1}) {}
    Polarizations<double> operator()(double, double) const { return {7, 8}; }
};

struct Brighter : Teukolsky<double> {
    Brighter() : Teukolsky({.l_max = 2}) {}
    [[nodiscard]] double flux(double v) const { return 2 * Teukolsky::flux(v) + Teukolsky::horizon_flux(v); }
};

struct Darker : Teukolsky<double> {
    Darker() : Teukolsky({.l_max = 2}) {}
    [[nodiscard]] double horizon_flux(double v) const { return -Teukolsky::flux(v) / 2; }
};

/// It returns its list by value, and in its own order.
struct Listed {
    using scalar_type = double;
    std::vector<Mode> list;
    std::size_t extra = 0;

    [[nodiscard]] std::size_t size() const { return list.size() + extra; }
    [[nodiscard]] std::vector<Mode> mode_list() const { return list; }
    static std::complex<double> mode(int l, int m, double v, double phase) { return h(l, m, v, phase); }
    static double flux(double v) { return 6.4 * std::pow(v, 10); }

    void modes(double v, double phase, std::span<std::complex<double>> out) const {
        for (std::size_t i = 0; i < list.size(); ++i) out[i] = mode(list[i].l, list[i].m, v, phase);
    }
};

/// h+ at v = 0.3 and phase 0, in every way that takes a model.
template <class M>
std::vector<double> plus_in_every_way(const M& model) {
    const Waveform wave(model, {.theta = 1});
    const std::array v{0.3};
    const std::array phase{0.0};
    std::array plus{0.0};
    std::array cross{0.0};
    evaluate(wave, v, phase, plus, cross);
    const Trajectory path(Listed{}, {.mass_ratio = 1e-5, .start_v = 0.3, .duration = 1e6});
    return {wave(0.3, 0).plus, plus[0],
            Waveform(Interpolated(model, {.v_min = 0.29, .v_max = 0.31}), {.theta = 1})(0.3, 0).plus,
            InspiralWaveform(path, model, {.theta = 1})(0).plus};
}

} // namespace

TEST_CASE("what a derived class replaces is what gets called", "[models]") {
    const Factorized<double> plain({.l_max = 4});
    for (const double plus : plus_in_every_way(Doubled()))
        CHECK(relative_error(plus, 2 * Waveform(plain, {.theta = 1})(0.3, 0).plus) < 1e-9);
    const std::array v{0.3};
    std::vector<std::complex<double>> out(plain.size());
    evaluate(Doubled(), v, v, out);
    CHECK(relative_error(out[1], 2.0 * plain.mode(2, 2, 0.3, 0.3)) < 2e-15);
    std::array plus{0.0};
    evaluate(Silenced(), v, v, plus, plus);
    CHECK(plus[0] == 8);

    const TrajectoryOptions<double> options{.mass_ratio = 1e-5, .start_radius = 8};
    const Teukolsky<double> exact({.l_max = 2});
    CHECK(relative_error(2 * Trajectory(Brighter(), options).end().time, Trajectory(exact, options).end().time) <
          1e-14);
    CHECK(relative_error(Trajectory(Darker(), options).end().time / 2,
                         Trajectory(exact, {.mass_ratio = 1e-5, .start_radius = 8, .horizon = false}).end().time) <
          1e-14);
    CHECK(relative_error(Interpolated(Brighter(), {.v_min = 0.29, .v_max = 0.31}).flux(0.3), Brighter().flux(0.3)) <
          1e-12);
}

TEST_CASE("a model's list may be in any order, and a bad one is refused", "[models]") {
    const double want = Waveform(Taylor<double>({.modes = {{2, 2}, {4, 4}}}), {.theta = 1})(0.3, 0).plus;
    for (const double plus : plus_in_every_way(Listed{{{4, 4}, {2, 2}}})) CHECK(relative_error(plus, want) < 1e-9);
    const Trajectory path(Listed{}, {.mass_ratio = 1e-5, .start_v = 0.3});
    for (const Listed& bad : {Listed{{{2, 0}}}, Listed{{{2, -2}}}, Listed{{{2, 3}}}, Listed{{{1, 1}}},
                              Listed{{{201, 1}}}, Listed{{{2, 2}, {2, 2}}}}) {
        CHECK_REFUSED("mode_list()", Waveform(bad, {}));
        CHECK_REFUSED("mode_list()", Interpolated(bad, {.v_min = 0.2, .v_max = 0.3}));
        CHECK_REFUSED("mode_list()", InspiralWaveform(path, bad, {}));
        CHECK_REFUSED("mode_list()", evaluate(bad, {}, {}, {}));
    }
    CHECK_FAILS(std::invalid_argument, "mode_list() has 1 elements", Waveform(Listed{{{2, 2}}, 1}, {}));
}
