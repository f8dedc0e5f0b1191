#include "loader/bulk/quad_groups.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::uint32_t kLeadForAGroup = 512;

}  // namespace

QuadGrouper::QuadGrouper(const std::shared_ptr<SpillFile>& file, const Job& job)
    : file_(file),
      group_buffer_size_(spill_buffer_size(job.memory() / 32, kMaxGroups)),
      rest_(file, job.buffer_size()) {}

QuadGroups QuadGrouper::finish() {
  QuadGroups streams = {.rest = rest_.finish()};
  for (Group& group : groups_) streams.groups.push_back({group.context, group.quads.finish()});
  return streams;
}

void QuadGrouper::vote(Candidate& candidate, const QuadContext& context) {
  if (candidate.lead == 0) candidate.context = context;
  candidate.lead = candidate.context == context ? candidate.lead + 1 : candidate.lead - 1;
  if (candidate.lead < kLeadForAGroup) return;
  candidate.group = static_cast<std::uint32_t>(groups_.size());
  groups_.push_back({context, QuadStream::Writer(file_, group_buffer_size_)});
}

}  // namespace pathfinder::loader
