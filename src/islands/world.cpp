#include "src/islands/world.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "src/islands/mpi_turn.hpp"
#include "src/islands/pulse.hpp"

namespace atta {
namespace {

/// When OpenMP binds threads, it narrows the first one to its place before `main`.
cpu_set_t affinity() {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) CPU_SET(0, &cores);
  if (omp_get_proc_bind() == omp_proc_bind_false) return cores;
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, members.data());
    for (const int core : members) CPU_SET(core, &cores);
  }
  return cores;
}

template <class T>
T least_of_all(T value, MPI_Datatype type) {
  run_request([&](MPI_Request* request) {
    MPI_Iallreduce(MPI_IN_PLACE, &value, 1, type, MPI_MIN, MPI_COMM_WORLD, request);
  });
  return value;
}

}  // namespace

World::World(const Launch& launch) : started_(launch.needs_mpi()) {
  const double silence = started_ ? silence_limit() : 0;
  int provided = 0;
  if (started_) {
    // PMIx's default store goes when its first client ends, and a second command could not start.
    setenv("PMIX_MCA_gds", "hash", 0);
    MPI_Init_thread(nullptr, nullptr, silence > 0 ? MPI_THREAD_SERIALIZED : MPI_THREAD_FUNNELED,
                    &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  share_cores();
  if (size_ == 1 || silence == 0) return;
  if (least_of_all(provided, MPI_INT) >= MPI_THREAD_SERIALIZED) {
    watch_ranks(silence);
  } else {
    warnings_.emplace_back(
        "this MPI lacks MPI_THREAD_SERIALIZED, so a silent rank would not be noticed");
  }
}

World::World(Alone /*tag*/) {}

const World& World::alone() {
  static const World world{Alone{}};
  return world;
}

World::~World() {
  pulse_.reset();
  if (started_) MPI_Finalize();
}

void World::share_cores() {
  const cpu_set_t mine = affinity();
  allowed_cores_ = fair_threads_ = CPU_COUNT(&mine);
  // Tasks that srun starts without MPI are worlds of one, but still share the node.
  local_rank_ = first_number_in({"SLURM_LOCALID"}).value_or(0);
  // OpenMP 5.1 renamed this binding from master to primary.
  constexpr int kAllOnOnePlace = 2;
  if (omp_get_proc_bind() == kAllOnOnePlace && omp_get_num_places() > 1)
    warnings_.emplace_back(
        "OMP_PROC_BIND puts all threads in one place; set it to close or spread");
  if (size_ == 1) return;
  MPI_Comm node = this_node();
  int neighbours = 0;
  MPI_Comm_size(node, &neighbours);
  MPI_Comm_rank(node, &local_rank_);
  std::vector<cpu_set_t> masks(neighbours);
  MPI_Allgather(&mine, sizeof mine, MPI_BYTE, masks.data(), sizeof mine, MPI_BYTE, node);
  const auto sharers = std::count_if(masks.begin(), masks.end(), [&](cpu_set_t theirs) {
    CPU_AND(&theirs, &theirs, &mine);
    return CPU_COUNT(&theirs) > 0;
  });
  fair_threads_ = std::max(1, allowed_cores_ / static_cast<int>(sharers));
  if (sharers > 1 && omp_get_num_places() > 1 && omp_get_proc_bind() != omp_proc_bind_false) {
    warnings_.emplace_back(
        "OMP_PROC_BIND or OMP_PLACES pins the threads of several ranks to the same cores; have the "
        "launcher give each rank its own, or unset them");
  }
}

void World::watch_ranks(double silence) {
  const int next = (rank_ + 1) % size_;
  const int before = (rank_ + size_ - 1) % size_;
  const std::string own_host = host_name();
  std::array<char, 256> host{};
  MPI_Sendrecv(own_host.data(), static_cast<int>(own_host.size()), MPI_CHAR, next, 0, host.data(),
               host.size() - 1, MPI_CHAR, before, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  const Failure lost{
      kRankLost, fmt::format("rank {} on {} has been silent for {} s (ATTA_SILENCE), so the run "
                             "ends; --resume continues from a checkpoint",
                             before, host.data(), silence)};
  pulse_ = std::make_unique<Pulse>(silence, [this, lost] { abort(lost); });
}

std::optional<Failure> World::attempt(const std::function<void()>& work) const {
  std::optional<Failure> own = Failure::of(work);
  if (size_ == 1) return own;
  const int culprit = least_of_all(own ? rank_ : size_, MPI_INT);
  if (culprit == size_) return std::nullopt;
  Failure failure = own.value_or(Failure{});
  std::array<int, 2> header{failure.status, static_cast<int>(failure.message.size())};
  const MpiTurn turn = take_turn();  // all ranks have just met
  MPI_Bcast(header.data(), 2, MPI_INT, culprit, MPI_COMM_WORLD);
  failure.message.resize(header[1]);
  MPI_Bcast(failure.message.data(), header[1], MPI_CHAR, culprit, MPI_COMM_WORLD);
  return Failure{header[0], culprit == 0 ? failure.message
                                         : fmt::format("rank {}: {}", culprit, failure.message)};
}

bool World::all_equal(const std::string& text) const {
  if (size_ == 1) return true;
  const auto hash = static_cast<std::int64_t>(std::hash<std::string>()(text) >> 1);
  const std::int64_t least = least_of_all(hash, MPI_INT64_T);
  return least == -least_of_all(-hash, MPI_INT64_T);
}

std::vector<std::string> World::on_this_node(const std::string& text) const {
  if (size_ == 1) return {text};
  const int longest = -least_of_all(-static_cast<int>(text.size()), MPI_INT);
  const std::string padded = std::string(longest - text.size(), ' ') + '|' + text;
  const MpiTurn turn = take_turn();  // all ranks have just met
  MPI_Comm node = this_node();
  int neighbours = 0;
  MPI_Comm_size(node, &neighbours);
  std::string all(padded.size() * neighbours, ' ');
  MPI_Allgather(padded.data(), longest + 1, MPI_CHAR, all.data(), longest + 1, MPI_CHAR, node);
  std::vector<std::string> texts;
  for (std::size_t at = 0; at < all.size(); at += padded.size()) {
    const std::string own = all.substr(at, padded.size());
    texts.push_back(own.substr(own.find('|') + 1));
  }
  return texts;
}

int World::from_root(int value) const {
  if (size_ == 1) return value;
  run_request(
      [&](MPI_Request* request) { MPI_Ibcast(&value, 1, MPI_INT, 0, MPI_COMM_WORLD, request); });
  return value;
}

void World::abort(const Failure& failure) const {
  fmt::print(stderr, "atta: error: rank {}: {}\n", rank_, failure.message);
  if (failure.status != kRankLost) leave_status(failure.status);
  // The abort itself may wait for a node that is gone.
  constexpr unsigned kSecondsToAbort = 10;
  alarm(kSecondsToAbort);
  const MpiTurn turn = take_turn_within(1);  // or else without one, as a last resort
  if (started_) MPI_Abort(MPI_COMM_WORLD, failure.status);
  std::_Exit(failure.status);
}

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> buffer{};
  int length = 0;
  MPI_Get_library_version(buffer.data(), &length);
  const std::string version = buffer.data();
  return version.substr(0, version.find_first_of(",\n"));
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace atta
