#include "formats/feflow/syntax/row.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace gwio::feflow {
namespace {

class TextWriter : public Row {
 public:
  TextWriter(text::Buffer& out, const Spelling* spelling) : out_(out), spelling_(spelling) {}

  void plain_cell(const Cell& cell) override {
    Form form = cell.form;
    if (spelling_ != nullptr) {
      const Spelling::Place& place = spelling_->places.at(next_++);
      out_ << place.before;
      form = place.form;
    }
    std::visit([&](const auto* value) { put(*value, form); }, cell.value);
  }

  void mark(std::string_view text) override {
    if (spelling_ == nullptr) out_ << text;
  }

 private:
  void put(int value, Form form) {
    if (form.notation == Notation::colour) {
      out_ << fmt::format("#{:06X}", static_cast<unsigned>(value) & 0xFFFFFFU);
    } else {
      out_ << text::Padded{value, form.width};
    }
  }

  void put(bool value, Form form) { put(int{value}, form); }

  void put(double value, Form form) {
    if (form.notation == Notation::scientific || form.notation == Notation::glued) {
      out_ << text::Scientific{value, form.decimals, form.width};
      return;
    }
    std::string token;
    if (form.notation == Notation::fixed) token = fmt::format("{:.{}f}", value, form.decimals);
    if (text::to_real(token) != value) token = general_real(value);
    if (token.size() < form.width) out_.repeat(' ', form.width - token.size());
    out_ << token;
  }

  void put(const std::string& value, Form form) {
    const std::string_view quote = form.notation == Notation::quoted ? "\"" : "";
    out_ << quote << value << quote;
  }

  text::Buffer& out_;
  const Spelling* spelling_;
  std::size_t next_ = 0;
};

class CellCounter : public Row {
 public:
  void plain_cell(const Cell& cell) override {
    hash_ = Spelling::hash_cell(hash_, cell);
    ++count_;
  }

  bool fits(const Spelling& spelling) const {
    return spelling.cells_hash == hash_ && spelling.places.size() == count_;
  }

 private:
  std::size_t hash_ = 0;
  std::size_t count_ = 0;
};

}  // namespace

void write_row(text::Buffer& out, const Describe& describe, const Spelling* spelling) {
  if (spelling != nullptr) {
    CellCounter counter;
    describe(counter);
    if (!counter.fits(*spelling)) spelling = nullptr;
  }
  TextWriter writer(out, spelling);
  writer.end_line();
  describe(writer);
  if (spelling != nullptr) out << spelling->after;
}

std::string general_real(double value) {
  std::string token = text::rounded(value, 15);
  return text::to_real(token) == value ? token : text::concat(value);
}

}  // namespace gwio::feflow
