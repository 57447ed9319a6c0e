#include "formats/vtk/read/document.hpp"

#include "text/buffer.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

#include <algorithm>

namespace gwio::vtk {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

struct OffsetFinder : pugi::xml_tree_walker {
  std::vector<std::size_t> offsets;

  bool for_each(pugi::xml_node& node) override {
    const auto offset = text::to_integer(node.attribute("offset").value());
    if (offset && *offset >= 0) offsets.push_back(static_cast<std::size_t>(*offset));
    return true;
  }
};

}  // namespace

std::string_view file_type(const text::Source& source) {
  std::string_view head = text::trim(source.bytes().substr(0, 4096));
  const std::size_t root = head.find("<VTKFile");
  if (!head.starts_with('<') || root == nowhere) return {};
  head = head.substr(root, head.find('>', root) - root);
  for (std::size_t at = head.find("type"); at != nowhere; at = head.find("type", at + 1)) {
    const std::size_t quote = head.find_first_of("\"'", at);
    if (!text::is_space(head[at - 1]) || quote == nowhere) continue;
    return head.substr(quote + 1, head.find(head[quote], quote + 1) - quote - 1);
  }
  return {};
}

Document::Document(io::SourcePointer source, const char* type) : source_(std::move(source)) {
  const std::string tags = markup();
  const pugi::xml_parse_result result = xml_.load_buffer(
      tags.data(), tags.size(), pugi::parse_default | pugi::parse_ws_pcdata, pugi::encoding_utf8);
  const pugi::xml_node root = xml_.child("VTKFile");
  body_ = root.child(type);
  // Flow123d closes its list of frames only when it ends well.
  const bool is_open_list = result.status == pugi::status_end_element_mismatch &&
                            std::string_view(type) == "Collection" &&
                            text::trim(tags).ends_with("/>");
  if (is_open_list) {
    source_->warn(place(result.offset), "the list of frames is not closed",
                  "the run may have stopped, or may still go on");
  } else if (!result) {
    source_->fail(place(result.offset),
                  "the XML is not well formed: " + text::to_lower(result.description()));
  }
  if (body_.empty()) fail(root, text::concat("expected a VTKFile with the element ", type));
  read_storage(root);
}

// The file without the appended data, and with only the start of each long text.
std::string Document::markup() {
  constexpr std::size_t kept = 1024;
  const std::string_view bytes = source_->bytes();
  std::string tags;
  for (std::size_t at = 0; at < bytes.size();) {
    if (bytes.substr(at).starts_with("<AppendedData")) {
      const std::size_t tag_end = std::min(bytes.find('>', at), bytes.size() - 1) + 1;
      const std::size_t start = bytes.find_first_not_of(" \t\r\n", tag_end);
      if (start != nowhere && bytes[start] == '_') {
        appended_ = bytes.substr(start + 1);
        return tags.append(bytes.substr(at, tag_end - at)) + "</AppendedData></VTKFile>";
      }
    }
    const std::string_view run = bytes.substr(at, bytes.find('<', at + 1) - at);
    const bool is_cut = run.size() > kept && run.find('>', kept) == nowhere;
    tags.append(is_cut ? run.substr(0, kept) : run);
    at += run.size();
    if (is_cut) gaps_.push_back({tags.size(), at - tags.size()});
  }
  return tags;
}

void Document::read_storage(pugi::xml_node root) {
  const auto is_second = [&](pugi::xml_node element, const char* key, std::string_view first,
                             std::string_view second) {
    const std::string value = text(element, key);
    if (!value.empty() && value != first && value != second) {
      fail(element, text::concat("expected the ", key, ' ', first, " or ", second, ", found ",
                                 text::quoted(value)));
    }
    return value == second;
  };
  if (is_second(root, "byte_order", "LittleEndian", "BigEndian")) storage_.order = std::endian::big;
  if (is_second(root, "header_type", "UInt32", "UInt64")) storage_.header_size = 8;
  storage_.compressed = !text(root, "compressor").empty();
  if (!appended_) return;
  storage_.appended_as_base64 = is_second(root.child("AppendedData"), "encoding", "raw", "base64");
  if (storage_.appended_as_base64) appended_ = appended_->substr(0, appended_->find('<'));
  OffsetFinder finder;
  body_.traverse(finder);
  offsets_ = std::move(finder.offsets);
  std::sort(offsets_.begin(), offsets_.end());
}

std::string_view Document::stored(pugi::xml_node array) const {
  if (text(array, "format") == "appended") {
    const std::size_t offset = count(array, "offset");
    if (!appended_)
      fail(array, "the array's values are appended, but the file has no AppendedData");
    if (offset > appended_->size()) fail(array, "the file ends before the array's values begin");
    const auto next = std::upper_bound(offsets_.begin(), offsets_.end(), offset);
    return appended_->substr(offset, next == offsets_.end() ? nowhere : *next - offset);
  }
  const std::string_view bytes = source_->bytes();
  std::string_view found = bytes.substr(static_cast<std::size_t>(place(array) - bytes.data()), 0);
  for (const pugi::xml_node child : array.children()) {
    if (child.type() == pugi::node_element) continue;
    const std::string_view rest =
        bytes.substr(static_cast<std::size_t>(place(child) - bytes.data()));
    const std::string_view run =
        rest.substr(0, child.type() == pugi::node_cdata ? rest.find("]]>") : rest.find('<'));
    if (std::all_of(run.begin(), run.end(), text::is_space)) continue;
    if (!found.empty())
      fail(child, "expected the array's values in one run of text, found a second");
    found = run;
  }
  return found;
}

std::string Document::text(pugi::xml_node element, const char* attribute) const {
  return source_->text(element.attribute(attribute).value());
}

std::size_t Document::count(pugi::xml_node element, const char* attribute,
                            std::optional<std::size_t> standard) const {
  const std::string value = text(element, attribute);
  if (value.empty() && standard) return *standard;
  const auto number = text::to_integer(value);
  if (!number || *number < 0) {
    fail(element, text::concat("expected a whole number for ", attribute, ", found ",
                               value.empty() ? "none" : text::quoted(value)));
  }
  return static_cast<std::size_t>(*number);
}

const char* Document::place(std::ptrdiff_t in_markup) const {
  auto at = static_cast<std::size_t>(std::max<std::ptrdiff_t>(in_markup, 0));
  const auto after = std::partition_point(gaps_.begin(), gaps_.end(),
                                          [&](const Gap& gap) { return gap.at <= at; });
  if (after != gaps_.begin()) at += std::prev(after)->left_out;
  return source_->bytes().data() + std::min(at, source_->bytes().size());
}

void Document::fail(pugi::xml_node node, std::string message) const {
  source_->fail(place(node), std::move(message));
}

void Document::refuse(pugi::xml_node node, std::string message, std::string remedy) const {
  throw UnsupportedError(source_->diagnose(place(node), std::move(message), std::move(remedy)));
}

}  // namespace gwio::vtk
