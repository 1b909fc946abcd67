#include <pnmodes/batch.hpp>
#include <pnmodes/tabulated.hpp>

#include "../support/catch.hpp"

using namespace pnmodes;

namespace {

template <class T>
struct Inputs {
    /// The arrays start one element into their storage, so they are not aligned.
    Inputs(std::size_t count, double reach) : storage(4 * count + 1) {
        const std::span<T> all = std::span(storage).subspan(1);
        v = all.first(count);
        phase = all.subspan(count, count);
        plus = all.subspan(2 * count, count);
        cross = all.last(count);
        Seeded random(5);
        for (T& x : v) x = static_cast<T>(random.real(0.05, 0.45));
        for (T& x : phase) x = static_cast<T>(random.real(-reach, reach));
    }
    std::vector<T> storage;
    std::span<T> v, phase, plus, cross;
};

template <class Wave, class T>
void check_polarizations(const Wave& wave, const Inputs<T>& in) {
    evaluate(wave, in.v, in.phase, in.plus, in.cross);
    for (std::size_t i = 0; i < in.v.size(); ++i) {
        const auto [plus, cross] = wave(in.v[i], in.phase[i]);
        CHECK(relative_error(std::complex(in.plus[i], in.cross[i]), std::complex(plus, cross)) <
              24 * std::numeric_limits<T>::epsilon());
    }
}

template <class M, class T>
void check_modes(const M& model, const Inputs<T>& in) {
    std::vector<std::complex<T>> out(in.v.size() * model.size());
    evaluate(model, in.v, in.phase, out);
    Worst worst;
    for (std::size_t i = 0; i < out.size(); ++i) {
        const auto [l, m] = model.mode_list()[i % model.size()];
        worst.add(relative_error(out[i], model.mode(l, m, in.v[i / model.size()], in.phase[i / model.size()])) / l);
    }
    CHECK(worst.value() < 8 * std::numeric_limits<T>::epsilon());
}

} // namespace

TEMPLATE_TEST_CASE("a batch equals the scalar path at any length, alignment and phase", "[batch]", float, double) {
    using T = TestType;
    const Factorized<T> model({.l_max = 8});
    const Waveform summed(Taylor<T>(), {.theta = T(0.7), .phi = T(0.3)});
    const ExpandedWaveform<T> expanded({.theta = T(0.7), .phi = T(0.3)});
    for (const std::size_t count : {0U, 1U, 7U, 64U, 131U}) {
        for (const double reach : {3.0, 2e4, 1e9, 1e15}) {
            CAPTURE(count, reach);
            const Inputs<T> in(count, reach);
            check_polarizations(summed, in);
            check_polarizations(expanded, in);
            check_modes(model, in);
        }
    }
}

TEMPLATE_TEST_CASE("the functions of lanes equal the standard library's", "[batch]", float, double) {
    using T = TestType;
    using X = detail::SampleLanes<T, 16>;
    Seeded random(11);
    Worst worst;
    for (int i = 0; i < 20000; ++i) {
        const auto x = static_cast<T>(i == 0 ? 1 : std::pow(i % 2 == 0 ? 2.0 : 1e30, random.real(-1, 1)));
        worst.add(relative_error(detail::log(X(x)).numbers()[0], std::log(static_cast<long double>(x))));
        worst.add(relative_error(detail::inverse_sqrt(X(x)).numbers()[1], 1 / std::sqrt(static_cast<long double>(x))));
    }
    CHECK(worst.value() < 2 * std::numeric_limits<T>::epsilon());
}

TEST_CASE("the instruction set is the widest, or the one that is asked for", "[batch]") {
    CHECK(detail::choose_instruction_set(nullptr) == detail::widest_instruction_set());
    CHECK(detail::choose_instruction_set("baseline") == InstructionSet::baseline);
    CHECK_REFUSED("PNMODES_INSTRUCTION_SET = sse9 is outside", detail::choose_instruction_set("sse9"));
}

TEST_CASE("a batch takes a high order, and a type without vectors", "[batch]") {
    check_modes(Factorized<double>({.order = pn(22), .l_max = 5}, Tabulated{}), Inputs<double>(50, 1e6));
    check_polarizations(ExpandedWaveform<long double>({.theta = 1}), Inputs<long double>(5, 10));
}

TEMPLATE_TEST_CASE("a batch takes spin, gaps in the list of modes, and a high l", "[batch]", float, double) {
    using T = TestType;
    const Inputs<T> in(40, 10);
    for (T& v : in.v) v = T(0.4) + v / 4; // so that no mode underflows
    const std::vector<Mode> modes{{2, 1},   {3, 1},   {5, 1},   {6, 1},   {4, 4},  {22, 21},
                                  {23, 21}, {24, 21}, {25, 21}, {24, 24}, {25, 24}};
    check_modes(Factorized<T>({.l_max = 25, .modes = modes}), in);
    check_modes(Factorized<T>({.l_max = 8, .spin = T(0.9)}), in);
    for (T& v : in.v) v /= 2; // short of the zeros of the Taylor series
    check_modes(Taylor<T>({.l_max = 12, .spin = T(-0.1)}), in);
}

TEST_CASE("a batch names the index of a bad sample, and writes nothing", "[batch]") {
    const Inputs<double> in(100, 1);
    const ExpandedWaveform<double> wave({.theta = 0.7});
    std::vector<std::complex<double>> out(199);
    CHECK_FAILS(std::invalid_argument, "cross has 99", evaluate(wave, in.v, in.phase, in.plus, in.cross.first(99)));
    CHECK_FAILS(std::invalid_argument, "phase has 3", evaluate(wave, in.v, in.phase.first(3), in.plus, in.cross));
    CHECK_FAILS(std::invalid_argument, "must have 200",
                evaluate(Factorized<double>({.l_max = 2}), in.v, in.phase, out));
    in.phase[98] = std::nan("");
    CHECK_REFUSED("phase = nan is outside the valid range of finite numbers, at index 98",
                  evaluate(wave, in.v, in.phase, in.plus, in.cross));
    in.phase[98] = 0;
    for (const double bad : {0.6, 0.0, std::nan("")}) {
        in.v[77] = bad;
        CHECK_REFUSED("0.57735, at index 77", evaluate(wave, in.v, in.phase, in.plus, in.cross));
    }
    CHECK(in.plus[0] == 0);
}

TEMPLATE_TEST_CASE("the outputs of a batch may overlap its inputs", "[batch]", double, long double) {
    using T = TestType;
    const Taylor<T> model({.order = pn(1), .l_max = 2});
    const Waveform wave(model, {.theta = 1}, {.memory = true});
    constexpr std::size_t count = 40;
    Worst worst;
    std::vector<T> given(6 * count);
    Seeded random(7);
    for (T& x : given) x = static_cast<T>(random.real(0.1, 0.4));
    const std::size_t v = count;
    const std::size_t phase = 4 * count;
    for (const std::size_t first : {std::size_t{1}, count - 1, count, count + 1, 2 * count - 1}) {
        for (const auto& [plus, cross] : {std::pair(first, first + 3 * count), std::pair(first + 3 * count, first)}) {
            std::vector<T> shared = given;
            const auto part = [&](std::size_t offset) { return std::span(shared).subspan(offset, count); };
            evaluate(wave, part(v), part(phase), part(plus), part(cross));
            for (std::size_t i = 0; i < count; ++i) {
                const auto h = wave(given[v + i], given[phase + i]);
                worst.add(
                    relative_error(std::complex(shared[plus + i], shared[cross + i]), std::complex(h.plus, h.cross)));
            }
        }
    }

    std::vector<std::complex<T>> out(count * model.size());
    const std::span<T> parts(reinterpret_cast<T*>(out.data()), 2 * count);
    std::copy_n(given.begin(), parts.size(), parts.begin());
    evaluate(model, parts.first(count), parts.last(count), out);
    for (std::size_t i = 0; i < out.size(); ++i) {
        const auto [l, m] = model.mode_list()[i % model.size()];
        worst.add(relative_error(out[i], model.mode(l, m, given[i / model.size()], given[count + i / model.size()])));
    }
    CHECK(worst.value() < 24 * std::numeric_limits<T>::epsilon());
}
