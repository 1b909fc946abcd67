#include "library.hpp"

template struct native::Library<double>;
