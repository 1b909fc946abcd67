#define INSTANCE
#include "derivation.hpp"
