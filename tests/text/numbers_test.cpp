#include "text/numbers.hpp"
#include "support/testing.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <cmath>
#include <random>

namespace gwio::text {

TEST_CASE("reals are read in the forms that programs write") {
  CHECK(to_real("+1.5") == 1.5);
  CHECK(to_real("1.0D-03") == 1e-3);
  CHECK(to_real("-2.5d+2") == -250);
  CHECK(to_real(".5") == 0.5);
  CHECK(to_real("5.") == 5);
  CHECK(to_real("1e-400") == 0);
  CHECK(to_real("-inf") == -HUGE_VAL);
  CHECK(to_real("1.#INF") == HUGE_VAL);
  CHECK(std::isnan(to_real("nan").value()));
  CHECK(std::isnan(to_real("-1.#IND").value()));
  for (const char* bad : {"", "+", "+-1", "1,5", "1e", "1e400", "0x10", "1.2.3"}) {
    CAPTURE(bad);
    CHECK_FALSE(to_real(bad));
  }
}

TEST_CASE("integers of every length are read exactly") {
  std::int64_t value = 0;
  for (int digits = 1; digits <= 18; ++digits) {
    value = 10 * value + digits % 10;
    CHECK(to_integer(std::to_string(value)) == value);
    CHECK(to_integer(std::to_string(-value)) == -value);
  }
  CHECK(to_integer("+007") == 7);
  CHECK_FALSE(to_integer("99999999999999999999"));
  CHECK_FALSE(to_integer("1.0"));
}

TEST_CASE("numbers agree with the C library, in both directions") {
  std::mt19937_64 random(1);
  std::size_t wrong = 0;
  for (int i = 0; i < 3000; ++i) {
    const double value =
        std::ldexp(static_cast<double>(random() >> 11U), static_cast<int>(random() % 140) - 110) *
        (i % 2 == 0 ? 1 : -1);
    std::array<char, 128> printed{};
    std::snprintf(printed.data(), printed.size(),
                  i % 3 == 0   ? "%.*e"
                  : i % 3 == 1 ? "%.*g"
                               : "%.*f",
                  static_cast<int>(random() % 20), value);
    wrong += to_real(printed.data()) == std::strtod(printed.data(), nullptr) ? 0 : 1;
    wrong += std::strtod(concat(value).c_str(), nullptr) == value ? 0 : 1;
    wrong += std::strtod(concat(Scientific{value}).c_str(), nullptr) == value ? 0 : 1;
    const auto whole = static_cast<std::int64_t>(random()) >> (random() % 64);
    wrong += concat(whole) == std::to_string(whole) ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("numbers are written as short as their value allows") {
  CHECK(concat(0.1, ' ', 100.0, ' ', -2.5e-7, ' ', 5432109.125) == "0.1 100 -2.5e-07 5432109.125");
  CHECK(concat(Scientific{8.64e-4}) == "8.640000e-04");
  CHECK(concat(Scientific{1.23456789}) == "1.23456789e+00");
  CHECK(concat(Scientific{-1, 2, 11}, Padded{42, 5}) == "  -1.00e+00   42");
}

TEST_CASE("text stays text in XML and in messages") {
  CHECK(escape_xml("a<b & \"c\"\n") == "a&lt;b &amp; &quot;c&quot;&#10;");
  CHECK(text::quoted("\x1b[31m").find('\x1b') == std::string::npos);
  CHECK(did_you_mean("porostiy", {"conductivity", "porosity"}).find("porosity") !=
        std::string::npos);
  CHECK(did_you_mean("zzz", {"conductivity", "porosity"}).empty());
}

}  // namespace gwio::text
