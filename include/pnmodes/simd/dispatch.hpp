// The choice of vector instructions, made at run time. Each job is compiled for every instruction set.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <string_view>
#include <type_traits>

#include "../support/error.hpp"

namespace pnmodes {

/// The vector instructions for which the kernels are compiled.
enum class InstructionSet {
    baseline, ///< What every processor of the kind has: SSE2 on x86-64, and NEON on aarch64.
    avx2,     ///< AVX2 with FMA, on x86-64.
    avx512    ///< AVX-512 with its DQ and VL extensions, on x86-64.
};

namespace detail {

inline InstructionSet widest_instruction_set() {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                                __builtin_cpu_supports("avx512vl");
        return has_avx512 ? InstructionSet::avx512 : InstructionSet::avx2;
    }
#endif
    return InstructionSet::baseline;
}

inline InstructionSet choose_instruction_set(const char* request) {
    constexpr std::array names{"baseline", "avx2", "avx512"};
    const InstructionSet widest = widest_instruction_set();
    if (request == nullptr || *request == '\0') return widest;
    for (int set = 0; set <= static_cast<int>(widest); ++set) {
        if (std::string_view(request) == at(names, set)) return static_cast<InstructionSet>(set);
    }
    refuse("instruction_set", "PNMODES_INSTRUCTION_SET", request,
           {"of this processor: baseline", widest >= InstructionSet::avx2 ? ", avx2" : "",
            widest >= InstructionSet::avx512 ? ", avx512" : ""});
}

} // namespace detail

/// The instructions in use: the widest that the processor has, unless the environment's PNMODES_INSTRUCTION_SET
/// names another. That is read once.
inline InstructionSet instruction_set() {
    static const InstructionSet chosen = detail::choose_instruction_set(std::getenv("PNMODES_INSTRUCTION_SET"));
    return chosen;
}

namespace detail {

template <std::size_t bytes>
using RegisterBytes = std::integral_constant<std::size_t, bytes>;

template <class Job>
[[gnu::flatten]] auto run_on_baseline(const Job& job) {
    return job(RegisterBytes<16>());
}

#ifdef __x86_64__
template <class Job>
[[gnu::flatten, gnu::target("avx2,fma")]] auto run_on_avx2(const Job& job) {
    return job(RegisterBytes<32>());
}

template <class Job>
[[gnu::flatten, gnu::target("avx2,fma,avx512f,avx512dq,avx512vl")]] auto run_on_avx512(const Job& job) {
    return job(RegisterBytes<64>());
}
#endif

/// Returns job(the size of a register). Only what is inlined into the job gets the wider instructions, and Clang
/// inlines no more than it is told to: hence always_inline on all that works on lanes.
/// A job that gains nothing from registers above 32 bytes says so, and is compiled once less.
template <std::size_t most_bytes = 64, class Job>
auto vectorized(const Job& job) {
    [[maybe_unused]] const InstructionSet set = instruction_set();
#ifdef __x86_64__
    if constexpr (most_bytes >= 64) {
        if (set == InstructionSet::avx512) return run_on_avx512(job);
    }
    if (set != InstructionSet::baseline) return run_on_avx2(job);
#endif
    return run_on_baseline(job);
}

} // namespace detail

} // namespace pnmodes
