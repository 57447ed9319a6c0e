#pragma once

#include "text/buffer.hpp"

#include <gwio/diff.hpp>

#include <functional>
#include <map>

namespace gwio::ops {

/// Collects the differences between two models.
class Comparison {
 public:
  /// Names the place of an array's entry.
  using Place = std::function<std::string(std::size_t)>;

  explicit Comparison(double tolerance) : tolerance_(tolerance) {}

  void add(std::string subject, std::string detail);
  void texts(const std::string& subject, std::string_view a, std::string_view b);
  /// False if they differ.
  bool counts(const std::string& subject, std::size_t a, std::size_t b, std::string_view noun);
  /// `b` is multiplied by `factor` first.
  void numbers(const std::string& subject, std::span<const double> a, std::span<const double> b,
               const Place& place = {}, double factor = 1);

  /// Pairs up the entries with equal keys, and reports the others.
  template <class Value, class Compare>
  void match(const std::map<std::string, Value>& a, const std::map<std::string, Value>& b,
             Compare compare) {
    for (const auto& [key, value] : a) {
      const auto other = b.find(key);
      if (other == b.end()) {
        add(key, "only in the first");
      } else {
        compare(key, value, other->second);
      }
    }
    for (const auto& entry : b) {
      if (!a.contains(entry.first)) add(entry.first, "only in the second");
    }
  }

  std::vector<Difference> take() { return std::move(differences_); }

 private:
  double tolerance_;
  std::vector<Difference> differences_;
};

/// Named values. A key that is given again gets a number.
class Properties : public PropertySink {
 public:
  struct Value {
    std::string text;
    std::vector<double> numbers;
  };

  void text(std::string_view key, std::string_view value) override;
  void numbers(std::string_view key, std::span<const double> values) override;
  void compare(const Properties& other, Comparison& comparison) const;

 private:
  Value& slot(std::string_view key);

  std::map<std::string, Value> values_;
  std::map<std::string, std::size_t, std::less<>> uses_;
};

/// Named values as one run of bytes. Two equal runs show quickly that no property differs.
class PropertyBytes : public PropertySink {
 public:
  void text(std::string_view key, std::string_view value) override;
  void numbers(std::string_view key, std::span<const double> values) override;
  std::string_view bytes() const { return bytes_.view(); }

 private:
  gwio::text::Buffer bytes_;
};

/// Everything small in a model: what is not its mesh, sets, fields, conditions or results.
void list_settings(const Model& model, PropertySink& sink);

}  // namespace gwio::ops
