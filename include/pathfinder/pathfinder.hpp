#pragma once

// The public API. Start at Store.

#include "pathfinder/error.hpp"
#include "pathfinder/parameter.hpp"
#include "pathfinder/results.hpp"
#include "pathfinder/store.hpp"
#include "pathfinder/term.hpp"
#include "pathfinder/warning.hpp"
