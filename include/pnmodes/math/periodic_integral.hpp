// The integral of an even, periodic rate: its mean times the angle, plus a sine series.
#pragma once

#include <utility>
#include <vector>

#include "complex.hpp"

namespace pnmodes::detail {

template <class T>
class PeriodicIntegral {
public:
    PeriodicIntegral() = default;

    /// The rate is the sum of cosines[k] cos(k cycles angle).
    PeriodicIntegral(const std::vector<T>& cosines, int cycles) : mean_(cosines[0]) {
        for (int k = 1; k < length(cosines); ++k) sines_.push_back(at(cosines, k) / T(k * cycles));
    }

    [[nodiscard]] const T& mean() const { return mean_; }

    /// The sine series, for turn = e^(i cycles angle), by Clenshaw's recurrence.
    [[nodiscard]] T oscillation(const Complex<T>& turn) const {
        const T twice = turn.re + turn.re;
        T current(0);
        T previous(0);
        for (auto term = sines_.rbegin(); term != sines_.rend(); ++term)
            previous = std::exchange(current, T(twice * current + (*term - previous)));
        return current * turn.im;
    }

private:
    T mean_ = T(0);
    std::vector<T> sines_;
};

} // namespace pnmodes::detail
