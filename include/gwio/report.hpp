#pragma once

#include <gwio/error.hpp>

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace gwio {

/// What a write or a conversion did to one thing.
enum class Effect {
  dropped,       ///< It is not in the output.
  approximated,  ///< It is there, but changed.
  defaulted,     ///< The output needs it and the model has none.
  noted,         ///< Nothing is lost, but the user should know.
};

/// What the thing is about.
enum class Topic {
  physics,  ///< It can change the answer, however fine the mesh is.
  mesh,
  results,
  naming,
  settings,  ///< Also a parameter that has no effect on the posed problem.
  view,
  discretisation,  ///< It changes the answer, but less and less as the elements or the steps
                   ///< shrink.
};

struct Loss {
  Effect effect = Effect::dropped;
  Topic topic = Topic::physics;
  std::string subject{};  ///< "field porosity"
  std::string reason{};   ///< "the format has no place for it". Equal reasons are grouped.

  friend bool operator==(const Loss&, const Loss&) = default;
};

/// Everything that an operation dropped, approximated or filled with a default.
class GWIO_API Report {
 public:
  /// Adding the same entry again has no effect.
  void add(Loss loss);
  void add(Effect effect, Topic topic, std::string subject, std::string reason);
  void add(const Report& other);

  const std::vector<Loss>& entries() const noexcept { return entries_; }

  /// True if every entry is a mere note.
  bool lossless() const noexcept;

  /// Grouped lines for people: first what changes the answer, and view settings last.
  std::string to_string() const;

 private:
  std::vector<Loss> entries_;
  std::multimap<std::size_t, std::size_t> by_hash_;
};

/// Thrown in place of a write that would lose something, under `WriteOptions::strict`.
class GWIO_API LossError : public Error {
 public:
  LossError(Diagnostic diagnostic, Report report);
  const Report& report() const noexcept { return report_; }

 private:
  Report report_;
};

GWIO_API std::string_view name(Effect effect);
GWIO_API std::string_view name(Topic topic);

}  // namespace gwio
