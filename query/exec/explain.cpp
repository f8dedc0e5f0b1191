#include "query/exec/explain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "query/algebra/plan/outline.hpp"
#include "query/exec/operator.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::exec {
namespace {

/// What the operators of one step have done, on all threads together.
struct Work : Operator::Counts {
  std::string method;
};

using Profile = std::map<std::pair<const plan::Pipeline*, const plan::Step*>, Work>;

void add_work(const ThreadContext& context, Profile& profile) {
  for (const auto& [pipeline, step, made] : context.built) {
    Work& work = profile[{pipeline, step}];
    if (work.method.empty()) work.method = made->method();
    work.seeds += made->counts().seeds;
    work.rows += made->counts().rows;
    work.time += made->counts().time;
    for (const ThreadContext* other : made->other_contexts()) add_work(*other, profile);
  }
}

std::string line(std::string_view estimate, std::string_view rows, std::string_view time,
                 std::string_view step) {
  return fmt::format("{:>13} {:>13} {:>12}  {}\n", estimate, rows, time, step);
}

std::string describe_estimate(double rows) {
  constexpr double kLongest = 1e10;
  if (rows >= kLongest) return fmt::format("{:.1e}", rows);
  return support::group_digits(static_cast<std::uint64_t>(std::ceil(rows)));
}

}  // namespace

std::string explain(const ThreadContext& context) {
  Profile profile;
  add_work(context, profile);
  std::string out = line("estimated", "rows", "time", "step");
  for (auto& [lead, label, pipeline, step] :
       outline(context.plan, context.shared.query.prefixes, context.terms)) {
    // A heading has the figures of the pipeline's last step.
    const std::vector<plan::Step>& steps = pipeline->steps;
    const plan::Step* const shown = step != nullptr || steps.empty() ? step : &steps.back();
    Work work = profile[{pipeline, shown}];
    if (step != nullptr) {
      work.time -= profile[{pipeline, step == steps.data() ? nullptr : step - 1}].time;
      if (!work.method.empty()) label += " [" + work.method + "]";
    } else if (work.seeds > 1) {
      label += fmt::format(", run {} times", support::group_digits(work.seeds));
    }
    const double expected = (shown != nullptr ? shown->rows : 1) *
                            static_cast<double>(std::max<std::uint64_t>(work.seeds, 1));
    const std::chrono::duration<double, std::milli> time = work.time;
    out += line(describe_estimate(expected), support::group_digits(work.rows),
                fmt::format("{:.3f} ms", time.count()), lead + support::terminal_safe(label));
  }
  return out;
}

}  // namespace pathfinder::query::exec
