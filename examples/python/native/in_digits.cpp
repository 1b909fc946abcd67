// The functions and the models in many digits.
#include "digits.hpp"
#include "models.hpp"

void native::bind_digits(nb::module_& module) {
    bind_functions<Digits>(module);
    bind_models<Digits>(module);
}
