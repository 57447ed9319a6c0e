#pragma once

#include "support/problems.hpp"

#include <nlohmann/json.hpp>

#include <sys/wait.h>

#include <cstdlib>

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
  Outcome operator()(const std::string& arguments, const std::string& before = "true") const {
    const std::string command = "cd '" + folder.path().string() + "' && (" + before +
                                "; exec '" GWIO_FEMCONV "' " + arguments + ") >'" +
                                (logs_ / "out").string() + "' 2>'" + (logs_ / "err").string() + "'";
    const int status = std::system(command.c_str());
    return {WEXITSTATUS(status), load(logs_ / "out"), load(logs_ / "err")};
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
