#include <boost/multiprecision/gmp.hpp>
#include <instances/derivation.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/derivatives.hpp"
#include "../tables/generated_text.hpp"

using namespace pnmodes;

namespace spin_series {

const generated_text::Derivation& derivation() {
    static const generated_text::Derivation shared({.threads = 1});
    return shared;
}

} // namespace spin_series

TEST_CASE("with spin each model nears the exact modes with the right power of v", "[spin]") {
    use_digits(110);
    const std::vector<Mode> modes{{2, 1}, {2, 2}, {3, 2}, {5, 1}};
    for (const double spin : {0.875, -0.625}) {
        const Teukolsky<Real> exact({.spin = spin});
        const Taylor<Real> taylor({.order = pn(9), .modes = modes, .spin = spin}, spin_series::derivation());
        const Factorized<Real> factorized({.order = pn(9), .modes = modes, .spin = spin}, spin_series::derivation());
        const Taylor<Real> paper({.modes = modes, .spin = spin});
        const Factorized<Real> paper_factorized({.modes = modes, .spin = spin});
        const Real v = 1e-4;
        for (const Mode& mode : modes) {
            const auto want = exact.mode(mode.l, mode.m, v, 0);
            const auto check = [&](const auto& model) {
                const auto got = model.mode(mode.l, mode.m, v, 0);
                const Real unit = pow(v, model.order().v_power() + 1 - detail::leading_power(mode));
                const Real modulus = abs(complex_abs(got) / complex_abs(want) - 1) / unit;
                const Real phase = abs(complex_arg(got) - complex_arg(want)) / unit;
                CAPTURE(spin, mode.l, mode.m, model.order().pn(), modulus, phase);
                CHECK(modulus + phase < std::pow(2.3, model.order().v_power())); // the size of the next coefficient
                CHECK(modulus + phase > 1e-4);
            };
            check(taylor);
            check(factorized);
            check(paper);
            check(paper_factorized);
        }
        CHECK(relative_error(taylor.horizon_flux(2, 2, v), exact.horizon_flux(2, 2, v)) < 1e7 * pow(v, 14));
        CHECK(relative_error(taylor.horizon_flux(2, 1, v), exact.horizon_flux(2, 1, v)) < 1e7 * pow(v, 12));
    }
}

TEST_CASE("without its spin terms, a symbolic series is the one without spin", "[spin]") {
    // Psi_0 is 0 there, and no other Psi_n enters by this order.
    for (const Quantity quantity : {Quantity::H_hat, Quantity::psi, Quantity::rho, Quantity::delta, Quantity::flux}) {
        std::map<std::tuple<int, int, std::vector<ExactFactor>>, generated_text::Q> sums;
        for (auto term : spin_series::derivation().series(quantity, 2, 1, pn(7.5), symbolic_spin).terms()) {
            std::erase_if(term.factors, [](const ExactFactor& factor) { return factor.constant == Constant::kappa; });
            if (term.factors.empty() || term.factors.back().constant < Constant::spin)
                sums[{term.v_power, term.lnv_power, term.factors}] += term.rational;
        }
        for (const auto& term : spin_series::derivation().series(quantity, 2, 1, pn(7.5)).terms())
            sums[{term.v_power, term.lnv_power, term.factors}] -= term.rational;
        CHECK(sums.size() > 5);
        CHECK(std::ranges::all_of(sums, [](const auto& entry) { return entry.second.is_zero(); }));
    }
}

TEST_CASE("the tables with spin are current, and give the derived models", "[spin]") {
    using enum detail::Part;
    for (const Mode mode : {Mode{2, 2}, {6, 5}, {19, 3}}) {
        const std::size_t row = detail::table_row(mode);
        CHECK(generated_text::entry_with_spin(spin_series::derivation(), rho, mode) ==
              tables::detail::rho_12pn_with_spin.at(row));
        CHECK(generated_text::entry_with_spin(spin_series::derivation(), delta, mode) ==
              tables::detail::delta_12pn_with_spin.at(row));
    }
    CHECK(generated_text::entry_with_spin(spin_series::derivation(), horizon_flux, {4, 3}) ==
          tables::detail::horizon_flux_12pn_with_spin.at(detail::table_row({4, 3})));
    std::ifstream file(PNMODES_TEST_DATA "/../../include/pnmodes/tables/generated/paper_spin.hpp");
    const std::string text(std::istreambuf_iterator<char>(file), {});
    CHECK(text.substr(text.find('\n') + 1) == generated_text::paper_spin(spin_series::derivation()));
    static_assert(tables::rho(2, 2, 1).coefficient(3) == Rational(-2, 3)); // Pan et al., arXiv:1006.0431
    static_assert(tables::rho(2, 2, 2).coefficient(6) == Rational(89, 252));
    static_assert(tables::delta(2, 2, 1).coefficient(6) == Rational(-4, 3));

    using T = long double;
    const std::vector<Mode> modes{{2, 1}, {7, 6}, {9, 9}, {21, 20}, {22, 22}, {60, 7}, {200, 200}};
    for (const T spin : {1e-10L, -0.9999L}) {
        const auto compare = [&](const auto& tabulated, const auto& derived) {
            for (const auto [l, m] : modes) {
                CAPTURE(spin, l, m, tabulated.order().pn());
                CHECK(relative_error(tabulated.mode(l, m, 0.25L, 1), derived.mode(l, m, 0.25L, 1)) <
                      4 * detail::epsilon<T>() * l);
            }
        };
        const Factorized<T> tabulated({.order = pn(12), .modes = modes, .spin = spin}, Tabulated{});
        const Factorized<T> derived({.order = pn(12), .modes = modes, .spin = spin}, spin_series::derivation());
        compare(tabulated, derived);
        CHECK(relative_error(tabulated.horizon_flux(0.25L), derived.horizon_flux(0.25L)) < 10 * detail::epsilon<T>());
        compare(Taylor<T>({.order = pn(12), .modes = modes, .spin = spin}, Tabulated{}),
                Taylor<T>({.order = pn(12), .modes = modes, .spin = spin}, spin_series::derivation()));
        compare(Factorized<T>({.modes = modes, .spin = spin}),
                Factorized<T>({.modes = modes, .spin = spin}, Tabulated{}));
    }
    const Taylor<double> paper({.spin = 0.9});
    const Taylor<double> tabulated({.spin = 0.9}, Tabulated{});
    for (const auto [l, m] : paper.mode_list())
        CHECK(relative_error(paper.mode(l, m, 0.3, 1), tabulated.mode(l, m, 0.3, 1)) < 2e-15);
}

TEST_CASE("coefficients keep their digits at any spin, with their derivatives", "[spin]") {
    const auto& derivation = spin_series::derivation();
    for (const double a : {1e-10, -1e-200, 0.5, 0.9999}) {
        const Series<double> horizon = derivation.total(Quantity::horizon_flux, pn(1), a);
        CHECK(relative_error(horizon.coefficient(15), -1.6 * a * (1 + 3 * a * a)) <
              5e-16); // Tagoshi, Mano and Takasugi (1997)
        CHECK(horizon.last_lnv_power(16) == -1);
    }
    use_digits(400);
    const Real coarse =
        derivation.series(Quantity::rho, 2, 2, pn(6.5), Real(0.875)).coefficient(13); // the first with Psi_0
    use_digits(450);
    CHECK(relative_error(coarse, derivation.series(Quantity::rho, 2, 2, pn(6.5), Real(0.875)).coefficient(13)) <
          1e-398L);

    use_digits(45);
    const auto values = [&]<class T>(const T& spin, const auto& source) {
        const Factorized<T> model({.order = pn(7), .modes = {{2, 1}}, .spin = spin}, source);
        const auto h = model.mode(2, 1, T(0.375), T(1));
        return std::vector<T>{h.real(), h.imag(), model.horizon_flux(T(0.375))};
    };
    for (const double spin : {0.0, 0.75}) {
        CAPTURE(spin);
        const auto wide = [&](const Real& change) { return values(Real(spin + change), derivation); };
        check_derivatives(values(variable(spin), Tabulated{}), 1e-12, wide);
        check_derivatives(values(variable(spin), derivation), 1e-13, wide);
    }
}

TEST_CASE("the fitted tail is the closed one, up to the light ring of any spin", "[spin]") {
    use_digits(30);
    const std::vector<Mode> modes{{2, 1}, {2, 2}, {8, 8}, {40, 39}};
    for (const double spin : {-0.9999, 0.0, 0.6, 0.9999}) {
        const Factorized<Real> closed({.order = pn(0), .modes = modes, .spin = spin});
        const Factorized<double> fitted({.order = pn(0), .modes = modes, .spin = spin});
        const Factorized<long double> wider({.order = pn(0), .modes = modes, .spin = spin});
        for (const double radius : {1e4, 12.0, isco_radius(spin), 1.02 * light_ring_radius(spin)}) {
            const double v = velocity_at_radius(radius, spin);
            CAPTURE(spin, radius);
            for (const Mode& mode : modes) {
                const int l = mode.l;
                const int m = mode.m;
                const auto over_source = [&]<class T>(const Factorized<T>& model) {
                    return detail::to_std<T>(detail::from_std(model.mode(l, m, v, 0)) /
                                             effective_source(l, m, T(v), T(spin)));
                };
                CHECK(relative_error(over_source(fitted), over_source(closed)) < 6 * l * detail::epsilon<double>());
                CHECK(relative_error(over_source(wider), over_source(closed)) < 6 * l * detail::epsilon<long double>());
            }
            CHECK(relative_error(fitted.flux(v), closed.flux(v)) < 1e-13);
        }
    }
}

TEST_CASE("what has no spin, or too much, is refused", "[spin]") {
    const auto& derivation = spin_series::derivation();
    CHECK_REFUSED("a Derivation", Factorized<double>({.order = pn(12.5), .spin = 0.1}, Tabulated{}));
    CHECK_REFUSED("order = 30.5", derivation.series(Quantity::rho, 2, 2, pn(30.5), 0.5));
    CHECK_REFUSED("symbolic spin", derivation.series(Quantity::rho, 2, 2, pn(18.5), symbolic_spin));
    CHECK_REFUSED("spin = 1", derivation.series(Quantity::rho, 2, 2, pn(2), 1.0));
    CHECK_FAILS(std::invalid_argument, "symbol",
                derivation.series(Quantity::rho, 2, 2, pn(2), symbolic_spin).rounded<double>());
}

TEST_CASE("a coefficient that is merely tiny is kept, and one that vanishes is zero", "[spin]") {
    // (1 + (a - root)^8) - 1, as the coefficient of v^8, with the a of rho_22 = 1 - 43/42 v^2 - 2a/3 v^3.
    using Fraction = boost::multiprecision::mpq_rational;
    const auto eighth_power = []<class T>(const T& spin, const Fraction& root) {
        using Algebra = detail::WithGivenSpin<Fraction>;
        using Full = detail::FullSeries<Algebra>;
        const auto number = [](const Fraction& value) { return Full::term(Algebra::Symbolic(Algebra::Field(value))); };
        const auto derive = [&](auto& scheduler) {
            Full a;
            scheduler.derive(Quantity::rho, {{{2, 2}, 3}})[0]->for_each([&](int k, const auto& c) {
                if (k == 3) a = Full::term(c) * number(Fraction(-3) / 2);
            });
            const Full sum = number(1) + detail::power(Full(a - number(root)), 8);
            return std::vector{Full(sum - number(1)).shifted(8).truncated(9)};
        };
        return detail::GivenSpins<Fraction>({.threads = 1}).rounded(spin, derive)[0].coefficient(8);
    };
    use_digits(200);
    const Real tiny = ldexp(Real(1), -600);
    CHECK(relative_error(eighth_power(tiny, 0), Real(ldexp(Real(1), -4800))) < 1e-195L);
    CHECK(relative_error(eighth_power(Real(1 - tiny), 1), Real(ldexp(Real(1), -4800))) < 1e-195L);
    CHECK(eighth_power(Real(0.75), Fraction(3) / 4) == 0);
}
