// Runs independent tasks on several threads, and reports their progress.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "error.hpp"
#include "interrupt.hpp"

namespace pnmodes::detail {

class Workers {
public:
    using Report = std::function<void(std::size_t, std::size_t)>;

    /// 0 threads stands for one on each core.
    Workers(const char* function, int threads, Report report) : threads_(threads), report_(std::move(report)) {
        if (threads < 0 || threads > 1024) refuse(function, "threads", threads, {"0 <= threads <= 1024"});
        if (threads == 0) threads_ = std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
    }

    /// Adds to the steps in all.
    void expect(std::size_t steps) { total_ += steps; }

    /// Calls task(i) for each i < count. An exception, from a task or from the report, stops every thread.
    template <class Task>
    void run(std::size_t count, Task task) {
        std::atomic<std::size_t> next = 0;
        const auto work = [&, hook = InterruptScope::current()] {
            const InterruptScope inherited(hook);
            try {
                for (std::size_t i = next++; i < count; i = next++) {
                    task(i);
                    const std::scoped_lock lock(mutex_);
                    if (report_) report_(++done_, total_);
                }
            } catch (...) {
                next = count;
                throw;
            }
        };
        std::vector<std::future<void>> helpers; // each waits in its destructor, should work() throw
        for (std::size_t i = 1; i < std::min(count, static_cast<std::size_t>(threads_)); ++i)
            helpers.push_back(std::async(std::launch::async, work));
        work();
        for (auto& helper : helpers) {
            while (helper.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) poll_interrupt();
            helper.get();
        }
    }

private:
    int threads_;
    Report report_;
    std::size_t done_ = 0;
    std::size_t total_ = 0;
    std::mutex mutex_;
};

} // namespace pnmodes::detail
