#include "query/optimiser/reach.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Path;
using rdf_store::Permutation;

constexpr std::size_t kSampleSize = 24;
constexpr std::size_t kMostSeeks = 256;

/// A node that stands for `weight` nodes.
struct Witness {
  TermId node;
  double weight;
};
using Sample = std::vector<Witness>;

double total(const Sample& sample) {
  double sum = 0;
  for (const Witness& witness : sample) sum += witness.weight;
  return sum;
}

/// Keeps witnesses at even distances of weight, and so the total.
Sample thinned(Sample sample) {
  if (sample.size() <= kSampleSize) return sample;
  const double stride = total(sample) / kSampleSize;
  Sample kept;
  double passed = stride / 2;
  for (const Witness& witness : sample) {
    passed += witness.weight;
    if (passed < stride) continue;
    const auto strides = static_cast<double>(static_cast<std::size_t>(passed / stride));
    kept.push_back({witness.node, strides * stride});
    passed -= strides * stride;
  }
  return kept;
}

class Sampler {
 public:
  explicit Sampler(QueryTerms& terms)
      : terms_(terms),
        cursors_{rdf_store::QuadCursor(terms.snapshot(), Permutation::kSpo),
                 rdf_store::QuadCursor(terms.snapshot(), Permutation::kOps)} {}

  Sample follow(const Sample& from, const Path& path, bool backwards) {
    if (from.empty()) return {};
    Sample to;
    switch (path.kind) {
      case Path::Kind::kLink:
        return step(from, terms_.intern(rdf_store::Term::iri(path.iris[0])), backwards);
      case Path::Kind::kNegated:
        return step(from, kNoTerm, backwards);
      case Path::Kind::kInverse:
        return follow(from, path.operands[0], !backwards);
      case Path::Kind::kSequence:
        to = from;
        for (std::size_t i = 0, size = path.operands.size(); i < size; ++i) {
          to = follow(to, path.operands[backwards ? size - 1 - i : i], backwards);
        }
        return to;
      case Path::Kind::kAlternative:
        for (const Path& branch : path.operands) append(to, follow(from, branch, backwards));
        return thinned(std::move(to));
      case Path::Kind::kRepeat:
        break;
    }
    return repeat(from, path, backwards);
  }

 private:
  static void append(Sample& sample, const Sample& more) {
    sample.insert(sample.end(), more.begin(), more.end());
  }

  /// With no `predicate`, along any edge. Once the seeks are spent, each node counts for one next.
  Sample step(const Sample& from, TermId predicate, bool backwards) {
    if (seeks_ >= kMostSeeks) return from;
    seeks_ += from.size();
    rdf_store::QuadCursor& cursor = cursors_[backwards ? 1 : 0];
    Sample to;
    for (const Witness& witness : from) {
      const std::array ids{witness.node, predicate};
      const auto prefix = std::span(ids).first(predicate == kNoTerm ? 1 : 2);
      cursor.seek(prefix);
      const std::size_t first = to.size();
      for (const rdf_store::Tuple& edge : cursor.next()) to.push_back({edge[2], witness.weight});
      if (to.size() == first || cursor.next().empty()) continue;
      // The first block of a long row stands for all of it.
      const auto degree = static_cast<double>(
          terms_.snapshot().estimate(backwards ? Permutation::kOps : Permutation::kSpo, prefix));
      const double scale = degree / static_cast<double>(to.size() - first);
      for (Witness& next : std::span(to).subspan(first)) next.weight *= scale;
    }
    return thinned(std::move(to));
  }

  Sample repeat(Sample level, const Path& path, bool backwards) {
    Sample all;
    std::set<TermId> seen;
    for (std::uint64_t count = 0; !level.empty(); ++count) {
      const bool is_last = count == path.max || seeks_ >= kMostSeeks;
      if (count >= path.min || is_last) {
        std::erase_if(level, [&](const Witness& each) { return !seen.insert(each.node).second; });
        append(all, level);
      }
      if (is_last) break;
      ++seeks_;  // a body such as :p{0} makes none
      level = follow(level, path.operands[0], backwards);
    }
    return thinned(std::move(all));
  }

  QueryTerms& terms_;
  std::array<rdf_store::QuadCursor, 2> cursors_;
  std::size_t seeks_ = 0;
};

}  // namespace

double estimate_reach(QueryTerms& terms, TermId start, const Path& path, bool backwards) {
  return total(Sampler(terms).follow({{start, 1}}, path, backwards));
}

}  // namespace pathfinder::query::optimiser
