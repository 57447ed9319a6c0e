#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/records/con_records.hpp"
#include "formats/flow123d/records/fields.hpp"
#include "formats/flow123d/records/records.hpp"

#include <cmath>
#include <set>

namespace gwio::flow123d {
namespace {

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

class RecordReader {
 public:
  RecordReader(Deck& deck, ConFile& file)
      : deck_(deck),
        model_(deck.model),
        file_(file),
        regions_(regions_of(model_)),
        zones_(model_.mesh, regions_, computed_elements(model_)),
        sampler_(model_.mesh, model_.species.size(), &deck) {
    if (const Node* sets = file.root.find("problem/mesh/sets")) {
      for (const Node& definition : sets->items()) zones_.define_set(definition);
    }
  }

  void read(const Equations& equations) {
    const Physics& physics = model_.physics;
    with_records(equations.flow, flow_keys(physics), [&] { read_flow_conditions(); });
    merge_initial_heads();
    with_records(equations.transport, transport_keys(physics, file_.generation),
                 [&] { read_concentrations(); });
    with_records(equations.dual_porosity, dual_porosity_keys(), [] {});
    sampler_.remove_used_mesh_data();
    if (!model_.conditions.empty() && zones_.stray_markers() > 0) {
      deck_.mesh_source->warn(nullptr, text::counted(zones_.stray_markers(), "boundary element") +
                                           " found on no side, where a condition has no effect");
    }

    if (first_flow_file_ != nullptr) keep_boundary_extras(model_, *first_flow_file_);
  }

 private:
  template <class ReadConditions>
  void with_records(Node* equation, const std::vector<FieldKey>& keys, ReadConditions conditions) {
    if (equation == nullptr) return;
    records_.emplace(zones_, *equation, model_.time.start);
    for (const FieldKey& key : keys) read_field(key);
    conditions();
    for (Node* value : used_) value->kind = Node::Kind::removed;
    used_.clear();
    remove_data_files(*equation);
    records_->remove_empty();
    // The writer sorts them too, so what is kept compares equal with what it wrote.
    for (const std::string_view key : Records::lists) {
      if (Node* list = equation->find(key)) sort_by_time(list->children, model_.time.start);
    }
  }

  // What was not needed from a file is not written again, so nothing may go on naming it.
  void remove_data_files(Node& equation) {
    for (const std::string_view key : Records::lists) {
      Node* list = equation.find(key);
      for (Node& record : list != nullptr ? list->items() : std::span<Node>()) {
        for (Node& value : record.children) {
          const Node* type = value.find("TYPE");
          const bool is_old = names_file(value) && leading_key(value.key) != value.key;
          if (value.kind == Node::Kind::removed ||
              !(is_old || (type && type->text == "FieldElementwise")))
            continue;
          deck_.job.skip(*value.source, value.at, Topic::settings, "the data for " + value.key,
                         "they are in force nowhere, or gwio does not know the key");
          value.kind = Node::Kind::removed;
        }
      }
    }
  }

  std::vector<double> take(Node& value, const FieldKey& key, Index zone, double time) {
    const FieldType type = field_type(value);
    // What a zone without elements gets has no place in the model, so it stays in the tree.
    if ((type == FieldType::constant || type == FieldType::elementwise) && zones_[zone].size() > 0)
      used_.insert(&value);
    if (type == FieldType::not_evaluated && reported_.insert(&value).second) {
      const std::string subject = text::concat("the ", type_of(value), " of ", value.key);
      value.warn(subject + " is kept, but not evaluated: the model lacks its values");
      file_.unread.emplace_back(subject, Process::flow);
    }
    return sampler_.sample(value, key, zones_[zone], time);
  }

  // A formula in t is sampled at each step of the flow, or else at each time of saving.
  void add_step_times(const Node& value, std::vector<double>& times) {
    const TimeSettings& time = model_.time;
    const double step = time.step.value_or(time.save_step.value_or(0));
    if (!time.end || !(step > 0)) return;
    const double steps = std::ceil((*time.end - time.start) / step - 1e-9);
    const auto count = static_cast<std::uint64_t>(std::clamp(steps, 0.0, 1e15));
    value.source->expand(value.at, count, 8);
    for (std::uint64_t k = 1; k <= count; ++k) {
      times.push_back(std::min(time.start + static_cast<double>(k) * step, *time.end));
    }
    value.warn(text::concat("the formula in t is sampled every ", step, " and held in between"));
  }

  std::vector<double> change_times(std::initializer_list<std::string_view> keys) {
    std::vector<double> times{model_.time.start};
    std::set<const Node*> seen;
    const Node* in_time = nullptr;
    for (const std::string_view key : keys) {
      for (Index zone = 0; records_->has(key) && zone < zones_.size(); ++zone) {
        for (const Assignment& at : records_->timeline(key, zone)) {
          if (!seen.insert(at.value).second) continue;
          times.push_back(at.time);
          const Node* series = records_->record_of(*at.value).find("bc_times");
          if (names_file(*at.value)) {
            for (const double time : series ? series_times(*series) : std::vector<double>())
              times.push_back(time);
            continue;
          }
          for (const double time : sampler_.data_times(*at.value)) times.push_back(time);
          if (sampler_.uses_time(*at.value)) in_time = at.value;
        }
      }
    }
    const bool is_initial = keys.begin()->starts_with("init_");
    if (in_time != nullptr && !is_initial) add_step_times(*in_time, times);
    std::erase_if(times, [&](double time) {
      return time < model_.time.start || (is_initial && time > model_.time.start);
    });
    sort_unique(times);
    deck_.job.source()->expand(nullptr, times.size() - 1, 8 * zones_.size());
    return times;
  }

  void read_field(const FieldKey& key) {
    if (key.fill != FieldKey::Fill::always && !records_->has(key.name)) return;
    const std::vector<double> times = change_times({key.name});
    const std::size_t count = model_.mesh.element_count();
    const std::size_t width = width_of(key, model_.species.size());
    const std::size_t components = component_count(key.quantity);
    deck_.job.source()->expand(nullptr, count * width, times.size() - 1);
    std::vector<Field> fields;
    for (Index s = 0; s < width / components; ++s) {
      const bool per_species = key.shape == Shape::per_species;
      fields.push_back(
          deck_.make_field(key.quantity, per_species ? std::optional(s) : std::nullopt));
      fields.back().times = times;
      fields.back().data.resize(count * components * times.size(), missing);
    }
    bool any = false;
    std::vector<double> values;
    for (std::size_t level = 0; level < times.size(); ++level) {
      for (Index zone = 0; zone < zones_.size(); ++zone) {
        if (zones_.is_boundary(zone)) continue;
        Node* value = records_->active(key.name, zone, times[level]).value;
        if (value != nullptr ? value->key != key.name : key.fill == FieldKey::Fill::nowhere)
          continue;
        const std::span<const Index> elements = zones_[zone].elements();
        values = value != nullptr ? take(*value, key, zone, times[level])
                                  : sampler_.sample(Node::of(key.fallback), key, zones_[zone], 0);
        any |= !elements.empty();
        for (std::size_t f = 0; f < fields.size(); ++f) {
          double* data = fields[f].data.data() + level * count * components;
          for (std::size_t i = 0; i < elements.size(); ++i) {
            for (std::size_t k = 0; k < components; ++k) {
              data[elements[i] * components + k] = values[i * width + f + k];
            }
          }
        }
      }
    }
    for (std::size_t f = 0; any && f < fields.size(); ++f) {
      merge_equal_levels(fields[f].times, fields[f].data);
      model_.fields.push_back(std::move(fields[f]));
    }
  }

  // A model has its initial state in one form.
  void merge_initial_heads() {
    const Field* heads = model_.find(Quantity::initial_head);
    const Field* pressures = model_.find(Quantity::initial_pressure_head);
    if (heads == nullptr || pressures == nullptr) return;
    std::vector<double>& merged =
        model_.fields[static_cast<std::size_t>(pressures - model_.fields.data())].data;
    for (Index e = 0; e < merged.size(); ++e) {
      if (std::isnan(merged[e])) merged[e] = heads->data[e] - sampling_point(model_.mesh, e)[2];
    }
    model_.fields.erase(model_.fields.begin() + (heads - model_.fields.data()));
  }

  std::vector<double> values_or_zero(const FieldKey& key, Index zone, double time) {
    Node* value = records_->active(key.name, zone, time).value;
    if (value != nullptr) return take(*value, key, zone, time);
    std::vector<double> zeros(zones_[zone].size());
    return zeros;
  }

  void add_zone_conditions(Index zone, Node& type, ConditionLevel& level) {
    const std::vector<double> types = take(type, boundary_key::type, zone, level.time);
    const auto is_used = [&](ConditionKind kind) {
      return std::find(types.begin(), types.end(), static_cast<double>(kind) + 1) != types.end();
    };
    const auto values_if = [&](bool needed, const FieldKey& key) {
      return needed ? values_or_zero(key, zone, level.time) : std::vector<double>();
    };
    const bool has_robin = is_used(ConditionKind::cauchy);
    const auto heads =
        values_if(has_robin || is_used(ConditionKind::dirichlet), boundary_key::pressure);
    const auto fluxes = values_if(
        is_used(ConditionKind::neumann) || is_used(ConditionKind::total_flux), boundary_key::flux);
    const auto coefficients = values_if(has_robin, boundary_key::coefficient);
    const Node* head = records_->active(boundary_key::pressure.name, zone, level.time).value;
    const bool is_piezometric = head != nullptr && head->key == boundary_key::head.name;
    for (std::size_t i = 0; i < types.size(); ++i) {
      if (!(types[i] > 0)) continue;
      SideCondition condition{zones_[zone].sides[i], static_cast<ConditionKind>(types[i] - 1)};
      const bool is_head = gives_unknown(condition.kind);
      if (is_head && !is_piezometric) condition.head = HeadKind::pressure;
      condition.value = is_head ? heads[i] : fluxes[i];
      if (condition.kind == ConditionKind::cauchy) condition.coefficient = coefficients[i];
      level.sides.push_back(condition);
    }
  }

  // An old file holds on the boundaries for which a record names it.
  void add_from_file(const Node& value, std::string_view key, std::span<const SideCondition> given,
                     ConditionLevel& level) {
    value.source->expand(value.at, given.size());
    for (const SideCondition& condition : given) {
      if (records_->active(key, zones_.of_side(condition.side), level.time).value == &value) {
        level.sides.push_back(condition);
      } else if (reported_.insert(&value).second) {
        deck_.job.skip(*value.source, value.at, Topic::physics,
                       "some conditions of " + text::quoted(value.text),
                       "their sides are not in the region for which the file is named");
      }
    }
  }

  // Calls `from_file` once for each file in force at the time, and `from_record` for other zones.
  template <class FromFile, class FromRecord>
  void for_each_boundary(std::string_view key, double time, FromFile from_file,
                         FromRecord from_record) {
    std::set<const Node*> files;
    for (Index zone = 0; zone < zones_.size(); ++zone) {
      Node* value = records_->active(key, zone, time).value;
      if (value == nullptr) continue;
      if (!names_file(*value)) {
        value->source->expand(value->at, zones_[zone].size(), 4 + model_.species.size());
        from_record(zone, *value);
      } else if (files.insert(value).second) {
        used_.insert(value);
        from_file(*value);
      }
    }
  }

  void read_flow_conditions() {
    std::vector<ConditionLevel> levels;
    const std::string_view key = boundary_key::type.name;
    for (const double time :
         change_times({key, boundary_key::pressure.name, boundary_key::flux.name,
                       boundary_key::coefficient.name})) {
      ConditionLevel& level = levels.emplace_back(ConditionLevel{time});
      const auto from_file = [&](const Node& value) {
        if (!flow_files_.contains(&value)) {
          flow_files_[&value] = read_boundary(deck_, *deck_.job.open(file_named(value, deck_.job)));
          if (first_flow_file_ == nullptr) first_flow_file_ = &flow_files_[&value];
        }
        add_from_file(value, key, flow_files_[&value].sides, level);
      };
      for_each_boundary(key, time, from_file,
                        [&](Index zone, Node& type) { add_zone_conditions(zone, type, level); });
    }
    if (!add_conditions(model_, Process::flow, {}, levels)) {
      deck_.job.skip(*deck_.job.source(), nullptr, Topic::physics,
                     "the change of bc_robin_sigma in time",
                     "a condition has one coefficient, which is the first");
    }
  }

  void read_concentrations() {
    const std::size_t species = model_.species.size();
    std::vector<std::vector<ConditionLevel>> levels(species);
    std::map<const Node*, std::vector<std::vector<ConditionLevel>>> files;
    const FieldKey& key = boundary_key::concentration;
    for (const double time : change_times({key.name})) {
      for (auto& of_species : levels) of_species.push_back({time});
      const auto from_file = [&](const Node& value) {
        if (first_flow_file_ == nullptr)
          value.expected("a deck with flow_old_bcd_file, whose ids the file uses,");
        Node* series = records_->record_of(value).find("bc_times");
        if (series != nullptr) used_.insert(series);
        if (!files.contains(&value)) {
          files[&value] =
              read_transport_boundary(deck_, *first_flow_file_, file_named(value, deck_.job),
                                      series ? series_times(*series) : std::vector<double>());
        }
        for (std::size_t s = 0; s < species; ++s) {
          add_from_file(value, key.name, level_at(files[&value][s], time).sides, levels[s].back());
        }
      };
      for_each_boundary(key.name, time, from_file, [&](Index zone, Node& value) {
        const std::vector<double> values = take(value, key, zone, time);
        for (std::size_t i = 0; i < values.size(); ++i) {
          levels[i % species].back().sides.push_back(
              {.side = zones_[zone].sides[i / species], .value = values[i]});
        }
      });
    }
    for (Index s = 0; s < species; ++s) add_conditions(model_, Process::mass, s, levels[s]);
  }

  Deck& deck_;
  Model& model_;
  ConFile& file_;
  std::vector<Region> regions_;
  Zones zones_;
  Sampler sampler_;
  std::optional<Records> records_;
  std::set<Node*> used_;
  std::set<const Node*> reported_;
  std::map<const Node*, FlowBoundary> flow_files_;
  const FlowBoundary* first_flow_file_ = nullptr;
};

}  // namespace

io::Reference file_named(const Node& value, const io::ReadJob& job) {
  return {value.source, value.at, value.as_string(), job.source()->path().parent_path()};
}

std::vector<double> series_times(const Node& list) {
  std::vector<double> times;
  for (const Node& time : list.items()) {
    if (!times.empty() && time.as_number() <= times.back()) time.expected("a later time");
    times.push_back(time.as_number());
  }
  return times;
}

void read_records(Deck& deck, ConFile& file, const Equations& equations) {
  RecordReader(deck, file).read(equations);
}

}  // namespace gwio::flow123d
