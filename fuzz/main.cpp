// libFuzzer's entry points. `--target=NAME` chooses the target; libFuzzer ignores that flag.

#include "checks/harness.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace {

std::string_view chosen_target;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  constexpr std::string_view flag = "--target=";
  for (int i = 1; i < *count; ++i) {
    const std::string_view word = (*words)[i];
    if (word.starts_with(flag)) chosen_target = word.substr(flag.size());
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string fault = gwio::fuzz::find_fault(
      chosen_target, {reinterpret_cast<const char*>(data), size}, gwio::fuzz::Conversions::one);
  if (fault.empty()) return 0;
  std::fprintf(stderr, "FAULT: %s\n", fault.c_str());
  std::abort();
}
