#include "solver/volumes/volumes.hpp"

#include "solver/volumes/substance.hpp"

#include <algorithm>

namespace gwio::solver {
namespace {

void refuse_what_is_not_solved(const Model& model, TransportScheme scheme, const RunOptions& run) {
  if (scheme != TransportScheme::fv && scheme != TransportScheme::fv_fe &&
      scheme != TransportScheme::fv_ncfe) {
    throw UnsupportedError(
        "the reference solver does not have the mixed finite element methods (FTRANS's 2 and 3)",
        "choose FV, FV-FE or FV-NCFE (SolveOptions::scheme)");
  }
  const Physics& physics = model.physics;
  if (physics.dual_porosity)
    throw UnsupportedError("the schemes on control volumes do not have the immobile zone");
  if (physics.p_laplacian != 0 && physics.p_laplacian != 2)
    throw UnsupportedError("the reference solver does not have the p-Laplacian");
  if (!(physics.explicit_weight >= 0 && physics.explicit_weight <= 1))
    throw ModelError("the explicit weight is not between 0 and 1");
  bool has_injected_concentration = false;
  for (const Field& field : model.fields) {
    has_injected_concentration |= field.quantity == Quantity::source_concentration;
    if (field.quantity != Quantity::source_exchange_rate) continue;
    if (std::any_of(field.data.begin(), field.data.end(), [](double rate) { return rate > 0; })) {
      throw UnsupportedError(
          "the schemes on control volumes do not have sources that depend on the concentration");
    }
  }
  if (physics.split_sources && !has_injected_concentration) {
    warn(run, model, "the model does not say what injected water holds, so its concentration is 1");
  }
}

// Parents before their products, so that each step can be solved species by species.
std::vector<Index> order_of_decay(const Model& model) {
  std::vector<std::size_t> parents(std::max<std::size_t>(1, model.species.size()));
  for (const Decay& decay : model.decays) {
    for (const Decay::Product& product : decay.products) ++parents[product.species];
  }
  std::vector<Index> order;
  for (Index s = 0; s < parents.size(); ++s) {
    if (parents[s] == 0) order.push_back(s);
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Decay& decay : model.decays) {
      for (const Decay::Product& product : decay.products) {
        if (decay.parent == order[next] && --parents[product.species] == 0)
          order.push_back(product.species);
      }
    }
  }
  if (order.size() < parents.size())
    throw UnsupportedError(
        "the schemes on control volumes do not have decays that run in a circle");
  return order;
}

void add_results(const Grid& grid, Index species, const std::vector<double>& c, Step& step) {
  const auto add = [&](Location on, std::size_t items) -> Field& {
    Field& field = step.fields.emplace_back(
        Field::of(Quantity::concentration, on, standard_unit(Quantity::concentration), items));
    if (species < grid.model.species.size()) field.species = species;
    return field;
  };
  Field& means = add(Location::elements, grid.mesh.element_count());
  for (const Index e : grid.elements) {
    double sum = 0;
    for (const Portion& portion : grid.portions_of(e)) sum += c[portion.volume];
    means.data[e] = sum / static_cast<double>(grid.portions_of(e).size());
  }
  if (grid.scheme == TransportScheme::fv) return;
  const bool on_nodes = grid.scheme == TransportScheme::fv_fe;
  Field& own = add(grid.location(), on_nodes ? grid.mesh.nodes.size() : grid.portions.size());
  for (std::size_t p = 0; p < grid.portions.size(); ++p) {
    const Portion& portion = grid.portions[p];
    if (!on_nodes) own.sides.push_back({portion.element, portion.local});
    own.data[on_nodes ? grid.mesh.element(portion.element)[portion.local] : p] = c[portion.volume];
  }
}

class VolumeRun {
 public:
  VolumeRun(const Model& model, TransportScheme scheme, const RunOptions& run)
      : grid_(model, scheme), order_(order_of_decay(model)) {
    substances_.reserve(order_.size());
    for (Index s = 0; s < order_.size(); ++s) substances_.emplace_back(grid_, s, run);
  }

  void advance(double from, double to) {
    for (const Index s : order_) {
      std::vector<double> inherited(grid_.volume_count);
      for (const Decay& decay : grid_.model.decays) {
        for (const Decay::Product& product : decay.products) {
          const std::vector<double>& masses = substances_[decay.parent].reacting_masses();
          for (Index i = 0; product.species == s && i < masses.size(); ++i)
            inherited[i] += product.share * decay.rate() * masses[i];
        }
      }
      substances_[s].advance(from, to, inherited);
    }
  }

  void save(double time) {
    Step& step = steps_.emplace_back(Step{static_cast<Id>(steps_.size()), time});
    for (Index s = 0; s < substances_.size(); ++s)
      add_results(grid_, s, substances_[s].concentrations(), step);
  }

  Solution finish() {
    const Model& model = grid_.model;
    Solution solution{{model.title, model.mesh, model.sets}};
    for (const Species& species : model.species) solution.model.species.push_back({species.name});
    solution.model.mesh.links = {};
    solution.model.native = model.native.for_solution();
    solution.model.time_unit = model.time_unit;
    solution.model.results = make_results(std::move(steps_));
    for (const VolumeBalance& substance : substances_)
      solution.balances.push_back(substance.balance());
    return solution;
  }

 private:
  Grid grid_;
  std::vector<Index> order_;
  std::vector<VolumeBalance> substances_;
  std::vector<Step> steps_;
};

}  // namespace

void check_for_volumes(const Model& model, TransportScheme scheme, const RunOptions& run) {
  refuse_what_is_not_solved(model, scheme, run);
  order_of_decay(model);
  if (scheme == TransportScheme::fv) {
    // It has demands on the mesh, which show when its faces are made.
    const Grid grid(model, scheme);
    find_contacts(grid, Medium(grid, 0, model.time.start));
  }
}

Solution solve_by_volumes(const Model& model, TransportScheme scheme, const RunOptions& run) {
  VolumeRun transport(model, scheme, run);
  const TimeSettings& time = model.time;
  if (!model.physics.transient_transport) transport.advance(time.start, time.start);
  transport.save(time.start);
  if (!model.physics.transient_transport) return transport.finish();

  const std::vector<double> saves = save_times(time);
  const bool saves_each_step = !model.physics.flow && !time.save_step && time.save_times.empty();
  for (std::size_t next = 1; next < saves.size(); ++next) {
    const std::vector<double> ends = step_ends(model, saves[next - 1], saves[next]);
    for (std::size_t i = 1; i < ends.size(); ++i) {
      report_progress(run, "transport", (ends[i - 1] - time.start) / (saves.back() - time.start));
      transport.advance(ends[i - 1], ends[i]);
      if (saves_each_step || i + 1 == ends.size()) transport.save(ends[i]);
    }
  }
  return transport.finish();
}

}  // namespace gwio::solver
