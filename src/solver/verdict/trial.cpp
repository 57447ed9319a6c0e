#include "solver/verdict/trial.hpp"

#include "solver/cells.hpp"
#include "solver/nodal/flow.hpp"
#include "solver/omissions.hpp"
#include "solver/places.hpp"
#include "solver/solve.hpp"
#include "solver/verdict/heads.hpp"
#include "solver/verdict/posed.hpp"
#include "solver/verdict/smoothing.hpp"
#include "solver/verdict/totals.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gwio::solver {
namespace {

// One of the two models, in the forms in which it is solved.
struct Party {
  explicit Party(Model given) : model(std::move(given)), is_nodal(solver::is_nodal(model)) {}

  Model model;
  bool is_nodal;
  std::optional<TransportScheme> scheme;
  Model cells;
  Solution on_nodes;
  Solution on_cells;

  Prescribed prescribed() const {
    return is_nodal ? prescribed_on_nodes(model) : prescribed_on_cells(cells);
  }
};

bool disperses(const Model& model) {
  return std::any_of(model.fields.begin(), model.fields.end(), causes_dispersion);
}

class Trial {
 public:
  Trial(const Model& original, const Model& copy, const VerifyOptions& options, Verdict& verdict)
      : options_(options), verdict_(verdict), a_(original), b_(copy), frame_(original, copy) {
    if (original.physics.mass && !options.flow_only) choose_schemes();
    share_numerics(a_.model, b_.model, a_.scheme);
    by_cells_ = a_.scheme || !a_.is_nodal || !b_.is_nodal;
    list_omissions(a_);
    list_omissions(b_);
  }

  bool run() {
    try {
      for (Party* party : {&b_, &a_}) attempt(*party, [&] { prepare(*party); });
      if (a_.model.physics.flow && b_.model.physics.flow) compare_totals();
      if (!verdict_.verified() && is_laborious()) {
        verdict_.unsolved = "the model is large, and they would not change the verdict";
        return differs_;
      }
      if (by_cells_) compare_on_cells();
      if (b_.model.physics.flow) compare_natively();
    } catch (const UnsupportedError& error) {
      give_up(error);
    } catch (const ModelError& error) {
      if (at_work_ == &a_ && verdict_.verified()) throw;
      give_up(error);
    }
    return differs_;
  }

 private:
  // Remembers whose error it would be.
  template <class Work>
  void attempt(const Party& party, const Work& work) {
    at_work_ = &party;
    work();
  }

  void give_up(const Error& error) {
    const std::string whose = at_work_ == &a_ ? "the model" : "the copy";
    verdict_.unsolved = whose + " cannot be solved: " + error.diagnostic().message;
    leave_out(verdict_, "the results, since " + verdict_.unsolved);
    differs_ |= at_work_ == &b_;
  }

  void differ(const std::string& subject) {
    leave_out(verdict_, subject);
    differs_ = true;
  }

  void choose_schemes() {
    Physics& copy = b_.model.physics;
    // A format without flow has its own schemes. The original's still says what its conditions
    // mean.
    std::optional<TransportScheme> wanted = options_.scheme;
    if (!wanted && !copy.flow) wanted = copy.scheme;
    a_.scheme = b_.scheme = scheme_for(a_.model, wanted);
    // Without dispersion, a fixed concentration has no effect where the water leaves.
    if (copy.flow && !disperses(a_.model)) copy.scheme = a_.model.physics.scheme;
  }

  void list_omissions(const Party& party) {
    std::vector<Method> methods;
    if (by_cells_) methods.push_back({false, options_.flow_only, party.scheme});
    if (party.is_nodal) methods.push_back({true, options_.flow_only || by_cells_});
    for (const Method& method : methods) {
      for (const std::string& name : omissions(party.model, method)) leave_out(verdict_, name);
    }
  }

  void prepare(Party& party) {
    if (!by_cells_) return;
    if (!party.model.physics.flow) {
      party.cells = party.model;
      return;
    }
    Report unused;
    party.cells = without_markers(party.model, unused);
    drop_repeated_levels(party.cells);
    Report simplified;
    without_markers(posed_part(party.model, party.scheme ? Scope::everything : Scope::flow),
                    simplified);
    for (const Loss& loss : simplified.entries()) {
      const bool changes = loss.effect == Effect::dropped || loss.effect == Effect::approximated;
      if (loss.topic == Topic::physics && changes) leave_out(verdict_, loss.subject);
    }
  }

  bool is_laborious() const {
    const Model& model = by_cells_ ? a_.cells : a_.model;
    const bool has_steps =
        model.physics.transient_flow || (a_.scheme && model.physics.transient_transport);
    return model.mesh.element_count() > (has_steps ? 20'000 : 200'000);
  }

  void compare_totals() {
    Prescribed own;
    Prescribed other;
    attempt(a_, [&] { own = a_.prescribed(); });
    attempt(b_, [&] { other = b_.prescribed(); });
    // In an unconfined aquifer, fluxes and sources depend on the heads.
    if (a_.model.physics.free_surface) return;
    verdict_.totals = {own.net, other.net, Unit(a_.model.physics.transient_flow ? "m3" : "m3/s")};
    if (!own.agrees_with(other, options_.tolerance))
      differ("the total of wells, fluxes and recharge");
  }

  // The copy's warnings would repeat the original's.
  RunOptions run_of(const Party& party) const {
    RunOptions run = with_steady_progress(options_.run);
    if (&party == &b_ || (party.is_nodal && has_solved_)) run.on_warning = nullptr;
    return run;
  }

  void add_deviations(std::vector<Deviation> found) {
    for (Deviation& deviation : found) {
      if (!(deviation.share <= options_.tolerance)) differ("the result " + deviation.field);
      verdict_.deviations.push_back(std::move(deviation));
    }
  }

  void compare_on_cells() {
    std::vector<double> thickness_ratios;
    if (a_.model.physics.flow && b_.model.physics.flow) {
      const std::vector<Index> matches =
          match_places(element_places(a_.cells.mesh), element_places(frame_.placed(b_.cells.mesh)));
      if (matches.size() != b_.cells.mesh.element_count() ||
          std::count(matches.begin(), matches.end(), unmatched) > 0) {
        differ("some of the elements");
      } else {
        if (b_.is_nodal && !a_.is_nodal) undo_smoothing(a_.cells, b_.cells, frame_, matches);
        // A format may keep the transmissivity alone. What counts then is the flow per width.
        thickness_ratios = cross_sections(b_.cells);
        const std::vector<double> own = cross_sections(a_.cells);
        for (std::size_t e = 0; e < own.size(); ++e) thickness_ratios[matches[e]] /= own[e];
      }
    }
    // A few seconds' work. A scheme that was asked for by name gets all the time that it needs.
    const double most_updates = options_.scheme ? HUGE_VAL : 5e8;
    for (Party* party : {&a_, &b_}) {
      attempt(*party, [&] {
        party->on_cells =
            solve_on_cells(std::move(party->cells), party->scheme, run_of(*party), most_updates);
      });
    }
    has_solved_ = true;
    b_.on_cells = frame_.placed(std::move(b_.on_cells), thickness_ratios);
    std::vector<Deviation> found = compare(a_.on_cells, b_.on_cells);
    const double to_own_time =
        seconds_in(a_.on_cells.model.time_unit) / seconds_in(a_.model.time_unit);
    for (Deviation& deviation : found) deviation.time *= to_own_time;
    // Two nodal models have their flow compared natively, and a copy without flow has none.
    std::erase_if(found, [&](const Deviation& deviation) {
      const bool is_of_flow = deviation.field == name(Quantity::hydraulic_head) ||
                              deviation.field == name(Quantity::darcy_velocity);
      return is_of_flow && (!b_.model.physics.flow || (a_.is_nodal && b_.is_nodal));
    });
    add_deviations(std::move(found));
  }

  void compare_natively() {
    for (Party* party : {&a_, &b_}) {
      if (!party->is_nodal) continue;
      attempt(*party, [&] { party->on_nodes = solve_on_nodes(party->model, run_of(*party)); });
    }
    if (b_.is_nodal) b_.on_nodes = frame_.placed(std::move(b_.on_nodes));
    if (a_.is_nodal && b_.is_nodal) return add_deviations(compare(a_.on_nodes, b_.on_nodes));
    if (b_.is_nodal && a_.model.physics.flow) {
      verdict_.head_gap = find_head_gap(b_.on_nodes, a_.on_cells, a_.on_cells);
      if (verdict_.head_gap) verdict_.head_gap->time /= seconds_in(a_.model.time_unit);
    }
    if (!a_.is_nodal) return;
    verdict_.head_gap = find_head_gap(a_.on_nodes, b_.on_cells, a_.on_nodes);
    const auto at = find_loose_head(a_.model, a_.on_nodes, b_.on_cells, options_.tolerance);
    if (at)
      differ(fmt::format("the fixed head at ({:g}, {:g}, {:g})", (*at)[0], (*at)[1], (*at)[2]));
  }

  const VerifyOptions& options_;
  Verdict& verdict_;
  Party a_;  // The original.
  Party b_;  // The copy.
  Frame frame_;
  const Party* at_work_ = nullptr;
  bool by_cells_ = false;
  bool has_solved_ = false;
  bool differs_ = false;
};

}  // namespace

void leave_out(Verdict& verdict, std::string_view subject) {
  constexpr std::string_view noun = "field ";
  add_once(verdict.left_out,
           std::string(subject.substr(subject.starts_with(noun) ? noun.size() : 0)));
}

bool try_models(const Model& original, const Model& copy, const VerifyOptions& options,
                Verdict& verdict) {
  Verdict first_try = verdict;
  try {
    const bool differs = Trial(original, copy, options, first_try).run();
    verdict = std::move(first_try);
    return differs;
  } catch (const TooManySteps&) {
    warn(options.run, original,
         "explicit steps would take too long, so FV-NCFE solves both models");
    VerifyOptions implicit = options;
    implicit.scheme = TransportScheme::fv_ncfe;
    return Trial(original, copy, implicit, verdict).run();
  }
}

}  // namespace gwio::solver
