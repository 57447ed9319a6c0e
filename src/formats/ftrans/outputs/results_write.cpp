#include "formats/ftrans/mesh/layout.hpp"
#include "formats/ftrans/outputs/outputs.hpp"
#include "model/validate.hpp"

#include <gwio/query.hpp>

namespace gwio::ftrans {
namespace {

class ResultRows {
 public:
  ResultRows(io::WriteJob& job, const Step& step)
      : model_(job.model()), values_(model_.mesh.element_count() * result_width) {
    const auto has = [&](Quantity quantity) {
      return std::any_of(step.fields.begin(), step.fields.end(),
                         [&](const Field& field) { return field.quantity == quantity; });
    };
    const Quantity quantity =
        has(Quantity::concentration) ? Quantity::concentration : Quantity::immobile_concentration;
    if (!has(quantity))
      throw UnsupportedError("FTRANS's results are concentrations, and the model's have none");
    for (const Field& field : step.fields) {
      if (field.quantity != quantity || field.species.value_or(0) != 0 ||
          field.on == Location::edges) {
        job.report().add(Effect::dropped, Topic::results, "result " + model_.label(field),
                         "the file has one concentration");
      } else {
        take(field);
      }
    }
    const TransportScheme scheme = model_.physics.scheme;
    if (scheme != TransportScheme::fv && scheme != TransportScheme::mixed &&
        scheme != TransportScheme::condensed_mixed) {
      for (const std::size_t first : {first_side_column, first_node_column}) clear_means_of(first);
    }
  }

  std::span<const double> of(Index element) const {
    return {&values_[element * result_width], result_width};
  }

 private:
  void take(const Field& field) {
    const Mesh& mesh = model_.mesh;
    const double factor = factor_to(model_, field);
    if (field.on == Location::sides && field.sides.size() < mesh.connectivity.size())
      return take_shared(field, factor);
    for (std::size_t i = 0; i < field.sides.size(); ++i) {
      const Side side = field.sides[i];
      if (side.local < 3)
        values_[side.element * result_width + first_side_column + side.local] =
            factor * field.data[i];
    }
    for (Index e = 0; field.on != Location::sides && e < mesh.element_count(); ++e) {
      if (field.on == Location::elements) values_[e * result_width] = factor * field.data[e];
      for (Index k = 0;
           field.on != Location::elements && mesh.types[e] == ElementType::triangle && k < 3; ++k) {
        const Index item = field.on == Location::nodes ? mesh.element(e)[k] : mesh.offsets[e] + k;
        values_[e * result_width + first_node_column + k] = factor * field.data[item];
      }
    }
  }

  // One side stands for all that are joined to it.
  void take_shared(const Field& field, double factor) {
    const Topology topology(model_);
    for (std::size_t i = 0; i < field.sides.size(); ++i) {
      if (!topology.is_computed(field.sides[i].element)) continue;
      for (const Side side : topology.sides(topology.facet(field.sides[i]))) {
        values_[side.element * result_width + first_side_column + side.local] =
            factor * field.data[i];
      }
    }
  }

  // A solution has the mean of each element for viewing, where FTRANS writes 0.
  void clear_means_of(std::size_t first) {
    for (std::size_t row = 0; row < values_.size(); row += result_width) {
      const double* given = &values_[row + first];
      const double size = std::abs(given[0]) + std::abs(given[1]) + std::abs(given[2]);
      if (std::abs(3 * values_[row] - (given[0] + given[1] + given[2])) > 1e-12 * size + 1e-300)
        return;
    }
    for (std::size_t row = 0; row < values_.size(); row += result_width) values_[row] = 0;
  }

  const Model& model_;
  std::vector<double> values_;
};

}  // namespace

void write_results(io::WriteJob& job) {
  const Model& model = job.model();
  if (!model.results || model.results->size() == 0) {
    throw UnsupportedError("the model has no results to write", "gwio::solve computes some");
  }
  const Layout layout(job);
  const std::vector<Index> order = layout.in_order();
  layout.carry_sets(job);
  write_title(job, heading::results);
  text::Output& out = job.output();
  const std::size_t count = model.results->size();
  Id last = 0;
  for (std::size_t index = 0; index < count; ++index) {
    const Step step = model.results->step(index);
    validate_step(model, step);
    if (index == 0 && count > 1 && step.number == 0) {
      job.report().add(Effect::noted, Topic::results, "the initial state",
                       "it belongs to the deck, not to the results");
      continue;
    }
    last = std::max(last + 1, step.number);
    if (count > 1 || step.number > 0) out << last << '\n';
    const ResultRows rows(job, step);
    out.rows(order.size(), [&](text::Buffer& line, std::size_t i) {
      layout.put_element(line, order[i]);
      for (const double value : rows.of(order[i])) line << ' ' << value;
      line << '\n';
    });
    job.monitor().progress("writing steps",
                           static_cast<double>(index) / static_cast<double>(count));
  }
}

}  // namespace gwio::ftrans
