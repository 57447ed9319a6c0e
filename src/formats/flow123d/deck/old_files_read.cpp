#include "formats/flow123d/deck/old_files.hpp"
#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/files/element_data.hpp"
#include "formats/flow123d/files/materials.hpp"
#include "formats/flow123d/files/neighbours.hpp"
#include "formats/flow123d/tree/formula.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

void sample_sources(Deck& deck, const io::Reference& given) {
  Formula formula(given.name);
  if (!formula.fault().empty()) {
    given.from->fail(given.at,
                     "expected a formula in x, y and z, found " + text::quoted(given.name),
                     formula.fault());
  }
  const Mesh& mesh = deck.model.mesh;
  Field sources = deck.make_field(Quantity::water_source);
  for (Index e = 0; e < mesh.element_count(); ++e) {
    sources.data[e] = formula(sampling_point(mesh, e), 0);
    if (std::isfinite(sources.data[e])) continue;
    given.from->fail(given.at,
                     text::concat("expected a formula with a value everywhere, found none "
                                  "at element ",
                                  mesh.element_ids[e]));
  }
  deck.model.fields.push_back(std::move(sources));
}

void read_or_zero(Deck& deck, const std::optional<io::Reference>& file, const SectionKind& kind) {
  if (file) return read_element_data(deck, *deck.job.open(*file), kind);
  deck.job.source()->warn(nullptr,
                          text::concat("no file of $", kind.name, " is named, so they are 0"));
  for (const auto& [quantity, species] : data_columns(kind, deck.model.species.size())) {
    deck.model.fields.push_back(deck.make_field(quantity, species, 0));
  }
}

}  // namespace

void read_old_files(Deck& deck, const OldFiles& files) {
  io::ReadJob& job = deck.job;
  Model& model = deck.model;
  read_materials(deck, *job.open(files.materials), files.reactions);
  const io::SourcePointer neighbours = job.open(files.neighbours);
  read_neighbours(deck, *neighbours);
  if (!lists_any(model.mesh.links))
    deck.trap(*neighbours, nullptr, "Flow123d 1.6.7 refuses a file of neighbours without rows");
  const io::SourcePointer boundary = job.open(files.boundary);
  const FlowBoundary flow = read_boundary(deck, *boundary);
  if (flow.side_of.empty())
    deck.trap(*boundary, nullptr,
              "Flow123d 1.6.7 refuses a file of conditions without rows; give a flux of 0");
  if (flow.untagged != nullptr)
    deck.trap(*boundary, flow.untagged, "a condition without a tag crashes Flow123d 1.6.7");
  const ConditionLevel level{model.time.start, flow.sides};
  add_conditions(model, Process::flow, {}, {&level, 1});
  keep_boundary_extras(model, flow);

  if (files.source_formula) {
    sample_sources(deck, *files.source_formula);
    if (files.sources) {
      job.skip(*files.sources->from, files.sources->at, Topic::settings, "the file of sources",
               "the formula takes its place");
    }
  } else if (files.sources) {
    read_element_data(deck, *job.open(*files.sources), section::sources);
  }
  if (model.physics.transient_flow) read_or_zero(deck, files.pressure, section::pressure);
  if (!model.physics.mass) return;

  read_or_zero(deck, files.concentrations, section::concentrations);
  if (files.substance_sources) {
    read_element_data(deck, *job.open(*files.substance_sources), section::substance_sources);
  }
  if (!files.transport_boundary) return;
  const auto levels = read_transport_boundary(
      deck, flow, *files.transport_boundary, files.transport_times, [&](const std::string& ending) {
        io::Reference numbered = *files.transport_boundary;
        numbered.name += ending;
        return job.open(numbered);
      });
  for (Index s = 0; s < levels.size(); ++s) add_conditions(model, Process::mass, s, levels[s]);
}

}  // namespace gwio::flow123d
