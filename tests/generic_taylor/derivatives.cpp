#include <instances/generic_taylor.hpp>
#include <instances/generic_taylor_in_digits.hpp>

#include "../support/derivatives.hpp"
#include "../support/orbits.hpp"

using namespace pnmodes;

TEST_CASE("the series have their derivatives in each element and in the spin", "[generic_taylor]") {
    use_digits(36);
    instances::Real::default_precision(36);
    const auto values = []<class T>(const std::array<T, 4>& elements) {
        const auto& [spin, p, e, x] = elements;
        const GenericTaylor<T> model({.spin = spin, .order = pn(3), .e_order = 2});
        const Geodesic<T> orbit({spin, p, e, x});
        std::vector<T> all{model.amplitude({2, 2, 0, 1}, orbit).real(), model.amplitude({2, 1, -1, 0}, orbit).real()};
        for (const T& flux : six_of(model.fluxes(orbit))) all.push_back(flux);
        return all;
    };
    for (const auto& [element, spin] : {std::pair(0U, 0.75), {1U, 0.75}, {2U, 0.75}, {3U, 0.75}, {0U, 0.0}}) {
        CAPTURE(element, spin);
        std::array<Dual, 4> varied{Dual(spin), Dual(9), Dual(0.5), Dual(0.25)};
        varied[element] = variable(static_cast<double>(varied[element]));
        check_derivatives(values(varied), 1e-11, [&, which = element, a = spin](const Real& change) {
            std::array<instances::Real, 4> moved{a, 9, 0.5, 0.25};
            moved[which] += instances::Real(change);
            const auto found = values(moved);
            return std::vector<Real>(found.begin(), found.end());
        });
    }
}
