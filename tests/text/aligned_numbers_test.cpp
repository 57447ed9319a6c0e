#include "support/testing.hpp"
#include "text/buffer.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <cstdio>
#include <random>

namespace gwio::testing {

TEST_CASE("aligned numbers are spelt as printf spells them, and read as strtod reads them") {
  std::mt19937_64 random(5);
  std::array<char, 64> expected{};
  std::string wrong;
  for (int i = 0; i < 20'000 && wrong.empty(); ++i) {
    const auto whole = static_cast<long long>(random() >> (24 + random() % 40)) - i % 3;
    const int width = static_cast<int>(random() % 25);
    std::snprintf(expected.data(), expected.size(), "%*lld", width / 2, whole);
    if (text::concat(text::Padded{whole, static_cast<unsigned>(width / 2)}) != expected.data()) {
      wrong = expected.data();
    }
    const int decimals = i % 2 == 0 ? 6 : 14;
    const double scale = std::pow(10., static_cast<int>(random() % 70) - 40);
    std::snprintf(expected.data(), expected.size(), "%*.*e", width, decimals,
                  static_cast<double>(i % 5 == 0 ? -whole : whole) * scale / (1 + i % 7));
    const text::Scientific real{std::strtod(expected.data(), nullptr),
                                static_cast<unsigned>(decimals), static_cast<unsigned>(width)};
    const std::string line = std::string(text::trim(expected.data())) + std::string(30, ' ');
    double parsed = 0;
    const char* stop = text::parse_real(line.data(), line.data() + line.size(), parsed);
    if (text::concat(real) != expected.data() || parsed != real.value ||
        stop != line.data() + line.find(' '))
      wrong = expected.data();
  }
  CAPTURE(wrong);
  CHECK(wrong.empty());
  CHECK(text::concat(text::Scientific{0.1 + 0.2}) == "3.0000000000000004e-01");
  CHECK(text::concat(text::Scientific{9.9999999}) == "9.9999999e+00");
  CHECK(text::concat(text::Scientific{-0., 6, 14}) == " -0.000000e+00");
}

}  // namespace gwio::testing
