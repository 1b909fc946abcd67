#define INSTANCE
#include "generic_taylor.hpp"
