#include "src/studies/ledger.hpp"

#include <algorithm>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/error.hpp"
#include "src/setup/configuration.hpp"
#include "src/setup/outputs.hpp"

namespace atta {

std::optional<io::StateFolder> job_folder(const Settings& settings) {
  if (settings.checkpoint.empty()) return std::nullopt;
  return io::StateFolder(settings.checkpoint, "job");
}

Ledger::Ledger(std::vector<int> jobs, const Settings& settings, io::CheckpointLabel label,
               io::Warnings& warnings)
    : jobs_(std::move(jobs)),
      path_(settings.checkpoint),
      label_(std::move(label)),
      checkpoint_(checkpoint_to_resume(settings)),
      folder_(job_folder(settings)),
      spool_(scratch_folder(settings)),
      entries_(jobs_.empty() ? 0 : 1 + std::ranges::max(jobs_)) {
  if (checkpoint_) {
    checkpoint_->require(label_);
    const auto take_in = [&](const std::string& frame, io::Extent extent) {
      Report report;
      from_bytes(frame, report);
      file(report, extent, false);
    };
    checkpoint_->salvage(take_in, warnings);
  }
  io::refuse_if_strict(settings.strict, warnings);
  if (!folder_) return;
  rewrite();
  folder_->make();
  std::vector<std::string> references;
  for (const auto& [job, reference] : references_) references.push_back(reference);
  folder_->keep_only(references);
}

Ledger::~Ledger() {
  if (folder_) folder_->remove_if_empty();
}

void Ledger::supply(Jobs& jobs) {
  std::ranges::copy_if(jobs_, std::back_inserter(jobs.waiting),
                       [&](int job) { return !entries_[job].is_finished; });
  jobs.order_of = [this](int job) { return report_on(job); };
  jobs.on_report = [this](const Report& report) { enter(report); };
}

void Ledger::enter(const Report& report) {
  constexpr std::int64_t kHarmlessBytes = 16 << 20;
  const std::string frame = to_bytes(report);
  if (!takes_frames_) {
    file(report, spool_.put(frame), true);
    return;
  }
  takes_frames_ = false;  // nothing may follow half a frame
  try {
    const std::string useless = file(report, checkpoint_->append(frame), false);
    if (folder_) folder_->remove(useless);
  } catch (const InputError&) {
    file(report, spool_.put(frame), true);
    throw;
  }
  if (stale_bytes_ > live_bytes_ + kHarmlessBytes) rewrite();
  takes_frames_ = true;
}

void Ledger::for_each_report(const std::function<void(const Report&)>& visit) const {
  for (int job = 0; job < std::ssize(entries_); ++job) {
    if (entries_[job].extent.size > 0) visit(report_on(job));
  }
}

std::string Ledger::frame_of(const Entry& entry) const {
  return entry.is_spooled ? spool_.get(entry.extent) : checkpoint_->read(entry.extent);
}

Report Ledger::report_on(int job) const {
  Report report{job};
  if (entries_[job].extent.size > 0) from_bytes(frame_of(entries_[job]), report);
  return report;
}

std::string Ledger::file(const Report& report, io::Extent extent, bool is_spooled) {
  Entry& entry = entries_.at(report.job);
  finished_ += report.finished && !entry.is_finished ? 1 : 0;
  stale_bytes_ += entry.extent.size;
  live_bytes_ += extent.size - entry.extent.size;
  entry = {extent, report.finished, is_spooled};
  const auto earlier = references_.extract(report.job);
  if (io::StateFolder::is_reference(report.bytes)) references_[report.job] = report.bytes;
  return earlier ? earlier.mapped() : "";
}

void Ledger::rewrite() {
  const auto has_report = [](const Entry& entry) { return entry.extent.size > 0; };
  io::CheckpointWriter writer(path_, label_, std::ranges::count_if(entries_, has_report));
  std::vector<Entry> moved = entries_;
  for (Entry& entry : moved) {
    if (has_report(entry)) entry = {writer.add(frame_of(entry)), entry.is_finished};
  }
  writer.commit();
  checkpoint_ = std::make_unique<io::CheckpointFile>(path_, io::CheckpointFile::kAppend);
  entries_ = std::move(moved);
  stale_bytes_ = 0;
  takes_frames_ = true;
}

}  // namespace atta
