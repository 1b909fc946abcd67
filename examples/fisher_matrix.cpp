// The Fisher matrix of an inspiral in (ln M, ln mu, a, r0, theta) by autodiff, checked against finite differences.
#include <array>
#include <boost/math/differentiation/autodiff.hpp>
#include <cstdlib>
#include <fmt/format.h>
#include <numeric>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/multiprecision.hpp>
#include <vector>

namespace {

using namespace pnmodes;
using Dual = boost::math::differentiation::autodiff_fvar<double, 1>;

constexpr std::size_t count = 5;
constexpr double df = 2e-5;

/// The real and imaginary parts of h+(f) and hx(f), over the amplitude of a white noise, 1e-20 / sqrt(Hz).
template <class T>
std::vector<T> whitened(const std::array<T, count>& p) {
    using std::exp;
    const Binary<T> binary({exp(p[0])}, {exp(p[1])});
    const Factorized<T> model({.l_max = 4, .spin = p[2]});
    const Trajectory path(model, {.mass_ratio = binary.mass_ratio(), .start_radius = p[3]});
    const InspiralSpectrum spectrum(path, model, {.theta = p[4], .tolerance = T(1e-12)}, binary, Megaparsecs<T>{1000});
    std::vector<std::complex<T>> plus(500);
    std::vector<std::complex<T>> cross(plus.size());
    spectrum.sample_grid({df}, 0, plus, cross);
    std::vector<T> parts;
    for (const auto* channel : {&plus, &cross}) {
        for (const std::complex<T>& h : *channel) parts.insert(parts.end(), {h.real() / 1e-20, h.imag() / 1e-20});
    }
    return parts;
}

double inner_product(const std::vector<double>& a, const std::vector<double>& b) {
    return 4 * df * std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

} // namespace

int main() try {
    const std::array<double, count> source{std::log(1e6), std::log(100), 0.5, 8, 0.7};
    std::array<std::vector<double>, count> exact;
    std::array<std::vector<double>, count> rough;
    for (std::size_t i = 0; i < count; ++i) {
        std::array<Dual, count> dual;
        std::ranges::transform(source, dual.begin(), [](double x) { return Dual(x); });
        dual[i] = boost::math::differentiation::make_fvar<double, 1>(source[i]);
        for (const Dual& part : whitened(dual)) exact[i].push_back(part.derivative(1));

        const double step = i == 4 ? 1e-4 : 0x1p-27; // the phase is 1e5 rad
        auto moved = source;
        moved[i] = source[i] + step;
        rough[i] = whitened(moved);
        moved[i] = source[i] - step;
        std::ranges::transform(rough[i], whitened(moved), rough[i].begin(),
                               [&](double after, double before) { return (after - before) / (2 * step); });
    }

    bool agree = true;
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j < count; ++j) {
            const double entry = inner_product(exact[i], exact[j]);
            const double scale = std::sqrt(inner_product(exact[i], exact[i]) * inner_product(exact[j], exact[j]));
            agree = agree && std::abs(inner_product(rough[i], rough[j]) - entry) < 1e-5 * scale;
            fmt::print("{:13.5e}{}", entry, j + 1 < count ? "" : "\n");
        }
    }
    fmt::print("Finite differences {} to 1e-5.\n", agree ? "agree" : "do not agree");
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return EXIT_FAILURE;
}
