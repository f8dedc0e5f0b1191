// Comparisons of inline values.

#include "query/functions/inline_order.hpp"
#include "query/functions/kernels/relation.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

using algebra::Builtin;
using rdf_store::IdRange;

Relation relation_of(Builtin builtin) {
  return {comparison_of(builtin).value_or(Comparison::kEqual), builtin == Builtin::kNotEqual};
}

/// ComparisonRanges as a table that takes no branch to look up. The top bits of an id tell its
/// InlineKind, and each kind has at most one range that passes.
class RangeTable {
 public:
  RangeTable(const ComparisonRanges& ranges, bool negated) {
    const TermId passes = rdf_store::boolean_id(!negated);
    const TermId fails = rdf_store::boolean_id(negated);
    for (const IdRange range : ranges.failing) fill(range, {.outcomes = {fails, fails}});
    for (const IdRange range : ranges.passing) {
      const std::uint64_t first = bits_of(range.first);
      fill(range, {first, bits_of(range.last) - first, {fails, passes}});
    }
    entries_[slot_of(kNoTerm)] = {bits_of(kNoTerm), 0, {kUndecided, kNoTerm}};
  }

  TermId operator()(TermId id) const noexcept {
    const Entry& entry = entries_[slot_of(id)];
    return entry.outcomes[bits_of(id) - entry.first <= entry.width ? 1 : 0];
  }

 private:
  struct Entry {
    std::uint64_t first = 0;
    std::uint64_t width = 0;
    std::array<TermId, 2> outcomes{kUndecided, kUndecided};  ///< outside the range, and inside
  };

  static constexpr std::size_t slot_of(TermId id) noexcept {
    return bits_of(id) >> rdf_store::kMixedBits;
  }

  void fill(IdRange range, const Entry& entry) {
    for (std::size_t i = slot_of(range.first); i <= slot_of(range.last); ++i) entries_[i] = entry;
  }

  std::array<Entry, std::size_t{1} << (64 - rdf_store::kMixedBits)> entries_;
};

}  // namespace

Comparing::Comparing(const Node& call)
    : left(&call.arguments()[0]), right(&call.arguments()[1]), relation(relation_of(call.builtin)) {
  if (!left->is_constant()) return;
  std::swap(left, right);
  relation.comparison = mirrored(relation.comparison);
}

Kernel compare_by_ranges(const Comparing& call, Compiler& compiler) {
  const Value* constant = compiler.constant(*call.right);
  if (constant == nullptr || !constant->has_meaning()) return {};
  const RangeTable table(comparison_ranges(call.relation.comparison, *constant, compiler.context),
                         call.relation.negated);
  return map(compiler.compile(*call.left), compiler.context, table);
}

Kernel ordering(const Node& node, Compiler& compiler) {
  const Comparing call(node);
  if (call.right->is_constant()) {
    Kernel kernel = compare_by_text(call, compiler);
    return kernel ? std::move(kernel) : compare_by_ranges(call, compiler);
  }
  const Relation relation = call.relation;
  const std::array outcomes{relation.outcome(-1), relation.outcome(0), relation.outcome(1)};
  return map(compiler.compile(*call.left), compiler.compile(*call.right), compiler.context,
             [outcomes](TermId a, TermId b) {
               if (are_inline_integers(a, b)) return outcomes[1 + int{a > b} - int{a < b}];
               const std::optional<int> sign = compare_inline(a, b);
               return sign ? outcomes[*sign + 1] : error_or_undecided(a, b);
             });
}

}  // namespace pathfinder::query::functions::kernels
