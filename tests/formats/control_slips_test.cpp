#include "support/problems.hpp"

namespace gwio::testing {
namespace {

using Catch::Contains;

struct SlippedDeck {
  MemoryFiles files = all_samples();

  Model with(const std::string& control, const std::string& from, const std::string& to,
             const std::string& file = "") {
    std::string& text = files.contents.at(file.empty() ? control : file);
    text = replaced(text, from, to);
    return read(control, {.files = &files});
  }
};

std::string findings_of(const Model& model) {
  std::string all;
  for (const Finding& finding : check(model)) all += finding.place + ' ' + finding.message + '\n';
  return all;
}

}  // namespace

TEST_CASE("a slip in a Flow123d .ini is a finding", "[flow123d]") {
  const auto one = GENERATE(table<std::string, std::string, std::string>({
      {"Transport_on =", "Transport_on:", "did you mean 'Transport_on ='?"},
      {"Transport_on =", "Transport_on", "no '=' follows"},
      {"[Transport]", "[Transport]\nSorbtion = Yes", "did you mean 'Sorption'?"},
      {"[Transport]", "[Transprot]", "did you mean 'Transport'?"},
      {"[Transport]", "[Transport", "no ']'"},
      {"[Global]", "[Global]\nSorption = Yes", "put it in [Transport]"},
      {"[Global]", "[Global]\nStop_time = 40 000 000", "'000 000' has no effect: Stop_time is 40"},
      {"[Global]", "[Global]\nSave_step = 1/2", "'/2' has no effect"},
      {"[Global]", "[Semchem_module]\nCompute_reactions = Yes\n[Global]", "Semchem chemistry"},
  }));
  CHECK_THAT(findings_of(SlippedDeck().with("rock.ini", std::get<0>(one), std::get<1>(one))),
             Contains(std::get<2>(one)));
}

TEST_CASE("a misspelt section of materials is a finding", "[flow123d]") {
  CHECK_THAT(findings_of(SlippedDeck().with("rock.ini", "$Geometry", "$Geomtry", "rock.mtr")),
             Contains("did you mean 'Geometry'?"));
}

TEST_CASE("comments, prose and Flow123d's other keys are no slips", "[flow123d]") {
  CHECK(
      findings_of(SlippedDeck().with(
                      "rock.ini", "[Global]",
                      "Note: made by hand\n[Solver parameters]\nmax_it = 5\n[Decay_12]\nHalf_lives "
                      "= 1\n[Global]\n//old = 1\n; a = b\nStop_time = 4e7 //1275"))
          .empty());
}

TEST_CASE("a slip in an FTRANS control file is a finding", "[ftrans]") {
  CHECK(
      findings_of(SlippedDeck().with("example.ini", "Evolving_BC", "EVOLVING_bc")).find("effect") ==
      std::string::npos);
  CHECK_THAT(findings_of(SlippedDeck().with("example.ini", "Evolving_BC", "Evolvng_BC")),
             Contains("did you mean 'Evolving_BC'?"));
  CHECK_THAT(
      findings_of(SlippedDeck().with("example.ini", "[Parameters]", "[Parameters]\nImmobile: Yes")),
      Contains("no '=' follows"));
}

TEST_CASE("a row of FTRANS may go on in the next line", "[ftrans]") {
  const auto with_water = [](const std::string& rows) {
    SlippedDeck deck;
    std::string& text = deck.files.contents.at("example_coefficients.txt");
    const std::size_t start = text.find("default", text.find("Water_content"));
    text.replace(start, text.find('\n', start) - start, rows);
    return read("example.ini", {.files = &deck.files});
  };
  CHECK(diff(with_water("default\n0.25\n 0.25 0.25\n 0.25"),
             with_water("default 0.25 0.25 0.25 0.25"))
            .empty());
  CHECK(with_water("default\n0.25 0.25\n0.25 0.25").find(Quantity::porosity)->data[0] == 0.25);
}

TEST_CASE("FTRANS says so if a model has no transport", "[ftrans]") {
  const Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  CHECK(reports(written(model, "a.ini", {Format::ftrans}).report, Effect::defaulted,
                "no solute transport"));
}

}  // namespace gwio::testing
