// The energy flux of two black holes to infinity, from Blanchet, Faye, Henry, Larrouturou and Trestini
// (arXiv:2304.11185 and 2304.11186), Cho, Porto and Yang (arXiv:2201.05138), and the earlier work that they cite.
// The coefficients are taken from their compilation in PNpedia (Trestini et al., doi:10.5281/zenodo.15002834,
// CC-BY-4.0). Their length b0 is set to 2 / sqrt(e), the r0s of the tail factor.
// A table is {last power of v without spin, and with spin, radicand, terms}, and a term is
// {power of v, {numerator, denominator}, factors}. Each order starts a line.
#pragma once

#include "term.hpp"

namespace pnmodes::tables::two_body {

// clang-format off
/// The energy flux to infinity is (32/5) nu^2 v^10 times this series, in the v of the orbit.
inline constexpr Table flux{9, 8, 1, {
    {0, {1}},
    {2, {-1247, 336}}, {2, {-35, 12}, nu},
    {3, {4}, pi}, {3, {-4}, S}, {3, {-5, 4}, delta * Sigma},
    {4, {-44711, 9072}}, {4, {9271, 504}, nu}, {4, {65, 18}, nu2},
        {4, {8}, S2}, {4, {8}, delta * S * Sigma}, {4, {33, 16}, Sigma2}, {4, {-8}, nu * Sigma2},
    {5, {-8191, 672}, pi}, {5, {-583, 24}, pi * nu},
        {5, {-9, 2}, S}, {5, {272, 9}, nu * S}, {5, {-13, 16}, delta * Sigma}, {5, {43, 4}, nu * delta * Sigma},
    {6, {6643739519, 69854400}}, {6, {16, 3}, pi2}, {6, {-1712, 105}, gamma}, {6, {-3424, 105}, ln2},
        {6, {-1712, 105}, lnv}, {6, {-134543, 7776}, nu}, {6, {41, 48}, pi2 * nu}, {6, {-94403, 3024}, nu2},
        {6, {-775, 324}, nu3},
        {6, {-16}, pi * S}, {6, {-31, 6}, pi * delta * Sigma}, {6, {-3839, 252}, S2}, {6, {-43}, nu * S2},
        {6, {-1375, 56}, delta * S * Sigma}, {6, {-43}, nu * delta * S * Sigma}, {6, {-227, 28}, Sigma2},
        {6, {3481, 168}, nu * Sigma2}, {6, {43}, nu2 * Sigma2},
    {7, {-16285, 504}, pi}, {7, {214745, 1728}, pi * nu}, {7, {193385, 3024}, pi * nu2},
        {7, {476645, 6804}, S}, {7, {6172, 189}, nu * S}, {7, {-2810, 27}, nu2 * S},
        {7, {9535, 336}, delta * Sigma}, {7, {1849, 126}, nu * delta * Sigma},
        {7, {-1501, 36}, nu2 * delta * Sigma}, {7, {32}, pi * S2}, {7, {32}, pi * delta * S * Sigma},
        {7, {65, 8}, pi * Sigma2}, {7, {-32}, pi * nu * Sigma2}, {7, {-16, 3}, S3}, {7, {2, 3}, delta * S2 * Sigma},
        {7, {9, 2}, S * Sigma2}, {7, {-56, 3}, nu * S * Sigma2}, {7, {35, 24}, delta * Sigma3},
        {7, {-6}, nu * delta * Sigma3},
    {8, {-323105549467, 3178375200}}, {8, {-1369, 126}, pi2}, {8, {232597, 4410}, gamma}, {8, {39931, 294}, ln2},
        {8, {-47385, 1568}, ln3}, {8, {232597, 4410}, lnv}, {8, {-1373965475629, 1466942400}, nu},
        {8, {-267127, 4608}, pi2 * nu}, {8, {10118, 245}, gamma * nu}, {8, {-367658, 2205}, ln2 * nu},
        {8, {47385, 392}, ln3 * nu}, {8, {-52602, 245}, lnv * nu}, {8, {1607125, 6804}, nu2},
        {8, {-3157, 384}, pi2 * nu2}, {8, {6875, 504}, nu3}, {8, {5, 6}, nu4},
        {8, {-3485, 96}, pi * S}, {8, {13879, 72}, pi * nu * S}, {8, {-7163, 672}, pi * delta * Sigma},
        {8, {130583, 2016}, pi * nu * delta * Sigma}, {8, {-19325, 567}, S2}, {8, {340, 9}, nu * S2},
        {8, {108}, nu2 * S2}, {8, {-460265, 9072}, delta * S * Sigma}, {8, {8735, 72}, nu * delta * S * Sigma},
        {8, {108}, nu2 * delta * S * Sigma}, {8, {-105731, 9072}, Sigma2}, {8, {1906777, 18144}, nu * Sigma2},
        {8, {-22763, 144}, nu2 * Sigma2}, {8, {-108}, nu3 * Sigma2}, {8, {16}, S4}, {8, {32}, delta * S3 * Sigma},
        {8, {97, 4}, S2 * Sigma2}, {8, {-96}, nu * S2 * Sigma2}, {8, {33, 4}, delta * S * Sigma3},
        {8, {-32}, nu * delta * S * Sigma3}, {8, {17, 16}, Sigma4}, {8, {-33, 4}, nu * Sigma4},
        {8, {16}, nu2 * Sigma4},
    {9, {265978667519, 745113600}, pi}, {9, {-6848, 105}, pi * gamma}, {9, {-13696, 105}, pi * ln2},
        {9, {-6848, 105}, pi * lnv}, {9, {2062241, 22176}, pi * nu}, {9, {41, 12}, pi3 * nu},
        {9, {-133112905, 290304}, pi * nu2}, {9, {-3719141, 38016}, pi * nu3}}};

/// The energy flux to infinity is (32/5) nu^2 w^10 times this series, in the v of the waves, w.
inline constexpr Table flux_in_wave_velocity{9, 8, 1, {
    {0, {1}},
    {2, {-1247, 336}}, {2, {-35, 12}, nu},
    {3, {4}, pi}, {3, {-4}, S}, {3, {-5, 4}, delta * Sigma},
    {4, {-44711, 9072}}, {4, {9271, 504}, nu}, {4, {65, 18}, nu2},
        {4, {8}, S2}, {4, {8}, delta * S * Sigma}, {4, {33, 16}, Sigma2}, {4, {-8}, nu * Sigma2},
    {5, {-8191, 672}, pi}, {5, {-583, 24}, pi * nu},
        {5, {-9, 2}, S}, {5, {272, 9}, nu * S}, {5, {-13, 16}, delta * Sigma}, {5, {43, 4}, nu * delta * Sigma},
    {6, {6643739519, 69854400}}, {6, {16, 3}, pi2}, {6, {-1712, 105}, gamma}, {6, {-3424, 105}, ln2},
        {6, {-1712, 105}, lnv}, {6, {-134543, 7776}, nu}, {6, {41, 48}, pi2 * nu}, {6, {-94403, 3024}, nu2},
        {6, {-775, 324}, nu3},
        {6, {-16}, pi * S}, {6, {-31, 6}, pi * delta * Sigma}, {6, {-3839, 252}, S2}, {6, {-43}, nu * S2},
        {6, {-1375, 56}, delta * S * Sigma}, {6, {-43}, nu * delta * S * Sigma}, {6, {-227, 28}, Sigma2},
        {6, {3481, 168}, nu * Sigma2}, {6, {43}, nu2 * Sigma2},
    {7, {-16285, 504}, pi}, {7, {214745, 1728}, pi * nu}, {7, {193385, 3024}, pi * nu2},
        {7, {476645, 6804}, S}, {7, {6172, 189}, nu * S}, {7, {-2810, 27}, nu2 * S},
        {7, {9535, 336}, delta * Sigma}, {7, {1849, 126}, nu * delta * Sigma},
        {7, {-1501, 36}, nu2 * delta * Sigma}, {7, {32}, pi * S2}, {7, {32}, pi * delta * S * Sigma},
        {7, {65, 8}, pi * Sigma2}, {7, {-32}, pi * nu * Sigma2}, {7, {-16, 3}, S3}, {7, {2, 3}, delta * S2 * Sigma},
        {7, {9, 2}, S * Sigma2}, {7, {-56, 3}, nu * S * Sigma2}, {7, {35, 24}, delta * Sigma3},
        {7, {-6}, nu * delta * Sigma3},
    {8, {-323105549467, 3178375200}}, {8, {-1369, 126}, pi2}, {8, {232597, 4410}, gamma}, {8, {39931, 294}, ln2},
        {8, {-47385, 1568}, ln3}, {8, {232597, 4410}, lnv}, {8, {-1452202403629, 1466942400}, nu},
        {8, {-267127, 4608}, pi2 * nu}, {8, {41478, 245}, gamma * nu}, {8, {479062, 2205}, ln2 * nu},
        {8, {47385, 392}, ln3 * nu}, {8, {41478, 245}, lnv * nu}, {8, {1607125, 6804}, nu2},
        {8, {-3157, 384}, pi2 * nu2}, {8, {6875, 504}, nu3}, {8, {5, 6}, nu4},
        {8, {-3485, 96}, pi * S}, {8, {13879, 72}, pi * nu * S}, {8, {-7163, 672}, pi * delta * Sigma},
        {8, {130583, 2016}, pi * nu * delta * Sigma}, {8, {-19325, 567}, S2}, {8, {340, 9}, nu * S2},
        {8, {108}, nu2 * S2}, {8, {-460265, 9072}, delta * S * Sigma}, {8, {8735, 72}, nu * delta * S * Sigma},
        {8, {108}, nu2 * delta * S * Sigma}, {8, {-105731, 9072}, Sigma2}, {8, {1906777, 18144}, nu * Sigma2},
        {8, {-22763, 144}, nu2 * Sigma2}, {8, {-108}, nu3 * Sigma2}, {8, {16}, S4}, {8, {32}, delta * S3 * Sigma},
        {8, {97, 4}, S2 * Sigma2}, {8, {-96}, nu * S2 * Sigma2}, {8, {33, 4}, delta * S * Sigma3},
        {8, {-32}, nu * delta * S * Sigma3}, {8, {17, 16}, Sigma4}, {8, {-33, 4}, nu * Sigma4},
        {8, {16}, nu2 * Sigma4},
    {9, {265978667519, 745113600}, pi}, {9, {-6848, 105}, pi * gamma}, {9, {-13696, 105}, pi * ln2},
        {9, {-6848, 105}, pi * lnv}, {9, {2062241, 22176}, pi * nu}, {9, {41, 12}, pi3 * nu},
        {9, {-133112905, 290304}, pi * nu2}, {9, {-3719141, 38016}, pi * nu3}}};
// clang-format on

} // namespace pnmodes::tables::two_body
