#include "formats/flow123d/deck/conditions.hpp"
#include "formats/flow123d/records/con_records.hpp"
#include "formats/flow123d/records/record_maker.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/data/tensors.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

std::vector<double> gathered(const Column& column, std::span<const Index> elements,
                             std::size_t width) {
  std::vector<double> values;
  text::resize_large(values, elements.size() * width, missing);
  for (std::size_t i = 0; !column.empty() && i < elements.size(); ++i) {
    for (std::size_t k = 0; k < width; ++k) values[i * width + k] = column[elements[i] * width + k];
  }
  return values;
}

class RecordWriter {
 public:
  RecordWriter(Cells& cells, Node& problem, bool is_new)
      : cells_(cells),
        model_(cells.model),
        is_new_(is_new),
        zones_(model_.mesh, cells.regions, cells.computed),
        data_(cells) {
    Node* sets = problem.find("mesh/sets");
    for (Node& definition : sets != nullptr ? sets->items() : std::span<Node>()) {
      try {
        zones_.define_set(definition);
      } catch (const ModelError&) {
        definition.kind = Node::Kind::removed;
        cells.report(Effect::dropped, "some sets of regions",
                     "the model no longer has their regions", Topic::naming);
      }
    }
    for (Index e = 0; e < cells.computed.size(); ++e) {
      if (cells.computed[e]) bulk_.push_back(e);
    }
  }

  void write(const Equations& equations, bool is_galerkin) {
    Physics physics = model_.physics;
    if (is_galerkin) physics = {.scheme = TransportScheme::discontinuous_galerkin};
    split_conductivity();
    check_links();

    RecordMaker flow(cells_, zones_, *equations.flow, data_);
    std::optional<RecordMaker> transport;
    if (equations.transport != nullptr)
      transport.emplace(cells_, zones_, *equations.transport, data_);
    const bool has_heads =
        model_.find(Quantity::initial_head) && !model_.find(Quantity::initial_pressure_head);
    for (const FieldKey& key : flow_keys(model_.physics)) {
      if (key.quantity != (has_heads ? Quantity::initial_pressure_head : Quantity::initial_head))
        write_field(flow, key);
    }
    if (transport) {
      for (const FieldKey& key : transport_keys(physics, cells_.generation))
        write_field(*transport, key);
    }
    write_condition_records(cells_, zones_, flow, transport ? &*transport : nullptr);
    flow.finish();
    if (!transport) return;
    transport->finish();
    if (cells_.generation == Generation::con_1_8)
      write_dual_porosity(*equations.transport, physics.dual_porosity);
  }

 private:
  void write_dual_porosity(Node& transport, bool wanted) {
    Node* term = transport.find("reaction_term");
    const bool is_there = term != nullptr && type_of(*term) == "DualPorosity";
    if (term != nullptr && is_there != wanted) {
      cells_.report(Effect::dropped, "the record reaction_term",
                    "the model's dual porosity has changed");
      term->kind = Node::Kind::removed;
    }
    if (!wanted) return;
    transport.set("reaction_term/TYPE", Node::of("DualPorosity"));
    RecordMaker maker(cells_, zones_, transport.require("reaction_term"), data_);
    for (const FieldKey& key : dual_porosity_keys()) write_field(maker, key);
    maker.finish();
  }

  // Flow123d multiplies a number by a tensor.
  void split_conductivity() {
    const std::vector<Quantity> forms = cells_.take_conductivities();
    if (std::all_of(forms.begin(), forms.end(), [](Quantity form) {
          return form == Quantity::conductivity || form == Quantity::anisotropy_tensor;
        })) {
      return;
    }
    const std::vector<Tensor> tensors = conductivity_tensors(model_);
    Column& scalars = made_[Quantity::conductivity];
    Column& shapes = made_[Quantity::anisotropy_tensor];
    const auto is_scalar = [](const Tensor& tensor) {
      return std::isnan(tensor[0]) || ops::is_isotropic(tensor);
    };
    const bool has_shapes = !std::all_of(tensors.begin(), tensors.end(), is_scalar);
    for (const Tensor& tensor : tensors) {
      scalars.push_back(is_scalar(tensor) ? tensor[0] : 1);
      const Tensor shape = is_scalar(tensor) ? Tensor{1, 1, 1} : tensor;
      if (has_shapes) shapes.insert(shapes.end(), shape.begin(), shape.end());
    }
  }

  // From 1.7 on, neighbours follow from the nodes, and sigma is a value of the lower element.
  void check_links() {
    const Links& stated = model_.mesh.links;
    const CouplingLaw law = model_.physics.coupling;
    if (!stated.overlaps.empty())
      cells_.report(Effect::dropped, "the overlaps of elements", "a .con deck does not list them",
                    Topic::mesh);
    if (stated.complete || stated.joints.size() > 0 || !stated.couplings.empty()) {
      const Links derived = derive_links(model_.mesh, cells_.computed);
      const Topology& topology = cells_.topology();
      std::size_t joined = 0;
      for (Index facet = 0; facet < topology.facet_count(); ++facet)
        joined += topology.sides(facet).size() > 1 ? 1 : 0;
      bool same = joined == derived.joints.size() &&
                  topology.couplings().size() == derived.couplings.size();
      for (std::size_t j = 0; same && j < derived.joints.size(); ++j) {
        for (const Side side : derived.joints[j])
          same &= topology.facet(side) == topology.facet(derived.joints[j][0]);
      }
      if (!same)
        cells_.report(Effect::dropped, "the stated neighbours",
                      "a .con deck joins the sides with the same nodes, and these differ");
    }
    if (law == CouplingLaw::cross_section || cells_.generation == Generation::con_1_8) return;
    const std::vector<ElementType>& types = model_.mesh.types;
    if (std::all_of(bulk_.begin(), bulk_.end(),
                    [&](Index e) { return types[e] == types[bulk_[0]]; }))
      return;
    if (law == CouplingLaw::continuous && !model_.physics.flow) {
      return cells_.report(Effect::defaulted, "the coefficients between dimensions", "they are 1");
    }
    make_sigma();
  }

  void make_sigma() {
    const std::vector<Coupling>& couplings = cells_.topology().couplings();
    if (couplings.empty()) return;
    if (model_.physics.coupling == CouplingLaw::conductivity)
      cells_.column(Quantity::coupling_factor);
    const std::vector<double> conductances = coupling_conductances(model_, cells_.topology());
    const std::vector<double> sizes = cross_sections(model_);
    Column& sigma = made_[Quantity::coupling_factor];
    sigma.assign(sizes.size(), missing);
    std::vector<Index> count(sizes.size());
    bool is_exact = true;
    for (std::size_t c = 0; c < couplings.size(); ++c) {
      const Index lower = couplings[c].lower;
      const double value = conductances[c] / sizes[lower];
      if (count[lower]++ == 0) sigma[lower] = value;
      is_exact &= std::abs(value - sigma[lower]) <= 1e-12 * std::abs(value);
      sigma[lower] += (value - sigma[lower]) / count[lower];
    }
    if (model_.physics.coupling == CouplingLaw::continuous) {
      cells_.report(Effect::approximated,
                    "the common head of an element and the side that it lies on",
                    "Flow123d joins them by a coefficient, which is made very large", Topic::discretisation);
    } else if (!is_exact) {
      cells_.report(Effect::approximated, "the coefficients between dimensions",
                    "an element has one for all the sides that it lies on: their mean");
    }
  }

  Column column_for(const FieldKey& key, double time) {
    const auto one = [&](std::optional<Index> species) {
      const auto made = made_.find(key.quantity);
      return made != made_.end() ? made->second : cells_.column(key.quantity, species, time);
    };
    // Without a fraction, the Model's solid is all in touch with the mobile water.
    if (key.quantity == Quantity::sorption_fraction) {
      Column fractions = one(0);
      fractions.resize(cells_.computed.size(), missing);
      replace_missing(fractions, 1);
      return fractions;
    }
    if (key.shape != Shape::per_species)
      return one(cells_.has_transport() ? std::optional<Index>(0) : std::nullopt);
    const std::size_t species = cells_.species_count();
    Column all;
    for (Index s = 0; s < species; ++s) {
      const Column part = one(s);
      if (!part.empty()) text::resize_large(all, part.size() * species, missing);
      for (std::size_t e = 0; e < part.size(); ++e) all[e * species + s] = part[e];
    }
    return all;
  }

  void report_default(const FieldKey& key) {
    if (key.fill != FieldKey::Fill::always || (key.fallback == 0 && !key.name.starts_with("init_")))
      return;
    cells_.report(Effect::defaulted, std::string(name(key.quantity)),
                  text::concat("it is ", key.fallback, " where the model gives none"));
  }

  void write_field(RecordMaker& maker, const FieldKey& key) {
    const double start = model_.time.start;
    cells_.take_times();
    Column column = column_for(key, start);
    std::vector<double> times = cells_.take_times();
    const bool is_kept = maker.kept().has(key.name);
    for (Index zone = 0; is_kept && zone < zones_.size(); ++zone) {
      for (const Assignment& kept : maker.kept().timeline(key.name, zone))
        times.push_back(kept.time);
    }
    sort_unique(times);
    if (key.name.starts_with("init_")) times.resize(1);
    const std::size_t width = width_of(key, cells_.species_count());
    if (column.empty() && !is_kept) {
      // The key is a place for the user to fill in.
      if (key.quantity == Quantity::conductivity)
        column.assign(cells_.computed.size(), key.fallback);
      report_default(key);
      if (column.empty()) return;
    }
    for (const double time : times) {
      if (time > start) column = column_for(key, time);
      if (!is_kept && write_everywhere(maker, key, time, column, times.size())) continue;
      for (Index zone = 0; zone < zones_.size(); ++zone) {
        if (zones_.is_boundary(zone)) continue;
        std::vector<double> wanted = gathered(column, zones_[zone].elements(), width);
        if (has_gaps(wanted) && !maker.gives(key, zone, time, wanted)) report_default(key);
        if (has_values(wanted) || maker.is_set(key, zone, time))
          maker.want(key, zone, time, std::move(wanted));
      }
    }
  }

  // One record serves where all regions agree, or where there are too many to list.
  bool write_everywhere(RecordMaker& maker, const FieldKey& key, double time, const Column& column,
                        std::size_t levels) {
    constexpr Index most_listed = 256;
    const bool is_crowded = is_new_ && zones_.size() > most_listed;
    if (!is_crowded && (levels > 1 || key.quantity == Quantity::conductivity)) return false;
    const std::size_t width = width_of(key, cells_.species_count());
    std::vector<double> wanted = gathered(column, bulk_, width);
    if (!has_values(wanted) || (!is_crowded && !is_uniform(wanted, width))) return false;
    if (fill_gaps(key, wanted)) report_default(key);
    maker.want_everywhere(key, time, bulk_, wanted);
    return true;
  }

  Cells& cells_;
  const Model& model_;
  bool is_new_;
  Zones zones_;
  DataFile data_;
  std::vector<Index> bulk_;
  std::map<Quantity, Column> made_;
};

}  // namespace

void write_records(Cells& cells, Node& problem, const Equations& equations, bool is_new,
                   bool is_galerkin) {
  RecordWriter(cells, problem, is_new).write(equations, is_galerkin);
}

}  // namespace gwio::flow123d
