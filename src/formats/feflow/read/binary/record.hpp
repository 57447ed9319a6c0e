#pragma once

// The records of a binary .fem or .dac: big-endian numbers in fragments that each state their size.

#include "formats/feflow/syntax/row.hpp"
#include "text/scanner.hpp"

#include <gwio/mesh.hpp>

#include <string>
#include <vector>

namespace gwio::feflow {

/// Passes one record. False, with the scanner anywhere, if the file ends inside it.
bool skip_record(text::Scanner& file);

/// Its reads throw ParseError, located at the record's start, if they run past its end.
class Record {
 public:
  /// Joins the fragments of the record that the scanner is at.
  explicit Record(text::Scanner& file);

  const char* place() const noexcept { return place_; }
  const text::Source& source() const noexcept { return *source_; }
  std::size_t left() const noexcept { return bytes_.size() - at_; }
  std::string_view rest() const noexcept { return std::string_view(bytes_).substr(at_); }

  template <class T>
  T next() {
    return text::Scanner::load<T>(take(sizeof(T)).data(), std::endian::big);
  }
  int integer() { return next<std::int32_t>(); }
  int integer(std::string_view what, std::int64_t least, std::int64_t most);
  /// The integer so many words ahead; 0 beyond the end.
  int peek(std::size_t words = 0) const;
  /// A count of items that each take at least so many of the bytes that remain.
  std::size_t count(std::string_view what, std::size_t bytes_each);
  void expect(std::string_view what, std::int64_t value) { integer(what, value, value); }
  std::string_view take(std::size_t size);

  template <class T>
  std::vector<double> values(std::size_t count) {
    require(count <= left() / sizeof(T), "expected more values");
    std::vector<double> all(count);
    for (double& value : all) value = next<T>();
    return all;
  }

  /// Runs of values, which must be `most` in all unless `exact` is false.
  template <class T>
  std::vector<double> runs(std::size_t most, bool exact = true) {
    enum Kind : unsigned { repeated = 1, listed = 2, stop = 3 };
    std::vector<double> all;
    for (auto word = next<std::uint32_t>(); (word & 3U) != stop; word = next<std::uint32_t>()) {
      const std::size_t count = word >> 2U;
      require((word & 3U) != 0 && count <= most - all.size(),
              "expected a run of values that fits its array");
      if ((word & 3U) == repeated) all.insert(all.end(), count, next<T>());
      for (std::size_t i = 0; (word & 3U) == listed && i < count; ++i) all.push_back(next<T>());
    }
    require(!exact || all.size() == most, "expected a longer array");
    return all;
  }

  /// The same for the model's arrays, which count towards the read's limits.
  template <class T>
  std::vector<double> array(std::size_t count) {
    source_->expand(place_, count);
    return runs<T>(count);
  }

  std::string string();
  /// Bytes that are each stored in an integer.
  std::string wide(std::size_t count);
  /// The same, as text that ends at the first zero.
  std::string wide_text(std::size_t count);
  std::string inflated();

  /// Reads the cells of a statement, which are stored in the order of its text.
  void read(const Describe& describe);

  void require(bool holds, std::string_view message) const {
    if (!holds) source_->fail(place_, std::string(message));
  }

 private:
  const text::Source* source_;
  const char* place_;
  std::string bytes_;
  std::size_t at_ = 0;
};

}  // namespace gwio::feflow
