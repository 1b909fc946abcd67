// Runs the derivations of many modes on several threads, and remembers what it has derived.
#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <thread>
#include <tuple>
#include <vector>

#include "../models/source.hpp"
#include "quantities.hpp"

namespace pnmodes {

struct DerivationOptions {
    int threads = 0;          // 0 for one on each core
    bool horizon_flux = true; // whether a model built from this derives its horizon flux too
    /// Called with the steps done and the steps in all, from one thread at a time.
    std::function<void(std::size_t, std::size_t)> progress = {};
};

namespace detail {

template <class Key, class Value>
class SharedMap {
public:
    std::shared_ptr<const Value> find(const Key& key) const {
        const std::scoped_lock lock(mutex_);
        const auto entry = entries_.find(key);
        return entry == entries_.end() ? nullptr : entry->second;
    }
    std::shared_ptr<const Value> store(const Key& key, Value value) {
        auto entry = std::make_shared<const Value>(std::move(value));
        const std::scoped_lock lock(mutex_);
        return entries_[key] = entry;
    }

private:
    mutable std::mutex mutex_;
    std::map<Key, std::shared_ptr<const Value>> entries_;
};

template <class Q>
class Scheduler {
public:
    using Result = std::shared_ptr<const SymbolicSeries<Q>>;

    explicit Scheduler(DerivationOptions options) : options_(std::move(options)) {
        if (options_.threads < 0 || options_.threads > 1024)
            refuse("Derivation", "threads", options_.threads, {"0 <= threads <= 1024"});
        if (options_.threads == 0) options_.threads = larger(static_cast<int>(std::thread::hardware_concurrency()), 1);
    }

    [[nodiscard]] const DerivationOptions& options() const { return options_; }

    /// The quantity_series of each request: first what each l needs, and then each mode.
    std::vector<Result> derive(Quantity quantity, const List<Request>& requests, Logarithms logarithms) {
        const Wave wave = quantity == Quantity::horizon_flux ? Wave::absorbed : Wave::radiated;
        std::vector<Result> results(requests.size());
        std::vector<std::shared_ptr<const LogAmplitude<Q>>> amplitudes(requests.size());
        std::map<int, int> last_power_of_l;
        for (std::size_t i = 0; i < requests.size(); ++i) {
            const auto [mode, last_power] = requests[i];
            amplitudes[i] = amplitudes_.find({wave, mode});
            if (amplitudes[i] && amplitudes[i]->logarithm.order() > last_power) continue;
            amplitudes[i] = nullptr;
            last_power_of_l[mode.l] = larger(last_power_of_l[mode.l], larger(last_power, 6));
        }

        const std::vector<std::pair<int, int>> degrees(last_power_of_l.begin(), last_power_of_l.end());
        std::vector<std::unique_ptr<Multipole<Q>>> multipoles(l_limit + 1);
        Progress progress{0, degrees.size() + requests.size(), {}};
        in_parallel(degrees.size(), progress, [&](std::size_t i) {
            const auto [l, last_power] = degrees[i];
            at(multipoles, l) = std::make_unique<Multipole<Q>>(l, wave, last_power);
        });
        in_parallel(requests.size(), progress, [&](std::size_t i) {
            const auto [mode, last_power] = requests[i];
            if (!amplitudes[i])
                amplitudes[i] = amplitudes_.store({wave, mode}, at(multipoles, mode.l)->amplitude(mode.m));
            const std::tuple key(quantity, mode, last_power, logarithms);
            results[i] = series_.find(key);
            if (results[i]) return;
            const auto series = quantity_series(quantity, mode, *amplitudes[i], last_power);
            results[i] = series_.store(key, with_explicit_lnv(series, mode.m, logarithms));
        });
        return results;
    }

private:
    struct Progress {
        std::size_t done;
        std::size_t total;
        std::mutex mutex;
    };

    template <class Task>
    void in_parallel(std::size_t count, Progress& progress, Task task) const {
        std::atomic<std::size_t> next = 0;
        const auto work = [&] {
            for (std::size_t i = next++; i < count; i = next++) {
                task(i);
                const std::scoped_lock lock(progress.mutex);
                if (options_.progress) options_.progress(++progress.done, progress.total);
            }
        };
        std::vector<std::future<void>> helpers; // each waits in its destructor, should work() throw
        for (std::size_t i = 1; i < smaller(count, static_cast<std::size_t>(options_.threads)); ++i) {
            helpers.push_back(std::async(std::launch::async, work));
        }
        work();
        for (auto& helper : helpers) helper.get();
    }

    DerivationOptions options_;
    SharedMap<std::tuple<Wave, Mode>, LogAmplitude<Q>> amplitudes_;
    SharedMap<std::tuple<Quantity, Mode, int, Logarithms>, SymbolicSeries<Q>> series_;
};

} // namespace detail
} // namespace pnmodes
