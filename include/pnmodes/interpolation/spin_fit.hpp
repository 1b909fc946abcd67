// Fits a SpinTable to a family of models, halving the bands and the cells until each is accurate.
#pragma once

#include <optional>
#include <type_traits>
#include <vector>

#include "../support/parallel.hpp"
#include "spin_table.hpp"

namespace pnmodes::detail {

template <class Family>
class SpinFitter {
    using M = std::invoke_result_t<const Family&, double>;
    using Values = std::vector<double>;

public:
    SpinFitter(const Family& family, SpinTable& table, Workers& workers)
        : family_(family), table_(table), workers_(workers), fitter_(table.terms, table.layout.functions()) {}

    void cover(double spin_max) {
        std::vector<double> ends{spin_max};
        for (double start = table_.spin_min; !ends.empty();) {
            if (auto band = fit_band(start, ends.back())) {
                start = ends.back();
                ends.pop_back();
                table_.bands.push_back(std::move(*band));
            } else {
                ends.push_back(spin_at((spin_coordinate(start) + spin_coordinate(ends.back())) / 2));
            }
            if (ends.size() > max_halvings || length(table_.bands) > SpinTable::parts_limit) give_up("spin", start);
        }
    }

private:
    static constexpr const char* name = "SpinInterpolated";
    static constexpr std::size_t max_halvings = 14;

    static double spin_at(double coordinate) { return 1 + power(coordinate, 3); }

    [[noreturn]] static void give_up(const char* variable, double value) {
        fail<accuracy_error>(name, {"the tolerance cannot be met near ", variable, " = ", value,
                                    ", where the models are not smooth to that level"});
    }

    /// Nothing, if the band is too wide. The cell next to the ISCO comes first, since it is the likeliest to show that.
    std::optional<SpinTable::Band> fit_band(double start, double end) {
        build_models(start, end);
        SpinTable::Band band{end, {}, {}};
        const double ratio = iscos_[0] / table_.v_min;
        const int count = 1 + static_cast<int>(std::log(ratio) / std::log(1.5));
        Values starts;
        for (int i = 0; i < count; ++i) starts.push_back((std::pow(ratio, 1.0 * i / count) - 1) / (ratio - 1));
        workers_.expect(starts.size() * nodes());
        for (double last = 1; !starts.empty();) {
            const std::vector<Panel<double>> panels = fit_in_v(starts.back(), last);
            if (!std::ranges::all_of(
                    panels, [&](const auto& panel) { return table_.layout.is_accurate(panel, table_.tolerance); })) {
                if (last - starts.back() < 1e-5 || length(band.cells) > SpinTable::parts_limit / 2)
                    give_up("v", panels[0].end);
                starts.push_back((starts.back() + last) / 2);
                workers_.expect(2 * nodes());
                continue;
            }
            if (!is_accurate_in_spin(panels)) return {};
            band.cells.insert(band.cells.begin(), {last, coefficients(panels)});
            last = starts.back();
            starts.pop_back();
        }
        if (table_.memory_modes > 0 && !fit_memory(band)) return {};
        return band;
    }

    [[nodiscard]] std::size_t nodes() const { return models_.size() * models_.size(); }

    void build_models(double start, double end) {
        models_.clear();
        iscos_.clear();
        for (int j = 0; j < table_.terms; ++j) {
            const double spin = spin_at(fitter_.node(spin_coordinate(start), spin_coordinate(end), j));
            const M& model = models_.emplace_back(family_(spin));
            const Orbits<double> orbits = orbits_of(name, model);
            if (orbits.spin() != spin)
                fail(name, {"the family gave a model of spin ", orbits.spin(), " for spin ", spin});
            if (!dynamics_of(name, model).is_kerr())
                fail(name, {"the models must have Kerr's dynamics, since each is kept up to Kerr's ISCO"});
            if (checked_mode_list(name, model) != table_.layout.modes ||
                has_horizon_flux(model) != table_.layout.has_horizon_flux)
                fail(name, {"the model of spin ", spin, " has other modes or fluxes than the first"});
            iscos_.push_back(orbits.isco().v);
        }
    }

    /// One panel for each spin.
    std::vector<Panel<double>> fit_in_v(double start, double end) {
        const std::size_t n = models_.size();
        const auto edge = [&](double share, std::size_t i) {
            return velocity_at_share(share, table_.v_min, iscos_[i]);
        };
        std::vector<Values> samples(nodes(), Values(static_cast<std::size_t>(table_.layout.functions())));
        workers_.run(nodes(), [&](std::size_t k) {
            const std::size_t i = k / n;
            const double v = fitter_.node(edge(start, i), edge(end, i), static_cast<int>(k % n));
            table_.layout.sample(models_[i], v, edge(end, i), true, table_.tolerance, std::span(samples[k]));
            if (!std::ranges::all_of(samples[k], is_finite<double>)) fail(name, {"the model is not finite at v = ", v});
        });
        std::vector<Panel<double>> panels;
        for (std::size_t i = 0, k = 0; i < n; ++i) {
            panels.push_back(fitter_.fit(edge(start, i), edge(end, i), [&](const auto&, double, std::span<double> out) {
                std::ranges::copy(samples[k++], out.begin());
            }));
        }
        return panels;
    }

    /// Across the spins, from the k-th value or term of each function.
    [[nodiscard]] Panel<double> across(const std::vector<Panel<double>>& panels,
                                       std::vector<Values> Panel<double>::* member, int k) const {
        std::size_t i = 0;
        return fitter_.fit(-1, 1, [&](const auto&, double, std::span<double> out) {
            std::ranges::transform(panels[i++].*member, out.begin(),
                                   [&](const Values& function) { return at(function, k); });
        });
    }

    [[nodiscard]] bool is_accurate_in_spin(const std::vector<Panel<double>>& panels) const {
        bool all = true;
        for (int k = 0; k < table_.terms; ++k)
            all = all && table_.layout.is_accurate(across(panels, &Panel<double>::values, k), table_.tolerance);
        return all;
    }

    [[nodiscard]] Values coefficients(const std::vector<Panel<double>>& panels) const {
        const int n = table_.terms;
        Values all(static_cast<std::size_t>(table_.layout.functions()) * nodes());
        for (int k = 0; k < n; ++k) {
            const Panel<double> in_spin = across(panels, &Panel<double>::series, k);
            for (int i = 0; i < length(in_spin.series); ++i)
                std::ranges::copy(at(in_spin.series, i), &at(all, (i * n + k) * n));
        }
        return all;
    }

    bool fit_memory(SpinTable::Band& band) {
        std::vector<Values> by_spin(models_.size());
        workers_.expect(models_.size());
        workers_.run(models_.size(),
                     [&](std::size_t i) { by_spin[i] = memory_at(models_[i], table_.v_min, table_.tolerance); });
        std::size_t i = 0;
        const Panel<double> panel = ChebyshevFitter<double>(table_.terms, table_.memory_modes)
                                        .fit(-1, 1, [&](const auto&, double, std::span<double> out) {
                                            std::ranges::copy(by_spin[i++], out.begin());
                                        });
        for (int k = 0; k < table_.memory_modes; ++k) {
            if (!(panel.tail(k) <= table_.tolerance / 4 * panel.peak(0))) return false;
            band.memory.insert(band.memory.end(), at(panel.series, k).begin(), at(panel.series, k).end());
        }
        return true;
    }

    const Family& family_;
    SpinTable& table_;
    Workers& workers_;
    ChebyshevFitter<double> fitter_;
    std::vector<M> models_; // at the nodes of the band in hand
    Values iscos_;
};

} // namespace pnmodes::detail
