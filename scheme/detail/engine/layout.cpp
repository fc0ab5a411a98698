#include "scheme/detail/engine/layout.hpp"

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

namespace shoal::detail {

Box split(std::array<int, 2> cells, int rank, int ranks) {
  int columns = 0;
  auto fewest = std::numeric_limits<std::int64_t>::max();
  for (int across = 1; across <= ranks; ++across) {
    const int up = ranks / across;
    const auto cut = std::int64_t{across - 1} * cells[Y] + std::int64_t{up - 1} * cells[X];
    if (across * up == ranks && across <= cells[X] && up <= cells[Y] && cut < fewest) {
      fewest = cut;
      columns = across;
    }
  }
  if (columns == 0) {
    throw std::invalid_argument(std::to_string(cells[X]) + "x" + std::to_string(cells[Y]) +
                                " cells cannot be split among " + std::to_string(ranks) + " ranks");
  }
  const auto part = [](std::int64_t total, int k, int parts) {
    return Range{static_cast<int>(total * k / parts), static_cast<int>(total * (k + 1) / parts)};
  };
  return {part(cells[X], rank % columns, columns), part(cells[Y], rank / columns, ranks / columns)};
}

std::vector<Halo::Patch> Halo::patches(const Layout& layout, const Box& owner,
                                       const Box& receiver) {
  // Along each axis, where the periodic images of the owner meet the receiver and its halo.
  std::array<std::vector<std::pair<Range, Range>>, 2> overlaps;
  for (const std::size_t axis : {X, Y}) {
    const Extent& extent = layout[axis];
    const int images = extent.periodic ? extent.halo / extent.total + 1 : 0;
    for (int image = -images; image <= images; ++image) {
      const Range source = owner[axis].grown(-image * extent.total, image * extent.total);
      Range shared = source.within(receiver[axis].grown(extent.halo, extent.halo));
      if (shared.empty()) continue;
      // The faces that close the grid go with its last cells.
      if (!extent.periodic && shared.end == extent.total) ++shared.end;
      overlaps[axis].emplace_back(shared.grown(source.begin, -source.begin),
                                  shared.grown(receiver[axis].begin, -receiver[axis].begin));
    }
  }
  std::vector<Patch> found;
  for (const auto& [from_x, to_x] : overlaps[X]) {
    for (const auto& [from_y, to_y] : overlaps[Y]) {
      const bool itself = to_x.begin == 0 && to_y.begin == 0;
      if (!itself) found.push_back({{from_x, from_y}, {to_x, to_y}});
    }
  }
  return found;
}

Halo::Halo(const Layout& layout, Communicator* communicator) : communicator_(communicator) {
  const int me = communicator ? communicator->rank() : 0,
            ranks = communicator ? communicator->size() : 1;
  const std::array cells{layout[X].total, layout[Y].total};
  const Box mine = split(cells, me, ranks);
  own_ = patches(layout, mine, mine);

  const auto post = [](int peer, const std::vector<Patch>& list, Box Patch::*side,
                       std::vector<Parcel>& parcels, std::vector<Communicator::Message>& messages) {
    if (list.empty()) return;
    Parcel& parcel = parcels.emplace_back();
    std::size_t count = 0;
    for (const Patch& patch : list) {
      parcel.boxes.push_back(patch.*side);
      count += static_cast<std::size_t>(3 * patch.to[X].size() * patch.to[Y].size());
    }
    parcel.values.resize(count);
    messages.push_back({peer, parcel.values});
  };
  for (int peer = 0; peer < ranks; ++peer) {
    if (peer == me) continue;
    const Box theirs = split(cells, peer, ranks);
    post(peer, patches(layout, mine, theirs), &Patch::from, outgoing_, sends_);
    post(peer, patches(layout, theirs, mine), &Patch::to, incoming_, receives_);
  }
}

void Halo::exchange(const Unknowns<double>& state) {
  if (sends_.empty()) return;
  const auto move = [&](std::vector<Parcel>& parcels, const auto& copy) {
    for (Parcel& parcel : parcels) {
      double* next = parcel.values.data();
      for (const Box& box : parcel.boxes) {
        for_rows(state, box, [&](const Rows<double>& field, int i, int j, int count) {
          copy(field[j] + i, std::exchange(next, next + count), count);
        });
      }
    }
  };
  move(outgoing_,
       [](double* cells, double* parcel, int count) { std::copy_n(cells, count, parcel); });
  communicator_->exchange(sends_, receives_);
  move(incoming_,
       [](double* cells, double* parcel, int count) { std::copy_n(parcel, count, cells); });
}

}  // namespace shoal::detail
