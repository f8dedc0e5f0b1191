#include "rdf_store/adjacency_writer.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rdf_store/adjacency/catalogue.hpp"
#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/adjacency/file_choice.hpp"
#include "rdf_store/format.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/draft.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {

class AdjacencyWriter::Impl {
 public:
  Impl(Store& store, std::size_t memory_per_file, const support::Cancellation& cancellation)
      : turn_(store, cancellation),
        cancellation_(cancellation),
        memory_per_file_(memory_per_file),
        catalogue_(base().state().view) {
    if (base().format() < kStoredAdjacencyFormat) return;
    forget_missing_files();
    FileChoice choice = choose_files(base(), catalogue_, memory_per_file, cancellation);
    wanted_ = std::move(choice.sets);
    room_.emplace(choice.room);
    written_.resize(wanted_.size());
    if (!wanted_.empty()) scratch_ = folder().make_scratch();
  }
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;

  ~Impl() {
    folder().remove_scratch();
    if (!is_write_in_doubt_) turn_.resources().remove_unlisted_array_files();
  }

  [[nodiscard]] std::size_t file_count() const noexcept { return wanted_.size(); }

  void write_file(std::size_t index) {
    const EdgeSet& set = wanted_[index];
    support::MemoryBudget memory(memory_per_file_);
    try {
      const Csr csr(base(), set, memory, cancellation_);
      const std::optional<PlainRows> rows = csr.plain_rows();
      if (!rows || !room_->try_charge(csr.bytes())) return;
      const ArrayFileId file = ArrayFile::write(
          *rows, csr.rows(), scratch_ + '/' + std::to_string(index), folder().path());
      written_[index] = {set.predicate, set.direction, file, most_changed_nodes(csr.rows())};
    } catch (const support::LimitError& error) {
      if (error.resource() != support::LimitError::Resource::kMemory) throw;
      // The forecast was low, and the store does without these arrays.
    }
  }

  void commit() {
    std::erase(written_, std::nullopt);
    if (written_.empty() && !has_lost_files_) return;
    File::open(folder().path()).sync();
    support::MemoryBudget memory;
    Draft draft(base().state().view, base().state().summary, memory, cancellation_);
    for (const std::optional<StoredArrays>& entry : written_) {
      draft.forget_changed_rows(*entry);
      catalogue_.put(*entry);
    }
    draft.set_catalogue(catalogue_);
    const Batch& batch = draft.finish();
    is_write_in_doubt_ = true;
    turn_.resources().database.write(batch);
    turn_.publish(draft.summary(), draft.changed_quads());
    is_write_in_doubt_ = false;
  }

 private:
  [[nodiscard]] const Snapshot& base() const noexcept { return *turn_.base(); }
  [[nodiscard]] const Folder& folder() const noexcept { return turn_.resources().folder; }

  void forget_missing_files() {
    const Catalogue listed = catalogue_;
    for (const StoredArrays& entry : listed.entries()) {
      if (File::open_if_there(folder().path() + '/' + entry.file.name())) continue;
      catalogue_.erase(entry);
      has_lost_files_ = true;
    }
  }

  WriteTurn turn_;
  const support::Cancellation& cancellation_;
  std::size_t memory_per_file_;
  Catalogue catalogue_;
  bool has_lost_files_ = false;
  bool is_write_in_doubt_ = false;
  std::string scratch_;
  std::optional<support::MemoryBudget> room_;  ///< on disk
  std::vector<EdgeSet> wanted_;
  std::vector<std::optional<StoredArrays>> written_;  ///< beside those
};

AdjacencyWriter::AdjacencyWriter(Store& store, std::size_t memory_per_file,
                                 const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(store, memory_per_file, cancellation)) {}
AdjacencyWriter::~AdjacencyWriter() = default;

std::size_t AdjacencyWriter::file_count() const noexcept { return impl_->file_count(); }
void AdjacencyWriter::write_file(std::size_t index) { impl_->write_file(index); }
void AdjacencyWriter::commit() { impl_->commit(); }

}  // namespace pathfinder::rdf_store
