#pragma once

#include "query/optimiser/planning.hpp"

namespace pathfinder::query::optimiser {

/// Each pass is in a file of its own name. It rewrites a plan into one with the same answer.

/// A filter that bounds the length of a path bounds the search for it. If that leaves the filter
/// nothing to drop, it goes.
void bound_lengths(plan::Plan& plan, const Planning& planning);

/// A filter that bounds the sum of a COST from above prunes the search. The filter stays.
void bound_costs(plan::Plan& plan, const Planning& planning);

/// A search whose path nothing reads gives only its ends.
void drop_unread_paths(plan::Plan& plan, const Planning& planning);

/// A search of whose path only the length is read gives that in place of the path.
void measure_paths(plan::Plan& plan, const Planning& planning);

/// Edges of which only the ends are read are followed as triples are. They need no records unless
/// the store has parallel ones.
void plain_edges(plan::Plan& plan, const Planning& planning);

/// Where it does not matter how often a row comes, as under DISTINCT or in EXISTS, a search that
/// gives only its ends looks for one path between each two.
void one_path_per_pair(plan::Plan& plan, const Planning& planning);

/// An aggregate of one end of a search needs no DISTINCT if each pair of ends comes once, and a
/// group has one other end.
void distinct_ends(plan::Plan& plan, const Planning& planning);

/// EXISTS, NOT EXISTS and MINUS test many rows at once if their patterns are simple, and run no
/// pipeline for a lone triple.
void make_semi_joins(plan::Plan& plan, const Planning& planning);

/// A scan seeks past the inline values that the comparisons after it would drop. A comparison goes
/// if the store has no value left that needs it.
void seek_ranges(plan::Plan& plan, const Planning& planning);

/// DISTINCT goes before a sort that reads nothing else, which then has fewer rows.
void distinct_before_sort(plan::Plan& plan, const Planning& planning);

/// A sort keeps only the rows that the LIMIT after it reaches.
void top_k(plan::Plan& plan, const Planning& planning);

/// A search for all paths, whose rows are sorted by length for the first few, selects the shortest
/// of each pair of ends.
void top_lengths(plan::Plan& plan, const Planning& planning);

/// A scan whose objects are sorted for the first few seeks past the inline values that cannot be
/// among them.
void seek_top(plan::Plan& plan, const Planning& planning);

/// Where rows are only counted, one step gives a row with a number in place of many rows. Joins and
/// filters carry the number along, and each COUNT becomes a sum of it. A search does the same for
/// other aggregates, which then weigh each row by that number.
void count_without_listing(plan::Plan& plan, const Planning& planning);

/// A long scan, or the sources of searches, are shared among threads.
void parallelise(plan::Plan& plan, const Planning& planning);

/// Gives each step the columns that are live after it. No plan runs without this, and it is last.
void assign_columns(plan::Plan& plan, const Planning& planning);

}  // namespace pathfinder::query::optimiser
