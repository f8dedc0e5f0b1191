#include <algorithm>
#include <future>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "query/exec/flat_map.hpp"
#include "query/exec/joins/join_table.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/values/saved_rows.hpp"
#include "rdf_store/term_identity.hpp"

namespace pathfinder::query::exec {
namespace {

class Table final : public FlatMap {
 public:
  Table(Wiring& wiring, const plan::Table& step)
      : FlatMap(wiring),
        unread_(step.values),
        table_(context(), VariableSet(step.values->variables), step.keys) {}

 private:
  void begin(Row row) override {
    if (unread_ != nullptr) read(*std::exchange(unread_, nullptr));
    table_.search(Batch(row));
  }

  Progress expand(Row /*row*/, BatchBuffer& out) override {
    return table_.join(out) ? Progress::kRowDone : Progress::kPaused;
  }

  void read(const algebra::Values& values) {
    if (values.saved) return restore(*values.saved, values.variables);
    const std::pmr::vector<TermId> ids = intern(values.cells);
    Solution row(context().width());
    auto cell = ids.begin();
    for (std::size_t i = 0; i < values.row_count; ++i) {
      context().cancellation.check();
      for (const Variable variable : values.variables) row[variable] = *cell++;
      table_.add(Batch(row.row()));
    }
  }

  /// The store finds many IRIs quickest in the order of their hashes.
  std::pmr::vector<TermId> intern(std::span<const std::string> cells) {
    std::pmr::vector<TermId> ids(cells.size(), kNoTerm, &context().budget);
    using Hashed = std::pair<std::uint64_t, std::size_t>;  // with the index of the cell
    std::pmr::vector<Hashed> iris(&context().budget);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      context().cancellation.check();
      if (cells[i].starts_with('<')) {
        iris.emplace_back(rdf_store::term_hash(cells[i]), i);
      } else if (!cells[i].empty()) {
        ids[i] = context().terms.intern(cells[i]);
      }
    }
    std::sort(iris.begin(), iris.end());
    const auto look_up = [&](std::span<const Hashed> some, QueryTerms& terms) {
      for (const Hashed& iri : some) {
        context().cancellation.check();
        ids[iri.second] = terms.intern(cells[iri.second]);
      }
    };
    std::span<const Hashed> rest = iris;
    std::vector<std::future<void>> helpers;
    for (std::vector<support::Cores::Lease> cores = lease_cores(iris.size()); !cores.empty();
         cores.pop_back()) {
      const std::span<const Hashed> share = rest.first(rest.size() / (cores.size() + 1));
      rest = rest.subspan(share.size());
      helpers.push_back(std::async([&look_up, share, terms = context().terms.sibling(),
                                    core = std::move(cores.back())] { look_up(share, *terms); }));
    }
    look_up(rest, context().terms);
    for (std::future<void>& helper : helpers) helper.get();
    return ids;
  }

  std::vector<support::Cores::Lease> lease_cores(std::size_t look_ups) {
    const Options& options = context().shared.options;
    const std::size_t per_thread = options.as_if_large ? 2 : 1000;
    std::vector<support::Cores::Lease> cores;
    while (options.cores && cores.size() + 1 < look_ups / per_thread) {
      std::optional<support::Cores::Lease> core = options.cores->try_lease();
      if (!core) break;
      cores.push_back(std::move(*core));
    }
    return cores;
  }

  void restore(const SavedRows& saved, const std::vector<Variable>& variables) {
    SavedValues::Restorer restorer(saved.values(), context().terms);
    QueryTerms::Scratch scratch(context().terms);
    Solution row(context().width());
    for (std::size_t i = 0; i < saved.size(); ++i) {
      context().cancellation.check();
      scratch.clear();
      for (const Variable variable : variables)
        row[variable] = restorer.restore(saved.at(i, variable), scratch);
      table_.add(Batch(row.row()));
    }
  }

  const algebra::Values* unread_;
  JoinTable table_;
};

}  // namespace

OperatorPtr make_table(Wiring wiring, const plan::Table& step) {
  return std::make_unique<Table>(wiring, step);
}

}  // namespace pathfinder::query::exec
