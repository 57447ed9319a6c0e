#pragma once

#include "femconv/command.hpp"
#include "support/problems.hpp"

#include <nlohmann/json.hpp>

namespace gwio::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

// A folder with a strip of aquifer, site.fem, to run femconv in.
class Shell {
 public:
  Shell() {
    model.sets.push_back({"west", {}, {}, {Location::elements, {0, 1}}});
    add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(12));
    add_on_nodes(model, ConditionKind::dirichlet, at_x(4), constant(10));
    write(model, folder / "site.fem");
  }

  /// `before` is shell code that runs first.
  Outcome operator()(const std::string& arguments, const std::string& before = "") const {
    // The logs come first, so that a redirection among the arguments wins.
    const int status =
        run_in(folder.path(), (before.empty() ? "" : before + " && ") + as_word(GWIO_FEMCONV) +
                                  " >" + as_word(logs_ / "out") + " 2>" + as_word(logs_ / "err") +
                                  " " + arguments);
    return {status, load(logs_ / "out"), load(logs_ / "err")};
  }

  /// The names and the bytes of all files in the folder.
  std::string contents() const {
    std::string all;
    for (const std::string& name : folder.names()) all += name + load(folder / name);
    return all;
  }

  Model model = flow_model(grid(ElementType::triangle, {4, 1, 1}, {4, 1, 0}), 1e-4);
  Folder folder;

 private:
  Folder logs_;
};

}  // namespace gwio::testing
