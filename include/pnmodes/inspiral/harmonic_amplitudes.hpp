// The amplitudes of a signal's harmonics along an inspiral, as Chebyshev series in v.
#pragma once

#include <span>
#include <vector>

#include "../math/chebyshev.hpp"

namespace pnmodes::detail {

/// A signal has two real channels, each a sum over m of A_m cos(m phase) + B_m sin(m phase). For each m from 1 on,
/// this holds four functions: A and B of the first channel, and then of the second. A last function, the memory, is
/// added to the first channel as it is.
template <class T>
class HarmonicAmplitudes {
public:
    /// amplitudes(v, out) writes them all. `tolerance` is relative to the largest of them.
    template <class Amplitudes>
    HarmonicAmplitudes(const char* function, const T& v_min, const T& v_max, int harmonics,
                       const Amplitudes& amplitudes, const T& tolerance)
        : count_(4 * harmonics + 1), tolerance_(tolerance) {
        const auto accurate = [&](const Panel<T>& panel) {
            const T limit = allowance(panel);
            bool all = true;
            for (int i = 0; i < count_; ++i) all = all && panel.tail(i) <= limit;
            return all;
        };
        ChebyshevFitter<T, T>(terms_for(tolerance), count_)
            .cover_geometrically(
                function, v_min, std::max(v_min, v_max),
                [&](const Panel<T>&, const T& v, std::span<T> out) { amplitudes(v, out); }, accurate,
                [&](Panel<T> panel) { panels_.push_back(std::move(panel)); });
    }

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] int harmonics() const { return count_ / 4; }
    [[nodiscard]] const T& tolerance() const { return tolerance_; }

    [[nodiscard]] T operator()(const T& v, int function) const { return panel_at(panels_, v).value(function, v); }

    void operator()(const T& v, std::span<T> out) const {
        panel_at(panels_, v).write_values(v, out.first(static_cast<std::size_t>(count_)));
    }

    /// A series in powers of x, without the terms that an allowance does not need.
    static std::vector<T> trimmed(std::vector<T> series, const T& allowance) {
        for (T dropped(0); !series.empty() && (dropped += abs(series.back())) <= allowance;) series.pop_back();
        return in_powers(std::move(series));
    }

    /// The error that each may have, on a panel whose first functions they are.
    [[nodiscard]] T allowance(const Panel<T>& panel) const {
        T peak(0);
        for (int i = 0; i < count_; ++i) peak = std::max(peak, panel.peak(i));
        return peak * std::max(T(tolerance_ / T(16)), T(T(16) * epsilon<T>()));
    }

private:
    int count_;
    T tolerance_;
    std::vector<Panel<T>> panels_;
};

} // namespace pnmodes::detail
