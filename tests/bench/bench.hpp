#pragma once

#include <gwio/gwio.hpp>

#include <chrono>

namespace gwio::bench {

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

struct Floor {
  double read = 0;
  double write = 0;
};

/// The time that one thread takes to convert every number in the files and store nothing, and to
/// format the same numbers into `scratch`, if that is not empty.
Floor measure_floor(const std::vector<std::filesystem::path>& files,
                    const std::filesystem::path& scratch);

/// The time that one thread takes to read a file into new memory.
double measure_copy(const std::filesystem::path& file);

/// Nanoseconds for one number.
struct Gain {
  std::string routine{};
  double own = 0;
  double library = 0;
};
std::vector<Gain> measure_number_routines();

/// Writes the mesh and the varied materials of a .fem of the kind "layers" in the binary form.
void write_binary_twin(const std::filesystem::path& text, const std::filesystem::path& binary);

/// A model of about `size` elements, steps or sets. Throws Error for an unknown kind.
Model make_model(std::string_view kind, std::size_t size);

}  // namespace gwio::bench
