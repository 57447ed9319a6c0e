#include "formats/flow123d/records/read/reading.hpp"
#include "model/values.hpp"

#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace gwio::flow123d {
namespace {

// Explicit transport takes the steps that the flow allows, which are not known yet. So its data are
// sampled.
constexpr double samples = 200;

bool names_file(const Node& value) { return value.key.ends_with("_file"); }

std::vector<Region> regions_of(const Model& model) {
  std::vector<Region> regions;
  for (const Set& set : model.sets) {
    if (set.role == SetRole::selection) continue;
    regions.push_back(
        {set.name, set.number.value_or(0), set.role == SetRole::boundary, set.items.indices});
  }
  return regions;
}

// A lone record stands for a list of one.
Node& with_lists(Node& holder) {
  for (const std::string_view key : record_lists) {
    Node* list = holder.find(key);
    if (list == nullptr || list->kind == Node::Kind::array) continue;
    Node wrapped{.kind = Node::Kind::array,
                 .key = std::exchange(list->key, {}),
                 .source = list->source,
                 .at = list->at};
    wrapped.children.push_back(std::move(*list));
    *list = std::move(wrapped);
  }
  return holder;
}

void sort_key(DeckTree& tree, Node& value, const RecordKeys& known, Process process) {
  const auto among = [&](const std::vector<std::string_view>& names) {
    return std::count(names.begin(), names.end(), value.key) > 0;
  };
  if (is_selector(value.key) || among(known.idle)) return;
  if (among(known.unread)) return leave_unread(tree, value, "the key " + value.key, process);
  std::vector<std::string> names{"region", "rid", "time"};
  for (const FieldKey* key : known.read) {
    if (names.emplace_back(key->name) == value.key) value.part = key->part;
  }
  if (value.part != Part::none || text::to_lower(value.key).find("comment") != std::string::npos)
    return;
  value.source->unknown(value.at, "key", value.key, names);
}

}  // namespace

DeckReading::DeckReading(Deck& read_deck, DeckTree& kept, const DeckUnits& bare_units)
    : deck(read_deck),
      model(read_deck.model),
      tree(kept),
      generation(kept.generation),
      units(bare_units),
      regions(regions_of(model)),
      zones(model.mesh, regions, computed_elements(model), generation),
      files(deck, tree),
      sampler(deck, tree, files) {}

void leave_unread(DeckTree& tree, const Node& node, const std::string& subject, Process process) {
  if (std::count(tree.unread.begin(), tree.unread.end(), std::pair{subject, process}) > 0) return;
  node.warn(subject + " is kept for a deck of the same kind, but is not part of the model");
  tree.unread.emplace_back(subject, process);
}

Node* hold(Node* node, Part part) {
  if (node != nullptr) node->part = part;
  return node;
}

KeyReader::KeyReader(DeckReading& reading, Node& holder, Subject subject, const DeckUnits& units,
                     Timing timing, std::size_t substances)
    : reading_(reading),
      units_(units),
      timing_(timing),
      substances_(substances),
      records_(reading.zones, with_lists(holder), reading.model.time.start, units) {
  const RecordKeys known = record_keys(subject, reading.generation);
  for (const std::string_view list : record_lists) {
    for (Node& record : items_of(holder.find(list))) {
      for (Node& value : record.children)
        sort_key(reading.tree, value, known,
                 subject == Subject::flow   ? Process::flow
                 : subject == Subject::heat ? Process::heat
                                            : Process::mass);
    }
  }
  if (const Node* early = records_.first_out_of_order(); early != nullptr && !reading.is_yaml()) {
    reading.deck.trap(
        *early->source, early->at,
        "this record's time is before that of the last, and Flow123d takes them in their order");
  }
}

bool KeyReader::has(const FieldKey& key) {
  if (!records_.has(key.name)) return false;
  for (Index zone = 0; zone < reading_.zones.size(); ++zone) {
    for (const Assignment& at : records_.timeline(key.name, zone)) {
      if (at.value->key == key.name) return true;
    }
  }
  return false;
}

const std::vector<double>& KeyReader::steps() {
  if (steps_) return *steps_;
  TimeSettings time = reading_.model.time;
  if (timing_ == Timing::at_records || !(time.end > time.start)) return steps_.emplace();
  const text::Source& source = *reading_.deck.job.source();
  const double span = *time.end - time.start;
  const auto pay_for = [&](double length) {
    source.expand(nullptr, static_cast<std::uint64_t>(std::min(span / length, 1e15)), 8);
  };
  std::vector<double> marks = records_.times();
  marks.insert(marks.end(), time.save_times.begin(), time.save_times.end());
  if (time.save_step > 0) pay_for(*time.save_step);
  for (double k = 1; time.save_step > 0 && k * *time.save_step < span * (1 - 1e-9); ++k)
    marks.push_back(time.start + k * *time.save_step);
  std::erase_if(marks, [&](double mark) { return mark <= time.start || mark >= *time.end; });
  marks.push_back(*time.end);
  sort_unique(marks);
  if (timing_ == Timing::step_start && !reading_.model.physics.transient_flow) {
    time = {time.start, time.end, span / samples};
  }
  if (time.step > 0) pay_for(*time.step);
  return steps_.emplace(step_ends(time, marks));
}

double KeyReader::step_end_after(double time) {
  const auto later = std::upper_bound(steps().begin(), steps().end(), time);
  return later == steps().end() ? time : *later;
}

std::vector<double> KeyReader::change_times(std::initializer_list<const FieldKey*> keys) {
  const double start = reading_.model.time.start;
  std::vector<double> times{start};
  if ((*keys.begin())->name.starts_with("init_")) return times;
  std::set<const Node*> seen;
  const Node* by_itself = nullptr;
  std::vector<double> corners;
  for (const FieldKey* key : keys) {
    for (Index zone = 0; records_.has(key->name) && zone < reading_.zones.size(); ++zone) {
      for (const Assignment& at : records_.timeline(key->name, zone)) {
        if (!seen.insert(at.value).second) continue;
        times.push_back(at.time);
        if (!names_file(*at.value)) {
          const std::size_t count = key->is_per_species() ? substances_ : 1;
          if (reading_.sampler.changes_in_time(*at.value, *key, count)) by_itself = at.value;
          for (const double time : corner_times(*at.value, *key, count, units_))
            corners.push_back(time);
        } else if (const Node* series = records_.record_of(*at.value).find(keys::bc_times.name)) {
          for (const double time : series_times(*series)) times.push_back(std::max(time, start));
        }
      }
    }
  }
  sort_unique(times);
  if (by_itself != nullptr || (timing_ == Timing::step_end_with_records && times.size() > 1)) {
    const std::vector<double> more = timing_ == Timing::at_records ? records_.times() : steps();
    const bool is_sampled =
        timing_ == Timing::step_start && !reading_.model.physics.transient_flow && !more.empty();
    times.insert(times.end(), more.begin(), more.end() - (steps().empty() || is_sampled ? 0 : 1));
    if (is_sampled) {
      reading_.model.time.sample_step = (more.back() - start) / samples;
      std::copy_if(corners.begin(), corners.end(), std::back_inserter(times),
                   [&](double time) { return time > start && time < more.back(); });
    }
    sort_unique(times);
  }
  if (by_itself != nullptr && timing_ != Timing::step_end &&
      timing_ != Timing::step_end_with_records && reported_.insert(by_itself).second) {
    by_itself->warn(text::concat(by_itself->key, " changes in time: it is taken at ",
                                 text::counted(times.size(), "time")));
  }
  reading_.deck.job.source()->expand(nullptr, times.size() - 1, 8 * reading_.zones.size());
  return times;
}

Node* KeyReader::active(const FieldKey& key, Index zone, double time) {
  const bool is_early = timing_ == Timing::step_end_with_records && !key.name.starts_with("init_");
  return records_.active(key.name, zone, is_early ? step_end_after(time) : time).value;
}

std::vector<double> KeyReader::values(const FieldKey& key, Index zone, double time,
                                      std::size_t substance) {
  const Zone& items = reading_.zones[zone];
  const Node* value = active(key, zone, time);
  if (value == nullptr) {
    std::vector<double> defaults(items.size() * key.width(), key.fallback);
    for (std::size_t i = 0; key.is_tensor() && i < defaults.size(); ++i)
      defaults[i] = i % 6 < 3 ? key.fallback : 0;
    return defaults;
  }
  const bool at_end =
      (timing_ == Timing::step_end || timing_ == Timing::step_end_with_records) &&
      !key.name.starts_with("init_") &&
      reading_.sampler.changes_in_time(*value, key, key.is_per_species() ? substances_ : 1);
  return reading_.sampler.sample(*value, key, {substance, substances_}, items,
                                 at_end ? step_end_after(time) : time, units_);
}

std::optional<Field> KeyReader::field(const FieldKey& key, Quantity quantity, Fill fill,
                                      std::size_t substance) {
  if (fill != Fill::always && !has(key)) return std::nullopt;
  Zones& zones = reading_.zones;
  const std::size_t width = key.width();
  const std::size_t size = reading_.model.mesh.element_count() * width;
  Field made =
      Field::of(quantity, Location::elements, standard_unit(quantity, reading_.model.time_unit), 0);
  made.components = static_cast<unsigned>(width);
  made.times = change_times({&key});
  reading_.deck.job.source()->expand(nullptr, size, made.times.size());
  text::resize_large(made.data, size * made.times.size(), missing);
  bool any = false;
  for (std::size_t level = 0; level < made.times.size(); ++level) {
    double* data = made.data.data() + level * size;
    for (Index zone = 0; zone < zones.size(); ++zone) {
      if (zones.is_boundary(zone)) continue;
      const Node* value = active(key, zone, made.times[level]);
      if (value != nullptr ? value->key != key.name : fill == Fill::nowhere) continue;
      const std::span<const Index> elements = zones[zone].elements();
      const std::vector<double> given = values(key, zone, made.times[level], substance);
      any |= !elements.empty();
      for (std::size_t i = 0; i < elements.size(); ++i)
        std::copy_n(&given[i * width], width, data + elements[i] * width);
    }
  }
  merge_equal_levels(made.times, made.data);
  return any ? std::optional(std::move(made)) : std::nullopt;
}

void KeyReader::add_fields(const FieldKey& key, Quantity quantity, Fill fill) {
  for (Index s = 0; s < (key.is_per_species() ? substances_ : 1); ++s) {
    std::optional<Field> made = field(key, quantity, fill, s);
    if (made && key.is_per_species()) made->species = s;
    if (made) reading_.model.fields.push_back(std::move(*made));
  }
}

void KeyReader::for_each_boundary(const FieldKey& key, double time,
                                  const std::function<void(const Node&)>& from_file,
                                  const std::function<void(Index)>& from_records) {
  std::set<const Node*> files;
  for (Index zone = 0; zone < reading_.zones.size(); ++zone) {
    if (!reading_.zones.is_boundary(zone)) continue;
    const Node* value = active(key, zone, time);
    if (value == nullptr || !names_file(*value)) {
      from_records(zone);
    } else if (files.insert(value).second) {
      from_file(*value);
    }
  }
}

void KeyReader::add_from_file(const Node& value, const FieldKey& key,
                              std::span<const SideCondition> given, ConditionLevel& level) {
  value.source->expand(value.at, given.size());
  for (const SideCondition& condition : given) {
    if (active(key, reading_.zones.of_side(condition.side), level.time) == &value) {
      level.sides.push_back(condition);
    } else if (reported_.insert(&value).second) {
      reading_.deck.job.skip(*value.source, value.at, Topic::physics,
                             "some conditions of " + text::quoted(value.text),
                             "their sides are not in the region for which the file is named");
    }
  }
}

std::vector<double> series_times(const Node& list) {
  std::vector<double> times;
  for (const Node& time : list.items()) {
    if (!times.empty() && time.as_number() <= times.back()) time.expected("a later time");
    times.push_back(time.as_number());
  }
  return times;
}

}  // namespace gwio::flow123d
