#include "models.hpp"
#include "table.hpp"

template struct tool::Models<tool::Real>;
