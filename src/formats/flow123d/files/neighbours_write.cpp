#include "formats/flow123d/files/neighbours.hpp"
#include "formats/flow123d/files/sections.hpp"
#include "model/traits.hpp"
#include "ops/mesh/places.hpp"

#include <gwio/hydraulics.hpp>

namespace gwio::flow123d {
namespace {

void write_neighbour_record(text::Buffer& out, const Neighbour& neighbour) {
  out << neighbour.id << ' ' << static_cast<int>(neighbour.type);
  const bool is_pair =
      neighbour.type == NeighbourType::compatible || neighbour.type == NeighbourType::overlap;
  const std::size_t count = neighbour.elements.size();
  const std::size_t sides = neighbour.type == NeighbourType::sides        ? count
                            : neighbour.type == NeighbourType::compatible ? 1
                                                                          : 0;
  if (count == 0 || (is_pair && count != 2) || neighbour.sides.size() != sides) {
    throw ModelError(text::concat("neighbour ", neighbour.id,
                                  " has elements or sides that do not fit its type"));
  }
  if (!is_pair) out << ' ' << count;
  for (std::size_t i = 0; i < count; ++i) {
    out << ' ' << neighbour.elements[i];
    if (neighbour.type == NeighbourType::sides) out << ' ' << neighbour.sides[i];
  }
  if (neighbour.type == NeighbourType::compatible) out << ' ' << neighbour.sides[0];
  if (neighbour.type == NeighbourType::overlap) out << ' ' << neighbour.share;
  if (is_pair) out << ' ' << neighbour.coefficient;
  end_row(out, neighbour.text);
}

void write_links(text::Output& out, const Ids& ids, const Links& links) {
  const std::size_t joints = links.joints.size();
  const std::size_t compatible = joints + links.couplings.size();
  begin_section(out, section::neighbours, compatible + links.overlaps.size());
  out.rows(compatible + links.overlaps.size(), [&](text::Buffer& line, std::size_t row) {
    if (row < joints) {
      line << row << " 11 " << links.joints[row].size();
      for (const Side side : links.joints[row])
        line << ' ' << ids[side.element] << ' ' << side.local;
    } else if (row < compatible) {
      const Coupling& link = links.couplings[row - joints];
      line << row << " 20 " << ids[link.lower] << ' ' << ids[link.higher.element] << ' '
           << link.higher.local << ' ' << link.coefficient;
    } else {
      const Overlap& link = links.overlaps[row - compatible];
      line << row << " 30 " << ids[link.lower] << ' ' << ids[link.higher] << ' ' << link.share
           << ' ' << link.coefficient;
    }
    line << '\n';
  });
  end_section(out, section::neighbours.name);
}

Links completed_links(Cells& cells) {
  const Links& stated = cells.model.mesh.links;
  if (!stated.complete && !lists_any(stated)) {
    return ops::derive_links_on(cells.job.monitor().threads(), cells.model.mesh, cells.computed);
  }
  const Topology& topology = cells.topology();
  Links links{true, {}, topology.couplings(), stated.overlaps};
  for (Index facet = 0; facet < topology.facet_count(); ++facet) {
    if (topology.sides(facet).size() > 1) links.joints.add(topology.sides(facet));
  }
  std::erase_if(links.overlaps, [&](const Overlap& overlap) {
    return !cells.computed[overlap.lower] || !cells.computed[overlap.higher];
  });
  return links;
}

}  // namespace

void write_neighbours(Cells& cells, text::Output& out) {
  const Model& model = cells.model;
  const Links& stated = model.mesh.links;
  const bool has_coefficients = model.physics.coupling == CouplingLaw::links;
  if (stated.complete && has_coefficients &&
      std::find(cells.computed.begin(), cells.computed.end(), false) == cells.computed.end()) {
    return write_links(out, model.mesh.element_ids, stated);
  }
  Links links = completed_links(cells);
  const bool is_continuous = model.physics.coupling == CouplingLaw::continuous;
  if (!links.couplings.empty() && is_continuous && !model.physics.flow) {
    // Flow123d's own tool writes 1 too.
    cells.report(cells.job.format() == Format::ngh ? Effect::noted : Effect::defaulted,
                 "the coefficients between dimensions", "they are 1");
  } else if (!links.couplings.empty() && !has_coefficients) {
    if (is_continuous) {
      cells.report(
          Effect::approximated, "the common head of an element and the side that it lies on",
          "Flow123d joins them by a coefficient, which is made very large", Topic::discretisation);
    } else {
      cells.column(Quantity::coupling_factor);
    }
    const std::vector<double> conductances = coupling_conductances(model, cells.topology());
    const std::vector<double> sizes = cross_sections(model);
    links.couplings = cells.topology().couplings();
    for (std::size_t c = 0; c < conductances.size(); ++c) {
      links.couplings[c].coefficient = conductances[c] / sizes[links.couplings[c].higher.element];
    }
  }
  if (!lists_any(links) && cells.job.format() != Format::ngh) {
    cells.report(Effect::noted, "the file of neighbours",
                 "it has no rows, which Flow123d 1.6.7 refuses", Topic::mesh);
  }
  write_links(out, model.mesh.element_ids, links);
}

void write_neighbour_file(io::WriteJob& job) {
  text::Output& out = job.output();
  const auto* file = job.model().native.find<NeighbourFile>();
  if (file == nullptr) {
    Cells cells(job, Generation::ini);
    return write_neighbours(cells, out);
  }
  job.carried(*file);
  begin_section(out, section::neighbours, file->neighbours.size());
  out.rows(file->neighbours.size(), [&](text::Buffer& line, std::size_t row) {
    write_neighbour_record(line, file->neighbours[row]);
  });
  end_section(out, section::neighbours.name);
  for (const Neighbour& neighbour : file->neighbours) {
    if (fits_row(neighbour.text)) continue;
    job.report().add(Effect::approximated, Topic::naming, "the text of neighbours",
                     "it would not be read back as it is");
  }
}

}  // namespace gwio::flow123d
