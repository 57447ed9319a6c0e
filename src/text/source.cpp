#include "text/source.hpp"

#include "text/encoding.hpp"
#include "text/gzip.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <limits>

namespace gwio::text {
namespace {

// Finding the line takes a pass over the file, which a flood of doubts must not repeat.
constexpr std::size_t most_doubts = 101;

std::size_t count_characters(std::string_view utf8) {
  return static_cast<std::size_t>(std::count_if(utf8.begin(), utf8.end(), [](char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) != 0x80;
  }));
}

// The part of a line around a place, and a caret below it.
std::string make_excerpt(std::string_view line, std::size_t at) {
  constexpr std::size_t reach = 60;
  const std::size_t begin = at > reach ? at - reach : 0;
  const auto printable = [](std::string_view part) {
    return replace_unsafe(repair_utf8(part), "", ' ');
  };
  const std::string before = (begin > 0 ? "..." : "") + printable(line.substr(begin, at - begin));
  const std::string shown = before + printable(line.substr(at, reach));
  if (trim(shown).empty()) return {};
  return std::string(trim_end(shown)) + (line.size() > at + reach ? "...\n" : "\n") +
         std::string(count_characters(before), ' ') + "^";
}

std::string limit_name(std::uint64_t Limits::*limit) {
  if (limit == &Limits::entities) return "entities";
  if (limit == &Limits::inflated_size) return "inflated_size";
  if (limit == &Limits::nesting_depth) return "nesting_depth";
  if (limit == &Limits::include_depth) return "include_depth";
  return "expansion";
}

std::uint64_t saturated_product(std::uint64_t a, std::uint64_t b) {
  constexpr std::uint64_t huge = std::numeric_limits<std::uint64_t>::max() / 8;
  return b != 0 && a > huge / b ? huge : a * b;
}

}  // namespace

Source::Source(const std::filesystem::path& path, std::shared_ptr<ReadState> state)
    : path_(path),
      state_(std::move(state)),
      mapped_(std::make_shared<MappedFile>(path)),
      bytes_(mapped_->bytes()) {
  if (mapped_->watch()) state_->watches.push_back(mapped_->watch());
  normalise();
}

Source::Source(std::filesystem::path name, std::string bytes, std::shared_ptr<ReadState> state)
    : path_(std::move(name)), state_(std::move(state)) {
  own(std::move(bytes));
  normalise();
}

Source::Source(const Source& parent, std::string_view part_name, std::string bytes)
    : path_(parent.path_), state_(parent.state_) {
  path_ += path_from_utf8(" (" + std::string(part_name) + ")");
  own(std::move(bytes));
}

void Source::own(std::string bytes) {
  const std::size_t size = bytes.size();
  owned_ = std::move(bytes);
  owned_.append(input_padding, '\0');
  bytes_ = std::string_view(owned_).substr(0, size);
  mapped_.reset();
}

void Source::normalise() {
  state_->input_bytes += bytes_.size();
  if (is_gzip(bytes_)) own(gunzip(*this));
  if (auto decoded = decode_utf16(bytes_)) own(std::move(*decoded));
  while (bytes_.starts_with("\xEF\xBB\xBF")) bytes_.remove_prefix(3);

  // Classic Mac OS ends lines with a carriage return alone.
  const auto opens_with = [&](char c) {
    return bytes_.substr(0, 4096).find(c) != std::string_view::npos;
  };
  if (opens_with('\r') && bytes_.find('\n') == std::string_view::npos) {
    std::string lines(bytes_);
    std::replace(lines.begin(), lines.end(), '\r', '\n');
    own(std::move(lines));
  }
  // DOS editors end a text file with Ctrl-Z.
  if (bytes_.ends_with("\n\x1A") && !opens_with('\0')) {
    own(std::string(bytes_.substr(0, bytes_.size() - 1)));
  }
}

std::size_t Source::offset_of(const char* at) const noexcept {
  return std::min(static_cast<std::size_t>(at - bytes_.data()), bytes_.size());
}

Diagnostic Source::diagnose(const char* at, std::string message, std::string remedy) const {
  Diagnostic diagnostic{{to_utf8(path_)}, std::move(message), {}, std::move(remedy)};
  if (at == nullptr) return diagnostic;
  const std::size_t offset = offset_of(at);
  const std::string_view before = bytes_.substr(0, offset);
  if (before.find('\0') != std::string_view::npos) {
    diagnostic.where.offset = offset;
    return diagnostic;
  }
  const std::size_t line_begin = before.rfind('\n') + 1;
  const std::size_t line_end = std::min(bytes_.find('\n', offset), bytes_.size());
  diagnostic.where.line =
      1 + static_cast<std::uint64_t>(std::count(before.begin(), before.end(), '\n'));
  diagnostic.where.column = 1 + count_characters(before.substr(line_begin));
  diagnostic.excerpt =
      make_excerpt(bytes_.substr(line_begin, line_end - line_begin), offset - line_begin);
  return diagnostic;
}

void Source::fail(const char* at, std::string message, std::string remedy) const {
  Diagnostic diagnostic = diagnose(at, std::move(message), std::move(remedy));
  if (diagnostic.remedy.empty() && diagnostic.where.line != 0) {
    // The excerpt cannot show what is wrong with such a word.
    const std::string_view rest = bytes_.substr(offset_of(at), 200);
    const std::string_view word = trim(rest.substr(0, rest.find('\n')));
    diagnostic.remedy = lookalike_remedy(word.substr(0, word.find_first_of(" \t")));
  }
  throw ParseError(std::move(diagnostic));
}

void Source::warn(const char* at, std::string message, std::string remedy) const {
  // Finding the line takes a pass over the file, which a flood of warnings must not repeat.
  constexpr unsigned most_located = 101;
  if (warnings_ >= most_located) return;
  ++warnings_;
  monitor().warn(diagnose(at, std::move(message), std::move(remedy)));
}

void Source::doubt(const char* at, std::string message, std::string remedy) const {
  if (state_->doubts.size() < most_doubts)
    doubt(diagnose(at, std::move(message), std::move(remedy)));
}

void Source::doubt(Diagnostic located) const {
  if (state_->doubts.size() >= most_doubts) return;
  state_->doubts.push_back(std::move(located));
  monitor().warn(state_->doubts.back());
}

void Source::unknown(const char* at, std::string_view noun, std::string_view word,
                     const std::vector<std::string>& known) const {
  std::string remedy = lookalike_remedy(word);
  doubt(at, "unknown " + std::string(noun) + " " + text::quoted(word) + " has no effect",
        remedy.empty() ? suggest(word, known) : std::move(remedy));
}

void Source::check_limit(const char* at, std::uint64_t Limits::*limit, std::uint64_t value) const {
  std::uint64_t allowed = limits().*limit;
  if (limit == &Limits::expansion) {
    allowed = saturated_product(allowed, 1) +
              saturated_product(limits().expansion_per_byte, state_->input_bytes);
  }
  if (value <= allowed) return;
  const std::string name = limit_name(limit);
  throw LimitError(diagnose(at,
                            "the input asks for " + std::to_string(value) + ", and the limit '" +
                                name + "' allows " + std::to_string(allowed),
                            "if the file is sound, raise Limits::" + name));
}

void Source::expand(const char* at, std::uint64_t items, std::uint64_t values_each) const {
  const std::uint64_t values = saturated_product(items, values_each);
  check_limit(at, &Limits::expansion, state_->expanded + values);
  state_->expanded += values;
}

std::string Source::text(std::string_view raw) const {
  if (is_utf8(raw)) return std::string(raw);
  if (state_->code_page != CodePage::guess) return decode(raw, state_->code_page);
  if (guessed_code_page_ == CodePage::guess) {
    // The whole file is better evidence than one name, unless it holds binary data.
    const bool binary = bytes_.find('\0') != std::string_view::npos;
    guessed_code_page_ = likelier_code_page(binary ? raw : bytes_);
    const bool inside = std::less_equal<>()(bytes_.data(), raw.data()) &&
                        std::less<>()(raw.data(), bytes_.data() + bytes_.size());
    warn(inside ? raw.data() : nullptr,
         std::string("text is not UTF-8; it is read as Windows-") +
             (guessed_code_page_ == CodePage::windows_1250 ? "1250" : "1252"),
         "to choose, set ReadOptions::code_page to 1250 or 1252");
  }
  return decode(raw, guessed_code_page_);
}

Source Source::for_one_step() const {
  Source view;
  view.path_ = path_;
  view.state_ = std::make_shared<ReadState>();
  view.state_->monitor = state_->monitor;
  view.state_->limits = state_->limits;
  view.state_->code_page = state_->code_page;
  view.state_->input_bytes = state_->input_bytes;
  view.mapped_ = mapped_;
  view.bytes_ = bytes_;
  return view;
}

void Source::release(const char* begin, const char* end) const noexcept {
  if (mapped_) mapped_->release(begin, end);
}

void Source::progress(const char* at) const {
  monitor().progress(
      "reading", static_cast<double>(at - bytes_.data()) / static_cast<double>(bytes_.size() + 1));
}

}  // namespace gwio::text
