#pragma once

#include <gwio/export.hpp>

#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace gwio {

/// A place in a file. Lines and columns count from 1; 0 means unknown.
struct Position {
  std::string file{};
  std::uint64_t line = 0;
  std::uint64_t column = 0;
  std::optional<std::uint64_t> offset{};  ///< In binary data, in place of a line.
};

/// What an error or a warning says.
struct Diagnostic {
  Position where{};
  std::string message{};
  std::string excerpt{};  ///< The offending line and, below it, a caret. May be empty.
  std::string remedy{};   ///< May be empty.
};

enum class Severity { warning, error };

/// `file:line:column: error: message`, then the excerpt and the remedy on lines of their own.
GWIO_API std::string to_string(const Diagnostic& diagnostic, Severity severity);

/// A remedy that names the candidate nearest to a mistyped word; empty if none is near.
GWIO_API std::string did_you_mean(std::string_view typed,
                                  const std::vector<std::string>& candidates);

/// Base of the library's errors. `std::bad_alloc` and what your callbacks throw pass through.
class GWIO_API Error : public std::runtime_error {
 public:
  explicit Error(Diagnostic diagnostic);
  /// A template, so that a Diagnostic in braces is never taken for a message.
  template <std::convertible_to<std::string> Text>
  explicit Error(const Text& message, const std::string& remedy = {})
      : Error(Diagnostic{{}, message, {}, remedy}) {}

  const Diagnostic& diagnostic() const noexcept { return diagnostic_; }
  const Position& where() const noexcept { return diagnostic_.where; }

 private:
  Diagnostic diagnostic_;
};

/// The input does not follow its format.
class GWIO_API ParseError : public Error {
  using Error::Error;
};

/// A file could not be opened, read or written.
class GWIO_API FileError : public Error {
  using Error::Error;
};

/// The input is larger than one of the `Limits` allows.
class GWIO_API LimitError : public Error {
  using Error::Error;
};

/// The request is understood, but gwio or the target format cannot do it.
class GWIO_API UnsupportedError : public Error {
  using Error::Error;
};

/// The Model contradicts itself, or lacks what was asked for.
class GWIO_API ModelError : public Error {
  using Error::Error;
};

/// The progress callback asked to stop.
class GWIO_API Cancelled : public Error {
  using Error::Error;
};

}  // namespace gwio
