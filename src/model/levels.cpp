#include "model/levels.hpp"

#include "model/steps.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

namespace gwio {
namespace {

// Whether the field says what holds from a time on, and not what was computed for that time.
bool is_parameter(const Field& field) {
  switch (field.quantity) {
    case Quantity::user:
    case Quantity::native:
    case Quantity::hydraulic_head:
    case Quantity::pressure_head:
    case Quantity::darcy_velocity:
    case Quantity::concentration:
    case Quantity::immobile_concentration:
    case Quantity::temperature: return false;
    default: return true;
  }
}

class LevelSteps : public MirroringResults {
 public:
  struct Timed {
    Field field;
    std::vector<Id> numbers;
  };

  LevelSteps(std::vector<Timed> fields, std::optional<StepNumbers> mirrored)
      : fields_(std::move(fields)), mirrored_(std::move(mirrored)) {
    std::set<double> shared_times;
    for (const Timed& timed : fields_) {
      const std::vector<double>& times = timed.field.times;
      for (std::size_t i = 1; i < times.size(); ++i) {
        if (times[i] == times[i - 1]) shared_times.insert(times[i]);
      }
    }
    // Each field may count its steps alone, so numbers matter only where times do not suffice.
    std::map<std::tuple<double, Id, std::size_t>, Entry> entries;
    for (std::size_t f = 0; f < fields_.size(); ++f) {
      std::map<std::pair<double, Id>, std::size_t> uses;
      for (std::size_t level = 0; level < fields_[f].field.times.size(); ++level) {
        const double time = fields_[f].field.times[level];
        const Id number = fields_[f].numbers[level];
        const Id rank = shared_times.contains(time) ? number : 0;
        entries.try_emplace({time, rank, uses[{time, rank}]++}, Entry{number, time})
            .first->second.levels[f] = level;
      }
    }
    for (auto& entry : entries) steps_.push_back(std::move(entry.second));
  }

  const StepNumbers* mirrored() const override { return mirrored_ ? &*mirrored_ : nullptr; }
  std::size_t size() const override { return steps_.size(); }
  double time(std::size_t index) const override { return step_entry(steps_, index).time; }

  Step step(std::size_t index) const override {
    const Entry& entry = step_entry(steps_, index);
    Step step{entry.number, entry.time};
    for (std::size_t f = 0; f < fields_.size(); ++f) {
      const Field& all = fields_[f].field;
      Field& one = step.fields.emplace_back(Field{all.name,
                                                  all.quantity,
                                                  all.on,
                                                  all.unit,
                                                  all.components,
                                                  all.species,
                                                  {},
                                                  all.sides,
                                                  all.ids});
      const auto own = entry.levels.find(f);
      const bool is_own = own != entry.levels.end();
      const std::span<const double> values =
          all.values(is_own ? own->second : all.level_at(entry.time));
      // The array stays, since a viewer lists only those of the step that it opens first.
      if (is_own || (is_parameter(all) && all.times.front() <= entry.time)) {
        one.data.assign(values.begin(), values.end());
      } else {
        one.data.assign(values.size(), missing);
      }
    }
    return step;
  }

 private:
  struct Entry {
    Id number = 0;
    double time = 0;
    std::map<std::size_t, std::size_t> levels{};  // By field.
  };

  std::vector<Timed> fields_;
  std::optional<StepNumbers> mirrored_;
  std::vector<Entry> steps_;
};

// None if the field is not one of those with steps.
std::optional<std::vector<Id>> numbers_of(const Model& model, const Field& field,
                                          const StepNumbers& all) {
  const auto found = all.find({model.label(field), field.on});
  if (field.times.empty() || found == all.end()) return std::nullopt;
  if (found->second.size() == field.times.size()) return found->second;
  std::vector<Id> counted(field.times.size());
  std::iota(counted.begin(), counted.end(), Id{0});
  return counted;
}

}  // namespace

const StepNumbers* mirrored_fields(const Results* results) {
  const auto* mirror = dynamic_cast<const MirroringResults*>(results);
  return mirror == nullptr ? nullptr : mirror->mirrored();
}

void offer_levels_as_steps(Model& model, const StepNumbers& fields) {
  std::vector<LevelSteps::Timed> timed;
  for (const Field& field : model.fields) {
    if (auto numbers = numbers_of(model, field, fields))
      timed.push_back({field, std::move(*numbers)});
  }
  model.results = timed.empty() ? nullptr : std::make_shared<LevelSteps>(std::move(timed), fields);
}

void move_levels_into_steps(Model& model) {
  const StepNumbers* mirrored = mirrored_fields(model.results.get());
  if (mirrored == nullptr) return;
  std::vector<LevelSteps::Timed> timed;
  std::vector<Field> others;
  for (Field& field : model.fields) {
    if (auto numbers = numbers_of(model, field, *mirrored)) {
      timed.push_back({std::move(field), std::move(*numbers)});
    } else {
      others.push_back(std::move(field));
    }
  }
  model.fields = std::move(others);
  model.results =
      timed.empty() ? nullptr : std::make_shared<LevelSteps>(std::move(timed), std::nullopt);
}

}  // namespace gwio
