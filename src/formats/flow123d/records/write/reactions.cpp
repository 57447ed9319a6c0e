// The tree of reactions: dual porosity, sorption in each zone, and decay in each phase.

#include "formats/flow123d/records/write/writing.hpp"
#include "ops/data/sorption.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gwio::flow123d {
namespace {

using ops::Sorption;
using ops::Water;

class ReactionWriter {
 public:
  explicit ReactionWriter(DeckWriting& deck)
      : deck_(deck),
        cells_(deck.cells),
        model_(deck.model),
        physics_(model_.physics),
        has_solid_(needs_solid()) {
    for (const Node& substance : deck.root.require(deck.solute + "/substances").items())
      names_.push_back(key_or_self(substance, "name").text);
  }

  void write_old(RecordPlan* plan) {
    if (plan != nullptr && !deck_.is_galerkin) plan_old_zones(*plan);
    if (model_.decays.empty()) return;
    Node& record = deck_.record(deck_.solute + "/reactions");
    if (type_of(record).empty()) set_type(record, "LinearReactions");
    Node& list = record.set("decays", Node::array());
    for (const Decay& decay : model_.decays) {
      Node& entry = list.children.emplace_back(Node::record());
      entry.set("parent", Node::of(names_[decay.parent]));
      entry.set(decay.given == Decay::Given::rate ? "kinetic" : "half_life", Node::of(decay.value));
      Node products = Node::array();
      std::vector<double> shares;
      for (const Decay::Product& product : decay.products) {
        products.children.push_back(Node::of(names_[product.species]));
        shares.push_back(product.share);
      }
      entry.set("products", std::move(products));
      if (shares != std::vector{1.0}) entry.set("branch_ratios", Node::of(shares));
    }
  }

  void write(RecordPlan& transport) {
    for (Index s = 0; s < cells_.species_count() && physics_.sorption; ++s) cells_.take_sorption(s);
    if (has_solid_ && is_plain_retardation()) {
      deck_.add(transport, keys::rock_density, Need::always, rock_density(Water::mobile));
      deck_.add(transport, keys::sorption_coefficient, Need::always,
                each([](const Sorption& sorption, Index e, Index /*species*/) {
                  return sorption.curve(e).k;
                }));
      return;
    }
    const std::string term = deck_.solute + "/reaction_term";
    if (deck_.root.find(term) != nullptr &&
        (has_solid_ || physics_.dual_porosity || !model_.decays.empty())) {
      cells_.report(Effect::dropped, "the reaction " + text::quoted(type_of(deck_.record(term))),
                    "the model's own reactions take its place");
      deck_.root.set(term, Node::record());
    }
    if (!physics_.dual_porosity) return write_zone(term, "Sorption", Water::mobile);
    deck_.root.set(term, Node::typed("DualPorosity")).set("scheme_tolerance", Node::of(0));
    RecordPlan& plan = deck_.plan(term, deck_.solute, Subject::dual_porosity);
    deck_.add(plan, keys::porosity_immobile, Need::always, Quantity::immobile_porosity);
    deck_.add(plan, keys::diffusion_rate_immobile, Need::always, Quantity::exchange_rate);
    deck_.add(plan, keys::init_conc_immobile, Need::always,
              Quantity::initial_immobile_concentration);
    write_zone(term + "/reaction_mobile", "SorptionMobile", Water::mobile);
    write_zone(term + "/reaction_immobile", "SorptionImmobile", Water::immobile);
  }

 private:
  bool needs_solid() const {
    const auto has_limit = [](const Species& species) { return species.solubility.has_value(); };
    return ops::sorbs(model_) ||
           (physics_.sorption &&
            (!physics_.starts_in_equilibrium ||
             std::any_of(model_.species.begin(), model_.species.end(), has_limit)));
  }

  // With it, a product of decay would gain the wrong mass.
  bool is_plain_retardation() const {
    return deck_.is_galerkin && declared_version(deck_.root) >= 2.2 &&
           physics_.starts_in_equilibrium && !physics_.dual_porosity && model_.decays.empty() &&
           ops::sorbs_linearly(model_) &&
           std::none_of(model_.species.begin(), model_.species.end(),
                        [](const Species& species) { return species.solubility; });
  }

  void plan_old_zones(RecordPlan& plan) {
    if (physics_.sorption || physics_.dual_porosity)
      deck_.add(plan, keys::por_imm, Need::always, Quantity::immobile_porosity);
    if (physics_.dual_porosity) deck_.add(plan, keys::alpha, Need::always, Quantity::exchange_rate);
    if (!physics_.sorption) return;
    // Without a fraction, the Model's solid is all in touch with the mobile water.
    deck_.add(plan, keys::phi, Need::always,
              [&cells = cells_](std::optional<double> time, Index /*substance*/) {
                Column fractions = cells.column(Quantity::sorption_fraction, 0, time);
                fractions.resize(cells.computed.size(), missing);
                for (double& fraction : fractions) fraction = std::isnan(fraction) ? 1 : fraction;
                return fractions;
              });
    // 1.7 takes the kinds by number.
    static constexpr FieldKey numbered_type{keys::sorp_type.name, Part::reactions,
                                            Shape::per_species, keys::sorp_type.fallback};
    deck_.add(plan, numbered_type, Need::always, Quantity::sorption_isotherm);
    deck_.add(plan, keys::sorp_coef0, Need::always, Quantity::sorption_coefficient);
    deck_.add(plan, keys::sorp_coef1, Need::always, Quantity::sorption_parameter);
  }

  // The values that `value(sorption, element, species)` gives the computed elements.
  template <class Value>
  ValuesAt each(Value value) const {
    return [value, &cells = cells_](std::optional<double> /*time*/, Index species) {
      const Sorption sorption(cells.model, species);
      Column values(cells.computed.size(), missing);
      for (Index e = 0; e < values.size(); ++e)
        values[e] = cells.computed[e] ? value(sorption, e, species) : missing;
      return values;
    };
  }

  // Flow123d shares what the pores leave between the zones as the water is shared.
  ValuesAt rock_density(Water zone) const {
    return each([zone, &cells = cells_](const Sorption& sorption, Index e, Index /*species*/) {
      const double water = sorption.water(e, Water::mobile) + sorption.water(e, Water::immobile);
      const double rock = (1 - water) * (water > 0 ? sorption.water(e, zone) / water : 1);
      if (rock > 0) return sorption.solid(e, zone) / rock;
      if (sorption.solid(e, zone) > 0 && sorption.curve(e).kind != Isotherm::none)
        cells.report(Effect::dropped, "some of the sorption", "the porosity leaves no solid");
      return 0.0;
    });
  }

  void write_zone(const std::string& path, std::string_view type, Water zone) {
    const bool is_mobile = zone == Water::mobile;
    const auto in_water = is_mobile ? &Decay::Phases::dissolved : &Decay::Phases::immobile;
    if (!has_solid_) return write_decays(path, in_water);
    Node& term = deck_.root.set(path, Node::typed(type));
    Node& substances = term.set("substances", Node::array());
    for (const std::string& name : names_) substances.children.push_back(Node::of(name));
    std::vector<double> solubilities;
    for (const Species& species : model_.species)
      solubilities.push_back(species.solubility.value_or(0));
    if (std::any_of(solubilities.begin(), solubilities.end(),
                    [](double limit) { return limit > 0; }))
      term.set("solubility", Node::of(solubilities));
    term.set("input_fields", Node::array());
    plan_sorption(deck_.plan(path, deck_.solute, Subject::sorption), zone);
    write_decays(path + "/reaction_liquid", in_water);
    write_decays(path + "/reaction_solid",
                 is_mobile ? &Decay::Phases::sorbed : &Decay::Phases::immobile_sorbed);
  }

  void plan_sorption(RecordPlan& plan, Water zone) {
    const bool in_moles = declared_version(deck_.root) < 2.1;
    const auto mass = [in_moles, &model = model_](Index s) {
      return in_moles && s < model.species.size() ? model.species[s].molar_mass : 1;
    };
    // What does not sorb is linear with 0, so that a product of decay returns to the water.
    const auto curve = [&cells = cells_](const Sorption& sorption, Index e) {
      const ops::Curve own = sorption.curve(e);
      if (!own.is_usual())
        cells.report(Effect::dropped, "some of the sorption",
                     "Flow123d does not have its isotherm");
      return own.is_usual() && own.kind != Isotherm::none ? own : ops::Curve{Isotherm::linear};
    };
    deck_.add(plan, keys::rock_density, Need::always, rock_density(zone));
    deck_.add(plan, keys::sorption_type, Need::always,
              each([=](const Sorption& sorption, Index e, Index /*species*/) {
                return static_cast<double>(curve(sorption, e).kind);
              }));
    deck_.add(plan, in_moles ? keys::isotherm_mult : keys::distribution_coefficient, Need::always,
              each([=](const Sorption& sorption, Index e, Index s) {
                const ops::Curve own = curve(sorption, e);
                return (own.kind == Isotherm::langmuir ? own.a : own.k) / mass(s);
              }));
    deck_.add(plan, keys::isotherm_other,
              ops::sorbs_linearly(model_) ? Need::if_unusual : Need::always,
              each([=](const Sorption& sorption, Index e, Index /*species*/) {
                const ops::Curve own = curve(sorption, e);
                return own.kind == Isotherm::linear     ? keys::isotherm_other.fallback
                       : own.kind == Isotherm::langmuir ? own.k
                                                        : own.a;
              }));
    deck_.add(plan, keys::init_conc_solid, Need::if_unusual,
              [=, &cells = cells_](std::optional<double> /*time*/, Index s) {
                const bool is_mobile = zone == Water::mobile;
                const bool is_balanced = cells.model.physics.starts_in_equilibrium;
                const Quantity dissolved = is_mobile ? Quantity::initial_concentration
                                                     : Quantity::initial_immobile_concentration;
                const Quantity sorbed = is_mobile ? Quantity::initial_sorbed_concentration
                                                  : Quantity::initial_immobile_sorbed_concentration;
                Column values = cells.column(is_balanced ? dissolved : sorbed, s);
                const Sorption sorption(cells.model, s);
                for (Index e = 0; e < values.size(); ++e)
                  values[e] = (is_balanced ? sorption.curve(e).at(values[e]) : values[e]) / mass(s);
                return values;
              });
  }

  void write_decays(const std::string& path, bool Decay::Phases::*phase) {
    Node list = Node::array();
    for (const Decay& decay : model_.decays) {
      if (!(decay.phases.*phase) || !cells_.has_half_life(decay)) continue;
      Node& entry = list.children.emplace_back(Node::record());
      entry.set("radionuclide", Node::of(names_[decay.parent]));
      entry.set("half_life",
                Node::of(decay.given == Decay::Given::half_life ? decay.value
                                                                : std::numbers::ln2 / decay.value));
      Node& products = entry.set("products", Node::array());
      double sum = 0;
      for (const Decay::Product& product : decay.products) {
        if (!(product.share > 0)) continue;
        sum += product.share;
        Node& item = products.children.emplace_back(Node::record());
        item.set("name", Node::of(names_[product.species]));
        if (decay.products.size() > 1) item.set("branching_ratio", Node::of(product.share));
      }
      if (std::abs(sum - 1) > 1e-9)
        cells_.report(Effect::approximated, "the products of " + names_[decay.parent],
                      "Flow123d scales their shares to a sum of 1");
    }
    if (!list.children.empty())
      deck_.root.set(path, Node::typed("RadioactiveDecay")).set("decays", std::move(list));
  }

  DeckWriting& deck_;
  Cells& cells_;
  const Model& model_;
  const Physics& physics_;
  bool has_solid_;
  std::vector<std::string> names_;
};

}  // namespace

void plan_reactions(DeckWriting& deck, RecordPlan* transport) {
  if (deck.generation < Generation::con_1_8) return ReactionWriter(deck).write_old(transport);
  ReactionWriter(deck).write(*transport);
}

}  // namespace gwio::flow123d
