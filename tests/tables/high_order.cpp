#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

#include "../support/catch.hpp"
#include "generated_text.hpp"

using namespace pnmodes;

TEST_CASE("a sample of the generated tables is current", "[tabulated]") {
    const std::vector<Mode> modes{{2, 1}, {2, 2}, {7, 4}, {24, 1}, {24, 24}, {40, 40}};
    using enum detail::Part;
    const generated_text::Derivation derivation;
    const auto check = [&](const std::vector<std::string>& entries, const auto& shipped) {
        for (std::size_t i = 0; i < modes.size(); ++i) {
            const std::size_t row = detail::table_row(modes[i]);
            CHECK(entries[i] == (row < shipped.size() ? shipped[row] : "\n"));
        }
    };
    check(generated_text::entries<rho>(derivation, modes), tables::detail::rho_22pn);
    check(generated_text::entries<delta>(derivation, modes), tables::detail::delta_22pn);
    check(generated_text::entries<horizon_flux>(derivation, modes), tables::detail::horizon_flux_22pn);
}

TEST_CASE("tabulated models equal derived ones in long double", "[tabulated]") {
    using T = long double;
    const Derivation<boost::multiprecision::mpq_rational> derivation;
    const std::vector<Mode> modes{{2, 2}, {3, 2}, {12, 12}, {24, 23}, {41, 41}, {45, 45}, {60, 7}};
    const auto compare = [&](const auto& tabulated, const auto& derived) {
        for (const auto [l, m] : modes) {
            CAPTURE(l, m);
            CHECK(relative_error(tabulated.mode(l, m, 0.25L, 1), derived.mode(l, m, 0.25L, 1)) < 2e-19 * l * l);
        }
        CHECK(relative_error(tabulated.flux(0.4L), derived.flux(0.4L)) < 1e-18);
        CHECK(relative_error(tabulated.horizon_flux(0.4L), derived.horizon_flux(0.4L)) < 1e-18);
    };
    for (const Order order : {pn(22), pn(9.5)}) {
        compare(Taylor<T>({.order = order, .modes = modes}, Tabulated{}),
                Taylor<T>({.order = order, .modes = modes}, derivation));
        compare(Factorized<T>({.order = order, .modes = modes}, Tabulated{}),
                Factorized<T>({.order = order, .modes = modes}, derivation));
    }
}

TEST_CASE("at 5.5PN the tables are the paper", "[tabulated]") {
    const Taylor<double> taylor({}, Tabulated{});
    const Factorized<double> factorized({}, Tabulated{});
    const Factorized<double> paper;
    for (const auto [l, m] : paper.mode_list()) {
        CHECK(relative_error(taylor.mode(l, m, 0.3, 0), h(l, m, 0.3, 0)) < 2e-15);
        CHECK(relative_error(factorized.mode(l, m, 0.3, 0), paper.mode(l, m, 0.3, 0)) < 2e-15);
    }
}

TEST_CASE("at 22PN and r0 = 30 every evaluator is exact in double", "[tabulated]") {
    const double v = velocity_at_radius(30.0);
    const Teukolsky<double> exact({.l_max = 24});
    const Taylor<double> taylor({.order = pn(22)}, Tabulated{});
    const Factorized<double> factorized({.order = pn(22)}, Tabulated{});
    CHECK(taylor.mode_list().back() == Mode{46, 46});
    CHECK(relative_error(taylor.flux(v), exact.flux(v)) < 1e-14);
    CHECK(relative_error(factorized.flux(v), exact.flux(v)) < 1e-14);
    CHECK(relative_error(factorized.horizon_flux(v), exact.horizon_flux(v)) < 1e-14);
    const double plus = Waveform(exact, {.theta = 1})(v, 0.2).plus;
    CHECK(relative_error(Waveform(taylor, {.theta = 1})(v, 0.2).plus, plus) < 1e-14);
    CHECK(relative_error(ExpandedWaveform<double>({.theta = 1, .order = pn(22)}, Tabulated{})(v, 0.2).plus, plus) <
          1e-14);

    CHECK_REFUSED("order = 22.5", Taylor<double>({.order = pn(22.5)}, Tabulated{}));
    CHECK_REFUSED("use a Derivation", Taylor<generated_text::Real>({.l_max = 2}, Tabulated{}));
}

TEST_CASE("the tables hold every horizon flux within their order, and give nothing else for one", "[tabulated]") {
    using detail::Part;
    for (const auto& [order, spin, last_l] : {std::tuple(pn(22), 0.0, 11), std::tuple(pn(12), 0.5, 6)}) {
        const Taylor<double> model(
            {.order = order, .modes = {{last_l, last_l}, {last_l + 1, last_l + 1}}, .spin = spin}, Tabulated{});
        CHECK(model.horizon_flux(last_l, last_l, 0.1) != 0);
        CHECK(model.horizon_flux(last_l + 1, last_l + 1, 0.1) == 0);
    }
    for (const double spin : {0.0, 0.5}) {
        CHECK_FAILS(std::logic_error, "beyond the tables",
                    detail::CoefficientAccess::supply<double, Part::horizon_flux>(Tabulated{}, {{{12, 12}, 6}}, spin));
    }
}
