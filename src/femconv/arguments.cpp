#include "femconv/arguments.hpp"

#include "femconv/numbers.hpp"
#include "femconv/terminal.hpp"

#include <CLI/CLI.hpp>

#include <array>
#include <charconv>

namespace femconv {
namespace {

using gwio::Error;

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <class Value>
std::string listed(const Choices<Value>& choices) {
  std::string list;
  for (const auto& choice : choices) list += (list.empty() ? "" : ", ") + choice.first;
  return list;
}

template <class Value>
Value choose(const std::string& noun, const std::string& word, const Choices<Value>& choices) {
  std::vector<std::string> words;
  for (const auto& [spelling, value] : choices) {
    if (spelling == word) return value;
    words.push_back(spelling);
  }
  const std::string guess = gwio::did_you_mean(word, words);
  throw Error("there is no " + noun + " '" + word + "'",
              guess.empty() ? "choose one of " + listed(choices) : guess);
}

gwio::Format format_named(const std::string& word) {
  Choices<gwio::Format> choices;
  for (const gwio::FormatInfo& format : gwio::formats()) {
    choices.emplace_back(format.name, format.format);
  }
  return choose("format", word, choices);
}

void set_limit(gwio::Limits& limits, const std::string& setting) {
  const std::size_t equals = std::min(setting.find('='), setting.size());
  std::uint64_t* limit = choose<std::uint64_t*>("limit", setting.substr(0, equals),
                                                {{"entities", &limits.entities},
                                                 {"expansion", &limits.expansion},
                                                 {"expansion_per_byte", &limits.expansion_per_byte},
                                                 {"inflated_size", &limits.inflated_size},
                                                 {"nesting_depth", &limits.nesting_depth},
                                                 {"include_depth", &limits.include_depth}});
  const char* end = setting.data() + setting.size();
  const auto parsed = std::from_chars(std::min(setting.data() + equals + 1, end), end, *limit);
  if (parsed.ec != std::errc() || parsed.ptr != end) {
    throw Error("expected NAME=NUMBER after --limit, found '" + setting + "'");
  }
}

// Adds one command's arguments. All options take their values as text.
class CommandLine {
 public:
  CommandLine(CLI::App& app, Arguments& arguments, Status (*run)(const Arguments&),
              const char* name, const char* purpose, const std::string& examples)
      : command_(app.add_subcommand(name, purpose)), into_(arguments) {
    command_->footer("Examples:\n" + examples);
    command_->callback([&arguments, run, command = command_] {
      arguments.command = run;
      arguments.writes_second = command->get_option_no_throw("OUT") != nullptr;
    });
    flag("--json", into_.json, "Print the answer as JSON");
    flag("-q,--quiet", into_.quiet, "Print no warnings, loss report or progress");
  }

  using Take = std::function<void(const std::string&)>;

  CLI::Option* option(const char* name, const char* value, const std::string& help,
                      const Take& take) {
    return command_->add_option_function<std::string>(name, take, help)->type_name(value);
  }

  /// May be repeated. With `commas`, one use may list several values.
  void repeated(const char* name, const char* value, const char* help, bool commas,
                const Take& take) {
    CLI::Option* added = command_->add_option(name)->description(help)->type_name(value);
    added->expected(1)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)->each(take);
    if (commas) added->delimiter(',');
  }

  void flag(const char* name, bool& target, const char* help) {
    command_->add_flag_callback(
        name, [&target] { target = true; }, help);
  }

  void file(const char* name, std::filesystem::path& target, const char* help) {
    option(name, "", help, [&target](const std::string& word) {
      target = to_path(word);
    })->required();
  }

  void reading() {
    gwio::ReadOptions& read = into_.read;
    option("--from", "FORMAT", "The input's format, if its content does not tell",
           [&read](const std::string& word) { read.format = format_named(word); });
    option("--units", "UNIT", "The unit of time of a deck: s (default), min, h, d or a",
           [&read](const std::string& word) { read.deck_time_unit = time_unit_named(word); });
    option("--input-dir", "FOLDER", "What ${INPUT} stands for in a Flow123d deck",
           [&read](const std::string& word) { read.input_dir = to_path(word); });
    option("--deck", "FILE", "The control file that an FTRANS results file belongs to",
           [&read](const std::string& word) { read.deck = to_path(word); });
    option("--code-page", "PAGE", "For names that are not UTF-8: 1250 or 1252",
           [&read](const std::string& word) {
             using enum gwio::CodePage;
             read.code_page = choose<gwio::CodePage>(
                 "code page", word, {{"1250", windows_1250}, {"1252", windows_1252}});
           });
    flag("--confine", read.confine_to_folder, "Refuse a deck's files outside its own folder");
    repeated("--limit", "NAME=N", "Raise or lower a limit on the input", false,
             [&read](const std::string& word) { set_limit(read.limits, word); });
    option(
        "--threads", "N", "How many threads to use; by default one for each core",
        [&read](const std::string& word) { read.run.threads = whole("--threads", word, 1, 256); });
  }

  void writing() {
    gwio::WriteOptions& write = into_.write;
    option("--to", "FORMAT", "The output's format, if its suffix does not tell",
           [&write](const std::string& word) { write.format = format_named(word); });
    const auto encoding = [&](const char* name, gwio::Encoding chosen, const char* help) {
      return command_->add_flag_callback(
          name, [&write, chosen] { write.encoding = chosen; }, help);
    };
    CLI::Option* binary = encoding("--binary", gwio::Encoding::binary, "Write a binary .msh");
    CLI::Option* packed = encoding("--compress", gwio::Encoding::compressed, "Compress a .vtu");
    encoding("--ascii", gwio::Encoding::text, "Write a .vtu as text")->excludes(binary, packed);
    flag("--si", write.si, "Write .vtu, .pvd, .msh and .svg values in SI units");
    flag("--strict", write.strict, "Write nothing, and exit with 1, if anything would be lost");
    flag("--force", write.force, "Replace files that would otherwise be spared");
    flag("--full-rows", write.full_rows, "Give every item a row of .msh data, as meshio needs");
    flag("--condition-cells", write.condition_cells,
         "Write wells, observation points and conditions as the cells of a .vtu");
    option("--vtk-version", "V", "The VTK that will read the file; 9.7 and later wind prisms anew",
           [&write](const std::string& word) { write.vtk_version = vtk_version_named(word); });
    option("--crs", "EPSG:N", "The coordinate system that a .gpkg claims",
           [&write](const std::string& word) { write.crs = word; });
    option("--contours", "STEP", "The interval of contour lines in an .svg or a .gpkg; 0 for none",
           [&write](const std::string& word) {
             write.contour_interval = real("--contours", word, 0);
           });
    option("--exaggeration", "N", "How many times an .svg map stretches its upward axis",
           [&write](const std::string& word) {
             write.exaggeration = real("--exaggeration", word, 0);
           });
    flag("--chart", write.chart, "Draw the curves at the observation points in an .svg");
    option("--field", "NAME", "The field of a map, a chart or contour lines",
           [&write](const std::string& word) { write.map_field = word; });
    option("--slice", "N", "The slice or layer of a map or a .gpkg, from 1 at the top",
           [&write](const std::string& word) { write.map_slice = whole("--slice", word, 1) - 1; });
  }

  void choosing_results() {
    Arguments& into = into_;
    option("--steps", "STEPS", "Result steps to keep, from 1: 5, 2-8, 10-, last, or a list",
           [&into](const std::string& word) { into.steps = word; });
    repeated("--fields", "NAMES", "Fields to keep", true,
             [&into](const std::string& word) { into.fields.push_back(word); });
    repeated("--derive", "NAMES", "Fields to add: drawdown, pressure_head, water_table", true,
             [&into](const std::string& word) {
               using enum gwio::Derived;
               into.derived.push_back(choose<gwio::Derived>("derived field", word,
                                                            {{"drawdown", drawdown},
                                                             {"pressure_head", pressure_head},
                                                             {"water_table", water_table}}));
             });
  }

  void tabulating() {
    Arguments& into = into_;
    Choices<std::optional<gwio::TableKind>> kinds;
    for (int kind = 0; kind <= static_cast<int>(gwio::TableKind::curves); ++kind)
      kinds.emplace_back(name(static_cast<gwio::TableKind>(kind)),
                         static_cast<gwio::TableKind>(kind));
    kinds.emplace_back("budget", std::nullopt);
    option("WHAT", "", listed(kinds), [&into, kinds](const std::string& word) {
      into.table_kind = choose("table", word, kinds);
    })->required();
    option("-o,--output", "OUT", "The file to write; by default standard output",
           [&into](const std::string& word) { into.second = to_path(word); });
    repeated("--at", "X,Y[,Z]", "Observe here, in place of the model's points", false,
             [&into](const std::string& word) { into.table.probes.push_back(probe_at(word)); });
    repeated("--sets", "NAMES", "Take only the items of these sets", true,
             [&into](const std::string& word) { into.table.sets.push_back(word); });
    option("--slice", "N", "Take only this slice or layer, from 1 at the top",
           [&into](const std::string& word) { into.table.slice = whole("--slice", word, 1) - 1; });
    flag("--decimal-comma", into.decimal_comma,
         "Write semicolons between cells, and decimal commas");
    flag("--force", into.write.force, "Replace a file that would otherwise be spared");
  }

  void editing() {
    using Kind = EditRequest::Kind;
    Arguments& into = into_;
    const auto request = [&](const char* name, const char* value, const char* help, Kind kind) {
      // Taken as they are parsed, so that different flags keep their order.
      option(name, value, help, [&into, kind](const std::string& word) {
        into.edits.push_back({kind, word});
      })->trigger_on_parse();
    };
    request("--set", "EDIT", "Set a field: \"NAME=VALUE [UNIT] [@SET]\"", Kind::set);
    request("--scale", "EDIT", "Multiply a field or a condition: \"NAME=FACTOR [@SET]\"",
            Kind::scale);
    request("--condition", "EDIT", "Add or replace one: \"PROCESS KIND=VALUE [UNIT] [@SET]\"",
            Kind::condition);
    request("--remove", "EDIT", "Remove conditions: \"PROCESS [KIND] [@SET]\"", Kind::remove);
    request("--boundary", "SET", "A line or a surface that is no fracture", Kind::boundary);
    option("--from-model", "OLD", "First move this model onto the mesh of IN",
           [&into](const std::string& word) { into.old_model = to_path(word); });
  }

  void choosing() {
    Arguments& into = into_;
    choosing_results();
    repeated("--dimensions", "LIST", "Keep only elements of these dimensions", true,
             [&into](const std::string& word) {
               into.elements.dimensions.push_back(whole("--dimensions", word, 0, 3));
             });
    repeated("--sets", "NAMES", "Keep only the elements of these sets", true,
             [&into](const std::string& word) { into.elements.sets.push_back(word); });
    repeated("--merge", "FILE", "Add the fields of a file, such as a data-only .msh", false,
             [&into](const std::string& word) { into.merged.push_back(word); });
  }

  void solving() {
    using enum gwio::TransportScheme;
    const Choices<gwio::TransportScheme> schemes{
        {"upwind", explicit_upwind}, {"fv", fv}, {"fv-fe", fv_fe}, {"fv-ncfe", fv_ncfe}};
    option("--scheme", "SCHEME", "The transport scheme: " + listed(schemes),
           [&into = into_, schemes](const std::string& word) {
             into.scheme = choose("scheme", word, schemes);
           });
    flag("--flow-only", into_.flow_only, "Leave transport out");
  }

  void tolerance(const char* help) {
    option("--tolerance", "R", help, [&into = into_](const std::string& word) {
      into.tolerance = real("--tolerance", word, 0);
    });
  }

 private:
  static gwio::TimeUnit time_unit_named(const std::string& word) {
    using enum gwio::TimeUnit;
    Choices<gwio::TimeUnit> choices;
    for (const gwio::TimeUnit unit : {second, minute, hour, day, year}) {
      choices.emplace_back(gwio::symbol(unit), unit);
    }
    // Lengths are always metres, so "m,d" and "m/d" say no more than "d".
    const bool with_length = word.starts_with("m,") || word.starts_with("m/");
    return choose("unit of time", word.substr(with_length ? 2 : 0), choices);
  }

  CLI::App* command_;
  Arguments& into_;
};

void add_commands(CLI::App& app, Arguments& into) {
  CommandLine converting(app, into, convert, "convert", "Convert a model, and report what is lost",
                         "  femconv convert site.fem site.vtu\n"
                         "  femconv convert site.fem site.ini --to flow123d\n"
                         "  femconv convert run.dac run.pvd --steps 1-20 --fields hydraulic_head\n"
                         "  femconv convert site.fem map.svg --field conductivity_x --slice 2");
  converting.file("IN", into.first, "A model, a deck's control file, or - for standard input");
  converting.file("OUT", into.second, "A deck's other files go beside it; - is standard output");
  converting.writing();
  converting.choosing();
  converting.reading();

  CommandLine tabulating(app, into, table, "table",
                         "Print a table of a model or its results, as CSV",
                         "  femconv table run.dac observations --fields hydraulic_head,drawdown\n"
                         "  femconv table run.dac observations --at 4200,1830 -o well.csv\n"
                         "  femconv table run.dac budget --sets quarry --steps last\n"
                         "  femconv table site.fem elements --slice 2 --decimal-comma");
  tabulating.file("FILE", into.first, "A model, results, or a deck's control file");
  tabulating.tabulating();
  tabulating.choosing_results();
  tabulating.reading();

  CommandLine editing(
      app, into, edit, "edit", "Change fields and conditions, in the order given",
      "A VALUE is a number, a formula in x, y and z, or a series: FILE.pow[#ID].\n"
      "  femconv edit site.fem dry.fem --scale \"recharge=0.8\"\n"
      "  femconv edit site.fem new.fem --condition \"flow well=rates.pow m3/d @wells\"\n"
      "  femconv edit mesh.msh site.fem --set \"transmissivity=250 m2/d\" \\\n"
      "      --condition \"flow dirichlet=12 - 0.001*x m @river\"\n"
      "  femconv edit fine.msh fine.fem --from-model site.fem");
  editing.file("IN", into.first, "A model, a mesh, or a deck's control file");
  editing.file("OUT", into.second, "Gets the changed model");
  editing.editing();
  editing.writing();
  editing.reading();

  CommandLine describing(app, into, info, "info", "Read a whole model and describe it",
                         "  femconv info site.fem\n  femconv info flow.ini --json");
  describing.file("FILE", into.first, "A model, or a deck's control file");
  describing.reading();

  CommandLine checking(app, into, check, "check", "Find what would stop or mislead a simulation",
                       "  femconv check flow.ini\n  femconv check mesh.msh --json");
  checking.file("FILE", into.first, "A model, or a deck's control file");
  checking.reading();

  CommandLine comparing(app, into, diff, "diff", "Compare two models, whatever their layout",
                        "  femconv diff old.fem new.fem\n"
                        "  femconv diff a.msh b.msh --tolerance 1e-6");
  comparing.file("A", into.first, "The first model");
  comparing.file("B", into.second, "The second model");
  comparing.tolerance("The relative difference that counts as none; 0 by default");
  comparing.reading();

  CommandLine solving(app, into, solve, "solve", "Run the reference solver",
                      "  femconv solve flow.ini results.pvd\n"
                      "  femconv solve site.fem heads.vtu --native\n"
                      "  femconv solve ftrans.ini out.txt --to ftrans-results --scheme fv-fe");
  solving.file("IN", into.first, "A model, or a deck's control file");
  solving.file("OUT", into.second, "Gets the mesh and the results");
  solving.solving();
  solving.flag("--native", into.native, "Solve it untouched, by its own program's method");
  solving.writing();
  solving.reading();

  CommandLine verifying(app, into, verify, "verify",
                        "Write a model, read it back, solve both and compare",
                        "  femconv verify flow.ini\n  femconv verify site.fem --via flow123d");
  verifying.file("IN", into.first, "A model, or a deck's control file");
  verifying.option("--via", "FORMAT", "The format to write; by default the input's own",
                   [&into](const std::string& word) { into.via = format_named(word); });
  verifying.tolerance("How far results may be apart, as a share of their size; 1e-4 by default");
  verifying.solving();
  verifying.reading();

  CommandLine(app, into, formats, "formats", "List the formats and what each can carry",
              "  femconv formats");
}

void require_known_words(CLI::App& app, const std::vector<std::string>& words) {
  if (words.front().starts_with('-')) return;
  Choices<const CLI::App*> commands;
  for (const CLI::App* command : std::as_const(app).get_subcommands({})) {
    commands.emplace_back(command->get_name(), command);
  }
  std::vector<std::string> known;
  for (const CLI::Option* option : choose("command", words.front(), commands)->get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  for (const std::string& word : words) {
    if (word == "--") break;
    const std::string name = word.substr(0, word.find('='));
    if (!name.starts_with("--") || std::count(known.begin(), known.end(), name) > 0) continue;
    const std::string guess = gwio::did_you_mean(name, known);
    throw Error(words.front() + " has no option '" + name + "'",
                guess.empty() ? "see 'femconv " + words.front() + " --help'" : guess);
  }
}

}  // namespace

Arguments parse_arguments(std::vector<std::string> words) {
  CLI::App app("Converts, checks and compares groundwater models: FEFLOW, Gmsh, Flow123d, FTRANS.",
               "femconv");
  Arguments arguments;
  app.set_version_flag("--version", "femconv " + std::string(gwio::version()));
  app.require_subcommand(1);
  // On Windows, CLI11 would take a path such as //server/share/a.fem for an option.
  app.allow_windows_style_options(false);
  app.get_formatter()->column_width(24);
  add_commands(app, arguments);
  app.footer(
      "Examples:\n  femconv info site.fem\n  femconv convert site.fem site.vtu\n"
      "  femconv convert --help\n\n"
      "Exit status: 0 success; 1 differences, findings or a loss under --strict; 2 trouble.");
  if (words.empty()) throw Error("expected a command", app.help());
  if (words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  require_known_words(app, words);
  const std::string topic = words.front().starts_with('-') ? "" : words.front() + " ";
  std::reverse(words.begin(), words.end());
  try {
    app.parse(words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  } catch (const CLI::ParseError& error) {
    throw Error(error.what(), "see 'femconv " + topic + "--help'");
  }
  return arguments;
}

}  // namespace femconv
