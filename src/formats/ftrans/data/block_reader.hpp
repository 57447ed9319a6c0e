#pragma once

#include "formats/ftrans/data/blocks.hpp"

namespace gwio::ftrans {

/// Reads the files that give values to the items of a model's network.
class BlockReader {
 public:
  /// `times` are the start and the end of each step; empty in a steady problem.
  BlockReader(io::ReadJob& job, Model& model, const Control& control, std::vector<double> times);

  void read_coefficients(const text::Source& source);
  void read_initial(const text::Source& source);
  void read_conditions(const text::Source& source);

 private:
  struct Batch;
  /// The fields of a block's slots at one location, and which items a row has named.
  struct Target {
    std::vector<Field> fields{};
    std::vector<bool> given{};
    bool differs = false;  ///< From the default.
  };

  void read_block(text::Scanner& in, const Block& block);
  Target make_target(const Block& block, Location on, std::span<const double> fallback,
                     const text::Scanner& at);
  void read_rows(text::Scanner rows, const Block& block, Location on, Target& target);
  void read_values(text::Scanner& line, const Block& block, std::size_t width, Batch& batch,
                   bool is_default = false) const;
  void store(const text::Source& source, const Batch& batch, const Block& block, Location on,
             Target& target);
  void keep(Target target, Location on);
  void require_blocks(const text::Scanner& end, const std::vector<Block>& blocks);
  void skip_unused_levels(const text::Scanner& at);

  io::ReadJob& job_;
  Model& model_;
  const Control& control_;
  std::vector<double> times_;
  NetworkIndex index_;
  Items items_;
  Surplus& surplus_;
};

}  // namespace gwio::ftrans
