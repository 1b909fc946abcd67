// Once a model or a waveform is built, evaluating it in double takes nothing from the heap.
#include <cstdlib>
#include <pnmodes/batch.hpp>

namespace {

std::size_t allocations = 0;

void* allocate(std::size_t size, std::size_t alignment) {
    ++allocations;
    return std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
}

} // namespace

void* operator new(std::size_t size) { return allocate(size, 16); }
void* operator new[](std::size_t size) { return allocate(size, 16); }
void* operator new(std::size_t size, std::align_val_t) { return allocate(size, 64); }
[[gnu::noinline]] void operator delete(void* pointer) noexcept { std::free(pointer); }
[[gnu::noinline]] void operator delete(void* pointer, std::size_t) noexcept { std::free(pointer); }
[[gnu::noinline]] void operator delete[](void* pointer) noexcept { std::free(pointer); }
[[gnu::noinline]] void operator delete[](void* pointer, std::size_t) noexcept { std::free(pointer); }
[[gnu::noinline]] void operator delete(void* pointer, std::align_val_t) noexcept { std::free(pointer); }
[[gnu::noinline]] void operator delete(void* pointer, std::size_t, std::align_val_t) noexcept { std::free(pointer); }

int main() {
    const pnmodes::Factorized<double> model;
    const pnmodes::ExpandedWaveform<double> wave({.theta = 1});
    const std::vector<double> v(37, 0.3);
    std::vector<double> plus(v.size());
    std::vector<double> cross(v.size());
    std::vector<std::complex<double>> out(v.size() * model.size());

    const std::size_t before = allocations;
    evaluate(wave, v, v, plus, cross);
    evaluate(model, v, v, out);
    model.modes(0.3, model.flux(0.3), std::span(out).first(model.size()));
    return before > 0 && allocations == before ? EXIT_SUCCESS : EXIT_FAILURE;
}
