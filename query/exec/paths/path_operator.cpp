#include "query/exec/paths/path_operator.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "pathmodes/path_finder.hpp"
#include "query/exec/flat_map.hpp"
#include "query/exec/paths/graph_search.hpp"
#include "query/exec/paths/path_tally.hpp"
#include "query/exec/paths/path_terms.hpp"
#include "query/exec/paths/request.hpp"
#include "query/functions/numbers.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::bits_of;
using Part = plan::PathSearch::Part;

class PathOperator final : public FlatMap {
 public:
  PathOperator(Wiring& wiring, const plan::PathSearch& spec, const Substitution& frame,
               StepPatterns each)
      : FlatMap(wiring),
        spec_(spec),
        frame_(frame),
        each_(std::move(each)),
        request_(request_of(spec, context().terms)),
        path_(context().budget),
        tally_(spec),
        gathered_(wiring.buffer()) {
    // Otherwise each row may have a graph or rules of its own.
    if (!spec.graph.name && (spec.each == nullptr || spec.each->imports.empty()))
      later_starts_ = std::bind_front(&PathOperator::add_later_starts, this);
    check_request(request_, context());  // now, before any row is written
  }

 private:
  /// Once searches are done in groups, it waits for the rows of a whole group, unless a LIMIT may
  /// make it wait in vain.
  Batch take(std::size_t wanted) override {
    const std::size_t group =
        later_starts_ && search_ != nullptr ? search_->finder().group_size() : 0;
    if (group == 0) return pull(wanted);
    if (spec_.expected_rows == 0) return pull(std::max(wanted, group));
    gathered_.reset(group);
    for (Batch rows; !gathered_.full() && !(rows = input().next(gathered_.room())).empty();)
      gathered_.keep(rows);
    if (gathered_.empty())
      context().least_morsel_rows = group * counts().seeds / input().counts().rows;
    return gathered_.rows();
  }

  void add_later_starts(std::vector<pathmodes::NodeId>& starts, std::size_t most) {
    const Slot& near = is_from_first_ ? spec_.subject : spec_.object;
    const Slot& far = is_from_first_ ? spec_.object : spec_.subject;
    const Batch rows = later_rows();
    for (std::size_t i = 0; i < rows.size() && starts.size() < most; ++i) {
      std::optional<pathmodes::NodeId> start;
      if (far.in(rows[i]) == kNoTerm && fix(start, near.in(rows[i])) && start &&
          start != starts.back())
        starts.push_back(*start);
    }
  }

  void begin(Row row) override {
    // Edges with records take longer to read, and their arrays to build.
    const bool may_merge = spec_.between_nodes && !spec_.edge_test && spec_.whole_path.empty();
    prepare_search(row, may_merge);
    const std::optional<pathmodes::Ends> ends = ends_of(row);
    if (ends && may_merge && !is_best_merged(*ends)) prepare_search(row, false);
    has_paths_ = ends.has_value();
    if (!ends) return;
    tally_.clear();
    is_from_first_ = ends->first.has_value();
    search_->finder().open(*ends, later_starts_);
  }

  Progress expand(Row row, BatchBuffer& out) override {
    if (!has_paths_) return Progress::kRowDone;
    if (spec_.part == Part::kStarts) return list_starts(row, out);
    pathmodes::SearchContext& search = search_->context();
    search.pause_after(kPatience);
    if (spec_.unread_ends.subject || spec_.unread_ends.object) return tally(row, out);
    while (search_->finder().next()) {
      if (!bind(out.push(row), out)) out.pop();
      if (out.full()) return Progress::kPaused;
    }
    return search.should_pause() ? Progress::kPaused : Progress::kRowDone;
  }

  [[nodiscard]] std::string method() const override {
    return search_ != nullptr && spec_.part != Part::kStarts ? search_->finder().describe() : "";
  }

  void prepare_search(Row row, bool merges_edges) {
    merges_edges_ = merges_edges;
    search_ = &search_for(row);
    search_->prepare(row);
  }

  /// To look up the reifiers of a path afterwards pays only if there are few paths.
  [[nodiscard]] bool is_best_merged(const pathmodes::Ends& ends) const {
    return search_->finder().can_merge_parallel_edges(ends) &&
           (!spec_.edges_are_read || (ends.first && ends.last));
  }

  GraphSearch& search_for(Row row) {
    const std::optional<Variable> name = spec_.graph.name;
    const TermId graph = name ? context().terms.canonical(row[*name]) : kNoTerm;
    const std::pair key(graph, merges_edges_);
    if (const auto known = searches_.find(key); known != searches_.end()) return known->second;
    constexpr std::size_t kMostGraphsKept = 8;
    search_ = nullptr;
    if (searches_.size() == kMostGraphsKept) searches_.clear();
    return searches_.try_emplace(key, spec_, request_, each_, graph, merges_edges_, context())
        .first->second;
  }

  /// Empty if no path can join the row.
  std::optional<pathmodes::Ends> ends_of(Row row) {
    TermId first = spec_.subject.in(row);
    TermId last = spec_.object.in(row);
    if (spec_.path_variable && row[*spec_.path_variable] != kNoTerm) {
      const PathView path = context().terms.path(row[*spec_.path_variable]);
      if (!path) return std::nullopt;
      if (first == kNoTerm) first = path.start();
      if (last == kNoTerm) last = path.end();
    }
    pathmodes::Ends ends{
        .equal = spec_.subject == spec_.object,
        .first_recurs = !spec_.subject.is_variable() && spec_.object.is_variable()};
    if (!fix(ends.first, first) || !fix(ends.last, last)) return std::nullopt;
    return ends;
  }

  /// Makes `term`, if there is one, an end. Returns false if no path can have it as one.
  bool fix(std::optional<pathmodes::NodeId>& end, TermId term) {
    if (term == kNoTerm) return true;
    QueryTerms& terms = context().terms;
    // The path of no steps needs a node of the graph, unless the pattern itself names an end.
    const bool may_stay = search_->finder().matches_empty_path();
    const bool is_named = is_constant(spec_.subject) || is_constant(spec_.object);
    const std::optional<TermId> id =
        may_stay && is_named ? terms.canonical(term) : terms.stored(term);
    if (!id) return false;
    end = bits_of(*id);
    return !may_stay || is_named || spec_.part == Part::kFromStarts || search_->has_node(*end);
  }

  [[nodiscard]] bool is_constant(const Slot& slot) const {
    return !slot.is_variable() || (!spec_.mode && slot.in(frame_.row) != kNoTerm);
  }

  /// Returns false if the path does not join with the row.
  bool bind(OpenRow row, BatchBuffer& out) {
    pathmodes::PathFinder& finder = search_->finder();
    QueryTerms& terms = context().terms;
    const auto bind_end = [&](const Slot& slot, pathmodes::NodeId node) {
      return !slot.is_variable() || row.unify(slot.variable, TermId{node}, terms);
    };
    if (!bind_end(spec_.subject, finder.first()) || !bind_end(spec_.object, finder.last())) {
      return false;
    }
    if (spec_.count) row[*spec_.count] = term_of(finder.count(), out);
    if (spec_.length_variable) row[*spec_.length_variable] = term_of(finder.length());
    if (request_.output != pathmodes::Output::kPaths) return true;
    const std::optional<Variable> path = spec_.path_variable;
    const std::optional<Variable> cost = spec_.cost_variable;
    StoreGraph* const reifiers =
        merges_edges_ && spec_.edges_are_read ? &search_->graph() : nullptr;
    if (spec_.marks_variable)
      row[*spec_.marks_variable] = path_.marks_of(finder.path(), out.scratch());
    return (!path ||
            row.unify(*path, path_.term_of(finder.path(), out.scratch(), reifiers), terms)) &&
           (!cost || row.unify(*cost, total_cost(out), terms));
  }

  TermId total_cost(BatchBuffer& out) {
    pathmodes::PathFinder& finder = search_->finder();
    if (pathmodes::TableSearch* const tabled = finder.table_search())
      return search_->table_totals().of(*tabled, out.scratch());
    if (request_.mode.selector == pathmodes::Selector::kCheapest) {
      if (const auto total = search_->costs().exact_total(finder.weight())) return *total;
    }
    return search_->costs().total(finder.path(), out.scratch());
  }

  Progress tally(Row row, BatchBuffer& out) {
    while (!out.full()) {
      const auto [kind, count] = tally_.next(search_->finder(), search_->context());
      if (count.saturated() == 0)
        return search_->context().should_pause() ? Progress::kPaused : Progress::kRowDone;
      const OpenRow written = out.push(row);
      bind_ends(written, kind);
      if (spec_.length_variable) written[*spec_.length_variable] = term_of(kind.length);
      written[*spec_.count] = term_of(count, out);
    }
    return Progress::kPaused;
  }

  void bind_ends(OpenRow row, const PathTally::Kind& kind) {
    const auto bind_end = [&](const Slot& slot, bool is_unread, pathmodes::NodeId node,
                              pathmodes::NodeId other) {
      if (slot.in(row.view()) != kNoTerm) return;
      if (is_unread && other_node_ == kNoTerm) other_node_ = context().terms.new_blank();
      row[slot.variable] = !is_unread ? TermId{node} : kind.is_closed ? TermId{other} : other_node_;
    };
    bind_end(spec_.subject, spec_.unread_ends.subject, kind.first, kind.last);
    bind_end(spec_.object, spec_.unread_ends.object, kind.last, kind.first);
  }

  Progress list_starts(Row row, BatchBuffer& out) {
    while (!out.full()) {
      const std::optional<pathmodes::Ends> ends = search_->finder().next_part();
      if (!ends) return Progress::kRowDone;
      out.push(row)[(ends->first ? spec_.subject : spec_.object).variable] =
          TermId{ends->first ? *ends->first : *ends->last};
    }
    return Progress::kPaused;
  }

  static TermId term_of(std::uint64_t length) {
    return rdf_store::integer_id(static_cast<std::int64_t>(length));
  }

  static TermId term_of(const pathmodes::Count& count, BatchBuffer& out) {
    const std::uint64_t small = count.saturated();
    if (small < rdf_store::kIntegerBias) {
      return rdf_store::integer_id(static_cast<std::int64_t>(small));
    }
    return functions::add_integer(count.to_string(), out.scratch());
  }

  const plan::PathSearch& spec_;
  const Substitution& frame_;
  StepPatterns each_;
  pathmodes::Request request_;
  std::map<std::pair<TermId, bool>, GraphSearch> searches_;
  GraphSearch* search_ = nullptr;
  bool merges_edges_ = false;  ///< of `search_`
  bool has_paths_ = false;
  bool is_from_first_ = true;  ///< of the row in hand
  PathTerms path_;
  PathTally tally_;
  TermId other_node_ = kNoTerm;  ///< the stand-in for an end that is not read
  BatchBuffer gathered_;
  pathmodes::LaterStarts later_starts_;
};

}  // namespace

OperatorPtr make_path_operator(Wiring wiring, const plan::PathSearch& step,
                               const Substitution& frame, StepPatterns each) {
  return std::make_unique<PathOperator>(wiring, step, frame, std::move(each));
}

}  // namespace pathfinder::query::exec
