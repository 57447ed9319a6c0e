#include "formats/feflow/schema/fracture_rows.hpp"

#include <cmath>

namespace gwio::feflow {
namespace {

std::optional<Features::Element> feature_from(const FractureRow& row, const Header& header,
                                              int base) {
  if (row.node_count < 2 || row.node_count > 4 || row.type != row.node_count - 2 || row.law < 0 ||
      row.law > static_cast<int>(FeatureLaw::manning_strickler) || row.mode < 0 ||
      row.mode > static_cast<int>(FeatureMode::arbitrary)) {
    return std::nullopt;
  }
  Features::Element element{static_cast<unsigned>(row.node_count),
                            {},
                            static_cast<FeatureLaw>(row.law),
                            static_cast<FeatureMode>(row.mode)};
  const std::int64_t per_slice = header.nodes_per_slice();
  for (unsigned k = 0; k < element.node_count; ++k) {
    const std::int64_t within = std::int64_t{row.nodes[k]} - base;
    const std::int64_t slice = header.layered() ? std::int64_t{row.slices[k]} - base : 0;
    // A number beyond the first slice can only count through the whole mesh.
    const std::int64_t node = within < per_slice ? within + slice * per_slice : within;
    if (within < 0 || slice < 0 || node >= header.nodes) return std::nullopt;
    element.nodes[k] = static_cast<Index>(node);
  }
  return element;
}

FractureRow fracture_from(const Features::Element& element, const Header& header, int base) {
  const auto count = static_cast<int>(element.node_count);
  FractureRow row{0,
                  count,
                  count - 2,
                  static_cast<int>(element.mode.value_or(FeatureMode::arbitrary)),
                  static_cast<int>(element.law),
                  missing};
  for (unsigned k = 0; k < element.node_count; ++k) {
    row.nodes[k] = base + static_cast<int>(element.nodes[k] % header.nodes_per_slice());
    if (header.layered())
      row.slices[k] = base + static_cast<int>(element.nodes[k] / header.nodes_per_slice());
  }
  row.number = row.nodes[0];
  return row;
}

}  // namespace

void describe_fractures(Row& row, FractureRows& fractures) {
  const std::size_t count = row.count("elements", fractures.elements.size());
  std::array<std::size_t, 3> rows{};
  for (std::size_t p = 0; p < rows.size(); ++p) {
    row.mark(",");
    rows[p] =
        row.count("rows", fractures.values[p].size() / fracture_columns(all_processes[p]).size());
  }
  row.end_line();
  row.each(fractures.elements, count, [&](FractureRow& one) {
    row.cells(",", {{"number", one.number},
                    {"node count", one.node_count},
                    {"type", one.type},
                    {"mode", one.mode},
                    {"law", one.law},
                    {"area", one.area, short_real}});
    row.mark(",");
    row.array("slices", one.slices, {}, ",");
    row.mark(",");
    row.array("nodes", one.nodes, {}, ",");
    row.end_line();
  });
  for (std::size_t p = 0; p < rows.size(); ++p) {
    const std::size_t columns = fracture_columns(all_processes[p]).size();
    row.table("properties", fractures.values[p], rows[p] * columns, short_real, {",", columns});
  }
}

std::optional<Features> features_from(const FractureRows& fractures, const Header& header,
                                      int base) {
  Features features;
  Features::Property area{Process::flow, "AREA"};
  for (const FractureRow& row : fractures.elements) {
    const std::optional<Features::Element> element = feature_from(row, header, base);
    if (!element) return std::nullopt;
    features.elements.push_back(*element);
    area.values.push_back(row.area);
  }
  features.properties.push_back(std::move(area));
  const std::size_t count = features.elements.size();
  for (const Process process : all_processes) {
    const std::vector<double>& values = fractures.values[static_cast<std::size_t>(process)];
    const std::span<const FeatureProperty> columns = fracture_columns(process);
    const std::size_t per_copy = count * columns.size();
    if (values.empty()) continue;
    // One set of rows may serve every species.
    const bool shared = values.size() == per_copy;
    if (!header.has(process) || (!shared && values.size() != per_copy * header.copies(process))) {
      return std::nullopt;
    }
    for (Index copy = 0; copy < header.copies(process); ++copy) {
      for (std::size_t c = 0; c < columns.size(); ++c) {
        Features::Property property{process, std::string(columns[c].id), species_of(process, copy)};
        for (std::size_t e = 0; e < count; ++e) {
          property.values.push_back(
              values[(shared ? 0 : copy * per_copy) + e * columns.size() + c]);
        }
        features.properties.push_back(std::move(property));
      }
    }
  }
  return features;
}

std::optional<FractureRows> fractures_from(const Features& features, const Header& header,
                                           int base) {
  FractureRows fractures;
  const std::size_t count = features.elements.size();
  for (const Features::Element& element : features.elements) {
    if (is_connector(element.law) || !element.mode) return std::nullopt;
    fractures.elements.push_back(fracture_from(element, header, base));
  }
  for (const Features::Property& property : features.properties) {
    if (property.id == "AREA" && property.process == Process::flow) {
      for (std::size_t e = 0; e < count; ++e) fractures.elements[e].area = property.values[e];
      continue;
    }
    const std::span<const FeatureProperty> columns = fracture_columns(property.process);
    const auto column =
        std::find_if(columns.begin(), columns.end(),
                     [&](const FeatureProperty& one) { return one.id == property.id; });
    if (column == columns.end()) return std::nullopt;
    std::vector<double>& values = fractures.values[static_cast<std::size_t>(property.process)];
    values.resize(header.copies(property.process) * count * columns.size(), missing);
    const auto offset = static_cast<std::size_t>(column - columns.begin());
    for (std::size_t e = 0; e < count; ++e) {
      values[(property.species.value_or(0) * count + e) * columns.size() + offset] =
          property.values[e];
    }
  }
  return fractures;
}

}  // namespace gwio::feflow
