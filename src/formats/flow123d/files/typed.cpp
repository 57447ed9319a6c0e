// The readers and writers of single data files that give and take their own types.

#include "formats/flow123d/files/materials.hpp"
#include "formats/flow123d/module.hpp"

#include <cmath>
#include <unordered_map>

namespace gwio::flow123d {
namespace {

template <class Part>
Part read_part(Format format, const std::filesystem::path& path, ReadOptions& options) {
  options.format = format;
  return std::move(table().read({path, options}).native.get<Part>());
}

template <class Part>
Report write_part(Format format, Part part, const std::filesystem::path& path,
                  WriteOptions& options) {
  Model model;
  model.native.get<Part>() = std::move(part);
  options.format = format;
  return table().write(model, path, options);
}

// A section that gives each material one number.
struct SingleColumn {
  const SectionKind* kind;
  std::optional<double> Material::*value;
  std::string Material::Texts::*text;
};

constexpr std::array single_columns{
    SingleColumn{&section::storativity, &Material::storativity, &Material::Texts::storativity},
    SingleColumn{&section::fraction, &Material::sorption_fraction,
                 &Material::Texts::sorption_fraction}};

bool take_sorption_row(Material& material, std::span<const double> row, std::string_view text) {
  constexpr double most_substances = 1e6;
  if (row.size() < 3 || !(row[0] >= 0 && row[0] < most_substances) || row[0] != std::floor(row[0]))
    return false;
  for (const Isotherm isotherm : {Isotherm::linear, Isotherm::freundlich, Isotherm::langmuir}) {
    const bool is_linear = isotherm == Isotherm::linear;
    if (row[1] != static_cast<double>(isotherm) || row.size() != (is_linear ? 3 : 4)) continue;
    material.sorption.push_back(
        {static_cast<Index>(row[0]), isotherm, row[2], is_linear ? 0 : row[3], std::string(text)});
    return true;
  }
  return false;
}

// False if the row gives the material no value. Of two rows for one value the later holds, as in
// Flow123d.
bool take_material_row(Material& material, const SectionKind* kind, std::span<const double> row,
                       std::string_view text) {
  if (row.empty()) return false;
  for (const SingleColumn& column : single_columns) {
    if (kind != column.kind || row.size() != 1) continue;
    material.*column.value = row[0];
    material.texts.*column.text = text;
    return true;
  }
  if (kind == &section::geometry && row.size() == 2 && row[0] == material.dimension) {
    material.cross_section = row[1];
    material.texts.cross_section = text;
    return true;
  }
  if (kind == &section::porosity) {
    material.porosity = row[0];
    material.immobile_porosity = row.size() > 1 ? std::optional(row[1]) : std::nullopt;
    material.exchange_rates.assign(row.begin() + (row.size() > 1 ? 2 : 1), row.end());
    material.texts.porosity = text;
    return true;
  }
  return kind == &section::sorption && take_sorption_row(material, row, text);
}

Material material_from(const Table& rows, std::size_t row) {
  const MaterialConductivity given{static_cast<int>(rows[row][0])};
  const std::span<const double> values = rows[row].subspan(1, given.count());
  Material material{
      rows.ids[row], given.dimension(), {values.begin(), values.end()}, given.type < 0};
  material.texts.conductivity = rows.text(row);
  return material;
}

class MaterialTables {
 public:
  explicit MaterialTables(const std::vector<Section>& rest) {
    file.sections.push_back({std::string(section::materials.name)});
    file.sections.insert(file.sections.end(), rest.begin(), rest.end());
  }

  void add(const Material& material) {
    const auto refuse = [&](const char* fault) {
      throw ModelError(text::concat("material ", material.id, fault));
    };
    const std::size_t count = material.conductivity.size();
    const unsigned spanned = material.dimension;
    if (spanned < 1 || spanned > 3 ||
        (count != 1 && count != spanned && count != spanned * (spanned + 1) / 2)) {
      refuse(" has a conductivity that does not fit its dimension");
    }
    std::vector<double> row{(material.is_inverse ? -1.0 : 1.0) *
                            static_cast<double>(10 * spanned + count)};
    row.insert(row.end(), material.conductivity.begin(), material.conductivity.end());
    rows_of(section::materials).add(material.id, row, material.texts.conductivity);
    for (const SingleColumn& column : single_columns) {
      if (const std::optional<double>& value = material.*column.value) {
        rows_of(*column.kind).add(material.id, std::array{*value}, material.texts.*column.text);
      }
    }
    if (material.cross_section) {
      rows_of(section::geometry)
          .add(material.id,
               std::array<double, 2>{static_cast<double>(spanned), *material.cross_section},
               material.texts.cross_section);
    }
    if ((material.immobile_porosity && !material.porosity) ||
        (!material.exchange_rates.empty() && !material.immobile_porosity)) {
      refuse(" lacks a porosity that comes before another of its values");
    }
    if (material.porosity) {
      row = {*material.porosity};
      if (material.immobile_porosity) row.push_back(*material.immobile_porosity);
      row.insert(row.end(), material.exchange_rates.begin(), material.exchange_rates.end());
      rows_of(section::porosity).add(material.id, row, material.texts.porosity);
    }
    for (const Material::Sorption& one : material.sorption) {
      if (one.isotherm < Isotherm::linear || one.isotherm > Isotherm::langmuir)
        refuse(" has an isotherm that Flow123d lacks");
      row = {static_cast<double>(one.substance), static_cast<double>(one.isotherm),
             one.coefficient};
      if (one.isotherm != Isotherm::linear) row.push_back(one.parameter);
      rows_of(section::sorption).add(material.id, row, one.text);
    }
  }

  TableFile file;

 private:
  Table& rows_of(const SectionKind& kind) {
    for (Section& known : file.sections) {
      if (known.name == kind.name) return known.rows;
    }
    return file.sections.emplace_back(Section{std::string(kind.name)}).rows;
  }
};

}  // namespace

NeighbourFile read_ngh(const std::filesystem::path& path, ReadOptions options) {
  return read_part<NeighbourFile>(Format::ngh, path, options);
}

BoundaryFile read_bcd(const std::filesystem::path& path, ReadOptions options) {
  return read_part<BoundaryFile>(Format::bcd, path, options);
}

MaterialFile read_mtr(const std::filesystem::path& path, ReadOptions options) {
  const auto tables = read_part<TableFile>(Format::mtr, path, options);
  const Section* listed = tables.find(section::materials.name);
  MaterialFile file;
  std::unordered_map<Id, std::size_t> by_id;
  for (std::size_t row = 0; row < listed->rows.size(); ++row) {
    by_id.try_emplace(listed->rows.ids[row], row);
    file.materials.push_back(material_from(listed->rows, row));
  }
  for (const Section& given : tables.sections) {
    if (&given == listed) continue;
    // Flow123d reads only the first section of a name.
    const SectionKind* kind =
        tables.find(given.name) == &given ? find_section_kind(given.name) : nullptr;
    Section rest{given.name, given.remark, {}, given.lines};
    for (std::size_t row = 0; row < given.rows.size(); ++row) {
      const auto known = by_id.find(given.rows.ids[row]);
      if (known != by_id.end() && take_material_row(file.materials[known->second], kind,
                                                    given.rows[row], given.rows.text(row)))
        continue;
      rest.rows.add(given.rows.ids[row], given.rows[row], given.rows.text(row));
    }
    if (rest.rows.size() > 0 || given.rows.size() == 0 || !rest.remark.empty())
      file.rest.push_back(std::move(rest));
  }
  return file;
}

Report write_ngh(const NeighbourFile& file, const std::filesystem::path& path,
                 WriteOptions options) {
  return write_part(Format::ngh, file, path, options);
}

Report write_bcd(const BoundaryFile& file, const std::filesystem::path& path,
                 WriteOptions options) {
  return write_part(Format::bcd, file, path, options);
}

Report write_mtr(const MaterialFile& file, const std::filesystem::path& path,
                 WriteOptions options) {
  MaterialTables tables(file.rest);
  for (const Material& material : file.materials) tables.add(material);
  return write_part(Format::mtr, std::move(tables.file), path, options);
}

}  // namespace gwio::flow123d
