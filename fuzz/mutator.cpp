// Most changes to single bytes of a text format are refused at once. Changes to whole numbers and
// whole lines get further.

#include "checks/edits.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace {

void replace_number(std::string& text, std::minstd_rand& random) {
  constexpr std::array numbers{"0",   "1",   "2",     "3",      "4",          "5",
                               "7",   "8",   "11",    "-1",     "0.5",        "-0.0",
                               "nan", "inf", "1e308", "1e-320", "2147483647", "4294967296"};
  constexpr const char* number_characters = "0123456789.e+-";
  const std::size_t digit = text.find_first_of("0123456789", random() % text.size());
  if (digit == std::string::npos) return;
  const std::size_t first = text.find_last_not_of(number_characters, digit) + 1;
  const std::size_t end = std::min(text.find_first_not_of(number_characters, digit), text.size());
  const bool is_extreme = random() % 3 != 0;
  text.replace(first, end - first,
               is_extreme ? numbers[random() % numbers.size()] : std::to_string(random() % 80));
}

// Removes, repeats or moves a few lines.
void change_lines(std::string& text, std::minstd_rand& random) {
  const auto line_start = [&] { return text.rfind('\n', random() % (text.size() + 1)) + 1; };
  const std::size_t first = line_start();
  std::size_t end = first;
  for (auto lines = 1 + random() % 2 * (random() % 6); lines > 0 && end < text.size(); --lines) {
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
  }
  const std::string lines = text.substr(first, end - first);
  const auto change = random() % 3;
  if (change == 0) text.insert(first, lines);
  if (change != 0) text.erase(first, lines.size());
  if (change == 2) text.insert(line_start(), lines);
}

// Adds a line to a script of the target `edit`, before its last.
void add_edit(std::string& script, std::minstd_rand& random) {
  using gwio::fuzz::edit_verbs;
  std::string line = edit_verbs[random() % edit_verbs.size()];
  for (int word = 0; word < 8; ++word)
    line += ' ' + std::to_string(random() % (random() % 2 == 0 ? 4 : 80));
  script.insert(script.rfind('\n', script.size() - 2) + 1, line + '\n');
}

}  // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  std::minstd_rand random(seed);
  std::string text(data, data + size);
  const auto kind = random() % 4;
  if (kind == 0 || text.empty() || text.find('\0') != std::string::npos) {
    return LLVMFuzzerMutate(data, size, most);
  }
  if (kind == 2 && text.starts_with("model ")) {
    add_edit(text, random);
  } else if (kind == 1) {
    change_lines(text, random);
  } else {
    replace_number(text, random);
  }
  const std::size_t length = std::min(text.size(), most);
  std::copy_n(text.begin(), length, data);
  return length;
}
