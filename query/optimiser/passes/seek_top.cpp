#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/object_ranges.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;
using rdf_store::bits_of;
using rdf_store::IdRange;

/// The search for a threshold reads so many matches again at each of some sixty tries.
constexpr std::uint64_t kMostRowsSought = 1000;

/// The part of `range`, whose ids are of one kind, that at least `count` matches sort before.
std::optional<IdRange> beyond_top(ObjectRanges& objects, IdRange range, std::uint64_t count,
                                  bool descending) {
  const std::optional<TermId> nth = objects.nth(range, count);
  if (!nth) return {};
  // Ids that differ only in spelling are tied, so none of them is beyond another.
  const std::uint64_t spelling = (std::uint64_t{1} << spelling_bits(inline_kind(range.first))) - 1;
  if (!descending) return IdRange{TermId{(bits_of(*nth) | spelling) + 1}, range.last};

  // A cursor reads only forwards, so bisect for the greatest id with enough matches from it on.
  std::uint64_t low = bits_of(range.first);
  for (std::uint64_t high = bits_of(range.last); low < high;) {
    const std::uint64_t middle = high - (high - low) / 2;
    if (objects.nth({TermId{middle}, range.last}, count)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return IdRange{range.first, TermId{(low & ~spelling) - 1}};
}

void seek_for(Scan& scan, const Sort& sort, const Planning& planning) {
  const algebra::Expression& key = *sort.keys.front().value.expression;
  if (!sort.first || *sort.first == 0 || *sort.first > kMostRowsSought ||
      key.kind != algebra::Expression::Kind::kVariable || key.variable != scan.object.variable ||
      !ObjectRanges::suits(scan, planning)) {
    return;
  }
  ObjectRanges objects(scan, planning);
  IdRanges wanted = objects.wanted();
  for (std::size_t kind = 0; kind < rdf_store::kInlineKinds; ++kind) {
    const IdRange all = ids_of(static_cast<rdf_store::InlineKind>(kind));
    for (const IdRange& range : objects.wanted()) {
      const IdRange both{std::max(all.first, range.first), std::min(all.last, range.last)};
      if (both.first > both.last) continue;
      const auto beyond = beyond_top(objects, both, *sort.first, sort.keys.front().descending);
      if (!beyond || beyond->first > beyond->last) continue;
      wanted = without(wanted, {*beyond});
      scan.objects = wanted;
    }
  }
}

}  // namespace

void seek_top(Plan& plan, const Planning& planning) {
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for_each_pair<Scan, Sort>(pipeline, [&](Step& scan, Step& sort) {
      seek_for(*scan.as<Scan>(), *sort.as<Sort>(), planning);
    });
  });
}

}  // namespace pathfinder::query::optimiser
