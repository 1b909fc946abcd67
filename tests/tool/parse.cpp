#include "../../examples/tool/parse.hpp"

#include <regex>

#include "../support/catch.hpp"

TEST_CASE("the tool's parsers take any text: they agree with a grammar, or refuse", "[parse]") {
    const std::regex decimal(R"([+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?)");
    const std::regex pair(R"(([^,]+),([^,]+))");
    const std::string alphabet("00112233456789..,,--+eE nx{\xff\0", 29);
    Seeded random(9);
    int numbers = 0;
    int modes = 0;
    for (int trial = 0; trial < 20000; ++trial) {
        std::string text;
        for (int n = random.integer(0, trial % 50 == 0 ? 40 : 6); n > 0; --n)
            text += pnmodes::detail::at(alphabet, random.integer(0, 28));
        CAPTURE(text);

        double value = 0;
        const bool is_number =
            message_of<std::invalid_argument>([&] { value = tool::parse_real<double>("--v", text); }).empty();
        REQUIRE(tool::is_decimal(text) == std::regex_match(text, decimal));
        if (is_number) REQUIRE((tool::is_decimal(tool::plain(text)) && value == std::stod(text)));
        numbers += is_number ? 1 : 0;

        pnmodes::Mode mode;
        std::smatch parts;
        if (!message_of<std::invalid_argument>([&] { mode = tool::parse_mode(text); }).empty()) continue;
        REQUIRE(std::regex_match(text, parts, pair));
        REQUIRE((mode.l == std::stod(parts[1]) && mode.m == std::stod(parts[2]) &&
                 pnmodes::detail::is_valid(mode.l, mode.m)));
        ++modes;
    }
    CHECK((numbers > 1000 && modes > 50));
}
