// delta_lm for r0s = 2 / sqrt(e), from Section V.
// An entry is {l, m, last power of v, terms}, and a term is {power of v, {numerator, denominator}, factors}.
#pragma once

#include <array>

#include "term.hpp"

namespace pnmodes::tables::detail {

// clang-format off
inline constexpr std::array<Printed, 9> printed_delta{{
    {2, 1, 11, {
        {3, {2, 3}},
        {6, {107, 105}, pi},
        {9, {-272, 81}}, {9, {214, 315}, pi2}}},
    {2, 2, 11, {
        {3, {7, 3}},
        {6, {428, 105}, pi},
        {9, {-2203, 81}}, {9, {1712, 315}, pi2}}},
    {3, 1, 11, {
        {3, {13, 30}},
        {6, {13, 21}, pi},
        {9, {-227827, 81000}}, {9, {26, 63}, pi2}}},
    {3, 2, 11, {
        {3, {2, 3}},
        {6, {52, 21}, pi},
        {9, {-9112, 405}}, {9, {208, 63}, pi2}}},
    {3, 3, 11, {
        {3, {13, 10}},
        {6, {39, 7}, pi},
        {9, {-227827, 3000}}, {9, {78, 7}, pi2}}},
    {4, 1, 8, {
        {3, {1, 5}},
        {6, {1571, 3465}, pi}}},
    {4, 2, 11, {
        {3, {7, 15}},
        {6, {6284, 3465}, pi},
        {9, {-6893, 375}}, {9, {25136, 10395}, pi2}}},
    {4, 3, 8, {
        {3, {3, 5}},
        {6, {1571, 385}, pi}}},
    {4, 4, 11, {
        {3, {14, 15}},
        {6, {25136, 3465}, pi},
        {9, {-55144, 375}}, {9, {201088, 10395}, pi2}}},
}};
// clang-format on

} // namespace pnmodes::tables::detail
