#include "ops/diff/comparison.hpp"

#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <cmath>

namespace gwio::ops {

void Comparison::add(std::string subject, std::string detail) {
  differences_.push_back({std::move(subject), std::move(detail)});
}

void Comparison::texts(const std::string& subject, std::string_view a, std::string_view b) {
  if (a == b) return;
  // Long texts are shown from shortly before their first difference.
  const auto same = static_cast<std::size_t>(
      std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin());
  constexpr std::size_t context = 24;
  const std::size_t from = same > context ? same - context : 0;
  add(subject, text::quoted(a.substr(from)) + " against " + text::quoted(b.substr(from)));
}

bool Comparison::counts(const std::string& subject, std::size_t a, std::size_t b,
                        std::string_view noun) {
  if (a != b) add(subject, text::concat(text::counted(a, noun), " against ", b));
  return a == b;
}

void Comparison::numbers(const std::string& subject, std::span<const double> a,
                         std::span<const double> b, const Place& place, double factor) {
  if (!counts(subject, a.size(), b.size(), "value")) return;
  // A change of unit rounds.
  const double tolerance = factor == 1 ? tolerance_ : std::max(tolerance_, 1e-15);
  std::size_t count = 0;
  std::size_t first = 0;
  double largest = 0;
  double largest_share = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double other = b[i] * factor;
    if (a[i] == other || (std::isnan(a[i]) && std::isnan(other))) continue;
    const double gap = std::abs(a[i] - other);
    const double share = gap / std::max(std::abs(a[i]), std::abs(other));
    if (share <= tolerance) continue;
    if (count++ == 0) first = i;
    largest = std::fmax(largest, gap);
    largest_share = std::fmax(largest_share, share);
  }
  if (count == 0) return;
  const auto spell = [](double value) {
    return std::isnan(value) ? std::string("missing") : text::concat(value);
  };
  std::string detail = spell(a[first]) + " against " + spell(b[first] * factor);
  if (a.size() > 1) {
    detail += (place ? " in " + place(first) : text::concat(" in entry ", first + 1)) +
              text::concat("; ", count, " of ", a.size(), count == 1 ? " differs" : " differ");
  }
  if (a.size() > 1 && largest > 0) {
    detail += ", by up to " + text::rounded(largest, 3) + " (relative " +
              text::rounded(largest_share, 3) + ")";
  }
  add(subject, std::move(detail));
}

Properties::Value& Properties::slot(std::string_view key) {
  const std::size_t use = ++uses_[std::string(key)];
  return values_[use == 1 ? std::string(key) : gwio::text::concat(key, " (", use, ")")];
}

void Properties::text(std::string_view key, std::string_view value) { slot(key).text = value; }

void Properties::numbers(std::string_view key, std::span<const double> values) {
  slot(key).numbers.assign(values.begin(), values.end());
}

void PropertyBytes::text(std::string_view key, std::string_view value) {
  bytes_.raw(key.size()).raw(value.size()) << 't' << key << value;
}

void PropertyBytes::numbers(std::string_view key, std::span<const double> values) {
  bytes_.raw(key.size()).raw(values.size())
      << 'n' << key
      << std::string_view(reinterpret_cast<const char*>(values.data()), values.size_bytes());
}

void Properties::compare(const Properties& other, Comparison& comparison) const {
  comparison.match(values_, other.values_,
                   [&](const std::string& key, const Value& a, const Value& b) {
                     comparison.texts(key, a.text, b.text);
                     comparison.numbers(key, a.numbers, b.numbers);
                   });
}

}  // namespace gwio::ops
