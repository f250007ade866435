#pragma once

#include <span>
#include <vector>

#include "colonies/core/random.hpp"
#include "colonies/siting/site_relaxation.hpp"

namespace atta {

/// What a diving ant is to do.
struct Dive {
  Branch start;                ///< the sites that it may choose are free
  double cutoff = kInfinity;   ///< only a cheaper plan is wanted
  std::vector<double> trails;  ///< τ^α of each site
  double beta = 1;
  bool local_search = true;
  bool urgent = false;  ///< a first plan is worth passing the deadline for
};

/// A diving heuristic with backtracking. Of the sites that the relaxation opens in a fractional
/// share ȳ of its iterations, the ant fixes one open, drawn in proportion to τ^α·ȳ^β, and bounds
/// again. It turns back where the bound reaches the cutoff. One object serves one thread.
class Diver {
 public:
  virtual ~Diver() = default;

 protected:
  /// The arguments must outlive the dive.
  void begin(const Dive& dive, Random& random, const Deadline& deadline);
  /// At depth 0, the ascent is longer.
  void explore(Branch branch, int depth);
  /// One of the free and fractional sites among these, or several if there are many.
  std::vector<int> draw(std::span<const Status> statuses) const;

  const Dive* dive_ = nullptr;
  Random* random_ = nullptr;
  const Deadline* deadline_ = nullptr;
  double cutoff_ = kInfinity;  ///< falls with each plan that is found

 private:
  virtual const SiteRelaxation& relaxation() const = 0;
  virtual void relax(Branch& branch, bool is_first) = 0;
  /// The sites to open next; none if it is time to settle.
  virtual std::vector<int> choose(std::span<const Status> statuses) = 0;
  /// May fix sites in some other way before those that were chosen. If it does, the dive starts
  /// again from there.
  virtual bool overrule(Branch& /*branch*/, std::span<const int> /*chosen*/) { return false; }
  /// Unless the site rules bar it.
  virtual bool try_to_open(std::span<Status> statuses, int site) const = 0;
  /// Makes a plan with the sites that the relaxation has come to.
  virtual void settle(Branch branch, int depth) = 0;

  int nodes_left_ = 0;
};

}  // namespace atta
