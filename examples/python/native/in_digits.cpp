#include "digits.hpp"
#include "library.hpp"

template struct native::Library<native::Digits>;
