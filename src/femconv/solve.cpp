#include "femconv/input.hpp"
#include "femconv/output.hpp"
#include "femconv/terminal.hpp"

#include <gwio/solver.hpp>

#include <fmt/core.h>

namespace femconv {
namespace {

std::string figure(double value) { return fmt::format("{:.6g}", value); }

Json balance_json(const gwio::Balance& balance) {
  Json exchanges = Json::array();
  for (const gwio::Exchange& exchange : balance.exchanges) {
    exchanges.push_back({{"kind", exchange.kind ? Json(name(*exchange.kind)) : Json()},
                         {"inflow", exchange.inflow},
                         {"outflow", exchange.outflow}});
  }
  return {{"subject", balance.subject},    {"inflow", balance.inflow},
          {"outflow", balance.outflow},    {"sources", balance.sources},
          {"stored", balance.stored},      {"error", balance.error()},
          {"unit", balance.unit.symbol()}, {"exchanges", std::move(exchanges)}};
}

void print_balances(const std::vector<gwio::Balance>& balances) {
  std::vector<std::vector<std::string>> table{
      {"balance", "inflow", "outflow", "sources", "stored", "error", "unit"}};
  for (const gwio::Balance& balance : balances) {
    table.push_back({balance.subject, figure(balance.inflow), figure(balance.outflow),
                     figure(balance.sources), figure(balance.stored),
                     fmt::format("{:.1e}", balance.error()), balance.unit.symbol()});
    for (const gwio::Exchange& exchange : balance.exchanges) {
      table.push_back({fmt::format("  {}", exchange.kind ? name(*exchange.kind) : "with the water"),
                       figure(exchange.inflow), figure(exchange.outflow)});
    }
  }
  print_table(table);
}

// Starts a write and stops it before anything is kept, so that a wrong name, format or folder is
// refused before the solver has run.
void try_output(const gwio::Model& model, const Arguments& arguments) {
  std::error_code unknown;
  if (std::filesystem::equivalent(arguments.first, arguments.second, unknown)) {
    throw gwio::FileError("the results would replace the model",
                          "choose another name for the output");
  }
  gwio::Model stand_in;
  stand_in.mesh.nodes = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  stand_in.mesh.add_element(gwio::ElementType::triangle, std::array<gwio::Index, 3>{0, 1, 2});
  stand_in.source.files = model.source.files;
  stand_in.source.skipped.add(gwio::Effect::dropped, gwio::Topic::results, "the results", "");
  gwio::WriteOptions options = arguments.write;
  options.run = {};
  options.strict = true;
  try {
    gwio::write(stand_in, arguments.second, options);
  } catch (const gwio::FileError&) {
    throw;
  } catch (const gwio::Error& error) {
    // Whatever else is said is about the stand-in, unless it is about the name.
    if (error.diagnostic().remedy.find("WriteOptions::format") != std::string::npos) throw;
  }
}

bool has_heads_on_own_nodes(const gwio::Model& solved, const gwio::Model& model) {
  if (!solved.results || solved.results->size() == 0 || solved.time_unit != model.time_unit ||
      solved.mesh.nodes != model.mesh.nodes || solved.mesh.connectivity != model.mesh.connectivity)
    return false;
  const gwio::Step first = solved.results->step(0);
  const gwio::Field* head = first.find(gwio::Quantity::hydraulic_head);
  return head != nullptr && head->on == gwio::Location::nodes;
}

}  // namespace

Status solve(const Arguments& arguments) {
  gwio::Model model = read_input(arguments.first, arguments.read);
  try_output(model, arguments);
  gwio::Solution solution = gwio::solve(
      model, {arguments.scheme, arguments.flow_only, arguments.read.run, arguments.native});
  Json balances = Json::array();
  for (const gwio::Balance& balance : solution.balances) balances.push_back(balance_json(balance));
  if (!arguments.json && !arguments.quiet) print_balances(solution.balances);
  const bool is_dac = arguments.write.format ? arguments.write.format == gwio::Format::dac
                                             : suffix_of(arguments.second) == ".dac";
  // A .dac holds its model, which a budget needs. Only a solution on the same nodes fits into it.
  if (is_dac && arguments.native && has_heads_on_own_nodes(solution.model, model)) {
    model.results = solution.model.results;
    return write_output(std::move(model), arguments, {}, {{"balances", std::move(balances)}});
  }
  return write_output(std::move(solution.model), arguments, {},
                      {{"balances", std::move(balances)}});
}

}  // namespace femconv
