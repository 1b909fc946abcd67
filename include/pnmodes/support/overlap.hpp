// Inputs that stay as they are while a call writes its outputs.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace pnmodes::detail {

/// Whether two arrays share any memory.
template <class A, class B>
bool overlap(std::span<A> a, std::span<B> b) {
    const std::less<const void*> before;
    return before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size());
}

/// The caller's own array, or a copy if it overlaps an output.
template <class X>
class StableInput {
public:
    template <class... Y>
    explicit StableInput(std::span<const X> input, std::span<Y>... outputs) : given_(input) {
        if ((overlap(input, outputs) || ...)) copy_.assign(input.begin(), input.end());
    }

    [[nodiscard]] std::span<const X> values() const { return copy_.empty() ? given_ : std::span<const X>(copy_); }

private:
    std::span<const X> given_;
    std::vector<X> copy_;
};

} // namespace pnmodes::detail
