#include <gwio/mesh.hpp>

#include <initializer_list>

namespace gwio {
namespace {

struct TypeFacts {
  ElementType shape = ElementType::point;
  std::uint16_t nodes = 0;
};

// Gmsh's type numbers and their node counts, shape by shape.
constexpr std::array<TypeFacts, 256> type_facts = [] {
  std::array<TypeFacts, 256> table{};
  const auto add = [&](ElementType shape,
                       std::initializer_list<std::array<std::uint16_t, 2>> types) {
    for (const auto& type : types) table[type[0]] = {shape, type[1]};
  };
  // clang-format off
  add(ElementType::point, {{15, 1}});
  add(ElementType::line, {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}, {62, 7}, {63, 8}, {64, 9},
      {65, 10}, {66, 11}});
  add(ElementType::triangle, {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15},
      {25, 21}, {42, 28}, {43, 36}, {44, 45}, {45, 55}, {46, 66}, {52, 18}, {53, 21}, {54, 24},
      {55, 27}, {56, 30}});
  add(ElementType::quadrangle, {{3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}, {39, 12},
      {40, 16}, {41, 20}, {47, 49}, {48, 64}, {49, 81}, {50, 100}, {51, 121}, {57, 24}, {58, 28},
      {59, 32}, {60, 36}, {61, 40}});
  add(ElementType::tetrahedron, {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {32, 22},
      {33, 28}, {71, 84}, {72, 120}, {73, 165}, {74, 220}, {75, 286}, {79, 34}, {80, 40}, {81, 46},
      {82, 52}, {83, 58}, {137, 16}});
  add(ElementType::hexahedron, {{5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}, {94, 216},
      {95, 343}, {96, 512}, {97, 729}, {98, 1000}, {99, 32}, {100, 44}, {101, 56}, {102, 68},
      {103, 80}, {104, 92}, {105, 104}});
  add(ElementType::prism, {{6, 6}, {13, 18}, {18, 15}, {90, 40}, {91, 75}, {106, 126}, {107, 196},
      {108, 288}, {109, 405}, {110, 550}, {111, 24}, {112, 33}, {113, 42}, {114, 51}, {115, 60},
      {116, 69}, {117, 78}});
  add(ElementType::pyramid, {{7, 5}, {14, 14}, {19, 13}, {118, 30}, {119, 55}, {120, 91},
      {121, 140}, {122, 204}, {123, 285}, {124, 385}, {125, 21}, {126, 29}, {127, 37}, {128, 45},
      {129, 53}, {130, 61}, {131, 69}});
  // clang-format on
  return table;
}();

struct SideFacts {
  std::uint8_t count = 0;
  std::array<std::uint8_t, 4> corners{};
};

struct ShapeFacts {
  std::string_view name;
  unsigned dimension = 0;
  unsigned side_count = 0;
  std::array<SideFacts, 6> sides{};
  unsigned edge_count = 0;
  std::array<std::array<std::uint8_t, 2>, 12> edges{};
};

// clang-format off
constexpr std::array<ShapeFacts, 8> shape_facts{{
    {"point"},
    {"line", 1, 2, {{{1, {0}}, {1, {1}}}}, 1, {{{0, 1}}}},
    {"triangle", 2, 3, {{{2, {0, 1}}, {2, {1, 2}}, {2, {2, 0}}}}, 3, {{{0, 1}, {1, 2}, {2, 0}}}},
    {"quadrangle", 2, 4, {{{2, {0, 1}}, {2, {1, 2}}, {2, {2, 3}}, {2, {3, 0}}}},
     4, {{{0, 1}, {1, 2}, {2, 3}, {3, 0}}}},
    {"tetrahedron", 3, 4, {{{3, {1, 2, 3}}, {3, {0, 3, 2}}, {3, {0, 1, 3}}, {3, {0, 2, 1}}}},
     6, {{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}}},
    {"hexahedron", 3, 6, {{{4, {0, 3, 2, 1}}, {4, {4, 5, 6, 7}}, {4, {0, 1, 5, 4}},
                           {4, {1, 2, 6, 5}}, {4, {2, 3, 7, 6}}, {4, {3, 0, 4, 7}}}},
     12, {{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4},
           {0, 4}, {1, 5}, {2, 6}, {3, 7}}}},
    {"prism", 3, 5, {{{3, {0, 2, 1}}, {3, {3, 4, 5}}, {4, {0, 1, 4, 3}}, {4, {1, 2, 5, 4}},
                      {4, {2, 0, 3, 5}}}},
     9, {{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}}}},
    {"pyramid", 3, 5, {{{4, {0, 3, 2, 1}}, {3, {0, 1, 4}}, {3, {1, 2, 4}}, {3, {2, 3, 4}},
                        {3, {3, 0, 4}}}},
     8, {{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}}}},
}};
// clang-format on

const ShapeFacts& facts_of(ElementType type) {
  const ElementType first_order = type_facts[static_cast<std::uint8_t>(type)].shape;
  return shape_facts[first_order == ElementType::point ? 0 : static_cast<unsigned>(first_order)];
}

}  // namespace

unsigned node_count(ElementType type) noexcept {
  return type_facts[static_cast<std::uint8_t>(type)].nodes;
}

ElementType shape(ElementType type) noexcept {
  return type_facts[static_cast<std::uint8_t>(type)].shape;
}

unsigned dimension(ElementType type) noexcept { return facts_of(type).dimension; }
std::string_view name(ElementType type) noexcept { return facts_of(type).name; }
unsigned side_count(ElementType type) noexcept { return facts_of(type).side_count; }

std::span<const std::uint8_t> side_corners(ElementType type, unsigned side) noexcept {
  const ShapeFacts& facts = facts_of(type);
  if (side >= facts.side_count) return {};
  return {facts.sides[side].corners.data(), facts.sides[side].count};
}

std::span<const std::array<std::uint8_t, 2>> edge_corners(ElementType type) noexcept {
  return {facts_of(type).edges.data(), facts_of(type).edge_count};
}

}  // namespace gwio
