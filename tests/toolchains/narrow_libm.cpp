// With -mlong-double-64, long double is double as on Apple's processors, but the system's libm does not know that.
#include <cmath>

#define AS_DOUBLE(name)                                                                                                \
    extern "C" long double name##l(long double x) noexcept { return name(static_cast<double>(x)); }

AS_DOUBLE(sqrt)
AS_DOUBLE(exp)
AS_DOUBLE(log)
AS_DOUBLE(sin)
AS_DOUBLE(cos)
AS_DOUBLE(floor)
AS_DOUBLE(ceil)

extern "C" long double ldexpl(long double x, int n) noexcept { return ldexp(static_cast<double>(x), n); }
extern "C" long double frexpl(long double x, int* n) noexcept { return frexp(static_cast<double>(x), n); }
