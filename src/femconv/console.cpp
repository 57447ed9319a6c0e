#include "femconv/console.hpp"

#include "femconv/remedies.hpp"
#include "femconv/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>

namespace femconv {
namespace {

bool progress_shown = false;
bool output_carries_file = false;

void put(std::FILE* stream, std::string_view text) {
  clear_progress();
  write_bytes(stream, text);
}

void put_line(std::FILE* stream, std::string_view line) {
  std::string safe(line);
  std::replace_if(
      safe.begin(), safe.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  put(stream, safe + '\n');
}

// Colours the first occurrence of a word.
std::string highlighted(std::string text, std::string_view word, std::string_view colour) {
  const std::size_t at = text.find(word);
  if (at == std::string::npos || std::getenv("NO_COLOR") != nullptr || !is_terminal(stderr)) {
    return text;
  }
  return text.replace(at, word.size(), fmt::format("\x1b[1;{}m{}\x1b[0m", colour, word));
}

std::size_t columns_of(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
}

void draw_progress(const gwio::Progress& progress) {
  constexpr std::size_t width = 30;
  const double fraction = std::clamp(progress.fraction, 0.0, 1.0);
  const std::string bar(static_cast<std::size_t>(fraction * width), '#');
  put(stderr, progress.fraction < 0
                  ? fmt::format("{} ...", progress.task)
                  : fmt::format("[{:<{}}] {:3.0f}% {}", bar, width, 100 * fraction, progress.task));
  progress_shown = true;
}

}  // namespace

void clear_progress() {
  if (std::exchange(progress_shown, false)) write_bytes(stderr, "\r\x1b[K");
}

void keep_standard_output_clear() { output_carries_file = true; }

void print_line(std::string_view line) { put_line(output_carries_file ? stderr : stdout, line); }

void print_note(std::string_view line) { put_line(stderr, line); }

void print_json(const Json& answer) {
  put(stdout, answer.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c + 1 < row.size(); ++c) {
      widths[c] = std::max(widths[c], columns_of(row[c]));
    }
  }
  for (const auto& row : rows) {
    std::string line(indent);
    for (std::size_t c = 0; c < row.size(); ++c) {
      line += row[c];
      if (c + 1 < row.size()) line.append(widths[c] + 2 - columns_of(row[c]), ' ');
    }
    print_line(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void print_diagnostic(const gwio::Diagnostic& diagnostic, gwio::Severity severity) {
  const bool is_error = severity == gwio::Severity::error;
  gwio::Diagnostic shown = diagnostic;
  shown.remedy = with_flags(shown.remedy);
  const std::string text =
      (shown.where.file.empty() ? "femconv: " : "") + gwio::to_string(shown, severity);
  put(stderr, highlighted(text + '\n', is_error ? "error:" : "warning:", is_error ? "31" : "35"));
}

void print_report(const gwio::Report& report) {
  const std::string text = with_flags(report.to_string());
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = text.find('\n', start) + 1;
    put(stderr, highlighted(text.substr(start, end - start), "dropped", "33"));
    start = end;
  }
}

gwio::RunOptions console_options(const Arguments& arguments) {
  using Clock = std::chrono::steady_clock;
  gwio::RunOptions options;
  options.threads = arguments.read.run.threads;
  if (!arguments.quiet) {
    options.on_warning = [](const gwio::Diagnostic& warning) {
      print_diagnostic(warning, gwio::Severity::warning);
    };
  }
  // Short work shows no bar.
  options.on_progress = [shown = !arguments.quiet && is_terminal(stderr),
                         next = Clock::now() + std::chrono::milliseconds(300)](
                            const gwio::Progress& progress) mutable {
    if (shown && Clock::now() >= next) {
      next = Clock::now() + std::chrono::milliseconds(100);
      draw_progress(progress);
    }
    return !was_interrupted();
  };
  return options;
}

Json to_json(const gwio::Report& report) {
  Json losses = Json::array();
  for (const gwio::Loss& loss : report.entries()) {
    losses.push_back({{"topic", name(loss.topic)},
                      {"effect", name(loss.effect)},
                      {"subject", loss.subject},
                      {"reason", with_flags(loss.reason)}});
  }
  return losses;
}

Json to_json(const std::vector<gwio::Difference>& differences) {
  Json list = Json::array();
  for (const gwio::Difference& difference : differences) {
    list.push_back({{"subject", difference.subject}, {"detail", difference.detail}});
  }
  return list;
}

void print_differences(const std::vector<gwio::Difference>& differences) {
  constexpr std::size_t most_shown = 25;
  for (std::size_t i = 0; i < std::min(differences.size(), most_shown); ++i) {
    print_line(differences[i].subject + ": " + differences[i].detail);
  }
  if (differences.size() <= most_shown) return;
  print_line(fmt::format("and {} more; --json lists all", differences.size() - most_shown));
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace femconv
