// Derived coefficients, for the bindings that do not compile a Derivation themselves.
#pragma once

#include <pnmodes/pn/any_coefficients.hpp>

#include "gil.hpp"

namespace native {

/// Those of a fresh Derivation, in double or in Digits. Nothing is derived until a model asks.
template <class T>
pnmodes::AnyCoefficients<T> derived_coefficients(const Progress& progress);

pnmodes::AnyCoefficients<double> derived_coefficients();

} // namespace native
