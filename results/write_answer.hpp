#pragma once

#include <cstddef>
#include <cstdint>

#include "query/answer.hpp"
#include "results/format.hpp"
#include "results/query_names.hpp"
#include "support/cores.hpp"
#include "support/memory_budget.hpp"
#include "support/output.hpp"

namespace pathfinder::results {

/// With two, a long answer goes to the output from a second thread, which has ended on return.
enum class Threads : std::uint8_t { kOne, kTwo };

/// Two if there is more than one core. Null stands for one, as in query::Options.
[[nodiscard]] inline Threads threads_for(const support::Cores* cores) noexcept {
  return cores != nullptr && cores->count() > 1 ? Threads::kTwo : Threads::kOne;
}

/// Pulls the whole of `answer` and writes it. Returns the number of rows.
///
/// Nothing is written before the first batch has come, so an early error leaves `output`
/// untouched. It flushes while the query is slow to give rows, but leaves the last flush to the
/// caller: a short, quick answer is still whole in the buffer on return.
///
/// Throws UsageError if the format does not fit, and whatever the answer or the output throws.
std::size_t write_answer(Answer& answer, Format format, support::Output& output,
                         support::MemoryBudget& budget, Threads threads = Threads::kTwo);

}  // namespace pathfinder::results
