// Eight threads make their first calls at once, and share const objects. CI runs this under the thread sanitizer.
#include <boost/multiprecision/mpfr.hpp>
#include <cstdlib>
#include <latch>
#include <pnmodes/derive.hpp>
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

} // namespace

int main() {
    boost::multiprecision::mpfr_float::default_precision(40);
    return threads_agree<double>() && threads_agree<boost::multiprecision::mpfr_float>() ? EXIT_SUCCESS : EXIT_FAILURE;
}
