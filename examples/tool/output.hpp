// Standard output, or a file that gets its name only once it is whole.
#pragma once

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <fcntl.h>
#include <filesystem>
#include <fmt/format.h>
#include <string>
#include <string_view>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>
#include <utility>

#include "progress.hpp"

namespace tool {

/// The file that a fatal signal must remove.
inline std::atomic<const char*> unfinished_file = nullptr;

inline void remove_unfinished_file_on_signals() {
    const auto handler = [](int number) {
        if (const char* path = unfinished_file.load()) unlink(path);
        std::signal(number, SIG_DFL);
        std::raise(number);
    };
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
        if (std::signal(number, handler) == SIG_IGN) std::signal(number, SIG_IGN); // as under nohup
    }
}

class Output {
public:
    Output() = default;

    /// An empty path or "-" means standard output. A device or a pipe cannot be renamed into place, and is written
    /// directly. A link is followed, and a file that is replaced keeps its permissions.
    explicit Output(const std::string& path) {
        if (path.empty() || path == "-") return;
        name_ = path;
        struct stat old{};
        const bool exists = stat(path.c_str(), &old) == 0;
        check(exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT);
        if (exists && !S_ISREG(old.st_mode)) {
            file_ = std::fopen(path.c_str(), "wb");
        } else {
            target_ = path;
            while (is_symlink(target_)) target_ = target_.parent_path() / read_symlink(target_);
            partial_ = fmt::format("{}.{}.part", target_.string(), getpid());
            unfinished_file = partial_.c_str();
            remove_unfinished_file_on_signals();
            const int descriptor =
                open(partial_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, exists ? 0600 : 0666);
            if (descriptor >= 0 && exists) {
                [[maybe_unused]] const int if_allowed = fchown(descriptor, old.st_uid, old.st_gid);
                fchmod(descriptor, old.st_mode & 0777U);
            }
            file_ = descriptor < 0 ? nullptr : fdopen(descriptor, "wb");
            if (file_ == nullptr) unfinished_file = nullptr;
        }
        check(file_ != nullptr);
    }

    Output(const Output&) = delete;
    Output& operator=(const Output&) = delete;

    ~Output() {
        if (file_ != nullptr && file_ != stdout) std::fclose(file_);
        if (partial_.empty()) return;
        if (!finished_) std::remove(partial_.c_str());
        unfinished_file = nullptr;
    }

    void write(const void* data, std::size_t size) {
        if (file_ == stdout && isatty(STDOUT_FILENO) != 0) status_line().stop();
        check(std::fwrite(data, 1, size, file_) == size);
    }

    void write(std::string_view text) { write(text.data(), text.size()); }

    void finish() {
        check((file_ == stdout ? std::fflush(file_) : std::fclose(std::exchange(file_, nullptr))) == 0);
        if (!partial_.empty()) check(std::rename(partial_.c_str(), target_.c_str()) == 0);
        finished_ = true;
    }

private:
    void check(bool succeeded) const {
        if (!succeeded) throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
    }

    std::string name_ = "to standard output";
    std::filesystem::path target_;
    std::string partial_;
    std::FILE* file_ = stdout;
    bool finished_ = false;
};

inline void print(std::string_view text) {
    Output output;
    output.write(text);
    output.finish();
}

} // namespace tool
