#include "models_definitions.hpp"

template struct tool::Models<double>;
template pnmodes::AnyCoefficients<double> tool::derived_coefficients();
template pnmodes::AnyModel<double> pnmodes::make_model(const ModelOptions<double>&, const TwoBodies<double>&, ModelUse);
template double pnmodes::detail::series_error(const AnyModel<double>&, const double&, ModelUse);
