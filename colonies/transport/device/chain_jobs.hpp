#pragma once

#include "colonies/transport/moves/annealing_ant.hpp"

namespace atta::transport {

/// Two bases for each chain: the present one, and the best that it passed.
struct ChainArrays {
  Basis first;

  ATTA_PORTABLE constexpr Basis present(int chain) const { return at(2 * chain); }
  ATTA_PORTABLE constexpr Basis best(int chain) const { return at(2 * chain + 1); }

 private:
  ATTA_PORTABLE constexpr Basis at(std::size_t slot) const {
    Basis basis = first;
    basis.nodes += slot * first.node_count;
    basis.full += slot * first.words;
    return basis;
  }
};

/// One stage of each chain.
struct AnnealChains {
  ChainArrays chains;
  const AnnealingAnt* ants;  ///< by ground
  const int* grounds;        ///< these two by chain
  ChainCosts* costs;
  StreamKey first_stream;

  template <class Warp, class Stop>
  ATTA_PORTABLE void walk(int chain, const Stop& must_stop) const {
    anneal<Warp>(chain, chains.present(chain), must_stop);
  }

  template <class Warp, class Node, class Stop>
  ATTA_PORTABLE void anneal(int chain, const BasisOf<Node>& present, const Stop& must_stop) const {
    const AnnealingAnt ant = ants[grounds[chain]];
    const ChainCosts after = ant.walk<Warp>(present, chains.best(chain), costs[chain],
                                            first_stream.after(chain), must_stop);
    Warp::once([&] { costs[chain] = after; });
  }
};

/// The same for bases that fit in shared memory.
struct AnnealChainsInRoom {
  /// Lanes read the same member of different nodes, which without a gap would all lie in two banks.
  struct SpacedNode : TreeNode {
    std::int64_t gap;
  };

  AnnealChains job;
  std::size_t room_bytes;

  static constexpr std::size_t room_for(const Basis& shape) {
    return sizeof(SpacedNode) * shape.node_count + sizeof(std::uint64_t) * ((shape.words + 1) / 2);
  }

  template <class Warp, class Stop>
  ATTA_PORTABLE void walk(int chain, const Stop& must_stop, void* room) const {
    const Basis home = job.chains.present(chain);
    auto* nodes = static_cast<SpacedNode*>(room);
    const BasisOf<SpacedNode> near{nodes, reinterpret_cast<std::uint32_t*>(nodes + home.node_count),
                                   home.node_count, home.words, home.cost_step};
    home.copy_to<Warp>(near);
    job.anneal<Warp>(chain, near, must_stop);
    near.copy_to<Warp>(home);
  }
};

struct ChainCopy {
  int from;
  int to;  ///< a chain that nothing is copied from
};

struct CopyChains {
  ChainArrays chains;
  const ChainCopy* copies;

  template <class Warp, class Stop>
  ATTA_PORTABLE void walk(int index, const Stop& /*must_stop*/) const {
    chains.present(copies[index].from).copy_to<Warp>(chains.present(copies[index].to));
  }
};

}  // namespace atta::transport
