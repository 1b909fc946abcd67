// The angular part of the memory. Since Y_l0 is a Legendre polynomial, the integral over the sphere that drives h_l0
// is the flux to infinity weighted by P_l(cos theta), and cos theta is a tridiagonal matrix on the modes of one m.
#pragma once

#include <span>
#include <vector>

#include "../math/harmonics.hpp"

namespace pnmodes::detail {

/// P_0(cos theta) to P_last(cos theta) times a vector of coefficients, by Bonnet's recurrence. cosine(j, k) is the
/// share of function j in cos(theta) times function k. Each result is right as far as the vector goes.
template <class X, class Cosine>
std::vector<std::vector<X>> legendre_products(const std::vector<X>& vector, int last, const Cosine& cosine) {
    std::vector<std::vector<X>> products{vector};
    for (int n = 0; n < last; ++n) {
        const std::vector<X>& current = products.back();
        const X rise = X(2 * n + 1) / X(n + 1);
        const X fall = X(n) / X(n + 1);
        std::vector<X> next(vector.size() + static_cast<std::size_t>(std::min(n + 1, last - n - 1)),
                            X(0)); // no more can come back
        for (int j = 0; j < length(next); ++j) {
            X& sum = at(next, j);
            for (int k = std::max(j - 1, 0); k <= j + 1 && k < length(current); ++k)
                sum += at(current, k) * cosine(j, k);
            sum = sum * rise;
            if (n > 0 && j < length(at(products, n - 1))) sum -= at(at(products, n - 1), j) * fall;
        }
        products.push_back(std::move(next));
    }
    return products;
}

/// The matrix of cos(theta) on the -2Y_jm of one m > 0, whose index 0 is the lowest j.
template <class T>
class CosineMatrix {
public:
    CosineMatrix(int m, int size) {
        for (int j = std::max(m, 2); length(diagonal_) < size; ++j) {
            diagonal_.push_back(cosine_diagonal<T>(-2, j, m));
            above_.push_back(sqrt(cosine_coupling_squared<T>(-2, j + 1, m)));
        }
    }

    const T& operator()(int j, int k) const { return at(j == k ? diagonal_ : above_, std::min(j, k)); }

private:
    std::vector<T> diagonal_, above_;
};

/// Adds to weighted[i] the flux of the modes m and -m, weighted by P_(2i+2)(cos theta). h has the h_jm from the lowest
/// j on. Modes up to j drive nothing beyond l = 2j, where the sum stays exactly as it is.
template <class T>
void add_weighted_fluxes(int m, const T& v, std::vector<Complex<T>> h, const T& pi, std::span<T> weighted) {
    while (!h.empty() && is_zero(h.back().re) && is_zero(h.back().im)) h.pop_back();
    if (h.empty()) return;
    const int last = 2 * std::min(length(weighted), std::max(m, 2) + length(h) - 1);
    const CosineMatrix<T> cosine(m, length(h) + last);
    const T factor = power(T(T(m) * power(v, 3)), 2) / (T(8) * pi);
    for (const auto member : {&Complex<T>::re, &Complex<T>::im}) {
        std::vector<T> part;
        part.reserve(h.size());
        for (const Complex<T>& mode : h) part.push_back(mode.*member);
        const auto products = legendre_products(part, last, cosine);
        for (int l = 2; l <= last; l += 2) {
            T sum(0);
            for (std::size_t j = 0; j < part.size(); ++j) sum += part[j] * at(products, l)[j];
            at(weighted, l / 2 - 1) += factor * sum;
        }
    }
}

/// dh_l0/dt over the weighted flux: 16 pi sqrt((l - 2)! / (l + 2)!) sqrt((2l + 1) / 4 pi).
template <class T>
T memory_normalization(int l, const T& pi) {
    return T(8) * sqrt(T(pi * T(2 * l + 1) / (T((l - 1) * l) * T((l + 1) * (l + 2)))));
}

} // namespace pnmodes::detail
