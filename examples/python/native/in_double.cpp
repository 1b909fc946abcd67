// The functions and the models in double.
#include "models.hpp"

void native::bind_double(nb::module_& module) {
    nb::enum_<pnmodes::RhoCut>(module, "RhoCut")
        .value("waveform", pnmodes::RhoCut::waveform)
        .value("flux", pnmodes::RhoCut::flux);
    const nb::class_<pnmodes::AnyModel<double>> model(module, "Model");
    bind_functions<double>(module);
    bind_models<double>(module);
}
