#include <fstream>
#include <instances/derivation.hpp>
#include <instances/generic_derivation.hpp>
#include <pnmodes/orbits/geodesic/geodesic.hpp>
#include <sstream>

#include "../support/real.hpp"
#include "../tables/generic_flux_text.hpp"

using namespace pnmodes;

namespace {

using MpqFraction = instances::Rational;

/// The rationals that go with u^u_power a^spin_power x^x_power and no other factor, by rising power of e.
std::string rational_terms(const ExactGenericSeries<MpqFraction>& series, int u_power, int spin_power = 0,
                           int x_power = 0) {
    std::vector<ExactFactor> factors;
    if (spin_power > 0) factors.push_back({Constant::spin, 0, spin_power});
    std::string text;
    for (const auto& term : series.terms) {
        if (term.u_power == u_power && term.x_power == x_power && term.factors == factors)
            text += term.rational.str() + " ";
    }
    return text;
}

Real coefficient_of(const GenericSeries<Real>& series, int u_power, int e_power) {
    for (const auto& term : series.terms) {
        if (term.u_power == u_power && term.e_power == e_power && term.lnu_power == 0) return term.coefficient;
    }
    return 0;
}

} // namespace

TEST_CASE("the first terms are those of Peters and Mathews, of Ryan, and of Einstein's precession",
          "[generic_series]") {
    using enum GenericQuantity;
    const GenericDerivation<MpqFraction> derivation;
    // 32/5 (1 - e^2)^(3/2) (1 + 73/24 e^2 + 37/96 e^4), and a x u^3 times -(73/12 + 823/24 e^2) in that bracket
    const auto energy = derivation.exact({flux, pn(1.5), 4});
    CHECK(rational_terms(energy, 10) == "32/5 148/15 -73/3 ");
    CHECK(rational_terms(energy, 13, 1, 1).starts_with("-584/15 -2416/15 "));
    // 32/5 x (1 - e^2)^(3/2) (1 + 7/8 e^2), and twice (1 - x^2) / (x u) times that
    CHECK(rational_terms(derivation.exact({l_flux, pn(1.5), 4}), 7, 0, 1) == "32/5 -4 -6 ");
    CHECK(rational_terms(derivation.exact({q_flux, pn(1.5), 4}), 6, 0, 2) == "-64/5 8 12 ");
    CHECK(rational_terms(derivation.exact({omega_r, pn(1), 0}, {0, 1}), 5) == "-3 ");
    CHECK(rational_terms(derivation.exact({omega_phi, pn(1.5), 0}, {.x = -1}), 6, 1) == "-1 ");
}

TEST_CASE("e = 0 and x = 1 give the series of circular orbits", "[generic_series]") {
    using enum GenericQuantity;
    use_digits(60);
    const GenericDerivation<MpqFraction> general;
    const Derivation<MpqFraction> circular;
    for (const auto& [own, theirs] :
         {std::pair(flux, Quantity::flux), std::pair(horizon_flux, Quantity::horizon_flux)}) {
        const auto got = general.exact({own, pn(7), 0}, {0, 1}).terms;
        const auto want = circular.total(theirs, pn(7)).terms();
        REQUIRE(got.size() == want.size());
        for (const auto& term : want) {
            CHECK(std::ranges::count_if(got, [&](const auto& t) {
                      return t.u_power == term.v_power && t.lnu_power == term.lnv_power &&
                             t.rational == term.rational && t.factors == term.factors;
                  }) == 1);
        }

        // With spin v is not u, and the two sums part at the first power that they lack.
        const Real spin = -0.75;
        const Real u("1e-4");
        const Real v = u / cbrt(1 + spin * u * u * u);
        const Real sum = general.series<Real>({own, pn(4), 0}, spin, Real(1))(Real(1 / (u * u)), Real(0)).real();
        CHECK(relative_error(sum, circular.total(theirs, pn(4), spin)(v)) < 1e-32);
    }
}

TEST_CASE("the series of the frequencies sum to those of the geodesic", "[generic_series]") {
    using enum GenericQuantity;
    use_digits(30);
    const GenericDerivation<MpqFraction> derivation;
    const Real spin = 0.5;
    const Real x = -0.25;
    const Real p = 400;
    const Real e = 0.015625;
    const Geodesic<double> orbit({0.5, 400, 0.015625, -0.25});
    const auto sum = [&](GenericQuantity quantity) {
        return derivation.series<Real>({quantity, pn(5), 8}, spin, x)(p, e).real();
    };
    CHECK(relative_error(sum(omega_r), Real(orbit.frequencies().r)) < 1e-11);
    CHECK(relative_error(sum(omega_theta), Real(orbit.frequencies().theta)) < 1e-11);
    CHECK(relative_error(sum(omega_phi), Real(orbit.frequencies().phi)) < 1e-11);
}

TEST_CASE("decimals have all their digits, and no term where the exact series has none", "[generic_series]") {
    using enum GenericQuantity;
    const GenericDerivation<MpqFraction> derivation;
    const GenericSeriesRequest request{q_horizon_flux, pn(3), 4};
    use_digits(90);
    const auto fine = derivation.series<Real>(request, MpqFraction(1, 1000000), MpqFraction(-999999, 1000000));
    const auto rough = derivation.series<double>(request, MpqFraction(1, 1000000), MpqFraction(-999999, 1000000));
    REQUIRE(rough.terms.size() == fine.terms.size());
    for (std::size_t i = 0; i < fine.terms.size(); ++i)
        CHECK(relative_error(rough.terms[i].coefficient, fine.terms[i].coefficient) < 2e-16);

    CHECK(derivation.series<double>({q_flux, pn(2), 2}, 0.5, -1.0).terms.empty());
    CHECK(derivation.series<double>({l_flux, pn(2), 2}, 0.0, 0.0).terms.empty());
    CHECK(derivation.series<double>({l_flux, pn(2), 2}, 0.5, 0.0).terms[0].u_power == 10);
    CHECK(derivation.series<double>({horizon_flux, pn(0), 0}, 0.0, 0.5).terms.at(0).u_power == 18);

    // d^3_22 goes as 3x - 2, and at u^3 no other l reaches this harmonic.
    const GenericSeriesRequest weak{amplitude, pn(0), 0, HarmonicIndex{3, 2, 0, 0}};
    CHECK(coefficient_of(derivation.series<Real>(weak, MpqFraction(1, 2), MpqFraction(2, 3)), 4, 0) == 0);
    CHECK(coefficient_of(derivation.series<Real>(weak, MpqFraction(1, 2), MpqFraction(3, 4)), 4, 0) != 0);
}

TEST_CASE("the order of a harmonic counts from its own first term", "[generic_series]") {
    using enum GenericQuantity;
    const GenericDerivation<MpqFraction> derivation;
    const auto first = [&](GenericQuantity quantity, HarmonicIndex index) {
        const auto series = derivation.exact({quantity, pn(0), 4, index});
        REQUIRE(series.last_power == series.terms.at(0).u_power);
        return series.last_power;
    };
    CHECK(first(amplitude, {2, 2, 0, 1}) == 2);
    CHECK(first(amplitude, {2, 1, 0, 0}) == 3);
    CHECK(first(amplitude, {2, 2, 0, -2}) == 6); // omega^2 r^2, where omega is that of the periapsis
    CHECK(first(amplitude, {2, 1, -1, 0}) == 8); // and here that of the nodes
    CHECK(first(flux, {20, 2, -2, 0}) == 172);   // omega^42 r^40
    CHECK(first(flux, {3, -3, 0, 0}) == 12);
    CHECK(first(l_horizon_flux, {2, 1, -1, 0}) == 12); // a static tide
    CHECK(derivation.exact({amplitude, pn(2), 2, HarmonicIndex{2, 0, 0, 0}}).terms.empty());
    CHECK(derivation.exact({amplitude, pn(2), 2, HarmonicIndex{2, 1, -1, 0}}, {.spin = 0}).terms.empty());
}

TEST_CASE("the series of a slow harmonic is the start of a longer one", "[generic_series]") {
    using enum GenericQuantity;
    const GenericDerivation<MpqFraction> derivation;
    for (const GenericQuantity quantity : {amplitude, flux, q_flux, l_horizon_flux}) {
        for (const HarmonicIndex& index : {HarmonicIndex{2, 2, 0, -2}, {2, 1, 0, -1}, {3, 1, -1, 0}}) {
            const auto longer = derivation.series<double>({quantity, pn(3), 4, index}, 0.5, 0.25).terms;
            for (const double order : {0.0, 1.0}) {
                const auto terms = derivation.series<double>({quantity, pn(order), 4, index}, 0.5, 0.25).terms;
                CHECK(terms.at(terms.size() - 1).coefficient == longer.at(terms.size() - 1).coefficient);
            }
        }
    }
}

TEST_CASE("an exact flux into the horizon at 5PN has the polygamma functions of m = 0", "[generic_series]") {
    const auto series = GenericDerivation<MpqFraction>().exact({GenericQuantity::q_horizon_flux, pn(5), 0});
    const auto holds = [&](ExactFactor factor) {
        return std::ranges::any_of(series.terms,
                                   [&](const auto& term) { return std::ranges::count(term.factors, factor) > 0; });
    };
    CHECK(holds({Constant::polygamma_re, 0, 1}));
    CHECK(!holds({Constant::polygamma_im, 0, 1}));
}

TEST_CASE("the table of fluxes starts as the derivation gives it", "[generic_series]") {
    std::ostringstream file;
    file << std::ifstream(PNMODES_TEST_DATA "/../../include/pnmodes/tables/generated/generic_flux.hpp").rdbuf();
    const generated_text::GenericDerivation derivation;
    for (int i = 0; i < 6; ++i) {
        const std::string rows = generated_text::generic_flux_rows(derivation, i, i < 3 ? 4 : 8);
        CHECK(!rows.empty());
        CHECK(file.str().find("{{\n" + rows) != std::string::npos);
    }
}

TEST_CASE("series of general orbits refuse what they cannot do", "[generic_series]") {
    using enum GenericQuantity;
    const GenericDerivation<MpqFraction> derivation;
    CHECK_REFUSED("order = 9", derivation.exact({flux, pn(9), 0}));
    CHECK_REFUSED("e_order = 18", derivation.series<double>({flux, pn(8), 18}, 0.5, 0.5));
    CHECK_REFUSED("e_order = -1", derivation.series<double>({flux, pn(1), -1}, 0.5, 0.5));
    CHECK_REFUSED("spin = 1", derivation.series<double>({}, 1.0, 0.5));
    CHECK_REFUSED("x = nan", derivation.series<double>({}, 0.5, std::nan("")));
    CHECK_REFUSED("x = 2", derivation.exact({}, {.x = 2}));
    CHECK_REFUSED("index", derivation.exact({amplitude}));
    CHECK_REFUSED("k = 7", derivation.exact({amplitude, pn(1), 2, HarmonicIndex{2, 2, 7, 0}}));
    CHECK_REFUSED("n = 2", derivation.exact({flux, pn(1), 2, HarmonicIndex{2, 2, 0, 2}}));
}
