#include "query/optimiser/reach.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "rdf_store/quad_cursor.hpp"
#include "support/check.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Path;
using rdf_store::Permutation;

struct Effort {
  std::size_t sample_size;  ///< nodes followed from each level
  std::size_t most_seeks;
};
constexpr Effort kForReach{24, 256};
constexpr Effort kForGrowth{8, 96};

/// A level that is this many times the first has not grown by chance.
constexpr double kClearGrowth = 8;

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

void append(Sample& sample, const Sample& more) {
  sample.insert(sample.end(), more.begin(), more.end());
}

/// Keeps witnesses at even distances of weight, and so the total.
Sample thinned(Sample sample, std::size_t size) {
  if (sample.size() <= size) return sample;
  const double stride = total(sample) / static_cast<double>(size);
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

/// Needs a single step. A negated set is taken to allow any predicate, and gives none.
TermId predicate_of(const Path& step, QueryTerms& terms) {
  return step.kind == Path::Kind::kLink ? terms.intern(rdf_store::Term::iri(step.iris[0]))
                                        : kNoTerm;
}

bool is_growing(std::span<const double> levels) {
  return levels.back() >= kClearGrowth * levels.front() &&
         levels.back() >= std::ranges::max(levels);
}

class Sampler {
 public:
  Sampler(QueryTerms& terms, Effort effort)
      : terms_(terms),
        effort_(effort),
        cursors_{rdf_store::QuadCursor(terms.snapshot(), Permutation::kSpo),
                 rdf_store::QuadCursor(terms.snapshot(), Permutation::kOps)} {}

  Sample follow(const Sample& from, const Path& path, bool backwards) {
    if (from.empty()) return {};
    Sample to;
    switch (path.kind) {
      case Path::Kind::kLink:
      case Path::Kind::kNegated:
        return step(from, predicate_of(path, terms_), backwards);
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
        return thinned(std::move(to), effort_.sample_size);
      case Path::Kind::kRepeat:
        break;
    }
    return repeat(from, path, backwards);
  }

  /// Whether the seeks ran out in a closure whose levels were still growing.
  [[nodiscard]] bool ended_growing() const noexcept { return ended_growing_; }

 private:
  [[nodiscard]] bool is_spent() const noexcept { return seeks_ >= effort_.most_seeks; }

  /// With no `predicate`, along any edge. Once the seeks are spent, each node counts for one next.
  Sample step(const Sample& from, TermId predicate, bool backwards) {
    if (is_spent()) return from;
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
    return thinned(std::move(to), effort_.sample_size);
  }

  Sample repeat(Sample level, const Path& path, bool backwards) {
    Sample all;
    std::set<TermId> seen;
    std::vector<double> sizes;  // of the levels
    for (std::uint64_t count = 0; !level.empty(); ++count) {
      const bool is_last = count == path.max || is_spent();
      if (count >= path.min || is_last) {
        std::erase_if(level, [&](const Witness& each) { return !seen.insert(each.node).second; });
        append(all, level);
      }
      sizes.push_back(total(level));
      if (is_last) {
        ended_growing_ |= count != path.max && is_growing(sizes);
        break;
      }
      ++seeks_;  // a body such as :p{0} makes none
      level = follow(level, path.operands[0], backwards);
    }
    return thinned(std::move(all), effort_.sample_size);
  }

  QueryTerms& terms_;
  Effort effort_;
  std::array<rdf_store::QuadCursor, 2> cursors_;
  std::size_t seeks_ = 0;
  bool ended_growing_ = false;
};

/// The subjects, or with `backwards` the objects, of a few edges from all over the range of ids.
/// With no `predicate`, of any edges.
Sample ends_of_edges(const rdf_store::Snapshot& snapshot, TermId predicate, bool backwards) {
  const Permutation permutation = predicate == kNoTerm ? Permutation::kOps : Permutation::kPos;
  rdf_store::QuadCursor cursor(snapshot, permutation);
  constexpr std::uint64_t kPlaces = 4;
  Sample ends;
  for (std::uint64_t place = 0; place < kPlaces; ++place) {
    cursor.seek(std::span(&predicate, predicate == kNoTerm ? 0 : 1),
                TermId{snapshot.id_bound() * place / kPlaces});
    for (const rdf_store::Tuple& tuple : cursor.next()) {
      const rdf_store::Quad edge = rdf_store::to_quad(tuple, permutation);
      ends.push_back({backwards ? edge.object : edge.subject, 1});
    }
  }
  return ends;
}

/// Some nodes from which `path` can take its first step.
Sample starts_of(QueryTerms& terms, const Path& path, bool backwards) {
  switch (path.kind) {
    case Path::Kind::kLink:
    case Path::Kind::kNegated:
      return ends_of_edges(terms.snapshot(), predicate_of(path, terms), backwards);
    case Path::Kind::kInverse:
      return starts_of(terms, path.operands[0], !backwards);
    case Path::Kind::kSequence:
      return starts_of(terms, backwards ? path.operands.back() : path.operands[0], backwards);
    case Path::Kind::kAlternative:  // the other branches are met on the way
    case Path::Kind::kRepeat:
      break;
  }
  return starts_of(terms, path.operands[0], backwards);
}

/// The nodes that `repeat` leads to, if they are many for each of `from`, or still becoming more.
std::optional<Sample> spread(QueryTerms& terms, const Sample& from, const Path& repeat,
                             bool backwards) {
  PATHFINDER_CHECK(repeat.kind == Path::Kind::kRepeat);
  Sampler sampler(terms, kForGrowth);
  Sample to = sampler.follow(from, repeat, backwards);
  if (sampler.ended_growing() || total(to) > kWideReach * total(from)) return to;
  return {};
}

}  // namespace

double estimate_reach(QueryTerms& terms, TermId start, const Path& path, bool backwards) {
  return total(Sampler(terms, kForReach).follow({{start, 1}}, path, backwards));
}

bool spreads_from(QueryTerms& terms, TermId start, const Path& repeat, bool backwards) {
  return spread(terms, {{start, 1}}, repeat, backwards).has_value();
}

bool has_giant_component(QueryTerms& terms, const Path& repeat) {
  const Sample starts = thinned(starts_of(terms, repeat, false), kForGrowth.sample_size);
  const std::optional<Sample> ends = spread(terms, starts, repeat, false);
  return ends && spread(terms, *ends, repeat, true);
}

}  // namespace pathfinder::query::optimiser
