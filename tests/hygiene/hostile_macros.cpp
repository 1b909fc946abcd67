// The headers that need only the standard library survive what other people's headers leave behind.
#include <complex.h> // NOLINT(modernize-deprecated-headers)

using namespace std;

#ifndef I
#define I 1
#endif
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) < (b) ? (b) : (a))

#include <pnmodes/batch.hpp>
#include <pnmodes/inspiral.hpp>
#include <pnmodes/interpolated.hpp>
#include <pnmodes/tabulated.hpp>
#include <pnmodes/teukolsky.hpp>

using namespace pnmodes;

int main() {
    return abs(h(2, 2, 0.01, 0) / Factorized<double>().mode(2, 2, 0.01, 0) - 1.0) < 1e-14 ? min(0, 1.0) > 0 : 1;
}
