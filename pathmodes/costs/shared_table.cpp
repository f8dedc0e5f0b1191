#include "pathmodes/costs/shared_table.hpp"

#include <utility>

namespace pathfinder::pathmodes {
namespace {

constexpr std::size_t kMostIdle = 64;

}  // namespace

SharedTable::SharedTable(Product& forward, std::uint64_t expected_arcs, SearchContext& context,
                         support::MemoryBudget& memory)
    : memory_(support::MemoryBudget::kUnlimited, &memory),
      table_(forward, expected_arcs, context, memory_) {
  idle_.reserve(kMostIdle);
}

SharedTable::~SharedTable() {
  for (const std::unique_ptr<BucketSearch>& search : idle_) memory_.release(search->bytes());
}

SharedTable::Loan::Loan(SharedTable& lender, support::MemoryBudget& budget)
    : lender_(lender), charge_(budget, lender.table_.size() * BucketSearch::kBytesPerVertex) {
  if (const std::lock_guard lock(lender.mutex_); !lender.idle_.empty()) {
    search_ = std::move(lender.idle_.back());
    lender.idle_.pop_back();
    lender.memory_.release(search_->bytes());
  }
  // One that an earlier search has left too large for this budget is of no use.
  if (!search_ || search_->bytes() > budget.available())
    search_ = std::make_unique<BucketSearch>(lender.table_);
}

SharedTable::Loan::~Loan() {
  const std::lock_guard lock(lender_.mutex_);
  if (lender_.idle_.size() < kMostIdle && lender_.memory_.try_charge(search_->bytes()))
    lender_.idle_.push_back(std::move(search_));
}

}  // namespace pathfinder::pathmodes
