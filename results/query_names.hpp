#pragma once

#include "query/answer.hpp"
#include "query/values/batch.hpp"
#include "query/values/path_literal.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/short_form.hpp"
#include "query/values/term_parts.hpp"

// The names of the layers below that most of this folder uses.
namespace pathfinder::results {

using query::Answer;
using query::Batch;
using query::Column;
using query::PathPart;
using query::PathView;
using query::QueryTerms;
using query::Row;
using query::ShortForm;
using query::TermParts;
using rdf_store::kNoTerm;
using rdf_store::TermId;

}  // namespace pathfinder::results
