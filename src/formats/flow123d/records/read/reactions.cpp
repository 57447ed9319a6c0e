// The tree of reactions: dual porosity, sorption in each zone, and decay in each phase.

#include "formats/flow123d/records/read/reading.hpp"
#include "model/values.hpp"
#include "ops/data/levels.hpp"
#include "ops/data/sorption.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gwio::flow123d {
namespace {

using ops::Water;
using PhaseFlag = bool Decay::Phases::*;

// One record of sorption, in the Model's terms. The fields of species are in their order.
struct ZoneSorption {
  Field rock_density;
  std::vector<Field> curves;
  std::vector<Field> initial;
};

bool same_fields(const Field& a, const Field& b) {
  return a.times == b.times && same_numbers(a.data, b.data);
}

class ReactionReader {
 public:
  ReactionReader(Model& model, DeckTree& tree, Node& solute, DeckReading* reading)
      : model_(model),
        physics_(model.physics),
        tree_(tree),
        solute_(solute),
        reading_(reading),
        is_old_(tree.generation < Generation::con_1_8) {}

  void read() {
    const bool is_retarded = physics_.sorption && !is_old_;
    if (Node* term = solute_.find(is_old_ ? "reactions" : "reaction_term"))
      read_term(*term, Water::mobile, &Decay::Phases::dissolved);
    if (mobile_ || immobile_) add_sorption();
    for (Decay& decay : model_.decays) {
      // 1.7 decays the water of both zones, and a retarded substance decays as a whole.
      if (is_old_) decay.phases.immobile = true;
      if (is_retarded) decay.phases.sorbed = true;
      fill_absent_phases(decay.phases, physics_);
    }
  }

 private:
  KeyReader reader_of(Node& term, Subject subject, std::size_t substances) {
    return {*reading_, term, subject, reading_->units_of(solute_), Timing::step_start, substances};
  }

  void read_child(Node& term, std::string_view key, Water water, PhaseFlag phase) {
    if (Node* child = term.find(key)) read_term(*child, water, phase);
  }

  void read_term(Node& term, Water water, PhaseFlag phase) {
    const std::string_view type = type_of(term);
    const bool is_mobile = water == Water::mobile;
    const bool has_fields = reading_ != nullptr && !is_old_;
    if (type == "RadioactiveDecay" || type == "FirstOrderReaction" || type == "LinearReactions" ||
        type == "PadeApproximant") {
      Node& list = term.require(type == "FirstOrderReaction" ? "reactions" : "decays");
      for (Node& record : list.items()) read_decay(record, phase);
      hold(is_old_ ? &list : &term, Part::reactions);
    } else if (has_fields && type == "DualPorosity" && !physics_.dual_porosity) {
      read_dual_porosity(*hold(&term, Part::reactions));
      read_child(term, "reaction_mobile", Water::mobile, &Decay::Phases::dissolved);
      read_child(term, "reaction_immobile", Water::immobile, &Decay::Phases::immobile);
    } else if (has_fields && type.starts_with("Sorption") && !physics_.sorption &&
               !(is_mobile ? mobile_ : immobile_)) {
      (is_mobile ? mobile_ : immobile_) = read_sorption(*hold(&term, Part::reactions), water);
      read_child(term, "reaction_liquid", water, phase);
      read_child(term, "reaction_solid", water,
                 is_mobile ? &Decay::Phases::sorbed : &Decay::Phases::immobile_sorbed);
    } else {
      leave_unread(tree_, term, "the reaction " + text::quoted(type));
    }
  }

  Index species_named(const Node& given) const {
    const Node& name = key_or_self(given, "name");
    std::vector<std::string> names;
    for (const Species& species : model_.species) {
      if (names.emplace_back(species.name) == name.as_string())
        return static_cast<Index>(names.size() - 1);
    }
    name.expected("the name of a substance", text::suggest(name.text, names));
  }

  void read_decay(Node& record, PhaseFlag phase) {
    const std::span<const Node> products = record.require("products").items();
    record.source->expand(record.at, model_.species.size() + model_.decays.size(),
                          products.size() + 1);
    const Node* reactants = record.find("reactants");
    if (reactants != nullptr && reactants->items().size() != 1) reactants->expected("one reactant");
    const bool has_parent = is_old_ || record.find("parent") != nullptr;
    Decay decay{species_named(reactants != nullptr
                                  ? reactants->items()[0]
                                  : record.require(has_parent ? "parent" : "radionuclide"))};
    const Node* half_life = record.find("half_life");
    decay.given = half_life != nullptr ? Decay::Given::half_life : Decay::Given::rate;
    decay.value = (half_life != nullptr ? *half_life
                                        : record.require(has_parent             ? "kinetic"
                                                         : reactants != nullptr ? "reaction_rate"
                                                                                : "half_life"))
                      .as_number();
    if (half_life != nullptr && decay.value <= 0) half_life->expected("a positive number");
    const Node* ratios =
        has_parent && (products.size() > 1 || record.find("branch_ratios") != nullptr)
            ? &record.require("branch_ratios")
            : nullptr;
    if (ratios != nullptr && ratios->items().size() != products.size())
      ratios->expected("one ratio for each product");
    double sum = 0;
    for (std::size_t i = 0; i < products.size(); ++i) {
      const Node* ratio =
          ratios != nullptr ? &ratios->items()[i] : products[i].find("branching_ratio");
      sum += decay.products
                 .emplace_back(Decay::Product{species_named(products[i]),
                                              ratio != nullptr ? ratio->as_number() : 1})
                 .share;
    }
    if (!has_parent && !products.empty() && !(sum > 0))
      record.expected("branching ratios with a positive sum");
    for (Decay::Product& product : decay.products)
      product.share /= has_parent || std::abs(sum - 1) < 1e-12 ? 1 : sum;
    add_decay(std::move(decay), phase);
  }

  // The same decay in several phases is one.
  void add_decay(Decay decay, PhaseFlag phase) {
    const auto same_product = [](const Decay::Product& a, const Decay::Product& b) {
      return a.species == b.species && a.share == b.share;
    };
    const auto known =
        std::find_if(model_.decays.begin(), model_.decays.end(), [&](const Decay& other) {
          return !(other.phases.*phase) && other.parent == decay.parent &&
                 other.rate() == decay.rate() &&
                 std::equal(other.products.begin(), other.products.end(), decay.products.begin(),
                            decay.products.end(), same_product);
        });
    decay.phases = {false, false, false, false};
    (known != model_.decays.end() ? *known : model_.decays.emplace_back(std::move(decay))).phases.*
        phase = true;
  }

  void read_dual_porosity(Node& term) {
    physics_.dual_porosity = true;
    KeyReader reader = reader_of(term, Subject::dual_porosity, model_.species.size());
    reader.add_fields(keys::porosity_immobile, Quantity::immobile_porosity, Fill::always);
    reader.add_fields(keys::diffusion_rate_immobile, Quantity::exchange_rate, Fill::always);
    reader.add_fields(keys::init_conc_immobile, Quantity::initial_immobile_concentration);
  }

  std::optional<ZoneSorption> read_sorption(Node& term, Water water) {
    const std::span<const Node> listed = term.require("substances").items();
    const std::span<const Node> solubilities = items_of(term.find("solubility"));
    if (solubilities.size() > 1 && solubilities.size() != listed.size())
      term.require("solubility").expected("one value for each substance");
    KeyReader reader = reader_of(term, Subject::sorption, listed.size());
    std::optional<Field> rock_density =
        reader.field(keys::rock_density, Quantity::bulk_density, Fill::always);
    if (!rock_density) return std::nullopt;
    ZoneSorption zone{std::move(*rock_density)};
    const double solvent =
        term.find("solvent_density") != nullptr ? term.require("solvent_density").as_number() : 1;
    if (!(solvent > 0)) term.require("solvent_density").expected("a positive density");
    const bool in_moles = !reading_->is_yaml() || reader.has(keys::isotherm_mult);
    for (Index s = 0; s < model_.species.size(); ++s) {
      std::size_t own = 0;
      while (own < listed.size() && species_named(listed[own]) != s) ++own;
      const auto field = [&](const FieldKey& key, Quantity quantity) {
        Field made = own < listed.size() ? reader.field(key, quantity, Fill::always, own).value()
                                         : reading_->deck.make_field(quantity, {}, 0);
        made.species = s;
        return made;
      };
      std::array curve{field(keys::sorption_type, Quantity::sorption_isotherm),
                       field(in_moles ? keys::isotherm_mult : keys::distribution_coefficient,
                             Quantity::sorption_coefficient),
                       field(keys::isotherm_other, Quantity::sorption_parameter)};
      restate_curve(curve, in_moles ? model_.species[s].molar_mass / solvent : 1, solvent);
      zone.curves.insert(zone.curves.end(), curve.begin(), curve.end());
      Field initial =
          field(keys::init_conc_solid, water == Water::mobile
                                           ? Quantity::initial_sorbed_concentration
                                           : Quantity::initial_immobile_sorbed_concentration);
      for (double& value : initial.data) value *= in_moles ? model_.species[s].molar_mass : 1;
      if (has_nonzero(initial.data)) zone.initial.push_back(std::move(initial));
      const double solubility =
          own < listed.size() && !solubilities.empty()
              ? solubilities[std::min(own, solubilities.size() - 1)].as_number()
              : 0;
      if (solubility > 0) model_.species[s].solubility = solubility;
    }
    return zone;
  }

  // Flow123d's isotherms take the concentration as a share of the solvent's density.
  static void restate_curve(std::array<Field, 3>& curve, double to_mass, double solvent) {
    for (int round = 0; round < 2; ++round) {
      for (std::size_t i = 0; i < curve.size(); ++i)
        ops::add_levels(curve[i], curve[(i + 2) % curve.size()].times);
    }
    for (std::size_t i = 0; i < curve[0].data.size(); ++i) {
      double& k = curve[1].data[i];
      double& a = curve[2].data[i];
      const auto is = [&](Isotherm kind) { return curve[0].data[i] == static_cast<int>(kind); };
      k *= to_mass;
      if (is(Isotherm::freundlich)) k *= std::pow(solvent, 1 - a);
      if (is(Isotherm::langmuir)) k = std::exchange(a, k * solvent) / solvent;
      if (is(Isotherm::none)) k = 0;
      if (is(Isotherm::none) || is(Isotherm::linear)) a = 0;
    }
  }

  // The solid is shared between the zones as the water is, and the Model has one isotherm for both.
  void add_sorption() {
    ZoneSorption& zone = mobile_ ? *mobile_ : *immobile_;
    if (mobile_ && immobile_ &&
        !std::equal(zone.curves.begin(), zone.curves.end(), immobile_->curves.begin(),
                    same_fields)) {
      leave_unread(tree_, solute_, "the immobile zone's own isotherms");
    }
    physics_.sorption = true;
    physics_.starts_in_equilibrium = false;
    Field water = *model_.find(Quantity::porosity);
    ops::combine(water, model_.find(Quantity::immobile_porosity), 0, std::plus<>());
    for (std::optional<ZoneSorption>* own : {&mobile_, &immobile_}) {
      if (*own)
        ops::combine((*own)->rock_density, &water, 1,
                     [](double rock, double pores) { return (1 - pores) * rock; });
    }
    Field& solid = zone.rock_density;
    if (physics_.dual_porosity) {
      Field share = reading_->deck.make_field(Quantity::sorption_fraction, {}, 1);
      ops::combine(share, model_.find(Quantity::porosity), 1, std::multiplies<>());
      ops::combine(share, &water, 1,
                   [](double mobile, double pores) { return pores > 0 ? mobile / pores : 1; });
      if (!mobile_ || !immobile_) {
        ops::combine(solid, &share, 1, [&](double all, double mobile) {
          return all * (mobile_ ? mobile : 1 - mobile);
        });
        share = reading_->deck.make_field(Quantity::sorption_fraction, {}, mobile_ ? 1 : 0);
      } else if (Field& other = immobile_->rock_density; !same_fields(solid, other)) {
        ops::combine(other, &share, 1,
                     [](double all, double mobile) { return all * (1 - mobile); });
        ops::combine(share, &solid, 0, std::multiplies<>());
        solid.data = share.data;
        solid.times = share.times;
        ops::combine(solid, &other, 0, std::plus<>());
        ops::combine(share, &solid, 0,
                     [](double mobile, double all) { return all > 0 ? mobile / all : 1; });
      }
      model_.fields.push_back(std::move(share));
    }
    model_.fields.push_back(std::move(solid));
    model_.fields.insert(model_.fields.end(), zone.curves.begin(), zone.curves.end());
    for (const std::optional<ZoneSorption>* own : {&mobile_, &immobile_}) {
      if (*own)
        model_.fields.insert(model_.fields.end(), (*own)->initial.begin(), (*own)->initial.end());
    }
  }

  Model& model_;
  Physics& physics_;
  DeckTree& tree_;
  Node& solute_;
  DeckReading* reading_;
  bool is_old_;
  std::optional<ZoneSorption> mobile_;
  std::optional<ZoneSorption> immobile_;
};

}  // namespace

void read_reactions(Model& model, DeckTree& tree, Node& solute, DeckReading* reading) {
  ReactionReader(model, tree, solute, reading).read();
}

}  // namespace gwio::flow123d
