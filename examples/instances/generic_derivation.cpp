#define INSTANCE
#include "generic_derivation.hpp"
