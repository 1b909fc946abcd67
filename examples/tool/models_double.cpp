#include "models.hpp"

template struct tool::Models<double>;
