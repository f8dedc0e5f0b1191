#include "gql/translate/search/marked_path.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "gql/translate/search/ambiguity.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Path;
using Kind = Path::Kind;
using Sites = std::vector<std::size_t>;

Path joined(Kind kind, std::vector<Path> parts) {
  Path all{.kind = kind};
  for (Path& part : parts) {
    if (part.kind != kind) {
      all.operands.push_back(std::move(part));
    } else {
      std::ranges::move(part.operands, std::back_inserter(all.operands));
    }
  }
  return all.operands.size() == 1 ? std::move(all.operands[0]) : std::move(all);
}

Path wrapped(Kind kind, Path operand) {
  Path path{.kind = kind};
  path.operands.push_back(std::move(operand));
  return path;
}

Path repeated(Path body, std::uint32_t min, std::optional<std::uint32_t> max) {
  if (min == 1 && max == 1) return body;
  Path repeat = wrapped(Kind::kRepeat, std::move(body));
  repeat.min = min;
  repeat.max = max;
  return repeat;
}

Path optionally(Path path) {
  if (path.kind != Kind::kRepeat || path.min > 1) return repeated(std::move(path), 0, 1);
  path.min = 0;
  return path;
}

Path followed_by(Path first, Path second) {
  std::vector<Path> both;
  both.push_back(std::move(first));
  both.push_back(std::move(second));
  return joined(Kind::kSequence, std::move(both));
}

/// What a part of the pattern matches: the paths with edges, and the ways to match none.
struct Matches {
  std::vector<Path> paths;  ///< alternatives, of which none matches the path of no steps
  std::set<Sites> empty;

  [[nodiscard]] Path any_path() const { return joined(Kind::kAlternative, paths); }
};

class Marker {
 public:
  Marker(const Outline& outline, const Placement& placement, const Search& search,
         Statement& statement)
      : outline_(outline), placement_(placement), search_(search), statement_(statement) {}

  MarkedPath mark() && {
    const Matches all = matches_of(outline_.root);
    MarkedPath result{.path = empty_path(),
                      .matches_nothing = all.paths.empty() && all.empty.empty()};
    if (!all.paths.empty()) {
      result.path = all.empty.empty() ? all.any_path() : optionally(all.any_path());
      std::map<std::uint32_t, std::uint32_t> numbers;
      renumber(result.path, numbers, result.marks);
    }
    result.step_marks = result.marks.size();
    for (const Sites& sites : all.empty) result.marks.push_back({.before = sites});
    result.may_be_ambiguous = may_be_ambiguous(outline_, result.step_marks > 1);
    return result;
  }

 private:
  /// Each choice beside a node may double the expression.
  void spend(const Path& copied) {
    constexpr std::size_t kMostCopies = 200'000;
    for (const Path& operand : copied.operands) spend(operand);
    if (++copies_ <= kMostCopies) return;
    statement_.fail(search_.place, "this path pattern has too many optional parts for one search",
                    "give its quantifiers a lower bound of 1, or cut it into several patterns");
  }

  std::uint32_t number_of(const Mark& mark) {
    const auto [entry, is_new] = numbers_.try_emplace(mark, marks_.size());
    if (is_new) marks_.push_back(mark);
    return entry->second;
  }

  /// Leaves out the marks that were made on the way, and replaced.
  void renumber(Path& path, std::map<std::uint32_t, std::uint32_t>& numbers,
                std::vector<Mark>& used) const {
    for (Path& operand : path.operands) renumber(operand, numbers, used);
    if (!path.operands.empty()) return;
    const auto [entry, is_new] = numbers.try_emplace(path.mark, used.size());
    if (is_new) used.push_back(marks_[path.mark]);
    path.mark = entry->second;
  }

  Matches matches_of(const Part& part) {
    Matches all;
    switch (part.kind) {
      case Part::Kind::kSite:
        if (outline_.sites[part.site].edge != nullptr) return matches_of_edge(part.site);
        all.empty.insert(placement_.is_noted[part.site] ? Sites{part.site} : Sites());
        break;
      case Part::Kind::kSequence:
        all.empty.emplace();
        for (const Part& next : part.parts) all = concatenated(all, matches_of(next));
        break;
      case Part::Kind::kAlternative:
        for (const Part& alternative : part.parts) {
          Matches own = matches_of(alternative);
          std::ranges::move(own.paths, std::back_inserter(all.paths));
          all.empty.merge(own.empty);
        }
        break;
      case Part::Kind::kRepeat:
        return matches_of_repeat(part);
    }
    return all;
  }

  Matches matches_of_edge(std::size_t index) {
    using Direction = ast::EdgePattern::Direction;
    const Site& site = outline_.sites[index];
    if (site.types.is_empty()) return {};
    const Direction direction = site.edge->direction;
    const std::uint32_t mark =
        number_of({.edge = placement_.is_noted[index] ? std::optional(index) : std::nullopt,
                   .is_undirected = direction == Direction::kEither});
    const std::set<std::string>& iris = site.types.iris;
    std::vector<Path> links;
    if (site.types.negated) {
      links.push_back({.kind = Kind::kNegated, .iris = {iris.begin(), iris.end()}, .mark = mark});
    } else {
      for (const std::string& iri : iris) links.push_back({.iris = {iri}, .mark = mark});
    }
    Matches edge;
    const Path forwards = joined(Kind::kAlternative, std::move(links));
    if (direction != Direction::kLeft) edge.paths.push_back(forwards);
    if (direction != Direction::kRight) edge.paths.push_back(wrapped(Kind::kInverse, forwards));
    return edge;
  }

  Matches matches_of_repeat(const Part& repeat) {
    const auto& [min, max, place] = *repeat.quantifier;
    const Matches body = matches_of(repeat.parts[0]);
    if (!body.empty.empty()) {
      statement_.fail(place, "a quantifier cannot repeat a pattern that may match no edge",
                      "give the pattern inside it at least one edge, as with + in place of *");
    }
    Matches all;
    if (max && *max < min) return all;
    if (min == 0) all.empty.emplace();
    if (max != 0 && !body.paths.empty())
      all.paths.push_back(repeated(body.any_path(), std::max(min, 1U), max));
    return all;
  }

  Matches concatenated(const Matches& first, const Matches& second) {
    if (second.paths.empty() && second.empty == std::set<Sites>{{}}) return first;
    Matches both;
    // An empty match that notes nothing just makes its side optional.
    const bool has_paths = !first.paths.empty() && !second.paths.empty();
    const bool second_is_optional = has_paths && second.empty.contains({});
    const bool first_is_optional = has_paths && first.empty.contains({}) && !second_is_optional;
    const auto side = [](const Matches& matches, bool is_optional) {
      return is_optional ? optionally(matches.any_path()) : matches.any_path();
    };
    if (has_paths) {
      both.paths.push_back(
          followed_by(side(first, first_is_optional), side(second, second_is_optional)));
    }
    for (const Sites& sites : second.empty) {
      if (!first.paths.empty() && !(sites.empty() && second_is_optional))
        both.paths.push_back(with_sites(first.any_path(), sites, true));
    }
    for (const Sites& sites : first.empty) {
      if (!second.paths.empty() && !(sites.empty() && first_is_optional))
        both.paths.push_back(with_sites(second.any_path(), sites, false));
      for (Sites all : second.empty) {
        spend({});
        all.insert(all.begin(), sites.begin(), sites.end());
        both.empty.insert(std::move(all));
      }
    }
    for (const Path& path : both.paths) spend(path);
    return both;
  }

  /// The matches of `path` that have an edge, with the sites at their first or their last node.
  Path with_sites(Path path, const Sites& sites, bool at_end) {
    if (sites.empty()) return path;
    if (path.kind == Kind::kSequence) return sequence_with_sites(path.operands, sites, at_end);
    if (path.kind == Kind::kRepeat) {
      Path outermost = with_sites(path.operands[0], sites, at_end);
      if (path.max == 1) return outermost;
      spend(path);
      Path others = repeated(std::move(path.operands[0]), std::max(path.min, 1U) - 1,
                             path.max ? std::optional(*path.max - 1) : std::nullopt);
      return at_end ? followed_by(std::move(others), std::move(outermost))
                    : followed_by(std::move(outermost), std::move(others));
    }
    for (Path& operand : path.operands) operand = with_sites(std::move(operand), sites, at_end);
    if (!path.operands.empty()) return path;
    Mark mark = marks_[path.mark];
    Sites& own = at_end ? mark.after : mark.before;
    own.insert(own.end(), sites.begin(), sites.end());
    path.mark = number_of(mark);
    return path;
  }

  Path sequence_with_sites(std::vector<Path>& parts, const Sites& sites, bool at_end) {
    std::vector<Path> alternatives;
    for (bool may_skip = true; may_skip;) {
      const auto outermost = at_end ? parts.end() - 1 : parts.begin();
      may_skip = outermost->kind == Kind::kRepeat && outermost->min == 0;
      std::vector<Path> copy = parts;
      (at_end ? copy.back() : copy.front()) = with_sites(std::move(*outermost), sites, at_end);
      spend(alternatives.emplace_back(joined(Kind::kSequence, std::move(copy))));
      parts.erase(outermost);
    }
    return joined(Kind::kAlternative, std::move(alternatives));
  }

  const Outline& outline_;
  const Placement& placement_;
  const Search& search_;
  Statement& statement_;
  std::vector<Mark> marks_;
  std::map<Mark, std::uint32_t> numbers_;
  std::size_t copies_ = 0;
};

}  // namespace

Path empty_path() { return repeated({.kind = Kind::kNegated}, 0, 0); }

MarkedPath marked_path_of(const Outline& outline, const Placement& placement, const Search& search,
                          Statement& statement) {
  return Marker(outline, placement, search, statement).mark();
}

}  // namespace pathfinder::gql::translate::search
