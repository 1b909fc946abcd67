// The polarizations of a bound orbit from one direction, as a sum over its spherical harmonics.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "../orbits/geodesic/geodesic.hpp"
#include "../teukolsky/generic/harmonic_index.hpp"
#include "projection.hpp"

namespace pnmodes {

/// The polarizations of an eccentric or inclined orbit from one direction, as a sum over a list of its spherical
/// harmonics. Each harmonic counts with its mirror image (l, -m, -k, -n). A list of spheroidal harmonics would give a
/// wrong waveform.
template <class T>
class GenericWaveform {
    using W = detail::Wide<typename detail::Supported<T>::type>;

public:
    /// Takes a list such as GenericTeukolsky::harmonics gives, and a direction whose theta is measured from the hole's
    /// axis. It throws argument_error if a harmonic is listed twice, or with its mirror image.
    GenericWaveform(const std::vector<HarmonicAmplitude<T>>& harmonics,
                    const Direction<std::type_identity_t<T>>& direction) {
        using namespace detail;
        const W theta = checked_finite(name, "theta", direction.theta);
        const W phi = checked_finite(name, "phi", direction.phi);
        std::map<Mode, Complex<W>> seen; // -2Y_lm
        const auto Y = [&](int l, int m) -> const Complex<W>& {
            if (!seen.contains({l, m}))
                seen.emplace(Mode{l, m}, azimuthal_harmonic(m, phi) * polar_harmonic(-2, l, m, theta));
            return seen.at({l, m});
        };
        std::map<std::array<int, 3>, std::array<Complex<W>, 2>> sums;
        std::set<HarmonicIndex> counted;
        for (const auto& [index, omega, amplitude] : harmonics) {
            checked_mode(name, index.l, index.m);
            if (!counted.insert(std::max(index, mirrored(index))).second) {
                refuse_conflict(name, "modes",
                                {"(l, m, k, n) = (", index.l, ", ", index.m, ", ", index.k, ", ", index.n,
                                 ") is listed twice, or with its mirror image, which counts anyway"});
            }
            const Complex<W> A(W(checked_finite(name, "amplitude", T(amplitude.real()))),
                               W(checked_finite(name, "amplitude", T(amplitude.imag()))));
            auto& [direct, mirror] =
                sums.try_emplace({index.m, index.k, index.n}, std::array{Complex<W>(0), Complex<W>(0)}).first->second;
            direct += A * Y(index.l, index.m);
            mirror += mirrored(index, A) * Y(index.l, -index.m);
        }
        for (const auto& [counts, sum] : sums) terms_.push_back({counts, sum[0], sum[1]});
    }

    /// r h+ / mu and r hx / mu at the three phases, which are Geodesic::frequencies() times the retarded time.
    Polarizations<T> operator()(const Angles<T>& phases) const {
        using namespace detail;
        precision_.check(name);
        const W radial = checked_finite(name, "phase_r", phases.r);
        const W polar = checked_finite(name, "phase_theta", phases.theta);
        const W azimuthal = checked_finite(name, "phase", phases.phi);
        const std::array turns{cis(azimuthal), cis(polar), cis(radial)};
        Complex<W> h(0); // h+ - i hx
        for (const auto& [counts, direct, mirror] : terms_) {
            Complex<W> turn(1);
            for (std::size_t i = 0; i < 3; ++i)
                turn = turn * power(counts[i] < 0 ? conj(turns[i]) : turns[i], magnitude(counts[i]));
            h += working(direct) * conj(turn) + working(mirror) * turn;
        }
        return {static_cast<T>(h.re), static_cast<T>(W(-h.im))};
    }

private:
    static constexpr const char* name = "GenericWaveform";

    /// All the l of one (m, k, n).
    struct Term {
        std::array<int, 3> counts;
        detail::Complex<W> direct, mirror;
    };

    std::vector<Term> terms_;
    detail::Precision<T> precision_;
};

} // namespace pnmodes
