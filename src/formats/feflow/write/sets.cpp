#include "formats/feflow/write/sets.hpp"

#include "formats/feflow/schema/elements.hpp"
#include "formats/feflow/syntax/index_list.hpp"
#include "formats/feflow/write/draft.hpp"

#include <gwio/geometry.hpp>

namespace gwio::feflow {
namespace {

class SetSorter {
 public:
  explicit SetSorter(Draft& draft)
      : draft_(draft), mesh_(draft.model.mesh), header_(draft.header()) {
    digits_[Keyword::node_sets] = digit_count(header_.nodes);
    digits_[Keyword::element_sets] = digit_count(header_.elements);
  }

  void add(const Set& set) {
    draft_.job.carried(set);
    const std::string label = draft_.model.label(set);
    if (set.number && !set.name.empty()) {
      draft_.report(Effect::dropped, Topic::naming, "the numbers of sets",
                    "FEFLOW's sets have only names");
    }
    std::vector<Index> members = set.items.indices;
    Keyword keyword = Keyword::node_sets;
    if (set.items.on == Location::elements) {
      keyword = Keyword::element_sets;
      // Discrete features have groups of their own.
      std::erase_if(members, [&](Index e) { return e >= header_.elements; });
      if (members.empty() && set.items.size() > 0) return;
    } else if (set.items.on != Location::nodes && !number_sides(set.items, keyword, members)) {
      for (const Side side : set.items.sides) {
        const Corners corners =
            set.items.on == Location::edges ? edge_nodes(mesh_, side) : side_nodes(mesh_, side);
        members.insert(members.end(), corners.begin(), corners.end());
      }
      draft_.report(
          Effect::approximated, Topic::mesh, "set " + label,
          "it becomes a set of nodes, since FEFLOW's numbers for these sides are not known");
    }
    add(keyword, label, std::move(members));
  }

  void add(Keyword keyword, const std::string& name, std::vector<Index> members) {
    sort_unique(members);
    if (keyword > Keyword::element_sets && !members.empty()) {
      const unsigned as_read =
          draft_.layout.set_digits[static_cast<std::size_t>(*numbered_set_kind(keyword))];
      digits_[keyword] =
          std::max({digits_[keyword], as_read, digit_count(std::size_t{members.back()} + 1)});
    }
    (*lists_)[keyword].emplace_back(draft_.safe_name(name, "\"", "set"), std::move(members));
  }

  void finish() {
    for (const auto& statement : *lists_) {
      draft_.add(statement.first, [lists = lists_, keyword = statement.first,
                                   digits = digits_[statement.first]](text::Output& out) {
        out << '\n';
        for (const auto& list : lists->at(keyword)) {
          write_named_list(out, list.first, list.second, digits);
          out.drain_if_full();
        }
      });
    }
  }

 private:
  bool number_sides(const Selection& items, Keyword& keyword, std::vector<Index>& members) {
    if (header_.dimension != 3 || header_.layered()) return false;
    const bool edges = items.on == Location::edges;
    std::optional<Numbering>& numbering = edges ? edges_ : faces_;
    if (!numbering) numbering.emplace(mesh_, header_.elements, items.on);
    std::vector<Index> numbers;
    for (const Side side : items.sides) {
      const std::optional<Index> number = numbering->number(side);
      if (!number) return false;
      numbers.push_back(*number);
    }
    keyword = edges ? Keyword::edge_sets : Keyword::face_sets;
    digits_[keyword] = digit_count(numbering->size());
    members = std::move(numbers);
    return true;
  }

  using Lists = std::map<Keyword, std::vector<std::pair<std::string, std::vector<Index>>>>;

  Draft& draft_;
  const Mesh& mesh_;
  const Header& header_;
  std::shared_ptr<Lists> lists_ = std::make_shared<Lists>();
  std::map<Keyword, unsigned> digits_;
  std::optional<Numbering> faces_;
  std::optional<Numbering> edges_;
};

}  // namespace

void write_named_list(text::Buffer& out, std::string_view name, std::span<const Index> ascending,
                      unsigned digits) {
  const bool needs_quotes =
      name.empty() || text::is_digit(name.front()) || name.find(' ') != std::string_view::npos;
  const std::string_view quote = needs_quotes ? "\"" : "";
  out << "  " << quote << name << quote;
  // Two tabs take the list to its column. A longer name takes the place of its first numbers.
  constexpr std::size_t padded_length = 12;
  constexpr std::size_t list_column = 14;
  const std::size_t length = name.size() + 2 * quote.size();
  std::size_t taken = 0;
  if (length < list_column) {
    out.repeat(' ', padded_length - std::min(length, padded_length)) << '\t';
  } else {
    out.repeat(' ', std::max<std::size_t>((length - list_column) % (digits + 1), 1));
    taken = (length - list_column + digits) / (digits + 1);
  }
  ListWriter(out, digits, static_cast<unsigned>(taken)).add(ascending);
  out << '\n';
}

void draft_sets(Draft& draft) {
  SetSorter sorter(draft);
  for (const Set& set : draft.model.sets) sorter.add(set);
  for (const NumberedSet& set : draft.all.settings.numbered_sets)
    sorter.add(keyword_of(set.kind), set.name, set.members);
  sorter.finish();
}

}  // namespace gwio::feflow
