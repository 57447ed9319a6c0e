#include "formats/flow123d/files/neighbours.hpp"
#include "formats/flow123d/files/sections.hpp"
#include "ops/mesh/places.hpp"
#include "text/rows.hpp"

#include <utility>

namespace gwio::flow123d {
namespace {

// The grammar of a row after its id. `Target` takes the parts, as ids or as places in a mesh.
template <class Target>
void read_neighbour(text::Scanner& line, Target& target) {
  const text::Scanner start = line;
  const Id number = line.integer("a type of neighbour");
  const auto type = static_cast<NeighbourType>(std::clamp<Id>(number, 0, 100));
  double share = 1;
  double coefficient = 1;
  if (type == NeighbourType::sides || type == NeighbourType::common_nodes) {
    for (Id left = line.integer("a number of elements", 1, no_index); left > 0; --left) {
      target.element(line);
      if (type == NeighbourType::sides) target.side(line);
    }
  } else if (type == NeighbourType::compatible || type == NeighbourType::overlap) {
    target.element(line);
    target.element(line);
    if (type == NeighbourType::compatible) target.side(line);
    coefficient = line.finite("a coefficient");
    // Flow123d reads a share before the coefficient; its manual has the coefficient alone.
    if (double second = 0; type == NeighbourType::overlap && text::Scanner(line).try_real(second)) {
      share = std::exchange(coefficient, line.finite("a coefficient"));
    }
  } else {
    start.expected("a type of neighbour: 10, 11, 20 or 30");
  }
  target.finish(start, type, share, coefficient);
}

struct RecordTarget {
  Neighbour record;

  void element(text::Scanner& line) { record.elements.push_back(line.integer("an element id")); }
  void side(text::Scanner& line) {
    record.sides.push_back(static_cast<Index>(line.integer("a side number", 0, 3)));
  }
  void finish(const text::Scanner&, NeighbourType type, double share, double coefficient) {
    record.type = type;
    record.share = share;
    record.coefficient = coefficient;
  }
};

// Gives each element the side whose nodes all the others have too.
bool find_common_sides(const Mesh& mesh, std::span<Side> sides) {
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const std::span<const Index> other = mesh.element(sides[i == 0 ? 1 : 0].element);
    const auto is_shared = [&](Index node) {
      return std::find(other.begin(), other.end(), node) != other.end();
    };
    const auto fits = [&] {
      const Corners corners = side_nodes(mesh, sides[i]);
      const Corners first = side_nodes(mesh, sides[0]);
      return i == 0
                 ? std::all_of(corners.begin(), corners.end(), is_shared)
                 : std::is_permutation(corners.begin(), corners.end(), first.begin(), first.end());
    };
    const unsigned count = side_count(mesh.types[sides[i].element]);
    while (sides[i].local < count && !fits()) ++sides[i].local;
    if (sides[i].local == count) return false;
  }
  return true;
}

struct LinkBatch {
  const Deck* deck = nullptr;
  Links links;
  const char* first_text = nullptr;

  void clear() {
    ops::clear_links(links);
    first_text = nullptr;
  }
  void element(text::Scanner& line) { links.joints.sides.push_back({deck->element(line), 0}); }
  void side(text::Scanner& line) {
    Side& last = links.joints.sides.back();
    last = deck->side(line, last.element);
  }
  void finish(const text::Scanner& start, NeighbourType type, double share, double coefficient) {
    Joints& joints = links.joints;
    if (type != NeighbourType::sides) [[unlikely]] {
      const std::span<Side> sides = std::span(joints.sides).subspan(joints.offsets.back());
      if (type != NeighbourType::common_nodes) {
        couple(start, type, sides, share, coefficient);
        joints.sides.resize(joints.offsets.back());
        return;
      }
      if (sides.size() < 2 || !find_common_sides(deck->model.mesh, sides)) {
        start.fail("expected elements with a common side, found that they have none");
      }
    }
    joints.offsets.push_back(static_cast<Index>(joints.sides.size()));
  }
  void couple(const text::Scanner& start, NeighbourType type, std::span<const Side> pair,
              double share, double coefficient) {
    const std::vector<ElementType>& types = deck->model.mesh.types;
    if (dimension(types[pair[0].element]) >= dimension(types[pair[1].element])) {
      start.fail(text::concat("expected the element of lower dimension first, found a ",
                              name(types[pair[0].element]), " and a ",
                              name(types[pair[1].element])));
    }
    if (type == NeighbourType::compatible) {
      links.couplings.push_back({pair[0].element, pair[1], coefficient});
    } else {
      links.overlaps.push_back({pair[0].element, pair[1].element, share, coefficient});
    }
  }
};

}  // namespace

void read_neighbour_file(io::ReadJob& job, Model& model) {
  const text::Source& source = *job.source();
  const SectionPlace place = require_section(job, source, section::neighbours);
  CountedRows rows = open_rows(place);
  auto& file = model.native.get<NeighbourFile>();
  for (std::size_t row = 0; row < rows.count; ++row) {
    RecordTarget target;
    target.record.id = rows.scanner.next_integer("a neighbour id");
    read_neighbour(rows.scanner, target);
    target.record.text = source.text(trailing_text(rows.scanner));
    file.neighbours.push_back(std::move(target.record));
  }
  close_rows(job, place, rows.scanner);
}

void read_neighbours(Deck& deck, const text::Source& source) {
  const SectionPlace place = require_section(deck.job, source, section::neighbours);
  CountedRows rows = open_rows(place);
  Links links;
  links.complete = true;
  text::reserve_large(links.joints.offsets, rows.count + 1);
  text::reserve_large(links.joints.sides, deck.model.mesh.connectivity.size());
  const char* first_text = nullptr;
  text::read_batches<LinkBatch>(
      rows.scanner, rows.count,
      [&](text::Scanner& line, LinkBatch& batch, std::size_t) {
        batch.deck = &deck;
        line.integer("a neighbour id");
        read_neighbour(line, batch);
        if (line.at_line_end()) [[likely]]
          return line.end_line();
        const std::string_view remark = trailing_text(line);
        if (batch.first_text == nullptr) batch.first_text = remark.data();
      },
      [&](const LinkBatch& batch) {
        ops::append_links(links, batch.links);
        if (first_text == nullptr) first_text = batch.first_text;
      });
  close_rows(deck.job, place, rows.scanner);
  if (first_text != nullptr) {
    deck.job.skip(source, first_text, Topic::naming, "what follows the neighbour records",
                  "Flow123d does not read it");
  }
  deck.model.mesh.links = std::move(links);
  deck.model.physics.coupling = CouplingLaw::links;
}

}  // namespace gwio::flow123d
