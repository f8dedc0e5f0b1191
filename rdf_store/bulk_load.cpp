#include "rdf_store/bulk_load.hpp"

#include <deque>
#include <stdexcept>
#include <vector>

#include "rdf_store/adjacency/catalogue.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/rdf12.hpp"
#include "rdf_store/tables/statistics.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {
namespace {

/// The scratch folder, for as long as the load lasts.
class Scratch {
 public:
  explicit Scratch(const Resources& resources)
      : resources_(resources), path_(resources.folder.make_scratch()) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { resources_.folder.remove_scratch(); }

  [[nodiscard]] const std::string& path() const noexcept { return path_; }

  /// Each table has files of its own, so that none overlap. Packed tuples do not compress.
  [[nodiscard]] TableFiles files_for(Table table) const {
    return {resources_.database, path_ + "/table-" + std::to_string(static_cast<int>(table)),
            /*compress=*/table == Table::kTexts || table == Table::kLongTexts};
  }

 private:
  const Resources& resources_;
  std::string path_;
};

/// The new and the changed blocks of one table of tuples, on their way to files.
struct TupleStream {
  TupleStream(const Scratch& scratch, const Snapshot& base, Table table)
      : files(scratch.files_for(table)), writer(base.state().view, table, base.format(), files) {}

  void finish(std::vector<std::string>& paths) {
    writer.finish();
    files.finish(paths);
  }

  TableFiles files;
  TupleWriter writer;
  std::uint64_t inserted = 0;
};

}  // namespace

class BulkLoad::Impl {
 public:
  Impl(Store& store, const support::Cancellation& cancellation)
      : turn_(store, cancellation),
        cancellation_(cancellation),
        view_(base().state().view),
        scratch_(turn_.resources()),
        text_files_(scratch_.files_for(Table::kTexts)),
        long_text_files_(scratch_.files_for(Table::kLongTexts)),
        texts_(view_, base().id_bound(), text_files_, long_text_files_),
        index_(scratch_, base(), Table::kTermIndex),
        triple_parts_(scratch_, base(), Table::kTripleParts),
        triple_index_(scratch_, base(), Table::kTripleTerms),
        graphs_(scratch_, base(), Table::kGraphs),
        subjects_(view_, Permutation::kSpo),
        objects_(view_, Permutation::kOps) {
    for (const Permutation permutation : kPermutations) {
      quads_.emplace_back(scratch_, base(), table_of(permutation));
    }
  }

  [[nodiscard]] const Snapshot& base() const noexcept { return *turn_.base(); }
  [[nodiscard]] const std::string& scratch_folder() const noexcept { return scratch_.path(); }

  TermId add_term(std::string_view text) {
    PATHFINDER_DEBUG_CHECK(!inline_id(text, base().format()));
    has_direction_ = has_direction_ || has_base_direction(text);
    return texts_.add(text);
  }

  TermId add_triple_term(const TripleIds& parts) {
    const TermId id = triple_term_id(base().triple_term_count() + triple_parts_.inserted++);
    triple_parts_.writer.insert({id, parts[0], parts[1], parts[2]});
    return id;
  }

  void add_to_triple_index(std::span<const Tuple> entries) {
    cancellation_.check();
    for (const Tuple& entry : entries) triple_index_.writer.insert(entry);
  }

  void add_to_index(std::span<const Tuple> entries) {
    cancellation_.check();
    for (const Tuple& entry : entries) index_.writer.insert(entry);
  }

  void add_quads(Permutation permutation, std::span<const Tuple> tuples) {
    cancellation_.check();
    TupleStream& stream = quads_[static_cast<std::size_t>(permutation)];
    for (const Tuple& tuple : tuples) {
      if (!stream.writer.insert(tuple)) continue;
      ++stream.inserted;
      if (permutation == Permutation::kSpo) subjects_.add(tuple);
      if (permutation == Permutation::kOps) objects_.add(tuple);
      if (permutation == Permutation::kPos) changed_rows_.note(to_quad(tuple, permutation));
      if (permutation == Permutation::kGspo) graphs_.writer.insert({tuple[0]});
    }
  }

  void set_prefixes(const PrefixTable& prefixes) { write_prefixes(prefixes, prefix_files_); }

  std::uint64_t commit() {
    require_same_quads();
    Summary summary = base().state().summary;
    ++summary.version;
    summary.id_bound = texts_.finish();
    summary.triple_terms += triple_parts_.inserted;
    const std::vector<std::string> paths = finish_files(summary);
    cancellation_.check();
    if (has_direction_ || triple_parts_.inserted != 0) turn_.require_format(kRdf12Format);
    turn_.resources().database.ingest(paths);
    turn_.publish(summary, std::nullopt);
    turn_.resources().remove_unlisted_array_files();
    return subjects_.total().quads;
  }

 private:
  void require_same_quads() const {
    for (const Permutation permutation : kPermutations) {
      const std::uint64_t expected =
          permutation == Permutation::kGspo ? subjects_.named_quads() : subjects_.total().quads;
      if (quads_[static_cast<std::size_t>(permutation)].inserted != expected) {
        throw std::logic_error("the permutations of a load were given different quads");
      }
    }
  }

  std::vector<std::string> finish_files(Summary& summary) {
    TableFiles predicate_files = scratch_.files_for(Table::kPredicates);
    update_statistics(Change::kInsert, subjects_, objects_, view_, predicate_files, summary);
    TableFiles summary_files = scratch_.files_for(Table::kSummary);
    summary.write(summary_files);
    TableFiles row_files = scratch_.files_for(Table::kChangedRows);
    TableFiles catalogue_files = scratch_.files_for(Table::kCatalogue);
    changed_rows_.finish(base().format(), row_files, catalogue_files);

    std::vector<std::string> paths;
    for (TupleStream& stream : quads_) stream.finish(paths);
    graphs_.finish(paths);
    index_.finish(paths);
    triple_parts_.finish(paths);
    triple_index_.finish(paths);
    for (TableFiles* files : {&predicate_files, &summary_files, &text_files_, &long_text_files_,
                              &row_files, &catalogue_files}) {
      files->finish(paths);
    }
    prefix_files_.finish(paths);
    return paths;
  }

  WriteTurn turn_;
  const support::Cancellation& cancellation_;
  const View& view_;
  Scratch scratch_;
  TableFiles prefix_files_ = scratch_.files_for(Table::kPrefixes);
  TableFiles text_files_;
  TableFiles long_text_files_;
  TextWriter texts_;
  TupleStream index_;
  TupleStream triple_parts_;
  TupleStream triple_index_;
  TupleStream graphs_;
  Tally subjects_;
  Tally objects_;
  std::deque<TupleStream> quads_;
  support::MemoryBudget memory_;
  ChangedRows changed_rows_{view_, memory_};
  bool has_direction_ = false;
};

BulkLoad::BulkLoad(Store& store, const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(store, cancellation)) {}

BulkLoad::~BulkLoad() = default;

const Snapshot& BulkLoad::base() const noexcept { return impl_->base(); }

const std::string& BulkLoad::scratch_folder() const noexcept { return impl_->scratch_folder(); }

TermId BulkLoad::add_term(std::string_view text) { return impl_->add_term(text); }

void BulkLoad::add_to_index(std::span<const Tuple> entries) { impl_->add_to_index(entries); }

TermId BulkLoad::add_triple_term(const TripleIds& parts) { return impl_->add_triple_term(parts); }

void BulkLoad::add_to_triple_index(std::span<const Tuple> entries) {
  impl_->add_to_triple_index(entries);
}

void BulkLoad::add_quads(Permutation permutation, std::span<const Tuple> tuples) {
  impl_->add_quads(permutation, tuples);
}

void BulkLoad::set_prefixes(const PrefixTable& prefixes) { impl_->set_prefixes(prefixes); }

std::uint64_t BulkLoad::commit() { return impl_->commit(); }

}  // namespace pathfinder::rdf_store
