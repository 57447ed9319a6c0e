#include "formats/flow123d/files/element_data.hpp"
#include "formats/flow123d/records/read/reading.hpp"
#include "model/values.hpp"
#include "ops/data/levels.hpp"
#include "ops/data/tensors.hpp"

#include <cmath>

namespace gwio::flow123d {
namespace {

class SoluteReader {
 public:
  explicit SoluteReader(DeckReading& reading)
      : reading_(reading),
        model_(reading.model),
        physics_(model_.physics),
        is_galerkin_(physics_.scheme == TransportScheme::discontinuous_galerkin),
        is_1_7_(reading.generation == Generation::con_1_7),
        reader_(reading, *reading.equations.transport,
                is_galerkin_ ? Subject::galerkin_transport : Subject::explicit_transport,
                reading.units_of(*reading.equations.solute),
                is_galerkin_ ? Timing::step_end : Timing::step_start, model_.species.size()) {}

  void read() {
    reader_.add_fields(keys::init_conc, Quantity::initial_concentration, Fill::always);
    reader_.add_fields(is_1_7_ ? keys::por_m : keys::porosity, Quantity::porosity, Fill::always);
    read_sources();
    if (is_galerkin_) read_dispersion();
    if (is_galerkin_ && reading_.is_yaml()) read_linear_sorption();
    if (is_1_7_) read_old_zones();
    const FieldKey* type = !is_galerkin_ || is_1_7_ ? nullptr
                           : reading_.is_yaml()     ? &keys::solute_type
                                                    : &keys::old_solute_type;
    read_transport_conditions(reading_, reader_, Process::mass,
                              {type, keys::bc_conc, keys::solute_flux, keys::solute_sigma});
  }

 private:
  // Changes the fields that were added from a position on, by the values of another quantity.
  template <class Change>
  void change_from(std::size_t first, Quantity other, Change change) {
    for (std::size_t f = first; f < model_.fields.size(); ++f)
      ops::combine(model_.fields[f], model_.find(other), 1, change);
  }

  // From 1.8 on, sources are per volume of rock.
  void read_sources() {
    reader_.add_fields(keys::sources_density,
                       is_1_7_ ? Quantity::concentration_source : Quantity::mass_source);
    reader_.add_fields(keys::sources_conc, Quantity::source_concentration);
    const std::size_t first = model_.fields.size();
    reader_.add_fields(keys::sources_sigma, Quantity::source_exchange_rate);
    if (!is_1_7_)
      change_from(first, Quantity::porosity,
                  [](double rate, double porosity) { return rate == 0 ? 0 : rate / porosity; });
    physics_.two_way_sources = reading_.is_yaml() || (is_galerkin_ && !is_1_7_);

    Node* file = reading_.equations.solute->find("sources_file");
    if (file == nullptr || !is_1_7_) return;
    if (reader_.has(keys::sources_density) || reader_.has(keys::sources_sigma) ||
        reader_.has(keys::sources_conc)) {
      return file->warn(
          "the records give the sources, so sources_file has no effect, as in Flow123d 1.7.0");
    }
    reading_.deck.trap(*file->source, file->at,
                       "Flow123d 1.7.0 never reads sources_file; give the sources in records");
    read_element_data(reading_.deck, *reading_.files.open(*hold(file, Part::solute_sources)),
                      section::substance_sources);
  }

  void read_dispersion() {
    const auto times_square = [](double value, double other) { return value * other * other; };
    std::size_t first = model_.fields.size();
    reader_.add_fields(keys::disp_l, Quantity::longitudinal_dispersivity);
    reader_.add_fields(keys::disp_t, Quantity::transverse_dispersivity);
    // 1.7 multiplies the flux by the porosity and the cross-section twice too often.
    if (is_1_7_) change_from(first, Quantity::porosity, times_square);
    if (is_1_7_) change_from(first, Quantity::cross_section, times_square);

    first = model_.fields.size();
    reader_.add_fields(keys::diff_m, Quantity::diffusion);
    for (std::size_t f = first; f < model_.fields.size(); ++f) make_isotropic(model_.fields[f]);
    // The tortuosity is built in.
    change_from(first, Quantity::porosity,
                [](double value, double porosity) { return value * std::cbrt(porosity); });
  }

  void make_isotropic(Field& diffusion) {
    for (std::size_t i = 0; i < diffusion.data.size() / 6; ++i) {
      Tensor tensor{};
      std::copy_n(&diffusion.data[6 * i], 6, tensor.begin());
      const bool is_plain = std::isnan(tensor[0]) || ops::is_isotropic(tensor);
      if (!is_plain)
        leave_unread(reading_.tree, *reading_.equations.transport, "the anisotropy of diff_m");
      diffusion.data[i] = is_plain ? tensor[0] : (tensor[0] + tensor[1] + tensor[2]) / 3;
    }
    diffusion.data.resize(diffusion.data.size() / 6);
    diffusion.components = 1;
  }

  void read_linear_sorption() {
    const bool in_moles = !reader_.has(keys::sorption_coefficient);
    std::optional<Field> density = reader_.field(keys::rock_density, Quantity::bulk_density);
    if (!density || (in_moles && !reader_.has(keys::sorption_mult))) return;
    physics_.sorption = true;
    physics_.isotherm = Isotherm::linear;
    ops::combine(*density, model_.find(Quantity::porosity), 1,
                 [](double rock, double porosity) { return (1 - porosity) * rock; });
    model_.fields.push_back(std::move(*density));
    const Node* solvent = reading_.equations.transport->find("solvent_density");
    const std::size_t first = model_.fields.size();
    reader_.add_fields(in_moles ? keys::sorption_mult : keys::sorption_coefficient,
                       Quantity::sorption_coefficient);
    for (std::size_t f = first; in_moles && f < model_.fields.size(); ++f) {
      const double factor =
          model_.species[f - first].molar_mass / (solvent != nullptr ? solvent->as_number() : 1);
      for (double& value : model_.fields[f].data) value *= factor;
    }
  }

  void read_old_zones() {
    if (physics_.sorption || physics_.dual_porosity)
      reader_.add_fields(keys::por_imm, Quantity::immobile_porosity, Fill::always);
    if (physics_.dual_porosity)
      reader_.add_fields(keys::alpha, Quantity::exchange_rate, Fill::always);
    if (!physics_.sorption) return;
    reader_.add_fields(keys::phi, Quantity::sorption_fraction, Fill::always);
    reader_.add_fields(keys::sorp_type, Quantity::sorption_isotherm, Fill::always);
    reader_.add_fields(keys::sorp_coef0, Quantity::sorption_coefficient, Fill::always);
    reader_.add_fields(keys::sorp_coef1, Quantity::sorption_parameter, Fill::always);
  }

  DeckReading& reading_;
  Model& model_;
  Physics& physics_;
  bool is_galerkin_;
  bool is_1_7_;
  KeyReader reader_;
};

}  // namespace

void read_solutes(DeckReading& reading) { SoluteReader(reading).read(); }

}  // namespace gwio::flow123d
