#include <gwio/feflow/bc_code.hpp>

namespace gwio::feflow {
namespace {

// Replaces each member, from the lowest bit up, with `next(member, its width)`.
template <class Next>
void walk_bc_code(BcCode& code, Next next) {
  code.bc_unst = next(code.bc_unst, 1);
  code.bc_cset = next(code.bc_cset, 1);
  code.bc_cuse = next(code.bc_cuse, 1);
  code.bc_type = next(code.bc_type, 3);
  code.bc_count = next(code.bc_count, 4);
  code.bc_spec = next(code.bc_spec, 1);
  code.bcc_type = next(code.bcc_type, 3);
  code.bcc_unst = next(code.bcc_unst, 1);
  code.bcc_min_set = next(code.bcc_min_set, 1);
  code.bcc_min_unst = next(code.bcc_min_unst, 1);
  code.bcc_max_set = next(code.bcc_max_set, 1);
  code.bcc_max_unst = next(code.bcc_max_unst, 1);
  code.bcc_hmi_set = next(code.bcc_hmi_set, 1);
  code.bcc_hmi_unst = next(code.bcc_hmi_unst, 1);
  code.bcc_hma_set = next(code.bcc_hma_set, 1);
  code.bcc_hma_unst = next(code.bcc_hma_unst, 1);
  code.h_bc_type = next(code.h_bc_type, 3);
  code.h_bc_unst = next(code.h_bc_unst, 1);
  code.h_bc_loc = next(code.h_bc_loc, 3);
  code.h_bc_neg = next(code.h_bc_neg, 1);
  code.bcc_fs = next(code.bcc_fs, 1);
}

}  // namespace

BcCode decode(std::uint32_t bits) noexcept {
  BcCode code;
  walk_bc_code(code, [&](unsigned /*member*/, unsigned width) {
    const unsigned member = bits & ((1U << width) - 1);
    bits >>= width;
    return member;
  });
  return code;
}

std::uint32_t encode(const BcCode& code) noexcept {
  std::uint32_t bits = 0;
  unsigned position = 0;
  BcCode copy = code;
  walk_bc_code(copy, [&](unsigned member, unsigned width) {
    bits |= member << position;
    position += width;
    return member;
  });
  return bits;
}

}  // namespace gwio::feflow
