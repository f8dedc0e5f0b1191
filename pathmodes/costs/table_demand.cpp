#include "pathmodes/costs/table_demand.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::pathmodes {
namespace {

std::uint64_t estimate_arcs(const Positions& positions, Graph& graph) {
  std::uint64_t arcs = 0;
  for (Position position = 1; position < positions.size(); ++position) {
    const EdgeTest& test = positions.test(position);
    if (test.negated) {
      arcs += graph.relation(std::nullopt, test.inverse).size().edges;
      continue;
    }
    for (const Label label : test.labels) arcs += graph.relation(label, test.inverse).size().edges;
  }
  return arcs;
}

}  // namespace

TableDemand::~TableDemand() {
  if (table_ == nullptr && arcs_) spend(1);
}

// Searches that see only a speck of the graph do not count. One of them would take thousands of
// times as long as usual, and the others would gain little.
std::uint64_t TableDemand::spend(std::uint64_t times) noexcept {
  constexpr std::uint64_t kSpeck = 1024;
  const std::uint64_t work = (context_.work() - std::exchange(counted_, context_.work())) * times;
  return keeper_.spend(work >= *arcs_ / kSpeck ? work : 0);
}

std::uint64_t TableDemand::price() const noexcept {
  const Tuning& tuning = context_.tuning;
  return std::max(tuning.least_work_before_table, arcs_.value_or(0) / tuning.tabled_arcs_per_work);
}

SharedTable* TableDemand::table(std::uint64_t times) {
  if (table_ != nullptr) return table_;
  SharedTable* found = keeper_.find();
  if (found == nullptr) {
    if (!arcs_) arcs_ = estimate_arcs(positions_, context_.graph);
    if (spend(times) >= price()) found = keeper_.build(*arcs_);
  }
  constexpr std::size_t kBytesToSearchVertex = 256;
  if (found != nullptr &&
      found->table().size() <= context_.budget.available() / kBytesToSearchVertex) {
    table_ = found;
  }
  return table_;
}

}  // namespace pathfinder::pathmodes
