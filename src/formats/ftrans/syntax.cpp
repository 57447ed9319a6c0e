#include "formats/ftrans/syntax.hpp"

#include "text/buffer.hpp"

namespace gwio::ftrans {

bool has_heading(const text::Source& source, std::string_view heading) {
  constexpr std::size_t head_size = 1024;
  return text::equal_ignoring_case(
      text::Scanner(source, source.bytes().substr(0, head_size)).next_word(), heading);
}

text::Scanner after_heading(const text::Source& source, std::string_view heading) {
  text::Scanner scanner(source);
  scanner.skip_space();
  if (!text::equal_ignoring_case(text::Scanner(scanner).word(), heading)) scanner.expected(heading);
  scanner.line();
  return scanner;
}

bool open_block(text::Scanner& scanner, std::string_view name) {
  scanner.skip_space();
  text::Scanner ahead = scanner;
  const bool leads = ahead.accept('{');
  if (leads && name.empty()) return scanner.accept('{');
  if (!text::equal_ignoring_case(ahead.rest().substr(0, name.size()), name)) return false;
  ahead.seek(ahead.position() + name.size());
  if (leads ? !ahead.at_line_end() : !ahead.accept('{')) return false;
  scanner = ahead;
  return true;
}

text::Scanner block_rows(text::Scanner& scanner, std::string_view name) {
  scanner.end_line();
  const std::string_view rows = scanner.rest().substr(0, scanner.rest().find('}'));
  scanner.seek(rows.data() + rows.size());
  const text::Scanner closing = scanner;
  const bool is_closed = scanner.accept('}');
  if (!is_closed || (!name.empty() && !text::equal_ignoring_case(scanner.word(), name))) {
    closing.expected(text::concat('}', name));
  }
  return {scanner.source(), rows};
}

}  // namespace gwio::ftrans
