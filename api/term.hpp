#pragma once

#include "pathfinder/term.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::api {

[[nodiscard]] Term public_term(rdf_store::Term term);

}  // namespace pathfinder::api
