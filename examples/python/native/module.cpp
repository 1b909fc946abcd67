// The extension module and its errors. Python checks and broadcasts the arguments before they come here.
#include <pnmodes/simd/dispatch.hpp>
#include <pnmodes/spin_interpolated.hpp>

#include "python.hpp"

namespace native {
namespace {

/// `payload` is the Callback that makes a pnmodes.ArgumentError.
void translate_argument_error(const std::exception_ptr& thrown, void* payload) {
    try {
        std::rethrow_exception(thrown);
    } catch (const pnmodes::argument_error& error) {
        const auto& [name, value, range, index] = error.argument();
        const Reference raised = static_cast<const Callback*>(payload)->call_locked(nb::make_tuple(
            error.message(), name, std::optional<double>(value), range.empty() ? std::nullopt : std::optional(range),
            index, error.reason(), error.function()));
        PyErr_SetObject(nb::handle(raised.get()).type().ptr(), raised.get());
    }
}

void translate_python_error(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const PythonError& error) {
        PyErr_Restore(Py_XNewRef(error.type.get()), Py_XNewRef(error.value.get()), Py_XNewRef(error.traceback.get()));
    }
}

void bind_errors(nb::module_& module) {
    const nb::exception<pnmodes::accuracy_error> accuracy(module, "AccuracyError", PyExc_ValueError);
    const nb::exception<pnmodes::file_error> file(module, "FileError", PyExc_ValueError);
    // The last is tried first, and what it throws goes to the others. A translator and its payload stay for good.
    nb::register_exception_translator(translate_python_error);
    const nb::object argument_error = nb::module_::import_("pnmodes._errors").attr("ArgumentError");
    nb::register_exception_translator(translate_argument_error, new Callback(argument_error));
}

void bind_instruction_set(nb::module_& module) {
    using pnmodes::InstructionSet;
    nb::enum_<InstructionSet>(module, "InstructionSet")
        .value("baseline", InstructionSet::baseline)
        .value("avx2", InstructionSet::avx2)
        .value("avx512", InstructionSet::avx512);
    module.def("instruction_set", [] { return pnmodes::instruction_set(); });
}

} // namespace
} // namespace native

NB_MODULE(_core, module) {
    using namespace native;
    nb::set_leak_warnings(false); // a progress callback may be part of a cycle when Python ends
    bind_errors(module);
    bind_instruction_set(module);
    module.attr("most_digits") = most_digits;
    module.def("set_wanted_digits", &set_wanted_digits);
    bind_double(module);
    bind_digits(module);
    bind_derivation(module);
    bind_generic(module);
    bind_inspirals(module);
    bind_system(module);
    bind_generic_inspirals(module);
}
