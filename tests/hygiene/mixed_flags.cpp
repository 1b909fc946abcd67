// Compiled twice into one program, once with plain flags and once for a newer processor. Both halves instantiate the
// same templates, and each uses the model that the other built.
#include <cstdlib>
#include <pnmodes/batch.hpp>

using namespace pnmodes;

Factorized<double> newer_model();
bool newer_agrees(const Taylor<double>& model);

template <class M>
bool batch_agrees(const M& model) {
    const std::vector<double> v(67, 0.3);
    std::vector<std::complex<double>> batch(v.size() * model.size());
    std::vector<std::complex<double>> single(model.size());
    evaluate(model, v, v, batch);
    model.modes(0.3, 0.3, single);
    const std::complex<double> want = model.mode(3, 3, 0.3, 0.3);
    return abs(batch.back() - want) < 1e-15 && abs(single.back() - want) < 1e-15;
}

#ifdef NEWER_PROCESSOR
Factorized<double> newer_model() { return Factorized<double>({.l_max = 3}); }
bool newer_agrees(const Taylor<double>& model) { return batch_agrees(model); }
#else
int main() {
    if (detail::widest_instruction_set() == InstructionSet::baseline) return 77; // the other half cannot run here
    return batch_agrees(newer_model()) && newer_agrees(Taylor<double>({.l_max = 3})) ? EXIT_SUCCESS : EXIT_FAILURE;
}
#endif
