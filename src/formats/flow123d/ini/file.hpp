#pragma once

#include "io/format_entry.hpp"

#include <unordered_map>
#include <utility>

namespace gwio::flow123d {

/// The lines of an .ini file. The keys that the Model holds stay only as places to write to.
struct IniFile : NativePart {
  struct Line {
    std::string section{};  ///< The last header that Flow123d recognises.
    std::string key{};      ///< Empty for a header, a comment or any other line without one.
    std::string lead{};     ///< What stands before the value, or the whole line.
    std::string value{};
    std::string rest{};
    bool is_header = false;
    bool is_place = false;  ///< It is not written unless it gets a value.
  };
  std::vector<Line> lines{};

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
  void report_physics(const Model& model, Process process, Report& report) const override;
};

struct IniKey {
  std::string section;
  std::string_view name;
};

/// Like `[Input] Mesh`.
inline std::string ini_path(std::string_view section, std::string_view key) {
  return text::concat('[', section, "] ", key);
}

/// Reads typed values and takes them out of the lines.
class IniReader {
 public:
  explicit IniReader(const text::Source& source);

  /// Leaves the key in its line. None if it is absent or empty.
  std::optional<io::Reference> peek(const IniKey& key) const;
  std::optional<io::Reference> words(const IniKey& key);
  /// The first `count` words; further ones stay in the line.
  std::vector<std::string> names(const IniKey& key, std::size_t count);
  /// `NULL` names no file.
  std::optional<io::Reference> file(const IniKey& key);
  io::Reference required_file(const IniKey& key);
  bool flag(const IniKey& key, bool take = true);
  /// Numbers are read from the start of the value, up to `most` of them.
  std::vector<double> numbers(const IniKey& key, std::size_t most, bool is_list = true);
  std::vector<double> exactly(const IniKey& key, std::size_t count);
  std::optional<double> number(const IniKey& key);
  std::optional<Id> whole(const IniKey& key, Id least, Id most);

  [[noreturn]] void expected(const IniKey& key, std::string_view what) const;
  IniFile finish();

 private:
  std::optional<std::size_t> find(const IniKey& key) const;
  /// Marks a line as a place. `length` bytes of its value are the Model's.
  void take(std::size_t line, std::size_t length);

  const text::Source& source_;
  IniFile file_;
  std::vector<std::string_view> values_;  // As the file has them, for each line.
  std::unordered_map<std::string, std::size_t> first_;
};

/// Puts values in their places, or at the end of their sections.
class IniWriter {
 public:
  explicit IniWriter(IniFile file);

  /// The value of a key that the Model does not hold; empty if there is none.
  std::string kept(const IniKey& key) const;
  /// An empty value removes the key.
  void set(const IniKey& key, std::string value);
  /// The same, but only where the file had the key or `needed` is true.
  void set_if(bool needed, const IniKey& key, std::string value);
  /// Keeps a value that is there.
  void suggest(const IniKey& key, std::string value);
  void write(text::Output& out) const;

 private:
  IniFile file_;
  std::unordered_map<std::string, std::size_t> first_;
  std::unordered_map<std::string, std::size_t> section_end_;
  std::vector<std::vector<std::size_t>> added_after_;  // For each line, the ones added after it.
  std::vector<bool> is_added_;
};

io::Match detect_ini(const text::Source& source);
void read_ini_deck(io::ReadJob& job, Model& model);
void write_ini_deck(io::WriteJob& job);

/// The keys that the Model holds.
namespace key {
inline IniKey global(std::string_view name) { return {"Global", name}; }
inline IniKey input(std::string_view name) { return {"Input", name}; }
inline IniKey transport(std::string_view name) { return {"Transport", name}; }
inline IniKey reactions(std::string_view name) { return {"Reaction_module", name}; }
inline IniKey decay(Id number, std::string_view name) {
  return {"Decay_" + std::to_string(number), name};
}
inline IniKey first_order(Id number, std::string_view name) {
  return {"FoReact_" + std::to_string(number), name};
}
}  // namespace key

/// The values of `Problem_type`.
enum class ProblemType { steady = 1, unsteady = 2, density_driven = 3, lumped = 4 };

}  // namespace gwio::flow123d
