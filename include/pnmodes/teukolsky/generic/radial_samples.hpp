// A radial wave at many points. Each step of RadialWaves is a Taylor series, and gives all the points that it passes.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "../radial_waves.hpp"
#include "../rows.hpp"

namespace pnmodes::detail {

template <class T>
class RadialSamples {
    using W = Wide<T>;
    using Waves = typename RadialWaves<T>::Waves;

public:
    /// y and dy/dz
    struct Sample {
        Complex<Row<T>> value, slope;
    };

    /// The points rise, and the steps may go either way along them.
    explicit RadialSamples(std::span<const W> points)
        : points_(points), samples_(points.size()), steps_(points.size()) {}

    const Sample& operator[](std::size_t i) const { return samples_[i]; }

    void reserve_terms(int count) { terms_.resize(static_cast<std::size_t>(count)); }

    /// The same series, whose terms are kept as it is summed.
    template <class Series>
    [[nodiscard]] auto recording(const Series& series) {
        return Recording<Series>{series, *this};
    }

    /// After a step of h from z, where the waves were `before`.
    void passed(const Complex<W>& z, const Complex<W>& h, const Waves& before) {
        const W end = z.re + h.re;
        const auto first = std::lower_bound(points_.begin(), points_.end(), std::min(z.re, end));
        const auto last = std::upper_bound(first, points_.end(), std::max(z.re, end));
        if (first == last) return;
        Exponents& exponents = exponents_.emplace_back();
        for (int i = 0; i < radial_width<T>; ++i) {
            const RadialWave<T>& wave = at(before, i);
            at(exponents, i) = wave.exponent;
            set(terms_[0], i, wave.value);
            set(terms_[1], i, wave.slope * static_cast<T>(h.re));
        }
        const W inverse = W(1) / h.re;
        const auto over_h = static_cast<T>(inverse);
        on_rows<T>([&]<class X>(std::type_identity<X>) __attribute__((always_inline)) {
            for (auto point = first; point != last; ++point) {
                const auto i = static_cast<std::size_t>(point - points_.begin());
                const X share(static_cast<T>(W((*point - z.re) * inverse)));
                Complex<X> value = fetch_complex<X>(at(terms_, last_term_));
                Complex<X> slope(X(0), X(0));
                for (int n = last_term_ - 1; n >= 0; --n) {
                    slope = slope * share + value;
                    value = value * share + fetch_complex<X>(at(terms_, n));
                }
                store(value, samples_[i].value);
                store(slope * X(over_h), samples_[i].slope);
                steps_[i] = exponents_.size() - 1;
            }
        });
    }

    /// Once every point has been passed, this brings them all to the exponents of some waves.
    void rescale(const Waves& unit) {
        Exponents wanted{};
        for (int i = 0; i < radial_width<T>; ++i) at(wanted, i) = at(unit, i).exponent;
        for (std::size_t k = 0; k < samples_.size(); ++k) {
            const Exponents& own = exponents_[steps_[k]];
            for (int i = 0; own != wanted && i < radial_width<T>; ++i) {
                const T factor = Scaled<T>(Complex<T>(1), at(own, i)).value(at(wanted, i)).re;
                auto& [value, slope] = samples_[k];
                for (Row<T>* part : {&value.re, &value.im, &slope.re, &slope.im}) lane(*part, i) *= factor;
            }
        }
    }

private:
    using Exponents = std::array<int, radial_width<T>>;

    template <class Series>
    struct Recording {
        const Series& series;
        RadialSamples& samples;

        template <class X>
        [[gnu::always_inline]] Complex<X> operator()(int n, const Complex<X>& own, const Complex<X>& t1,
                                                     const Complex<X>& t2, const Complex<X>& t3) const {
            Complex<X> term = series(n, own, t1, t2, t3);
            store(term, at(samples.terms_, n));
            samples.last_term_ = n;
            return term;
        }
    };

    static void set(Complex<Row<T>>& row, int i, const Complex<T>& value) {
        lane(row.re, i) = value.re;
        lane(row.im, i) = value.im;
    }

    std::span<const W> points_;
    std::vector<Sample> samples_;
    std::vector<std::size_t> steps_;   // that gave each sample
    std::vector<Exponents> exponents_; // of each step
    std::vector<Complex<Row<T>>> terms_;
    int last_term_ = 0;
};

} // namespace pnmodes::detail
