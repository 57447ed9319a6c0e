#include "io/adapt.hpp"

#include "model/levels.hpp"
#include "model/traits.hpp"
#include "model/units.hpp"
#include "ops/data/overruled.hpp"
#include "ops/mesh/coincidence.hpp"

#include <algorithm>

namespace gwio::io {
namespace {

// A file without a unit of time was most likely made for the program that it now goes to.
void take_time_unit(WriteJob& job, TimeUnit time) {
  const Model& model = job.model();
  const bool has_times =
      model.results || std::any_of(model.fields.begin(), model.fields.end(),
                                   [](const Field& field) { return !field.times.empty(); });
  if (has_times) {
    job.report().add(Effect::defaulted, Topic::physics, "the unit of time",
                     text::concat("it is taken to be ", symbol(time)));
  }
  if (time == model.time_unit) return;
  Model timed = job.take_model();
  timed.time_unit = time;
  job.adopt(std::move(timed));
}

template <class Item>
void report_assumed_units(WriteJob& job, const std::vector<Item>& items, const char* noun) {
  const Model& model = job.model();
  for (const Item& item : items) {
    const Unit implied = unit_of(model, item);
    if (item.unit != Unit() || !has_dimension(implied)) continue;
    // The writer knows its own unit of mass, and reports that.
    if (job.entry().form == &forms::node_form && implied.symbol().starts_with("kg")) continue;
    job.report().add(Effect::defaulted, Topic::physics,
                     text::concat("the unit of ", noun, ' ', model.label(item)),
                     "it is taken to be " + implied.symbol());
  }
}

// A writer gets each value once: as steps if that is how its format holds results.
void settle_mirrored_steps(WriteJob& job) {
  if (!steps_mirror_levels(job.model())) return;
  Model settled = job.take_model();
  if (job.entry().takes_steps) {
    move_levels_into_steps(settled);
  } else {
    settled.results = nullptr;
  }
  job.adopt(std::move(settled));
}

}  // namespace

void adapt_model(WriteJob& job) {
  settle_mirrored_steps(job);
  const forms::Form* form = job.entry().form;
  if (form == nullptr) return;
  const TimeUnit time = job.entry().time_unit(job.model());
  if (lacks_time_unit(job.model())) {
    take_time_unit(job, time);
    report_assumed_units(job, job.model().fields, "field");
    report_assumed_units(job, job.model().conditions, "condition");
  }
  const Model& model = job.model();
  require_fitting_units(model);
  if (model.mesh.nodes.empty()) return;
  if (const auto node = ops::first_infinite_node(model.mesh)) {
    throw ModelError(
        text::concat("node ", model.mesh.node_ids[*node], " has a coordinate that is not finite"));
  }
  for (const ops::Overruled& weaker : ops::overruled_conductivities(model)) {
    job.report().add(Effect::dropped, Topic::physics, "field " + model.label(*weaker.field),
                     weaker.reason);
  }
  if (!form->fits(model, time)) job.adopt(form->convert(job.take_model(), time, job.report()));
}

}  // namespace gwio::io
