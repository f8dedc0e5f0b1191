#include "query/exec/explain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/terminal.hpp"

namespace pathfinder::query::exec {
namespace {

using Report = Operator::Report;

std::string line(std::string_view estimate, std::string_view rows, std::string_view time,
                 std::string_view step) {
  return fmt::format("{:>13} {:>13} {:>12}  {}\n", estimate, rows, time, step);
}

std::string describe_estimate(const Report& report) {
  const double rows =
      report.estimate * static_cast<double>(std::max<std::uint64_t>(report.starts, 1));
  constexpr double kLongest = 1e10;
  if (rows >= kLongest) return fmt::format("{:.1e}", rows);
  return support::group_digits(static_cast<std::uint64_t>(std::ceil(rows)));
}

std::string line_for(const Report& report, std::chrono::nanoseconds time, const std::string& lead) {
  const std::chrono::duration<double, std::milli> milliseconds = time;
  const std::string method = report.method.empty() ? "" : " [" + report.method + "]";
  return line(describe_estimate(report), support::group_digits(report.rows),
              fmt::format("{:.3f} ms", milliseconds.count()),
              lead + support::terminal_safe(report.label + method));
}

/// Writes a heading for the plan that ends in `last`, and then its steps.
void draw_plan(const Operator& last, const std::string& heading, const std::string& lead,
               const std::string& indent, std::string& out) {
  std::vector<Report> steps = {last.report()};
  while (steps.back().input != nullptr) steps.push_back(steps.back().input->report());
  std::reverse(steps.begin(), steps.end());

  Report whole = steps.back();
  whole.label = whole.starts > 1
                    ? fmt::format("{}, run {} times", heading, support::group_digits(whole.starts))
                    : heading;
  whole.method.clear();
  out += line_for(whole, whole.time, lead);

  for (std::size_t i = 1; i < steps.size(); ++i) {  // the seed says nothing
    const bool last_step = i + 1 == steps.size();
    out +=
        line_for(steps[i], steps[i].time - steps[i - 1].time, indent + (last_step ? "└─ " : "├─ "));
    const std::string below = indent + (last_step ? "   " : "│  ");
    for (const Operator* part : steps[i].parts) {
      const bool last_part = part == steps[i].parts.back();
      draw_plan(*part, "pattern", below + (last_part ? "└─ " : "├─ "),
                below + (last_part ? "   " : "│  "), out);
    }
  }
}

}  // namespace

std::string explain(const Operator& root) {
  std::string out = line("estimated", "rows", "time", "step");
  draw_plan(root, "query", "", "", out);
  return out;
}

}  // namespace pathfinder::query::exec
