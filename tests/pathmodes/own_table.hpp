#pragma once

#include <memory>
#include <utility>

#include "pathmodes/path_finder.hpp"

namespace pathfinder::pathmodes {

/// Keeps the table of a request for as long as it lives.
class OwnTable final : public TableKeeper {
 public:
  OwnTable(Request request, SearchContext& context)
      : request_(std::move(request)), context_(context) {}

  SharedTable* find() override { return table_.get(); }
  std::uint64_t spend(std::uint64_t work) noexcept override { return work_ += work; }
  SharedTable* build(std::uint64_t expected_arcs) override {
    constexpr std::uint64_t kRoomForManyStates = 4096;
    table_ = PathFinder(request_, context_)
                 .tabulate(expected_arcs + kRoomForManyStates, context_.budget);
    return find();
  }

 private:
  Request request_;
  SearchContext& context_;
  std::uint64_t work_ = 0;
  std::unique_ptr<SharedTable> table_;
};

}  // namespace pathfinder::pathmodes
