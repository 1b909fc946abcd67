#include <pnmodes/batch.hpp>

#include "catch.hpp"

using namespace pnmodes;

TEST_CASE("an error holds its function, argument, value, range and index", "[math]") {
    const std::array v{0.1, 0.2, 0.75};
    std::array<double, 3> out{};
    try {
        evaluate(ExpandedWaveform<double>({}), v, v, out, out);
        FAIL("v = 0.75 was accepted");
    } catch (const argument_error& error) {
        CHECK(error.function() == "evaluate");
        CHECK(error.argument().name == "v");
        CHECK(error.argument().value == 0.75L);
        CHECK(error.argument().range == "0 < v < 1/sqrt(3) = 0.57735");
        CHECK(error.argument().index == 2U);
        CHECK(std::string(error.at_index(9).what()) ==
              "pnmodes::evaluate: v = 0.75 is outside the valid range 0 < v < 1/sqrt(3) = 0.57735, at index 9");
    }
    try {
        evaluate(ExpandedWaveform<double>({}), v, v, out, {});
        FAIL("an empty output was accepted");
    } catch (const error_report& error) {
        CHECK(error.reason() == "cross has 0 elements, and must have 3");
    }
}
