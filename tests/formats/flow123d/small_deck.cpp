#include "formats/flow123d/small_deck.hpp"

namespace gwio::testing {

SmallDeck::SmallDeck() {
  (*this)["deck.ini"] =
      "[Global]\nProblem_type = 1\n[Input]\nMesh = a.msh\nMaterial = a.mtr\nBoundary = a.bcd\n"
      "Neighbouring = a.ngh\n";
  (*this)["a.msh"] =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 2\n2 3 0 2\n3 3 3 2\n4 0 3 2\n"
      "$EndNodes\n$Elements\n3\n10 1 2 7 7 1 3\n11 2 2 5 5 1 2 3\n12 2 2 5 5 1 3 4\n$EndElements\n";
  (*this)["a.mtr"] = "$Materials\n2\n5 21 0.25\n7 11 4\n$EndMaterials\n";
  (*this)["a.ngh"] = "$Neighbours\n2\n0 20 10 11 2 1\n1 20 10 12 0 1\n$EndNeighbours\n";
  (*this)["a.bcd"] =
      "$BoundaryConditions\n2\n4 1 8 2 11 0 1 3\n9 2 -0.5 2 12 1 0\n$EndBoundaryConditions\n";
}

void SmallDeck::make_con(const std::string& flow, const std::string& mesh,
                         const std::string& more) {
  (*this)["b.msh"] =
      replaced(replaced((*this)["a.msh"], "$Elements\n3\n", "$Elements\n5\n"), "$EndElements\n",
               "20 1 2 8 8 1 2\n21 1 2 9 9 3 4\n$EndElements\n$PhysicalNames\n4\n2 5 \"rock\"\n"
               "1 7 \"crack\"\n1 8 \".south\"\n1 9 \".north\"\n$EndPhysicalNames\n");
  (*this)["deck.con"] = "{ problem = { mesh = { mesh_file = \"b.msh\" " + mesh +
                        " }\nprimary_equation = { TYPE = \"Steady_MH\"\n" + flow + " }\n" + more +
                        " } }\n";
}

Model SmallDeck::read(const std::string& name) {
  ReadOptions options = warnings.options();
  options.files = &files;
  return gwio::read(name, options);
}

Diagnostic SmallDeck::refusal(const std::string& name) {
  try {
    read(name);
  } catch (const Error& error) {
    return error.diagnostic();
  }
  FAIL("the deck was accepted");
  return {};
}

std::vector<double> three_values(const Model& model, const std::string& field, std::size_t level) {
  const std::span<const double> values = model.field(field).values(level).first(3);
  return {values.begin(), values.end()};
}

const Condition& condition_of(const Model& model, const std::string& label) {
  const auto found = std::find_if(model.conditions.begin(), model.conditions.end(),
                                  [&](const Condition& any) { return model.label(any) == label; });
  REQUIRE(found != model.conditions.end());
  return *found;
}

Written require_round_trip(const Model& model, const std::string& name) {
  Written copy = written(model, name);
  for (const Difference& difference : diff(model, copy.read()))
    FAIL(difference.subject + ": " + difference.detail);
  return copy;
}

}  // namespace gwio::testing
