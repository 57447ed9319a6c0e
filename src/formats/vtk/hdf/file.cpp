// Superblock 0, object headers of version 1, and the B-tree of version 1 for chunks: none of these
// has a checksum.

#include "formats/vtk/hdf/file.hpp"

#include <algorithm>
#include <limits>

namespace gwio::vtk::hdf {
namespace {

constexpr Address nowhere = std::numeric_limits<Address>::max();

enum class Message : std::uint16_t {
  dataspace = 1,
  link_info = 2,
  datatype = 3,
  fill_value = 5,
  link = 6,
  layout = 8,
  group_info = 10,
  attribute = 12
};

// Little-endian numbers of given widths, and text.
class Bytes {
 public:
  Bytes& add(std::uint64_t value, unsigned width) {
    for (unsigned k = 0; k < width; ++k) text += static_cast<char>(value >> (8 * k) & 0xFFU);
    return *this;
  }
  Bytes& add(std::initializer_list<unsigned> octets) {
    for (const unsigned octet : octets) add(octet, 1);
    return *this;
  }
  Bytes& add(std::string_view more) {
    text += more;
    return *this;
  }
  Bytes& pad() {
    text.resize((text.size() + 7) / 8 * 8);
    return *this;
  }

  std::string text;
};

std::string superblock(Address root, Address end) {
  Bytes block;
  // The versions, the sizes of an address and a length, and the two usual orders of a group's tree.
  block.add("\x89HDF\r\n\x1a\n").add({0, 0, 0, 0, 0, 8, 8, 0}).add(4, 2).add(16, 2).add(0, 4);
  block.add(0, 8).add(nowhere, 8).add(end, 8).add(nowhere, 8);
  return block.add(0, 8).add(root, 8).add(0, 8).add(0, 8).add(0, 8).text;
}

std::string datatype(NumberType type) {
  Bytes bytes;
  if (type.is_real)
    return bytes.add({0x11, 0x20, 63, 0})
        .add(8, 4)
        .add(0, 2)
        .add(64, 2)
        .add({52, 11, 0, 52})
        .add(1023, 4)
        .text;
  return bytes.add({0x10, type.is_signed ? 8U : 0U, 0, 0})
      .add(type.size, 4)
      .add(0, 2)
      .add(8 * type.size, 2)
      .text;
}

std::string dataspace(const std::vector<std::uint64_t>& sizes) {
  Bytes bytes;
  bytes.add(1, 1).add(sizes.size(), 1).add(0, 6);
  for (const std::uint64_t size : sizes) bytes.add(size, 8);
  return bytes.text;
}

std::string attribute_message(const Attribute& attribute) {
  const std::size_t count = attribute.numbers.size();
  const std::string type = count > 0
                               ? datatype({sizeof(Id), false, true})
                               : Bytes().add({0x13, 1, 0, 0}).add(attribute.text.size(), 4).text;
  const std::string space =
      dataspace(count > 1 ? std::vector<std::uint64_t>{count} : std::vector<std::uint64_t>());
  Bytes bytes;
  bytes.add(1, 2).add(attribute.name.size() + 1, 2).add(type.size(), 2).add(space.size(), 2);
  bytes.add(attribute.name).add(0, 1).pad().add(type).pad().add(space).pad().add(attribute.text);
  for (const Id number : attribute.numbers) bytes.add(static_cast<std::uint64_t>(number), 8);
  return bytes.text;
}

std::string object_header(std::vector<std::pair<Message, std::string>> messages,
                          const std::vector<Attribute>& attributes) {
  for (const Attribute& attribute : attributes)
    messages.emplace_back(Message::attribute, attribute_message(attribute));
  constexpr std::size_t most = std::numeric_limits<std::uint16_t>::max() - 8;
  Bytes body;
  for (const auto& [kind, data] : messages) {
    if (data.size() > most || messages.size() > most)
      throw UnsupportedError(
          "the model has too many arrays, or too long a name, for a .vtkhdf file", "write a .pvd");
    body.add(static_cast<std::uint16_t>(kind), 2)
        .add((data.size() + 7) / 8 * 8, 2)
        .add(0, 4)
        .add(data)
        .pad();
  }
  return Bytes()
      .add(1, 2)
      .add(messages.size(), 2)
      .add(1, 4)
      .add(body.text.size(), 4)
      .pad()
      .add(body.text)
      .text;
}

}  // namespace

File::File(text::Output& out) : out_(out) { add_bytes(superblock(nowhere, nowhere)); }

Address File::add_bytes(std::string_view bytes) {
  const Address start = end_;
  out_.bulk(bytes);
  end_ += bytes.size();
  return start;
}

Address File::add_index(const Table& table, std::uint64_t block_bytes) {
  // A reader takes each node at its full size, however few entries it has.
  constexpr std::size_t order = 64;
  const auto key = [&](Bytes& node, std::uint64_t block) {
    node.add(block_bytes, 4).add(0, 4).add(block * table.block_rows, 8).add(0, 8);
    if (table.columns > 1) node.add(0, 8);
  };
  std::vector<Address> children = table.blocks;
  for (std::uint64_t level = 0, reach = 1; level == 0 || children.size() > 1;
       ++level, reach *= order) {
    std::vector<Address> nodes;
    for (std::size_t first = 0; first < children.size(); first += order) {
      const std::size_t count = std::min(order, children.size() - first);
      Bytes node;
      node.add("TREE").add(1, 1).add(level, 1).add(count, 2).add(nowhere, 8).add(nowhere, 8);
      for (std::size_t i = 0; i <= order; ++i) {
        key(node,
            std::min<std::uint64_t>((first + std::min(i, count)) * reach, table.blocks.size()));
        if (i < order) node.add(i < count ? children[first + i] : nowhere, 8);
      }
      nodes.push_back(add_bytes(node.text));
    }
    children = std::move(nodes);
  }
  return children[0];
}

Address File::add_table(const Table& table) {
  const std::uint64_t block_bytes = table.block_rows * table.columns * table.type.size;
  std::vector<std::uint64_t> sizes{table.block_rows * table.blocks.size()};
  if (table.columns > 1) sizes.push_back(table.columns);
  Bytes layout;
  if (table.blocks.size() == 1 || block_bytes == 0) {
    layout.add({3, 1}).add(block_bytes > 0 ? table.blocks[0] : nowhere, 8).add(block_bytes, 8);
  } else if (block_bytes > std::numeric_limits<std::uint32_t>::max()) {
    throw UnsupportedError(
        "one step of an array has more than 4 GB, which a .vtkhdf file cannot hold",
        "write a .pvd");
  } else {
    layout.add({3, 2})
        .add(sizes.size() + 1, 1)
        .add(add_index(table, block_bytes), 8)
        .add(table.block_rows, 4);
    if (table.columns > 1) layout.add(table.columns, 4);
    layout.add(table.type.size, 4);
  }
  return add_bytes(object_header({{Message::dataspace, dataspace(sizes)},
                                  {Message::datatype, datatype(table.type)},
                                  {Message::fill_value, Bytes().add({2, 2, 2, 0}).text},
                                  {Message::layout, layout.text}},
                                 table.attributes));
}

Address File::add_group(const std::vector<Member>& members,
                        const std::vector<Attribute>& attributes) {
  std::vector<std::pair<Message, std::string>> messages{
      {Message::link_info, Bytes().add(0, 2).add(nowhere, 8).add(nowhere, 8).text},
      {Message::group_info, Bytes().add(0, 2).text}};
  // A name is UTF-8, with its length in two bytes.
  for (const Member& member : members)
    messages.emplace_back(Message::link, Bytes()
                                             .add({1, 0x11, 1})
                                             .add(member.name.size(), 2)
                                             .add(member.name)
                                             .add(member.object, 8)
                                             .text);
  return add_bytes(object_header(std::move(messages), attributes));
}

void File::finish(Address root) { out_.replace_start(superblock(root, end_)); }

}  // namespace gwio::vtk::hdf
