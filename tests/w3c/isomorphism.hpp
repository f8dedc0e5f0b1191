#pragma once

#include <string>
#include <vector>

#include "loader/reader.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::w3c {

/// A quad or a solution, as the texts of its terms. An empty text is the default graph, or unbound.
using Row = std::vector<std::string>;
using Rows = std::vector<Row>;

/// Whether renaming blank nodes, one to one and inside triple terms too, makes the two equal as
/// multisets of rows. The case of language tags is ignored. To compare in order, give each row its
/// number as a column.
bool isomorphic(const Rows& a, const Rows& b);

/// The distinct quads of a document, or of a store, sorted.
Rows quads_of(const loader::Document& document);
Rows quads_of(const rdf_store::Snapshot& snapshot);

/// One row a line, for a failure's message.
std::string to_string(const Rows& rows);

}  // namespace pathfinder::w3c
