// The circular orbits of two black holes, in the v of the orbit, from Blanchet, Faye, Henry, Larrouturou and Trestini
// (arXiv:2304.11185 and 2304.11186), Cho, Porto and Yang (arXiv:2201.05138), and the earlier work that they cite.
// The coefficients are taken from their compilation in PNpedia (Trestini et al., doi:10.5281/zenodo.15002834,
// CC-BY-4.0). Their length b0 is set to 2 / sqrt(e), the r0s of the tail factor.
// A table is {last power of v without spin, and with spin, radicand, terms}, and a term is
// {power of v, {numerator, denominator}, factors}. Each order starts a line.
#pragma once

#include "term.hpp"

namespace pnmodes::tables::two_body {

// clang-format off
/// The conservative energy of the orbit, less the rest masses, is -(nu v^2 / 2) times this series.
inline constexpr Table conservative_energy{9, 8, 1, {
    {0, {1}},
    {2, {-3, 4}}, {2, {-1, 12}, nu},
    {3, {14, 3}, S}, {3, {2}, delta * Sigma},
    {4, {-27, 8}}, {4, {19, 8}, nu}, {4, {-1, 24}, nu2},
        {4, {-4}, S2}, {4, {-4}, delta * S * Sigma}, {4, {-1}, Sigma2}, {4, {4}, nu * Sigma2},
    {5, {11}, S}, {5, {-61, 9}, nu * S}, {5, {3}, delta * Sigma}, {5, {-10, 3}, nu * delta * Sigma},
    {6, {-675, 64}}, {6, {34445, 576}, nu}, {6, {-205, 96}, pi2 * nu}, {6, {-155, 96}, nu2}, {6, {-35, 5184}, nu3},
        {6, {-25, 9}, S2}, {6, {10, 3}, nu * S2}, {6, {10, 3}, delta * S * Sigma},
        {6, {10, 3}, nu * delta * S * Sigma}, {6, {5, 2}, Sigma2}, {6, {-15, 2}, nu * Sigma2},
        {6, {-10, 3}, nu2 * Sigma2},
    {7, {135, 4}, S}, {7, {-367, 4}, nu * S}, {7, {29, 12}, nu2 * S}, {7, {27, 4}, delta * Sigma},
        {7, {-39}, nu * delta * Sigma}, {7, {5, 4}, nu2 * delta * Sigma}, {7, {-8}, S3},
        {7, {-16}, delta * S2 * Sigma}, {7, {-10}, S * Sigma2}, {7, {40}, nu * S * Sigma2},
        {7, {-2}, delta * Sigma3}, {7, {8}, nu * delta * Sigma3},
    {8, {-3969, 128}}, {8, {-123671, 5760}, nu}, {8, {9037, 1536}, pi2 * nu}, {8, {896, 15}, gamma * nu},
        {8, {1792, 15}, ln2 * nu}, {8, {896, 15}, lnv * nu}, {8, {-498449, 3456}, nu2}, {8, {3157, 576}, pi2 * nu2},
        {8, {301, 1728}, nu3}, {8, {77, 31104}, nu4},
        {8, {-77, 3}, S2}, {8, {2380, 27}, nu * S2}, {8, {-7, 18}, nu2 * S2}, {8, {-7, 2}, delta * S * Sigma},
        {8, {1267, 18}, nu * delta * S * Sigma}, {8, {-7, 18}, nu2 * delta * S * Sigma}, {8, {21, 8}, Sigma2},
        {8, {21, 8}, nu * Sigma2}, {8, {-1309, 24}, nu2 * Sigma2}, {8, {7, 18}, nu3 * Sigma2}}};

/// The orbit's angular momentum L is nu / v times this series. dE = Omega dL holds for the conservative energy.
inline constexpr Table angular_momentum{8, 8, 1, {
    {0, {1}},
    {2, {3, 2}}, {2, {1, 6}, nu},
    {3, {-35, 6}, S}, {3, {-5, 2}, delta * Sigma},
    {4, {27, 8}}, {4, {-19, 8}, nu}, {4, {1, 24}, nu2},
        {4, {4}, S2}, {4, {4}, delta * S * Sigma}, {4, {1}, Sigma2}, {4, {-4}, nu * Sigma2},
    {5, {-77, 8}, S}, {5, {427, 72}, nu * S}, {5, {-21, 8}, delta * Sigma}, {5, {35, 12}, nu * delta * Sigma},
    {6, {135, 16}}, {6, {-6889, 144}, nu}, {6, {41, 24}, pi2 * nu}, {6, {31, 24}, nu2}, {6, {7, 1296}, nu3},
        {6, {20, 9}, S2}, {6, {-8, 3}, nu * S2}, {6, {-8, 3}, delta * S * Sigma},
        {6, {-8, 3}, nu * delta * S * Sigma}, {6, {-2}, Sigma2}, {6, {6}, nu * Sigma2}, {6, {8, 3}, nu2 * Sigma2},
    {7, {-405, 16}, S}, {7, {1101, 16}, nu * S}, {7, {-29, 16}, nu2 * S}, {7, {-81, 16}, delta * Sigma},
        {7, {117, 4}, nu * delta * Sigma}, {7, {-15, 16}, nu2 * delta * Sigma}, {7, {6}, S3},
        {7, {12}, delta * S2 * Sigma}, {7, {15, 2}, S * Sigma2}, {7, {-30}, nu * S * Sigma2},
        {7, {3, 2}, delta * Sigma3}, {7, {-6}, nu * delta * Sigma3},
    {8, {2835, 128}}, {8, {98869, 5760}, nu}, {8, {-6455, 1536}, pi2 * nu}, {8, {-128, 3}, gamma * nu},
        {8, {-256, 3}, ln2 * nu}, {8, {-128, 3}, lnv * nu}, {8, {356035, 3456}, nu2}, {8, {-2255, 576}, pi2 * nu2},
        {8, {-215, 1728}, nu3}, {8, {-55, 31104}, nu4},
        {8, {55, 3}, S2}, {8, {-1700, 27}, nu * S2}, {8, {5, 18}, nu2 * S2}, {8, {5, 2}, delta * S * Sigma},
        {8, {-905, 18}, nu * delta * S * Sigma}, {8, {5, 18}, nu2 * delta * S * Sigma}, {8, {-15, 8}, Sigma2},
        {8, {-15, 8}, nu * Sigma2}, {8, {935, 24}, nu2 * Sigma2}, {8, {-5, 18}, nu3 * Sigma2}}};

/// The binding energy is -(nu v^2 / 2) times this series. It has the Schott term, and is the energy that the flux
/// drains.
inline constexpr Table binding_energy{9, 8, 1, {
    {0, {1}},
    {2, {-3, 4}}, {2, {-1, 12}, nu},
    {3, {14, 3}, S}, {3, {2}, delta * Sigma},
    {4, {-27, 8}}, {4, {19, 8}, nu}, {4, {-1, 24}, nu2},
        {4, {-4}, S2}, {4, {-4}, delta * S * Sigma}, {4, {-1}, Sigma2}, {4, {4}, nu * Sigma2},
    {5, {11}, S}, {5, {-61, 9}, nu * S}, {5, {3}, delta * Sigma}, {5, {-10, 3}, nu * delta * Sigma},
    {6, {-675, 64}}, {6, {34445, 576}, nu}, {6, {-205, 96}, pi2 * nu}, {6, {-155, 96}, nu2}, {6, {-35, 5184}, nu3},
        {6, {-25, 9}, S2}, {6, {10, 3}, nu * S2}, {6, {10, 3}, delta * S * Sigma},
        {6, {10, 3}, nu * delta * S * Sigma}, {6, {5, 2}, Sigma2}, {6, {-15, 2}, nu * Sigma2},
        {6, {-10, 3}, nu2 * Sigma2},
    {7, {135, 4}, S}, {7, {-367, 4}, nu * S}, {7, {29, 12}, nu2 * S}, {7, {27, 4}, delta * Sigma},
        {7, {-39}, nu * delta * Sigma}, {7, {5, 4}, nu2 * delta * Sigma}, {7, {-8}, S3},
        {7, {-16}, delta * S2 * Sigma}, {7, {-10}, S * Sigma2}, {7, {40}, nu * S * Sigma2},
        {7, {-2}, delta * Sigma3}, {7, {8}, nu * delta * Sigma3},
    {8, {-3969, 128}}, {8, {-62231, 5760}, nu}, {8, {9037, 1536}, pi2 * nu}, {8, {512, 15}, gamma * nu},
        {8, {128, 3}, ln2 * nu}, {8, {-256, 15}, lnv * nu}, {8, {-498449, 3456}, nu2}, {8, {3157, 576}, pi2 * nu2},
        {8, {301, 1728}, nu3}, {8, {77, 31104}, nu4},
        {8, {-77, 3}, S2}, {8, {2380, 27}, nu * S2}, {8, {-7, 18}, nu2 * S2}, {8, {-7, 2}, delta * S * Sigma},
        {8, {1267, 18}, nu * delta * S * Sigma}, {8, {-7, 18}, nu2 * delta * S * Sigma}, {8, {21, 8}, Sigma2},
        {8, {21, 8}, nu * Sigma2}, {8, {-1309, 24}, nu2 * Sigma2}, {8, {7, 18}, nu3 * Sigma2}}};

/// (w / v)^2, where w^3 is half the frequency of the (2, 2) mode. Tails make it differ from the orbit's.
inline constexpr Table wave_velocity_squared{9, 9, 1, {
    {0, {1}},
    {8, {32, 3}, nu}, {8, {-128, 5}, gamma * nu}, {8, {-384, 5}, ln2 * nu}, {8, {-384, 5}, lnv * nu}}};
// clang-format on

} // namespace pnmodes::tables::two_body
