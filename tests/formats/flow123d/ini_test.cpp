#include "formats/flow123d/small_deck.hpp"

#include <cmath>

namespace gwio::testing {
namespace {

using Catch::Contains;
using Numbers = std::vector<double>;

SmallDeck deck_with_transport() {
  SmallDeck deck;
  deck["deck.ini"] +=
      "[Transport]\nTransport_on = yes\nN_substances = 2\nSubstances = A, B;C\n"
      "Concentration = a.tic\nTransport_BCD = a.tbc\n";
  deck["a.tic"] = "$Concentrations\n3\n10 0.1 1\n11 0.2 2\n12 0.3 3\n$EndConcentrations\n";
  deck["a.tbc"] = "$Transport_BCD\n1\n4 4 5 6\n$EndTransport_BCD\n";
  return deck;
}

}  // namespace

TEST_CASE("an .ini deck gives materials, couplings and conditions", "[flow123d]") {
  SmallDeck deck;
  deck["a.mtr"] += "$Geometry\n7 1 0.5\n$EndGeometry\n";
  deck.edit("a.ngh", "12 0 1", "12 0 100");
  const Model model = deck.read();
  CHECK(three_values(model, "conductivity") == Numbers{4, 0.25, 0.25});
  CHECK(model.field("cross_section").data[0] == 0.5);
  CHECK(model.mesh.links.couplings[1].higher == Side{2, 0});
  CHECK(model.mesh.links.couplings[1].coefficient == 100);
  const Condition& fixed = condition_of(model, "flow dirichlet");
  CHECK(fixed.head == HeadKind::pressure);
  CHECK(fixed.items.sides == std::vector<Side>{{1, 0}});
  CHECK(condition_of(model, "flow neumann").values == Numbers{-0.5});
  CHECK(deck.warnings.all.empty());
  const Written copy = require_round_trip(model, "new.ini");
  CHECK(copy.report.lossless());
  CHECK_THAT(copy.files.contents.at("new.bcd"),
             Contains("\n4 1 8 2 11 0 1 3\n9 2 -0.5 2 12 1 1 0\n"));
}

TEST_CASE("each type of material has its own form of conductivity", "[flow123d]") {
  const auto tensor_of = [](const char* row) {
    SmallDeck deck;
    deck.edit("a.mtr", "21 0.25", row);
    const Model model = deck.read();
    CHECK_THAT(require_round_trip(model, "new.ini").files.contents.at("new.mtr"), Contains(row));
    const Tensor tensor = conductivity_tensors(model)[2];
    return Numbers{tensor[0], tensor[1], tensor[3]};
  };
  // The second triangle's own x runs along the diagonal.
  CHECK_THAT(tensor_of("-21 4"), Catch::Approx(Numbers{0.25, 0.25, 0}));
  CHECK_THAT(tensor_of("22 3 1"), Catch::Approx(Numbers{2, 2, 1}));
  CHECK_THAT(tensor_of("-22 0.25 0.5"), Catch::Approx(Numbers{3, 3, 1}));
  CHECK_THAT(tensor_of("23 3 3 1"), Catch::Approx(Numbers{2, 4, 0}).margin(1e-12));
}

TEST_CASE("the other ways to name a place are resolved", "[flow123d]") {
  SmallDeck deck;
  deck.edit("a.msh", "3\n10 1 2 7 7 1 3\n", "2\n");
  deck["a.ngh"] = "$Neighbours\n2\n0 10 2 12 11\n1 11 2 11 1 12 1\n$EndNeighbours\n";
  deck["a.bcd"] = "$BoundaryConditions\n2\n0 3 8 0.5 3 12 0\n1 1 7 1 2 0\n$EndBoundaryConditions\n";
  const Model model = deck.read();
  CHECK(model.mesh.links.joints[0][0] == Side{1, 0});
  CHECK(model.mesh.links.joints[0][1] == Side{0, 2});
  CHECK(condition_of(model, "flow cauchy").items.sides == std::vector<Side>{{1, 2}});
  CHECK(condition_of(model, "flow dirichlet").items.indices == std::vector<Index>{1});
  deck.edit("a.ngh", "2\n0 10", "1\n0 10");
  CHECK_THAT(deck.refusal().message, Contains("one outer side"));
}

TEST_CASE("an .ini file is read by Flow123d's rules, and its other keys survive", "[flow123d]") {
  SmallDeck deck;
  deck.edit("deck.ini", "Problem_type = 1\n",
            "Problem_type = 4\nStop_time = 5 //1275\nStop_time = 6\n//Time_step = 3\n"
            "[Solver parameters]\nSave_step=0.5 # in [Global] still\nColour = deep red\n");
  deck["deck.ini"] +=
      "Initial = ${INPUT}\\p.in\nsources_formula = x^2 + if(y > 1 & z > 1, 10, 0)\n";
  deck["input/p.in"] = "$PressureHead\n3\n12 3\n11 2\n10 1\n$EndPressureHead\n";
  Model model = deck.read();
  CHECK(model.physics.lumped_storage);
  CHECK(Numbers{*model.time.end, *model.time.step, *model.time.save_step} == Numbers{5, 1, 0.5});
  CHECK(three_values(model, "initial_pressure_head") == Numbers{1, 2, 3});
  CHECK(three_values(model, "specific_storage") == Numbers{1, 1, 1});
  CHECK(three_values(model, "water_source") == Numbers{12.25, 4, 11});
  CHECK_THAT(require_round_trip(model, "new.ini").text(),
             Contains("Stop_time = 5 //1275") && Contains("Colour = deep red") && Contains("x^2"));

  model.field("water_source").data[1] = 7;
  const Written edited = written(model, "new.ini");
  CHECK(reports(edited.report, Effect::dropped, "formula"));
  CHECK(three_values(edited.read(), "water_source") == Numbers{12.25, 7, 11});
}

TEST_CASE("values may have quotes, and a key in the wrong case is pointed out", "[flow123d]") {
  SmallDeck deck;
  deck.edit("deck.ini", "type = 1",
            "type = \"2\" # \"2\"\nDescription = \"\"a\" \"\nstop_time = 9");
  const Model model = deck.read();
  CHECK(model.physics.transient_flow);
  CHECK(model.title == "\"a\" ");
  CHECK(model.time.end == 1);
  CHECK(deck.warnings.mention("'stop_time' has no effect, since letter case matters"));
  CHECK_THAT(require_round_trip(model, "new.ini").text(), Contains("type = 2 # \"2\"\n"));
}

TEST_CASE("storage that is not lumped leaves the cross-section out", "[flow123d]") {
  SmallDeck deck;
  deck.edit("deck.ini", "type = 1", "type = 2");
  deck["a.mtr"] += "$Geometry\n5 2 4\n$EndGeometry\n$Storativity\n5 0.5\n7 3\n$EndStorativity\n";
  Model model = deck.read();
  CHECK(model.field("storage_coefficient").data[1] == 0.5);
  CHECK(model.field("specific_storage").data[0] == 3);
  require_round_trip(model, "new.ini");
  model.physics.lumped_storage = true;
  CHECK(three_values(written(model, "new.ini").read(), "specific_storage") ==
        Numbers{3, 0.125, 0.125});
}

TEST_CASE("initial concentrations are read in both layouts", "[flow123d]") {
  SmallDeck deck = deck_with_transport();
  const auto second_species = [&](const char* rows) {
    deck["a.tic"] = std::string("$Concentrations\n3\n") + rows + "$EndConcentrations\n";
    const Model model = deck.read();
    require_round_trip(model, "new.ini");
    return three_values(model, "initial_concentration/B");
  };
  CHECK(second_species("0 12 0.3 3\n1 11 0.2 2\n2 10 0.1 1\n") == Numbers{1, 2, 3});
  CHECK(second_species("10 10.0 1 9\n11 11.0 2 9\n12 12.0 3 9\n") == Numbers{1, 2, 3});
  CHECK(second_species("10 10 1\n11 11 2\n12 12 3\n") == Numbers{1, 2, 3});
}

TEST_CASE("a series of transport conditions starts from 0", "[flow123d]") {
  SmallDeck deck = deck_with_transport();
  deck["deck.ini"] += "bc_times = 1 3\n";
  deck["a.tbc_000"] = deck["a.tbc"];
  deck["a.tbc_001"] = "$Transport_BCD\n1\n9 9 7 8 unused\n$EndTransport_BCD\n";
  const Model model = deck.read();
  const Condition& second = condition_of(model, "mass dirichlet/B");
  CHECK(second.times == Numbers{0, 1, 3});
  CHECK(second.values == Numbers{0, 0, 6, 0, 0, 8});
  CHECK_THAT(require_round_trip(model, "new.ini").text(),
             Contains("bc_times = 1 3\n") && Contains("A B;C"));
}

TEST_CASE("sorption, dual porosity, reactions and decays reach the model", "[flow123d]") {
  SmallDeck deck = deck_with_transport();
  deck["deck.ini"] +=
      "Sorption = Yes\nDual_porosity = Yes\nReactions = Yes\nSources = a.tso\n"
      "[Reaction_module]\nNr_of_decay_chains = 1\nNr_of_FoR = 1\n"
      "[Decay_1]\nNr_of_isotopes = 2\nSubstance_ids = 2 1\nHalf_lives = 4\nBifurcation_on = Yes\n"
      "Bifurcation = 0.75\n[FoReact_1]\nKinetic_constant = 0.125\nSubstance_ids = 1 2\n";
  deck["a.mtr"] +=
      "$Sorption\n5 1 3 2 0.5\n7 0\n$EndSorption\n$SorptionFraction\n5 0.4\n$EndSorptionFraction\n"
      "$DualPorosity\n5 0.2 0.1 0.01 0.02\n7 1 n_i a_0\n99 0.3\n$EndDualPorosity\n"
      "$Reactions\n0 1 2.5 ageing\n$EndReactions\n";
  deck["a.tso"] = "$TransportSources\n1\n11 1 2 3 4 5 6\n$EndTransportSources\n";
  const Model model = deck.read();
  CHECK(three_values(model, "sorption_isotherm/B") == Numbers{0, 3, 3});
  CHECK(three_values(model, "sorption_parameter/B") == Numbers{0, 0.5, 0.5});
  CHECK(three_values(model, "sorption_fraction") == Numbers{1, 0.4, 0.4});
  CHECK(three_values(model, "exchange_rate/B") == Numbers{0, 0.02, 0.02});
  CHECK(three_values(model, "source_exchange_rate/B") == Numbers{0, 5, 0});
  CHECK(model.species[1].production == 2.5);
  CHECK(model.decays[0].parent == 1);
  CHECK(model.decays[0].products[0].share == 0.75);
  CHECK(model.decays[1].rate() == 0.125);
  CHECK(deck.warnings.mention("as in Flow123d"));
  CHECK_THAT(require_round_trip(model, "new.ini").files.contents.at("new.mtr"),
             Contains("\n99 0.3\n"));

  const Model other = written(model, "new.con").read();
  CHECK(three_values(other, "concentration_source/B") == Numbers{2.5, 6.5, 2.5});
  CHECK(three_values(other, "sorption_fraction") == Numbers{1, 0.4, 0.4});
  CHECK(other.decays.size() == 2);
}

TEST_CASE("of two rows for one material, the last holds, also once written", "[flow123d]") {
  SmallDeck deck = deck_with_transport();
  deck["deck.ini"] += "Sorption = Yes\n";
  deck["a.mtr"] +=
      "$DualPorosity\n5 unknown\n7 0.5\n5 0.25 0.125\n$EndDualPorosity\n"
      "$Sorption\n5 0 3 2 0.5\n5 1 0\n7 1 1 4\n5 0 1 8\n5 1 1 16\n7 1 0\n$EndSorption\n";
  const Model model = deck.read();
  CHECK(deck.warnings.mention("only the last row is read"));
  CHECK(three_values(model, "porosity") == Numbers{0.5, 0.25, 0.25});
  CHECK(three_values(model, "sorption_coefficient/A") == Numbers{0, 8, 8});
  CHECK(three_values(model, "sorption_parameter/A") == Numbers{0, 0, 0});
  CHECK(three_values(model, "sorption_coefficient/B") == Numbers{0, 16, 16});
  require_round_trip(model, "new.ini");
}

TEST_CASE("a material's row without numbers gives zeros where it is in force", "[flow123d]") {
  SmallDeck deck = deck_with_transport();
  deck["a.mtr"] += "$DualPorosity\n5\n7 0.5\n$EndDualPorosity\n";
  const Model model = deck.read();
  CHECK(deck.warnings.mention("no number is given for the porosity"));
  CHECK(three_values(model, "porosity") == Numbers{0.5, 0, 0});
  require_round_trip(model, "new.ini");
}

TEST_CASE("what a deck refers to must be there", "[flow123d]") {
  const auto fault = [](const char* file, const char* from, const char* to) {
    SmallDeck deck = deck_with_transport();
    deck.edit(file, from, to);
    const Diagnostic found = deck.refusal();
    return found.where.file + ":" + std::to_string(found.where.line) + " " + found.message + " " +
           found.remedy;
  };
  CHECK_THAT(fault("a.ngh", "10 12", "10 13"), Contains("a.ngh:4") && Contains("'13'"));
  CHECK_THAT(fault("a.ngh", "11 2", "11 3"), Contains("a.ngh:3") && Contains("from 0 to 2"));
  CHECK_THAT(fault("a.ngh", "10 11 2", "11 10 1"), Contains("lower dimension"));
  CHECK_THAT(fault("a.mtr", "7 11", "8 11"), Contains("material 7"));
  CHECK_THAT(fault("a.mtr", "7 11", "5 11"), Contains("a.mtr:4") && Contains("once"));
  CHECK_THAT(fault("a.mtr", "21 0.25", "33 1 1 1"), Contains("dimension 2"));
  CHECK_THAT(fault("a.bcd", "9 2", "4 2"), Contains("a.bcd:4") && Contains("once"));
  CHECK_THAT(fault("a.msh", "$Nodes\n4\n", "$Nodes\n5\n1 7 7 7\n"), Contains("each node id once"));
  CHECK_THAT(fault("a.tbc", "4 4", "4 5"), Contains("a.tbc:3"));
  CHECK_THAT(fault("a.tic", "0.2 2", "0.2"), Contains("a.tic:4"));
  CHECK_THAT(fault("deck.ini", "a.mtr", "b.mtr"), Contains("deck.ini:5"));
  CHECK_THAT(fault("deck.ini", "Material", "Materail"),
             Contains("did you mean 'Material' where it says 'Materail'?"));
  CHECK_THAT(fault("deck.ini", "type = 1", "type = 1\nStop_time = 0,5"), Contains("decimal comma"));
}

TEST_CASE("linear sorption without a coefficient is none, as it is with 0", "[flow123d]") {
  SmallDeck deck = deck_with_transport();
  deck["deck.ini"] += "Sorption = Yes\n";
  deck["a.mtr"] += "$Sorption\n5 0 1\n7 0 1 4\n$EndSorption\n";
  const Model model = deck.read();
  CHECK(deck.warnings.mention("no number is given for the sorption_coefficient"));
  CHECK(three_values(model, "sorption_isotherm/A") == Numbers{1, 0, 0});
}

}  // namespace gwio::testing
