#include "formats/feflow/syntax/row.hpp"

#include <cmath>
#include <limits>
#include <map>

namespace gwio::feflow {
namespace {

class Lister : public Row {
 public:
  void plain_cell(const Cell& cell) override {
    std::visit([&](const auto* value) { add(cell.name, *value); }, cell.value);
  }

  void send(PropertySink& sink, std::string_view prefix) const {
    for (const auto& [name, values] : numbers_)
      sink.numbers(text::concat(prefix, ' ', name), values);
    for (const auto& [name, value] : texts_) sink.text(text::concat(prefix, ' ', name), value);
  }

 private:
  void add(std::string_view name, double value) { numbers_[name].push_back(value); }
  void add(std::string_view name, const std::string& value) { texts_[name] += value + '\n'; }

  std::map<std::string_view, std::vector<double>> numbers_;
  std::map<std::string_view, std::string> texts_;
};

}  // namespace

void Row::cell(const Cell& cell) {
  if (!cell.choice) return plain_cell(cell);
  int number = cell.choice->get();
  plain_cell({cell.name, number, cell.form});
  cell.choice->set(number);
}

void Row::cells(std::string_view separator, std::initializer_list<Cell> cells) {
  for (const Cell& next : cells) {
    if (&next != cells.begin()) mark(separator);
    cell(next);
  }
}

void Row::line(std::string_view separator, std::initializer_list<Cell> cells) {
  this->cells(separator, cells);
  end_line();
}

std::size_t Row::count(std::string_view name, std::size_t size, Form form) {
  int value = static_cast<int>(size);
  cell({name, value, form});
  require(value >= 0, "expected a count, found a negative number");
  return static_cast<std::size_t>(value);
}

void list_row(PropertySink& sink, std::string_view prefix, const Describe& describe) {
  Lister lister;
  describe(lister);
  lister.send(sink, prefix);
}

}  // namespace gwio::feflow
