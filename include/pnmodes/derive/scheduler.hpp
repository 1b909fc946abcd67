// Runs the derivations of many modes on several threads, and remembers what it has derived.
#pragma once

#include <map>
#include <memory>
#include <tuple>
#include <vector>

#include "../pn/coefficients.hpp"
#include "../support/parallel.hpp"
#include "../support/shared_map.hpp"
#include "options.hpp"
#include "quantities.hpp"

namespace pnmodes::detail {

template <class Algebra>
class Scheduler {
    using Amplitude = LogAmplitude<Algebra>;

public:
    using Result = std::shared_ptr<const typename Algebra::Result>;

    explicit Scheduler(DerivationOptions options, Algebra algebra = {})
        : options_(std::move(options)), algebra_(std::move(algebra)) {
        static_cast<void>(make_workers()); // checks the options
    }

    [[nodiscard]] const Algebra& algebra() const { return algebra_; }

    /// The quantity_series of each request.
    std::vector<Result> derive(Quantity quantity, const std::vector<Request>& requests,
                               Logarithms logarithms = Logarithms::compact) {
        std::vector<Result> results(requests.size());
        for_each_amplitude(quantity == Quantity::horizon_flux ? Wave::absorbed : Wave::radiated, requests,
                           [&](std::size_t i, const Amplitude& amplitude) {
                               const auto [mode, last_power] = requests[i];
                               const std::tuple key(quantity, mode, last_power, logarithms);
                               results[i] = series_.find(key);
                               if (results[i]) return;
                               auto series = quantity_series(algebra_, quantity, mode, amplitude);
                               if constexpr (Algebra::is_exact) series = with_explicit_lnv(series, mode.m, logarithms);
                               results[i] = series_.store(key, std::move(series));
                           });
        return results;
    }

    /// Calls visit(index, amplitude) for each request, on any thread. Radiated modes are spherical.
    template <class Visitor>
    void for_each_amplitude(Wave wave, const std::vector<Request>& requests, Visitor visit) {
        const Amplitudes known = amplitudes_.copy();
        const std::vector<std::vector<Request>> groups = missing(known, wave, requests);
        std::vector<Amplitudes> found(groups.size());
        Workers workers = make_workers();
        workers.expect(groups.size() + requests.size());
        in_parallel(workers, groups.size(), [&](std::size_t i) { found[i] = solve(wave, groups[i]); });
        Amplitudes all;
        for (Amplitudes& group : found) all.merge(group);
        all.insert(known.begin(), known.end());
        amplitudes_.replace(all);

        in_parallel(workers, requests.size(), [&](std::size_t i) {
            const auto& [mode, last_power] = requests[i];
            const Amplitude& own = *all.at({wave, mode});
            if (wave == Wave::absorbed) return visit(i, Amplitude{own.logarithm.truncated(last_power + 1), own.weight});
            const auto logarithm_of = [&](Mode part) -> const auto& { return all.at({wave, part})->logarithm; };
            auto spherical = spherical_.find({mode, last_power});
            if (!spherical)
                spherical =
                    spherical_.store({mode, last_power}, {spherical_logarithm(algebra_, requests[i], logarithm_of)});
            return visit(i, *spherical);
        });
    }

private:
    using AmplitudeMap = SharedMap<std::tuple<Wave, Mode>, Amplitude>;
    using Amplitudes = typename AmplitudeMap::Entries;

    /// The spheroidal modes that are not yet known well enough, in groups that share a Multipole, the hardest first.
    [[nodiscard]] std::vector<std::vector<Request>> missing(const Amplitudes& known, Wave wave,
                                                            const std::vector<Request>& requests) const {
        std::map<Mode, int> last_powers;
        for (const Request& request : requests) {
            for (const auto& [mode, last_power] :
                 wave == Wave::radiated && algebra_.has_spin() ? spheroidal_parts(request) : std::vector{request}) {
                const auto entry = known.find({wave, mode});
                if (entry == known.end() || entry->second->logarithm.order() <= last_power)
                    last_powers[mode] = std::max({last_powers[mode], last_power, 6});
            }
        }
        const bool shared = Algebra::is_exact && !algebra_.has_spin();
        std::vector<std::vector<Request>> groups;
        for (const auto& [mode, last_power] : last_powers) {
            if (!shared || groups.empty() || groups.back()[0].mode.l != mode.l) groups.emplace_back();
            groups.back().push_back({mode, last_power});
        }
        return groups;
    }

    [[nodiscard]] Amplitudes solve(Wave wave, const std::vector<Request>& group) const {
        int last_power = 0;
        std::vector<Mode> modes;
        for (const Request& request : group) {
            last_power = std::max(last_power, request.last_power);
            modes.push_back(request.mode);
        }
        std::vector<Amplitude> amplitudes = multipole_amplitudes(algebra_, modes, wave, last_power);
        Amplitudes found;
        for (std::size_t i = 0; i < modes.size(); ++i)
            found[{wave, modes[i]}] = std::make_shared<const Amplitude>(std::move(amplitudes[i]));
        return found;
    }

    [[nodiscard]] Workers make_workers() const { return {"Derivation", options_.threads, options_.progress}; }

    template <class Task>
    void in_parallel(Workers& workers, std::size_t count, Task task) const {
        workers.run(count, [&](std::size_t i) {
            const BigFloatBits bits(algebra_.bits());
            task(i);
        });
    }

    DerivationOptions options_;
    Algebra algebra_;
    AmplitudeMap amplitudes_;
    SharedMap<std::tuple<Mode, int>, Amplitude> spherical_;
    SharedMap<std::tuple<Quantity, Mode, int, Logarithms>, typename Algebra::Result> series_;
};

} // namespace pnmodes::detail
