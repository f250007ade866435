#include "colonies/sites/batch/assignment_batch.hpp"

#include <algorithm>

#include "colonies/core/parallel.hpp"
#include "colonies/gpu/ants.hpp"
#include "colonies/sites/batch/host_walks.hpp"

namespace atta::sites {
namespace {

struct HostMachine {
  static constexpr bool kDraftsPlans = false;

  /// As a gpu::Buffer.
  template <class T>
  class Array {
   public:
    explicit Array(std::size_t size = 0) : values_(size) {}
    T* data() { return values_.data(); }
    void upload(std::span<const T> values, std::size_t first = 0) {
      std::ranges::copy(values, data() + first);
    }
    std::vector<T> download(std::size_t count) { return {data(), data() + count}; }

   private:
    std::vector<T> values_;
  };

  template <class Job>
  static void run(const Job& job, int count, int threads, const Deadline& /*deadline*/) {
    parallel_for(threads, count, [&](int index, int /*thread*/) { walk_on_host(job, index); });
  }
};

struct DeviceMachine {
  static constexpr bool kDraftsPlans = true;

  template <class T>
  using Array = gpu::Buffer<T>;

  template <class Job>
  void run(const Job& job, int count, int /*threads*/, const Deadline& deadline) {
    gpu::launch_ants(job, count, brake.signal());
    brake.wait(deadline);
  }

  gpu::Brake brake;
};

/// See DenseScenarios::numbers. A customer has no lane from a site that is too small for it.
std::vector<float> dense_numbers(const Network& network, const DenseScenarios& all) {
  std::vector<float> numbers(all.numbers_of_one());
  const std::span lanes = std::span(numbers).first(std::size_t{1} * all.sites * all.width);
  const std::span demands = std::span(numbers).subspan(lanes.size(), all.width);
  const std::span sites = std::span(numbers).last(std::size_t{2} * all.sites);
  std::ranges::fill(lanes, DenseScenario::kForbidden);
  std::ranges::transform(network.customers, demands.begin(), &Load::demand);
  for (int site = 0; site < network.site_count(); ++site) {
    const double capacity = network.envelopes[site].most_demand;
    sites[site] = static_cast<float>(capacity);
    sites[all.sites + site] = static_cast<float>(network.sites[site].fixed_cost);
    for (int customer = 0; customer < network.customer_count(); ++customer) {
      if (network.customers[customer].demand <= capacity &&
          network.lane(site, customer) < kInfinity)
        lanes[std::size_t{1} * site * all.width + customer] =
            static_cast<float>(network.lane(site, customer));
    }
  }
  return numbers;
}

DenseScenarios::Shape shape_of(const Network& network) {
  std::vector<double> dearest(network.customers.size());
  double ceiling = 0;
  for (int site = 0; site < network.site_count(); ++site) {
    ceiling += network.sites[site].fixed_cost;
    for (int customer = 0; customer < network.customer_count(); ++customer) {
      if (const double lane = network.lane(site, customer); lane < kInfinity)
        dearest[customer] = std::max(dearest[customer], lane);
    }
  }
  for (const double lane : dearest) ceiling += lane;
  return {network.site_count(), network.customer_count(),
          static_cast<float>(1.01 * ceiling + 1e-9)};
}

/// From a value for each site of the network, of which `nowhere` is always open.
Cut cut_of(const Network& network, double constant, std::span<const double> values) {
  if (network.nowhere >= 0)
    return {constant + values[network.nowhere], {values.begin(), values.begin() + network.nowhere}};
  return {constant, {values.begin(), values.begin() + network.site_count()}};
}

/// All memory is taken at the start, so that a device cannot run out of it later.
template <class Machine>
class AssignmentBatch final : public SitingBatch, BatchAscent {
  template <class T>
  using Array = typename Machine::template Array<T>;

 public:
  AssignmentBatch(std::vector<BatchMember> members, int threads)
      : members_(std::move(members)), threads_(threads) {
    store_scenarios();
    const std::size_t count = members_.size();
    const std::size_t sites = scenarios_.sites;
    is_moving_ = Array<std::uint8_t>(count);
    open_flags_ = Array<std::uint8_t>(count * sites);
    rows_ = Array<float>(count * StepAscents::kRows * scenarios_.width);
    fillings_ = Array<DenseScenario::Filling>(count * sites);

    const CostDesigns one{scenarios_};
    const std::size_t figures =
        CostDesigns::kFigures + std::max<std::size_t>(sites, scenarios_.width);
    const std::size_t bytes = sizeof(Climb::State) + 8 * (one.doubles_of_one() + figures) +
                              4 * (sites + one.floats_of_one() + one.plans_of_one());
    at_once_ =
        std::clamp<std::size_t>(Machine::kDraftsPlans ? 4 * count : 64 * threads, 1,
                                1 + static_cast<std::size_t>(BatchTuning::kBytesOfALaunch) / bytes);
    jobs_ = Array<CostDesigns::Job>(at_once_);
    open_sites_ = Array<int>(at_once_ * sites);
    states_ = Array<Climb::State>(at_once_);
    doubles_ = Array<double>(at_once_ * one.doubles_of_one());
    floats_ = Array<float>(at_once_ * one.floats_of_one());
    plans_ = Array<int>(at_once_ * one.plans_of_one());
    figures_ = Array<double>(std::max(at_once_ * figures, count * (StepAscents::kFigures + sites)));
  }

  bool takes(int effort) const override {
    return effort == Siting::kEstimate || (effort == 0 && Machine::kDraftsPlans);
  }

  std::vector<Costing> cost(std::span<const Job> jobs, int effort, std::uint64_t seed,
                            const Deadline& deadline) override {
    std::vector<Costing> costings(jobs.size(), {.bound = kInfinity, .effort = effort});
    for (std::size_t first = 0; first < jobs.size() && !deadline.expired(); first += at_once_) {
      const auto part = jobs.subspan(first, std::min(at_once_, jobs.size() - first));
      const int count = static_cast<int>(part.size());
      upload(part);
      const CostDesigns job{scenarios_,     seed,
                            jobs_.data(),   open_sites_.data(),
                            states_.data(), doubles_.data(),
                            floats_.data(), effort == 0 ? plans_.data() : nullptr,
                            figures_.data()};
      machine_.run(job, count, threads_, deadline);
      const std::vector<double> figures = figures_.download(count * job.figures_of_one());
      const std::vector<int> plans = plans_.download(effort == 0 ? count * job.plans_of_one() : 0);
      parallel_for(threads_, count, [&](int index, int /*thread*/) {
        const BatchMember& member = members_[part[index].member];
        const auto told = std::span(figures).subspan(index * job.figures_of_one());
        const auto rest = told.subspan(CostDesigns::kFigures);
        const bool is_served = told[CostDesigns::kIsServed] > 0;
        Costing& costing = costings[first + index];
        if (effort == 0) {
          const int customers = is_served ? member.network->customer_count() : 0;
          const int* plan = &plans[index * job.plans_of_one()];
          costing = member.certify(
              part[index].open,
              {{plan, plan + customers}, {rest.begin(), rest.begin() + customers}}, seed, deadline);
        } else if (is_served) {
          costing.cut = cut_of(*member.network, told[CostDesigns::kConstant], rest);
          costing.bound = costing.cut.at(part[index].open);
        }
      });
    }
    return costings;
  }

  BatchAscent* ascent() override { return this; }

  void begin(const Table& now, const Table& mean) override {
    std::vector<std::uint8_t> is_moving;
    std::vector<float> rows(members_.size() * StepAscents::kRows * scenarios_.width);
    for (std::size_t member = 0; member < members_.size(); ++member) {
      is_moving.push_back(now[member].empty() ? 0 : 1);
      std::ranges::copy(now[member], &rows[row_of(member, 0)]);
      std::ranges::copy(mean[member], &rows[row_of(member, 1)]);
    }
    is_moving_.upload(is_moving);
    rows_.upload(rows);
    moving_ = std::move(is_moving);
  }

  std::vector<Pricing> step(const Step& step) override {
    // A site beyond the flags is `nowhere`, or none.
    std::vector<std::uint8_t> open(step.open.size() * scenarios_.sites, 1);
    for (std::size_t member = 0; member < step.open.size(); ++member)
      std::ranges::copy(step.open[member], &open[member * scenarios_.sites]);
    open_flags_.upload(open);
    machine_.run(
        StepAscents{scenarios_, is_moving_.data(), open.empty() ? nullptr : open_flags_.data(),
                    static_cast<float>(step.stride), static_cast<float>(step.deflection),
                    static_cast<float>(step.news), rows_.data(), fillings_.data(), figures_.data()},
        static_cast<int>(members_.size()), threads_, {});
    const std::size_t each = StepAscents::kFigures + scenarios_.sites;
    const std::vector<double> figures = figures_.download(members_.size() * each);
    std::vector<Pricing> pricings(members_.size());
    for (std::size_t member = 0; member < members_.size(); ++member) {
      if (moving_[member] == 0) continue;
      const auto told = std::span(figures).subspan(member * each, each);
      pricings[member] = {cut_of(*members_[member].network, told[StepAscents::kConstant],
                                 told.subspan(StepAscents::kFigures)),
                          told[StepAscents::kLength]};
    }
    return pricings;
  }

  void end(Table& now, Table& mean) override {
    const std::vector<float> rows = rows_.download(row_of(members_.size(), 0));
    for (std::size_t member = 0; member < members_.size(); ++member) {
      std::copy_n(&rows[row_of(member, 0)], now[member].size(), now[member].begin());
      std::copy_n(&rows[row_of(member, 1)], mean[member].size(), mean[member].begin());
    }
  }

 private:
  std::size_t row_of(std::size_t member, int row) const {
    return (StepAscents::kRows * member + row) * scenarios_.width;
  }

  void store_scenarios() {
    constexpr int kAlignment = DenseScenario::kAlignment;
    std::vector<DenseScenarios::Shape> shapes;
    for (const BatchMember& member : members_) {
      const auto& shape = shapes.emplace_back(shape_of(*member.network));
      scenarios_.sites = std::max(scenarios_.sites, shape.sites);
      scenarios_.width =
          std::max(scenarios_.width, (shape.customers + kAlignment - 1) / kAlignment * kAlignment);
    }
    shapes_ = Array<DenseScenarios::Shape>(shapes.size());
    shapes_.upload(shapes);
    numbers_ = Array<float>(members_.size() * scenarios_.numbers_of_one());
    for (std::size_t member = 0; member < members_.size(); ++member)
      numbers_.upload(dense_numbers(*members_[member].network, scenarios_),
                      member * scenarios_.numbers_of_one());
    scenarios_.shapes = shapes_.data();
    scenarios_.numbers = numbers_.data();
  }

  void upload(std::span<const Job> jobs) {
    std::vector<CostDesigns::Job> heads;
    std::vector<int> sites(jobs.size() * scenarios_.sites);
    for (const Job& job : jobs) {
      int* open = &sites[heads.size() * scenarios_.sites];
      int& places = heads.emplace_back(CostDesigns::Job{job.member, 0}).places;
      for (int site = 0; site < members_[job.member].network->site_count(); ++site) {
        if (site >= std::ssize(job.open) || job.open[site] != 0) open[places++] = site;
      }
    }
    jobs_.upload(heads);
    open_sites_.upload(sites);
  }

  std::vector<BatchMember> members_;
  int threads_;
  DenseScenarios scenarios_{1, DenseScenario::kAlignment};
  std::size_t at_once_ = 1;
  std::vector<std::uint8_t> moving_;
  Array<DenseScenarios::Shape> shapes_;
  Array<float> numbers_, rows_, floats_;
  Array<std::uint8_t> is_moving_, open_flags_;
  Array<DenseScenario::Filling> fillings_;
  Array<CostDesigns::Job> jobs_;
  Array<int> open_sites_, plans_;
  Array<Climb::State> states_;
  Array<double> doubles_, figures_;
  Machine machine_;
};

}  // namespace

std::unique_ptr<SitingBatch> make_assignment_batch(std::vector<BatchMember> members, bool on_device,
                                                   int threads) {
  if (on_device)
    return std::make_unique<AssignmentBatch<DeviceMachine>>(std::move(members), threads);
  return std::make_unique<AssignmentBatch<HostMachine>>(std::move(members), threads);
}

}  // namespace atta::sites
