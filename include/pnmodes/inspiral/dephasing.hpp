// How far the phase of a mode drifts between two models of one inspiral (Section VII).
#pragma once

#include <type_traits>

#include "trajectory.hpp"

namespace pnmodes {

namespace detail {

/// arg h_lm of one model less that of another, each at its own v and at phase 0.
template <class A, class B, class T>
T relative_angle(const A& model, const T& v, const B& reference, const T& reference_v, Mode mode) {
    const Complex<T> ours = from_std(model.mode(mode.l, mode.m, v, T(0)));
    const Complex<T> theirs = from_std(reference.mode(mode.l, mode.m, reference_v, T(0)));
    if (ours == Complex<T>(0) || theirs == Complex<T>(0))
        fail("dephasing", {"(l, m) = (", mode.l, ", ", mode.m, ") is zero, and has no phase"});
    const Complex<T> ratio = ours / theirs;
    return atan2(ratio.im, ratio.re);
}

} // namespace detail

/// m times the orbital phase of `path`, less that of `reference`.
template <class T>
T dephasing(const Trajectory<T>& path, const Trajectory<T>& reference, int m, const std::type_identity_t<T>& time) {
    detail::check_same_spin("dephasing", path.spin(), reference.spin());
    detail::check_same_bodies("dephasing", path.bodies(), reference.bodies());
    return T(m) * (path(time).phase - reference(time).phase);
}

/// The same for the whole phase of h_lm, m phase - arg Z_lm, with each Z from its own model. The two arg Z are
/// taken to differ by less than pi.
template <Model A, Model B, class T = typename A::scalar_type>
T dephasing(const Trajectory<T>& path, const A& model, const Trajectory<T>& reference, const B& reference_model,
            Mode mode, const std::type_identity_t<T>& time) {
    using namespace detail;
    check_same_spin("dephasing", path.spin(), orbits_of("dephasing", model).spin());
    check_same_spin("dephasing", reference.spin(), orbits_of("dephasing", reference_model).spin());
    check_same_bodies("dephasing", path.bodies(), bodies_of("dephasing", model));
    check_same_bodies("dephasing", reference.bodies(), bodies_of("dephasing", reference_model));
    const T angle = relative_angle(model, path(time).v, reference_model, reference(time).v, mode);
    return dephasing(path, reference, mode.m, time) - angle;
}

} // namespace pnmodes
