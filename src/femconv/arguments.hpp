#pragma once

#include <gwio/gwio.hpp>
#include <gwio/table.hpp>

#include <optional>
#include <string>
#include <vector>

namespace femconv {

/// As for diff(1).
enum class Status { success = 0, negative = 1, trouble = 2 };

/// One flag of `edit`, and the text after it.
struct EditRequest {
  enum class Kind { set, scale, condition, remove, boundary };
  Kind kind = Kind::set;
  std::string text;
};

struct Arguments {
  Status (*command)(const Arguments&) = nullptr;
  std::filesystem::path first;
  std::filesystem::path second;
  bool writes_second = false;
  gwio::ReadOptions read;
  gwio::WriteOptions write;
  bool json = false;
  bool quiet = false;
  std::optional<double> tolerance;
  std::string steps;
  std::vector<std::string> fields;
  gwio::ElementFilter elements;
  std::vector<std::string> merged;
  std::optional<gwio::TransportScheme> scheme;
  bool flow_only = false;
  bool native = false;
  std::optional<gwio::Format> via;
  std::vector<gwio::Derived> derived;
  std::optional<gwio::TableKind> table_kind;  ///< Nothing for the budget.
  gwio::TableOptions table;
  bool decimal_comma = false;
  std::vector<EditRequest> edits;
  std::filesystem::path old_model;
};

/// No command is set if help or the version was printed. Throws gwio::Error for wrong usage.
Arguments parse_arguments(std::vector<std::string> words);

Status convert(const Arguments& arguments);
Status table(const Arguments& arguments);
Status edit(const Arguments& arguments);
Status info(const Arguments& arguments);
Status check(const Arguments& arguments);
Status diff(const Arguments& arguments);
Status solve(const Arguments& arguments);
Status verify(const Arguments& arguments);
Status formats(const Arguments& arguments);

}  // namespace femconv
