// Standard error: messages, and on a terminal a line that shows that long work goes on.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <fmt/format.h>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <unistd.h>

namespace tool {

/// A thread of its own draws the line, so work that cannot count its steps still shows its time.
class StatusLine {
public:
    StatusLine() {
        if (isatty(STDERR_FILENO) != 0) drawer_ = std::thread([this] { draw(); });
    }

    StatusLine(const StatusLine&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;
    ~StatusLine() { stop(); }

    void report(const char* label, std::size_t done, std::size_t total) {
        constexpr std::size_t width = 30;
        const std::scoped_lock lock(mutex_);
        bar_ = done >= total
                   ? ""
                   : fmt::format("{} [{:{}}] {}/{}", label, std::string(width * done / total, '#'), width, done, total);
    }

    /// Prints whole lines, which stay.
    void say(std::string_view lines) {
        const std::scoped_lock lock(mutex_);
        erase();
        fmt::print(stderr, "{}", lines);
    }

    /// For good, before the result goes to the same terminal.
    void stop() {
        if (!drawer_.joinable()) return;
        {
            const std::scoped_lock lock(mutex_);
            stopped_ = true;
        }
        wake_.notify_one();
        drawer_.join();
        erase();
    }

private:
    void draw() {
        using namespace std::chrono;
        const auto start = steady_clock::now();
        std::unique_lock lock(mutex_);
        while (!wake_.wait_for(lock, 100ms, [this] { return stopped_; })) {
            const auto elapsed = steady_clock::now() - start;
            if (elapsed < (bar_.empty() ? 1500ms : 500ms)) continue;
            std::fputs(fmt::format("\r{} {} s\x1b[K", bar_.empty() ? "working" : bar_, elapsed / 1s).c_str(), stderr);
            visible_ = true;
        }
    }

    void erase() {
        if (visible_) std::fputs("\r\x1b[K", stderr);
        visible_ = false;
    }

    std::mutex mutex_;
    std::condition_variable wake_;
    std::string bar_;
    bool visible_ = false;
    bool stopped_ = false;
    std::thread drawer_;
};

inline StatusLine& status_line() {
    static StatusLine line;
    return line;
}

/// A function of the steps done and the steps in all.
inline auto progress_bar(const char* label) {
    return [label](std::size_t done, std::size_t total) { status_line().report(label, done, total); };
}

} // namespace tool
