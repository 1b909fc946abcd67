// Eight threads make their first calls at once, and share const objects. CI runs this under the thread sanitizer.
#include <boost/multiprecision/mpfr.hpp>
#include <cstdlib>
#include <latch>
#include <pnmodes/derive.hpp>
#include <pnmodes/generic.hpp>
#include <pnmodes/generic_taylor.hpp>
#include <pnmodes/interpolation/spin_cells.hpp>
#include <pnmodes/teukolsky.hpp>
#include <thread>

namespace {

using namespace pnmodes;

template <class T>
bool threads_agree() {
    const Factorized<T> shared({.l_max = 4});
    const Teukolsky<T> exact;
    const Derivation<boost::multiprecision::mpq_rational> derivation({.threads = 2});
    const auto work = [&] {
        const T v(0.25);
        return std::vector<T>{h(3, 2, v, 1).real(),
                              rho(2, 2, v),
                              psi(2, 1, v),
                              delta(4, 4, v),
                              shared.flux(v),
                              exact.flux(2, 2, v),
                              derivation.total(Quantity::flux, pn(4)).template rounded<T>()(v)};
    };

    constexpr std::size_t count = 8;
    std::latch start(count);
    std::vector<std::vector<T>> results(count);
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (auto& result : results) {
        threads.emplace_back([&] {
            start.arrive_and_wait();
            result = work();
            mpfr_free_cache();
        });
    }
    for (auto& thread : threads) thread.join();
    return std::ranges::count(results, work()) == count;
}

/// In Boost 1.74, working with the finer coefficients would change the precision of every thread.
bool threads_share_a_finer_model() {
    using boost::multiprecision::mpfr_float;
    mpfr_float::default_precision(60);
    const Waveform wave(Factorized<mpfr_float>({.l_max = 2}), {.theta = 1});
    mpfr_float::default_precision(20);
    const auto work = [&] {
        for (int i = 0; i < 200; ++i) wave(0.25, 1);
        mpfr_free_cache();
    };
    std::thread other(work);
    work();
    other.join();
    return mpfr_float::default_precision() == 20;
}

bool threads_share_a_sum() {
    const auto flux = [](int threads) {
        return GenericTeukolsky<double>({.spin = 0.5, .l_max = 2, .threads = threads})
            .fluxes(Geodesic<double>({0.5, 20, 0.05, 0.5}), 1e-2);
    };
    const auto listed = [](int threads) {
        return GenericTaylor<double>({.spin = 0.5, .order = pn(1), .e_order = 2, .threads = threads})
            .harmonics(Geodesic<double>({0.5, 20, 0.05, 0.5}))
            .back()
            .amplitude;
    };
    return flux(4).horizon.carter == flux(1).horizon.carter && listed(4) == listed(1);
}

bool threads_share_the_cells_of_a_cache() {
    using detail::SpinCells;
    const SpinCells cells([](const auto& model, double v, SpinCells::Values out) { model.modes(v, 0, out); }, {2},
                          1e-6);
    const detail::ModelsBySpin models([](double a) { return Factorized<double>({.modes = {{2, 2}}, .spin = a}); });
    const SpinCells::Slice slice(cells, models, 0.3);
    std::complex<double> first;
    std::complex<double> second;
    std::thread other([&] { slice(0.3, {&first, 1}); });
    slice(0.3, {&second, 1});
    other.join();
    return first == second;
}

} // namespace

int main() {
    boost::multiprecision::mpfr_float::default_precision(40);
    const bool agree = threads_agree<double>() && threads_agree<boost::multiprecision::mpfr_float>();
    const bool share = threads_share_a_finer_model() && threads_share_a_sum() && threads_share_the_cells_of_a_cache();
    return agree && share ? EXIT_SUCCESS : EXIT_FAILURE;
}
