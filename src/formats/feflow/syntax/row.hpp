#pragma once

// A small statement is described once, as calls on a Row. Reading it from text or from a binary
// record, writing it and listing it for `diff` are Rows that answer those calls in their own way.

#include "text/buffer.hpp"
#include "text/scanner.hpp"

#include <gwio/native.hpp>

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace gwio::feflow {

enum class Notation : std::uint8_t {
  general,
  scientific,
  fixed,
  glued,   ///< Scientific, and followed by a digit without any gap.
  colour,  ///< An integer as #RRGGBB.
  word,
  quoted,
  rest_of_line,
  next_line,  ///< A whole line, which may be empty.
  xml,        ///< Lines up to the end of a formula.
};

struct Form {
  Notation notation = Notation::general;
  std::uint8_t width = 0;
  std::uint8_t decimals = 0;
};

constexpr Form padded(std::uint8_t width) { return {Notation::general, width}; }
inline constexpr Form short_real{Notation::scientific, 13, 6};
inline constexpr Form long_real{Notation::scientific, 21, 14};

struct Cell {
  template <class T>
  Cell(std::string_view cell_name, T& target, Form cell_form = {})
      : name(cell_name), form(cell_form) {
    if constexpr (std::is_enum_v<T>) {
      choice = {[&target] { return static_cast<int>(target); },
                [&target](int number) { target = static_cast<T>(number); }};
    } else {
      value = &target;
    }
  }

  /// The way to an enumeration, which a file has as its number.
  struct Choice {
    std::function<int()> get;
    std::function<void(int)> set;
  };

  std::string_view name;
  std::variant<int*, bool*, double*, std::string*> value{};
  std::optional<Choice> choice{};
  Form form;
};

/// Which lines end in the separator.
enum class Closing { no_line, inner_lines, every_line };

/// How a run of like values is laid out.
struct Wrap {
  std::string_view separator{};
  std::size_t per_line = SIZE_MAX;
  Closing closing = Closing::no_line;
};

enum class Reach { line, statement };

class Row {
 public:
  virtual ~Row() = default;

  void cell(const Cell& cell);
  /// Punctuation, which a reader does not insist on.
  virtual void mark(std::string_view /*text*/) {}
  /// Words that must be there.
  virtual void label(std::string_view text) { mark(text); }
  /// When reading, whether another value follows; else `present`.
  virtual bool more(Reach /*reach*/, bool present) { return present; }
  /// When reading, fails with the message unless the condition holds.
  virtual void require(bool /*holds*/, std::string_view /*message*/) {}

  void end_line() { mark("\n"); }
  void cells(std::string_view separator, std::initializer_list<Cell> cells);
  void line(std::string_view separator, std::initializer_list<Cell> cells);
  /// A number of items, which is `size` unless it is being read.
  std::size_t count(std::string_view name, std::size_t size, Form form = {});

  /// The vector grows item by item, so that a count is never trusted.
  template <class T, class Describe>
  void each(std::vector<T>& items, std::size_t count, Describe describe) {
    for (std::size_t i = 0; i < count; ++i) {
      if (i == items.size()) items.emplace_back();
      describe(items[i]);
    }
    items.resize(count);
  }

  template <class T, class Describe>
  void optional(Reach reach, std::optional<T>& item, Describe describe) {
    if (more(reach, item.has_value())) describe(item ? *item : *(item = T{}));
  }

  /// Lines of `count` values.
  template <class T>
  void table(std::string_view name, std::vector<T>& values, std::size_t count, Form form,
             const Wrap& wrap) {
    wrapped(name, values, form, wrap, [&](std::size_t i) { return i < count; });
  }

  /// Lines of as many values as there are.
  template <class T>
  void rest(std::string_view name, std::vector<T>& values, Reach reach, Form form,
            const Wrap& wrap) {
    wrapped(name, values, form, wrap, [&](std::size_t i) {
      return more(i == 0 ? Reach::statement : reach, i < values.size());
    });
  }

  template <class T, std::size_t size>
  void array(std::string_view name, std::array<T, size>& values, Form form,
             std::string_view separator) {
    for (std::size_t i = 0; i < size; ++i) {
      if (i > 0) mark(separator);
      cell({name, values[i], form});
    }
  }

 private:
  /// Never a `Cell::choice`.
  virtual void plain_cell(const Cell& cell) = 0;

  template <class T, class More>
  void wrapped(std::string_view name, std::vector<T>& values, Form form, const Wrap& wrap,
               More has) {
    std::size_t i = 0;
    for (; has(i); ++i) {
      if (i == values.size()) values.emplace_back();
      if (i > 0 && (wrap.closing != Closing::no_line || i % wrap.per_line != 0))
        mark(wrap.separator);
      if (i > 0 && i % wrap.per_line == 0) end_line();
      cell({name, values[i], form});
    }
    values.resize(i);
    if (i > 0 && wrap.closing == Closing::every_line) mark(wrap.separator);
    if (i > 0) end_line();
  }
};

using Describe = std::function<void(Row&)>;

/// The punctuation and number formats of a statement that was not laid out as gwio would.
/// It holds no values, and applies for as long as the statement has the same cells.
struct Spelling {
  /// Adds a cell to a value of `cells_hash`.
  static std::size_t hash_cell(std::size_t hash, const Cell& cell) {
    return hash * 31 + std::hash<std::string_view>()(cell.name);
  }

  struct Place {
    std::string before{};
    Form form{};
  };
  std::size_t cells_hash = 0;
  std::vector<Place> places{};
  std::string after{};
};

/// Reads all that the scanner has, from the rest of the keyword's line on. Throws ParseError.
std::optional<Spelling> read_row(text::Scanner scanner, const Describe& describe);

/// Reads the start of a statement, and leaves the scanner after the last value.
void read_leading_row(text::Scanner& scanner, const Describe& describe);

/// Writes from the end of the keyword on. Text must be fit for its notation.
void write_row(text::Buffer& out, const Describe& describe, const Spelling* spelling = nullptr);

void list_row(PropertySink& sink, std::string_view prefix, const Describe& describe);

/// As printf's `%.15g`, but with more digits where the value would change.
std::string general_real(double value);

}  // namespace gwio::feflow
