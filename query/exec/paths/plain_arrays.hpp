#pragma once

#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/graph.hpp"
#include "rdf_store/plain_rows.hpp"

namespace pathfinder::query::exec {

/// The store's plain adjacency arrays, as a path search reads them.
class PlainArrays final : public pathmodes::RowArrays {
 public:
  /// What `rows` points to outlives this.
  PlainArrays(const rdf_store::PlainRows& rows, std::pmr::memory_resource& memory);
  PlainArrays(const PlainArrays&) = delete;
  PlainArrays& operator=(const PlainArrays&) = delete;

  void find(std::span<const pathmodes::NodeId> nodes, std::span<Range> out) const noexcept override;

 private:
  rdf_store::RowNumbers numbers_;
  std::span<const std::uint32_t> starts_;
  std::pmr::vector<pathmodes::NodeId> changed_;
};

}  // namespace pathfinder::query::exec
