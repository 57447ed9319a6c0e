#pragma once

#include <gwio/condition.hpp>
#include <gwio/report.hpp>

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace gwio {

struct Finding;
struct Model;

/// Receives a native part's content as named values. A key may come more than once.
class GWIO_API PropertySink {
 public:
  virtual ~PropertySink() = default;
  virtual void text(std::string_view key, std::string_view value) = 0;
  virtual void numbers(std::string_view key, std::span<const double> values) = 0;
  void number(std::string_view key, double value) { numbers(key, {&value, 1}); }
};

/// A history that a program has recorded while it ran.
struct StoredCurve {
  std::string point{};
  std::string quantity{};
  Unit unit{};
  std::vector<double> times{};
  std::vector<double> values{};
};

/// What only one family of formats has. Each family's header defines its own parts.
class GWIO_API NativePart {
 public:
  virtual ~NativePart() = default;
  virtual std::unique_ptr<NativePart> clone() const = 0;

  /// Everything that `diff` compares: content, but no layout, encoding or file name.
  virtual void list(PropertySink& sink) const = 0;

  /// Reports what a user loses when the part is not written. Bookkeeping is no loss.
  virtual void report_dropped(Report& report) const = 0;

  /// Adds what `gwio::check` should find in the part itself.
  virtual void check(std::vector<Finding>& /*findings*/) const {}

  /// What of the part a solution on the same mesh needs, to name its items as the input does.
  virtual std::unique_ptr<NativePart> for_solution() const { return nullptr; }

  /// Reports what only this part holds, and what the results of one process of the model depend on.
  /// By default, all physics that `report_dropped` names counts as flow, on which all else depends.
  virtual void report_physics(const Model& model, Process process, Report& report) const;

  /// `gwio::process_affected` for a native field. Flow if the part does not know the field.
  virtual std::optional<Process> process_affected(const Model& /*model*/,
                                                  const Field& /*field*/) const {
    return Process::flow;
  }

  /// The rows of `TableKind::curves`.
  virtual std::vector<StoredCurve> stored_curves(const Model& /*model*/) const { return {}; }
};

/// At most one part of each type. Copies are deep.
class GWIO_API NativeParts {
 public:
  NativeParts() = default;
  NativeParts(const NativeParts& other);
  NativeParts(NativeParts&&) noexcept = default;
  NativeParts& operator=(const NativeParts& other);
  NativeParts& operator=(NativeParts&&) noexcept = default;
  ~NativeParts() = default;

  template <class Part>
  const Part* find() const {
    for (const auto& part : parts_) {
      if (const auto* found = dynamic_cast<const Part*>(part.get())) return found;
    }
    return nullptr;
  }

  /// The part of that type, made if there is none.
  template <class Part>
  Part& get() {
    for (const auto& part : parts_) {
      if (auto* found = dynamic_cast<Part*>(part.get())) return *found;
    }
    return static_cast<Part&>(*parts_.emplace_back(std::make_unique<Part>()));
  }

  /// What each part keeps for a solution.
  NativeParts for_solution() const;

  const std::vector<std::unique_ptr<NativePart>>& all() const noexcept { return parts_; }
  void clear() noexcept { parts_.clear(); }

 private:
  std::vector<std::unique_ptr<NativePart>> parts_;
};

}  // namespace gwio
