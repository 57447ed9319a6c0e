#include "formats/ftrans/data/block_reader.hpp"

#include "text/rows.hpp"

#include <cmath>
#include <utility>

namespace gwio::ftrans {

struct BlockReader::Batch {
  std::vector<Index> items;
  std::vector<const char*> places;
  std::vector<double> values;
  std::vector<std::pair<Index, std::vector<double>>> surplus;
  bool has_unused_levels = false;

  void clear() {
    items.clear();
    places.clear();
    values.clear();
    surplus.clear();
  }
};

BlockReader::BlockReader(io::ReadJob& job, Model& model, const Control& control,
                         std::vector<double> times)
    : job_(job),
      model_(model),
      control_(control),
      times_(std::move(times)),
      index_(model.native.get<Fractures>()),
      items_(model, job.source()->monitor().threads()),
      surplus_(model.native.get<Surplus>()) {}

namespace {

// A cursor on the next line that is not empty, if that starts with a number.
std::optional<text::Scanner> next_numbers(text::Scanner line) {
  line.skip_space();
  double value = 0;
  return text::Scanner(line).try_real(value) ? std::optional(line) : std::nullopt;
}

std::size_t words_in(text::Scanner line) { return text::split(line.line()).size(); }

// A row of its own starts with a whole number.
bool may_start_row(text::Scanner line) {
  std::int64_t number = 0;
  return line.try_integer(number);
}

}  // namespace

void BlockReader::read_values(text::Scanner& line, const Block& block, std::size_t width,
                              Batch& batch, bool is_default) const {
  const char* start = line.position();
  const std::size_t first = batch.values.size();
  for (std::size_t k = 0; k < width; ++k) {
    double value = 0;
    const char* place = line.position();
    if (!line.try_real(value) || !std::isfinite(value)) [[unlikely]] {
      line.seek(place);
      // A row may go on in the next line. Another row would have more words than this one lacks.
      const auto next = line.at_line_end() ? next_numbers(line) : std::nullopt;
      text::Scanner ahead = next.value_or(line);
      const bool goes_on =
          next && (is_default || !may_start_row(ahead) || words_in(ahead) <= width - k);
      if (!goes_on || !ahead.try_real(value) || !std::isfinite(value))
        line.expected(
            text::concat("value ", k + 1, " of the ", width, " that the control file asks for"));
      line = ahead;
    }
    batch.values.push_back(value);
  }
  if (block.is_function) {
    const auto decoded = decode_function(block.slots[0].quantity, batch.values.back());
    if (!decoded) [[unlikely]] {
      line.seek(start);
      line.expected("the number of a function that FTRANS has");
    }
    batch.values.back() = *decoded;
  }
  // With all levels spelt out, the immobile water content comes after the mobile ones.
  const bool has_two_zones =
      block.slots.size() == 2 && block.slots[1].quantity == Quantity::immobile_porosity;
  if (line.at_line_end() && !is_default && !has_two_zones) [[likely]]
    return line.end_line();
  std::vector<double> more;
  for (;;) {
    while (!line.at_line_end()) more.push_back(line.finite("a number"));
    const auto next = next_numbers(line);
    const bool completes_zones = next && has_two_zones &&
                                 width + more.size() + words_in(*next) == 2 * times_.size() &&
                                 width + more.size() == times_.size();
    if (!next || (!is_default && may_start_row(*next) && !completes_zones)) break;
    line = *next;
  }
  line.end_line();
  if (more.empty()) return;
  if (has_two_zones && block.times.empty() && width + more.size() == 2 * times_.size()) {
    batch.values[first + 1] = more[times_.size() - width];
    batch.has_unused_levels = true;
    return;
  }
  batch.surplus.emplace_back(batch.items.back(), std::move(more));
}

BlockReader::Target BlockReader::make_target(const Block& block, Location on,
                                             std::span<const double> fallback,
                                             const text::Scanner& at) {
  const std::size_t count = items_.prepare(on);
  at.source().expand(at.position(), count, block.width());
  Target target{{}, std::vector<bool>(count)};
  for (const Slot& slot : block.slots) {
    Field& field = target.fields.emplace_back(
        Field::of(slot.quantity, on, standard_unit(slot.quantity, model_.time_unit), 0));
    field.name = slot.name();
    field.times = block.times;
    // Each coefficient is per unit of time, and lengths are always metres.
    if (slot.quantity == Quantity::plane_velocity_polynomial)
      field.unit = standard_unit(Quantity::darcy_velocity, model_.time_unit);
    const std::size_t size = count * field.components;
    text::resize_large(field.data, size * block.level_count(), fallback[0]);
    for (std::size_t level = 0; level < block.level_count();
         ++level, fallback = fallback.subspan(field.components)) {
      for (std::size_t k = level == 0 ? 1 : 0; k < field.components; ++k) {
        for (std::size_t i = k; i < size; i += field.components)
          field.data[level * size + i] = fallback[k];
      }
    }
  }
  return target;
}

void BlockReader::store(const text::Source& source, const Batch& batch, const Block& block,
                        Location on, Target& target) {
  const double* value = batch.values.data();
  const std::size_t count = target.given.size();
  for (std::size_t row = 0; row < batch.items.size(); ++row) {
    const Index item = batch.items[row];
    bool changed = false;
    for (Field& field : target.fields) {
      double* data = field.data.data() + std::size_t{item} * field.components;
      for (std::size_t level = block.level_count(); level > 0; --level) {
        for (std::size_t k = 0; k < field.components; ++k, ++value) {
          changed |= data[k] != *value;
          data[k] = *value;
        }
        if (level > 1) data += count * field.components;
      }
    }
    if (changed && target.given[item]) {
      source.fail(
          batch.places[row],
          "expected the same values as in an earlier row for this place, found others",
          on == Location::elements ? "" : "what several elements or fractures share has one value");
    }
    target.given[item] = true;
    target.differs |= changed;
  }
  for (const auto& [item, values] : batch.surplus) {
    Surplus::Rows& kept =
        surplus_.rows[{std::string(block.key.empty() ? initial_key : block.key), on}];
    kept.width = block.width();
    kept.item_count = count;
    kept.by_item[item] = values;
  }
}

void BlockReader::read_rows(text::Scanner rows, const Block& block, Location on, Target& target) {
  const std::size_t width = block.width();
  bool has_unused_levels = false;
  text::read_batches<Batch>(
      rows, text::all_rows,
      [&](text::Scanner& line, Batch& batch, std::size_t) {
        batch.places.push_back(line.position());
        batch.items.push_back(on == Location::elements ? index_.element(line)
                              : on == Location::sides  ? items_.of_side(index_.side(line))
                                                       : items_.of_node(index_.node(line)));
        read_values(line, block, width, batch);
      },
      [&](const Batch& batch) {
        store(rows.source(), batch, block, on, target);
        has_unused_levels |= batch.has_unused_levels;
      });
  if (has_unused_levels) skip_unused_levels(rows);
}

void BlockReader::skip_unused_levels(const text::Scanner& at) {
  job_.skip(at.source(), at.position(), Topic::settings, "the later levels of Water_content",
            "the coefficients do not evolve");
}

void BlockReader::keep(Target target, Location on) {
  for (Field& field : target.fields) {
    const std::size_t count = target.given.size();
    if (on == Location::sides) text::reserve_large(field.sides, count);
    for (Index facet = 0; on == Location::sides && facet < count; ++facet) {
      field.sides.push_back(items_.topology().sides(facet)[0]);
    }
    for (std::size_t level = 0; on == Location::nodes && level < field.level_count(); ++level) {
      const std::span<double> values = field.values(level);
      for (Index node = 0; node < count; ++node) values[node] = values[items_.of_node(node)];
    }
    if (on == Location::nodes && field.quantity == Quantity::mass_source &&
        control_.settings.fv_fe_sources == 1) {
      field.quantity = Quantity::native;
      field.name = unused_sources_name;
    }
    model_.fields.push_back(std::move(field));
  }
}

void BlockReader::read_block(text::Scanner& in, const Block& block) {
  Batch fallback{.items = {0}};
  if (block.key.empty()) {
    fallback.values.assign(block.width(), missing);
  } else {
    in.skip_space();
    if (!text::equal_ignoring_case(text::Scanner(in).word(), "default")) in.expected("'default'");
    in.word();
    read_values(in, block, block.width(), fallback, true);
    if (fallback.has_unused_levels) skip_unused_levels(in);
    auto& kept = surplus_.defaults[std::string(block.key)] = {fallback.values, block.width()};
    for (const auto& more : fallback.surplus)
      kept.first.insert(kept.first.end(), more.second.begin(), more.second.end());
  }
  std::map<Location, Target> targets;
  for (bool more = true; more;) {
    more = false;
    for (const auto& [on, scheme_name] : scheme_blocks) {
      const std::string_view name = block.on_elements_only ? "" : scheme_name;
      if (!open_block(in, name)) continue;
      more = true;
      const text::Scanner rows = block_rows(in, name);
      if (text::trim(rows.rest()).empty()) continue;
      const Location where = block.on_elements_only ? Location::elements : on;
      if (!targets.contains(where))
        targets[where] = make_target(block, where, fallback.values, rows);
      read_rows(rows, block, where, targets[where]);
    }
  }
  // The elements' values serve every scheme that has none of its own, so the deck's scheme needs
  // its own wherever they are not the default.
  const auto make_sure_of = [&](Location on) {
    if (!targets.contains(on)) targets[on] = make_target(block, on, fallback.values, in);
    return std::exchange(targets[on].differs, true);
  };
  if (!block.key.empty() && make_sure_of(Location::elements) && !block.on_elements_only) {
    make_sure_of(location_of(control_.physics.scheme));
  }
  for (auto& [on, target] : targets) {
    if (target.differs) keep(std::move(target), on);
  }
}

void BlockReader::read_coefficients(const text::Source& source) {
  text::Scanner in = after_heading(source, heading::coefficients);
  const std::vector<Block> blocks = coefficient_blocks(control_, times_);
  for (in.skip_space(); !in.at_end(); in.skip_space()) {
    const text::Scanner start = in;
    const std::string_view key = in.word();
    const auto block = std::find_if(blocks.begin(), blocks.end(), [&](const Block& known) {
      return text::equal_ignoring_case(known.key, key);
    });
    if (block == blocks.end()) {
      std::vector<std::string> keys;
      keys.reserve(blocks.size());
      for (const Block& known : blocks) keys.emplace_back(known.key);
      start.expected("the name of a coefficient", text::suggest(key, keys));
    }
    if (surplus_.defaults.contains(std::string(block->key)))
      start.expected("each coefficient once");
    read_block(in, *block);
  }
  require_blocks(in, blocks);
}

// A file that was cut between two blocks must not pass for a simpler problem.
void BlockReader::require_blocks(const text::Scanner& end, const std::vector<Block>& blocks) {
  std::vector<const Field*> fields;
  fields.reserve(model_.fields.size());
  for (const Field& field : model_.fields) fields.push_back(&field);
  for (const Block& block : blocks) {
    if (!surplus_.defaults.contains(std::string(block.key)) &&
        is_needed(block, control_.physics, fields)) {
      end.expected(text::concat("the block ", block.key));
    }
  }
  // In these laws the first parameter is an exponent, which no change of units may touch.
  if (!uses_function(fields, Quantity::reaction_law, static_cast<double>(ReactionLaw::pure_power)))
    return;
  for (Field& field : model_.fields) {
    if (field.quantity == Quantity::reaction_rate) field.unit = {};
  }
}

void BlockReader::read_initial(const text::Source& source) {
  text::Scanner in = after_heading(source, heading::initial);
  read_block(in, initial_block(control_.physics));
  if (!in.at_end()) in.expected("a block of FV/MFE/CMFE, FV-NCFE or FV-FE");
  const Location on = location_of(control_.physics.scheme);
  if (model_.find(Quantity::initial_concentration, on) != nullptr) return;
  for (const auto& [location, name] : scheme_blocks) {
    if (location == on)
      in.expected(text::concat("rows in a block ", name, ", which the deck's method reads"));
  }
}

void BlockReader::read_conditions(const text::Source& source) {
  text::Scanner in = after_heading(source, heading::conditions);
  Block block{conditions_key, {}};
  if (control_.evolving.conditions && !times_.empty())
    block.times.assign(times_.begin(), times_.end() - 1);
  const std::size_t width = block.level_count();
  struct Row {
    ConditionKind kind;
    std::vector<double> values;
    bool operator==(const Row&) const = default;
  };
  std::map<Location, std::map<Index, Row>> rows;  // By node, or by 3 × element + side.
  for (in.skip_space(); !in.at_end(); in.skip_space()) {
    const auto opened =
        std::find_if(condition_blocks.begin(), condition_blocks.end(),
                     [&](const auto& known) { return open_block(in, known.second); });
    if (opened == condition_blocks.end()) in.expected("a block of FV/MFE/CMFE/FV-NCFE or FV-FE");
    const Location on = opened->first;
    std::map<Index, Row>& known = rows[on];
    text::Scanner line = block_rows(in, opened->second);
    for (line.skip_space(); !line.at_end(); line.skip_space()) {
      const text::Scanner start = line;
      const auto type =
          static_cast<std::size_t>(line.integer("a type of condition", 1, condition_kinds.size()));
      const Side side = on == Location::sides ? index_.side(line) : Side{};
      Batch batch{
          .items = {on == Location::sides ? 3 * side.element + side.local : index_.node(line)}};
      read_values(line, block, width, batch);
      const Row row{condition_kinds.at(type - 1), std::move(batch.values)};
      if (known.try_emplace(batch.items[0], row).first->second != row) {
        start.fail(
            "expected the same condition as in an earlier row for this place, found another");
      }
      if (batch.surplus.empty()) continue;
      Surplus::Rows& kept = surplus_.rows[{std::string(conditions_key), on}];
      kept.width = width;
      kept.item_count = model_.mesh.element_count();
      kept.by_item[batch.items[0]] = std::move(batch.surplus[0].second);
    }
  }
  const bool on_nodes = control_.physics.scheme == TransportScheme::fv_fe;
  if (!rows.contains(condition_blocks.at(on_nodes ? 1 : 0).first)) {
    in.expected(text::concat("a block ", condition_blocks.at(on_nodes ? 1 : 0).second,
                             ", which the deck's method reads"));
  }
  for (const auto& [on, known] : rows) {
    for (const ConditionKind kind : condition_kinds) {
      Condition condition{.process = Process::mass,
                          .kind = kind,
                          .items = {on},
                          .unit = condition_unit(kind, model_.time_unit),
                          .times = block.times};
      std::vector<const Row*> chosen;
      for (const auto& [item, row] : known) {
        if (row.kind != kind) continue;
        chosen.push_back(&row);
        if (on == Location::sides) condition.items.sides.push_back({item / 3, item % 3});
        if (on == Location::nodes) condition.items.indices.push_back(item);
      }
      for (std::size_t level = 0; level < width; ++level) {
        for (const Row* row : chosen) condition.values.push_back(row->values[level]);
      }
      if (!chosen.empty()) model_.conditions.push_back(std::move(condition));
    }
  }
}

}  // namespace gwio::ftrans
