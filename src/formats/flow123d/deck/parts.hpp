#pragma once

// What a deck's data files hold besides what the Model takes from them.

#include "model/id_index.hpp"
#include "text/buffer.hpp"

#include <gwio/check.hpp>
#include <gwio/flow123d.hpp>
#include <gwio/model.hpp>

namespace gwio::flow123d {

/// The words, with one blank between them.
std::string squeezed(std::string_view words);

/// Materials without elements, placeholders, text and columns that are switched off.
/// A number that the Model holds is NaN here, and a row with nothing else is left out.
struct MaterialLeftovers : NativePart {
  std::vector<Section> sections{};

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
};

struct RowLeftovers : NativePart {
  /// Ids, places, text and the tags after the first. Other transport files may use the ids.
  std::vector<BoundaryCondition> conditions{};
  /// What follows the values in force, by element id or condition id.
  std::vector<Section> surplus{};

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
};

/// What the real program would refuse or miscompute in the deck as it was read.
struct DeckTraps : NativePart {
  std::vector<Finding> findings{};

  std::unique_ptr<NativePart> clone() const override { return std::make_unique<DeckTraps>(*this); }
  void list(PropertySink& /*sink*/) const override {}
  void report_dropped(Report& /*report*/) const override {}
  void check(std::vector<Finding>& all) const override {
    all.insert(all.end(), findings.begin(), findings.end());
  }
};

/// What a model keeps of the ends of one section's rows.
class RowEnds {
 public:
  RowEnds(const Model& model, std::string_view section);

  bool has(Id id) const { return by_id_.find(id) != no_index; }
  /// Ends the row, with what is kept of it if there is any.
  void write(text::Buffer& line, Id id) const;

 private:
  const Table* rows_ = nullptr;
  IdIndex by_id_;
};

}  // namespace gwio::flow123d
