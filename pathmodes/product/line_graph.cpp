#include "pathmodes/product/line_graph.hpp"

#include <cstddef>
#include <memory_resource>
#include <numeric>

namespace pathfinder::pathmodes {

LineGraph::LineGraph(Product& product, Quota quota, bool may_dominate, SearchContext& context)
    : product_(product),
      succession_(*product.succession()),
      // Under a quota of lengths, a step takes every walk of a level, until its end is full.
      most_takes_(quota.counts_paths() ? quota.k : kUnbounded),
      uses_dominance_(may_dominate && quota.is_one_path() && succession_.has_dominance() &&
                      context.tuning.shortcuts),
      context_(context),
      vertices_(&context.budget),
      vertex_of_(&context.budget),
      best_(context),
      replaced_(&context.budget),
      spent_(&context.budget) {
  if (uses_dominance_) ++context.counters.dominance_searches;
}

void LineGraph::open(NodeId node, Memory memory) {
  vertices_.clear();
  best_.clear();
  // To clear a table takes as long as it is wide, and the next search may be a small one.
  if (!vertex_of_.empty()) decltype(vertex_of_)(&context_.budget).swap(vertex_of_);
  if (!replaced_.empty()) decltype(replaced_)(&context_.budget).swap(replaced_);
  if (!spent_.empty()) decltype(spent_)(&context_.budget).swap(spent_);
  add_vertex({node, memory});
}

NodeId LineGraph::add_vertex(Vertex vertex) {
  if (!uses_dominance_) {
    const auto [entry, is_new] =
        vertex_of_.try_emplace({vertex.node, vertex.memory}, vertices_.size());
    if (!is_new) return entry->second;
  }
  vertices_.push_back(vertex);
  return vertices_.size() - 1;
}

LineGraph::SpentSteps* LineGraph::spent_steps(const Run& run, std::size_t size) {
  if (size <= context_.tuning.short_run || !context_.tuning.shortcuts) return nullptr;
  const StepKey key{reinterpret_cast<std::uintptr_t>(run.records.first), run.next};
  const auto [entry, is_new] = spent_.try_emplace(key, size, &context_.budget);
  if (is_new) context_.spend(size);
  return &entry->second;
}

LineGraph::SpentSteps::SpentSteps(std::size_t size, std::pmr::memory_resource* memory)
    : next_(size + 1, memory), takes_(size, memory) {
  std::iota(next_.begin(), next_.end(), 0);
}

}  // namespace pathfinder::pathmodes
