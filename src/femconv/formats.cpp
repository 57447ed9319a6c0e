#include "femconv/console.hpp"

namespace femconv {

Status formats(const Arguments& arguments) {
  Json list = Json::array();
  std::vector<std::vector<std::string>> table{{"name", "suffix", "use", "what it is"}};
  for (const gwio::FormatInfo& format : gwio::formats()) {
    std::vector<std::string_view> features;
    std::string carries;
    for (const gwio::Feature feature : format.carries) {
      features.push_back(name(feature));
      carries += (carries.empty() ? "  carries " : ", ") + std::string(name(feature));
    }
    list.push_back({{"name", format.name},
                    {"suffix", format.suffix},
                    {"description", format.description},
                    {"readable", format.readable},
                    {"carries", features}});
    table.push_back({std::string(format.name), std::string(format.suffix),
                     format.readable ? "read, write" : "write", std::string(format.description)});
    if (!carries.empty()) table.push_back({"", "", "", carries});
  }
  if (arguments.json) {
    print_json({{"formats", std::move(list)}});
  } else {
    print_table(table);
  }
  return Status::success;
}

}  // namespace femconv
