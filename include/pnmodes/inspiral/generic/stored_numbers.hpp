// Reads the flat list of numbers in which a solved inspiral is stored.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "../../support/error.hpp"

namespace pnmodes::detail {

class StoredNumbers {
public:
    /// The first number is the version.
    StoredNumbers(const char* function, std::span<const double> numbers, int version)
        : name_(function), rest_(numbers) {
        if (const double found = real(); found != version)
            refuse(function, "version", found, {"version = ", version, "; these numbers need a later pnmodes"});
    }

    double real() {
        require(!rest_.empty() && is_finite(rest_[0]));
        const double first = rest_[0];
        rest_ = rest_.subspan(1);
        return first;
    }

    int whole(int least, int most) {
        const double number = real();
        require(number >= least && number <= most && number == std::floor(number));
        return static_cast<int>(number);
    }

    /// Of things that take a number each, or more.
    std::size_t count(int least) {
        return static_cast<std::size_t>(whole(least, static_cast<int>(std::min<std::size_t>(rest_.size(), 1U << 30U))));
    }

    void require(bool holds) const {
        if (!holds)
            refuse_conflict(name_, "numbers", {"the stored numbers are cut short, altered, or of another kind"});
    }

    void finish() const { require(rest_.empty()); }

private:
    const char* name_;
    std::span<const double> rest_;
};

} // namespace pnmodes::detail
