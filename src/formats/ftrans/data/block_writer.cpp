#include "formats/ftrans/data/block_writer.hpp"

#include <cmath>

namespace gwio::ftrans {
namespace {

double function_number(Quantity quantity, double value) {
  const double number = encode_function(quantity, value);
  if (decode_function(quantity, number)) return number;
  throw ModelError(text::concat("field '", name(quantity), "' has the value ", value,
                                ", which stands for no function that FTRANS has"));
}

}  // namespace

BlockWriter::BlockWriter(io::WriteJob& job, const Layout& layout, const TransportData& data,
                         const Control& control, std::vector<double> times)
    : job_(job),
      model_(job.model()),
      layout_(layout),
      data_(data),
      control_(control),
      times_(std::move(times)),
      items_(model_, job.monitor().threads()),
      surplus_(model_.native.find<Surplus>()) {
  if (surplus_ != nullptr) job.carried(*surplus_);
}

double BlockWriter::Column::at(Index item) const {
  const double value = data != nullptr ? data[item * stride] : missing;
  return std::isnan(value) ? slot.fallback : value;
}

double BlockWriter::time_of(const std::vector<double>& levels, std::size_t level) const {
  if (times_.size() < 2) return model_.time.start;
  const bool is_state = levels.size() == times_.size();
  // A state is taken just after its time, so that rounding cannot give the level before.
  const double step =
      times_[std::max<std::size_t>(level, 1)] - times_[std::max<std::size_t>(level, 1) - 1];
  return is_state ? times_[level] + 1e-9 * step : (times_[level] + times_[level + 1]) / 2;
}

void BlockWriter::report_resampling(const std::vector<double>& given,
                                    const std::vector<double>& levels, const std::string& subject) {
  const double slack = times_.empty() ? 0 : 1e-9 * (times_.back() - times_.front());
  for (std::size_t i = 1; i < given.size(); ++i) {
    const auto next = std::lower_bound(levels.begin(), levels.end(), given[i] - slack);
    if (given[i] <= model_.time.start || (next != levels.end() && *next <= given[i] + slack))
      continue;
    if (!times_.empty() && given[i] >= times_.back() - slack) continue;
    job_.report().add(Effect::approximated, Topic::physics, subject,
                      levels.empty() ? "it cannot change in time here, so it keeps its first values"
                                     : "it can change only from one step to the next");
    return;
  }
}

// From the elements' own field, or else the mean of what their sides or nodes have.
std::vector<double> BlockWriter::element_values(const Slot& slot, double time) {
  for (const auto& block : scheme_blocks) {
    const Location on = block.first;
    const Field* field = data_.find(slot, on);
    if (field == nullptr) continue;
    const double* given = item_values(slot, on, time);
    if (on == Location::elements) return {given, given + layout_.computed.size()};
    std::vector<double> means(layout_.computed.size());
    for (Index e = 0; e < means.size(); ++e) {
      for (Index k = 0; layout_.computed[e] && k < 3; ++k) {
        means[e] +=
            given[on == Location::sides ? items_.of_side({e, k}) : model_.mesh.element(e)[k]] / 3;
      }
    }
    return means;
  }
  return {};
}

const double* BlockWriter::item_values(const Slot& slot, Location on, double time) {
  const std::size_t count = items_.prepare(on);
  if (const Field* field = data_.find(slot, on)) {
    const std::span<const double> given = field->values(field->level_at(time));
    if (on != Location::sides) return given.data();
    std::vector<double>& values = scratch_.emplace_back(count, missing);
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (layout_.computed[field->sides[i].element])
        values[items_.of_side(field->sides[i])] = given[i];
    }
    return values.data();
  }
  std::vector<double> on_elements = element_values(slot, time);
  if (on_elements.empty()) return nullptr;
  if (on == Location::elements) return scratch_.emplace_back(std::move(on_elements)).data();

  // A running mean by area stays exact where all elements agree.
  const bool is_choice = is_enumerated(slot.quantity);
  std::vector<double>& means = scratch_.emplace_back(count, missing);
  std::vector<double> areas(count);
  bool varies = false;
  for (Index e = 0; e < on_elements.size(); ++e) {
    if (!layout_.computed[e] || std::isnan(on_elements[e])) continue;
    const double area = measure(model_.mesh, e) *
                        (slot.quantity == Quantity::initial_concentration ? data_.weight(e) : 1);
    for (Index k = 0; k < 3; ++k) {
      const Index item = on == Location::sides ? items_.of_side({e, k})
                                               : items_.of_node(model_.mesh.element(e)[k]);
      areas[item] += area;
      if (std::isnan(means[item])) means[item] = on_elements[e];
      varies |= means[item] != on_elements[e];
      if (!is_choice && areas[item] > 0)
        means[item] += (on_elements[e] - means[item]) * area / areas[item];
    }
  }
  if (varies) {
    job_.report().add(Effect::approximated, Topic::discretisation, "field " + slot.name(),
                      text::concat("the deck's method takes it on ", name(on),
                                   ", which get their elements' mean"));
  }
  return means.data();
}

std::vector<BlockWriter::Column> BlockWriter::columns(const Block& block, Location on) {
  std::vector<Column> found;
  for (Slot slot : block.slots) {
    const std::size_t components = component_count(slot.quantity);
    const Field* field = data_.find(slot, on);
    if (field != nullptr) report_resampling(field->times, block.times, "field " + slot.name());
    // FTRANS needs no initial value where a condition fixes it.
    if (block.key.empty() && field != nullptr && found.empty() && layout_.network != nullptr)
      slot.fallback = missing;
    for (std::size_t level = 0; level < block.level_count(); ++level) {
      const double* data = item_values(slot, on, time_of(block.times, level));
      for (std::size_t k = 0; k < components; ++k)
        found.push_back({data != nullptr ? data + k : nullptr, components, slot});
    }
  }
  return found;
}

const Surplus::Rows* BlockWriter::surplus_of(std::string_view key, Location on, std::size_t width,
                                             std::size_t items) {
  if (surplus_ == nullptr) return nullptr;
  const auto found = surplus_->rows.find({std::string(key), on});
  if (found == surplus_->rows.end()) return nullptr;
  if (found->second.width == width && found->second.item_count == items) return &found->second;
  job_.report().add(Effect::dropped, Topic::settings, text::concat("the unused values of ", key),
                    "the mesh or the steps have changed");
  return nullptr;
}

bool BlockWriter::is_everywhere(const Column& on_elements, double value) const {
  if (on_elements.data == nullptr) return value == on_elements.slot.fallback;
  for (Index e = 0; e < layout_.computed.size(); ++e) {
    if (on_elements.at(e) != value && layout_.computed[e]) return false;
  }
  return true;
}

std::vector<double> BlockWriter::choose_default(const Block& block,
                                                const std::vector<Column>& on_elements,
                                                bool has_others) {
  const auto first = static_cast<Index>(
      std::find(layout_.computed.begin(), layout_.computed.end(), true) - layout_.computed.begin());
  std::vector<double> row;
  bool is_uniform = true;
  for (const Column& column : on_elements) {
    row.push_back(column.at(first));
    is_uniform = is_uniform && is_everywhere(column, row.back());
  }
  const auto kept = surplus_ != nullptr ? surplus_->defaults.find(std::string(block.key))
                                        : decltype(surplus_->defaults.end()){};
  if (surplus_ == nullptr || kept == surplus_->defaults.end()) return row;
  const auto& [old, width] = kept->second;
  if (width != row.size()) {
    if (old.size() > width)
      job_.report().add(Effect::dropped, Topic::settings,
                        text::concat("the unused values of ", block.key),
                        "the mesh or the steps have changed");
    return row;
  }
  if (!is_uniform || has_others) return old;
  row.insert(row.end(), old.begin() + static_cast<std::ptrdiff_t>(width), old.end());
  return row;
}

void BlockWriter::write_rows(text::Output& out, const Block& block, Location on,
                             const std::vector<Column>& values, std::span<const double> fallback) {
  const std::size_t count = items_.prepare(on);
  const Surplus::Rows* surplus =
      surplus_of(block.key.empty() ? initial_key : block.key, on, values.size(), count);
  out.rows(count, [&](text::Buffer& line, std::size_t row) {
    const auto item = static_cast<Index>(row);
    if (on == Location::elements ? !layout_.computed[item]
                                 : on == Location::nodes && !layout_.has_node(item))
      return;
    const Index source = on == Location::nodes ? items_.of_node(item) : item;
    const auto more =
        surplus != nullptr ? surplus->by_item.find(source) : decltype(surplus->by_item.end()){};
    const bool has_more = surplus != nullptr && more != surplus->by_item.end();
    bool differs = fallback.empty() || has_more;
    for (std::size_t k = 0; !differs && k < values.size(); ++k)
      differs = values[k].at(source) != fallback[k];
    if (!differs || std::isnan(values[0].at(source))) return;
    if (on == Location::elements) layout_.put_element(line, item);
    if (on == Location::sides) layout_.put_side(line, items_.topology().sides(item)[0]);
    if (on == Location::nodes) layout_.put_node(line, item);
    for (const Column& column : values) {
      const double value = column.at(source);
      line << ' ' << (block.is_function ? function_number(column.slot.quantity, value) : value);
    }
    for (std::size_t k = 0; has_more && k < more->second.size(); ++k)
      line << ' ' << more->second[k];
    line << '\n';
  });
}

void BlockWriter::write_block(text::Output& out, const Block& block, bool is_needed) {
  const auto has_own = [&](Location on) {
    return std::any_of(block.slots.begin(), block.slots.end(),
                       [&](const Slot& slot) { return data_.find(slot, on) != nullptr; });
  };
  const auto has_surplus = [&](Location on) {
    return surplus_ != nullptr && surplus_->rows.contains({std::string(block.key), on});
  };
  const bool has_others = has_own(Location::sides) || has_own(Location::nodes);
  const bool is_given = has_others || has_own(Location::elements);
  const Quantity quantity = block.slots[0].quantity;
  if (!is_given && !is_needed) return;
  // Without the others, a model simply has no sorption, reaction, dispersion or source.
  const bool must_be_guessed =
      quantity == Quantity::plane_velocity_polynomial ||
      quantity == Quantity::initial_concentration ||
      (quantity == Quantity::porosity && control_.physics.transient_transport);
  if (!is_given && must_be_guessed) {
    job_.report().add(Effect::defaulted, Topic::physics, block.slots[0].name(),
                      text::concat("it is ", block.slots[0].fallback, " everywhere"));
  }

  std::vector<double> fallback;
  bool elements_differ = block.key.empty();
  if (!block.key.empty()) {
    const std::vector<Column> on_elements = columns(block, Location::elements);
    fallback = choose_default(block, on_elements, has_others);
    out << block.key << "\ndefault";
    for (std::size_t k = 0; k < fallback.size(); ++k)
      out << ' ' << (k == 0 ? function_number(quantity, fallback[k]) : fallback[k]);
    out << '\n';
    for (std::size_t k = 0; k < on_elements.size(); ++k)
      elements_differ |= !is_everywhere(on_elements[k], fallback[k]);
  }
  for (const auto& [on, scheme_name] : scheme_blocks) {
    if (block.on_elements_only && on != Location::elements) break;
    const std::string_view name = block.on_elements_only ? "" : scheme_name;
    out << name << "{\n";
    const bool has_rows = has_own(on) && (on != Location::elements || elements_differ);
    if (has_rows || has_surplus(on) ||
        (on == location_of(control_.physics.scheme) && (elements_differ || has_others))) {
      write_rows(out, block, on, columns(block, on), fallback);
    }
    out << '}' << name << '\n';
    scratch_.clear();
  }
}

void BlockWriter::write_coefficients(text::Output& out) {
  out << heading::coefficients << '\n';
  std::vector<const Field*> functions;
  for (const auto& scheme : scheme_blocks) {
    functions.push_back(data_.find({Quantity::sorption_isotherm}, scheme.first));
    functions.push_back(data_.find({Quantity::reaction_law}, scheme.first));
  }
  for (const Block& block : coefficient_blocks(control_, times_)) {
    write_block(out, block, surplus_ == nullptr || is_needed(block, control_.physics, functions));
  }
}

void BlockWriter::write_initial(text::Output& out) {
  out << heading::initial << '\n';
  write_block(out, initial_block(control_.physics), true);
}

}  // namespace gwio::ftrans
