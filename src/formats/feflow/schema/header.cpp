#include "formats/feflow/schema/header.hpp"

#include <limits>
#include <vector>

namespace gwio::feflow {
namespace {

constexpr std::int64_t largest_int = std::numeric_limits<int>::max();

// The numbers of CLASS or DIMENS, of which later versions have more.
class HeaderNumbers {
 public:
  HeaderNumbers(text::Scanner& scanner, std::string_view keyword) : keyword_(keyword) {
    scanner.skip_space();
    scanner.allow_commas();
    while (!scanner.at_line_end()) {
      places_.push_back(scanner);
      scanner.integer("a whole number of " + keyword_);
      scanner.accept(',');
    }
    places_.push_back(scanner);
    scanner.allow_commas(false);
    scanner.end_line();
  }

  std::size_t size() const { return places_.size() - 1; }
  void skip_rest() { next_ = size(); }

  std::int64_t required(std::string_view what, std::int64_t least, std::int64_t most) {
    last_ = std::min(next_++, size());
    text::Scanner place = places_[last_];
    return place.integer(text::concat(what, " in ", keyword_), least, most);
  }

  int optional(std::string_view what, int standard, std::int64_t least = -largest_int,
               std::int64_t most = largest_int) {
    return next_ < size() ? static_cast<int>(required(what, least, most)) : standard;
  }

  template <class Enum>
  Enum choice(std::string_view what, Enum standard) {
    return static_cast<Enum>(optional(what, static_cast<int>(standard)));
  }

  Index count(std::string_view what, std::int64_t least) {
    const auto value = static_cast<Index>(required(what, least, largest_int));
    last().source().check_limit(last().position(), &Limits::entities, value);
    return value;
  }

  const text::Scanner& last() const { return places_[last_]; }

  std::vector<int> rest() {
    std::vector<int> numbers;
    while (next_ < size()) numbers.push_back(optional("a number", 0));
    return numbers;
  }

 private:
  std::string keyword_;
  std::vector<text::Scanner> places_;
  std::size_t next_ = 0;
  std::size_t last_ = 0;
};

void expect_header_keyword(text::Scanner& scanner, std::string_view keyword) {
  scanner.skip_space();
  if (!scanner.accept(keyword)) scanner.expected(keyword);
  scanner.accept(':');
}

std::string version_in(std::string_view line) {
  const std::size_t start = line.find_first_of("0123456789");
  if (start == std::string_view::npos) return {};
  line.remove_prefix(start);
  return std::string(line.substr(0, line.find_first_not_of("0123456789.")));
}

// In the manual's synopsis, the sixth and seventh numbers are the species and the slanted faces.
// Returns the first. Another program puts a precision there, so 4 and 8 count only if the body
// agrees.
int read_short_class(HeaderNumbers& numbers, const text::Scanner& body, Header& header,
                     int most_species) {
  const int sixth = numbers.optional("a number", 0);
  const int seventh = numbers.optional("a number", 0);
  const auto repeats = [&](std::string_view start) {
    const std::string_view rest = body.rest();
    int count = 0;
    for (std::size_t at = rest.find(start); at != std::string_view::npos && count < 2;
         at = rest.find(start, at + 1))
      ++count;
    return count > 1;
  };
  if (sixth < 0 || sixth > most_species) return 1;
  if ((sixth == 4 || sixth == 8) && !repeats("\nTRAN_I_BC") && !repeats("\nINIT_I_TRANS") &&
      !repeats("\n201 "))
    return 1;
  header.slanted = seventh == 1 && header.layered();
  return sixth;
}

void read_class(text::Scanner& scanner, Header& header) {
  expect_header_keyword(scanner, "CLASS");
  header.version = version_in(scanner.line());
  HeaderNumbers numbers(scanner, "CLASS");
  header.problem = static_cast<ProblemClass>(numbers.required("a problem class", 0, 8));
  if (header.problem != ProblemClass::flow && !header.has(Process::mass) &&
      !header.has(Process::heat)) {
    numbers.last().expected("a problem class of 0, 2, 5 or 8 in CLASS");
  }
  header.time_mode = static_cast<TimeMode>(numbers.required("a time mode", 0, 2));
  header.orientation = static_cast<Orientation>(numbers.required("an orientation", 0, 2));
  header.dimension = static_cast<unsigned>(numbers.required("a dimension", 2, 3));
  header.layers = numbers.count("a number of layers", 0);
  if (header.dimension == 2) header.layers = 1;

  // Programs other than FEFLOW put anything in the places of a line this short.
  constexpr std::size_t fewest_dependable = 8;
  constexpr int most_species = 1000;
  int species = 1;
  if (numbers.size() == fewest_dependable - 1)
    species = read_short_class(numbers, scanner, header, most_species);
  if (numbers.size() < fewest_dependable) numbers.skip_rest();
  const int saturation = numbers.optional("a saturation mode", 0, 0, 2);
  header.unsaturated = saturation != 0;
  header.options.linearised_richards = saturation == 2;
  header.options.result_bytes = numbers.optional("a precision", 8, 0, 8) == 4 ? 4 : 8;
  header.options.coordinate_bytes = numbers.optional("a precision", 8, 0, 8) == 4 ? 4 : 8;
  species = numbers.optional("a number of species", species, 0, most_species);
  header.species = header.has(Process::mass) ? static_cast<Index>(std::max(species, 1)) : 0;
  header.slanted = numbers.optional("a flag", int{header.slanted}, 0, 1) != 0;
  header.options.further_class_numbers = numbers.rest();
}

void read_dimensions(text::Scanner& scanner, Header& header) {
  expect_header_keyword(scanner, "DIMENS");
  HeaderNumbers numbers(scanner, "DIMENS");
  ProblemOptions& options = header.options;
  header.nodes = numbers.count("a number of nodes", 1);
  const text::Scanner nodes_place = numbers.last();
  header.elements = numbers.count("a number of elements", 1);
  if (header.layered() &&
      (header.nodes % (header.layers + 1) != 0 || header.elements % header.layers != 0)) {
    nodes_place.fail(text::concat("expected numbers of nodes and elements that ",
                                  text::counted(header.layers, "layer"), " share equally, found ",
                                  header.nodes, " and ", header.elements));
  }
  header.nodes_per_element = static_cast<unsigned>(numbers.required("nodes per element", 0, 20));
  header.step_count = numbers.optional("a number of steps", 1);
  options.crank_nicolson = numbers.optional("a flag", 0);
  options.upwinding = numbers.choice("a kind of upwinding", Upwinding::none);
  header.observation_points = numbers.optional("a number of observation points", 0, 0);
  options.mesh_optimisation = numbers.optional("a flag", 0);
  header.unconfined = numbers.optional("an aquifer type", 0, 0, 1) != 0;
  header.stepping = static_cast<Stepping>(numbers.optional("a kind of time stepping", 2, -1));
  if (header.stepping > Stepping::listed)
    options.predictor = static_cast<Predictor>(header.stepping);
  if (numbers.optional("a number of corner nodes", 0) != 0) {
    const text::Scanner& place = numbers.last();
    throw UnsupportedError(place.source().diagnose(
        place.position(), "the mesh has quadratic elements, which gwio does not read from FEFLOW"));
  }
  options.adaptive_mesh = numbers.optional("a flag", 0);
  options.process_id = numbers.optional("a flag", 1);
  header.sorption = static_cast<SorptionType>(numbers.optional("an isotherm", 0, 0, 2));
  options.reaction_type = numbers.choice("a reaction type", ReactionType::first_order);
  options.dispersion_type = numbers.choice("a dispersion type", DispersionType::linear);
  options.reaction_phases = numbers.choice("a reaction option", ReactionPhases::fluid_and_solid);
  header.dual_nodes = static_cast<Index>(numbers.optional("a number of dual nodes", 0, 0));
  options.further_dimens_numbers = numbers.rest();
}

// Right-aligned, but never touching the number before it.
void put_header_number(text::Buffer& out, std::int64_t value, unsigned width) {
  out << ' ' << text::Padded{value, width};
}

template <class Enum>
std::int64_t number_of(Enum value) {
  return static_cast<std::int64_t>(value);
}

}  // namespace

bool Header::has(Process process) const {
  if (process == Process::flow || problem == ProblemClass::mass_and_heat) return true;
  return problem == (process == Process::mass ? ProblemClass::mass : ProblemClass::heat);
}

Index Header::copies(Process process) const {
  if (!has(process)) return 0;
  return process == Process::mass ? species : 1;
}

double Header::release() const {
  const std::size_t point = version.find('.');
  const std::size_t end = point == std::string::npos ? point : version.find('.', point + 1);
  return text::to_real(version.substr(0, end)).value_or(0);
}

Header read_header(text::Scanner& scanner) {
  Header header;
  expect_header_keyword(scanner, "PROBLEM");
  header.title = text::trim(scanner.source().text(scanner.line()));
  read_class(scanner, header);
  read_dimensions(scanner, header);
  return header;
}

void write_header(text::Buffer& out, const Header& header) {
  const ProblemOptions& options = header.options;
  out << "PROBLEM: " << header.title << "\nCLASS (v." << header.version << ")\n";
  out << text::Padded{number_of(header.problem), 4};
  const int saturation = header.unsaturated ? 1 + int{options.linearised_richards} : 0;
  for (const std::int64_t value : std::initializer_list<std::int64_t>{
           number_of(header.time_mode), number_of(header.orientation), header.dimension,
           header.layers, saturation, options.result_bytes, options.coordinate_bytes,
           header.species, header.slanted}) {
    put_header_number(out, value, 4);
  }
  for (const int value : options.further_class_numbers) put_header_number(out, value, 4);
  out << "\nDIMENS\n" << text::Padded{header.nodes, 6};
  for (const std::int64_t value : std::initializer_list<std::int64_t>{
           header.elements, header.nodes_per_element, header.step_count, options.crank_nicolson,
           number_of(options.upwinding), header.observation_points, options.mesh_optimisation,
           header.unconfined, number_of(header.stepping)}) {
    put_header_number(out, value, 6);
  }
  put_header_number(out, 0, 5);
  for (const std::int64_t value : std::initializer_list<std::int64_t>{
           options.adaptive_mesh, options.process_id, number_of(header.sorption),
           number_of(options.reaction_type), number_of(options.dispersion_type),
           number_of(options.reaction_phases)}) {
    put_header_number(out, value, 6);
  }
  constexpr double first_with_dual_nodes = 7.1;
  if (header.release() >= first_with_dual_nodes || header.dual_nodes > 0 ||
      !options.further_dimens_numbers.empty()) {
    put_header_number(out, header.dual_nodes, 6);
  }
  for (const int value : options.further_dimens_numbers) put_header_number(out, value, 6);
  out << '\n';
}

}  // namespace gwio::feflow
