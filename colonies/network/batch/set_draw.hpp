#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "colonies/core/random.hpp"
#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/siting/likeness.hpp"

namespace atta::network {

/// The sites that one set opens and the other does not.
std::vector<int> differences(const std::vector<Status>& set, const std::vector<Status>& other);

/// Draws the ants of a batch. Each opens and closes a few of a leader's sites, within the site
/// limits.
class SetDraw {
 public:
  using Sets = std::vector<std::vector<Status>>;

  /// The arguments must outlive this. Sites open in proportion to their weights, and close the
  /// sooner the weaker their trails are.
  SetDraw(const Preprocessing& preprocessing, const Likeness& likeness,
          std::span<const double> weights, std::span<const double> trails, Random& random);

  /// Up to so many small changes, mostly near the sites in focus if there are any. The sites that
  /// open are few, so that they fit one core.
  Sets steps(const std::vector<Status>& leader, std::span<const int> focus, int count);
  /// Likewise changes that move a site far, or change their number.
  Sets kicks(const std::vector<Status>& leader, int count);
  /// Likewise changes that make a region as it is in the mate.
  Sets grafts(const std::vector<Status>& leader, const std::vector<Status>& mate, int count);

 private:
  void begin(const std::vector<Status>& leader, std::span<const int> focus, int newcomers);
  Sets draw(const std::vector<Status>& leader, std::span<const std::string_view> patterns,
            int count);
  /// Of the candidates that are as in the leader, and that help the limit if there is one. −1 if
  /// there is none.
  int draw_site(std::span<const int> candidates, int near, const SiteLimit* broken);
  std::vector<double> nearness(std::span<const int> candidates, int near) const;
  void flip(int site);
  const SiteLimit* broken_limit() const;
  bool change(std::string_view pattern, int newcomer);

  const Preprocessing& preprocessing_;
  const Likeness& likeness_;
  std::span<const double> weights_;
  std::span<const double> trails_;
  Random& random_;
  std::vector<std::vector<int>> limits_of_;  ///< by site
  double reach_ = 1;                         ///< so many of a site's neighbours are near
  // Of the batch.
  std::vector<int> open_;
  std::vector<int> newcomers_;
  // Of the ant.
  std::vector<Status> set_;
  std::vector<double> slacks_;
  std::vector<int> flipped_;
};

}  // namespace atta::network
