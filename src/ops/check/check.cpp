#include "model/units.hpp"
#include "ops/check/checks.hpp"
#include "ops/data/element_values.hpp"

#include <algorithm>

namespace gwio {

std::string_view name(Fault fault) {
  constexpr std::array names{"unreadable",        "duplicate_id",        "missing_reference",
                             "missing_value",     "misplaced_condition", "wrong_neighbours",
                             "undetermined_head", "degenerate_element",  "inverted_element",
                             "coincident_nodes",  "bad_conductivity",    "bad_porosity",
                             "bad_cross_section", "overruled_value",     "unknown_unit",
                             "doubtful_input",    "incomplete_problem",  "program_trap"};
  return names.at(static_cast<std::size_t>(fault));
}

namespace {

std::vector<Finding> check_content(const Model& model) {
  try {
    validate(model);
  } catch (const ModelError& error) {
    return {{Fault::missing_reference, "the model", error.diagnostic().message}};
  }
  std::vector<Finding> bad_units;
  for (const Diagnostic& fault : unit_faults(model))
    bad_units.push_back({Fault::unknown_unit, "the model", fault.message});
  // The other checks need values.
  if (!bad_units.empty()) return bad_units;
  ops::Inspection inspection{model, Topology(model)};
  const ops::ElementValues active(model, Quantity::active);
  for (Index e = 0; e < model.mesh.element_count(); ++e)
    inspection.is_active.push_back(inspection.topology.is_computed(e) &&
                                   active.value_or(e, 1) != 0);
  ops::check_mesh(inspection);
  ops::check_problem(inspection);
  ops::check_run(inspection);
  for (const auto& part : model.native.all()) part->check(inspection.findings);
  return std::move(inspection.findings);
}

Finding finding_of(const Diagnostic& doubt) {
  std::string place =
      doubt.where.line == 0 ? "the file" : "line " + std::to_string(doubt.where.line);
  if (!doubt.where.file.empty()) place += " of " + doubt.where.file;
  return {Fault::doubtful_input, place + ":",
          doubt.message + (doubt.remedy.empty() ? "" : "; " + doubt.remedy)};
}

}  // namespace

std::vector<Finding> check(const Model& model) {
  std::vector<Finding> findings = check_content(model);
  for (const Diagnostic& doubt : model.source.doubts) findings.push_back(finding_of(doubt));
  std::stable_sort(findings.begin(), findings.end(),
                   [](const Finding& a, const Finding& b) { return a.fault < b.fault; });
  return findings;
}

}  // namespace gwio
