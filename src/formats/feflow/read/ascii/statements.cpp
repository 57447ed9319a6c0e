#include "formats/feflow/read/ascii/statements.hpp"

#include "formats/feflow/smh/xml_form.hpp"
#include "formats/feflow/syntax/value_list.hpp"

namespace gwio::feflow {
namespace {

std::vector<Option> read_options(text::Scanner body) {
  std::vector<Option> options;
  for (body.skip_space(); !body.at_end(); body.skip_space()) {
    const std::size_t equals = text::Scanner(body).line().find('=');
    if (equals == 0 || equals == std::string_view::npos) body.expected("an option like key=value");
    const std::string_view line = body.line();
    options.push_back({body.source().text(text::trim(line.substr(0, equals))),
                       body.source().text(text::trim(line.substr(equals + 1)))});
  }
  return options;
}

// A plug-in's data may look like anything, so only `@` or what follows plug-ins ends it.
Plugin read_plugin(text::Scanner& scanner) {
  const std::string heading = scanner.source().text(scanner.line());
  std::vector<std::string_view> words = text::split(heading);
  Plugin plugin;
  for (std::string* part : {&plugin.stage, &plugin.version}) {
    if (words.size() < 2) break;
    *part = words.back();
    words.pop_back();
  }
  if (!words.empty())
    plugin.name.assign(words.front().data(), words.back().data() + words.back().size());
  const text::Scanner start = scanner;
  const char* end = scanner.position();
  bool closed = false;
  while (!closed && !scanner.at_end() && !ends_plugin(scanner.rest())) {
    end = scanner.position();
    closed = text::trim_end(scanner.line()) == "@";
  }
  if (!closed) {
    scanner = start;
    end = take_statement(scanner).end();
  }
  const std::string_view data(start.position(), static_cast<std::size_t>(end - start.position()));
  if (!data.empty()) plugin.data = plain_lines(scanner.source(), data);
  return plugin;
}

class StatementReader {
 public:
  StatementReader(text::Scanner& scanner, Assembly& assembly)
      : scanner_(scanner), assembly_(assembly), settings_(assembly.all.settings) {}

  void read_all() {
    for (;;) {
      scanner_.skip_space();
      scanner_.source().progress(scanner_.position());
      word_ = keyword_at(scanner_.rest());
      if (word_.empty()) scanner_.expected(scanner_.at_end() ? "END" : "a keyword");
      keyword_ = find_keyword(word_);
      scanner_.seek(word_.data() + word_.size());
      if (keyword_ != Keyword::unknown && !scanner_.accept(';')) scanner_.accept(':');
      if (keyword_ == Keyword::end) break;
      if (is_repeated()) continue;
      assembly_.layout.order.emplace_back(word_);
      read_one();
      scanner_.source().release(word_.data(), scanner_.position());
    }
    scanner_.end_line();
    assign_modulations();
  }

 private:
  bool is_repeated() {
    const bool is_mesh = keyword_ >= Keyword::node && keyword_ <= Keyword::xyzcoor;
    if (++counts_[keyword_] == 1 || is_mesh || process_statement(keyword_) || may_repeat(keyword_))
      return false;
    if (keyword_ == Keyword::elevations)
      assembly_.source.fail(word_.data(), "expected one ELEV_I, found a second");
    assembly_.skip(word_.data(), Topic::physics, text::concat("a second ", word_),
                   "the first one applies");
    take_statement(scanner_);
    return true;
  }

  void keep_as_text() {
    const text::Scanner body = take_statement(scanner_);
    settings_.blocks.push_back({std::string(word_), plain_lines(assembly_.source, body.rest())});
    if (keyword_ == Keyword::unknown) doubt_statement(body.rest());
    doubt_hidden_keywords(body);
  }

  void doubt_statement(std::string_view body) const {
    const std::size_t lines = text::split(text::trim(body), "\r\n").size();
    const std::string guess = text::suggest(word_, all_spellings());
    // FEFLOW's newer statements are XML, and the manual does not give the keywords of all.
    if (guess.empty() && text::trim(body).starts_with('<')) return;
    assembly_.source.doubt(
        word_.data(),
        "unknown statement " + text::quoted(word_) + " is kept as text, without effect" +
            (lines == 0 ? "" : ", with the " + text::counted(lines, "line") + " after it"),
        guess.empty() ? "a word in capitals at the start of a line ends the statement before it"
                      : guess);
  }

  // Text that is kept has no grammar that a keyword in small letters, or an indented one, would
  // break.
  static void doubt_hidden_keywords(text::Scanner body) {
    for (body.line(); !body.at_end(); body.line()) {
      text::Scanner line = body;
      std::string word(line.word());
      const char* at = line.position() - word.size();
      const bool is_indented = at != body.position();
      if (word.empty() || !text::is_letter(word[0]) || !line.at_line_end()) continue;
      if (!is_indented)
        std::transform(word.begin(), word.end(), word.begin(), [](char c) {
          return text::is_letter(c) ? static_cast<char>(text::to_lower(c) - 'a' + 'A') : c;
        });
      if (find_keyword(word) == Keyword::unknown) continue;
      body.source().doubt(at, "this line starts no statement, so what follows it has no effect",
                          "did you mean " + text::quoted(word) + ", in capitals and in column 1?");
    }
  }

  // So that a dialect that was never seen does not block the file.
  void leniently(const std::function<void()>& read) {
    const text::Scanner start = scanner_;
    try {
      read();
    } catch (const ParseError& error) {
      constexpr unsigned most_failures = 100;
      if (++failures_ > most_failures) throw;
      Diagnostic warning = error.diagnostic();
      warning.message =
          text::concat(word_, " is kept as text, without its meaning: ", warning.message);
      scanner_ = start;
      keep_as_text();
      // A file that is cut short gets an error, which says more.
      if (!scanner_.at_end()) assembly_.source.doubt(std::move(warning));
    }
  }

  void read_one() {
    if (const std::optional<ProcessStatement> statement = process_statement(keyword_))
      return read_process(*statement);
    if (const RowStatement* statement = find_row_statement(keyword_))
      return leniently([&] { read_row_statement(*statement); });
    if (keyword_ >= Keyword::node_sets && keyword_ <= Keyword::vertical_edge_sets)
      return leniently([&] { read_sets(); });
    switch (keyword_) {
      case Keyword::node: return read_elements(scanner_, assembly_);
      case Keyword::varnode: return read_varied_elements(scanner_, assembly_);
      case Keyword::coor:
      case Keyword::xcoor:
      case Keyword::xyzcoor: return read_coordinates(scanner_, assembly_, keyword_);
      case Keyword::elevations: return read_elevations(take_statement(scanner_), assembly_);
      case Keyword::nodal_distributions:
        return leniently([&] { read_distributions(scanner_, assembly_, Location::nodes); });
      case Keyword::elemental_distributions:
        return leniently([&] { read_distributions(scanner_, assembly_, Location::elements); });
      case Keyword::material_histories:
        return leniently([&] { read_with_capitals(read_material_histories); });
      case Keyword::fractures: return leniently([&] { read_with_capitals(read_fractures); });
      case Keyword::dfe:
        // Without its dual nodes, the rest of the file would make no sense.
        if (assembly_.header().dual_nodes > 0) return read_dfe(take_statement(scanner_), assembly_);
        return leniently([&] { read_dfe(take_statement(scanner_), assembly_); });
      case Keyword::options:
        return leniently([&] { settings_.options = read_options(take_statement(scanner_)); });
      case Keyword::supermesh:
        return leniently([&] { read_supermesh_block(take_statement(scanner_), assembly_); });
      case Keyword::plugin: return settings_.plugins.push_back(read_plugin(scanner_));
      case Keyword::plugin_info: return settings_.plugin_info.push_back(read_plugin(scanner_));
      default: return keep_as_text();
    }
  }

  // An unknown word in capitals in column 1 is a name in this statement, or else starts the next.
  void read_with_capitals(void (*read)(text::Scanner, Assembly&)) {
    text::Scanner shorter = scanner_;
    const text::Scanner body = take_statement(shorter);
    try {
      read(take_until_known(), assembly_);
    } catch (const ParseError&) {
      if (shorter.position() == scanner_.position()) throw;
      scanner_ = shorter;
      read(body, assembly_);
    }
  }

  text::Scanner take_until_known() {
    const char* start = scanner_.position();
    take_statement(scanner_);
    for (std::string_view word; word = keyword_at(scanner_.rest()),
                                !word.empty() && find_keyword(word) == Keyword::unknown;) {
      text::Scanner line = scanner_;
      line.word();
      if (line.at_line_end()) break;
      scanner_.line();
      take_statement(scanner_);
    }
    return {assembly_.source, {start, static_cast<std::size_t>(scanner_.position() - start)}};
  }

  void read_row_statement(const RowStatement& statement) {
    const text::Scanner body = take_statement(scanner_);
    if (keyword_ == Keyword::scale && text::trim(body.rest()).empty()) return;
    if (keyword_ == Keyword::observations) assembly_.observations_at = word_.data();
    try {
      std::optional<Spelling> spelling =
          read_row(body, [&](Row& row) { statement.describe(row, assembly_.all); });
      if (spelling) assembly_.layout.spellings[keyword_] = std::move(*spelling);
    } catch (const ParseError&) {
      statement.clear(assembly_.all);
      throw;
    }
  }

  void read_sets() {
    Items items{std::numeric_limits<int>::max(), "the number of a face or an edge"};
    if (keyword_ == Keyword::node_sets) items = node_items(assembly_.all_nodes());
    if (keyword_ == Keyword::element_sets) items = element_items(assembly_.header().elements);
    for (NamedList& list : read_named_lists(take_statement(scanner_), items)) {
      constexpr unsigned most_digits = 10;
      if (const std::optional<NumberedSet::Kind> kind = numbered_set_kind(keyword_);
          kind && list.digits > 0) {
        assembly_.layout.set_digits[static_cast<std::size_t>(*kind)] =
            std::min(list.digits, most_digits);
      }
      assembly_.add_set(keyword_, std::move(list.name), std::move(list.members));
    }
  }

  void read_process(ProcessStatement statement) {
    const Process process = statement.process;
    if (!assembly_.header().has(process)) {
      assembly_.source.doubt(word_.data(),
                             text::concat(word_, " is kept as text, since CLASS poses no ",
                                          name(process), " transport"));
      return keep_as_text();
    }
    Index& copy = copies_[keyword_];
    if (copy >= assembly_.header().copies(process)) {
      assembly_.source.fail(word_.data(),
                            text::concat("expected ", word_, " no more than ",
                                         text::counted(copy, "time"), ", found it again"));
    }
    if (statement.aspect == Aspect::materials)
      return read_materials(scanner_, assembly_, process, copy);
    if (statement.aspect == Aspect::conditions) {
      std::optional<std::size_t>& slots =
          assembly_.layout.constraint_values[static_cast<std::size_t>(process)];
      for (const ListedCondition& listed :
           read_conditions(take_statement(scanner_), assembly_.all_nodes())) {
        add_conditions(assembly_.conditions[{process, copy}], assembly_.source, listed);
        slots = std::max(slots, listed.constraint_values);
      }
    } else if (statement.aspect == Aspect::initial) {
      std::vector<double> values = assembly_.new_values(word_.data(), assembly_.all_nodes());
      if (read_value_list(take_statement(scanner_), node_items(values.size()), values) > 0) {
        assembly_.add_initial(process, copy, std::move(values));
      }
    } else {
      const Index latest =
          std::max<Index>(copies_[keyword_of({process, Aspect::conditions})], 1) - 1;
      leniently([&] {
        modulations_.push_back({process, copy, latest,
                                read_modulation(take_statement(scanner_), assembly_),
                                word_.data()});
      });
    }
    ++copy;
  }

  // If only some species have the statement, it belongs to the conditions that it follows.
  void assign_modulations() {
    for (Modulation& one : modulations_) {
      const bool for_all = copies_[keyword_of({one.process, Aspect::modulation})] ==
                           assembly_.header().copies(one.process);
      assembly_.conditions[{one.process, for_all ? one.copy : one.latest_conditions}].modulate(
          std::move(one.series), one.at);
    }
  }

  struct Modulation {
    Process process;
    Index copy;
    Index latest_conditions;
    std::vector<double> series;
    const char* at;
  };

  text::Scanner& scanner_;
  Assembly& assembly_;
  Settings& settings_;
  std::string_view word_;
  Keyword keyword_ = Keyword::unknown;
  std::map<Keyword, std::size_t> counts_;
  std::map<Keyword, Index> copies_;
  std::vector<Modulation> modulations_;
  unsigned failures_ = 0;
};

}  // namespace

void read_statements(text::Scanner& scanner, Assembly& assembly) {
  StatementReader(scanner, assembly).read_all();
}

}  // namespace gwio::feflow
