#pragma once

#include "formats/ftrans/data/transport_data.hpp"

namespace gwio::ftrans {

/// Writes the files that give values to the items of a network.
class BlockWriter {
 public:
  /// `times` are the start and the end of each step; empty in a steady problem.
  BlockWriter(io::WriteJob& job, const Layout& layout, const TransportData& data,
              const Control& control, std::vector<double> times);

  void write_coefficients(text::Output& out);
  void write_initial(text::Output& out);
  void write_conditions(text::Output& out, const std::vector<const Condition*>& conditions);

 private:
  /// Where one number of each item's row comes from.
  struct Column {
    const double* data = nullptr;  ///< Null: the fallback.
    std::size_t stride = 1;
    Slot slot{};

    double at(Index item) const;
  };
  struct ConditionRow {
    ConditionKind kind = ConditionKind::neumann;
    std::vector<double> values{};
  };
  using ConditionRows = std::map<Index, ConditionRow>;  // By node, or by 3 × element + side.

  /// A block for which the model has no values is left out unless it is needed.
  void write_block(text::Output& out, const Block& block, bool is_needed);
  std::vector<Column> columns(const Block& block, Location on);
  const double* item_values(const Slot& slot, Location on, double time);
  std::vector<double> element_values(const Slot& slot, double time);
  bool is_everywhere(const Column& on_elements, double value) const;
  std::vector<double> choose_default(const Block& block, const std::vector<Column>& on_elements,
                                     bool has_others);
  void write_rows(text::Output& out, const Block& block, Location on,
                  const std::vector<Column>& values, std::span<const double> fallback);
  const Surplus::Rows* surplus_of(std::string_view key, Location on, std::size_t width,
                                  std::size_t items);
  /// A time at which the model has the values of a level.
  double time_of(const std::vector<double>& levels, std::size_t level) const;
  void report_resampling(const std::vector<double>& given, const std::vector<double>& levels,
                         const std::string& subject);

  void add_rows(const Condition& condition, const std::vector<double>& levels, ConditionRows& rows);
  void close_outer_sides(ConditionRows& sides, std::size_t width);
  void confine_to_inflow(ConditionRows& sides);
  ConditionRows nodes_from_sides(const ConditionRows& sides);

  io::WriteJob& job_;
  const Model& model_;
  const Layout& layout_;
  const TransportData& data_;
  const Control& control_;
  std::vector<double> times_;
  Items items_;
  const Surplus* surplus_;
  std::deque<std::vector<double>> scratch_;
};

}  // namespace gwio::ftrans
