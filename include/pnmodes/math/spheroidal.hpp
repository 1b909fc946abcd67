// Spin-weighted spheroidal harmonics, as sums of spherical ones (Hughes, gr-qc/9910091): S_lm = sum of b_j sY_jm.
// With c = a omega, the b_j are an eigenvector of the matrix
//   j (j + 1) + 2 s c cos(theta) - c^2 cos(theta)^2,
// which has five diagonals. Its eigenvalue is lambda + s (s + 1) + 2 m c - c^2.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <type_traits>
#include <vector>

#include "harmonics.hpp"

namespace pnmodes {

namespace detail {

template <class T>
struct Spheroidal {
    T shift;               // lambda less its value at c = 0
    T lambda_second_order; // and less its first order in c too
    int first;
    std::vector<T> coefficients; // from b_first on; even the least has its own digits

    [[nodiscard]] int last() const { return first + length(coefficients) - 1; }
    [[nodiscard]] T coefficient(int j) const { return j < first || j > last() ? T(0) : at(coefficients, j - first); }
};

/// The harmonics of one s, m and c.
template <class T>
class SpheroidalSolver {
public:
    SpheroidalSolver(int s, int m, const T& c) : s_(s), m_(m), lowest_(std::max(magnitude(s), magnitude(m))), c_(c) {}

    /// How far from l the b_j matter, to a caller for whom each step to a higher j gains up to `gain` j, or else 1.
    /// A step of one is of first order in c, and a step of two of second.
    [[nodiscard]] int reach(int l, double gain = 0) const {
        const double c = std::abs(static_cast<double>(c_));
        int k = 0;
        for (double bits = 0; bits < digits<T>() + 4;) {
            const double coupling = std::sqrt(cosine_coupling_squared<double>(s_, l + ++k, m_));
            const double gap = k * (2.0 * l + k + 1); // between the diagonal entries
            const double worth = l + k <= l_limit ? std::max(1.0, gain * (l + k)) : 1;
            bits -= std::log2(std::min(c * coupling * (2 * magnitude(s_) / gap + 1 / std::sqrt(gap)) * worth, 2.0) +
                              1e-300);
        }
        return k + 2 + 2 * derivative_order<T>();
    }

    /// Follows the eigenvector from c = 0, in stages that are short enough for Newton's method.
    [[nodiscard]] Spheroidal<T> solve(int l, int reach) {
        Spheroidal<T> S{T(0), T(0), std::max(lowest_, l - reach), {}};
        S.coefficients.resize(static_cast<std::size_t>(l + reach - S.first) + 1, T(0));
        at(S.coefficients, l - S.first) = T(1);
        if (is_zero(c_)) return S;
        while (lowest_ + length(cosine_) <= S.last() + 2) {
            const int j = lowest_ + length(cosine_);
            cosine_.push_back(
                {cosine_diagonal<T>(s_, j, m_), j == lowest_ ? T(0) : T(sqrt(cosine_coupling_squared<T>(s_, j, m_)))});
        }
        const double c = std::abs(static_cast<double>(c_));
        const double coupling = cosine_coupling_squared<double>(s_, l + 4, m_);
        const int stages =
            1 + static_cast<int>((1.5 * magnitude(s_) * c * std::sqrt(coupling) + 2 * c * c * coupling) / (l + 1));
        for (int stage = 1; stage <= stages; ++stage) {
            fill_matrix(l, S, stage == stages ? c_ : T(c_ * T(stage) / T(stages)));
            refine(l, S);
        }
        T square(0);
        for (const T& b : S.coefficients) square += b * b;
        const T scale = T(1) / sqrt(square);
        for (T& b : S.coefficients) b = b * scale;
        S.lambda_second_order = second_order(l, S) + c_ * c_;
        S.shift += c_ * (c_ - T(2 * m_));
        return S;
    }

private:
    struct Cosine {
        T diagonal;
        T below;
    };

    /// A row of a symmetric matrix, from its diagonal on, and of a right-hand side.
    struct Row {
        T diagonal, next, after_next, right;
    };

    /// The matrix less l (l + 1).
    void fill_matrix(int l, const Spheroidal<T>& S, const T& c) {
        const T linear = T(2 * s_) * c;
        const T square = c * c;
        matrix_.clear();
        for (int j = S.first; j <= S.last(); ++j) {
            const auto& [here, below] = at(cosine_, j - lowest_);
            const auto& [next, above] = at(cosine_, j + 1 - lowest_);
            matrix_.push_back(
                {T(T((j - l) * (j + l + 1)) + linear * here - square * (below * below + here * here + above * above)),
                 T(above * (linear - square * (here + next))), T(-square * above * at(cosine_, j + 2 - lowest_).below),
                 T(0)});
        }
    }

    /// The eigenvalue less its first order. Where that would cancel, it is read from row l of the matrix.
    [[nodiscard]] T second_order(int l, const Spheroidal<T>& S) const {
        const auto& [here, below] = at(cosine_, l - lowest_);
        if (abs(c_) > T(0.125)) return S.shift - T(2 * s_) * c_ * here;
        const T& above = at(cosine_, l + 1 - lowest_).below;
        const int i = l - S.first;
        T coupled = at(matrix_, i).next * S.coefficient(l + 1) + at(matrix_, i).after_next * S.coefficient(l + 2);
        if (i >= 1) coupled += at(matrix_, i - 1).next * S.coefficient(l - 1);
        if (i >= 2) coupled += at(matrix_, i - 2).after_next * S.coefficient(l - 2);
        return coupled / S.coefficient(l) - c_ * c_ * (below * below + here * here + above * above);
    }

    /// Takes the eigenvalue as Rayleigh's quotient, and writes the system for the change of the vector.
    void linearize(Spheroidal<T>& S) {
        const std::vector<T>& b = S.coefficients;
        system_ = matrix_;
        T top(0);
        T bottom(0);
        for (std::size_t i = 0; i < b.size(); ++i) {
            T& product = system_[i].right = matrix_[i].diagonal * b[i];
            if (i >= 1) product += matrix_[i - 1].next * b[i - 1];
            if (i >= 2) product += matrix_[i - 2].after_next * b[i - 2];
            if (i + 1 < b.size()) product += matrix_[i].next * b[i + 1];
            if (i + 2 < b.size()) product += matrix_[i].after_next * b[i + 2];
            top += product * b[i];
            bottom += b[i] * b[i];
        }
        S.shift = top / bottom;
        for (std::size_t i = 0; i < b.size(); ++i) {
            system_[i].diagonal -= S.shift;
            system_[i].right = S.shift * b[i] - system_[i].right;
        }
    }

    /// Solves the system with one unknown held at zero, into its right-hand side. Returns the number of negative
    /// pivots, which is that of the eigenvalues below this one.
    int eliminate(std::size_t held) {
        std::vector<Row>& rows = system_;
        const std::size_t size = rows.size();
        rows[held] = {T(1), T(0), T(0), T(0)};
        if (held >= 1) rows[held - 1].next = T(0);
        if (held >= 2) rows[held - 2].after_next = T(0);
        rows.resize(size + 2, {T(1), T(0), T(0), T(0)});
        int negative = 0;
        for (std::size_t i = 0; i < size; ++i) {
            const Row row = rows[i];
            const T inverse = T(1) / row.diagonal;
            negative += inverse < T(0) ? 1 : 0;
            rows[i] = {T(1), T(row.next * inverse), T(row.after_next * inverse), T(row.right * inverse)};
            rows[i + 1].diagonal -= rows[i].next * row.next;
            rows[i + 1].next -= rows[i].next * row.after_next;
            rows[i + 1].right -= rows[i].next * row.right;
            rows[i + 2].diagonal -= rows[i].after_next * row.after_next;
            rows[i + 2].right -= rows[i].after_next * row.right;
        }
        rows[size].right = rows[size + 1].right = T(0);
        for (std::size_t i = size; i-- > 0;)
            rows[i].right -= rows[i].next * rows[i + 1].right + rows[i].after_next * rows[i + 2].right;
        return negative;
    }

    void refine(int l, Spheroidal<T>& S) {
        std::vector<T>& b = S.coefficients;
        const auto largest =
            std::max_element(b.begin(), b.end(), [](const T& x, const T& y) { return abs(x) < abs(y); });
        const T negligible = epsilon<T>() * *largest * *largest / T(16);
        int settled = 0; // a step of the size of sqrt(epsilon) leaves an error of epsilon
        linearize(S);
        for (int iteration = 0; iteration < 40; ++iteration) {
            const int below = eliminate(static_cast<std::size_t>(largest - b.begin()));
            T change(0);
            for (std::size_t i = 0; i < b.size(); ++i) {
                b[i] += system_[i].right;
                change += system_[i].right * system_[i].right;
            }
            linearize(S);
            settled += change <= negligible ? 1 : 0;
            if (settled > derivative_order<T>() && below == l - S.first) return;
        }
        fail<accuracy_error>("SpheroidalHarmonic", {"(l, m) = (", l, ", ", m_, ") cannot be found at a omega = ", c_});
    }

    int s_;
    int m_;
    int lowest_;
    T c_;
    std::vector<Cosine> cosine_; // from j = lowest_ on
    std::vector<Row> matrix_;
    std::vector<Row> system_;
};

template <class T>
T checked_spheroidicity(const char* function, int l, const T& c) {
    const int most = std::max(l, 1);
    if (!(c >= T(-most) && c <= T(most))) refuse(function, "a omega", c, {"|a omega| <= ", most});
    return checked_finite(function, "a omega", c);
}

} // namespace detail

/// The spin-weighted spheroidal harmonic sS_lm, as a sum of the spherical ones sY_jm. It has unit norm on the sphere,
/// and goes continuously to sY_lm as a omega goes to 0.
template <class T>
class SpheroidalHarmonic {
    using W = detail::Wide<typename detail::Supported<T>::type>;

public:
    /// Solves for the harmonic. It needs |s| <= 2, |s|, |m| <= l <= l_limit and |a_omega| <= max(l, 1). A circular
    /// orbit has |a omega| < |m| / 2.
    SpheroidalHarmonic(int s, int l, int m, const T& a_omega) : s_(s), l_(l), m_(m) {
        using namespace detail;
        check_harmonic(name, s, l, m);
        if (magnitude(s) > 2) refuse(name, "s", s, {"|s| <= 2"});
        SpheroidalSolver<W> solver(s, m, checked_spheroidicity(name, l, a_omega));
        solution_ = solver.solve(l, solver.reach(l));
    }

    /// The separation constant of the radial Teukolsky equation, which is (l - s)(l + s + 1) at a omega = 0.
    [[nodiscard]] T lambda() const {
        precision_.check(name);
        return static_cast<T>(W(W((l_ - s_) * (l_ + s_ + 1)) + detail::working(solution_.shift)));
    }

    /// The coefficient of sY_jm in the harmonic. Its error is absolute, and it is 0 for a j so far from l that it does
    /// not count.
    [[nodiscard]] T coefficient(int j) const {
        precision_.check(name);
        return static_cast<T>(detail::working(solution_.coefficient(j)));
    }

    /// The highest j whose coefficient is kept.
    [[nodiscard]] int last_j() const { return solution_.last(); }

    /// The value sS_lm(theta, phi), with its factor e^(i m phi). The angles are in radians.
    std::complex<T> operator()(const T& theta, const T& phi = T(0)) const {
        using namespace detail;
        precision_.check(name);
        const W polar = checked_finite(name, "theta", theta);
        W sum(0);
        for (int j = solution_.last(); j >= solution_.first; --j)
            sum += working(at(solution_.coefficients, j - solution_.first)) * polar_harmonic(s_, j, m_, polar);
        return to_std<T>(azimuthal_harmonic<W>(m_, checked_finite(name, "phi", phi)) * sum);
    }

private:
    static constexpr const char* name = "SpheroidalHarmonic";

    int s_, l_, m_;
    detail::Spheroidal<W> solution_{};
    detail::Precision<T> precision_;
};

} // namespace pnmodes
