#include <fmt/core.h>

#include <string_view>

#include "pathmodes/path_finder.hpp"

namespace pathfinder::pathmodes {
namespace {

std::string name_of(Method method, const Mode& mode) {
  const std::string_view walks =
      mode.selector == Selector::kCheapest ? "cheapest-first search" : "breadth-first search";
  switch (method) {
    case Method::kWalks:
      return std::string(walks);
    case Method::kUncheckedWalks:
      return fmt::format("{}, whose shortest walks obey the restrictor", walks);
    case Method::kCheckedWalks:
      return fmt::format("{}, then enumeration where its walks break the restrictor", walks);
    case Method::kEachEnd:
      return "pruned enumeration for each pair of ends";
    case Method::kEnumeration:
      break;
  }
  return "pruned enumeration";
}

}  // namespace

std::string PathFinder::describe() const {
  std::string text = name_of(plan_.method, plan_.mode);
  const auto add_if = [&](bool holds, std::string_view words) {
    if (holds) text.append(", ").append(words);
  };
  const Counters& counters = context_.counters;
  add_if(plan_.lengths.max != kUnbounded, fmt::format("to depth {}", plan_.lengths.max));
  add_if(searches_[static_cast<std::size_t>(Heading::kBackward)].has_value(), "from the object");
  add_if(counters.table_searches != 0, "on a table of costs");
  add_if(counters.yen_searches != 0, "Yen's algorithm");
  add_if(counters.bidirectional_searches + counters.pair_searches != 0, "from both ends");
  add_if(counters.lockstep_searches != 0, "many starts in lockstep");
  add_if(counters.closures != 0, "by strongly connected components");
  add_if(counters.abandoned_groups != 0, "too little memory for many starts at once");
  add_if(counters.wide_levels != 0, "rows read in batches");
  add_if(counters.shared_rounds != 0, "on several cores");
  add_if(counters.rims + counters.scanned_meetings != 0, "middle levels only scanned");
  add_if(counters.bottom_up_levels != 0, "wide levels bottom-up");
  add_if(forward_.succession() != nullptr, "by the last step");
  add_if(counters.dominance_searches != 0, "dominated arrivals dropped");
  add_if(counters.sweeps != 0, "one pass over the edges in order");
  add_if(counters.acyclic_starts != 0, "starts on cycles only");
  add_if(counters.listed_rules != 0, "step condition read as a whole");
  add_if(plan_.method != Method::kEnumeration && counters.enumerations != 0,
         fmt::format("pairs enumerated: {}", counters.enumerations));
  add_if(counters.kept_balls != 0, "distances shared among ends");
  add_if(counters.two_way_pairs != 0, "enumerated both ways in turns");
  add_if(counters.listings != 0, "selected from all paths");
  add_if(output_ == Output::kEnds, "paths not built");
  add_if(output_ == Output::kCounts, "counting");
  return text;
}

}  // namespace pathfinder::pathmodes
