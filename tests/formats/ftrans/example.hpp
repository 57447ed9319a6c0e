#pragma once

#include "support/testing.hpp"

namespace gwio::testing {

/// The files of samples/ftrans-example, in memory and open to change.
struct FtransExample {
  MemoryFiles files;
  Warnings warnings;

  FtransExample() {
    for (const auto& entry : std::filesystem::directory_iterator(sample("ftrans-example"))) {
      files.contents[entry.path().filename().string()] = load(entry.path());
    }
  }

  /// `part` is "mesh", "time", "coefficients", "initial", "boundary", or empty for the control
  /// file.
  std::string& text(const std::string& part) {
    return files.contents[part.empty() ? "example.ini" : "example_" + part + ".txt"];
  }
  void edit(const std::string& part, std::string_view from, std::string_view to) {
    text(part) = replaced(text(part), from, to);
  }
  void set(const std::string& key, const std::string& value) {
    std::string& control = text("");
    const std::size_t start = control.find('=', control.find('\n' + key + ' ')) + 1;
    control.replace(start, control.find('\n', start) - start, value);
  }

  Model read(const std::string& name = "example.ini") {
    ReadOptions options = warnings.options();
    options.files = &files;
    return gwio::read(name, options);
  }

  /// The place, the message and the remedy of what reading throws.
  std::string fault(const std::string& name = "example.ini") {
    try {
      const Model model = read(name);
      if (model.results) model.results->step(0);
    } catch (const Error& error) {
      return to_string(error.diagnostic(), Severity::error);
    }
    return "accepted";
  }
};

}  // namespace gwio::testing
