#pragma once

namespace pathfinder::query::optimiser {

/// What evaluating a pattern once gives and takes. A unit of cost is one row read from a scan.
struct Estimate {
  double rows = 1;
  double cost = 0;
};

inline constexpr double kSeekCost = 30;
/// The share of rows that a test is taken to keep, where nothing better is known.
inline constexpr double kFilterPasses = 0.5;
/// Estimates stop here, so that their products stay finite.
inline constexpr double kMostRows = 1e100;

/// The mean size of `parts` parts, where less than one counts as one.
constexpr double mean_size(double total, double parts) { return parts > 1 ? total / parts : total; }

}  // namespace pathfinder::query::optimiser
