#pragma once

#include <string>

#include "tests/w3c/manifest.hpp"

/// Runs one test of a manifest on a real store. Each function returns how the outcome differs from
/// the expected one, which is nothing if the test passes.
namespace pathfinder::w3c {

enum class Numbers { kAsSpelled, kByValue };

/// The query runs with the optimiser on and off, and its answer is also written in the format of
/// the expected result and read back.
std::string run_query_test(const Graph& manifest, const std::string& test, Numbers numbers);

std::string run_update_test(const Graph& manifest, const std::string& test);

}  // namespace pathfinder::w3c
