// The time and the phase that pass as v moves across one panel of an inspiral.
#pragma once

#include <vector>

#include "../math/chebyshev.hpp"
#include "../math/roots.hpp"

namespace pnmodes::detail {

/// On a panel that runs backward, the time counts backward.
template <class T>
class TrajectorySegment {
public:
    /// `rates` holds the derivatives of the time and of the phase with respect to the share of the panel.
    TrajectorySegment(const T& start_v, const T& width, const Panel<T>& rates, const T& time, const T& phase)
        : start_v_(start_v), width_(width), start_time_(time), start_phase_(phase), rate_(rates.series[0]),
          mean_rate_(running_mean(rate_)), mean_phase_rate_(running_mean(rates.series[1])), end(time + elapsed(T(1))) {}

    // After a share of the panel, from 0 to 1:
    [[nodiscard]] T v(const T& share) const { return working(start_v_) + share * working(width_); }
    [[nodiscard]] T time(const T& share) const { return working(start_time_) + elapsed(share); }
    [[nodiscard]] T phase(const T& share) const {
        return working(start_phase_) + share * clenshaw(mean_phase_rate_, coordinate(share));
    }
    [[nodiscard]] T dt_dv(const T& share) const { return clenshaw(rate_, coordinate(share)) / working(width_); }

    [[nodiscard]] T share_of(const T& v) const { return (v - working(start_v_)) / working(width_); }

    [[nodiscard]] T share_at(const T& time) const {
        const T wanted = time - working(start_time_);
        const T most = T(1) - T(1024) * epsilon<T>(); // dt/dv vanishes at the ISCO
        const auto tangent = [&](const T& share) {
            return Tangent<T>{T(elapsed(share) - wanted), clenshaw(rate_, coordinate(std::min(share, most)))};
        };
        const T guess = std::min(T(wanted / (working(end) - working(start_time_))), T(1));
        return find_root(tangent, T(0), T(1), guess, T(T(2) * epsilon<T>() * wanted));
    }

private:
    static T coordinate(const T& share) { return T(2) * share - T(1); }

    [[nodiscard]] T elapsed(const T& share) const { return share * clenshaw(mean_rate_, coordinate(share)); }

    T start_v_, width_, start_time_, start_phase_;
    std::vector<T> rate_, mean_rate_, mean_phase_rate_;

public:
    T end; // in time
};

} // namespace pnmodes::detail
