#include "gql/translate/search/trials.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "query/algebra/scope.hpp"

namespace pathfinder::gql::translate::search {

Trials::Trials(const Outline& outline, const Scope& scope)
    : outline_(outline), scope_(scope), slots_(outline.slots.size()) {
  std::iota(slots_.begin(), slots_.end(), 0);
}

Variable Trials::stand_in(std::size_t slot) {
  while (stand_ins_.size() <= slot) stand_ins_.push_back(scope_.statement().hidden("slot"));
  return stand_ins_[slot];
}

Reader Trials::reader(std::size_t anchor, bool has_previous) {
  const auto value = [this, anchor](std::size_t slot) {
    const std::optional<Variable> end = outline_.end_in(slot);
    return outline_.typed(variable(end ? *end : stand_in(slot)), slot, anchor);
  };
  return outline_.reader(scope_, slots_, value, has_previous ? value : Reader::Values());
}

std::vector<std::size_t> Trials::slots_in(const algebra::Expression& trial) const {
  const query::VariableSet read = mentioned(trial);
  std::vector<std::size_t> slots;
  for (std::size_t slot = 0; slot < std::min(stand_ins_.size(), slots_.size()); ++slot) {
    if (read.contains(stand_ins_[slot])) slots.push_back(slot);
  }
  return slots;
}

bool Trials::reads_search(const algebra::Expression& trial) const {
  return mentioned(trial).meets(query::VariableSet(stand_ins_));
}

PlacedClause Trials::placed(const Clause& clause, std::vector<std::size_t> slots) const {
  for (const std::size_t slot : slots_) {
    if (outline_.end_in(slot)) slots.push_back(slot);
  }
  return {clause, std::move(slots)};
}

}  // namespace pathfinder::gql::translate::search
