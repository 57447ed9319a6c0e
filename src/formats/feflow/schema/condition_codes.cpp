#include "formats/feflow/schema/condition_codes.hpp"

#include "formats/feflow/schema/materials.hpp"
#include "model/traits.hpp"

#include <gwio/query.hpp>

namespace gwio::feflow {
namespace {

constexpr std::array kinds_by_type{ConditionKind::dirichlet, ConditionKind::neumann,
                                   ConditionKind::cauchy, ConditionKind::well,
                                   ConditionKind::gradient};

unsigned type_of_kind(ConditionKind kind) {
  if (kind == ConditionKind::total_flux) kind = ConditionKind::neumann;
  return 1 + static_cast<unsigned>(std::find(kinds_by_type.begin(), kinds_by_type.end(), kind) -
                                   kinds_by_type.begin());
}

}  // namespace

std::array<BoundFlags, bound_count> bound_flags(std::uint32_t code) {
  const BcCode bits = decode(code);
  return {{{bits.bcc_min_set != 0, bits.bcc_min_unst != 0},
           {bits.bcc_max_set != 0, bits.bcc_max_unst != 0},
           {bits.bcc_hmi_set != 0, bits.bcc_hmi_unst != 0},
           {bits.bcc_hma_set != 0, bits.bcc_hma_unst != 0}}};
}

std::optional<Bound> Constraints::*bound_member(std::size_t bound) {
  constexpr std::array members{&Constraints::minimum, &Constraints::maximum,
                               &Constraints::minimum_head, &Constraints::maximum_head};
  return members.at(bound);
}

std::optional<ConditionKind> kind_with_type(unsigned type) {
  if (type == 0 || type > kinds_by_type.size()) return std::nullopt;
  return kinds_by_type[type - 1];
}

Condition condition_from(const ConditionEntry& entry, Process process, const Header& header) {
  const BcCode bits = decode(entry.code);
  Condition condition{process, kind_with_type(bits.bc_type).value()};
  condition.unit = condition_unit(process, entry.code, header);
  if (bits.bc_unst != 0) condition.series = static_cast<Id>(entry.values[0]);
  const std::array<BoundFlags, bound_count> flags = bound_flags(entry.code);
  for (std::size_t b = 0; b < bound_count; ++b) {
    if (!flags[b].set) continue;
    const double value = entry.values[b + 1];
    condition.constraints.*bound_member(b) =
        flags[b].series ? Bound{missing, static_cast<Id>(value)} : Bound{value};
  }
  // Type 5 is a special bound on the head here, not a gradient.
  if (condition.constraints.any() && kind_with_type(bits.bcc_type) != ConditionKind::gradient) {
    condition.constraints.kind = kind_with_type(bits.bcc_type);
  }
  if (!bounds_own_values(condition)) condition.constraints.unit = other_bound_unit(condition);
  condition.native_flags = entry.code ^ plain_code(condition);
  return condition;
}

Unit other_bound_unit(const Condition& condition) {
  const bool bounds_unknown = gives_unknown(bound_kind(condition));
  return condition_unit(condition.process,
                        plain_code({condition.process, bounds_unknown ? ConditionKind::dirichlet
                                                                      : ConditionKind::well}),
                        {});
}

std::uint32_t plain_code(const Condition& condition) {
  const Constraints& bounds = condition.constraints;
  const auto varies = [](const std::optional<Bound>& bound) { return bound && bound->series; };
  BcCode bits;
  bits.bc_unst = condition.series.has_value();
  bits.bc_type = type_of_kind(condition.kind);
  bits.bc_cset = bounds.any();
  if (bounds.any() && bounds.kind) bits.bcc_type = type_of_kind(*bounds.kind);
  bits.bcc_min_set = bounds.minimum.has_value();
  bits.bcc_min_unst = varies(bounds.minimum);
  bits.bcc_max_set = bounds.maximum.has_value();
  bits.bcc_max_unst = varies(bounds.maximum);
  bits.bcc_hmi_set = bounds.minimum_head.has_value();
  bits.bcc_hmi_unst = varies(bounds.minimum_head);
  bits.bcc_hma_set = bounds.maximum_head.has_value();
  bits.bcc_hma_unst = varies(bounds.maximum_head);
  bits.bc_count = bits.bcc_min_set + bits.bcc_max_set + bits.bcc_hmi_set + bits.bcc_hma_set;
  bits.bcc_unst = bits.bcc_min_unst | bits.bcc_max_unst | bits.bcc_hmi_unst | bits.bcc_hma_unst;
  return encode(bits);
}

std::uint32_t full_code(const Condition& condition) {
  // After an edit, the flags must not contradict the members.
  const BcCode plain = decode(plain_code(condition));
  BcCode flags = decode(condition.native_flags);
  flags.bc_unst = flags.bc_type = 0;
  flags.bcc_min_set = flags.bcc_max_set = flags.bcc_hmi_set = flags.bcc_hma_set = 0;
  if (plain.bcc_type != 0) flags.bcc_type = 0;
  if (plain.bcc_min_set != 0) flags.bcc_min_unst = 0;
  if (plain.bcc_max_set != 0) flags.bcc_max_unst = 0;
  if (plain.bcc_hmi_set != 0) flags.bcc_hmi_unst = 0;
  if (plain.bcc_hma_set != 0) flags.bcc_hma_unst = 0;
  return encode(plain) ^ encode(flags);
}

Unit condition_unit(Process process, std::uint32_t code, const Header& header) {
  const BcCode bits = decode(code);
  const auto of_process = [&](std::array<const char*, 3> symbols) {
    return Unit(symbols.at(static_cast<std::size_t>(process)));
  };
  switch (kind_with_type(bits.bc_type).value_or(ConditionKind::dirichlet)) {
    case ConditionKind::neumann:
      // An integral condition, like any flux of a confined aquifer, is summed over the depth.
      if (header.confined_plane() || bits.bc_spec != 0)
        return of_process({"m2/d", "g/(m d)", "J/(m d)"});
      return of_process({"m/d", "g/(m2 d)", "J/(m2 d)"});
    case ConditionKind::well: return of_process({"m3/d", "g/d", "J/d"});
    case ConditionKind::gradient: return Unit("1");
    default: return Unit(std::string(unknown_of(process).unit));
  }
}

}  // namespace gwio::feflow
