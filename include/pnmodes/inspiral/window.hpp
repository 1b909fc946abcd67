// The taper at the two ends of a signal.
#pragma once

#include <algorithm>

#include "../math/constants.hpp"
#include "../support/error.hpp"

namespace pnmodes::detail {

/// A Tukey window, for times in units of M.
template <class T>
class Window {
public:
    Window(const char* function, const T& taper, const T& end, const T& unit)
        : taper_(checked_finite(function, "taper", taper) / unit), end_(end) {
        if (!(taper >= T(0) && T(2) * taper_ <= end * (T(1) + T(4) * epsilon<T>())))
            refuse(function, "taper", taper, {"0 <= taper <= ", T(end * unit / T(2)), ", half of the duration"});
    }

    [[nodiscard]] bool is_open() const { return !(taper_ > T(0)); }
    [[nodiscard]] bool is_one_at(const T& time) const { return is_open() || (time >= taper_ && end_ - time >= taper_); }

    T operator()(const T& time) const {
        if (is_one_at(time)) return T(1);
        return power(T(sin(T(working(half_pi_) * std::min(time, T(working(end_) - time)) / working(taper_)))), 2);
    }

private:
    T taper_, end_;
    T half_pi_ = pi<T>() / T(2);
};

} // namespace pnmodes::detail
