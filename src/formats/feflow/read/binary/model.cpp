#include "formats/feflow/read/binary/records.hpp"

namespace gwio::feflow {
namespace {

constexpr int end_tag = 9900;

struct RecordKind {
  int tag;
  Keyword keyword;
  /// Null for a statement that is stored cell by cell, or that belongs to a process.
  void (*read)(Record&, Assembly&) = nullptr;
};

template <auto read, auto argument>
void read_with(Record& record, Assembly& assembly) {
  read(record, assembly, argument);
}

constexpr auto record_kinds = std::to_array<RecordKind>({
    {100, Keyword::scale, records::scale},
    {200, Keyword::node, records::elements},
    {300, Keyword::coor, records::plan},
    {500, Keyword::flow_initial},
    {800, Keyword::mass_initial},
    {1001, Keyword::corner, records::corner},
    {1101, Keyword::initial_time, records::initial_time},
    {1301, Keyword::observations, records::observations},
    {1503, Keyword::series, read_with<records::series, false>},
    {1505, Keyword::series, read_with<records::series, true>},
    {1800, Keyword::elevations, records::elevations},
    {2000, Keyword::heat_initial},
    {2200, Keyword::gravity, records::gravity},
    {2500, Keyword::error_norm},
    {2902, Keyword::step_control},
    {3100, Keyword::refinement, records::refinement},
    {3501, Keyword::flow_conditions},
    {3601, Keyword::mass_conditions},
    {3701, Keyword::heat_conditions},
    {3800, Keyword::flow_materials},
    {3900, Keyword::mass_materials},
    {4000, Keyword::heat_materials},
    {4202, Keyword::reference_values},
    {4308, Keyword::physics, records::physics},
    {4309, Keyword::physics, records::physics},
    {4500, Keyword::stages, records::stages},
    {4600, Keyword::plugin, read_with<records::plugin, Keyword::plugin>},
    {5000, Keyword::plugin_info, read_with<records::plugin, Keyword::plugin_info>},
    {5300, Keyword::nodal_distributions, read_with<records::distributions, Location::nodes>},
    {5501, Keyword::steps, records::steps},
    {5600, Keyword::fractures, records::features},
    {5700, Keyword::options, records::options},
    {5900, Keyword::projected_gravity},
    {6000, Keyword::symmetric_solver, records::symmetric_solver},
    {6100, Keyword::nonsymmetric_solver, records::nonsymmetric_solver},
    {6202, Keyword::species, records::species},
    {6500, Keyword::elemental_distributions, read_with<records::distributions, Location::elements>},
    {6900, Keyword::extents},
    {7200, Keyword::client, read_with<records::xml_block, Keyword::client>},
    {7300, Keyword::supermesh, records::old_supermesh},
    {7301, Keyword::supermesh, records::supermesh},
    {7400, Keyword::node_sets, records::set},
    {7700, Keyword::expressions, records::expressions},
    {8100, Keyword::solver_dump},
    {8300, Keyword::varnode, records::varied_elements},
    {8400, Keyword::xyzcoor, records::points},
    {8600, Keyword::element_groups},
    {9400, Keyword::metadata, read_with<records::xml_block, Keyword::metadata>},
});

// Tags in one hundred seem to be revisions of one record.
constexpr int tag_family(int tag) { return tag / 100; }

class RecordReader {
 public:
  explicit RecordReader(Assembly& assembly) : assembly_(assembly) {}

  void read(Record& record, int tag) {
    const auto* kind = std::find_if(record_kinds.begin(), record_kinds.end(),
                                    [&](const RecordKind& one) { return one.tag == tag; });
    if (kind == record_kinds.end()) return skip_unknown(record, tag);
    const Index copy = copies_[kind->keyword]++;
    const bool is_mesh = kind->keyword >= Keyword::node && kind->keyword <= Keyword::elevations;
    try {
      record.require(copy == 0 || process_statement(kind->keyword) || may_repeat(kind->keyword),
                     "the first of its kind applies");
      read_known(record, *kind, copy);
      if (copy == 0) assembly_.layout.order.emplace_back(spelling(kind->keyword));
    } catch (const ParseError& error) {
      constexpr unsigned most_failures = 100;
      if (is_mesh || ++failures_ > most_failures) throw;
      const std::string_view held =
          kind->keyword == Keyword::node_sets ? "a set" : spelling(kind->keyword);
      assembly_.skip(record.place(), Topic::physics, text::concat("record ", tag, " (", held, ')'),
                     error.diagnostic().message);
    }
  }

 private:
  void read_known(Record& record, const RecordKind& kind, Index copy) {
    if (kind.read != nullptr) return kind.read(record, assembly_);
    if (const std::optional<ProcessStatement> statement = process_statement(kind.keyword)) {
      record.require(copy < assembly_.header().copies(statement->process),
                     "the problem class has no place for it");
      const auto read = statement->aspect == Aspect::conditions ? records::conditions
                        : statement->aspect == Aspect::initial  ? records::initial_values
                                                                : records::materials;
      return read(record, assembly_, statement->process, copy);
    }
    const RowStatement& statement = *find_row_statement(kind.keyword);
    try {
      record.read([&](Row& row) { statement.describe(row, assembly_.all); });
    } catch (const ParseError&) {
      statement.clear(assembly_.all);
      throw;
    }
  }

  void skip_unknown(Record& record, int tag) {
    constexpr int search_tree = 8200;
    constexpr int fluid_constants = 10201;
    const bool follows_materials = tag == 6600 || tag == 6700 || tag == 6800;
    // A count, and then a zero for each material.
    if (follows_materials && record.left() >= 4 &&
        record.rest().find_first_not_of('\0', 4) == std::string_view::npos)
      return;
    std::string guess = "what it holds is not known";
    for (const RecordKind& kind : record_kinds) {
      if (tag_family(kind.tag) == tag_family(tag))
        guess = text::concat("it probably holds another version of ", spelling(kind.keyword));
    }
    if (follows_materials) guess = "it probably holds the time series or expressions of materials";
    if (tag == fluid_constants) guess = "it probably holds constants of the fluid";
    if (tag == search_tree) guess = "it probably holds a search tree for the mesh";
    assembly_.skip(record.place(), tag == search_tree ? Topic::view : Topic::physics,
                   text::concat("record ", tag), guess);
  }

  Assembly& assembly_;
  std::map<Keyword, Index> copies_;
  unsigned failures_ = 0;
};

}  // namespace

void read_binary(text::Scanner file, Assembly& assembly, bool has_results) {
  assembly.layout.binary = true;
  assembly.job.provenance().binary = true;
  std::optional<StepDirectory> directory;
  if (has_results) directory.emplace(file);
  RecordReader reader(assembly);
  for (;;) {
    Record record(file);
    const int tag = record.integer();
    if (tag == end_tag) break;
    reader.read(record, tag);
    assembly.source.progress(file.position());
  }
  assembly.finish(file.position());
  if (directory) {
    directory->read_results(file, assembly);
  } else if (!text::trim(file.rest()).empty()) {
    assembly.skip(file.position(), Topic::physics, "data after the end of the model",
                  "what it holds is not known");
  }
}

}  // namespace gwio::feflow
