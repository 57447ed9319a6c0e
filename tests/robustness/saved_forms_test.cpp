#include "support/testing.hpp"

#include <regex>

namespace gwio::testing {
namespace {

using Change = std::function<std::string(std::string)>;

Change replacing(const std::string& from, const std::string& to) {
  return [=](std::string text) { return all_replaced(std::move(text), from, to); };
}

// For ASCII text.
Change widening(const std::string& mark, bool high_byte_first) {
  return [=](const std::string& text) {
    std::string wide = mark;
    for (const char c : text) wide += high_byte_first ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
  };
}

void check_equal(const Model& clean, const Model& saved) {
  for (const Difference& difference : diff(clean, saved)) {
    FAIL_CHECK(difference.subject << ": " << difference.detail);
  }
  CHECK(saved.source.format == clean.source.format);
  CHECK(saved.source.skipped.entries() == clean.source.skipped.entries());
}

}  // namespace

TEST_CASE("every text format gives the same model however an editor saved it") {
  const std::map<std::string, Change> changes{
      {"CRLF", replacing("\n", "\r\n")},
      {"CR", replacing("\n", "\r")},
      {"Ctrl-Z", [](const std::string& text) { return text + '\x1A'; }},
      {"CR and Ctrl-Z",
       [](const std::string& text) { return all_replaced(text, "\n", "\r") + '\x1A'; }},
      {"trailing blanks", replacing("\n", " \t\n")},
      {"empty lines", replacing("\n", "\n\n")},
      {"Fortran exponents", replacing("e-0", "D-0")},
      {"a byte-order mark", [](const std::string& text) { return "\xEF\xBB\xBF" + text; }},
      {"no final line end",
       [](const std::string& text) { return text.substr(0, text.size() - 1); }},
      {"UTF-16 LE", widening("\xFF\xFE", false)},
      {"UTF-16 BE", widening("\xFE\xFF", true)},
      {"unmarked UTF-16", widening("", false)}};
  MemoryFiles samples = all_samples();
  write(read("rock.msh", {.files = &samples}), "rock-4.1.msh", {Format::msh41, {}, &samples});
  const std::string name =
      GENERATE("pumping.dac", "site.smh", "rock-4.1.msh", "rock.ini", "rock.con", "rock.ngh",
               "rock.mtr", "rock.bcd", "FTRANS_out.txt");
  const Model clean = read(name, {.files = &samples});
  for (const auto& change : changes) {
    CAPTURE(name, change.first);
    MemoryFiles files;
    for (const auto& path : clean.source.files)
      files.store(path, change.second(*samples.load(path)));
    check_equal(clean, read(name, {.files = &files}));
  }
}

TEST_CASE("a deck finds its files by backslashes, blanks, accents and the wrong letter case") {
  const Folder folder;
  for (const char* suffix : {".msh", ".mtr", ".bcd", ".ngh", ".tic", ".tbc"}) {
    save(folder / (std::string("žula a rula/Rock") + suffix),
         load(sample(std::string("fractured-rock/rock") + suffix)));
  }
  const std::string way = GENERATE(".\\žula A RULA\\", "\x9Eula a rula/");
  const std::string control = load(sample("fractured-rock/rock.ini"));
  save(folder / "ROCK.INI", all_replaced(control, "= rock.", "= " + way + "ROCK."));
  check_equal(read(sample("fractured-rock/rock.ini")), read(folder / "ROCK.INI"));
}

TEST_CASE("names in either Windows code page become UTF-8 in every family") {
  const auto [bytes, meaning] = GENERATE(table<std::string, std::string>(
      {{"p\xF8\xEDtok \x9Eula", "přítok žula"}, {"M\xFCller \xE0 c\xF4t\xE9", "Müller à côté"}}));
  const std::string name = GENERATE("pumping.dac", "rock.ini", "rock.con", "example.ini");
  MemoryFiles files = all_samples();
  const std::string title = read(name, {.files = &files}).title;
  files.store(name, all_replaced(*files.load(name), title, bytes));
  Warnings warnings;
  ReadOptions options = warnings.options();
  options.files = &files;
  CHECK(read(name, options).title == meaning);
  CHECK(warnings.mention("is not UTF-8"));
}

TEST_CASE("a decimal comma is refused by name in every text format") {
  const auto [name, changed] =
      GENERATE(table<std::string, std::string>({{"pumping.dac", "pumping.dac"},
                                                {"site.smh", "site.smh"},
                                                {"rock.ini", "rock.bcd"},
                                                {"rock.ini", "rock.ngh"},
                                                {"rock.ini", "rock.mtr"},
                                                {"rock.con", "rock.con"},
                                                {"example.ini", "example_mesh.txt"},
                                                {"example.ini", "example_coefficients.txt"},
                                                {"FTRANS_out.txt", "FTRANS_out.txt"}}));
  CAPTURE(changed);
  MemoryFiles files = all_samples();
  const std::string text = *files.load(changed);
  // The version in a file's first lines is no number that a locale changes.
  const std::size_t start = text.find('\n', text.find('\n') + 1);
  files.store(changed,
              text.substr(0, start) +
                  std::regex_replace(text.substr(start), std::regex(R"((\d)\.(\d))"), "$1,$2"));
  const auto read_whole = [&, &control = name] {
    const Model model = read(control, {.files = &files});
    if (model.results) model.results->step(0);
  };
  CHECK_THROWS_WITH(read_whole(),
                    Catch::StartsWith(changed + ":") && Catch::Contains("decimal comma"));
}

TEST_CASE("characters from a word processor are named, since they look like the right ones") {
  const auto [number, remedy] =
      GENERATE(table<std::string, std::string>({{"\u00A05", "no-break space"},
                                                {"5\xA0", "no-break space"},
                                                {"\u22125", "typographic dash"},
                                                {"\u201C5\u201D", "typographic quotes"}}));
  const std::string mesh = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n1 ";
  CHECK_THAT(refusal(mesh + number + " 0 0\n$EndNodes\n").remedy, Catch::Contains(remedy));
  CHECK(refusal(mesh + "à 0 0\n$EndNodes\n").remedy.empty());
}

TEST_CASE("a key or header that a no-break space hides gets a warning") {
  const auto [name, line] = GENERATE(table<std::string, std::string>(
      {{"rock.ini", "Sorption"}, {"rock.ini", "[Transport]"}, {"example.ini", "Description"}}));
  MemoryFiles files = all_samples();
  const std::string text = *files.load(name);
  const auto warns = [&, &control = name](const std::string& changed) {
    files.store(control, changed);
    Warnings warnings;
    ReadOptions options = warnings.options();
    options.files = &files;
    read(control, options);
    return warnings.mention("has no effect");
  };
  CHECK(warns(replaced(text, "\n" + line, "\n\u00A0" + line)));
  CHECK_FALSE(warns(text + "#\u00A0a = b\n"));
}

}  // namespace gwio::testing
