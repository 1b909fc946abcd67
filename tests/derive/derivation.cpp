#include <instances/derivation.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/real.hpp"

using namespace pnmodes;

namespace {

using Q = boost::multiprecision::mpq_rational;

/// A sum of rational x factors, keyed by the powers of v and of ln v and by the factors.
using Key = std::tuple<int, int, std::map<std::pair<Constant, int>, int>>;
using Sum = std::map<Key, Q>;

Q to_mpq(const Rational& rational) {
    const auto whole = [](Rational::Integer n) {
        return Q(static_cast<long>(n >> 62)) * (1L << 62) + static_cast<long>(n & ((1L << 62) - 1));
    };
    return whole(rational.numerator()) / whole(rational.denominator());
}

template <class Series>
Sum sum_of(const Series& series) {
    Sum sum;
    for (const auto& term : series.terms()) {
        Key key{term.v_power, term.lnv_power, {}};
        for (const ExactFactor& factor : term.factors)
            std::get<2>(key)[{factor.constant, factor.argument}] = factor.power;
        sum[key] = Q(term.rational.str());
    }
    return sum;
}

/// The terms of a table in the symbols of the derivation. No term has more than one logarithm, gamma or digamma.
Sum sum_of(const tables::Terms& terms, int shift = 0) {
    Sum sum;
    for (const tables::Term& term : terms) {
        const tables::Factors& f = term.factors;
        const auto add = [&](const Q& weight, int lnv_power, std::map<std::pair<Constant, int>, int> factors) {
            if (f.pi > 0) factors[{Constant::pi, 0}] = f.pi;
            if (f.zeta3 > 0) factors[{Constant::zeta, 3}] = f.zeta3;
            sum[{term.v_power + shift, lnv_power, factors}] += weight * to_mpq(term.rational);
        };
        int logarithm_of = f.eulerlog > 0 ? 2 * terms.m() : f.lnm > 0 ? terms.m() : f.ln2 > 0 ? 2 : f.ln3 > 0 ? 3 : 1;
        for (int p = 2; logarithm_of > 1; ++p) {
            for (; logarithm_of % p == 0; logarithm_of /= p) add(1, 0, {{{Constant::log, p}, 1}});
        }
        if (f.eulerlog + f.lnv > 0) add(1, 1, {});
        if (f.eulerlog + f.gamma + f.digamma_l > 0) add(f.digamma_l > 0 ? -1 : 1, 0, {{{Constant::euler_gamma, 0}, 1}});
        for (int k = 1; f.digamma_l > 0 && k < terms.l(); ++k) add(Q(1) / k, 0, {});
        if (f.eulerlog + f.lnv + f.gamma + f.digamma_l + f.lnm + f.ln2 + f.ln3 == 0) add(1, 0, {});
    }
    std::erase_if(sum, [](const auto& entry) { return entry.second == 0; });
    return sum;
}

const Derivation<Q>& derivation() {
    static const Derivation<Q> shared({.horizon_flux = false});
    return shared;
}

bool reproduces(Quantity quantity, const tables::Terms& terms) {
    return sum_of(derivation().series(quantity, terms.l(), terms.m(), Order::from_v_power(terms.last_power()))) ==
           sum_of(terms);
}

} // namespace

TEST_CASE("the derivation reproduces every table of the paper exactly", "[derive]") {
    for (const Row& row : read_data("paper_prefactors")) {
        const int l = row.integer("l");
        const int m = row.integer("m");
        CAPTURE(l, m);
        const auto H = derivation().series(Quantity::H_hat, l, m, Order::from_v_power(13 - l - (l + m) % 2));
        CHECK((sum_of(H) == sum_of(tables::H_hat(l, m))));
        CHECK(H.prefactor().rational.str() == row["rational"]);
        CHECK(H.prefactor().radicand.str() == row["radicand"]);
        CHECK(H.prefactor().i_power == row.integer("i_power"));
        CHECK(reproduces(Quantity::psi, tables::psi(l, m)));
        CHECK(reproduces(Quantity::rho, tables::rho(l, m)));
        CHECK(reproduces(Quantity::delta, tables::delta(l, m)));
    }
}

TEST_CASE("it reproduces the formulas for general l", "[derive]") {
    for (const auto [l, m] : {Mode{14, 14}, {14, 5}, {21, 1}, {30, 27}, {100, 42}, {200, 199}}) {
        CAPTURE(l, m);
        CHECK((sum_of(derivation().series(Quantity::H_hat, l, m, pn(2.5))) ==
               sum_of(tables::amplitude_2_5pn(l, m), l - 2 + (l + m) % 2)));
        CHECK(reproduces(Quantity::psi, tables::psi_3pn(l, m)));
        CHECK(reproduces(Quantity::rho, tables::rho_2pn(l, m)));
        CHECK(reproduces(Quantity::delta, tables::delta_3pn(l, m)));
        CHECK((derivation().nu(l, 3) == std::vector<Q>{l, 0, to_mpq(tables::nu2(l)), 0}));
    }
}

TEST_CASE("nu(epsilon) is the root that the numerical MST finds", "[derive]") {
    use_digits(120);
    const Real epsilon("1e-5");
    for (const int l : {2, 3}) {
        Real sum = 0;
        const auto coefficients = derivation().nu(l, 20);
        for (int k = 0; k <= 20; ++k) sum += Real(detail::at(coefficients, k)) * pow(epsilon, k);
        CHECK(relative_error(MstSolution<Real>(l, epsilon / 2).nu().real(), sum) < 1e-107);
    }
    CHECK(derivation().nu(2, 40).size() == 41);
    CHECK_REFUSED("last_power = 41", derivation().nu(2, 41));
}

TEST_CASE("rho_22 gains its first odd power at v^21", "[derive]") {
    const auto terms = derivation().series(Quantity::rho, 2, 2, pn(11)).terms();
    const auto odd = std::ranges::find_if(terms, [](const auto& term) { return term.v_power % 2 != 0; });
    REQUIRE(odd != terms.end());
    CHECK(odd->v_power == 21);
}

TEST_CASE("a 22PN model in 960 digits equals independent exact modes through its order", "[derive]") {
    use_digits(960);
    const std::vector<Mode> modes{{2, 1}, {2, 2}, {3, 3}, {6, 5}};
    const Taylor<Real> taylor({.order = pn(22), .modes = modes}, derivation());
    const Factorized<Real> factorized({.order = pn(22), .modes = modes}, derivation());
    for (const Row& row : read_data("deep_modes")) {
        const Real v = row.number<Real>("v");
        const Real next_term = pow(v, 47);
        CHECK(error_beside(taylor.mode(row.integer("l"), row.integer("m"), v, 0), complex_of(row, "h"), next_term) <
              1e19);
        CHECK(error_beside(factorized.mode(row.integer("l"), row.integer("m"), v, 0), complex_of(row, "h"), next_term) <
              1e19);
    }
}

TEST_CASE("the series converge on the Teukolsky model at the expected power of v", "[derive]") {
    use_digits(170);
    const Teukolsky<Real> exact;
    const auto power_in = [](auto error) {
        return static_cast<double>(std::log10(error(Real("1e-4")) / error(Real("1e-5"))));
    };
    const Order order = pn(13.5); // past the start of the second branch for l <= 7
    for (const Mode mode : {Mode{2, 1}, {4, 4}, {7, 2}, {8, 8}}) {
        CAPTURE(mode.l, mode.m);
        for (const Quantity quantity : {Quantity::flux, Quantity::horizon_flux}) {
            const auto series = derivation().series(quantity, mode.l, -mode.m, order).rounded<Real>();
            const double power = power_in([&](const Real& v) {
                const auto [infinity, horizon] = exact.fluxes(mode.l, mode.m, v);
                return relative_error(series(v), quantity == Quantity::flux ? infinity : horizon);
            });
            CHECK((power > 27.2 && power < 28.2));
        }
        const auto phase = derivation().series(Quantity::delta, mode.l, -mode.m, order).rounded<Real>();
        CHECK(power_in([&](const Real& v) { return error_beside(phase(v), exact.delta(mode.l, -mode.m, v), 1); }) >
              27.2);
    }
}

TEST_CASE("the totals are the fluxes of the models", "[derive]") {
    use_digits(50);
    std::size_t reports = 0;
    const Derivation<Q> counted(
        {.threads = 3, .progress = [&](std::size_t done, std::size_t total) { reports += done == total ? 1 : 0; }});
    CHECK(relative_error(counted.total(Quantity::flux, pn(5.5)).rounded<Real>()(Real(0.25)),
                         Taylor<Real>().flux(0.25)) < 1e-49);
    CHECK(reports == 1);
    const auto horizon = counted.total(Quantity::horizon_flux, pn(2)).rounded<Real>();
    CHECK(relative_error(horizon(Real(0.25)),
                         Real(Real(32) / 5 * pow(Real(0.25), 18) * (1 + 4 * 0.0625 + Real(172) / 7 / 256))) < 1e-49);
    CHECK(relative_error(Taylor<Real>({.order = pn(6), .l_max = 4}, counted).horizon_flux(0.25), horizon(Real(0.25))) <
          1e-49);

    CHECK_REFUSED("no flux into the horizon", Taylor<Real>({.l_max = 2}, derivation()).horizon_flux(0.25));
    CHECK_REFUSED("order = 30.5", counted.total(Quantity::flux, pn(30.5)));
    CHECK_REFUSED("m = 0", counted.series(Quantity::rho, 2, 0, pn(1)));
    CHECK_REFUSED("threads = -1", Derivation<Q>({.threads = -1}));
    CHECK_FAILS(std::invalid_argument, "one mode", counted.total(Quantity::rho, pn(1)));
}

TEST_CASE("H_hat of a negative m is the mirror image", "[derive]") {
    for (const auto [l, m] : {Mode{2, -1}, {3, -3}, {3, -2}, {4, -4}}) {
        const auto series = derivation().series(Quantity::H_hat, l, m, Order::from_v_power(13 - l - (l - m) % 2));
        const double size = series.rounded<double>()(0.3);
        CHECK(relative_error(series.prefactor().i_power == 0 ? std::complex(size, 0.0) : std::complex(0.0, size),
                             H_hat(l, m, 0.3)) < 1e-15);
    }
}

TEST_CASE("Boost's own rationals give the same series as GMP's", "[derive]") {
    const auto plain = Derivation<>().series(Quantity::H_hat, 2, 1, pn(8));
    const auto fast = derivation().series(Quantity::H_hat, 2, 1, pn(8));
    CHECK((sum_of(plain) == sum_of(fast)));
    CHECK(plain.rounded<double>()(0.3) == fast.rounded<double>()(0.3));
}

TEST_CASE("a constant beyond the last symbol of its kind is not taken for another", "[derive]") {
    using namespace detail;
    CHECK_NOTHROW(symbol::zeta(43));
    CHECK_FAILS(std::logic_error, "no symbol", symbol::zeta(45));
    CHECK_NOTHROW(symbol::polygamma(14, 1));
    CHECK_FAILS(std::logic_error, "no symbol", symbol::polygamma(15, 0));
    for (int m = 1; m <= l_limit; ++m) {
        int product = 1;
        for_each_prime_factor(2 * m, [&](int i) { product *= at(symbol::primes, i); });
        CHECK(product == 2 * m);
    }
    CHECK_FAILS(std::logic_error, "no symbol", for_each_prime_factor(211, [](int) {}));
}
