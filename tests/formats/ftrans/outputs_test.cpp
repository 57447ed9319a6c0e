#include "formats/ftrans/example.hpp"

#include <gwio/solver.hpp>

namespace gwio::testing {
namespace {

using Catch::Contains;

// One row for each of the example's elements; the values count up from 100 × the element.
std::string counting_rows(int width) {
  std::string rows;
  for (int e = 17; e >= 0; --e) {
    rows += std::to_string(e / 6) + ' ' + std::to_string(e % 6);
    for (int k = 0; k < width; ++k) rows += ' ' + std::to_string(100 * e + k);
    rows += '\n';
  }
  return rows;
}

}  // namespace

TEST_CASE("results open with the deck that names them", "[ftrans]") {
  FtransExample deck;
  deck.files.contents["other.ini"] = replaced(deck.text(""), "FTRANS_out.txt", "other.txt");
  const Model model = deck.read("FTRANS_out.txt");
  REQUIRE(model.results->size() == 2);
  const Step last = model.results->step(1);
  CHECK(last.time == 1);
  REQUIRE(last.fields.size() == 1);
  CHECK(last.fields[0].sides[4] == Side{1, 1});
  CHECK(last.fields[0].data[4] == 6.040676050394491);
  CHECK(written(model, "FTRANS_out.txt").text() == deck.files.contents["FTRANS_out.txt"]);

  deck.files.contents["third.txt"] = deck.files.contents["FTRANS_out.txt"];
  CHECK_THAT(deck.fault("third.txt"), Contains("ReadOptions::deck"));
  CHECK(read("third.txt", {.files = &deck.files, .deck = "other.ini"}).results->size() == 2);
}

TEST_CASE("the decks that are only looked at for a results file give no warnings", "[ftrans]") {
  FtransExample deck;
  deck.text("") += "[Run]\nLog_verbosity = 1\n";
  deck.files.contents["other.ini"] = replaced(deck.text(""), "FTRANS_out.txt", "other.txt");
  Warnings warnings;
  read("FTRANS_out.txt", {.run = warnings.options().run, .files = &deck.files});
  REQUIRE(warnings.all.size() == 1);
  CHECK(warnings.all[0].where.file == "example.ini");
}

TEST_CASE("steady, postprocessed and immobile results are told apart", "[ftrans]") {
  FtransExample deck;
  deck.set("Parabolic", "No");
  deck.set("Solution_method", "2");
  deck.files.contents["FTRANS_out_im.txt"] = "[FRACTURE_TRANSPORT_RESULTS]\n\n" + counting_rows(7);
  const Model model = deck.read("FTRANS_out_im.txt");
  const Step step = model.results->step(0);
  REQUIRE(step.fields.size() == 3);
  CHECK(step.fields[0].quantity == Quantity::immobile_concentration);
  CHECK(step.fields[0].data[7] == 700);
  CHECK(step.fields[2].on == Location::element_nodes);
  CHECK(step.fields[2].data[3 * 7 + 2] == 706);
  CHECK_THAT(written(model, "out.txt").text(), Contains("problem\n0 0 0 1 2 3 4 5 6\n0 1 100 "));
}

TEST_CASE("results that do not fit their deck are refused", "[ftrans]") {
  FtransExample deck;
  std::string& results = deck.files.contents["FTRANS_out.txt"];
  const std::string whole = results;
  results.resize(whole.rfind("2 5 0"));
  CHECK_THAT(deck.fault("FTRANS_out.txt"), Contains("cut short"));
  results = replaced(whole, "\n2\n", "\n3\n");
  CHECK_THAT(deck.fault("FTRANS_out.txt"), Contains("time level"));
  results = replaced(whole, "\n0 1 0", "\n0 0 0");
  CHECK_THAT(deck.fault("FTRANS_out.txt"), Contains("FTRANS_out.txt:5:") && Contains("second"));
}

TEST_CASE("both kinds of error estimate are read and written", "[ftrans]") {
  FtransExample deck;
  const bool on_nodes = GENERATE(false, true);
  deck.files.contents["FTRANS_out_a_post.txt"] =
      "[FRACTURE_TRANSPORT_A_POSTERIORI_ERROR_ESTIMATES]\nA title\n" +
      counting_rows(on_nodes ? 9 : 19);
  const Model model = deck.read("FTRANS_out_a_post.txt");
  CHECK(model.field("residual_estimator").data[on_nodes ? 3 * 2 + 1 : 2] == (on_nodes ? 204 : 209));
  deck.files.contents["FTRANS_out_a_post.txt"] = written(model, "out.txt").text();
  CHECK(diff(model, deck.read("FTRANS_out_a_post.txt")).empty());
}

TEST_CASE("a solution is written with the deck's own ids", "[ftrans]") {
  FtransExample deck;
  deck.edit("mesh", "\n2 3 1 2 1 1 0", "\n20 3 1 2 1 1 0");
  for (const char* part : {"coefficients", "initial"}) {
    std::string& text = deck.text(part);
    const std::size_t nodes = text.find("FV-FE{\n0 ");
    for (std::size_t at = text.rfind("\n0 2 ", nodes); at != std::string::npos;
         at = text.rfind("\n0 2 ", at)) {
      text.insert(at + 4, "0");
    }
  }
  const std::string results =
      written(solve(deck.read()).model, "out.txt", {.format = Format::ftrans_results}).text();
  CHECK_THAT(results, Contains("\n0 20 0 3.44676"));
}

}  // namespace gwio::testing
