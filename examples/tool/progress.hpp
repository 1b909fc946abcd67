// A progress bar on standard error, shown only on a terminal and only once the work has proved long.
#pragma once

#include <chrono>
#include <cstdio>
#include <fmt/format.h>
#include <string>
#include <unistd.h>

namespace tool {

class ProgressBar {
public:
    explicit ProgressBar(const char* label) : label_(label) {}

    void operator()(std::size_t done, std::size_t total) {
        const auto now = Clock::now();
        if (done >= total) {
            if (visible_) std::fputs("\r\x1b[K", stderr);
            visible_ = false;
        } else if (now >= next_ && isatty(STDERR_FILENO) != 0) {
            constexpr std::size_t width = 30;
            fmt::print(stderr, "\r{} [{:{}}] {}/{}", label_, std::string(width * done / total, '#'), width, done,
                       total);
            visible_ = true;
            next_ = now + std::chrono::milliseconds(100);
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    const char* label_;
    Clock::time_point next_ = Clock::now() + std::chrono::milliseconds(500);
    bool visible_ = false;
};

} // namespace tool
