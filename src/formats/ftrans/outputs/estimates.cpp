#include "formats/ftrans/mesh/layout.hpp"
#include "formats/ftrans/outputs/outputs.hpp"

namespace gwio::ftrans {
namespace {

struct Estimate {
  std::string_view name;
  unsigned components = 1;
};

// The columns for the methods on elements,
constexpr std::array<Estimate, 9> element_estimates{{{"estimated_concentration"},
                                                     {"postprocessed_polynomial", 6},
                                                     {"error_estimate"},
                                                     {"norm_estimate"},
                                                     {"residual_estimator"},
                                                     {"nonconformity_estimator"},
                                                     {"upwinding_estimator"},
                                                     {"oswald_polynomial", 6},
                                                     {"error"}}};
constexpr std::size_t element_width = 19;

// and those that finite elements have for each of a triangle's nodes.
constexpr std::array<Estimate, 3> node_estimates{
    {{"error_estimate"}, {"residual_estimator"}, {"diffusive_flux_estimator"}}};
constexpr std::size_t node_width = 9;

std::span<const Estimate> estimates_on(Location on) {
  return on == Location::elements ? std::span<const Estimate>(element_estimates) : node_estimates;
}

// Calls `visit` with the value of each column of an element's row.
template <class Fields, class Visit>
void for_each_column(const Fields& fields, const Mesh& mesh, Index element, Visit visit) {
  const bool per_node = fields[0]->on != Location::elements;
  for (Index k = 0; k < (per_node ? 3 : 1); ++k) {
    for (auto* field : fields) {
      const std::size_t item = per_node ? mesh.offsets[element] + k : element;
      for (unsigned c = 0; c < field->components; ++c)
        visit(field->data[item * field->components + c]);
    }
  }
}

std::vector<const Field*> find_estimates(const Model& model, Location on) {
  std::vector<const Field*> fields;
  for (const Estimate& estimate : estimates_on(on)) {
    const auto found =
        std::find_if(model.fields.begin(), model.fields.end(), [&](const Field& field) {
          return field.name == estimate.name && field.on == on &&
                 field.components == estimate.components;
        });
    if (found == model.fields.end()) return {};
    fields.push_back(&*found);
  }
  return fields;
}

}  // namespace

void read_estimates(io::ReadJob& job, Model& model) {
  read_own_deck(job, model);
  text::Scanner in = after_title(*job.source(), heading::estimates);
  in.skip_space();
  const std::size_t words = text::split(text::Scanner(in).line()).size();
  if (words != 2 + element_width && words != 2 + node_width) {
    in.fail(text::concat("expected a row of ", 2 + element_width, " or ", 2 + node_width,
                         " numbers, found ", words));
  }
  const Mesh& mesh = model.mesh;
  const std::vector<double> rows = read_element_rows(
      in, NetworkIndex(model.native.get<Fractures>()), mesh.element_count(), words - 2);
  in.skip_space();
  if (!in.at_end()) in.expected("the end of the file");

  const Location on = words == 2 + element_width ? Location::elements : Location::element_nodes;
  model.fields.reserve(model.fields.size() + estimates_on(on).size());
  std::vector<Field*> fields;
  for (const Estimate& estimate : estimates_on(on)) {
    fields.push_back(&model.fields.emplace_back(
        Field{std::string(estimate.name), Quantity::user, on, {}, estimate.components}));
    fields.back()->data.resize(
        (on == Location::elements ? mesh.element_count() : mesh.connectivity.size()) *
        estimate.components);
  }
  const double* next = rows.data();
  for (Index e = 0; e < mesh.element_count(); ++e)
    for_each_column(fields, mesh, e, [&](double& value) { value = *next++; });
}

void write_estimates(io::WriteJob& job) {
  const Model& model = job.model();
  std::vector<const Field*> fields = find_estimates(model, Location::elements);
  if (fields.empty()) fields = find_estimates(model, Location::element_nodes);
  if (fields.empty())
    throw UnsupportedError("the model has none of FTRANS's error estimates to write");
  for (const Field* field : fields) job.carried(*field);
  const Layout layout(job);
  const std::vector<Index> order = layout.in_order();
  layout.carry_sets(job);
  write_title(job, heading::estimates);
  job.output().rows(order.size(), [&](text::Buffer& line, std::size_t i) {
    layout.put_element(line, order[i]);
    for_each_column(fields, model.mesh, order[i], [&](double value) { line << ' ' << value; });
    line << '\n';
  });
}

}  // namespace gwio::ftrans
