// The functions that instantiate the models. They are compiled once for each scalar type, in models_*.cpp.
#pragma once

#include "options.hpp"
#include "table.hpp"

namespace tool {

template <class T>
struct Models {
    /// For one orbit, in the basis that the arguments name.
    static pnmodes::AnyModel<T> make(const ModelArguments& arguments, const pnmodes::TwoBodies<T>& bodies,
                                     pnmodes::ModelUse use);
    static pnmodes::Polarizations<T> expanded(const ModelArguments& arguments, const pnmodes::ExpandedOptions<T>& view,
                                              const T& v, const T& phase);
    /// The exact fluxes, summed in l to a tolerance.
    static pnmodes::Fluxes<T> converged_flux(const T& spin, const T& v, const T& tolerance);
};

} // namespace tool

namespace pnmodes {

extern template AnyModel<double> make_model(const ModelOptions<double>&, const TwoBodies<double>&, ModelUse);
extern template AnyModel<tool::Real> make_model(const ModelOptions<tool::Real>&, const TwoBodies<tool::Real>&,
                                                ModelUse);
extern template double detail::series_error(const AnyModel<double>&, const double&, ModelUse);
extern template double detail::series_error(const AnyModel<tool::Real>&, const tool::Real&, ModelUse);

} // namespace pnmodes
