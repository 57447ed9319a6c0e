#include "formats/ftrans/outputs/outputs.hpp"
#include "model/steps.hpp"

namespace gwio::ftrans {
namespace {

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
  double time(std::size_t index) const override { return step_entry(levels_, index).time; }

  Step step(std::size_t index) const override {
    const Level& level = step_entry(levels_, index);
    const text::Source source = source_->for_one_step();
    text::Scanner in(source, level.rows);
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

}  // namespace

void read_results(io::ReadJob& job, Model& model) {
  read_own_deck(job, model);
  model.results = std::make_shared<ResultsFile>(job.source(), model);
}

}  // namespace gwio::ftrans
