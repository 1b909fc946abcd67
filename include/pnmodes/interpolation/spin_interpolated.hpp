// A family of models over an interval of spins, from which the model at any one spin is taken at once.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "interpolated.hpp"
#include "spin_file.hpp"
#include "spin_fit.hpp"

namespace pnmodes {

/// The options of a SpinInterpolated family. The two spins and v_min must be given.
struct SpinInterpolatedOptions {
    double spin_min = 0; ///< The least spin, above -1.
    double spin_max = 0; ///< The greatest spin, between spin_min and 1.
    double v_min = 0;    ///< Each model runs from here to its own ISCO. It is at least 0.001, and outside every ISCO.
    double tolerance = 1e-9; ///< The relative error of each mode and each flux, from 1e-12 to 0.01.
    bool memory = false;     ///< Whether the models can give their Memory.
    int threads = 0;         ///< How many threads build it, up to 1024; 0 is one for each core.
    /// Called with the steps done and the steps known so far, from one thread at a time.
    std::function<void(std::size_t, std::size_t)> progress = {};
};

/// A family of test-mass models, interpolated in v and in the spin. Call it with a spin to get that model, without
/// solving anything. Copies share their numbers, which never change.
class SpinInterpolated {
public:
    /// The ranges, the tolerance, the memory and the threads.
    using Options = SpinInterpolatedOptions;

    /// Samples the models family(spin), which are in double, until the series meet the tolerance. Both `family` and its
    /// models are called from several threads. It throws argument_error for an option out of its range, and for models
    /// whose orbits are not Kerr's.
    template <class Family>
        requires Model<std::invoke_result_t<const Family&, double>>
    SpinInterpolated(const Family& family, const Options& options) {
        using namespace detail;
        const Orbits<double> slowest(name, options.spin_min);
        if (!(checked_spin(name, options.spin_max) > options.spin_min))
            refuse(name, "spin_max", options.spin_max, {options.spin_min, " < spin_max < 1"});
        if (const double isco = slowest.isco().v; !(options.v_min >= 1e-3 && options.v_min < isco))
            refuse(name, "v_min", options.v_min,
                   {"0.001 <= v_min < ", isco, ", outside the ISCO of spin ", options.spin_min});
        if (!(options.tolerance >= 1e-12 && options.tolerance <= 1e-2))
            refuse(name, "tolerance", options.tolerance, {"1e-12 <= tolerance <= 0.01"});
        Workers workers(name, options.threads, options.progress);

        const auto first = family(options.spin_min);
        if (!dynamics_of(name, first).is_kerr())
            refuse_conflict(name, "model",
                            {"it is made for a test mass in Kerr; other models have Interpolated, in v alone"});
        SpinTable table{{checked_mode_list(name, first), has_horizon_flux(first)},
                        options.spin_min,
                        options.v_min,
                        options.tolerance,
                        terms_for(options.tolerance) + 2,
                        0,
                        {}};
        if (options.memory)
            table.layout.weighted_fluxes = table.memory_modes = length(memory_at(first, options.v_min, 1e-2));
        SpinFitter<Family>(family, table, workers).cover(options.spin_max);
        table_ = std::make_shared<const SpinTable>(std::move(table));
    }

    /// The least spin that it takes.
    [[nodiscard]] double spin_min() const { return table_->spin_min; }

    /// The greatest spin that it takes.
    [[nodiscard]] double spin_max() const { return table_->bands.back().end; }

    /// The least v of each model. The greatest is that of the model's own ISCO.
    [[nodiscard]] double v_min() const { return table_->v_min; }

    /// The relative error of each mode and each flux, as it was asked for.
    [[nodiscard]] double tolerance() const { return table_->tolerance; }

    /// Whether its models can give their Memory.
    [[nodiscard]] bool has_memory() const { return table_->memory_modes > 0; }

    /// The modes of each model, all with m > 0.
    [[nodiscard]] std::span<const Mode> mode_list() const { return table_->layout.modes; }

    /// The model at one spin, from spin_min() to spin_max(). In any scalar type it is as accurate as the tolerance, and
    /// an autodiff spin gives derivatives in the spin.
    template <Scalar T>
    Interpolated<T> operator()(const T& spin) const {
        using namespace detail;
        if (!(spin >= T(spin_min()) && spin <= T(spin_max())))
            refuse(name, "spin", spin, {spin_min(), " <= spin <= ", spin_max(), " of this interpolant"});
        const SpinTable::Band& band = panel_at(table_->bands, spin);
        const double start = &band == table_->bands.data() ? spin_min() : (&band - 1)->end;
        const Panel<T> spins{T(spin_coordinate(start)), T(spin_coordinate(band.end)), {}, {}};
        const std::vector<T> basis = chebyshev_basis(spins.coordinate(spin_coordinate(spin)), table_->terms);

        const Coverage<T> coverage(Orbits<T>(name, spin));
        const KerrDynamics<T> dynamics(spin);
        const T isco = dynamics.last_velocity();
        Interpolated<T> model(table_->layout, coverage.with_range(T(v_min()), isco), dynamics, T(v_min()), isco);
        T reached(v_min());
        for (const SpinTable::Cell& cell : band.cells) {
            Panel<T> panel{reached, velocity_at_share(cell.end, v_min(), isco), {}, {}};
            const std::vector<T> terms = summed_in_spin(cell.coefficients, basis);
            panel.series.reserve(terms.size() / basis.size());
            for (auto first = terms.begin(); first != terms.end(); first += table_->terms)
                panel.series.emplace_back(first, first + table_->terms);
            reached = panel.end;
            model.keep(std::move(panel));
        }
        model.initial_memory_ = summed_in_spin(band.memory, basis);
        return model;
    }

    /// Writes the family to a binary stream, in the format that docs/interpolation.md describes.
    void save(std::ostream& stream) const { detail::write_spin_table(stream, *table_); }

    /// Reads a family from a binary stream, to its end. It throws file_error unless the stream holds just what save()
    /// wrote.
    static SpinInterpolated load(std::istream& stream) {
        return SpinInterpolated(detail::SpinTableReader(stream).read());
    }

private:
    static constexpr const char* name = "SpinInterpolated";

    explicit SpinInterpolated(detail::SpinTable table)
        : table_(std::make_shared<const detail::SpinTable>(std::move(table))) {}

    template <class T>
    static std::vector<T> summed_in_spin(const std::vector<double>& coefficients, const std::vector<T>& basis) {
        std::vector<T> sums(coefficients.size() / basis.size(), T(0));
        constexpr std::size_t together = 16; // sums that are taken side by side need not wait for each other
        for (std::size_t first = 0; first < sums.size(); first += together) {
            const std::size_t end = std::min(first + together, sums.size());
            for (std::size_t k = 0; k < basis.size(); ++k) {
                for (std::size_t i = first; i < end; ++i) sums[i] += basis[k] * coefficients[i * basis.size() + k];
            }
        }
        return sums;
    }

    std::shared_ptr<const detail::SpinTable> table_;
};

} // namespace pnmodes
