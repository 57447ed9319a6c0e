#include "solver/omissions.hpp"
#include "solver/verdict/posed.hpp"
#include "solver/verdict/trial.hpp"

#include <gwio/io.hpp>

#include <cmath>

namespace gwio {
namespace solver {
namespace {

std::string name_of_copy(Format format) {
  for (const FormatInfo& known : formats()) {
    if (known.format != format) continue;
    if (known.readable) return "copy" + std::string(known.suffix);
  }
  throw UnsupportedError(std::string(name(format)) + " cannot be read back");
}

bool poses_problem(const Model& model, const VerifyOptions& options) {
  return model.mesh.element_count() > 0 &&
         (model.physics.flow || (model.physics.mass && !options.flow_only));
}

// False if the copy lacks a problem, so that its results cannot be compared.
bool compare_problems(const Model& original, const Model& copy, const VerifyOptions& options,
                      Verdict& verdict) {
  const Physics& own = original.physics;
  const Physics& other = copy.physics;
  const bool transport = own.mass && !options.flow_only;
  if (transport && other.mass && own.flow && !other.flow) verdict.scope = Scope::transport;
  const bool flow = own.flow && verdict.scope != Scope::transport;
  const bool has_mesh = copy.mesh.element_count() > 0;
  const std::size_t before = verdict.left_out.size();
  const auto require = [&](bool holds, const char* subject) {
    if (!holds) verdict.left_out.emplace_back(subject);
  };
  require(!flow || (other.flow && has_mesh), "the flow problem");
  require(!transport || (other.mass && has_mesh), "mass transport");
  if (verdict.left_out.size() > before) return false;
  require(!flow || own.transient_flow == other.transient_flow, "whether the flow is steady");
  require(!transport || own.transient_transport == other.transient_transport,
          "whether the transport is steady");
  const bool runs = (flow && own.transient_flow) || (transport && own.transient_transport);
  const double duration = duration_of(original);
  require(!runs || !original.time.end || std::abs(duration_of(copy) - duration) <= 1e-9 * duration,
          "the length of the run");
  return true;
}

// The write's own report also names fields without effect, and transport that nobody asked for.
// So the posed part alone is written once more.
Report losses_of_posed_part(const Model& written, const Verdict& verdict,
                            const VerifyOptions& options) {
  MemoryFiles files;
  const RunOptions quiet{nullptr, options.run.on_progress, options.run.threads};
  try {
    return write(posed_part(written, verdict.scope), name_of_copy(*verdict.via),
                 {verdict.via, quiet, &files});
  } catch (const UnsupportedError&) {
    return verdict.losses;
  }
}

// `written` is what the copy was written from, if the report of that is to count.
void judge(const Model& original, const Model& copy, const Model* written,
           const VerifyOptions& options, Verdict& verdict) {
  const bool same_format = copy.source.format && copy.source.format == original.source.format;
  const bool is_posed = poses_problem(original, options);
  if (options.flow_only) verdict.scope = Scope::flow;
  verdict.differences = diff(original, copy, {0, same_format && !original.source.binary});
  verdict.models_must_be_equal = same_format || !is_posed;
  if (!is_posed || !compare_problems(original, copy, options, verdict)) {
    verdict.unsolved = is_posed ? "the copy poses no such problem" : "the model poses no problem";
  }
  // A model of heat alone poses no problem that the solver has, and yet it poses one.
  if (!is_posed && original.physics.heat && !options.flow_only)
    leave_out(verdict, "heat transport");
  if (verdict.models_must_be_equal) {
    for (const Difference& difference : verdict.differences) leave_out(verdict, difference.subject);
  }
  if (!verdict.unsolved.empty()) return;

  // What is dropped is left out. What is changed or filled in is judged by its results.
  std::vector<std::string> suspects;
  if (verdict.scope == Scope::transport && original.physics.transient_flow)
    suspects.emplace_back("the change of the flow in time");
  if (written != nullptr && !same_format) {
    const Report losses = losses_of_posed_part(*written, verdict, options);
    for (const Loss& loss : losses.entries()) {
      if (loss.topic != Topic::physics) continue;
      if (loss.effect == Effect::dropped) leave_out(verdict, loss.subject);
      if (loss.effect == Effect::approximated) suspects.push_back(loss.subject);
    }
  }
  if (!try_models(original, copy, options, verdict)) return;
  for (const std::string& subject : suspects) leave_out(verdict, subject);
}

}  // namespace
}  // namespace solver

Verdict verify(const Model& model, const VerifyOptions& options) {
  Verdict verdict{.via = options.via ? options.via : model.source.format};
  if (!verdict.via) {
    throw ModelError("the model was not read from a file, so it has no format of its own",
                     "name the format to write (VerifyOptions::via)");
  }
  const Format format = *verdict.via;
  const std::string name = solver::name_of_copy(format);
  Model written = model;
  supply_velocity(written, format, verdict.losses, options.run);
  supply_steady_state(written, format, verdict.losses, options.run);
  MemoryFiles files;
  verdict.losses.add(write(written, name, {format, options.run, &files}));
  ReadOptions reading{format, options.run, options.limits};
  reading.files = &files;
  // A deck does not state its unit of time. Within its own family, it keeps the model's.
  const auto family = [](std::optional<Format> one) {
    return one == Format::con ? Format::flow123d : one;
  };
  if (family(format) == family(model.source.format)) reading.deck_time_unit = model.time_unit;
  const Model copy = read(name, reading);
  files.contents.clear();
  solver::judge(model, copy, &written, options, verdict);
  return verdict;
}

Verdict verify_copy(const Model& original, const Model& copy, const VerifyOptions& options) {
  validate(original);
  validate(copy);
  Verdict verdict{.via = copy.source.format};
  solver::judge(original, copy, nullptr, options, verdict);
  return verdict;
}

}  // namespace gwio
