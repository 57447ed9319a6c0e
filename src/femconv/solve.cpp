#include "femconv/output.hpp"

#include <gwio/solver.hpp>

#include <fmt/core.h>

namespace femconv {

Status solve(const Arguments& arguments) {
  const gwio::Solution solution =
      gwio::solve(gwio::read(arguments.first, arguments.read),
                  {arguments.scheme, arguments.flow_only, arguments.read.run});
  Json balances = Json::array();
  std::vector<std::vector<std::string>> table{
      {"balance", "inflow", "outflow", "sources", "stored", "error"}};
  for (const gwio::Balance& balance : solution.balances) {
    balances.push_back({{"subject", balance.subject},
                        {"inflow", balance.inflow},
                        {"outflow", balance.outflow},
                        {"sources", balance.sources},
                        {"stored", balance.stored},
                        {"error", balance.error()}});
    table.push_back({balance.subject});
    for (const double value : {balance.inflow, balance.outflow, balance.sources, balance.stored}) {
      table.back().push_back(fmt::format("{:.6g}", value));
    }
    table.back().push_back(fmt::format("{:.1e}", balance.error()));
  }
  if (!arguments.json && !arguments.quiet) print_table(table);
  return write_output(solution.model, arguments, {}, {{"balances", std::move(balances)}});
}

}  // namespace femconv
