// Standard output, or a file that gets its name only once it is whole.
#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fmt/format.h>
#include <string>
#include <string_view>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace tool {

class Output {
public:
    Output() = default;

    /// An empty path means standard output. A device or a pipe cannot be renamed into place, and is written directly.
    explicit Output(const std::string& path) {
        namespace fs = std::filesystem;
        if (path.empty()) return;
        name_ = path;
        if (!fs::exists(path) || fs::is_regular_file(path)) {
            target_ = fs::weakly_canonical(path);
            partial_ = fmt::format("{}.{}.part", target_, getpid());
        }
        file_ = std::fopen(partial_.empty() ? path.c_str() : partial_.c_str(), "wb");
        check(file_ != nullptr);
    }

    Output(const Output&) = delete;
    Output& operator=(const Output&) = delete;

    ~Output() {
        if (file_ != nullptr && file_ != stdout) std::fclose(file_);
        if (!partial_.empty()) std::remove(partial_.c_str());
    }

    void write(const void* data, std::size_t size) { check(std::fwrite(data, 1, size, file_) == size); }
    void write(std::string_view text) { write(text.data(), text.size()); }

    void finish() {
        check((file_ == stdout ? std::fflush(file_) : std::fclose(std::exchange(file_, nullptr))) == 0);
        if (!partial_.empty()) check(std::rename(partial_.c_str(), target_.c_str()) == 0);
        partial_.clear();
    }

private:
    void check(bool succeeded) const {
        if (!succeeded) throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
    }

    std::string name_ = "to standard output";
    std::string target_;
    std::string partial_;
    std::FILE* file_ = stdout;
};

inline void print(std::string_view text) {
    Output output;
    output.write(text);
    output.finish();
}

} // namespace tool
