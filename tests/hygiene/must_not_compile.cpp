// Each mistake, chosen by a macro, must stop the compiler with the library's own message.
#include <pnmodes/pnmodes.hpp>

int main() {
#if defined(UNSUPPORTED_TYPE)
    pnmodes::rho(2, 2, std::complex(0.3));
#elif defined(UNSUPPORTED_MODEL_TYPE)
    const pnmodes::Taylor<int> model;
#elif defined(BAD_MODE)
    pnmodes::rho<2, 3>(0.3);
#endif
}
