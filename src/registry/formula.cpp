// Edits borrow the arithmetic of Flow123d's decks, so that the core needs no parser for it.

#include "formats/flow123d/tree/formula.hpp"

#include "text/strings.hpp"

#include <gwio/edit.hpp>

namespace gwio {

Formula parse_formula(std::string_view text) {
  const auto parsed = std::make_shared<flow123d::Formula>(text);
  const std::string fault = parsed->uses_time() ? "it has the time in it" : parsed->fault();
  if (!fault.empty()) {
    throw ParseError("cannot evaluate " + text::quoted(text) + ": " + fault,
                     "a value is a number, or arithmetic in x, y and z");
  }
  return [parsed](const Point& point) { return (*parsed)(point, 0); };
}

}  // namespace gwio
