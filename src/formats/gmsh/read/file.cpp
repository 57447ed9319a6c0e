#include "formats/gmsh/mesh_file.hpp"
#include "formats/gmsh/read/data.hpp"

namespace gwio::gmsh {
namespace {

enum class Section {
  format,
  names,
  entities,
  partitioned_entities,
  nodes,
  parametric_nodes,
  elements,
  periodic,
  ghosts,
  node_data,
  element_data,
  element_node_data,
  other,
};

constexpr std::array<std::pair<std::string_view, Section>, 14> known_sections{{
    {"MeshFormat", Section::format},
    {"PhysicalNames", Section::names},
    {"Entities", Section::entities},
    {"PartitionedEntities", Section::partitioned_entities},
    {"Nodes", Section::nodes},
    {"NOD", Section::nodes},
    {"ParametricNodes", Section::parametric_nodes},
    {"Elements", Section::elements},
    {"ELM", Section::elements},
    {"Periodic", Section::periodic},
    {"GhostElements", Section::ghosts},
    {"NodeData", Section::node_data},
    {"ElementData", Section::element_data},
    {"ElementNodeData", Section::element_node_data},
}};

Section section_named(std::string_view name) {
  for (const auto& [spelling, section] : known_sections) {
    if (text::equal_ignoring_case(name, spelling)) return section;
  }
  return Section::other;
}

bool is_end_of(std::string_view word, std::string_view name) {
  return text::equal_ignoring_case(word.substr(0, 4), "$End") &&
         text::equal_ignoring_case(word.substr(4), name);
}

// Without empty lines and trailing blanks, so that it is the same however the file was saved.
std::string tidy_lines(std::string_view text) {
  std::string tidy;
  for (const std::string_view line : text::split(text, "\r\n")) {
    if (!text::trim(line).empty()) tidy.append(text::trim_end(line)).append("\n");
  }
  return tidy;
}

// Whether the text can stand inside a section without ending it or making it binary.
bool fits_in_section(const std::string& text) {
  return text.find('\0') == std::string::npos && !text.starts_with('$') &&
         text.find("\n$") == std::string::npos &&
         text::to_lower(text).find("$end") == std::string::npos;
}

class SectionReader {
 public:
  SectionReader(const text::Source& source, Model& model, Repeats repeats)
      : file_(source, model), data_(file_) {
    file_.stands_alone = repeats == Repeats::same_element;
  }

  void read_all() {
    text::Scanner& in = file_.in;
    while (skip_to_section()) {
      const text::Scanner start = in;
      const std::string_view name = open();
      const Section section = section_named(name);
      if (is_ready_for(section)) {
        read(section, name);
      } else {
        waiting_.emplace(section == Section::elements ? 0 : 1, start);
        pass_body(name);
      }
    }
    for (const auto& waiting : waiting_) {
      in = waiting.second;
      const std::string_view name = open();
      read(section_named(name), name);
    }
    make_sets(file_);
    data_.finish();
    // In a deck's mesh, data with times are parameters.
    if (file_.stands_alone) offer_levels_as_steps(file_.model, data_.step_numbers());
    file_.model.source.binary = file_.binary;
    file_.model.source.format = file_.version >= Version::v40 ? Format::msh41 : Format::msh22;
    if (!file_.mesh.nodes.empty() && elements_.empty()) {
      in.source().warn(nullptr, "the file has nodes but no $Elements",
                       "it may have been cut short");
    }
  }

 private:
  // Text between sections is a comment.
  bool skip_to_section() {
    text::Scanner& in = file_.in;
    in.skip_blanks();
    const char* start = in.position();
    for (; !in.at_end() && in.peek() != '$'; in.skip_blanks()) in.line();
    const std::string comment = tidy_lines(text::trim({start, in.position()}));
    if (!fits_in_section(comment)) {
      in.source().warn(start, "this text between sections is left out",
                       "it holds binary data or a section's mark");
    } else if (!comment.empty()) {
      file_.part.other_sections.push_back({"", in.source().text(comment)});
    }
    return !in.at_end();
  }

  std::string_view open() {
    const text::Scanner start = file_.in;
    const std::string_view word = file_.in.word();
    if (word.size() < 2 || text::equal_ignoring_case(word.substr(0, 4), "$End")) {
      start.expected("the start of a section");
    }
    file_.in.line();
    return word.substr(1);
  }

  void close(std::string_view name) {
    file_.in.skip_space();
    const text::Scanner start = file_.in;
    const std::string_view word = file_.in.word();
    if (is_end_of(word, name)) return;
    const std::string wanted = "$End" + std::string(name);
    if (!word.starts_with("$End") || word.size() < wanted.size()) {
      start.expected(wanted, start.at_end() ? "" : "the section's count may be too small");
    }
    file_.in.source().warn(word.data(), "expected " + wanted + ", found " + text::quoted(word));
  }

  std::string_view pass_body(std::string_view name) {
    text::Scanner& in = file_.in;
    const std::string_view rest = in.rest();
    for (std::size_t at = rest.find('$'); at != std::string_view::npos;
         at = rest.find('$', at + 1)) {
      const std::size_t length = name.size() + 4;
      if (!is_end_of(rest.substr(at, length), name)) continue;
      if (at + length < rest.size() && !text::is_space(rest[at + length])) continue;
      in.seek(rest.data() + at + length);
      return rest.substr(0, at);
    }
    in.source().fail(
        name.data() - 1,
        "expected the end of the section " + text::quoted(name) + ", found the end of the file",
        "the file may have been cut short");
  }

  bool is_ready_for(Section section) const {
    switch (section) {
      case Section::elements:
      case Section::periodic:
      case Section::node_data: return !nodes_.empty();
      case Section::element_data:
      case Section::element_node_data: return !elements_.empty();
      default: return true;
    }
  }

  void read_format() {
    text::Scanner& in = file_.in;
    in.skip_space();
    const text::Scanner start = in;
    const double number = in.real("a version");
    if (!(number >= 2 && number < 4.15)) start.expected("version 2, 2.1, 2.2, 3, 4 or 4.1");
    const Version version = number < 3      ? Version::v2
                            : number < 4    ? Version::v3
                            : number < 4.05 ? Version::v40
                                            : Version::v41;
    const bool binary = in.integer("0 for text or 1 for binary", 0, 1) == 1;
    if (has_format_ && (version != file_.version || binary != file_.binary)) {
      start.expected("the same version and encoding as earlier in the file");
    }
    has_format_ = true;
    file_.version = version;
    file_.binary = binary;
    const text::Scanner before_width = in;
    const Id width = in.integer("a data size");
    if (binary && width != 8 && (width != 4 || version < Version::v40)) {
      before_width.expected(version < Version::v40 ? "the data size 8" : "the data size 4 or 8");
    }
    file_.size_width = width == 4 ? 4 : 8;
    in.end_line();
    if (!binary) return;
    const std::string_view one = in.bytes(4, "the binary number 1");
    file_.order = one.front() == 1 ? std::endian::little : std::endian::big;
    if (text::Scanner::load<std::int32_t>(one.data(), file_.order) != 1) {
      in.source().fail(one.data(), "expected the binary number 1",
                       "the file may have been copied as text, which damages binary data");
    }
  }

  void keep(std::string_view name, std::string_view body, bool holds_numbers) {
    OtherSection section{file_.in.source().text(name)};
    const bool raw = body.find('\0') != std::string_view::npos;
    if (raw || holds_numbers) {
      section.fits = file_.binary ? OtherSection::Fits::binary_file : OtherSection::Fits::text_file;
    }
    section.body = section.fits == OtherSection::Fits::binary_file
                       ? std::string(body)
                       : file_.in.source().text(tidy_lines(body));
    file_.part.other_sections.push_back(std::move(section));
  }

  // Any program may add sections of its own, so only a near miss of Gmsh's is doubted.
  void doubt_misspelling(std::string_view name) const {
    std::vector<std::string> near;
    for (const auto& known : known_sections) {
      constexpr std::size_t shortest = 5;
      const std::size_t slips = known.first.size() > 2 * shortest ? 2 : 1;
      if (known.first.size() >= shortest && text::edit_distance(name, known.first) <= slips)
        near.push_back("$" + std::string(known.first));
    }
    const char* mark = name.data() - 1;
    if (!near.empty()) file_.in.source().unknown(mark, "section", {mark, name.size() + 1}, near);
  }

  // Files joined end to end repeat their mesh.
  template <class Read>
  void read_once(std::string_view& first, std::string_view name, Read read_body) {
    const char* start = file_.in.position();
    if (first.empty()) {
      read_body();
      first = {start, file_.in.position()};
    } else if (file_.in.rest().starts_with(first)) {
      file_.in.seek(start + first.size());
    } else {
      file_.in.source().fail(name.data() - 1, "expected one mesh, found a second, different one");
    }
  }

  void read_data(std::string_view name, Location on) {
    const text::Scanner start = file_.in;
    try {
      if (!data_.read_section(on)) {
        // Repeated elements get other ids when they are written, so the rows would not fit them.
        if (!file_.repeats.empty()) start.fail("expected values on the elements' nodes");
        start.warn(
            "these values are not on the elements' nodes; the section is kept as it is, but gives "
            "no field");
        keep(name, {start.position(), file_.in.position()}, true);
      }
    } catch (const ParseError& error) {
      // A deck would go on with the values of another time, and each error costs a pass over the
      // file.
      constexpr unsigned most_skipped = 100;
      if (!file_.stands_alone || ++skipped_ > most_skipped) throw;
      file_.in = start;
      if (!pass_malformed(name)) throw;
      const std::string subject = "a section $" + std::string(name);
      const Position& at = error.where();
      start.source().doubt(name.data() - 1,
                           "skipped " + subject + ": " + error.diagnostic().message +
                               (at.line == 0 ? "" : " in line " + std::to_string(at.line)),
                           error.diagnostic().remedy.find("cut short") == std::string::npos
                               ? error.diagnostic().remedy
                               : "");
      file_.model.source.skipped.add(Effect::dropped, Topic::results, subject, "it is malformed");
      return;
    }
    close(name);
  }

  // False if the section has no end, as in a file that was cut short.
  bool pass_malformed(std::string_view name) {
    const std::string_view rest = file_.in.rest();
    const std::string end = "$End" + std::string(name);
    const std::size_t at = rest.find(end);
    if (at == std::string_view::npos) return false;
    // Another section in between means that this one's own end is missing.
    if (!file_.binary && rest.substr(0, at).find("\n$") < at - 1) return false;
    file_.in.seek(rest.data() + at + end.size());
    return true;
  }

  void read(Section section, std::string_view name) {
    if (!has_format_ && section != Section::format && section != Section::other) {
      file_.version = name == "NOD" || name == "ELM" ? Version::v1 : Version::v2;
    }
    switch (section) {
      case Section::format: read_format(); break;
      case Section::names: read_physical_names(file_); break;
      case Section::entities:
      case Section::partitioned_entities:
        if (file_.version == Version::v3 && section == Section::entities) {
          read_entities_3(file_);
          break;
        }
        if (file_.version < Version::v40) return keep(name, pass_body(name), true);
        read_entities(file_, section == Section::partitioned_entities);
        break;
      case Section::nodes:
      case Section::parametric_nodes:
        read_once(nodes_, name, [&] { read_nodes(file_, section == Section::parametric_nodes); });
        break;
      case Section::elements: read_once(elements_, name, [&] { read_elements(file_); }); break;
      case Section::periodic: read_periodic(file_); break;
      case Section::ghosts: read_ghost_elements(file_); break;
      case Section::node_data: return read_data(name, Location::nodes);
      case Section::element_data: return read_data(name, Location::elements);
      case Section::element_node_data: return read_data(name, Location::element_nodes);
      case Section::other:
        doubt_misspelling(name);
        return keep(name, pass_body(name), name == "Parametrizations");
    }
    close(name);
  }

  Reader file_;
  DataReader data_;
  bool has_format_ = false;
  unsigned skipped_ = 0;
  std::string_view nodes_;
  std::string_view elements_;
  std::multimap<int, text::Scanner> waiting_;  ///< Elements first, then the rest in order.
};

}  // namespace

void read_file(const text::Source& source, Model& model, Repeats repeats) {
  if (source.bytes().find('$') == std::string_view::npos) {
    text::Scanner start(source);
    start.skip_space();
    start.expected("$MeshFormat");
  }
  SectionReader(source, model, repeats).read_all();
}

}  // namespace gwio::gmsh
