// The 5.5PN polarizations and their parts (Section VI), as free functions in the type of v.
#pragma once

#include <optional>
#include <type_traits>

#include "../pn/quantities.hpp"
#include "waveform.hpp"

namespace pnmodes {

/// The paper's zeta+ and zetax (Section VI). The 5.5PN Taylor modes m and -m without spin together add -v^2 zeta to the
/// polarizations in the direction (theta, phi).
template <class X, class T = detail::ScalarOf<X>>
Polarizations<T> zeta(int l, int m, const X& v, const std::type_identity_t<T>& phase,
                      const std::type_identity_t<T>& theta, const std::type_identity_t<T>& phi = T(0)) {
    using namespace detail;
    const Mode mode = checked_mode("zeta", l, m);
    const T speed = checked_velocity<T>("zeta", v);
    const auto weight = pair_weights<Wide<T>>(mode, checked_finite("zeta", "theta", theta));
    const Complex<T> turned = from_std(h(l, mode.m, speed, checked_finite("zeta", "phase", phase))) *
                              power(cis(checked_finite("zeta", "phi", phi)), mode.m) / T(-speed) / speed;
    return {T(static_cast<T>(weight.plus) * turned.re), T(static_cast<T>(weight.cross) * turned.im)};
}

/// r h+ / mu and r hx / mu at 5.5PN without spin, as the sum of the 84 Taylor modes. theta is the observer's angle from
/// the orbital angular momentum, and phi the azimuth, both in radians. For many samples from one direction, Waveform is
/// faster.
template <class X, class T = detail::ScalarOf<X>>
Polarizations<T> polarizations(const X& v, const std::type_identity_t<T>& phase, const std::type_identity_t<T>& theta,
                               const std::type_identity_t<T>& phi = T(0)) {
    using namespace detail;
    constexpr const char* name = "polarizations";
    const T speed = checked_velocity<T>(name, v);
    const T polar = checked_finite(name, "theta", theta);
    const Complex<T> rotation = checked_rotation(name, phase) * cis(checked_finite(name, "phi", phi));
    const Taylor<T>& model = paper_taylor<T>();
    if constexpr (std::floating_point<T>) { // loops seldom change theta, and its harmonics cost more than the modes
        thread_local T last_theta = 0;
        thread_local std::optional<Projection<T>> projection;
        if (!projection || polar != last_theta) projection.emplace(name, model.mode_list(), polar);
        last_theta = polar;
        return (*projection)(model, speed, rotation);
    } else {
        return Projection<T>(name, model.mode_list(), polar)(model, speed, rotation);
    }
}

} // namespace pnmodes
