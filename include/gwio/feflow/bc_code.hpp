#pragma once

#include <gwio/export.hpp>

#include <cstdint>

namespace gwio::feflow {

/// The hexadecimal code of a boundary condition, with FEFLOW's names, from the lowest bit up.
/// A member that ends in `unst` says that the value is the id of a time series.
struct BcCode {
  unsigned bc_unst : 1 = 0;
  unsigned bc_cset : 1 = 0;   ///< The condition has constraints.
  unsigned bc_cuse : 1 = 0;   ///< One of them is acting.
  unsigned bc_type : 3 = 0;   ///< 1 Dirichlet, 2 Neumann, 3 Cauchy, 4 well, 5 gradient.
  unsigned bc_count : 4 = 0;  ///< How many constraint values are in use.
  unsigned bc_spec : 1 = 0;   ///< An integral condition.
  unsigned bcc_type : 3 = 0;
  unsigned bcc_unst : 1 = 0;
  unsigned bcc_min_set : 1 = 0;
  unsigned bcc_min_unst : 1 = 0;
  unsigned bcc_max_set : 1 = 0;
  unsigned bcc_max_unst : 1 = 0;
  unsigned bcc_hmi_set : 1 = 0;  ///< A minimum head.
  unsigned bcc_hmi_unst : 1 = 0;
  unsigned bcc_hma_set : 1 = 0;  ///< A maximum head.
  unsigned bcc_hma_unst : 1 = 0;
  unsigned h_bc_type : 3 = 0;  ///< With the next three: what an acting constraint replaced.
  unsigned h_bc_unst : 1 = 0;
  unsigned h_bc_loc : 3 = 0;
  unsigned h_bc_neg : 1 = 0;
  unsigned bcc_fs : 1 = 0;  ///< The node has fallen dry.

  friend bool operator==(const BcCode&, const BcCode&) = default;
};

GWIO_API BcCode decode(std::uint32_t bits) noexcept;
GWIO_API std::uint32_t encode(const BcCode& code) noexcept;

}  // namespace gwio::feflow
