#include "formats/feflow/fixtures.hpp"
#include "text/grouping.hpp"

#include <numeric>
#include <random>

namespace gwio::testing {

TEST_CASE("the manual's condition code 2888a decodes to a head with two flux bounds") {
  feflow::BcCode expected;
  expected.bc_cset = expected.bc_type = expected.bcc_type = expected.bcc_min_set =
      expected.bcc_max_set = 1;
  expected.bc_count = 2;
  CHECK(feflow::decode(0x2888a) == expected);
  CHECK(feflow::encode(expected) == 0x2888a);
}

TEST_CASE("each member of a condition code has its own bits") {
  using feflow::encode;
  const std::vector<std::uint32_t> masks{
      encode({.bc_unst = 1}),      encode({.bc_cset = 1}),      encode({.bc_cuse = 1}),
      encode({.bc_type = 7}),      encode({.bc_count = 15}),    encode({.bc_spec = 1}),
      encode({.bcc_type = 7}),     encode({.bcc_unst = 1}),     encode({.bcc_min_set = 1}),
      encode({.bcc_min_unst = 1}), encode({.bcc_max_set = 1}),  encode({.bcc_max_unst = 1}),
      encode({.bcc_hmi_set = 1}),  encode({.bcc_hmi_unst = 1}), encode({.bcc_hma_set = 1}),
      encode({.bcc_hma_unst = 1}), encode({.h_bc_type = 7}),    encode({.h_bc_unst = 1}),
      encode({.h_bc_loc = 7}),     encode({.h_bc_neg = 1}),     encode({.bcc_fs = 1})};
  CHECK(masks == std::vector<std::uint32_t>{
                     0x1,      0x2,      0x4,       0x38,      0x3C0,      0x400,      0x3800,
                     0x4000,   0x8000,   0x10000,   0x20000,   0x40000,    0x80000,    0x100000,
                     0x200000, 0x400000, 0x3800000, 0x4000000, 0x38000000, 0x40000000, 0x80000000});
  for (const std::uint32_t mask : masks) CHECK(encode(feflow::decode(mask)) == mask);
}

TEST_CASE("a node list is parsed in each of its spellings") {
  CHECK(feflow::parse_node_list("   6-   9   11\n\t\t2-3 2 ", 20) == Indices{1, 2, 5, 6, 7, 8, 10});
  CHECK(feflow::parse_node_list("", 20).empty());
  for (const char* wrong : {"0", "21", "5-4", "3-", "1.5", "1,2", "x"}) {
    CAPTURE(wrong);
    CHECK_THROWS_AS(feflow::parse_node_list(wrong, 20), ParseError);
  }
}

TEST_CASE("a node list is laid out as FEFLOW does") {
  CHECK(feflow::format_node_list(Indices{27, 0, 1, 2, 3, 29, 30}, 2496) ==
        "   1-   4   28   30   31 ");
  // A line has sixteen numbers of four digits, and a range is not split at its dash.
  Indices nodes;
  for (Index n = 0; n < 15; ++n) nodes.push_back(2 * n);
  nodes.insert(nodes.end(), {113, 114, 115, 116});
  CHECK(feflow::format_node_list(nodes, 1903).ends_with("  27   29  114 \n\t\t 115- 117 "));
}

TEST_CASE("runs of equal values are sorted as a stable sort would") {
  std::mt19937 random(3);
  Values values;
  for (int i = 0; i < 40'000; ++i) {
    const double value =
        std::ldexp(static_cast<int>(random() % 2001) - 1000, static_cast<int>(random() % 60) - 30);
    values.insert(values.end(), 1 + random() % 2, value);
  }
  values.push_back(missing);
  Indices expected(values.size());
  std::iota(expected.begin(), expected.end(), 0);
  std::stable_sort(expected.begin(), expected.end() - 1,
                   [&](Index a, Index b) { return values[a] < values[b]; });
  Indices found;
  bool values_fit = true;
  for (const text::ValueRun& run : text::sorted_runs(values, 2)) {
    for (Index i = run.first; i <= run.last; ++i) found.push_back(i);
    values_fit =
        values_fit && (text::value_of(run) == values[run.last] || std::isnan(values[run.last]));
  }
  CHECK((found == expected && values_fit));
}

}  // namespace gwio::testing
