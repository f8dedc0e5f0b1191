#pragma once

#include <deque>
#include <vector>

#include "loader/bulk/job.hpp"
#include "loader/bulk/runs.hpp"
#include "loader/bulk/segments.hpp"

namespace pathfinder::loader {

/// The quads of `segments`, whose terms are numbered, as runs for each of kPermutations.
[[nodiscard]] std::deque<Runs> sort_permutations(std::vector<Segment> segments, Job& job);

/// Adds an array of Quad to those runs.
void add_to_permutations(const Spill& quads, std::deque<Runs>& runs, Job& job);

}  // namespace pathfinder::loader
