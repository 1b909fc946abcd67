// The spheroidal harmonics of math/spheroidal.hpp, as exact series in c = a omega.
//
// The spherical harmonics are each divided by their equatorial_unit y_j, which leaves no square root anywhere.
#pragma once

#include <vector>

#include "../algebra/power_series.hpp"
#include "../teukolsky/source_term.hpp"

namespace pnmodes::detail {

/// The functions -2Y_jm / y_j of one m >= 0. A vector of coefficients starts at j = 0.
template <class Q>
struct RationalHarmonics {
    int m;

    [[nodiscard]] int lowest() const { return std::max(m, 2); }

    /// 4 pi y_j^2
    [[nodiscard]] Q unit_squared(int j) const {
        return equatorial_harmonic_squared<Q>(j, m) / ((j - 1) * j) / ((j + 1) * (j + 2));
    }

    /// The share of function j in cos(theta) times function k, for |j - k| <= 1.
    [[nodiscard]] Q cosine(int j, int k) const {
        if (j == k) return cosine_diagonal<Q>(-2, j, m);
        const int high = std::max(j, k);
        const Q rise = Q(high - 2) * (parity({high, m}) == 1 ? m * m - high * high : 1) / (high * (2 * high - 1));
        return j > k ? rise : Q(cosine_coupling_squared<Q>(-2, high, m) / rise);
    }

    [[nodiscard]] std::vector<Q> times_cosine(const std::vector<Q>& vector) const {
        std::vector<Q> product(vector.size());
        for (int k = lowest(); k + 1 < length(vector); ++k) {
            for (int j = std::max(k - 1, lowest()); j <= k + 1 && !at(vector, k).is_zero(); ++j)
                at(product, j) += cosine(j, k) * at(vector, k);
        }
        return product;
    }
};

/// S_lm is y_l / sqrt(norm) times the sum of shares[j] -2Y_jm / y_j, where shares[l] = 1.
template <class Q>
struct SpheroidalSeries {
    using Series = PowerSeries<Q>;

    /// Up to O(c^order), by perturbation theory on (j (j + 1) - 4 c cos - c^2 cos^2) S = E S.
    SpheroidalSeries(Mode of_mode, int order) : mode(of_mode) {
        const auto [l, m] = mode;
        const RationalHarmonics<Q> basis{m};
        const auto size = static_cast<std::size_t>(l) + static_cast<std::size_t>(order) + 3;
        std::vector<std::vector<Q>> S(1, std::vector<Q>(size)); // by power of c, and then by j
        std::vector<Q> E(static_cast<std::size_t>(order));
        at(S[0], l) = 1;
        for (int k = 1; k < order; ++k) {
            std::vector<Q> next = k >= 2 ? basis.times_cosine(at(S, k - 2)) : std::vector<Q>(size);
            for (std::size_t j = 0; j < size; ++j) next[j] += 4 * at(S, k - 1)[j];
            next = basis.times_cosine(next);
            at(E, k) = -at(next, l);
            for (int j = basis.lowest(); j < length(next); ++j) {
                for (int i = 1; i <= k; ++i) at(next, j) += at(E, i) * at(at(S, k - i), j);
                if (j != l) at(next, j) /= (j - l) * (j + l + 1);
            }
            S.push_back(std::move(next));
        }
        if (order > 1) E[1] = 0;
        lambda_second_order = Series(0, E, order) + Series::term(1, 2);

        shares.resize(size);
        for (int j = basis.lowest(); j < length(shares); ++j) {
            std::vector<Q> terms(S.size());
            for (std::size_t k = 0; k < S.size(); ++k) terms[k] = at(S[k], j);
            const Series& share = at(shares, j) = Series(0, std::move(terms), order);
            norm = norm + share * share * Series::term(basis.unit_squared(l) / basis.unit_squared(j));
            const auto [value, first, second] = spherical_values({j, m});
            const auto times = [&](double whole) { return share * Series::term(static_cast<long long>(whole)); };
            equator = {equator.S + times(value), equator.S1 + times(first), equator.S2 + times(second)};
        }
        equator = with_spheroidicity(equator, Series::term(1, 1));
    }

    /// The weight of this mode in the spherical mode j. Each amplitude counts over the factor of its own harmonic,
    /// which is y_l / sqrt(norm) for this one and y_j for that.
    [[nodiscard]] Series weight_in_spherical(int j) const {
        const RationalHarmonics<Q> basis{mode.m};
        return at(shares, j) / norm * Series::term(basis.unit_squared(mode.l) / basis.unit_squared(j));
    }

    Mode mode;
    Series lambda_second_order; // of lambda
    Series norm;
    std::vector<Series> shares;
    EquatorialValues<Series> equator; // over y_l / sqrt(norm)
};

} // namespace pnmodes::detail
