#include "formats/flow123d/deck/parts.hpp"

#include "formats/flow123d/files/sections.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace gwio::flow123d {

std::string squeezed(std::string_view words) {
  std::string joined;
  for (const std::string_view word : text::split(words)) {
    joined.append(joined.empty() ? "" : " ").append(word);
  }
  return joined;
}

std::string_view Table::text(std::size_t row) const {
  const auto found = texts.find(row);
  return found == texts.end() ? std::string_view() : found->second;
}

void Table::add(Id id, std::span<const double> numbers, std::string_view remark) {
  if (!remark.empty()) texts.emplace_hint(texts.end(), size(), remark);
  ids.push_back(id);
  values.insert(values.end(), numbers.begin(), numbers.end());
  offsets.push_back(values.size());
}

std::unique_ptr<NativePart> NeighbourFile::clone() const {
  return std::make_unique<NeighbourFile>(*this);
}

void NeighbourFile::list(PropertySink& sink) const {
  for (std::size_t row = 0; row < neighbours.size(); ++row) {
    const Neighbour& neighbour = neighbours[row];
    std::vector<double> numbers{static_cast<double>(neighbour.id),
                                static_cast<double>(neighbour.type), neighbour.share,
                                neighbour.coefficient};
    for (const Id element : neighbour.elements) numbers.push_back(static_cast<double>(element));
    numbers.insert(numbers.end(), neighbour.sides.begin(), neighbour.sides.end());
    const std::string key = text::concat("$Neighbours row ", row + 1);
    sink.numbers(key, numbers);
    if (!neighbour.text.empty()) sink.text(key + " text", squeezed(neighbour.text));
  }
}

void NeighbourFile::report_dropped(Report& report) const {
  report.add(Effect::dropped, Topic::mesh, text::counted(neighbours.size(), "neighbour record"),
             "they have no mesh");
}

std::unique_ptr<NativePart> BoundaryFile::clone() const {
  return std::make_unique<BoundaryFile>(*this);
}

void BoundaryFile::list(PropertySink& sink) const {
  for (std::size_t row = 0; row < conditions.size(); ++row) {
    const BoundaryCondition& condition = conditions[row];
    std::vector<double> numbers{condition.value, condition.coefficient};
    for (const Id whole : {condition.id, static_cast<Id>(condition.type),
                           static_cast<Id>(condition.place), condition.item, Id{condition.side}}) {
      numbers.push_back(static_cast<double>(whole));
    }
    for (const Id tag : condition.tags) numbers.push_back(static_cast<double>(tag));
    const std::string key = text::concat("$BoundaryConditions row ", row + 1);
    sink.numbers(key, numbers);
    if (!condition.text.empty()) sink.text(key + " text", squeezed(condition.text));
  }
}

void BoundaryFile::report_dropped(Report& report) const {
  report.add(Effect::dropped, Topic::physics,
             text::counted(conditions.size(), "boundary condition"), "they have no mesh");
}

const Section* TableFile::find(std::string_view name) const {
  const auto found = std::find_if(sections.begin(), sections.end(),
                                  [&](const Section& section) { return section.name == name; });
  return found == sections.end() ? nullptr : &*found;
}

std::unique_ptr<NativePart> TableFile::clone() const { return std::make_unique<TableFile>(*this); }

namespace {

void list_lines(const Section& section, PropertySink& sink) {
  for (std::size_t line = 0; line < section.lines.size(); ++line) {
    sink.text(text::concat('$', section.name, " line ", line + 1), squeezed(section.lines[line]));
  }
}

// A deck's writer sorts rows anew, so they are named by their ids.
void list_leftovers(const Section& section, PropertySink& sink) {
  std::vector<double> kept;
  for (std::size_t row = 0; row < section.rows.size(); ++row) {
    const std::span<const double> values = section.rows[row];
    std::string key = text::concat('$', section.name, ' ', section.rows.ids[row]);
    if (section.name == "Sorption" && !values.empty()) key += text::concat(" of ", values[0]);
    kept.clear();
    std::copy_if(values.begin(), values.end(), std::back_inserter(kept),
                 [](double value) { return !std::isnan(value); });
    sink.numbers(key, kept);
    if (!section.rows.text(row).empty()) sink.text(key + " text", squeezed(section.rows.text(row)));
  }
  list_lines(section, sink);
}

}  // namespace

void TableFile::list(PropertySink& sink) const {
  for (const Section& section : sections) {
    std::vector<double> numbers;
    for (std::size_t row = 0; row < section.rows.size(); ++row) {
      numbers.assign(1, static_cast<double>(section.rows.ids[row]));
      numbers.insert(numbers.end(), section.rows[row].begin(), section.rows[row].end());
      const std::string key = text::concat('$', section.name, " row ", row + 1);
      sink.numbers(key, numbers);
      const std::string_view remark = section.rows.text(row);
      if (!remark.empty()) sink.text(key + " text", squeezed(remark));
    }
    list_lines(section, sink);
  }
}

void TableFile::report_dropped(Report& report) const {
  for (const Section& section : sections) {
    report.add(Effect::dropped, Topic::physics,
               text::concat("section $", section.name, " of ",
                            text::counted(section.rows.size() + section.lines.size(), "row")),
               "it has no mesh");
  }
}

std::unique_ptr<NativePart> MaterialLeftovers::clone() const {
  return std::make_unique<MaterialLeftovers>(*this);
}

void MaterialLeftovers::list(PropertySink& sink) const {
  for (const Section& section : sections) list_leftovers(section, sink);
}

void MaterialLeftovers::report_dropped(Report& report) const {
  for (const Section& section : sections) {
    if (section.rows.size() == 0 && section.lines.empty()) continue;
    report.add(Effect::dropped, Topic::settings, "the unused part of $" + section.name,
               "only an .mtr file has a place for it");
  }
}

std::unique_ptr<NativePart> RowLeftovers::clone() const {
  return std::make_unique<RowLeftovers>(*this);
}

void RowLeftovers::list(PropertySink& sink) const {
  for (const Section& section : surplus) list_leftovers(section, sink);
  for (const BoundaryCondition& condition : conditions) {
    if (condition.tags.empty() && condition.text.empty()) continue;
    text::Buffer rest;
    for (const Id tag : condition.tags) rest << tag << ' ';
    rest << squeezed(condition.text);
    sink.text(text::concat("notes on condition ", condition.id), rest.view());
  }
}

void RowLeftovers::report_dropped(Report& report) const {
  constexpr const char* reason = "only Flow123d's old files have a place for it";
  for (const Section& section : surplus) {
    report.add(Effect::dropped, Topic::settings, "the unused columns of $" + section.name, reason);
  }
  const auto has_notes = [](const BoundaryCondition& condition) {
    return !condition.tags.empty() || !condition.text.empty();
  };
  if (std::any_of(conditions.begin(), conditions.end(), has_notes)) {
    report.add(Effect::dropped, Topic::naming, "the text and further tags of conditions", reason);
  }
}

RowEnds::RowEnds(const Model& model, std::string_view section) {
  const auto* leftovers = model.native.find<RowLeftovers>();
  if (leftovers == nullptr) return;
  for (const Section& kept : leftovers->surplus) rows_ = kept.name == section ? &kept.rows : rows_;
  if (rows_ != nullptr) by_id_ = IdIndex({1, rows_->ids}, rows_->size());
}

void RowEnds::write(text::Buffer& line, Id id) const {
  const Index row = by_id_.find(id);
  if (row == no_index) return end_row(line, "");
  for (const double value : (*rows_)[row]) line << ' ' << value;
  end_row(line, rows_->text(row));
}

}  // namespace gwio::flow123d
