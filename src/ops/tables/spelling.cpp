// Tables as CSV and as JSON.

#include "text/encoding.hpp"
#include "text/output.hpp"
#include "text/strings.hpp"

#include <gwio/table.hpp>

#include <cmath>

namespace gwio {
namespace {

void put_json_text(text::Buffer& out, std::string_view words) {
  constexpr std::string_view digits = "0123456789abcdef";
  out << '"';
  for (const char c : text::repair_utf8(words)) {
    const auto code = static_cast<unsigned char>(c);
    if (code < ' ') {
      out << "\\u00" << digits[code / 16] << digits[code % 16];
    } else {
      out << (c == '"' || c == '\\' ? "\\" : "") << c;
    }
  }
  out << '"';
}

void put_csv_text(text::Buffer& out, std::string_view words) {
  const bool looks_like_formula = text::trim(words).find_first_of("=+-@") == 0;
  // Both separators are quoted, since a spreadsheet may split at either.
  const bool is_quoted = words.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  if (is_quoted) out << '"';
  if (looks_like_formula) out << '\'';
  for (const char c : words) out << (c == '"' ? "\"" : "") << c;
  if (is_quoted) out << '"';
}

class TableSpeller {
 public:
  explicit TableSpeller(TableStyle style) : style_(style) {}

  void add(const Table& part, text::Buffer& out) {
    if (keys_.empty()) add_heading(part, out);
    const std::size_t rows = part.row_count();
    for (const Column& column : part.columns) {
      const std::size_t size = std::visit([](const auto& all) { return all.size(); }, column.cells);
      if (size != rows || part.columns.size() != keys_.size())
        throw ModelError("the columns of the table do not fit each other");
    }
    for (std::size_t row = 0; row < rows; ++row) {
      if (is_json()) out << (has_rows_ ? ",\n{" : "\n{");
      has_rows_ = true;
      for (std::size_t c = 0; c < keys_.size(); ++c) {
        out << keys_[c];
        std::visit([&](const auto& cells) { put(out, cells[row]); }, part.columns[c].cells);
      }
      out << (is_json() ? '}' : '\n');
    }
  }

  std::string_view ending() const { return is_json() ? "\n]}\n" : ""; }

 private:
  bool is_json() const { return style_ == TableStyle::json; }

  void add_heading(const Table& table, text::Buffer& out) {
    if (table.columns.empty()) throw ModelError("the table has no columns");
    if (is_json()) out << "{\"columns\":[";
    for (const Column& column : table.columns) {
      text::Buffer key;
      if (!keys_.empty()) key << (style_ == TableStyle::decimal_comma ? ';' : ',');
      out << key.view();
      if (is_json()) {
        put(key, column.name);
        key << ':';
        put(out << "{\"name\":", column.name);
        put(out << ",\"unit\":", column.unit.symbol());
        out << '}';
      } else {
        put(out, column.heading());
      }
      keys_.emplace_back(key.view());
    }
    out << (is_json() ? "],\n\"rows\":[" : "\n");
  }

  static void put(text::Buffer& out, Id value) { out << value; }
  void put(text::Buffer& out, const std::string& words) const {
    (is_json() ? put_json_text : put_csv_text)(out, words);
  }
  void put(text::Buffer& out, double value) {
    if (is_json() ? !std::isfinite(value) : std::isnan(value)) {
      out << (is_json() ? "null" : "");
    } else if (style_ == TableStyle::decimal_comma) {
      number_.clear();
      for (const char c : (number_ << value).view()) out << (c == '.' ? ',' : c);
    } else {
      out << value;
    }
  }

  TableStyle style_;
  std::vector<std::string> keys_;  // What comes before each cell of a row.
  text::Buffer number_;
  bool has_rows_ = false;
};

}  // namespace

void spell_table(const TableSource& source, TableStyle style,
                 const std::function<void(std::string_view)>& put) {
  TableSpeller speller(style);
  text::Buffer buffer;
  source([&](const Table& part) {
    buffer.clear();
    speller.add(part, buffer);
    put(buffer.view());
  });
  put(speller.ending());
}

void write_table(const TableSource& source, const std::filesystem::path& path, TableStyle style,
                 bool force) {
  const std::string suffix = text::to_lower(text::to_utf8(path.extension()));
  std::error_code error;
  if (!force && suffix != ".csv" && suffix != ".json" && suffix != ".txt" &&
      std::filesystem::is_regular_file(path, error) &&
      std::filesystem::file_size(path, error) > 0) {
    throw FileError(
        {{text::to_utf8(path)},
         "cannot write: it exists, and its suffix is not that of a table",
         "",
         "choose another name for the output, or replace the file with WriteOptions::force"});
  }
  const text::Monitor monitor;
  text::Transaction transaction(nullptr, monitor);
  text::Output& out = transaction.open(path);
  spell_table(source, style, [&](std::string_view piece) {
    out << piece;
    out.drain_if_full();
  });
  transaction.commit();
}

}  // namespace gwio
