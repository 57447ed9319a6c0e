#include "formats/ftrans/outputs.hpp"
#include "model/validate.hpp"

namespace gwio::ftrans {
namespace {

// A row has the element's value, those of its sides and those of its nodes.
constexpr std::size_t result_width = 7;
constexpr std::size_t first_side_column = 1;
constexpr std::size_t first_node_column = 4;

class ResultsFile : public Results {
 public:
  ResultsFile(io::SourcePointer source, Model& model)
      : source_(std::move(source)),
        index_(model.native.get<Fractures>()),
        connectivity_(model.mesh.connectivity),
        node_count_(model.mesh.nodes.size()),
        computed_on_(location_of(model.physics.scheme)),
        quantity_(names_file(model.native.get<Settings>().output_file_immob, source_->path())
                      ? Quantity::immobile_concentration
                      : Quantity::concentration) {
    text::Scanner in = after_title(*source_, heading::results);
    const std::vector<double> times = step_times(model.time);
    do {
      in.skip_space();
      Level level;
      if (model.physics.transient_transport) {
        const Id earliest = levels_.empty() ? 0 : levels_.back().number + 1;
        level.number =
            in.integer("the number of a time level", earliest, static_cast<Id>(times.size()) - 1);
        level.time = times[static_cast<std::size_t>(level.number)];
        in.end_line();
      }
      const char* start = in.position();
      for (std::size_t row = 0; row < connectivity_.size() / 3; ++row) {
        in.skip_space();
        if (in.at_end()) in.expected("a row for each element of the deck's mesh");
        in.line();
      }
      level.rows = {start, in.position()};
      levels_.push_back(level);
      source_->release(start, in.position());
      in.skip_space();
    } while (model.physics.transient_transport && !in.at_end());
    if (!in.at_end()) in.expected("the end of the results of a steady problem");
  }

  std::size_t size() const override { return levels_.size(); }
  double time(std::size_t index) const override { return levels_.at(index).time; }

  Step step(std::size_t index) const override {
    const Level& level = levels_.at(index);
    text::Scanner in(*source_, level.rows);
    const std::vector<double> rows =
        read_element_rows(in, index_, connectivity_.size() / 3, result_width);
    Step step{level.number, level.time};
    for (const auto& [on, first] : {std::pair{Location::elements, std::size_t{0}},
                                    std::pair{Location::sides, first_side_column},
                                    std::pair{Location::nodes, first_node_column}}) {
      Field field = Field::of(quantity_, on, standard_unit(quantity_), 0);
      for (std::size_t row = 0; row < rows.size(); row += result_width) {
        field.data.insert(field.data.end(), &rows[row] + first,
                          &rows[row] + first + (first == 0 ? 1 : 3));
      }
      // The columns that the method does not compute are 0.
      if (on != computed_on_ &&
          std::all_of(field.data.begin(), field.data.end(), [](double c) { return c == 0; }))
        continue;
      for (Index i = 0; on == Location::sides && i < field.data.size(); ++i)
        field.sides.push_back({i / 3, i % 3});
      if (on == Location::nodes) gather_on_nodes(field);
      step.fields.push_back(std::move(field));
    }
    return step;
  }

 private:
  // Postprocessed values jump from one element to the next.
  void gather_on_nodes(Field& field) const {
    std::vector<double> nodal(node_count_, missing);
    bool is_continuous = computed_on_ == Location::nodes;
    for (std::size_t i = 0; is_continuous && i < connectivity_.size(); ++i) {
      double& value = nodal[connectivity_[i]];
      is_continuous = std::isnan(value) || value == field.data[i];
      value = field.data[i];
    }
    if (is_continuous) field.data = std::move(nodal);
    field.on = is_continuous ? Location::nodes : Location::element_nodes;
  }

  struct Level {
    Id number = 0;
    double time = 0;
    std::string_view rows{};
  };
  io::SourcePointer source_;
  NetworkIndex index_;
  std::vector<Index> connectivity_;
  std::size_t node_count_;
  Location computed_on_;
  Quantity quantity_;
  std::vector<Level> levels_;
};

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
    const double factor = field.unit.factor_to(standard_unit(Quantity::concentration)).value_or(1);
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

void read_results(io::ReadJob& job, Model& model) {
  read_own_deck(job, model);
  model.results = std::make_shared<ResultsFile>(job.source(), model);
}

void write_results(io::WriteJob& job) {
  const Model& model = job.model();
  if (!model.results || model.results->size() == 0) {
    throw UnsupportedError("the model has no results to write", "compute some (femconv: solve)");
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
