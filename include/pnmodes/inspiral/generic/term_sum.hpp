// The two channels of a signal in time, in units of M: term by term at any times, and by ToneBlock on a uniform grid.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "signal_parts.hpp"
#include "term_lanes.hpp"
#include "tone_block.hpp"

namespace pnmodes::detail {

class TermSum {
public:
    explicit TermSum(const GenericSignalParts& parts)
        : path_(parts.path), terms_(parts.terms), end_(parts.path.end().time) {}

    /// Calls write(i, first, second) for the time(i) of each i < count.
    template <class Times, class Writer>
    void sample(std::size_t count, Times time, Writer write) const {
        TermLanes lanes;
        sum_directly(lanes, count, time, write);
    }

    /// The same for the times (first + i) step. The blocks lie at fixed places, so a sample does not depend on which
    /// others are asked for.
    template <class Writer>
    void sample_grid(double step, std::uint64_t first, std::size_t count, Writer write) const {
        Workspace space;
        for (std::uint64_t next = first; next < first + count;) {
            poll_interrupt();
            const auto start_of = [&](const ToneBlock& each) { return next - next % each.size(); };
            const auto longest = std::ranges::find_if(
                blocks(), [&](const ToneBlock& each) { return sum_block(space, each, step, start_of(each)); });
            const bool is_summed = longest != blocks().end();
            const ToneBlock& block = is_summed ? *longest : blocks().back();
            const std::uint64_t start = start_of(block);
            const std::uint64_t last = std::min(first + count, start + block.size());
            for (; is_summed && next < last; ++next)
                write(next - first, space.samples[next - start].re, space.samples[next - start].im);
            sum_directly(
                space.lanes, last - next, [&](std::size_t i) { return time_of(next + i, step); },
                [&](std::size_t i, double x, double y) { write(next + i - first, x, y); });
            next = last;
        }
    }

private:
    using Eight = TermLanes::Eight;

    struct Workspace {
        TermLanes lanes;
        std::vector<Eight> bins;
        std::vector<Complex<double>> samples;
    };

    static const std::array<ToneBlock, 3>& blocks() {
        static const std::array all{ToneBlock(1024), ToneBlock(256), ToneBlock(64)};
        return all;
    }

    [[nodiscard]] double time_of(std::uint64_t sample, double step) const {
        return std::min(static_cast<double>(sample) * step, end_);
    }

    [[nodiscard]] Instant instant_at(double time) const {
        const PathPoint point = point_at(path_, time);
        return {point.segment, point.u(), smooth_phases(path_, point)};
    }

    template <class Times, class Writer>
    void sum_directly(TermLanes& lanes, std::size_t count, Times time, Writer write) const {
        for (std::size_t first = 0, size = 0; first < count; first += size) {
            if (first % 256 < pack_width) poll_interrupt();
            std::array<Instant, pack_width> instants{};
            instants.fill(instant_at(time(first)));
            const TermPanel& panel = terms_->panel_at(instants[0].u);
            for (size = 1; size < pack_width && first + size < count; ++size) {
                instants[size] = instant_at(time(first + size));
                if (&terms_->panel_at(instants[size].u) != &panel) break;
            }
            Eight sum{};
            lanes.for_each(panel, instants,
                           [&]<class Z>(std::size_t, const Z& lagging, const Z& leading)
                               __attribute__((always_inline)) { add_to(sum, lagging + leading); });
            for (std::size_t i = 0; i < size; ++i) write(first + i, sum.re.numbers[i], sum.im.numbers[i]);
        }
    }

    /// Whether no two series join between two instants, and u runs slowly, which it does not next to the separatrix.
    [[nodiscard]] bool is_smooth(const TermPanel& panel, const Instant& from, const Instant& to) const {
        const auto is_held = [&](const Instant& instant) { return panel.coordinate(instant.u) == 1; };
        return from.segment == to.segment && &terms_->panel_at(to.u) == &panel && is_held(from) == is_held(to) &&
               std::abs(to.u - from.u) <= 0.1 * std::min(1.0, std::abs(panel.end - panel.start));
    }

    /// Whether the tones are steady enough in this block. If so, it leaves their sum in the workspace.
    bool sum_block(Workspace& space, const ToneBlock& block, double step, std::uint64_t start) const {
        if (static_cast<double>(start + block.size() - 1) * step > end_) return false;
        std::array<Instant, ToneBlock::node_count> instants{};
        std::ranges::transform(block.nodes(), instants.begin(),
                               [&](std::size_t node) { return instant_at(time_of(start + node, step)); });
        const Instant& from = instants.front();
        const Instant& to = instants.back();
        const TermPanel& panel = terms_->panel_at(from.u);
        if (!is_smooth(panel, from, to)) return false;

        const auto intervals = static_cast<double>(block.size() - 1);
        const Angles<double> chord{(to.phases.r - from.phases.r) / intervals,
                                   (to.phases.theta - from.phases.theta) / intervals,
                                   (to.phases.phi - from.phases.phi) / intervals};
        const auto middle = static_cast<double>(block.nodes()[pack_width]);
        const auto bend = [&](double Angles<double>::* phase) {
            return std::abs(instants[pack_width].phases.*phase - from.phases.*phase - middle * chord.*phase);
        };
        using A = Angles<double>;
        if (panel.reach.of({bend(&A::r), bend(&A::theta), bend(&A::phi)}) > ToneBlock::most_bend) return false;

        const double to_turns = static_cast<double>(block.size()) / (2 * std::numbers::pi);
        space.samples.assign(block.size(), Complex<double>(0));
        for (std::size_t half = 0; half < 2; ++half) {
            space.bins.assign(block.size(), Eight{});
            const auto take = [&]<class Z>(std::size_t row, const Z& lagging, const Z& leading)
                                  __attribute__((always_inline)) {
                                      const long turns = std::lrint(panel.counts[row].of(chord) * to_turns);
                                      add_to(space.bins[block.place(-turns)], lagging);
                                      add_to(space.bins[block.place(turns)], leading);
                                  };
            space.lanes.for_each(panel, std::span(instants).subspan(half * pack_width).first<pack_width>(), take);
            block.add(half, space.bins, space.samples);
        }
        return true;
    }

    template <class X>
    [[gnu::always_inline]] static void add_to(Eight& sum, const Complex<X>& term) {
        store(fetch_complex<X>(sum) + term, sum);
    }

    GenericTrajectory path_;
    std::shared_ptr<const Terms> terms_;
    double end_;
};

} // namespace pnmodes::detail
