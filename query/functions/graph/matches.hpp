#pragma once

namespace pathfinder::query::functions {

/// The functions `marked` and `markedPositions` take a path, the list of its marks, a string with
/// one of these for each mark, and the first and the last position of a range of steps. They list
/// that part of each of those steps, or where it is: the number of steps before it.
///
/// If the marks are no list, each is 0. A path of no steps may have one, whose part is kFrom.
enum class StepPart : char { kNone = '-', kFrom = 'f', kEdge = 'e', kTo = 't' };

}  // namespace pathfinder::query::functions
