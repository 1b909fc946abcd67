#include "models_definitions.hpp"

template struct tool::Models<tool::Real>;
template pnmodes::AnyCoefficients<tool::Real> tool::derived_coefficients();
template pnmodes::AnyModel<tool::Real> pnmodes::make_model(const ModelOptions<tool::Real>&,
                                                           const TwoBodies<tool::Real>&, ModelUse);
template double pnmodes::detail::series_error(const AnyModel<tool::Real>&, const tool::Real&, ModelUse);
