#define INSTANCE
#include "generic_taylor_in_digits.hpp"
