// Other people's headers define min and max as macros. Each public header hides them until restore_macros.hpp.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max
