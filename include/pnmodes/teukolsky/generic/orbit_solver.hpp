// The harmonics of one orbit in T. Where their terms cancel too far for a built-in type, they are solved again in twice
// the digits.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "../../orbits/geodesic/geodesic.hpp"
#include "harmonic_index.hpp"
#include "harmonic_modes.hpp"

namespace pnmodes::detail {

template <class T>
struct SolvedHarmonic {
    HarmonicIndex index;
    Rounded<T> radiated, absorbed;
    bool is_superradiant;
};

template <class T, class F = GeodesicNumber<T>>
class OrbitSolver {
public:
    explicit OrbitSolver(const GeodesicMotion<F>& orbit) : orbit_(orbit), nodes_(orbit) {
        if constexpr (has_finer) fine_nodes_.emplace(orbit);
    }

    [[nodiscard]] const GeodesicMotion<F>& orbit() const { return orbit_; }

    /// Whether the orbit has nothing at this harmonic. A static one has no amplitude either.
    [[nodiscard]] bool is_absent(int m, int k, int n) const {
        return (k != 0 && orbit_.is_equatorial()) || (n != 0 && orbit_.is_circular()) ||
               orbit_.frequency(m, k, n) == F(0);
    }

    /// An amplitude falls as omega^2 at least, so no sum can see such a one.
    [[nodiscard]] bool is_nearly_static(const HarmonicIndex& index) const {
        return abs(orbit_.frequency(index.m, index.k, index.n)) < slowest_;
    }

    /// The same or its mirror image, whichever has omega > 0.
    [[nodiscard]] HarmonicIndex forward(const HarmonicIndex& index) const {
        return orbit_.frequency(index.m, index.k, index.n) > F(0) ? index : mirrored(index);
    }

    /// From a forward index through last_l. suffices(harmonic) says whether its rounding errors will do.
    template <class Test>
    [[nodiscard]] std::vector<SolvedHarmonic<T>> solve(const HarmonicIndex& first, int last_l, Basis basis,
                                                       [[maybe_unused]] Test suffices) const {
        const auto [first_l, m, k, n] = first;
        HarmonicModes<T, F> modes(nodes_, m, k, n, basis);
        [[maybe_unused]] std::optional<HarmonicModes<F, F>> finer;
        std::vector<SolvedHarmonic<T>> solved;
        for (int l = first_l; l <= last_l; ++l) {
            solved.push_back(solution(modes, {l, m, k, n}, basis));
            if constexpr (has_finer) {
                for (std::optional<int> j; !suffices(solved.back()) && (j = modes.noisiest(l, basis));) {
                    if (!finer) finer.emplace(*fine_nodes_, m, k, n, Basis::spheroidal);
                    modes.improve(*j, *finer);
                    solved.back() = solution(modes, {l, m, k, n}, basis);
                }
            }
        }
        return solved;
    }

    /// The fluxes of E, L and Q in a harmonic, over that of E.
    [[nodiscard]] std::array<T, 3> flux_weights(const HarmonicIndex& index) const {
        const F omega = orbit_.frequency(index.m, index.k, index.n);
        const F carter = F(index.m) * orbit_.L_cot_squared + F(index.k) * orbit_.polar.frequency -
                         orbit_.spin * orbit_.spin * omega * orbit_.E * orbit_.cos_squared;
        return {T(1), static_cast<T>(F(F(index.m) / omega)), static_cast<T>(F((carter + carter) / omega))};
    }

    /// The flux of E to infinity over |A|^2.
    [[nodiscard]] T flux_per_square(const HarmonicIndex& index) const {
        return power(static_cast<T>(orbit_.frequency(index.m, index.k, index.n)), 2) / (T(16) * pi_);
    }

private:
    static constexpr bool has_finer = !std::same_as<T, F>;

    static SolvedHarmonic<T> solution(HarmonicModes<T, F>& modes, const HarmonicIndex& index, Basis basis) {
        return {index, basis == Basis::spherical ? modes.spherical(index.l) : modes.spheroidal(index.l).radiated,
                modes.spheroidal(index.l).absorbed, modes.is_superradiant()};
    }

    const GeodesicMotion<F>& orbit_;
    OrbitNodes<T, F> nodes_;
    std::optional<OrbitNodes<F, F>> fine_nodes_;
    T pi_ = pi<T>();
    F slowest_ = F(epsilon<T>()) * orbit_.frequency(0, 0, 1);
};

} // namespace pnmodes::detail
