#include "tests/pathmodes/oracle/oracle.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pathfinder::oracle {
namespace {

using Kind = Regex::Kind;
using pathmodes::Restrictor;
using pathmodes::Selector;

constexpr std::uint64_t kMostPaths = 3000;
constexpr std::uint64_t kMostWork = 100'000;
struct TooMany {};

/// Thompson's automaton, run on sets of states: not the construction of the code under test.
class Matcher {
 public:
  explicit Matcher(const Regex& regex) {
    const int source = add();
    wire(regex, source, add(), false);
    close({source});
  }

  static constexpr int kStart = 0;
  [[nodiscard]] bool accepts(int set) const { return sets_[set].contains(1); }
  [[nodiscard]] bool is_dead(int set) const { return sets_[set].empty(); }

  int after(int set, const Move& move) {
    const auto [known, is_new] = steps_.try_emplace({set, move.label, move.inverse});
    if (!is_new) return known->second;
    std::set<int> next;
    for (const int state : sets_[set]) {
      for (const Arc& arc : arcs_[state]) {
        if (arc.test == nullptr || arc.inverse != move.inverse) continue;
        const bool named = std::count(arc.test->labels.begin(), arc.test->labels.end(), move.label);
        if (named == (arc.test->kind == Kind::kLink)) next.insert(arc.to);
      }
    }
    return known->second = close(next);
  }

 private:
  struct Arc {
    int to;
    const Regex* test = nullptr;
    bool inverse = false;
  };

  int add() {
    arcs_.emplace_back();
    return static_cast<int>(arcs_.size()) - 1;
  }

  void wire(const Regex& regex, int from, int to, bool inverse) {
    if (regex.parts.empty()) {
      arcs_[from].push_back({to, &regex, inverse});
    } else if (regex.kind == Kind::kInverse) {
      wire(regex.parts[0], from, to, !inverse);
    } else if (regex.kind == Kind::kAlternative) {
      for (const Regex& part : regex.parts) wire(part, from, to, inverse);
    } else if (regex.kind == Kind::kSequence) {
      const int middle = add();
      wire(regex.parts[inverse], from, middle, inverse);
      wire(regex.parts[!inverse], middle, to, inverse);
    } else {
      const std::uint64_t copies = regex.max == kUnbounded ? regex.min + 1 : regex.max;
      for (std::uint64_t done = 0; done < copies; ++done) {
        const int before = add();
        const int after = add();
        if (done >= regex.min) arcs_[from].push_back({to});
        arcs_[from].push_back({before});
        wire(regex.parts[0], before, after, inverse);
        if (regex.max == kUnbounded && done == regex.min) arcs_[after].push_back({before});
        from = after;
      }
      arcs_[from].push_back({to});
    }
  }

  int close(std::set<int> states) {
    for (std::vector<int> todo(states.begin(), states.end()); !todo.empty();) {
      const int state = todo.back();
      todo.pop_back();
      for (const Arc& arc : arcs_[state]) {
        if (arc.test == nullptr && states.insert(arc.to).second) todo.push_back(arc.to);
      }
    }
    const auto index = std::find(sets_.begin(), sets_.end(), states) - sets_.begin();
    if (index == std::ssize(sets_)) sets_.push_back(states);
    return static_cast<int>(index);
  }

  std::vector<std::vector<Arc>> arcs_;
  std::vector<std::set<int>> sets_;
  std::map<std::tuple<int, Label, bool>, int> steps_;
};

Edge edge_of(NodeId from, const Move& move) {
  return move.inverse ? Edge{move.to, move.label, from} : Edge{from, move.label, move.to};
}

bool obeys(Restrictor restrictor, NodeId start, const std::vector<Move>& moves) {
  std::set<Edge> edges;
  std::set<NodeId> nodes;
  NodeId from = start;
  for (const Move& move : moves) {
    edges.insert(edge_of(from, move));
    nodes.insert(from);
    from = move.to;
  }
  if (restrictor == Restrictor::kWalk) return true;
  if (restrictor == Restrictor::kTrail) return edges.size() == moves.size();
  const bool may_close = restrictor == Restrictor::kSimple && from == start;
  return nodes.size() == moves.size() && (may_close || !nodes.contains(from));
}

std::optional<double> cost_of(const Case& c, NodeId from, const Move& move) {
  return c.rule ? c.rule->cost(from, move.label, move.to) : 1;
}

/// How many paths there are of each weight.
using Weights = std::map<double, std::uint64_t>;

void add(Weights& weights, double weight, std::uint64_t paths) {
  weights[weight] = std::min(weights[weight] + paths, kMostPaths + 1);
}

class BruteForce {
 public:
  explicit BruteForce(const Case& c) : case_(c), matcher_(c.regex) {}

  std::map<NodeId, Weights> from(NodeId start) {
    found_.clear();
    if (case_.mode.restrictor == Restrictor::kWalk) {
      count_walks(start);
    } else {
      std::vector<Move> moves;
      extend(start, moves, Matcher::kStart, 0);
    }
    return found_;
  }

 private:
  template <typename Visit>
  void for_each_move(NodeId node, int set, Visit visit) {
    if (++work_ > kMostWork) throw TooMany();
    for (const Edge& edge : case_.edges) {
      for (const Move move : {Move{edge.label, false, edge.to}, {edge.label, true, edge.from}}) {
        if (edge_of(node, move) != edge) continue;
        const int next = matcher_.after(set, move);
        const std::optional<double> cost = cost_of(case_, node, move);
        if (matcher_.is_dead(next) || !cost) continue;
        visit(move, next, case_.mode.selector == Selector::kCheapest ? *cost : 1);
      }
    }
  }

  void extend(NodeId start, std::vector<Move>& moves, int set, double weight) {
    const NodeId node = moves.empty() ? start : moves.back().to;
    if (matcher_.accepts(set)) add(found_[node], weight, 1);
    if (moves.size() == case_.max_length) return;
    for_each_move(node, set, [&](const Move& move, int next, double more) {
      moves.push_back(move);
      if (obeys(case_.mode.restrictor, start, moves)) extend(start, moves, next, weight + more);
      moves.pop_back();
    });
  }

  // A walk of more than k steps for each place is at some place k + 1 times, so it has k better
  // ones of different lengths, made by cutting out loops.
  void count_walks(NodeId start) {
    std::map<std::pair<NodeId, int>, Weights> level{{{start, Matcher::kStart}, {{0, 1}}}};
    std::set<std::pair<NodeId, int>> places;
    for (std::uint64_t length = 0; !level.empty() && length <= case_.max_length; ++length) {
      for (const auto& entry : level) places.insert(entry.first);
      if (case_.mode.selector != Selector::kAll && length > case_.mode.k * places.size()) break;
      for (const auto& [place, weights] : std::exchange(level, {})) {
        std::uint64_t taken = 0;
        for (const auto& entry : weights) {
          if (taken++ == case_.mode.k) break;
          if (matcher_.accepts(place.second)) add(found_[place.first], entry.first, entry.second);
          for_each_move(place.first, place.second, [&](const Move& move, int next, double more) {
            add(level[{move.to, next}], entry.first + more, entry.second);
          });
        }
      }
    }
  }

  const Case& case_;
  Matcher matcher_;
  std::map<NodeId, Weights> found_;
  std::uint64_t work_ = 0;
};

std::vector<double> select(const pathmodes::Mode& mode, const Weights& weights) {
  std::vector<double> kept;
  std::uint64_t groups = 0;
  for (const auto& [weight, paths] : weights) {
    if (mode.selector == Selector::kShortestGroups && groups++ == mode.k) break;
    kept.insert(kept.end(), paths, weight);
    if (mode.selector == Selector::kAll || mode.selector == Selector::kShortestGroups) continue;
    if (kept.size() < mode.k) continue;
    kept.resize(mode.k);
    break;
  }
  return kept;
}

/// Sets `weight` to what the selector goes by.
std::string fault_in_path(const Case& c, Matcher& matcher, const Match& match, double& weight) {
  NodeId node = match.first;
  int set = Matcher::kStart;
  double total = 0;
  for (const Move& move : *match.moves) {
    const std::optional<double> cost = cost_of(c, node, move);
    if (!c.edges.contains(edge_of(node, move))) return "follows no edge";
    if (!cost) return "takes a forbidden step";
    total += *cost;
    set = matcher.after(set, move);
    node = move.to;
  }
  if (node != match.last) return "has another end";
  if (!matcher.accepts(set)) return "does not match";
  if (match.moves->size() > c.max_length) return "is too long";
  if (!obeys(c.mode.restrictor, match.first, *match.moves)) return "breaks the restrictor";
  if (match.cost && *match.cost != total) return "has another cost";
  weight =
      c.mode.selector == Selector::kCheapest ? total : static_cast<double>(match.moves->size());
  return {};
}

}  // namespace

std::optional<Expected> brute_force(const Case& c) try {
  std::set<NodeId> starts{c.first.value_or(c.last.value_or(c.edges.begin()->from))};
  if (!c.first) {
    for (const Edge& edge : c.edges) starts.insert({edge.from, edge.to});
  }
  BruteForce search(c);
  Expected expected;
  std::uint64_t paths = 0;
  for (const NodeId start : starts) {
    for (const auto& [end, weights] : search.from(start)) {
      if (end != (c.equal_ends ? start : c.last.value_or(end))) continue;
      paths += (expected[{start, end}] = select(c.mode, weights)).size();
    }
  }
  if (paths > kMostPaths) return std::nullopt;
  return expected;
} catch (const TooMany&) {
  return std::nullopt;
}

std::string fault_in(const Case& c, const Expected& expected, const std::vector<Match>& matches) {
  Matcher matcher(c.regex);
  Expected got;
  std::set<std::pair<NodeId, std::vector<Move>>> paths;
  std::optional<Pair> previous;
  for (const Match& match : matches) {
    const Pair pair{match.first, match.last};
    const std::string name = fmt::format("a path from {} to {} ", match.first, match.last);
    if (c.mode.selector != Selector::kAll && pair != previous && got.contains(pair)) {
      return name + "is apart from the others";
    }
    previous = pair;
    double weight = 0;
    if (match.moves) {
      const std::string fault = fault_in_path(c, matcher, match, weight);
      if (!fault.empty()) return name + fault;
      if (!paths.emplace(match.first, *match.moves).second) return name + "comes twice";
    }
    got[pair].insert(got[pair].end(), std::min(match.count, kMostPaths + 1), weight);
  }

  for (const auto& entry : expected) got.try_emplace(entry.first);
  const bool has_weights = !paths.empty() && c.mode.selector != Selector::kAny;
  for (auto& [pair, weights] : got) {
    const std::vector<double> wanted =
        expected.contains(pair) ? expected.at(pair) : Expected::mapped_type();
    if (c.mode.selector == Selector::kAll) std::sort(weights.begin(), weights.end());
    if (weights.size() != wanted.size() || (has_weights && weights != wanted)) {
      return fmt::format("from {} to {}: {} paths for {}, or of the wrong lengths or costs",
                         pair.first, pair.second, weights.size(), wanted.size());
    }
  }
  return {};
}

}  // namespace pathfinder::oracle
