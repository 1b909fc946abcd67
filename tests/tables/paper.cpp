#include <pnmodes/pnmodes.hpp>

#include "../support/catch.hpp"
#include "../support/data.hpp"

using namespace pnmodes;

static_assert(tables::rho(2, 2).coefficient(2) == Rational(-43, 42));
static_assert(tables::rho(2, 2).coefficient(6, tables::eulerlog) == Rational(-428, 105));
static_assert(tables::H_hat_prefactor(2, 1).rational == Rational(-1, 3));
static_assert(tables::nu2(2) == Rational(-107, 210));
static_assert(tables::rho(100, 100).coefficient(2) == Rational(-99, 100) - Rational(50, 101) * Rational(109, 203));

namespace {

Rational parse_rational(const std::string& text) {
    const auto parts = split(text, '/');
    return {std::stoll(parts[0]), parts.size() == 1 ? 1 : std::stoll(parts[1])};
}

tables::Factors parse_factors(const std::string& text) {
    using namespace tables;
    const std::map<std::string, Factors> names{{"1", {}},
                                               {"pi", tables::pi},
                                               {"pi^2", tables::pi * tables::pi},
                                               {"pi^3", tables::pi * tables::pi * tables::pi},
                                               {"eulerlog", eulerlog},
                                               {"gamma", tables::gamma},
                                               {"ln2", ln2},
                                               {"ln3", ln3},
                                               {"lnv", lnv},
                                               {"zeta3", zeta3}};
    Factors product;
    for (const auto& name : split(text, '*')) product = product * names.at(name);
    return product;
}

} // namespace

TEST_CASE("the tables hold every printed term, and no other", "[tables]") {
    const std::map<std::string, tables::Terms (*)(int, int)> lookup{
        {"H_hat", tables::H_hat}, {"psi", tables::psi}, {"rho", tables::rho}, {"delta", tables::delta}};
    std::map<std::tuple<std::string, int, int>, std::size_t> counts;
    for (const Row& row : read_data("paper_series")) {
        CAPTURE(row["quantity"], row["l"], row["m"], row["v_power"]);
        const tables::Terms terms = lookup.at(row["quantity"])(row.integer("l"), row.integer("m"));
        CHECK(terms.coefficient(row.integer("v_power"), parse_factors(row["factors"])) ==
              parse_rational(row["rational"]));
        ++counts[{row["quantity"], terms.l(), terms.m()}];
    }
    CHECK(counts.size() == 84 + 9 + 27 + 9);
    for (const auto& [key, count] : counts)
        CHECK(lookup.at(std::get<0>(key))(std::get<1>(key), std::get<2>(key)).size() == count);
}

TEST_CASE("the prefactors are the printed ones, and the leading terms of the modes", "[tables]") {
    for (const Row& row : read_data("paper_prefactors")) {
        const int l = row.integer("l");
        const int m = row.integer("m");
        const auto [rational, radicand, i_power] = tables::H_hat_prefactor(l, m);
        CHECK(rational == parse_rational(row["rational"]));
        CHECK(radicand == std::stoll(row["radicand"]));
        CHECK(i_power == row.integer("i_power"));

        const double size = rational.to<double>() * std::sqrt(static_cast<double>(radicand)) *
                            rounded<double>(tables::H_hat(l, m))(0.25);
        CHECK(relative_error(H_hat(l, m, 0.25), i_power == 0 ? std::complex(size, 0.0) : std::complex(0.0, size)) <
              2e-15);
    }
}

TEST_CASE("the formulas for general l agree with the tables where they overlap", "[tables]") {
    for (const Row& row : read_data("paper_prefactors")) {
        const int l = row.integer("l");
        const int m = row.integer("m");
        CAPTURE(l, m);
        const int first = l - 2 + (l + m) % 2;
        for (const auto& [k, rational, factors] : tables::amplitude_2_5pn(l, m)) {
            if (first + k <= 11) CHECK(tables::H_hat(l, m).coefficient(first + k, factors) == rational);
        }
        if (l > 7) continue;
        for (const auto& term : tables::rho_2pn(l, m))
            CHECK(tables::rho(l, m).coefficient(term.v_power) == term.rational);
        if (l > 4) continue;
        for (const auto& term : tables::delta_3pn(l, m))
            CHECK(tables::delta(l, m).coefficient(term.v_power, term.factors) == term.rational);
        const auto printed = rounded<long double>(tables::psi(l, m));
        rounded<long double>(tables::psi_3pn(l, m)).for_each([&](int k, int j, long double c) {
            CHECK(relative_error(c, printed.coefficient(k, j)) < 1e-17);
        });
    }
}

TEST_CASE("the formulas for general l fit their integers up to the limit, where rho^l rebuilds Z", "[tables]") {
    for (const int l : {100, l_limit - 1, l_limit}) {
        for (int m = 1; m <= l; ++m) {
            const Rational source = (l + m) % 2 == 0 ? Rational(-1, 2) : Rational(3, 2);
            CHECK(l * tables::rho(l, m).coefficient(2) + source == tables::Z2(l, m));
            CHECK(tables::psi(l, m).coefficient(6, tables::pi) * -m == tables::delta(l, m).coefficient(6, tables::pi));
        }
    }
    CHECK_REFUSED("l = 201", tables::rho(201, 1));
    CHECK_REFUSED("(13, 2)", tables::H_hat(13, 2));
    CHECK_REFUSED("v_power = 12", tables::rho(2, 2).coefficient(12));
}
