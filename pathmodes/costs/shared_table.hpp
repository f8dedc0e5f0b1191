#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "pathmodes/costs/bucket_search.hpp"

namespace pathfinder::pathmodes {

/// A CostTable, and the searches on it that are not in use. A search has arrays as large as the
/// table's, which take longer to make than most searches do to run. Thread-safe.
class SharedTable {
 public:
  /// A search for one thread. While it is lent, its memory is charged to that thread's budget.
  class Loan {
   public:
    /// Both arguments outlive this. Throws LimitError if the search does not fit the budget.
    Loan(SharedTable& lender, support::MemoryBudget& budget);
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan();

    BucketSearch& operator*() const noexcept { return *search_; }
    BucketSearch* operator->() const noexcept { return search_.get(); }

    /// As BucketSearch::grow, and charges what that allocates.
    void grow(SearchContext& context, BucketSearch::Meeting* meeting = nullptr) {
      search_->grow(context, meeting);
      if (search_->bytes() != charge_.size()) charge_.resize(search_->bytes());
    }

   private:
    SharedTable& lender_;
    support::Reservation charge_;
    std::unique_ptr<BucketSearch> search_;
  };

  /// As the constructor of CostTable.
  SharedTable(Product& forward, std::uint64_t expected_arcs, SearchContext& context,
              support::MemoryBudget& memory);
  ~SharedTable();

  /// It must not change once a search has been lent.
  CostTable& table() noexcept { return table_; }
  [[nodiscard]] std::size_t bytes() const noexcept { return memory_.used(); }

 private:
  support::MemoryBudget memory_;
  CostTable table_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<BucketSearch>> idle_;
};

/// Keeps the table of one expression and its rules from search to search, for as long as the graph
/// and the costs stay the same. For one thread, though several may keep the same table.
class TableKeeper {
 public:
  virtual ~TableKeeper() = default;

  /// Null if none has been built. Lives as long as the keeper.
  virtual SharedTable* find() = 0;
  /// Adds to the work that searches have done for want of the table, and returns the sum.
  virtual std::uint64_t spend(std::uint64_t work) noexcept = 0;
  /// Null if that fails, as it does if the rules throw for any step. Then searches go on without a
  /// table, and meet the error only if they come to that step.
  virtual SharedTable* build(std::uint64_t expected_arcs) = 0;
};

}  // namespace pathfinder::pathmodes
