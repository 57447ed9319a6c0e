// What stays of a control file that was read, and what must make way for the model's changes.

#include "formats/flow123d/deck/parts.hpp"
#include "formats/flow123d/files/boundary.hpp"
#include "formats/flow123d/records/read/zones.hpp"
#include "formats/flow123d/records/write/writing.hpp"

#include <algorithm>
#include <filesystem>

namespace gwio::flow123d {
namespace {

void report_replaced_fields(DeckWriting& deck, const Node& node) {
  if (!deck.stale.has(node.part)) {
    for (const Node& child : node.children) report_replaced_fields(deck, child);
  } else if (is_computed_field(node)) {
    deck.cells.report(Effect::dropped,
                      "the formulas, scripts or functions of time under " + node.key,
                      "the model has changed, so its values take their place", Topic::settings);
  }
}

// An equation that is now of another kind goes with all its keys.
void clear_other_equations(DeckWriting& deck) {
  const auto clear_unless = [&](const std::string& path, bool fits) {
    if (fits || deck.root.find(path) == nullptr) return;
    deck.cells.report(Effect::dropped, "the keys of " + path.substr(path.find('/') + 1),
                      "the model no longer has that kind of equation", Topic::settings);
    deck.root.remove(path);
  };
  const auto type_at = [&](const std::string& path) {
    return deck.root.find(path) != nullptr ? type_of(deck.root.require(path)) : "";
  };
  if (deck.is_yaml()) {
    clear_unless(
        "problem/solute_equation",
        !deck.solute.empty() && type_at(deck.transport).ends_with("_DG") == deck.is_galerkin);
    return clear_unless("problem/heat_equation", !deck.heat.empty());
  }
  const std::string second = "problem/secondary_equation";
  const std::string_view type = type_at(second);
  const bool is_solute = type == "TransportOperatorSplitting" || type == "AdvectionDiffusion_DG" ||
                         type == "SoluteTransport_DG";
  const bool is_wanted = !deck.solute.empty() || !deck.heat.empty();
  clear_unless(second, is_solute ? !deck.solute.empty() && type.ends_with("_DG") == deck.is_galerkin
                       : type == "HeatTransfer_DG" ? !deck.heat.empty()
                                                   : !is_wanted);
}

template <class Visit>
void for_each_record(Node& node, Visit visit) {
  const bool is_list = std::count(record_lists.begin(), record_lists.end(), node.key) > 0;
  for (Node& child : node.children) is_list ? visit(child) : for_each_record(child, visit);
}

class FileCarrier {
 public:
  FileCarrier(Cells& cells, const DeckTree& kept) : cells_(cells), kept_(kept) {}

  void carry(Node& node, bool names_files, bool is_series) {
    if (node.kind == Node::Kind::string && names_files) return carry_file(node, is_series);
    for (Node& child : node.children) {
      const bool is_input =
          child.key.ends_with("_file") || (type_of(node) == "FieldInterpolatedP0" &&
                                           (child.key == "mesh" || child.key == "raw_data"));
      carry(child, child.key.empty() ? names_files : is_input,
            node.find(keys::bc_times.name) != nullptr &&
                leading_key(child.key) == keys::bc_conc.name);
    }
  }

 private:
  void carry_file(Node& name, bool is_series) {
    const auto file = kept_.files.find(name.text);
    if (file == kept_.files.end()) {
      return cells_.report(Effect::dropped, "file " + text::quoted(name.text),
                           "the deck names it, but gwio did not read it, and so does not copy it",
                           Topic::settings);
    }
    const auto [known, added] = new_names_.try_emplace(name.text);
    if (added) {
      const std::string suffix = text::to_utf8(text::path_from_utf8(name.text).extension());
      known->second = cells_.job.sibling_name(
          text::concat("_data_", new_names_.size(), text::replace_unsafe(suffix, "\\$\"", '_')));
      for (std::size_t i = 0; i < file->second.size(); ++i) {
        text::Output& out =
            cells_.job.open_sibling(known->second + (is_series ? series_ending(i) : ""));
        out.bulk(*file->second[i]);
        out.close();
      }
    }
    name.text = known->second;
  }

  Cells& cells_;
  const DeckTree& kept_;
  std::map<std::string, std::string> new_names_;
};

}  // namespace

Parts stale_parts(const DeckTree& kept, const Model& model) {
  const Fingerprints now = fingerprints_of(model);
  Parts stale;
  for (std::size_t part = 1; part < part_count; ++part) {
    if (now.at(part) != kept.fingerprints.at(part)) stale.add(static_cast<Part>(part));
  }
  if (stale.has(Part::frame)) return Parts::all();
  // A deck states some values as products or shares of others.
  const auto spread = [&](Part from, bool applies, std::initializer_list<Part> to) {
    for (const Part part : to) {
      if (stale.has(from) && applies) stale.add(part);
    }
  };
  spread(Part::cross_section, kept.generation == Generation::con_1_7,
         {Part::storage, Part::dispersion});
  spread(
      Part::cross_section,
      kept.generation == Generation::con_1_8 &&
          (model.physics.heat || model.physics.scheme == TransportScheme::discontinuous_galerkin),
      {Part::conditions});
  spread(Part::porosity, true, {Part::solute_sources, Part::dispersion});
  spread(Part::porosity, model.physics.sorption, {Part::reactions});
  spread(Part::initial_concentration, model.physics.sorption && model.physics.starts_in_equilibrium,
         {Part::reactions});
  spread(Part::reactions, model.find(Quantity::reaction_rate, Location::elements, 0) != nullptr,
         {Part::solute_sources});
  return stale;
}

void clear_stale_parts(DeckWriting& deck) {
  report_replaced_fields(deck, deck.root);
  if (deck.stale.has(Part::frame)) clear_other_equations(deck);
  for (std::size_t part = 1; part < part_count; ++part) {
    if (deck.stale.has(static_cast<Part>(part))) remove_part(deck.root, static_cast<Part>(part));
  }
  deck.root.remove("problem/mesh/mesh_file");
  deck.root.sweep();
}

void carry_fresh_parts(DeckWriting& deck, const DeckTree& kept) {
  Cells& cells = deck.cells;
  const Model& model = deck.model;
  for (const Field& field : model.fields) {
    if (part_of(field.quantity) != Part::none && !deck.stale.has(part_of(field.quantity)))
      cells.job.carried(field);
  }
  if (!deck.stale.has(Part::conditions)) {
    for (const Condition& condition : model.conditions) cells.job.carried(condition);
    for (const Set& set : model.sets) {
      if (set.items.on == Location::sides) cells.job.carried(set);
    }
    if (const auto* leftovers = model.native.find<RowLeftovers>()) cells.job.carried(*leftovers);
  }
  if (deck.stale.has(Part::frame) && !cells.has_old_files()) {
    Zones zones(model.mesh, cells.regions, cells.computed, deck.generation);
    const auto keep_if_known = [&](Node& node, auto look_up) {
      try {
        look_up();
      } catch (const ModelError&) {
        node.kind = Node::Kind::removed;
        cells.report(Effect::dropped, "some records and sets of regions",
                     "the model no longer has their regions");
      }
    };
    Node* sets = deck.root.find(deck.is_yaml() ? "problem/mesh/regions" : "problem/mesh/sets");
    for (Node& definition : items_of(sets))
      keep_if_known(definition, [&] { zones.define_set(definition); });
    for_each_record(deck.root,
                    [&](Node& record) { keep_if_known(record, [&] { zones.select(record); }); });
    deck.root.sweep();
  }
  FileCarrier(cells, kept).carry(deck.root, false, false);
}

}  // namespace gwio::flow123d
