#include "formats/feflow/fixtures.hpp"

namespace gwio::testing {

TEST_CASE("a FEFLOW file means the same however an editor saved it") {
  const std::string text = feflow_file(GENERATE("section.fem", "layers.fem", "transport.dac"));
  const Model clean = read_memory(text);
  for (const auto& change : std::vector<std::pair<std::string, std::string>>{{"\n", "\r\n"},
                                                                             {"\n", "  \n"},
                                                                             {" \n", "\n"},
                                                                             {"\t", "    "},
                                                                             {"\t", " "},
                                                                             {"\n", "\n\n"},
                                                                             {"e+00", "D+00"},
                                                                             {"ö", "\xF6"}}) {
    CAPTURE(clean.title, change.first, change.second);
    check_same(clean, read_memory(all_replaced(text, change.first, change.second)));
  }
}

TEST_CASE("lists are read as other programs write them") {
  const Model model =
      read_memory(square_fem("INIT_I_FLOW\n0.5 1-2\n3 3\n0.5 4\nREF_DISE_I\n1,2\nX\n7 1\n8 "
                             "2\nNODALSETS\n  west\n\t\t1\n\t\t4\n"
                             "FLOW_I_BC\n8 2.5 1-2\n"));
  CHECK(data_of(model, "initial_head") == Values{0.5, 0.5, 3, 0.5});
  CHECK(data_of(model, "X") == Values{7, 8});
  CHECK(set_named(model, "west").items.indices == Indices{0, 3});
  CHECK(condition_at(model, "flow dirichlet", 1).values == Values{2.5, 2.5});
}

TEST_CASE("a line that was typed into FEFLOW's lists means what it says") {
  const Model model =
      read_memory(square_fem("INIT_I_FLOW\n   1.000000e+00\t1 \n   3 2-4\nFLOW_I_BC\n       8  "
                             "1.0\n\t\t1 \n20 5\n  2 3 4\n"));
  CHECK(data_of(model, "initial_head") == Values{1, 3, 3, 3});
  CHECK(condition_at(model, "flow well", 1).values == Values{5, 5, 5});
}

TEST_CASE("seven-digit node numbers that touch are cut apart") {
  // The coordinates are missing, so the error shows how far reading got.
  const std::string start =
      "PROBLEM:\nCLASS (v.7)\n2 2 0 2 1 0 8 8 0 0\nDIMENS\n1000002 1 3\nNODE\n";
  CHECK(has_text(refusal(start + " 99999910000001000002\nEND\n").message, "the coordinates"));
  CHECK(has_text(refusal(start + " 99999910000001000003\nEND\n").message, "a node number"));
}

TEST_CASE("a damaged mesh, condition or material is refused at its place") {
  struct Case {
    std::string text;
    std::uint64_t line;
    std::string says;
  };
  for (const Case& one : std::vector<Case>{
           {replaced(square_fem(), "1 3 4\n", "1 3 5\n"), 8, "from 1 to 4"},
           {replaced(square_fem(), "1 3 4\n", ""), 8, "elements in NODE"},
           {replaced(square_fem(), "1 3 4\n", "1 3 4\n1 2 4\n"), 9,
            "2 elements that DIMENS counts"},
           {replaced(square_fem(), "0,0,1,1,", "0,0,1,"), 12, "a y coordinate"},
           {replaced(square_fem(), "0,2,2,0,", "0,0e+00, 2,5e+00, 2,5e+00, 0,0e+00,"), 10,
            "decimal comma"},
           {replaced(square_fem(), "END\n", ""), 12, "END"},
           {replaced(square_fem(), "4 2 3", "4 900000000 3"), 7, "cut short"},
           {square_fem("FLOW_I_BC\n 38 1.0\n\t\t1\n"), 13, "type 7"},
           {square_fem("FLOW_I_BC\n 11 1.5\n\t\t1\n"), 13, "time series"},
           {square_fem("FLOW_I_BC\n 2888a 1.0 2.0\n\t\t1\n"), 13, "2 constraints"},
           {square_fem("MAT_I_FLOW\n201 1 \"\"\n"), 13, "from 100 to 199"},
           {square_fem("MAT_I_FLOW\n100 1 \"\"\n 2.0\t1-3\n"), 14, "an element number"},
           {replaced(square_fem(), "NODE", "CRYPTED FEM 1.0"), 6,
            "encrypted (FEFLOW 7.007, 2D, 4 nodes"}}) {
    const Diagnostic error = refusal(one.text);
    CAPTURE(one.says, error.message);
    CHECK(error.where.line == one.line);
    CHECK(has_text(error.message + error.remedy, one.says));
  }
}

TEST_CASE("a small .fem cannot ask for much memory or work") {
  ReadOptions options;
  options.limits.expansion = 1000;
  options.limits.expansion_per_byte = 0;
  CHECK_THROWS_AS(read_memory(square_fem("FACESETS\n  all\t1-2000000000\n")), LimitError);
  std::string repeats = "INIT_I_FLOW\n 1.0\t";
  for (int i = 0; i < 500; ++i) repeats += "1-4 ";
  CHECK_THROWS_AS(read_memory(square_fem(repeats + "\n"), options), LimitError);
}

TEST_CASE("another program's .fem is named") {
  CHECK_THROWS_WITH(read_memory("[Format] = 4.0\n[Frequency] = 0\n", {}, "motor.fem"),
                    Catch::Contains("FEMM"));
  CHECK_THROWS_WITH(read_memory("$ deck\nBEGIN BULK\n", {}, "wing.FEM"),
                    Catch::Contains("Nastran"));
}

TEST_CASE("a doubtful value is taken with a warning") {
  Warnings warnings;
  const Model model = read_memory(
      square_fem("MAT_I_TRAN\n206 1e-7 \"\"\nFLOW_I_BC\n 8 1.0\n\t\t1 2\n 21 4\n\t\t2\n",
                 "0 1 0 2 1 0 8 8 1 0"),
      warnings.options());
  CHECK((warnings.mention("decay rate") && warnings.mention("time series 4") &&
         warnings.mention("listed again")));
  CHECK(condition_at(model, "flow well", 1).series == 4);
  CHECK_FALSE(written(model, "a.fem").report.lossless());
}

TEST_CASE("values on a keyword's own line are written apart from it") {
  const Model model = read_memory(square_fem(GENERATE("TINI 5\n", "TINI:5\n", "TINI ; 5\n")));
  CHECK(model.time.start == 5);
  CHECK(written(model, "a.fem").read().time.start == 5);
}

}  // namespace gwio::testing
