// Complex functions of a Kerr model, at any spin and down to the ISCO, as Chebyshev series that are fitted where they
// are first needed. The cells are fixed beforehand, so no value depends on which were asked for earlier.
//
// The coordinates are y = artanh(a) and u = ln(v_isco / v). They move the singularities at |a| = 1 and v = 0 to
// infinity. The cells double in width away from the ISCO, beyond which lies the light ring.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <memory>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "../math/chebyshev.hpp"
#include "../model/any_model.hpp"
#include "../support/parallel.hpp"
#include "../support/shared_map.hpp"

namespace pnmodes::detail {

/// The models of one kind at the spins that were asked for, each built once.
class ModelsBySpin {
public:
    using Family = std::function<AnyModel<double>(double)>;

    explicit ModelsBySpin(Family family) : family_(std::move(family)) {}

    const AnyModel<double>& operator()(double spin) const {
        return built_.get(spin, [&] { return family_(spin); });
    }

private:
    Family family_;
    SharedMap<double, AnyModel<double>> built_;
};

class SpinCells {
public:
    using Values = std::span<std::complex<double>>;
    using Writer = std::function<void(const AnyModel<double>&, double v, Values)>;

    /// Each function starts with its own power of v. The tolerance is relative to each.
    SpinCells(Writer write, std::vector<int> leading_powers, double tolerance)
        : write_(std::move(write)), leading_powers_(std::move(leading_powers)), tolerance_(tolerance) {}

    /// The functions at one spin. Where there is no series, they come from the model itself.
    class Slice {
    public:
        Slice(const SpinCells& cells, const ModelsBySpin& models, double spin)
            : cells_(cells), models_(models), spin_(spin), isco_(KerrDynamics<double>(spin).last_velocity()) {}

        void operator()(double v, Values out) const {
            const double u = std::log(isco_ / v);
            if (u > -1e-12 && u < edge(columns) && std::abs(std::atanh(spin_)) < last_y) {
                const int column = std::max(std::ilogb(1 + u / first_width), 0);
                const auto& pieces = pieces_.get(column, [&] { return cells_.pieces_of(column, spin_, models_); });
                if (const Piece& piece = panel_at(pieces, u); !piece.terms.empty()) {
                    const double x = (2 * u - piece.start - piece.end) / (piece.end - piece.start);
                    write_sums(piece.terms, x, out);
                    for (std::size_t i = 0; i < out.size(); ++i) out[i] *= power(v / isco_, cells_.leading_powers_[i]);
                    return;
                }
            }
            cells_.write_(models_(spin_), v, out);
        }

    private:
        friend SpinCells;

        struct Piece {
            double start, end;                       // in u
            std::vector<std::complex<double>> terms; // by term in u, then by function
        };

        const SpinCells& cells_;
        const ModelsBySpin& models_;
        double spin_, isco_;
        SharedMap<int, std::vector<Piece>> pieces_;
    };

private:
    using Numbers = std::vector<std::complex<double>>;
    using Fitter = ChebyshevFitter<double>;

    static constexpr double band_width = 0.25; // in y
    static constexpr double last_y = 2.75;     // |a| < 0.9918; beyond, the exact flux takes too long
    static constexpr double first_width = 0.125;
    static constexpr int columns = 6; // they reach v = v_isco / 2600
    static constexpr int most_halvings = 4;

    static double edge(int column) { return first_width * (std::ldexp(1, column) - 1); }

    /// Spin 0 has cells of its own, with one term in y. Models without spin reach higher orders, and are common.
    struct Cell {
        double low_y, high_y, start, end;

        friend bool operator<(const Cell& a, const Cell& b) {
            return std::tie(a.low_y, a.high_y, a.start, a.end) < std::tie(b.low_y, b.high_y, b.start, b.end);
        }
    };

    enum class Verdict { accurate, too_wide_in_u, too_wide_in_y, not_finite };

    struct Fit {
        Verdict verdict;
        Numbers terms; // by term in y, then by term in u, then by function
    };

    /// out[i] = the sum over k of terms[k][i] T_k(x)
    static void write_sums(const Numbers& terms, double x, Values out) {
        const std::vector<double> basis = chebyshev_basis(x, length(terms) / length(out));
        std::ranges::fill(out, 0);
        for (std::size_t k = basis.size(); k-- > 0;) {
            const std::span row = std::span(terms).subspan(k * out.size(), out.size());
            for (std::size_t i = 0; i < out.size(); ++i) out[i] += basis[k] * row[i];
        }
    }

    /// The series in u of one column of cells, at one spin. A cell that is too wide is halved.
    [[nodiscard]] std::vector<Slice::Piece> pieces_of(int column, double spin, const ModelsBySpin& models) const {
        const double y = std::atanh(spin);
        const double low = band_width * std::floor(y / band_width);
        std::vector<std::pair<Cell, int>> waiting{
            {{low, spin == 0 ? low : low + band_width, edge(column), edge(column + 1)}, 0}};
        std::vector<Slice::Piece> pieces;
        while (!waiting.empty()) {
            const Cell cell = waiting.back().first;
            const int halvings = waiting.back().second;
            waiting.pop_back();
            const Fit& fit = fits_.get(cell, [&] { return fitted(cell, models); });
            const double middle_y = (cell.low_y + cell.high_y) / 2;
            const double middle_u = (cell.start + cell.end) / 2;
            if (fit.verdict == Verdict::accurate) {
                Numbers terms(leading_powers_.size() * static_cast<std::size_t>(in_u_.terms()));
                write_sums(fit.terms, spin == 0 ? 0 : (y - middle_y) / (cell.high_y - middle_y), terms);
                pieces.push_back({cell.start, cell.end, std::move(terms)});
            } else if (fit.verdict == Verdict::not_finite || halvings == most_halvings) {
                pieces.push_back({cell.start, cell.end, {}});
            } else if (fit.verdict == Verdict::too_wide_in_y) {
                Cell half = cell;
                (y < middle_y ? half.high_y : half.low_y) = middle_y;
                waiting.emplace_back(half, halvings + 1);
            } else {
                waiting.emplace_back(Cell{cell.low_y, cell.high_y, middle_u, cell.end}, halvings + 1);
                waiting.emplace_back(Cell{cell.low_y, cell.high_y, cell.start, middle_u}, halvings + 1);
            }
        }
        return pieces;
    }

    [[nodiscard]] Fit fitted(const Cell& cell, const ModelsBySpin& models) const {
        const Numbers values = sampled(cell, models);
        if (!std::ranges::all_of(values, [](std::complex<double> z) { return is_finite(size_of(z)); }))
            return {Verdict::not_finite, {}};
        const std::size_t functions = leading_powers_.size();
        const std::size_t row = functions * static_cast<std::size_t>(in_u_.terms());
        Numbers terms = values;
        transform(in_u_, functions, terms);
        if (terms.size() > row) transform(in_y_, row, terms);
        const Verdict verdict = judged(values, terms);
        return {verdict, verdict == Verdict::accurate ? std::move(terms) : Numbers()};
    }

    /// The functions over their leading powers at the nodes, in the order of the terms.
    [[nodiscard]] Numbers sampled(const Cell& cell, const ModelsBySpin& models) const {
        const std::size_t functions = leading_powers_.size();
        const int spins = cell.low_y == cell.high_y ? 1 : in_y_.terms();
        Numbers values(static_cast<std::size_t>(spins * in_u_.terms()) * functions);
        Workers("ModelCache", 0, {}).run(static_cast<std::size_t>(spins), [&](std::size_t j) {
            const AnyModel<double>& model = models(std::tanh(in_y_.node(cell.low_y, cell.high_y, static_cast<int>(j))));
            const double isco = model.dynamics().last_velocity();
            for (int k = 0; k < in_u_.terms(); ++k) {
                const std::size_t node = j * static_cast<std::size_t>(in_u_.terms()) + static_cast<std::size_t>(k);
                const Values out = std::span(values).subspan(node * functions, functions);
                const double v = isco * std::exp(-in_u_.node(cell.start, cell.end, k));
                write_(model, v, out);
                for (std::size_t i = 0; i < functions; ++i) out[i] /= power(v / isco, leading_powers_[i]);
            }
        });
        return values;
    }

    /// From values to terms, along the coordinate whose nodes lie `stride` apart.
    static void transform(const Fitter& fitter, std::size_t stride, Numbers& numbers) {
        const auto nodes = static_cast<std::size_t>(fitter.terms());
        std::vector<double> re(nodes);
        std::vector<double> im(nodes);
        for (std::size_t block = 0; block < numbers.size(); block += nodes * stride) {
            for (std::size_t first = block; first < block + stride; ++first) {
                for (std::size_t k = 0; k < nodes; ++k) {
                    re[k] = numbers[first + k * stride].real();
                    im[k] = numbers[first + k * stride].imag();
                }
                re = fitter.series_of(re);
                im = fitter.series_of(im);
                for (std::size_t k = 0; k < nodes; ++k) numbers[first + k * stride] = {re[k], im[k]};
            }
        }
    }

    static double size_of(std::complex<double> z) { return std::abs(z.real()) + std::abs(z.imag()); }

    /// The last two terms in each coordinate stand for the error. It is judged against a function's least size on the
    /// cell, unless that passes near zero.
    [[nodiscard]] Verdict judged(const Numbers& values, const Numbers& terms) const {
        const int functions = length(leading_powers_);
        const int nodes = length(values) / functions;
        const int spins = nodes / in_u_.terms();
        Verdict verdict = Verdict::accurate;
        for (int i = 0; i < functions; ++i) {
            double least = size_of(at(values, i));
            double peak = 0;
            double tail_in_u = 0;
            double tail_in_y = 0;
            for (int node = 0; node < nodes; ++node) {
                least = std::min(least, size_of(at(values, node * functions + i)));
                peak = std::max(peak, size_of(at(values, node * functions + i)));
                const double term = size_of(at(terms, node * functions + i));
                if (node % in_u_.terms() >= in_u_.terms() - 2) tail_in_u = std::max(tail_in_u, term);
                if (spins > 1 && node / in_u_.terms() >= spins - 2) tail_in_y = std::max(tail_in_y, term);
            }
            const double allowed = tolerance_ * std::max(least, peak / 16);
            if (tail_in_y > std::max(allowed, tail_in_u)) return Verdict::too_wide_in_y;
            if (tail_in_u > allowed) verdict = Verdict::too_wide_in_u;
        }
        return verdict;
    }

    Writer write_;
    std::vector<int> leading_powers_;
    double tolerance_;
    Fitter in_u_{18, 1}; // with so many terms, few cells must be halved for a tolerance of 1e-13
    Fitter in_y_{14, 1};
    SharedMap<Cell, Fit> fits_;
};

} // namespace pnmodes::detail
