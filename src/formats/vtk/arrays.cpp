#include "formats/vtk/arrays.hpp"

#include "text/parallel.hpp"
#include "text/strings.hpp"

#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace gwio::vtk {
namespace {

// A header of sizes, then blocks that are each compressed alone.
std::string pack(std::string_view bytes, unsigned threads) {
  constexpr std::size_t block_size = 1 << 18;
  std::vector<std::string> blocks((bytes.size() + block_size - 1) / block_size);
  text::parallel_for(threads, blocks.size(), 1, [&](std::size_t index, std::size_t) {
    const std::string_view plain = bytes.substr(index * block_size, block_size);
    uLongf size = compressBound(static_cast<uLong>(plain.size()));
    blocks[index].resize(size);
    if (compress2(reinterpret_cast<Bytef*>(blocks[index].data()), &size,
                  reinterpret_cast<const Bytef*>(plain.data()), static_cast<uLong>(plain.size()),
                  Z_BEST_SPEED) != Z_OK) {
      throw std::bad_alloc();
    }
    blocks[index].resize(size);
  });
  text::Buffer packed;
  packed.raw<std::uint64_t>(blocks.size()).raw<std::uint64_t>(block_size);
  packed.raw<std::uint64_t>(bytes.size() % block_size);
  for (const std::string& block : blocks) packed.raw<std::uint64_t>(block.size());
  for (const std::string& block : blocks) packed << block;
  return std::string(packed.view());
}

// ParaView colours by the active scalar at once, and offers the active vector for glyphs.
void name_active_array(text::Output& out, const std::vector<Array*>& arrays, Section section,
                       std::string_view attribute, unsigned components) {
  const Array* best = nullptr;
  for (const Array* array : arrays) {
    if (array->section == section && array->components == components &&
        array->interest > (best == nullptr ? 0 : best->interest)) {
      best = array;
    }
  }
  if (best != nullptr) out << ' ' << attribute << "=\"" << text::escape_xml(best->name) << '"';
}

}  // namespace

std::string_view Array::bytes() const {
  return std::visit(
      [](auto values) {
        return std::string_view(reinterpret_cast<const char*>(values.data()), values.size_bytes());
      },
      values_);
}

NumberType Array::number_type() const {
  return std::visit(
      []<class T>(std::span<const T> /*values*/) {
        return NumberType{sizeof(T), std::is_floating_point_v<T>, std::is_signed_v<T>};
      },
      values_);
}

std::uint64_t Array::appended_size(Encoding encoding, unsigned threads) {
  if (encoding != Encoding::compressed) return sizeof(std::uint64_t) + bytes().size();
  if (packed_.empty()) packed_ = pack(bytes(), threads);
  return packed_.size();
}

void Array::write_element(text::Output& out, Encoding encoding, std::uint64_t offset) const {
  constexpr std::array type_names{"Float64", "UInt32", "Int64", "UInt16", "UInt8"};
  const std::size_t tuples = std::visit([](auto all) { return all.size(); }, values_) / components;
  out << "<DataArray type=\"" << type_names.at(values_.index()) << "\" Name=\""
      << text::escape_xml(name) << '"';
  for (const auto& [key, value] : marks) out << ' ' << key << "=\"" << value << '"';
  if (components != 1) out << " NumberOfComponents=\"" << components << '"';
  if (section == Section::field_data) out << " NumberOfTuples=\"" << tuples << '"';
  if (encoding == Encoding::text) {
    out << " format=\"ascii\">\n";
    const std::size_t width = components;
    std::visit(
        [&](auto values) {
          out.rows(tuples, [&](text::Buffer& row, std::size_t tuple) {
            for (std::size_t c = 0; c < width; ++c) {
              row << values[tuple * width + c] << (c + 1 < width ? ' ' : '\n');
            }
          });
        },
        values_);
  } else {
    out << R"( format="appended" offset=")" << offset << "\">";
  }
  if (!unit.empty()) {
    out << R"(<InformationKey name="UNITS_LABEL" location="vtkDataArray">)"
        << text::escape_xml(unit) << "</InformationKey>";
  }
  out << "</DataArray>\n";
}

void Array::write_appended(text::Output& out, Encoding encoding) const {
  if (encoding != Encoding::compressed) out.raw<std::uint64_t>(bytes().size());
  out.bulk(encoding == Encoding::compressed ? packed_ : bytes());
}

void write_grid(text::Output& out, const Mesh& mesh, const std::vector<Array*>& arrays,
                Encoding encoding, unsigned threads) {
  out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\""
      << (std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian")
      << R"(" header_type="UInt64")"
      << (encoding == Encoding::compressed ? " compressor=\"vtkZLibDataCompressor\"" : "")
      << ">\n<UnstructuredGrid>\n";
  // The data are stored in the reverse of the XML's order. meshio changes each offset as it goes
  // and looks for the next from the top, so in the same order it can find one that it has changed.
  std::uint64_t offset = 0;
  for (Array* array : arrays) offset += array->appended_size(encoding, threads);
  std::vector<const Array*> in_order;
  const auto write_section = [&](Section section, std::string_view tag) {
    out << '<' << tag;
    name_active_array(out, arrays, section, "Scalars", 1);
    name_active_array(out, arrays, section, "Vectors", 3);
    out << ">\n";
    for (Array* array : arrays) {
      if (array->section != section) continue;
      offset -= array->appended_size(encoding, threads);
      array->write_element(out, encoding, offset);
      in_order.push_back(array);
    }
    out << "</" << tag << ">\n";
  };
  write_section(Section::field_data, "FieldData");
  out << "<Piece NumberOfPoints=\"" << mesh.nodes.size() << "\" NumberOfCells=\""
      << mesh.element_count() << "\">\n";
  write_section(Section::point_data, "PointData");
  write_section(Section::cell_data, "CellData");
  write_section(Section::points, "Points");
  write_section(Section::cells, "Cells");
  out << "</Piece>\n</UnstructuredGrid>\n";
  if (encoding != Encoding::text) {
    out << "<AppendedData encoding=\"raw\">\n_";
    std::reverse(in_order.begin(), in_order.end());
    for (const Array* array : in_order) array->write_appended(out, encoding);
    out << "\n</AppendedData>\n";
  }
  out << "</VTKFile>\n";
}

}  // namespace gwio::vtk
