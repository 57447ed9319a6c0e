#pragma once

#include "text/buffer.hpp"

#include <gwio/mesh.hpp>

namespace gwio::gmsh {

/// Writes a row's numbers as text, with blanks between them, or in binary.
class Emitter {
 public:
  Emitter(text::Buffer& out, bool binary) : out_(out), binary_(binary) {}

  Emitter& integer(Id value) { return put<std::int32_t>(value); }
  Emitter& size(Id value) { return put<std::uint64_t>(value); }
  Emitter& count(std::size_t value) { return put<std::uint64_t>(value); }
  Emitter& real(double value) { return put<double>(value); }
  Emitter& reals(std::span<const double> values) {
    for (const double value : values) real(value);
    return *this;
  }
  /// With their count.
  Emitter& integers(const std::vector<int>& values) {
    count(values.size());
    for (const int value : values) integer(value);
    return *this;
  }

  void end_row() {
    if (!binary_) out_ << '\n';
    started_ = false;
  }

  void end_section(std::string_view name) { out_ << (binary_ ? "\n$End" : "$End") << name << '\n'; }

 private:
  template <class Stored, class Value>
  Emitter& put(Value value) {
    if (binary_) {
      out_.raw(static_cast<Stored>(value));
    } else {
      if (started_) out_ << ' ';
      out_ << value;
      started_ = true;
    }
    return *this;
  }

  text::Buffer& out_;
  bool binary_;
  bool started_ = false;
};

}  // namespace gwio::gmsh
