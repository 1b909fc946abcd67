// The numbers of a SpinInterpolated: Chebyshev series in the spin and in v, on rectangles.
#pragma once

#include <cmath>
#include <vector>

#include "../math/roots.hpp"
#include "interpolation_nodes.hpp"

namespace pnmodes::detail {

/// The ISCO moves as the cube root of 1 - a, so the series are in this.
template <class T>
T spin_coordinate(const T& spin) {
    return -cube_root(T(T(1) - spin));
}

/// The v that lies a share of the way from v_min to the ISCO.
template <class T>
T velocity_at_share(double share, double v_min, const T& isco) {
    return share == 1 ? isco : T(T(v_min) + T(share) * (isco - T(v_min)));
}

struct SpinTable {
    /// From the end of the cell before, or from 0, to a share of the way to the ISCO.
    struct Cell {
        double end = 0;
        std::vector<double> coefficients; // by function, then by term in v, then by term in the spin
    };

    /// From the end of the band before, or from spin_min, to a spin.
    struct Band {
        double end = 0;
        std::vector<double> memory; // at v_min: by l, then by term in the spin
        std::vector<Cell> cells;
    };

    static constexpr int terms_limit = 64;
    static constexpr int parts_limit = 4096; // of bands, and of the cells of one

    InterpolationLayout layout;
    double spin_min = 0;
    double v_min = 0;
    double tolerance = 0;
    int terms = 0;
    int memory_modes = 0;
    std::vector<Band> bands;
};

} // namespace pnmodes::detail
