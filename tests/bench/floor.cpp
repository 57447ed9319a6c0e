#include "bench/bench.hpp"

#include <fast_float/fast_float.h>
#include <fmt/compile.h>

#include <charconv>
#include <fstream>
#include <memory>

namespace gwio::bench {
namespace {

constexpr std::size_t block_size = 1 << 20;

bool ends_number(char c) { return c <= ' ' || c == ',' || c == '-'; }

template <class Use>
void convert_numbers(const char* at, const char* end, Use& use) {
  while (at < end) {
    if (*at != '-' && (*at < '0' || *at > '9')) {
      ++at;
      continue;
    }
    std::int64_t whole = 0;
    const char* stop = std::from_chars(at, end, whole).ptr;
    if (stop == end || ends_number(*stop)) {
      use(static_cast<double>(whole), true);
    } else {
      double real = 0;
      stop = fast_float::from_chars(at, end, real).ptr;
      use(real, false);
    }
    at = std::max(stop, at + 1);
  }
}

template <class Use>
void convert_file(const std::filesystem::path& path, Use use) {
  std::ifstream file(path, std::ios::binary);
  std::string block(block_size, ' ');
  for (std::size_t kept = 0; file;) {
    file.read(block.data() + kept, static_cast<std::streamsize>(block.size() - kept));
    const std::size_t size = kept + static_cast<std::size_t>(file.gcount());
    const std::size_t whole = file ? block.find_last_of(" \n,", size - 1) + 1 : size;
    convert_numbers(block.data(), block.data() + whole, use);
    kept = size - whole;
    std::copy_n(block.data() + whole, kept, block.data());
  }
}

}  // namespace

Floor measure_floor(const std::vector<std::filesystem::path>& files,
                    const std::filesystem::path& scratch) {
  Floor floor;
  double sum = 0;
  floor.read = seconds_of([&] {
    for (const auto& path : files) convert_file(path, [&](double value, bool) { sum += value; });
  });
  // Keeps the compiler from leaving the conversions out.
  volatile const double kept = sum;
  static_cast<void>(kept);
  if (scratch.empty()) return floor;

  std::vector<std::pair<double, bool>> numbers;
  for (const auto& path : files) {
    convert_file(path, [&](double value, bool is_whole) { numbers.emplace_back(value, is_whole); });
  }
  std::filesystem::remove(scratch);
  floor.write = seconds_of([&] {
    std::ofstream file(scratch, std::ios::binary);
    std::string block(block_size + 64, ' ');
    char* at = block.data();
    for (const auto& [value, is_whole] : numbers) {
      at = is_whole ? std::to_chars(at, at + 32, static_cast<std::int64_t>(value)).ptr
                    : fmt::format_to(at, FMT_COMPILE("{}"), value);
      *at++ = ' ';
      if (at < block.data() + block_size) continue;
      file.write(block.data(), at - block.data());
      at = block.data();
    }
    file.write(block.data(), at - block.data());
  });
  return floor;
}

double measure_copy(const std::filesystem::path& file) {
  const auto size = static_cast<std::size_t>(std::filesystem::file_size(file));
  std::unique_ptr<char[]> memory;  // NOLINT(*-avoid-c-arrays): a vector would fill it first
  return seconds_of([&] {
    memory.reset(new char[size]);
    std::ifstream(file, std::ios::binary).read(memory.get(), static_cast<std::streamsize>(size));
  });
}

}  // namespace gwio::bench
