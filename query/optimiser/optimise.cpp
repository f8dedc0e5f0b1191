#include "query/optimiser/optimise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "query/optimiser/lowering/lower.hpp"
#include "query/optimiser/passes/passes.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::optimiser {
namespace {

struct Pass {
  std::string_view name;
  void (*run)(plan::Plan&, const Planning&);
};

/// In this order, each finds what those before it have made possible.
constexpr auto kPasses = std::to_array<Pass>({
    {"bound-lengths", bound_lengths},
    {"bound-costs", bound_costs},
    {"drop-unread-paths", drop_unread_paths},
    {"top-lengths", top_lengths},
    {"measure-paths", measure_paths},
    {"plain-edges", plain_edges},
    {"one-path-per-pair", one_path_per_pair},
    {"distinct-ends", distinct_ends},
    {"semi-joins", make_semi_joins},
    {"seek-ranges", seek_ranges},
    {"distinct-before-sort", distinct_before_sort},
    {"top-k", top_k},
    {"seek-top", seek_top},
    {"count-without-listing", count_without_listing},
    {"parallelise", parallelise},
});

void require_pass(const std::string& name) {
  if (std::ranges::count(kPasses, name, &Pass::name) > 0) return;
  std::string names;
  for (const Pass& pass : kPasses) names.append(names.empty() ? "" : ", ").append(pass.name);
  throw support::InputError(fmt::format("there is no pass \"{}\" to disable; the passes are {}",
                                        support::terminal_safe(name), names));
}

}  // namespace

plan::Plan optimise(const Planning& planning) {
  const Options& options = planning.options;
  std::ranges::for_each(options.disabled_passes, require_pass);
  plan::Plan plan = lower(planning);
  for (const Pass& pass : kPasses) {
    if (!options.optimise || std::ranges::count(options.disabled_passes, pass.name) > 0) continue;
    planning.cancellation.check();
    pass.run(plan, planning);
  }
  assign_columns(plan, planning);
  return plan;
}

}  // namespace pathfinder::query::optimiser
